use super::increment::Increment;
use super::loadable::Loadable;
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
    /// More beats can be read than the one just popped and the one now offered.
    has_more: Signal<Local>,
    write: Register<Word>,
    next_write: Increment,
    /// A good frame has just ended; a bad one has.
    committing: Register,
    dropping: Register,
    /// The end of the last good frame. It is inverted, like `write_n`, so that a sum gives a distance.
    commit_n: Loadable,
    read: Loadable,
    readable_n: Register<Word>,
    write_n: Register<Word>,
    /// The rows that are free, less the one that always is.
    free: Register<Word>,
    popped: Register,
    /// The beats that could be read a cycle ago, up to three.
    level: Register<Word>,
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
    /// `level` and `any_left`.
    pub(super) const COMMIT_LATENCY: usize = 5;

    pub(super) fn new(rows: usize, margin: usize, drops_bad_frames: bool) -> Self {
        assert!(rows.is_power_of_two() && margin.is_power_of_two());
        let bits = index_bits(rows);
        Self {
            about: About::inlined::<Self>(),
            write_row: Signal::word(bits),
            read_row: Signal::word(bits),
            readable: Signal::word(bits),
            write: Register::word(bits),
            next_write: Increment::new(bits),
            committing: Register::bit().only_if(drops_bad_frames),
            dropping: Register::bit().only_if(drops_bad_frames),
            commit_n: Loadable::resetting_to(!Word::zeros(bits)),
            read: Loadable::new(bits),
            readable_n: Register::word(bits).only_if(drops_bad_frames),
            write_n: Register::word(bits),
            free: Register::word(bits),
            level: Register::word(2),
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
        clock!(self, clock, write, commit_n, read, committing, dropping, readable_n, write_n, free);
        clock!(self, clock, popped, level, any_left, has_room);
        self.committing.d.next = self.push.val() && self.is_last.val() && !self.is_bad.val();
        // A reset drops too, which takes `write` back to zero.
        self.dropping.d.next =
            self.rst.val() || (self.push.val() && self.is_last.val() && self.is_bad.val());
        self.next_write.count.next = self.write.q.val();
        self.next_write.step.next = self.push.val();
        self.next_write.load.next = self.dropping.q.val();
        self.next_write.d.next = !self.commit_n.q.val();
        self.write.d.next = self.next_write.q.val();
        if self.rst.val() && !self.drops_bad_frames.val() {
            self.write.d.next = 0.into();
        }
        self.commit_n.rst.next = self.rst.val();
        self.commit_n.load.next = self.committing.q.val();
        self.commit_n.d.next = !self.write.q.val();
        self.pop.next = self.wanted.val() && self.any_left.q.val();
        self.read.rst.next = self.rst.val();
        self.read.load.next = self.wanted.val();
        self.read.d.next = self.read.q.val() + bit_cast(self.any_left.q.val(), self.read.q.width());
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
        self.level.d.next = bit_cast(self.readable.val(), 2);
        if self.popped.q.val() {
            // One less, in two bits.
            self.level.d.next = bit_cast(self.readable.val(), 2) + 3;
        }
        if (self.readable.val() >> 2).any() {
            self.level.d.next = 3.into();
        }
        self.has_more.next = self.level.q.val().any();
        if self.popped.q.val() && self.any_left.q.val() {
            self.has_more.next = self.level.q.val().all();
        } else if self.popped.q.val() || self.any_left.q.val() {
            self.has_more.next = self.level.q.val().get_bit(1);
        }
        self.any_left.d.next = self.has_more.val() || (self.any_left.q.val() && !self.wanted.val());

        if self.rst.val() {
            self.committing.d.next = false;
            self.write_n.d.next = self.all_ones.val();
            self.free.d.next = self.all_ones.val();
            self.readable_n.d.next = self.all_ones.val();
            self.popped.d.next = false;
            self.level.d.next = 0.into();
            self.any_left.d.next = false;
        }

        self.write_row.next = self.write.q.val();
        self.read_row.next = self.read.q.val();
        self.has_beat.next = self.any_left.q.val();
        self.room.next = self.has_room.q.val();
    }
}
