use super::loadable::Loadable;
use crate::rtl::*;

/// Counts up from zero and wraps. `step` comes after the carry chain, so it may be late.
#[derive(Default, LogicBlock)]
pub(crate) struct Pointer {
    pub(crate) clock: Signal<In>,
    pub(crate) clear: Signal<In>,
    pub(crate) step: Signal<In>,
    pub(crate) q: Signal<Out, Word>,
    held: Loadable,
}

impl Pointer {
    pub(crate) fn new(bits: usize) -> Self {
        Self { q: Signal::word(bits), held: Loadable::new(bits), ..Self::default() }
    }
}

impl Logic for Pointer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held);
        self.held.rst.next = self.clear.val();
        self.held.load.next = self.step.val();
        self.held.d.next = self.held.q.val() + 1;
        self.q.next = self.held.q.val();
    }
}
