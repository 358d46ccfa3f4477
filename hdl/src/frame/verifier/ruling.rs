//! From the findings on a frame to its verdict.

use crate::rtl::*;

#[derive(Default, LogicBlock)]
pub(super) struct Ruling {
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) keyed: Signal<In>,
    /// One of these two pulses for each frame. The other findings come with it.
    pub(super) malformed: Signal<In>,
    pub(super) well_formed: Signal<In>,
    pub(super) is_fresh: Signal<In>,
    /// It is well formed, has a pad, and its tag is right.
    pub(super) matches: Signal<In>,
    /// One cycle later: authentic, forged, replayed and malformed, from bit 0 up.
    pub(super) verdict: Signal<Out, Word>,
    /// The mark is still the key's first number, which may itself be accepted.
    pub(super) at_first: Signal<Out>,
    decided: Join,
    decision: Register<Word>,
    none_accepted: Register,
}

impl Ruling {
    pub(super) fn new() -> Self {
        let (verdict, decision) = (Signal::word(4), Register::word(4));
        Self { verdict, decided: Join::new(&[1; 4]), decision, ..Self::default() }
    }
}

impl Logic for Ruling {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, decision, none_accepted);
        self.decided.parts[0].next = self.malformed.val().into();
        self.decided.parts[1].next = (self.well_formed.val() && !self.is_fresh.val()).into();
        self.decided.parts[2].next =
            (self.well_formed.val() && self.is_fresh.val() && !self.matches.val()).into();
        self.decided.parts[3].next = (self.matches.val() && self.is_fresh.val()).into();
        self.decision.d.next = self.decided.output.val();
        if self.rst.val() {
            self.decision.d.next = 0.into();
        }
        self.none_accepted.d.next =
            self.keyed.val() || (self.none_accepted.q.val() && !self.decision.q.val().get_bit(0));
        self.verdict.next = self.decision.q.val();
        self.at_first.next = self.none_accepted.q.val();
    }
}
