//! A choice, made when the design is built, between blocks that have the same ports.

use std::ops::{Deref, DerefMut};

use super::*;

/// A block that keeps the ports `P` in a field named `io`.
pub trait Variant<P>: Block {
    /// The ports.
    fn io(&self) -> &P;
    /// The ports, to be driven.
    fn io_mut(&mut self) -> &mut P;
}

/// Makes these structs of signals fit to be a block's field `io`, whose ports read as the
/// block's own.
#[macro_export]
macro_rules! port_group {
    ($($ports:ty),+) => {
        $(impl Logic for $ports {
            fn update(&mut self) {}
        })+
    };
}

/// Implements [`Variant`] for blocks whose `io` is this [`port_group`].
#[macro_export]
macro_rules! variant_of {
    ($ports:ty: $($block:ty),+) => {
        $(impl $crate::rtl::Variant<$ports> for $block {
            fn io(&self) -> &$ports {
                &self.io
            }

            fn io_mut(&mut self) -> &mut $ports {
                &mut self.io
            }
        })+
    };
}

/// One of the blocks whose ports are `P`.
pub struct OneOf<P>(Box<dyn Variant<P>>);

impl<P> OneOf<P> {
    /// Chooses `block`.
    pub fn new(block: impl Variant<P> + 'static) -> Self {
        Self(Box::new(block))
    }
}

impl<P> Deref for OneOf<P> {
    type Target = P;

    fn deref(&self) -> &P {
        self.0.io()
    }
}

impl<P> DerefMut for OneOf<P> {
    fn deref_mut(&mut self) -> &mut P {
        self.0.io_mut()
    }
}

impl<P> Logic for OneOf<P> {
    fn update(&mut self) {}
}

impl<P: Ports> Ports for OneOf<P> {
    fn each_pin(&mut self, path: &mut String, visit: &mut dyn FnMut(&str, &mut dyn Pin)) {
        self.0.io_mut().each_pin(path, visit);
    }
}

impl<P> Block for OneOf<P> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {
        self.0.update_all();
    }

    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn probe::Probe) {
        self.0.accept(name, probe);
    }
}

#[derive(Default, LogicBlock)]
struct Unchosen<P: Block> {
    io: P,
}

impl<P: Block> Logic for Unchosen<P> {
    fn update(&mut self) {}
}

impl<P: Block> Variant<P> for Unchosen<P> {
    fn io(&self) -> &P {
        &self.io
    }

    fn io_mut(&mut self) -> &mut P {
        &mut self.io
    }
}

/// A blank, to be replaced: it does not elaborate.
impl<P: Block + Default + 'static> Default for OneOf<P> {
    fn default() -> Self {
        Self::new(Unchosen::<P>::default())
    }
}
