use crate::rtl::*;

/// Delays a flag. A reset drops what is on its way, and a depth of zero is a wire.
#[derive(Default, LogicBlock)]
pub(crate) struct Pulses {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) d: Signal<In>,
    pub(crate) q: Signal<Out>,
    held: Register<Word>,
    line: Join,
    depth: Constant<usize>,
}

impl Pulses {
    pub(crate) fn new(depth: usize) -> Self {
        let (held, line) = (Register::word(depth), Join::new(&[depth, 1]));
        Self { held, line, depth: Constant::distance(depth), ..Self::default() }
    }
}

impl Logic for Pulses {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held);
        self.line.parts[0].next = self.held.q.val();
        self.line.parts[1].next = self.d.val().into();
        self.held.d.next = bit_cast(self.line.output.val(), self.held.q.width());
        if self.rst.val() {
            self.held.d.next = 0.into();
        }
        self.q.next = self.line.output.val().get_bit(self.depth.val());
    }
}
