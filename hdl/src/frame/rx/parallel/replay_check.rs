use crate::frame::bundles::{FrameEnd, KeyLoad};
use crate::frame::rx::bundles::Freshness;
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::frame::timing::{END, LAST_BEAT, RxTiming, delay};
use crate::parts::{Comparator, Hold, Loadable, Pulses};
use crate::rtl::*;

/// Compares a frame's number with the highest that has been accepted, or at first with the key's
/// first number.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct ReplayCheck {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) key: KeyLoad<In>,
    pub(super) end: FrameEnd<In>,
    pub(super) frame_number: Signal<In, Word>,
    pub(super) freshness: Freshness<Out>,
    pub(super) accepted_number: Signal<Out, Word>,
    coming: Hold,
    arriving: Pulses,
    from_key: Register,
    load_number: Register,
    with_key_byte: Join,
    /// The number of the frame that is being checked, or a key's first.
    number: Register<Word>,
    comparator: Comparator,
    load_highest: Register,
    highest: Loadable,
}

impl ReplayCheck {
    pub(super) fn new(shape: &Shape, timing: &RxTiming) -> Self {
        let loads = timing.number - 1;
        Self {
            about: About::of::<Self>("replay_check").opaque(),
            key: KeyLoad::new(),
            end: FrameEnd::of(shape),
            frame_number: Signal::word(NUMBER_BITS),
            accepted_number: Signal::word(NUMBER_BITS),
            coming: timing.shared.hold(NUMBER_BITS, LAST_BEAT, loads),
            arriving: delay(END, loads - 1),
            with_key_byte: Join::new(&[8, NUMBER_BITS - 8]),
            number: Register::word(NUMBER_BITS),
            comparator: Comparator::new(NUMBER_BITS, timing.number_latency),
            highest: Loadable::new(NUMBER_BITS),
            ..Self::default()
        }
    }
}

impl Logic for ReplayCheck {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, number);
        clock!(self, clock, coming, arriving, from_key, load_number, comparator);
        clock!(self, clock, load_highest, highest);
        self.coming.rst.next = self.rst.val();
        self.coming.start.next = self.end.pulse.val();
        self.coming.d.next = self.frame_number.val();
        self.arriving.rst.next = self.rst.val();
        self.arriving.d.next = self.end.pulse.val();
        self.from_key.d.next = self.key.number_next.val();
        self.load_number.d.next = self.key.number_next.val() || self.arriving.q.val();
        self.with_key_byte.parts[0].next = self.key.byte.val();
        self.with_key_byte.parts[1].next = bit_cast(self.number.q.val() >> 8, NUMBER_BITS - 8);
        if self.load_number.q.val() {
            self.number.d.next = self.coming.q.val();
            if self.from_key.q.val() {
                self.number.d.next = self.with_key_byte.output.val();
            }
        }

        self.comparator.left.next = self.number.q.val();
        self.comparator.right.next = self.highest.q.val();
        self.comparator.or_equal.next = self.freshness.or_equal.val();
        self.freshness.is_fresh.next = self.comparator.q.val();

        self.load_highest.d.next = self.key.done.val() || self.freshness.accept_next.val();
        if self.rst.val() {
            self.load_highest.d.next = false;
        }
        self.highest.rst.next = self.rst.val();
        self.highest.load.next = self.load_highest.q.val();
        self.highest.d.next = self.number.q.val();
        self.accepted_number.next = self.highest.q.val();
    }
}
