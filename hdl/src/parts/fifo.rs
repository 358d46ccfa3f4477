use super::fifo_pointers::FifoPointers;
use super::loadable::Loadable;
use super::ram::{Ram, read_latency};
use crate::rtl::*;

#[derive(Clone, Copy)]
pub(crate) struct FifoSpec {
    /// The bits in a beat.
    pub(crate) width: usize,
    /// A power of two.
    pub(crate) rows: usize,
    /// A power of two. `room` is low unless more rows than this are free.
    pub(crate) margin: usize,
    /// A frame may leave only after a good last beat, and three cycles must pass before the next.
    pub(crate) drops_bad_frames: bool,
    /// Its output is the design's: it has a register of its own, and is zero unless it is valid.
    pub(crate) drives_port: bool,
}

impl FifoSpec {
    /// The smallest FIFO for a source that pushes for up to `overrun` more cycles after one in
    /// which it saw `room`. With `longest_frame`, in beats, it drops bad frames.
    pub(crate) fn sized(width: usize, overrun: usize, longest_frame: Option<usize>) -> Self {
        let margin = (FifoPointers::ROOM_LATENCY + overrun).next_power_of_two();
        // `room` must not fall while the output keeps up.
        let in_use = longest_frame.unwrap_or(0) + FifoPointers::COMMIT_LATENCY;
        let rows = (in_use + margin + 1).next_power_of_two();
        Self { width, rows, margin, drops_bad_frames: longest_frame.is_some(), drives_port: true }
    }
}

/// Takes the beats that are under way when the output stalls, so that nothing before it has to
/// stop. A verifier's buffer also holds each frame until its last beat, and drops it if that beat
/// is marked bad.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(crate) struct Fifo {
    about: About,
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) s_frame: StreamIn,
    /// Enough rows are free for all that the source may still send.
    pub(crate) room: Signal<Out>,
    /// Low from the cycle after a push until just after that beat has left.
    pub(crate) empty: Signal<Out>,
    pub(crate) m_frame: StreamOut,
    /// The output register is free, so every read moves on.
    advance: Signal<Local>,
    pointers: FifoPointers,
    entering: Join,
    ram: Ram,
    /// A one for each register on the way out that holds a beat.
    fetched: Loadable,
    beat: Optional<Loadable>,
    leaving: Split,
    /// There is a beat in the memory; on its way in or out.
    stored: Register,
    moving: Register,
    ram_stage: Constant<usize>,
    last_stage: Constant<usize>,
}

impl Fifo {
    pub(crate) fn new(spec: FifoSpec) -> Self {
        let FifoSpec { width, rows, margin, drops_bad_frames, drives_port } = spec;
        let s_frame = StreamIn::new(width).with_last().with_keep().with_user().never_stalled();
        let fields = [usize::from(!drops_bad_frames), 1, s_frame.tkeep.width(), width];
        let (row_bits, latency) = (fields.iter().sum(), read_latency(rows));
        let stages = latency + usize::from(drives_port);
        Self {
            about: About::of::<Self>("fifo"),
            s_frame,
            empty: Signal::bit().only_if(false),
            m_frame: StreamOut::new(width).with_last().with_keep().with_user(),
            pointers: FifoPointers::new(rows, margin, drops_bad_frames),
            entering: Join::new(&fields),
            ram: Ram::new(rows, row_bits, latency),
            fetched: Loadable::new(stages),
            beat: Optional::new(drives_port, Loadable::new(row_bits)),
            leaving: Split::new(&fields),
            ram_stage: Constant::distance(latency - 1),
            last_stage: Constant::distance(stages - 1),
            ..Self::default()
        }
    }

    /// Adds `empty`.
    pub(crate) fn with_empty(self) -> Self {
        Self { empty: Signal::bit(), ..self }
    }
}

impl Logic for Fifo {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pointers, ram, fetched, beat, stored, moving);
        self.m_frame.tvalid.next = self.fetched.q.val().get_bit(self.last_stage.val());
        self.advance.next = !self.m_frame.tvalid.val() || self.m_frame.tready.val();
        self.pointers.rst.next = self.rst.val();
        self.pointers.push.next = self.s_frame.tvalid.val();
        self.pointers.is_last.next = self.s_frame.tlast.val();
        self.pointers.is_bad.next = self.s_frame.tuser.val();
        self.pointers.wanted.next = self.advance.val();
        self.room.next = self.pointers.room.val();

        self.entering.parts[0].next = self.s_frame.tuser.val().into();
        self.entering.parts[1].next = self.s_frame.tlast.val().into();
        self.entering.parts[2].next = self.s_frame.tkeep.val();
        self.entering.parts[3].next = self.s_frame.tdata.val();
        self.ram.write.next = self.s_frame.tvalid.val();
        self.ram.write_address.next = self.pointers.write_row.val();
        self.ram.d.next = self.entering.output.val();
        self.ram.read.next = self.advance.val();
        self.ram.read_address.next = self.pointers.read_row.val();

        self.fetched.rst.next = self.rst.val();
        self.fetched.load.next = self.advance.val();
        self.fetched.d.next = (self.fetched.q.val() << 1)
            | bit_cast(self.pointers.has_beat.val(), self.fetched.q.width());
        self.beat.rst.next = self.rst.val();
        self.beat.load.next = self.advance.val();
        self.beat.d.next = 0.into();
        if self.fetched.q.val().get_bit(self.ram_stage.val()) {
            self.beat.d.next = self.ram.q.val();
        }

        self.leaving.input.next = self.ram.q.val();
        if self.beat.present.val() {
            self.leaving.input.next = self.beat.q.val();
        }
        self.m_frame.tuser.next = self.leaving.parts[0].val().any();
        self.m_frame.tlast.next = self.leaving.parts[1].val().any();
        self.m_frame.tkeep.next = self.leaving.parts[2].val();
        self.m_frame.tdata.next = self.leaving.parts[3].val();

        self.stored.d.next = self.pointers.write_row.val() != self.pointers.read_row.val();
        self.moving.d.next = self.s_frame.tvalid.val() || self.fetched.q.val().any();
        if self.rst.val() {
            self.stored.d.next = false;
            self.moving.d.next = false;
        }
        self.empty.next = !self.stored.q.val() && !self.moving.q.val();
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use super::*;
    use crate::bench::Bench;

    const OVERRUN: usize = 12;

    /// Sends frames of `length` beats as late as `OVERRUN` allows, every third one bad, to a sink
    /// that stops for long spells. Returns how many cycles there was no room.
    fn run(longest_frame: Option<usize>, length: u16, sink_stops: bool) -> usize {
        let spec = FifoSpec::sized(16, OVERRUN, longest_frame);
        let mut fifo = Bench::new(&Fifo::new(spec).with_empty());
        let mut allowed = VecDeque::from([false; OVERRUN]);
        let (mut expected, mut sent, mut received) = (VecDeque::new(), 0u16, 0);
        let (mut pause, mut without_room) = (0, 0);
        fifo.set("s_frame_tkeep", 3u8);
        (0..FifoPointers::ROOM_LATENCY).for_each(|_| fifo.tick());
        for cycle in 0..3000 {
            let is_ready = !sink_stops || (cycle % 500 > 300 && cycle % 7 != 0);
            fifo.set("m_frame_tready", is_ready);
            assert!(expected.is_empty() || !fifo.is_high("empty"));
            let beat = ["tdata", "tlast", "tuser"].map(|it| fifo.get(&format!("m_frame_{it}")));
            if !fifo.is_high("m_frame_tvalid") {
                assert_eq!(beat, [0; 3]);
            } else if is_ready {
                assert_eq!(Some(beat), expected.pop_front());
                received += 1;
            }
            without_room += usize::from(!fifo.is_high("room"));
            allowed.push_back(fifo.is_high("room") && cycle < 2300);
            let pushes = allowed.pop_front().unwrap() && pause == 0;
            let (is_last, is_bad) = (sent % length == length - 1, sent / length % 3 == 1);
            fifo.set("s_frame_tvalid", pushes).set("s_frame_tdata", sent);
            fifo.set("s_frame_tlast", is_last).set("s_frame_tuser", is_last && is_bad).tick();
            if pushes && !(is_bad && spec.drops_bad_frames) {
                expected.push_back([sent.into(), is_last.into(), (is_last && is_bad).into()]);
            }
            pause = if pushes && is_last && spec.drops_bad_frames { 3 } else { pause.max(1) - 1 };
            sent += u16::from(pushes);
        }
        assert!(received > 50 && expected.len() < length.into());
        assert!(spec.drops_bad_frames || fifo.is_high("empty"));
        without_room
    }

    #[test]
    fn beats_leave_in_order_and_none_is_lost_behind_a_stopped_sink() {
        assert!(run(None, 5, true) > 0);
    }

    #[test]
    fn bad_frames_are_dropped_at_either_read_latency() {
        assert_eq!([32, 128].map(read_latency), [1, 2]);
        assert!(run(Some(10), 10, true) > 0 && run(Some(106), 106, true) > 0);
    }

    #[test]
    fn there_is_always_room_while_the_sink_keeps_up() {
        assert_eq!([run(None, 5, false), run(Some(106), 106, false)], [0, 0]);
    }
}
