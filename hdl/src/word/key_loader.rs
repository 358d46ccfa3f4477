//! Takes a key's beats, checks them, and writes their positions to the key store.

use super::key_checker::KeyChecker;
use super::shape::Shape;
use crate::parts::KeyGate;
use crate::rtl::*;

const COMMENT: &str = "\
Replaces the key without letting any message see a mixture of two. An offered key
closes the intake, waits for the pipeline to drain, loads and is checked:
idle -> draining -> restarting -> loading -> ending -> idle.";

#[derive(Default, LogicBlock)]
pub(super) struct KeyLoader {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_key: StreamIn,
    pub(super) busy: Signal<In>,
    pub(super) open: Signal<Out>,
    pub(super) loaded: Signal<Out>,
    pub(super) error: Signal<Out>,
    pub(super) write: Signal<Out>,
    pub(super) position: Signal<Out, Word>,
    /// A memory's address goes to zero before the writes.
    pub(super) rewind: Signal<Out>,
    gate: KeyGate,
    check: KeyChecker,
    writes_through: Constant<bool>,
}

impl KeyLoader {
    pub(super) fn new(shape: &Shape) -> Self {
        let check = KeyChecker::new(shape);
        Self {
            about: About::module("key_loader", COMMENT),
            s_key: StreamIn::new(shape.key_beat_bits()).with_last(),
            position: Signal::word(shape.position_bits),
            rewind: Signal::bit().only_if(shape.key_in_ram()),
            gate: KeyGate::new(check.latency()),
            // A memory registers its own input, so a copy of the beat would only cost cells.
            writes_through: Constant::flag(shape.key_in_ram() && !shape.ascending_key),
            check,
            ..Self::default()
        }
    }
}

impl Logic for KeyLoader {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, gate, check);
        self.gate.rst.next = self.rst.val();
        self.gate.tvalid.next = self.s_key.tvalid.val();
        self.gate.tlast.next = self.s_key.tlast.val();
        self.gate.busy.next = self.busy.val();
        self.gate.malformed.next = self.check.malformed.val();

        self.check.rst.next = self.rst.val();
        self.check.restart.next = self.gate.restart.val();
        self.check.accepted.next = self.gate.accepted.val();
        self.check.data.next = self.s_key.tdata.val();
        self.check.ended.next = self.gate.ended.val();
        if self.writes_through.val() {
            // Memories take nothing before `rewind` or after a whole key, so `tready` goes unsaid.
            self.write.next = self.s_key.tvalid.val();
            self.position.next = self.s_key.tdata.val();
        } else {
            self.write.next = self.check.found.val();
            self.position.next = self.check.position.val();
        }

        self.s_key.tready.next = self.gate.tready.val();
        self.open.next = self.gate.open.val();
        self.loaded.next = self.gate.loaded.val();
        self.error.next = self.gate.error.val();
        self.rewind.next = self.gate.restart.val();
    }
}
