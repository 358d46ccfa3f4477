//! A verifier's intake: the handshakes, and the frame's number.

use super::slicer::Slicer;
use crate::frame::inspector::Inspector;
use crate::frame::roles::Intake;
use crate::frame::shape::Shape;
use crate::parts::Loadable;
use crate::rtl::*;

const COMMENT: &str = "\
Reads each frame's number and asks for its pad. After the last beat it waits for the answer,
and then closes the frame. A tag's length of the stream is kept back, since only the last
beat shows where the payload ended.";

#[derive(Default, LogicBlock)]
pub(in crate::frame) struct Parser {
    about: About,
    io: Intake,
    taken: Signal<Local>,
    takes_last: Signal<Local>,
    completes_number: Signal<Local>,
    closes: Signal<Local>,
    incoming: Signal<Local, Word>,
    ready: Register,
    in_frame: Register,
    ending: Register,
    /// One-hot: the beat of the number that comes next. It is zero after the last.
    place: Loadable,
    each_place: Split,
    /// The most significant first. Each follows the port until its beat has come.
    number: Vec<Loadable>,
    whole_number: Join,
    asking: Register,
    asked: Register,
    closing: Register,
    using: Register,
    inspector: Inspector,
    got_beat: Register,
    slicer: Slicer,
    last_number_beat: Constant<usize>,
    /// The hash needs the cipher's key, where it only needs a pad at the end.
    waits_for_key: Constant<bool>,
}

variant_of!(Intake: Parser);

impl Parser {
    pub(in crate::frame) fn new(shape: &Shape) -> Self {
        let (width, beats, io) = (shape.width, shape.number_beats(), Intake::ports(shape));
        Self {
            about: About::module("parser", COMMENT),
            incoming: Signal::word(width),
            place: Loadable::resetting_to(Word::new(1u8, beats)),
            each_place: Split::new(&vec![1; beats]),
            number: (0..beats).map(|_| Loadable::new(width)).collect(),
            whole_number: Join::new(&vec![width; beats]),
            inspector: Inspector::new(shape),
            slicer: Slicer::new(shape, io.tail.width()),
            last_number_beat: Constant::distance(beats - 1),
            waits_for_key: Constant::flag(!shape.has_pads),
            io,
            ..Self::default()
        }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, ready, in_frame, ending, asking, asked, closing, using);
        clock!(self, io.clock, place, inspector, got_beat, slicer);
        self.taken.next = self.ready.q.val() && self.io.s_frame.tvalid.val();
        self.takes_last.next = self.taken.val() && self.io.s_frame.tlast.val();
        self.completes_number.next =
            self.taken.val() && self.place.q.val().get_bit(self.last_number_beat.val());
        self.closes.next = self.ending.q.val()
            && !self.asking.q.val()
            && (self.io.answered.val() || !self.asked.q.val());
        self.ready.d.next = self.io.room.val()
            && (self.io.open.val() || self.in_frame.q.val())
            && !(self.takes_last.val() || self.ending.q.val())
            && !(self.waits_for_key.val()
                && (self.completes_number.val()
                    || (self.asked.q.val() && !self.io.answered.val())));
        self.in_frame.d.next =
            (self.in_frame.q.val() || self.taken.val()) && !self.takes_last.val();
        self.ending.d.next = self.takes_last.val() || (self.ending.q.val() && !self.closes.val());
        self.asking.d.next =
            self.completes_number.val() || (self.asking.q.val() && !self.io.m_number.tready.val());
        self.asked.d.next =
            self.completes_number.val() || (self.asked.q.val() && !self.closing.q.val());
        self.closing.d.next = self.closes.val();
        self.using.d.next = self.closing.q.val() && self.asked.q.val();
        self.got_beat.d.next = self.taken.val();
        self.place.rst.next = self.io.rst.val();
        self.place.load.next = self.taken.val() || self.closing.q.val();
        self.place.d.next = self.place.q.val() << 1;
        if self.closing.q.val() {
            self.place.d.next = 1.into();
        }
        if self.io.rst.val() {
            self.ready.d.next = false;
            self.in_frame.d.next = false;
            self.ending.d.next = false;
            self.asking.d.next = false;
            self.asked.d.next = false;
            self.closing.d.next = false;
            self.using.d.next = false;
            self.got_beat.d.next = false;
        }

        self.incoming.next = 0.into();
        if self.io.s_frame.tvalid.val() {
            self.incoming.next = self.io.s_frame.tdata.val();
        }
        self.each_place.input.next = self.place.q.val();
        for i in 0..self.number.len() {
            clock!(self, io.clock, number[i]);
            self.number[i].rst.next = self.io.rst.val();
            self.number[i].load.next = self.each_place.parts[i].val().any();
            self.number[i].d.next = self.incoming.val();
            self.whole_number.parts[i].next = self.number[i].q.val();
        }

        self.inspector.ready.next = self.ready.q.val();
        self.inspector.tkeep.next = self.io.s_frame.tkeep.val();
        self.inspector.tlast.next = self.io.s_frame.tlast.val();
        self.inspector.tuser.next = self.io.s_frame.tuser.val();
        self.slicer.rst.next = self.io.rst.val();
        self.slicer.tdata.next = self.io.s_frame.tdata.val();
        self.slicer.taken.next = self.taken.val();
        self.slicer.releases.next =
            (self.taken.val() && !self.io.s_frame.tlast.val()) || self.closes.val();
        self.slicer.closing.next = self.closing.q.val();
        self.slicer.last_keep.next = self.inspector.keep.val();

        self.io.s_frame.tready.next = self.ready.q.val();
        self.io.busy.next = self.ready.q.val()
            || self.in_frame.q.val()
            || self.ending.q.val()
            || self.closing.q.val()
            || self.slicer.finish.val();
        self.io.m_number.tdata.next = self.whole_number.output.val();
        self.io.m_number.tvalid.next = self.asking.q.val();
        self.io.used.next = self.closing.q.val() && self.asked.q.val();
        self.io.fetch.next = self.slicer.fetch.val();
        self.io.finish.next = self.slicer.finish.val();
        self.io.flawed.next = self.got_beat.q.val() && self.inspector.flawed.val();
        self.io.word.next = self.slicer.word.val();
        self.io.keep.next = self.slicer.keep.val();
        self.io.valid.next = self.slicer.payload.val();
        self.io.payload.next = self.slicer.payload.val();
        self.io.last.next = self.slicer.last.val();
        self.io.in_number.next = self.slicer.in_number.val();
        self.io.fill.next = self.inspector.fill.val();
        self.io.whole.next = self.slicer.whole.val();
        self.io.lacking.next = self.using.q.val() && self.io.missing.val();
        self.io.tail.next = self.slicer.tail.val();
    }
}
