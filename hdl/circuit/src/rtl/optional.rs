//! A block that only some designs have.

use std::ops::{Deref, DerefMut};

use super::*;

/// Its ports are used as the block's own. If it is absent they read as zero, and assignments to
/// them vanish.
#[derive(Default)]
pub struct Optional<B> {
    /// Whether the design has the block.
    pub present: Constant<bool>,
    block: B,
}

impl<B> Optional<B> {
    /// Keeps `block` in the design only if `present`.
    pub fn new(present: bool, block: B) -> Self {
        Self { present: Constant::flag(present), block }
    }
}

impl<B> Deref for Optional<B> {
    type Target = B;

    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B> DerefMut for Optional<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}

impl<B> Logic for Optional<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Optional<B> {
    fn connect_all(&mut self) {
        if self.present.val() {
            self.block.connect_all();
        }
    }

    fn update_all(&mut self) {
        if self.present.val() {
            self.block.update_all();
        }
    }

    fn has_changed(&self) -> bool {
        self.present.val() && self.block.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn probe::Probe) {
        self.present.accept(&format!("{name}$present"), probe);
        if self.present.val() {
            self.block.accept(name, probe);
        }
    }
}
