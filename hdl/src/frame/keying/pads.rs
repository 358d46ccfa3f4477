//! The keying of `--frames pads`.

use super::key_store::KeyStore;
use super::ports::Keying;
use crate::frame::shape::Shape;
use crate::parts::{Countdown, Pulses, Relay};
use crate::rtl::*;

const COMMENT: &str = "\
Reads the hash key from its start for each frame, and takes one pad for each from the pad
store. A pad stays on its port for as long as the next frame allows, which saves registers.
Before a new key, the answers that no frame will use are dropped.";

#[derive(Default, LogicBlock)]
pub(in crate::frame) struct Pads {
    about: About,
    io: Keying,
    asked: Signal<Local>,
    store: KeyStore,
    window_filled: Countdown,
    reading: Register,
    rewinding: Register,
    shifting: Register,
    /// An answer is owed; two are.
    owed: Register,
    owed_twice: Register,
    spent: Pulses,
    taking: Register,
    pad: Relay,
}

variant_of!(Keying: Pads);

impl Pads {
    /// The pad is needed `needed` cycles after `finish`.
    pub(in crate::frame) fn new(shape: &Shape, needed: usize) -> Self {
        // The intake looks for the next frame's answer in the cycle after `stay`.
        let (stay, period) = match (shape.number_beats(), shape.verifier) {
            (beats, true) => (beats, beats + 3),
            // A serial count must have its request taken before the frame can start.
            (_, false) if shape.counts_serially() => (shape.tag_beats() - 1, shape.period()),
            (beats, false) => (beats + shape.tag_beats() - 2, shape.period()),
        };
        let stay = stay.min(needed);
        Self {
            about: About::module("pads", COMMENT).opaque(),
            io: Keying::ports(shape),
            store: KeyStore::new(shape),
            window_filled: Countdown::new(shape.tag_beats() - 1),
            spent: Pulses::new(stay),
            pad: Relay::new(shape.tag_bits, period, stay + 1, needed + 1..=needed + 1),
            ..Self::default()
        }
    }
}

impl Logic for Pads {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, io.clock, store, window_filled, reading, rewinding, shifting);
        clock!(self, io.clock, owed, owed_twice, spent, taking, pad);
        self.rewinding.d.next = self.io.finish.val() || self.io.keyed.val();
        self.window_filled.clear.next = self.rewinding.q.val();
        self.window_filled.step.next = !self.window_filled.done.val();
        self.reading.d.next =
            self.io.fetch.val() || self.rewinding.q.val() || !self.window_filled.done.val();
        self.shifting.d.next = self.reading.q.val();
        self.store.restart.next = self.io.restart.val();
        self.store.byte_next.next = self.io.secret_next.val();
        self.store.key_byte.next = self.io.key_byte.val();
        self.store.rewind.next = self.rewinding.q.val();
        self.store.step.next = self.reading.q.val();
        self.io.shift.next = self.shifting.q.val();
        self.io.key.next = self.store.word.val();

        Stream::join(&mut self.io.s_number, &mut self.io.m_number);
        self.asked.next = self.io.s_number.tvalid.val() && self.io.m_number.tready.val();
        self.owed.d.next = self.asked.val()
            || self.owed_twice.q.val()
            || (self.owed.q.val() && !self.taking.q.val());
        self.owed_twice.d.next = (self.owed_twice.q.val() && self.asked.val())
            || (!self.taking.q.val()
                && (self.owed_twice.q.val() || (self.owed.q.val() && self.asked.val())));
        self.spent.rst.next = self.io.rst.val();
        self.spent.d.next = self.io.used.val();
        self.taking.d.next = self.spent.q.val()
            || (self.io.drained.val() && self.io.s_pad.tvalid.val() && !self.taking.q.val());
        if self.io.rst.val() {
            self.owed.d.next = false;
            self.owed_twice.d.next = false;
            self.taking.d.next = false;
        }
        self.io.s_pad.tready.next = self.taking.q.val();
        self.io.answered.next = self.io.s_pad.tvalid.val();
        self.io.busy.next = self.io.s_number.tvalid.val() || self.owed.q.val();

        self.pad.rst.next = self.io.rst.val();
        self.pad.start.next = self.io.used.val();
        self.pad.d.next = self.io.s_pad.tdata.val();
        self.io.pad.next = self.pad.q.val();
    }
}
