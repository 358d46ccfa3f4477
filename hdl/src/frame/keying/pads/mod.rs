//! The keying of `--frames pads`.

mod key_store;

use self::key_store::KeyStore;
use super::ports::KeyingPorts;
use crate::frame::bundles::KeyLoad;
use crate::frame::hash::Hash;
use crate::frame::shape::Shape;
use crate::frame::timing::{END, Timing, delay};
use crate::parts::{Countdown, Hold, Pulses};
use crate::rtl::*;

/// Reads the hash key from its start for each frame, and takes one pad for each from the pad
/// store. A pad stays on its port for as long as the next frame allows, which saves registers.
/// Before a new key, the answers that no frame will use are dropped.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Pads {
    about: About,
    io: KeyingPorts,
    asked: Signal<Local>,
    rewinds: Signal<Local>,
    reads: Signal<Local>,
    store: KeyStore,
    /// After a rewind, the key's first words fill the hash's window.
    window_filled: Countdown,
    shifting: Pulses,
    /// An answer is owed; two are.
    owed: Register,
    owed_twice: Register,
    claimed: Pulses,
    taking: Register,
    pad: Hold,
}

variant_of!(KeyingPorts: Pads);

impl Pads {
    pub(super) fn new(shape: &Shape, timing: &Timing) -> Self {
        let needed = timing.pad - END;
        Self {
            about: About::of::<Self>("pads").opaque(),
            io: KeyingPorts::of(shape),
            store: KeyStore::new(shape),
            window_filled: Countdown::new(shape.tag_beats()),
            shifting: Pulses::new(Hash::KEY_LEAD),
            claimed: delay(END, timing.pad_taken - 1),
            pad: Hold::new(
                shape.tag_bits,
                timing.request_period,
                timing.pad_taken - END,
                needed..=needed,
            ),
            ..Self::default()
        }
    }
}

impl Logic for Pads {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, store, window_filled, shifting);
        clock!(self, io.clock, owed, owed_twice, claimed, taking, pad);
        self.rewinds.next = self.io.beats.close_next.val() || self.io.key.done.val();
        self.window_filled.clear.next = self.rewinds.val();
        self.window_filled.step.next = !self.window_filled.done.val();
        self.reads.next = self.io.beats.hash_next.val() || !self.window_filled.done.val();
        self.shifting.rst.next = false;
        self.shifting.d.next = self.reads.val();
        KeyLoad::join(&mut self.io.key, &mut self.store.key);
        self.store.rewind.next = self.rewinds.val();
        self.store.read.next = self.reads.val();
        self.io.hash_key.shift.next = self.shifting.q.val();
        self.io.hash_key.word.next = self.store.word.val();

        Stream::join(&mut self.io.s_number, &mut self.io.m_number);
        self.asked.next = self.io.s_number.tvalid.val() && self.io.m_number.tready.val();
        self.owed.d.next = self.asked.val()
            || self.owed_twice.q.val()
            || (self.owed.q.val() && !self.taking.q.val());
        self.owed_twice.d.next = (self.owed_twice.q.val() && self.asked.val())
            || (!self.taking.q.val()
                && (self.owed_twice.q.val() || (self.owed.q.val() && self.asked.val())));
        self.claimed.rst.next = self.io.rst.val();
        self.claimed.d.next = self.io.lookup.claim.val();
        self.taking.d.next = self.claimed.q.val()
            || (self.io.key.idle.val() && self.io.s_pad.tvalid.val() && !self.taking.q.val());
        if self.io.rst.val() {
            self.owed.d.next = false;
            self.owed_twice.d.next = false;
            self.taking.d.next = false;
        }
        self.io.s_pad.tready.next = self.taking.q.val();
        self.io.lookup.answered.next = self.io.s_pad.tvalid.val();
        self.io.lookup.missing.next = self.io.s_pad.tuser.val();
        self.io.busy.next = self.io.s_number.tvalid.val() || self.owed.q.val();

        self.pad.rst.next = self.io.rst.val();
        self.pad.start.next = self.io.lookup.claim.val();
        self.pad.d.next = self.io.s_pad.tdata.val();
        self.io.pad.next = self.pad.q.val();
    }
}
