use super::bundles::Freshness;
use crate::frame::bundles::{Checked, FrameEnd, KeyLoad};
use crate::frame::ports::Verdict;
use crate::frame::shape::Shape;
use crate::frame::timing::{CHECKED, RxTiming, delay};
use crate::parts::{Hold, Pulses};
use crate::rtl::*;

/// Gives each frame the first verdict that fits: malformed, replayed, forged or authentic.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct VerdictLogic {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) key: KeyLoad<In>,
    pub(super) end: FrameEnd<In>,
    pub(super) checked: Checked<In>,
    pub(super) pad_missing: Signal<In>,
    pub(super) tag_differs: Signal<In>,
    pub(super) freshness: Freshness<In>,
    /// A frame has its verdict; that is authentic.
    pub(super) decided: Signal<Out>,
    pub(super) accepted: Signal<Out>,
    pub(super) verdict: Verdict<Out>,
    tag_matches: Signal<Local>,
    well_formed: Pulses,
    ill_formed: Pulses,
    no_pad: Hold,
    none_accepted: Register,
    any_verdict: Pulses,
    accepting: Pulses,
    authentic: Pulses,
    forged: Pulses,
    replayed: Pulses,
    malformed: Pulses,
}

impl VerdictLogic {
    pub(super) fn new(shape: &Shape, timing: &RxTiming) -> Self {
        let RxTiming { shared, compared, decided, announced, .. } = *timing;
        let has_pad_store = shape.keying.has_pad_store;
        Self {
            about: About::of::<Self>("verdict"),
            key: KeyLoad::new(),
            end: FrameEnd::of(shape),
            pad_missing: Signal::bit().only_if(has_pad_store),
            decided: Signal::bit().only_if(shape.serial.checks),
            well_formed: delay(CHECKED, compared),
            ill_formed: delay(CHECKED, compared),
            no_pad: shared.hold(has_pad_store.into(), shared.pad_taken, compared),
            any_verdict: delay(compared, decided),
            accepting: delay(compared, decided),
            authentic: delay(decided, announced),
            forged: delay(compared, announced),
            replayed: delay(compared, announced),
            malformed: delay(compared, announced),
            ..Self::default()
        }
    }
}

impl Logic for VerdictLogic {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, well_formed, ill_formed, no_pad, none_accepted, any_verdict, accepting);
        clock!(self, clock, authentic, forged, replayed, malformed);
        self.well_formed.rst.next = self.rst.val();
        self.ill_formed.rst.next = self.rst.val();
        self.no_pad.rst.next = self.rst.val();
        self.any_verdict.rst.next = self.rst.val();
        self.accepting.rst.next = self.rst.val();
        self.authentic.rst.next = self.rst.val();
        self.forged.rst.next = self.rst.val();
        self.replayed.rst.next = self.rst.val();
        self.malformed.rst.next = self.rst.val();

        self.well_formed.d.next = self.checked.good.val();
        self.ill_formed.d.next = self.checked.bad.val();
        self.no_pad.start.next = self.end.pulse.val();
        self.no_pad.d.next = self.pad_missing.val().into();
        self.tag_matches.next = !self.tag_differs.val() && !self.no_pad.q.val().any();

        self.malformed.d.next = self.ill_formed.q.val();
        self.replayed.d.next = self.well_formed.q.val() && !self.freshness.is_fresh.val();
        self.forged.d.next =
            self.well_formed.q.val() && self.freshness.is_fresh.val() && !self.tag_matches.val();
        self.freshness.accept_next.next =
            self.well_formed.q.val() && self.freshness.is_fresh.val() && self.tag_matches.val();
        self.accepting.d.next = self.freshness.accept_next.val();
        self.authentic.d.next = self.accepting.q.val();
        self.any_verdict.d.next = self.well_formed.q.val() || self.ill_formed.q.val();
        self.none_accepted.d.next =
            self.key.done.val() || (self.none_accepted.q.val() && !self.accepting.q.val());

        self.freshness.or_equal.next = self.none_accepted.q.val();
        self.decided.next = self.any_verdict.q.val();
        self.accepted.next = self.accepting.q.val();
        self.verdict.authentic.next = self.authentic.q.val();
        self.verdict.forged.next = self.forged.q.val();
        self.verdict.replayed.next = self.replayed.q.val();
        self.verdict.malformed.next = self.malformed.q.val();
    }
}
