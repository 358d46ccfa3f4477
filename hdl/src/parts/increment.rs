use crate::rtl::*;

/// A counter's next value: `count + step`, or `d` while `load`.
///
/// The sum is not used while loading, so `load` stands in the upper bits of the addend. A bit's sum
/// and its load then share a LUT, and the flip-flop after it stays in the carry chain's own cell.
#[derive(Default, LogicBlock)]
pub(crate) struct Increment {
    pub(crate) count: Signal<In, Word>,
    pub(crate) step: Signal<In>,
    pub(crate) load: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    addend: Signal<Local, Word>,
    upper_bits: Constant<Word>,
}

impl Increment {
    pub(crate) fn new(bits: usize) -> Self {
        Self {
            count: Signal::word(bits),
            d: Signal::word(bits),
            q: Signal::word(bits),
            addend: Signal::word(bits),
            upper_bits: Constant::word(Word::from_fn(bits, |bit| bit > 0)),
            ..Self::default()
        }
    }
}

impl Logic for Increment {
    #[hdl_gen]
    fn update(&mut self) {
        self.addend.next = bit_cast(self.step.val(), self.addend.width());
        if self.load.val() {
            self.addend.next =
                bit_cast(self.step.val(), self.addend.width()) | self.upper_bits.val();
        }
        self.q.next = self.count.val() + self.addend.val();
        if self.load.val() {
            self.q.next = self.d.val();
        }
    }
}
