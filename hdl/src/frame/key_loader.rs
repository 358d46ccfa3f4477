//! Takes a key's bytes, counts them, and hands them on.

use super::shape::{NUMBER_BYTES, Shape};
use crate::parts::{Countdown, KeyGate, Loadable};
use crate::rtl::*;

const COMMENT: &str = "\
Replaces the key between frames. An offered key stops new frames from starting, and waits
until the last has its tag or verdict and every pad request is answered. Its first eight
bytes are the first number, and the rest go to the keying.";

/// The last byte is counted after three cycles, and judged after four.
const CHECK_LATENCY: usize = 4;

#[derive(Default, LogicBlock)]
pub(super) struct KeyLoader {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_key: StreamIn,
    pub(super) intake_busy: Signal<In>,
    pub(super) keying_busy: Signal<In>,
    /// The last number has been used.
    pub(super) exhausted: Signal<In>,
    pub(super) open: Signal<Out>,
    /// No frame is under way, and none will start under this key.
    pub(super) drained: Signal<Out>,
    pub(super) restart: Signal<Out>,
    /// In the next cycle `key_byte` is a byte of the first number; of the rest.
    pub(super) number_next: Signal<Out>,
    pub(super) secret_next: Signal<Out>,
    pub(super) key_byte: Signal<Out, Word>,
    /// A good key has just been completed.
    pub(super) keyed: Signal<Out>,
    pub(super) loaded: Signal<Out>,
    pub(super) error: Signal<Out>,
    gate: KeyGate,
    beat: Register<Word>,
    held_byte: Register<Word>,
    /// A one for each byte of the number that has come.
    number_bytes: Loadable,
    got_number: Register,
    got_secret: Register,
    counting: Register,
    secret_bytes: Countdown,
    counted: Register,
    fault: Register,
    completed: Register,
    usable: Register,
    awake: Register,
    taking_frames: Register,
    emptied: Countdown,
    awaiting_pads: Register,
    quiet: Register,
}

impl KeyLoader {
    /// A frame is done with the key `delay` cycles after it has left the intake, or once its tag has.
    pub(super) fn new(shape: &Shape, delay: usize) -> Self {
        Self {
            about: About::module("key_loader", COMMENT).opaque(),
            s_key: StreamIn::new(8).with_last(),
            exhausted: Signal::bit().only_if(!shape.verifier),
            key_byte: Signal::word(8),
            gate: KeyGate::new(CHECK_LATENCY),
            beat: Register::word(8),
            held_byte: Register::word(8),
            number_bytes: Loadable::new(NUMBER_BYTES),
            secret_bytes: Countdown::new(shape.key_bytes - NUMBER_BYTES),
            emptied: Countdown::new(delay.max(shape.tag_beats())),
            ..Self::default()
        }
    }
}

impl Logic for KeyLoader {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, number_bytes, counting, counted);
        clock!(self, clock, gate, beat, held_byte, got_number, got_secret, secret_bytes, fault);
        clock!(self, clock, completed, usable, taking_frames, emptied, awaiting_pads);
        clock!(self, clock, awake, quiet);
        self.gate.rst.next = self.rst.val();
        self.gate.tvalid.next = self.s_key.tvalid.val();
        self.gate.tlast.next = self.s_key.tlast.val();
        self.gate.busy.next = !self.quiet.q.val() || self.awaiting_pads.q.val();
        self.gate.malformed.next = self.fault.q.val();

        self.beat.d.next = self.s_key.tdata.val();
        self.held_byte.d.next = self.beat.q.val();
        self.number_bytes.rst.next = self.gate.restart.val();
        self.number_bytes.load.next = self.gate.accepted.val();
        self.number_bytes.d.next = (self.number_bytes.q.val() << 1) | 1.into();
        self.got_number.d.next = self.gate.accepted.val() && !self.number_bytes.q.val().get_bit(7);
        self.got_secret.d.next = self.gate.accepted.val() && self.number_bytes.q.val().get_bit(7);
        self.secret_bytes.clear.next = self.gate.restart.val();
        self.counting.d.next = self.got_secret.q.val();
        self.counted.d.next = self.gate.ended.val();
        self.secret_bytes.step.next = self.counting.q.val();
        self.fault.d.next = (self.fault.q.val() && !self.gate.restart.val())
            || (self.counting.q.val() && self.secret_bytes.done.val())
            || (self.counted.q.val() && !self.secret_bytes.done.val());
        self.completed.d.next = self.gate.done.val() && !self.fault.q.val();
        self.usable.d.next =
            self.gate.loaded.val() && !self.gate.tready.val() && !self.exhausted.val();

        // Each level covers the cycle that the one after it has yet to see.
        self.awake.d.next = self.gate.open.val() || self.gate.done.val() || self.completed.q.val();
        self.taking_frames.d.next = self.awake.q.val() || self.intake_busy.val() || self.rst.val();
        self.emptied.clear.next = self.taking_frames.q.val();
        self.emptied.step.next = !self.emptied.done.val();
        self.awaiting_pads.d.next = self.keying_busy.val();
        self.quiet.d.next = self.emptied.done.val()
            && !(self.gate.open.val()
                || self.gate.done.val()
                || self.awake.q.val()
                || self.taking_frames.q.val());
        if self.rst.val() {
            self.got_number.d.next = false;
            self.got_secret.d.next = false;
            self.counting.d.next = false;
            self.counted.d.next = false;
            self.fault.d.next = false;
            self.completed.d.next = false;
            self.usable.d.next = false;
            self.awake.d.next = false;
            self.awaiting_pads.d.next = false;
            self.quiet.d.next = false;
        }

        self.s_key.tready.next = self.gate.tready.val();
        self.open.next = self.gate.open.val();
        self.drained.next = self.quiet.q.val();
        self.restart.next = self.gate.restart.val();
        self.number_next.next = self.got_number.q.val();
        self.secret_next.next = self.got_secret.q.val();
        self.key_byte.next = self.held_byte.q.val();
        self.keyed.next = self.completed.q.val();
        self.loaded.next = self.usable.q.val();
        self.error.next = self.gate.error.val();
    }
}
