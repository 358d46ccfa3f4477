//! A block's ports, reached by name from outside.

use rust_hdl_core::direction::Direction;

use super::signal::Value;
use super::*;

/// A signal, or a group of them.
pub trait Ports {
    /// Calls `visit` with each signal and its `$`-separated path, which starts with `path`.
    fn each_pin(&mut self, path: &mut String, visit: &mut dyn FnMut(&str, &mut dyn Pin));
}

impl<D: Direction, T: Value> Ports for Signal<D, T> {
    fn each_pin(&mut self, path: &mut String, visit: &mut dyn FnMut(&str, &mut dyn Pin)) {
        visit(path, self);
    }
}

/// A block that can stand alone. Its ports include `clock`.
pub trait Top: Block + Ports {}

impl<B: Block + Ports> Top for B {}

/// Implements [`Ports`] with these fields.
#[macro_export]
macro_rules! ports {
    ($(<$($parameter:ident: $bound:path),+>)? for $block:ty: $($field:ident),+ $(,)?) => {
        impl$(<$($parameter: $bound),+>)? Ports for $block {
            fn each_pin(&mut self, path: &mut String, visit: &mut dyn FnMut(&str, &mut dyn Pin)) {
                let start = path.len();
                $(
                    path.extend((start > 0).then_some('$'));
                    path.push_str(stringify!($field));
                    self.$field.each_pin(path, visit);
                    path.truncate(start);
                )+
            }
        }
    };
}
