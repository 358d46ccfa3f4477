use super::bundles::{Admission, KeyLoad};
use super::ports::KeyStatus;
use super::shape::{NUMBER_BYTES, Shape};
use super::timing::{LAST_BEAT, Timing};
use crate::parts::{Countdown, KeyGate, Loadable};
use crate::rtl::*;

/// The last byte is counted after three cycles, and checked after four.
pub(super) const CHECK_LATENCY: usize = 4;

/// Replaces the key between frames. An offered key stops new frames from starting, and waits
/// until the last has its tag or verdict and every pad request is answered. Its first eight
/// bytes are the first number, and the rest go to the keying.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct KeyLoader {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_key: StreamIn,
    pub(super) admission: Admission<Out>,
    /// A request for a pad is still open.
    pub(super) keying_busy: Signal<In>,
    pub(super) key: KeyLoad<Out>,
    pub(super) status: KeyStatus<Out>,
    has_number: Signal<Local>,
    gate: KeyGate,
    beat: Register<Word>,
    held_byte: Register<Word>,
    /// A one for each byte of the number that has come, but for one in `got_number`.
    number_bytes: Loadable,
    got_number: Register,
    got_secret: Register,
    counting: Register,
    /// Done once the rest of a key has come.
    secret_bytes: Countdown,
    counted: Register,
    fault: Register,
    completed: Register,
    usable: Register,
    may_start: Register,
    taking_frames: Register,
    /// Done once the last frame has no more use for the key.
    pipeline_empty: Countdown,
    awaiting_pads: Register,
    idle: Register,
}

impl KeyLoader {
    pub(super) fn new(shape: &Shape, timing: &Timing) -> Self {
        Self {
            about: About::of::<Self>("key_loader").opaque(),
            s_key: StreamIn::new(8).with_last(),
            admission: Admission::of(shape),
            key: KeyLoad::new(),
            gate: KeyGate::new(CHECK_LATENCY),
            beat: Register::word(8),
            held_byte: Register::word(8),
            number_bytes: Loadable::new(NUMBER_BYTES),
            secret_bytes: Countdown::new(shape.key_bytes - NUMBER_BYTES),
            pipeline_empty: Countdown::new(timing.key_released - LAST_BEAT),
            ..Self::default()
        }
    }
}

impl Logic for KeyLoader {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, number_bytes, counting, counted);
        clock!(self, clock, gate, beat, held_byte, got_number, got_secret, secret_bytes, fault);
        clock!(self, clock, completed, usable, taking_frames, pipeline_empty, awaiting_pads);
        clock!(self, clock, may_start, idle);
        self.gate.rst.next = self.rst.val();
        self.gate.tvalid.next = self.s_key.tvalid.val();
        self.gate.tlast.next = self.s_key.tlast.val();
        self.gate.busy.next = !self.idle.q.val() || self.awaiting_pads.q.val();
        self.gate.malformed.next = self.fault.q.val();

        self.beat.d.next = self.s_key.tdata.val();
        self.held_byte.d.next = self.beat.q.val();
        self.number_bytes.rst.next = self.gate.restart.val();
        self.number_bytes.load.next = self.got_number.q.val();
        self.number_bytes.d.next = (self.number_bytes.q.val() << 1) | 1.into();
        self.has_number.next = self.number_bytes.q.val().get_bit(7)
            || (self.number_bytes.q.val().get_bit(6) && self.got_number.q.val());
        self.got_number.d.next = self.gate.accepted.val() && !self.has_number.val();
        self.got_secret.d.next = self.gate.accepted.val() && self.has_number.val();
        self.secret_bytes.clear.next = self.gate.restart.val();
        self.counting.d.next = self.got_secret.q.val();
        self.counted.d.next = self.gate.ended.val();
        self.secret_bytes.step.next = self.counting.q.val();
        self.fault.d.next = (self.fault.q.val() && !self.gate.restart.val())
            || (self.counting.q.val() && self.secret_bytes.done.val())
            || (self.counted.q.val() && !self.secret_bytes.done.val());
        self.completed.d.next = self.gate.done.val() && !self.fault.q.val();
        self.usable.d.next =
            self.gate.loaded.val() && !self.gate.tready.val() && !self.admission.exhausted.val();

        // Each level covers the cycle that the one after it has yet to see.
        self.may_start.d.next =
            self.gate.open.val() || self.gate.done.val() || self.completed.q.val();
        self.taking_frames.d.next =
            self.may_start.q.val() || self.admission.busy.val() || self.rst.val();
        self.pipeline_empty.clear.next = self.taking_frames.q.val();
        self.pipeline_empty.step.next = !self.pipeline_empty.done.val();
        self.awaiting_pads.d.next = self.keying_busy.val();
        self.idle.d.next = self.pipeline_empty.done.val()
            && !(self.gate.open.val()
                || self.gate.done.val()
                || self.may_start.q.val()
                || self.taking_frames.q.val());
        if self.rst.val() {
            self.got_number.d.next = false;
            self.got_secret.d.next = false;
            self.counting.d.next = false;
            self.counted.d.next = false;
            self.fault.d.next = false;
            self.completed.d.next = false;
            self.usable.d.next = false;
            self.may_start.d.next = false;
            self.awaiting_pads.d.next = false;
            self.idle.d.next = false;
        }

        self.s_key.tready.next = self.gate.tready.val();
        self.admission.open.next = self.gate.open.val();
        self.key.idle.next = self.idle.q.val();
        self.key.start.next = self.gate.restart.val();
        self.key.loading.next = self.gate.tready.val();
        self.key.number_next.next = self.got_number.q.val();
        self.key.secret_next.next = self.got_secret.q.val();
        self.key.byte.next = self.held_byte.q.val();
        self.key.done.next = self.completed.q.val();
        self.status.loaded.next = self.usable.q.val();
        self.status.error.next = self.gate.error.val();
    }
}
