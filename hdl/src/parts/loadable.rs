use crate::rtl::*;

/// A register with both a load and a reset. It holds through gates, since an enable would have to
/// let the reset through, and the gate for that is slow in front of many flip-flops.
#[derive(Default, LogicBlock)]
pub(crate) struct Loadable {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) load: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    loads: Signal<Local, Word>,
    held: Register<Word>,
    all_bits: Constant<Word>,
    after_reset: Constant<Word>,
}

impl Loadable {
    pub(crate) fn new(width: usize) -> Self {
        Self::resetting_to(Word::zeros(width))
    }

    pub(crate) fn resetting_to(value: Word) -> Self {
        let width = value.bits();
        Self {
            d: Signal::word(width),
            q: Signal::word(width),
            loads: Signal::word(width),
            held: Register::word(width),
            all_bits: Constant::word(!Word::zeros(width)),
            after_reset: Constant::word(value),
            ..Self::default()
        }
    }
}

impl Logic for Loadable {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held);
        self.loads.next = 0.into();
        if self.load.val() {
            self.loads.next = self.all_bits.val();
        }
        self.held.d.next =
            (self.loads.val() & self.d.val()) | (!self.loads.val() & self.held.q.val());
        if self.rst.val() {
            self.held.d.next = self.after_reset.val();
        }
        self.q.next = self.held.q.val();
    }
}
