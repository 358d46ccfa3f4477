use super::loadable::Loadable;
use super::pointer::Pointer;
use crate::rtl::*;

/// Keeps count of a FIFO in a memory. The distance between two pointers takes three cycles to
/// work out, so each step corrects it for the beat that left meanwhile.
#[derive(Default, LogicBlock, DocumentedFields)]
pub(super) struct FifoPointers {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) push: Signal<In>,
    pub(super) is_last: Signal<In>,
    pub(super) is_bad: Signal<In>,
    pub(super) write_row: Signal<Out, Word>,
    pub(super) has_beat: Signal<Out>,
    pub(super) wanted: Signal<In>,
    pub(super) read_row: Signal<Out, Word>,
    pub(super) room: Signal<Out>,
    pop: Signal<Local>,
    readable: Signal<Local, Word>,
    /// Bit i says that more than i beats can be read.
    level: Join,
    level_now: Signal<Local, Word>,
    write: Register<Word>,
    /// A good frame has just ended; a bad one has.
    committing: Register,
    dropping: Register,
    /// The end of the last good frame. It is inverted, like `write_n`, so that a sum gives a distance.
    commit_n: Loadable,
    read: Pointer,
    readable_n: Register<Word>,
    write_n: Register<Word>,
    /// The rows that are free, less the one that always is.
    free: Register<Word>,
    popped: Register,
    level_then: Register<Word>,
    any_left: Register,
    has_room: Register,
    drops_bad_frames: Constant<bool>,
    all_ones: Constant<Word>,
    margin_bits: Constant<usize>,
}

impl FifoPointers {
    /// The registers from a push to `room`: `write`, `write_n`, `free` and `has_room`.
    pub(super) const ROOM_LATENCY: usize = 4;
    /// From a frame's last push to `has_beat`: `committing`, `commit_n`, `readable_n`,
    /// `level_then` and `any_left`.
    pub(super) const COMMIT_LATENCY: usize = 5;

    pub(super) fn new(rows: usize, margin: usize, drops_bad_frames: bool) -> Self {
        assert!(rows.is_power_of_two() && margin.is_power_of_two());
        let bits = index_bits(rows);
        Self {
            about: About::inlined::<Self>(),
            write_row: Signal::word(bits),
            read_row: Signal::word(bits),
            readable: Signal::word(bits),
            level: Join::new(&[1; 4]),
            level_now: Signal::word(2),
            write: Register::word(bits),
            committing: Register::bit().only_if(drops_bad_frames),
            dropping: Register::bit().only_if(drops_bad_frames),
            commit_n: Loadable::resetting_to(!Word::zeros(bits)),
            read: Pointer::new(bits),
            readable_n: Register::word(bits).only_if(drops_bad_frames),
            write_n: Register::word(bits),
            free: Register::word(bits),
            level_then: Register::word(3),
            drops_bad_frames: Constant::flag(drops_bad_frames),
            all_ones: Constant::word(!Word::zeros(bits)),
            margin_bits: Constant::distance(index_bits(margin)),
            ..Self::default()
        }
    }
}

impl Logic for FifoPointers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, write);
        clock!(self, clock, commit_n, read, committing, dropping, readable_n, write_n, free);
        clock!(self, clock, popped, level_then, any_left, has_room);
        self.committing.d.next = self.push.val() && self.is_last.val() && !self.is_bad.val();
        // A reset drops too, and so stays out of the enable.
        self.dropping.d.next =
            self.rst.val() || (self.push.val() && self.is_last.val() && self.is_bad.val());
        if !self.drops_bad_frames.val() {
            self.write.d.next =
                self.write.q.val() + bit_cast(self.push.val(), self.write.q.width());
            if self.rst.val() {
                self.write.d.next = 0.into();
            }
        } else if self.dropping.q.val() {
            self.write.d.next = !self.commit_n.q.val();
        } else if self.push.val() {
            self.write.d.next = self.write.q.val() + 1;
        }
        self.commit_n.rst.next = self.rst.val();
        self.commit_n.load.next = self.committing.q.val();
        self.commit_n.d.next = !self.write.q.val();
        self.pop.next = self.wanted.val() && self.any_left.q.val();
        self.read.clear.next = self.rst.val();
        self.read.step.next = self.pop.val();
        self.popped.d.next = self.pop.val();

        self.write_n.d.next = !self.write.q.val();
        self.free.d.next = self.write_n.q.val() + self.read.q.val();
        self.has_room.d.next = (self.free.q.val() >> self.margin_bits.val()).any();
        self.readable_n.d.next = self.commit_n.q.val() + self.read.q.val();
        if self.drops_bad_frames.val() {
            self.readable.next = !self.readable_n.q.val();
        } else {
            self.readable.next = !self.free.q.val();
        }
        self.level.parts[0].next = (self.readable.val() >> 2).any().into();
        self.level.parts[1].next = ((self.readable.val() >> 2).any()
            || (self.readable.val().get_bit(1) && self.readable.val().get_bit(0)))
        .into();
        self.level.parts[2].next = (self.readable.val() >> 1).any().into();
        self.level.parts[3].next = self.readable.val().any().into();
        if self.popped.q.val() {
            self.level_then.d.next = bit_cast(self.level.output.val() >> 1, 3);
            self.level_now.next = bit_cast(self.level_then.q.val() >> 1, 2);
        } else {
            self.level_then.d.next = bit_cast(self.level.output.val(), 3);
            self.level_now.next = bit_cast(self.level_then.q.val(), 2);
        }
        self.any_left.d.next =
            self.level_now.val().get_bit(1) || (self.level_now.val().get_bit(0) && !self.pop.val());

        if self.rst.val() {
            self.committing.d.next = false;
            self.write_n.d.next = self.all_ones.val();
            self.free.d.next = self.all_ones.val();
            self.readable_n.d.next = self.all_ones.val();
            self.popped.d.next = false;
            self.level_then.d.next = 0.into();
            self.any_left.d.next = false;
        }

        self.write_row.next = self.write.q.val();
        self.read_row.next = self.read.q.val();
        self.has_beat.next = self.any_left.q.val();
        self.room.next = self.has_room.q.val();
    }
}
