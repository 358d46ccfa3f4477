//! Decides when a key may enter, and when messages may.

use super::key_checker::KeyChecker;
use super::shape::Shape;
use crate::rtl::*;

const COMMENT: &str = "\
Replaces the key without letting any message see a mixture of two. An offered key
closes the intake, waits for the pipeline to drain, loads and is checked:
idle -> draining -> restarting -> loading -> ending -> idle.";

#[derive(LogicBlock)]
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
    /// A memory's address goes to zero before and after the writes; then its first row is read.
    pub(super) rewind: Signal<Out>,
    pub(super) prime: Signal<Out>,
    accepted: Signal<Local>,
    done: Signal<Local>,
    idle: Register,
    draining: Register,
    restarting: Register,
    loading: Register,
    ending: Register<Word>,
    admit: Register,
    good: Register,
    bad: Register,
    check: KeyChecker,
    last_step: Constant<usize>,
    writes_through: Constant<bool>,
}

impl KeyLoader {
    pub(super) fn new(shape: &Shape) -> Self {
        let check = KeyChecker::new(shape);
        Self {
            about: About::module("key_loader", COMMENT),
            clock: Signal::bit(),
            rst: Signal::bit(),
            s_key: StreamIn::new(shape.key_beat_bits()).with_last(),
            busy: Signal::bit(),
            open: Signal::bit(),
            loaded: Signal::bit(),
            error: Signal::bit(),
            write: Signal::bit(),
            position: Signal::word(shape.position_bits),
            rewind: Signal::bit().only_if(shape.folded()),
            prime: Signal::bit().only_if(shape.folded()),
            accepted: Signal::bit(),
            done: Signal::bit(),
            idle: Register::bit(),
            draining: Register::bit(),
            restarting: Register::bit(),
            loading: Register::bit(),
            ending: Register::word(check.latency()),
            admit: Register::bit(),
            good: Register::bit(),
            bad: Register::bit(),
            last_step: Constant::distance(check.latency() - 1),
            // A memory registers its own input, so a copy of the beat would only cost cells.
            writes_through: Constant::flag(shape.folded() && !shape.ascending_key),
            check,
        }
    }
}

impl Logic for KeyLoader {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, idle, draining, restarting, loading, ending, admit, good, bad, check);
        self.accepted.next = self.s_key.tvalid.val() && self.loading.q.val();
        self.done.next = self.ending.q.val().get_bit(self.last_step.val());

        self.idle.d.next = (self.idle.q.val() && !self.s_key.tvalid.val()) || self.done.val();
        self.draining.d.next = (self.idle.q.val() && self.s_key.tvalid.val())
            || (self.draining.q.val() && self.busy.val());
        self.restarting.d.next = self.draining.q.val() && !self.busy.val();
        self.loading.d.next = self.restarting.q.val()
            || (self.loading.q.val() && !(self.s_key.tvalid.val() && self.s_key.tlast.val()));
        self.ending.d.next = (self.ending.q.val() << 1)
            | bit_cast(self.accepted.val() && self.s_key.tlast.val(), self.ending.q.width());
        self.admit.d.next = self.idle.q.val() && self.good.q.val() && !self.s_key.tvalid.val();
        self.good.d.next = (self.good.q.val() && !self.loading.q.val())
            || (self.done.val() && !self.check.malformed.val());
        self.bad.d.next = (self.bad.q.val() && !self.done.val()) || self.check.malformed.val();
        if self.rst.val() {
            self.idle.d.next = true;
            self.draining.d.next = false;
            self.restarting.d.next = false;
            self.loading.d.next = false;
            self.ending.d.next = 0.into();
            self.admit.d.next = false;
            self.good.d.next = false;
            self.bad.d.next = false;
        }

        self.check.rst.next = self.rst.val();
        self.check.restart.next = self.restarting.q.val();
        self.check.accepted.next = self.accepted.val();
        self.check.data.next = self.s_key.tdata.val();
        self.check.ended.next = self.ending.q.val().get_bit(1);
        if self.writes_through.val() {
            self.write.next = self.accepted.val();
            self.position.next = self.s_key.tdata.val();
        } else {
            self.write.next = self.check.found.val();
            self.position.next = self.check.position.val();
        }

        self.s_key.tready.next = self.loading.q.val();
        self.open.next = self.admit.q.val();
        self.loaded.next = self.good.q.val();
        self.error.next = self.bad.q.val();
        self.rewind.next = self.restarting.q.val() || self.ending.q.val().get_bit(1);
        self.prime.next = self.done.val();
    }
}
