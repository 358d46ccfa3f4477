use super::key_register::KeyChange;
use super::limit::Limit;
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::parts::{Comparator, Loadable, PortRegister, Pulses, SkidBuffer, frames_in, frames_out};
use crate::rtl::*;

/// Counts frames, down to none. It holds one less than their number, so that its sign says so.
#[derive(Default, LogicBlock)]
struct FrameCount {
    clock: Signal<In>,
    rst: Signal<In>,
    /// Starts from `d`, in the place of its own count.
    load: Signal<In>,
    d: Signal<In, Word>,
    up: Signal<In>,
    /// It does nothing if there is none.
    down: Signal<In>,
    q: Signal<Out, Word>,
    any: Signal<Out>,
    from: Signal<Local, Word>,
    count: Register<Word>,
    minus_one: Constant<Word>,
    sign: Constant<usize>,
}

impl FrameCount {
    fn new(most: usize) -> Self {
        let bits = index_bits(most) + 1;
        Self {
            d: Signal::word(bits),
            q: Signal::word(bits),
            from: Signal::word(bits),
            count: Register::word(bits),
            minus_one: Constant::word(!Word::zeros(bits)),
            sign: Constant::distance(bits - 1),
            ..Self::default()
        }
    }
}

impl Logic for FrameCount {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, count);
        self.from.next = self.count.q.val();
        if self.load.val() {
            self.from.next = self.d.val();
        }
        self.count.d.next = self.from.val();
        if self.rst.val() {
            self.count.d.next = self.minus_one.val();
        } else if self.up.val() && !self.down.val() {
            self.count.d.next = self.from.val() + 1;
        } else if self.down.val() && !self.up.val() && !self.from.val().get_bit(self.sign.val()) {
            self.count.d.next = self.from.val() + self.minus_one.val();
        }
        self.q.next = self.count.q.val();
        self.any.next = !self.count.q.val().get_bit(self.sign.val());
    }
}

/// Lets a frame out of a verifier only once the highest accepted number is below the limit. The
/// frames wait in the core's buffer, and are counted here.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct RxLimit {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_frame: StreamIn,
    pub(super) m_frame: StreamOut,
    pub(super) authentic: Signal<In>,
    pub(super) accepted_number: Signal<In, Word>,
    pub(super) change: KeyChange<In>,
    pub(super) limit: Limit<In>,
    /// Every frame that is pending may leave the buffer.
    releases: Signal<Local>,
    passes: Signal<Local>,
    starts: Signal<Local>,
    discards: Signal<Local>,
    with_key_byte: Join,
    highest: Loadable,
    is_below: Comparator,
    /// A frame is counted just as the comparison takes in its number.
    compared: Pulses,
    counted: Pulses,
    /// The frames in the buffer that have not begun to leave.
    pending: FrameCount,
    /// The oldest of those, which may leave.
    released: FrameCount,
    /// The oldest of those, which came under an earlier key.
    stale: FrameCount,
    waiting: Register,
    in_frame: Register,
    discarding: Register,
    /// Keeps this stage's logic out of the core's `tready`.
    skid: SkidBuffer,
    output: PortRegister,
}

impl RxLimit {
    /// The core holds no more than `most_frames` at once.
    pub(super) fn new(shape: &Shape, most_frames: usize) -> Self {
        let latency = Comparator::full_latency(NUMBER_BITS);
        Self {
            about: About::of::<Self>("limit").opaque(),
            s_frame: frames_in(shape.lanes),
            m_frame: frames_out(shape.lanes),
            accepted_number: Signal::word(NUMBER_BITS),
            change: KeyChange::new(),
            limit: Limit::new(),
            with_key_byte: Join::new(&[8, NUMBER_BITS - 8]),
            highest: Loadable::new(NUMBER_BITS),
            is_below: Comparator::new(NUMBER_BITS, latency),
            compared: Pulses::new(latency),
            counted: Pulses::new(1),
            pending: FrameCount::new(most_frames),
            released: FrameCount::new(most_frames),
            stale: FrameCount::new(most_frames),
            skid: SkidBuffer::new(shape.lanes),
            output: PortRegister::new(shape.lanes),
            ..Self::default()
        }
    }
}

impl Logic for RxLimit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, in_frame, discarding);
        clock!(self, clock, highest, is_below, compared, counted, pending, released, stale);
        clock!(self, clock, waiting, skid, output);
        self.with_key_byte.parts[0].next = self.change.number_byte.val();
        self.with_key_byte.parts[1].next = bit_cast(self.highest.q.val() >> 8, NUMBER_BITS - 8);
        self.highest.rst.next = self.rst.val();
        self.highest.load.next = self.authentic.val() || self.change.has_number_byte.val();
        self.highest.d.next = self.accepted_number.val();
        if self.change.has_number_byte.val() {
            self.highest.d.next = self.with_key_byte.output.val();
        }
        self.is_below.left.next = self.limit.value.val();
        self.is_below.right.next = self.highest.q.val();
        self.is_below.or_equal.next = false;
        self.compared.rst.next = self.rst.val();
        self.compared.d.next = self.authentic.val();
        self.counted.rst.next = self.rst.val();
        self.counted.d.next = self.compared.q.val();
        self.releases.next = self.is_below.q.val() || self.change.under_way.val();
        self.waiting.d.next =
            (self.waiting.q.val() || self.counted.q.val()) && !self.releases.val();

        self.pending.rst.next = self.rst.val();
        self.pending.load.next = false;
        self.pending.d.next = 0.into();
        self.pending.up.next = self.compared.q.val();
        self.pending.down.next = self.starts.val();
        self.released.rst.next = self.rst.val();
        self.released.load.next = self.releases.val();
        self.released.d.next = self.pending.q.val();
        self.released.up.next = false;
        self.released.down.next = self.starts.val();
        self.stale.rst.next = self.rst.val();
        self.stale.load.next = self.change.under_way.val();
        self.stale.d.next = self.pending.q.val();
        self.stale.up.next = false;
        self.stale.down.next = self.starts.val();

        self.passes.next = self.in_frame.q.val() || self.released.any.val();
        self.discards.next = self.change.under_way.val() || self.stale.any.val();
        if self.in_frame.q.val() {
            self.discards.next = self.discarding.q.val();
        }
        self.skid.rst.next = self.rst.val();
        Stream::join(&mut self.s_frame, &mut self.skid.s_frame);
        self.output.rst.next = self.rst.val();
        Stream::join(&mut self.skid.m_frame, &mut self.output.s_frame);
        Stream::join(&mut self.output.m_frame, &mut self.m_frame);
        self.skid.m_frame.tready.next = self.output.s_frame.tready.val() && self.passes.val();
        if !self.passes.val() || self.discards.val() {
            self.output.s_frame.tvalid.next = false;
        }
        self.starts.next = self.skid.m_frame.tvalid.val()
            && self.skid.m_frame.tready.val()
            && !self.in_frame.q.val();
        if self.skid.m_frame.tvalid.val() && self.skid.m_frame.tready.val() {
            self.in_frame.d.next = !self.skid.m_frame.tlast.val();
        }
        self.discarding.d.next = self.discards.val();
        if self.rst.val() {
            self.waiting.d.next = false;
            self.in_frame.d.next = false;
        }
        self.limit.number.next = self.highest.q.val();
        self.limit.waiting.next = self.waiting.q.val();
    }
}
