use super::bundles::SealedBeats;
use crate::frame::bundles::{Admission, PadLookup};
use crate::frame::keep_check::KeepCheck;
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::parts::{Loadable, frames_in};
use crate::rtl::*;

/// Takes frames, reads the number at the front of each and asks for its pad. After the last beat
/// it waits for the answer. Its states are one-hot, and all are low while it is idle:
///
/// frame -> await_pad -> close -> flush
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct NumberCapture {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) admission: Admission<In>,
    /// The FIFO can take all that is under way, and more.
    pub(super) room: Signal<In>,
    /// Asks for the pad. The number stays until the next frame begins.
    pub(super) m_number: StreamOut,
    pub(super) lookup: PadLookup<In>,
    pub(super) sealed: SealedBeats<Out>,
    taken: Signal<Local>,
    takes_last: Signal<Local>,
    completes_number: Signal<Local>,
    pad_is_settled: Signal<Local>,
    incoming: Signal<Local, Word>,
    state_frame: Register,
    state_await_pad: Register,
    state_close: Register,
    /// The closing beat is on its way. The next frame may begin meanwhile.
    state_flush: Register,
    ready: Register,
    /// One-hot: the beat of the number that comes next. It is zero after the last.
    place: Loadable,
    each_place: Split,
    /// The most significant first. Each follows the port until its beat has come.
    number: Vec<Loadable>,
    number_beats: Join,
    asking: Register,
    /// This frame has a number, and so gets an answer.
    asked: Register,
    keep_check: KeepCheck,
    got_beat: Register,
    last_number_beat: Constant<usize>,
    waits_for_key: Constant<bool>,
}

impl NumberCapture {
    pub(super) fn new(shape: &Shape) -> Self {
        let (width, beats) = (shape.width, shape.number_beats());
        Self {
            about: About::of::<Self>("number_capture"),
            s_frame: frames_in(shape.lanes),
            admission: Admission::of(shape),
            m_number: StreamOut::new(NUMBER_BITS),
            lookup: PadLookup::of(shape),
            sealed: SealedBeats::of(shape),
            incoming: Signal::word(width),
            place: Loadable::resetting_to(Word::new(1u8, beats)),
            each_place: Split::new(&vec![1; beats]),
            number: (0..beats).map(|_| Loadable::new(width)).collect(),
            number_beats: Join::new(&vec![width; beats]),
            keep_check: KeepCheck::new(shape),
            last_number_beat: Constant::distance(beats - 1),
            waits_for_key: Constant::flag(shape.keying.has_key_per_frame),
            ..Self::default()
        }
    }
}

impl Logic for NumberCapture {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, state_frame, state_await_pad, state_close, state_flush, ready);
        clock!(self, clock, asking, asked, place, keep_check, got_beat);
        self.taken.next = self.ready.q.val() && self.s_frame.tvalid.val();
        self.takes_last.next = self.taken.val() && self.s_frame.tlast.val();
        self.completes_number.next =
            self.taken.val() && self.place.q.val().get_bit(self.last_number_beat.val());
        self.pad_is_settled.next = self.state_await_pad.q.val()
            && !self.asking.q.val()
            && (self.lookup.answered.val() || !self.asked.q.val());

        self.state_frame.d.next =
            (self.state_frame.q.val() || self.taken.val()) && !self.takes_last.val();
        self.state_await_pad.d.next =
            self.takes_last.val() || (self.state_await_pad.q.val() && !self.pad_is_settled.val());
        self.state_close.d.next = self.pad_is_settled.val();
        self.state_flush.d.next = self.state_close.q.val();

        self.ready.d.next = self.room.val()
            && (self.admission.open.val() || self.state_frame.q.val())
            && !(self.takes_last.val() || self.state_await_pad.q.val())
            && !(self.waits_for_key.val()
                && (self.completes_number.val()
                    || (self.asked.q.val() && !self.lookup.answered.val())));
        self.asking.d.next =
            self.completes_number.val() || (self.asking.q.val() && !self.m_number.tready.val());
        self.asked.d.next =
            self.completes_number.val() || (self.asked.q.val() && !self.state_close.q.val());
        self.got_beat.d.next = self.taken.val();
        self.place.rst.next = self.rst.val();
        self.place.load.next = self.taken.val() || self.state_close.q.val();
        self.place.d.next = self.place.q.val() << 1;
        if self.state_close.q.val() {
            self.place.d.next = 1.into();
        }
        if self.rst.val() {
            self.state_frame.d.next = false;
            self.state_await_pad.d.next = false;
            self.state_close.d.next = false;
            self.state_flush.d.next = false;
            self.ready.d.next = false;
            self.asking.d.next = false;
            self.asked.d.next = false;
            self.got_beat.d.next = false;
        }

        self.incoming.next = 0.into();
        if self.s_frame.tvalid.val() {
            self.incoming.next = self.s_frame.tdata.val();
        }
        self.each_place.input.next = self.place.q.val();
        for i in 0..self.number.len() {
            clock!(self, clock, number[i]);
            self.number[i].rst.next = self.rst.val();
            self.number[i].load.next = self.each_place.parts[i].val().any();
            self.number[i].d.next = self.incoming.val();
            self.number_beats.parts[i].next = self.number[i].q.val();
        }

        self.keep_check.ready.next = self.ready.q.val();
        self.keep_check.tkeep.next = self.s_frame.tkeep.val();
        self.keep_check.tlast.next = self.s_frame.tlast.val();
        self.keep_check.tuser.next = self.s_frame.tuser.val();

        self.s_frame.tready.next = self.ready.q.val();
        self.admission.busy.next = self.ready.q.val()
            || self.state_frame.q.val()
            || self.state_await_pad.q.val()
            || self.state_close.q.val()
            || self.state_flush.q.val();
        self.m_number.tdata.next = self.number_beats.output.val();
        self.m_number.tvalid.next = self.asking.q.val();
        self.lookup.claim.next = self.state_close.q.val() && self.asked.q.val();
        self.sealed.data.next = self.s_frame.tdata.val();
        self.sealed.taken.next = self.taken.val();
        self.sealed.releases.next =
            (self.taken.val() && !self.s_frame.tlast.val()) || self.pad_is_settled.val();
        self.sealed.was_bad.next = self.got_beat.q.val() && self.keep_check.is_bad.val();
        self.sealed.closing.next = self.state_close.q.val();
        self.sealed.last_keep.next = self.keep_check.keep.val();
        self.sealed.last_lane.next = self.keep_check.last_lane.val();
    }
}
