use crate::rtl::*;

/// Decides when a key may enter a core, and when messages may. An offered key closes the core,
/// waits for it to drain, loads and is checked: idle, draining, restarting, loading, ending.
#[derive(Default, LogicBlock)]
pub(crate) struct KeyGate {
    pub(crate) clock: Signal<In>,
    pub(crate) rst: Signal<In>,
    pub(crate) tvalid: Signal<In>,
    pub(crate) tlast: Signal<In>,
    pub(crate) tready: Signal<Out>,
    /// Something may still need the old key. It must cover the cycle after `open` too.
    pub(crate) busy: Signal<In>,
    /// Final when `done`, and held until `restart`.
    pub(crate) malformed: Signal<In>,
    /// A good key is in place and no other is waiting.
    pub(crate) open: Signal<Out>,
    pub(crate) loaded: Signal<Out>,
    pub(crate) error: Signal<Out>,
    /// A new key is about to start.
    pub(crate) restart: Signal<Out>,
    pub(crate) accepted: Signal<Out>,
    /// Two cycles after the last beat.
    pub(crate) ended: Signal<Out>,
    /// `latency` cycles after the last beat.
    pub(crate) done: Signal<Out>,
    idle: Register,
    draining: Register,
    restarting: Register,
    loading: Register,
    ending: Register<Word>,
    admit: Register,
    good: Register,
    bad: Register,
    last_step: Constant<usize>,
}

impl KeyGate {
    pub(crate) fn new(latency: usize) -> Self {
        let (ending, last_step) = (Register::word(latency), Constant::distance(latency - 1));
        Self { ending, last_step, ..Self::default() }
    }
}

impl Logic for KeyGate {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, idle, draining, restarting, loading, ending, admit, good, bad);
        self.accepted.next = self.tvalid.val() && self.loading.q.val();
        self.done.next = self.ending.q.val().get_bit(self.last_step.val());

        self.idle.d.next = (self.idle.q.val() && !self.tvalid.val()) || self.done.val();
        self.draining.d.next =
            (self.idle.q.val() && self.tvalid.val()) || (self.draining.q.val() && self.busy.val());
        self.restarting.d.next = self.draining.q.val() && !self.busy.val();
        self.loading.d.next = self.restarting.q.val()
            || (self.loading.q.val() && !(self.tvalid.val() && self.tlast.val()));
        self.ending.d.next = (self.ending.q.val() << 1)
            | bit_cast(self.accepted.val() && self.tlast.val(), self.ending.q.width());
        self.admit.d.next = self.idle.q.val() && self.good.q.val() && !self.tvalid.val();
        self.good.d.next = (self.good.q.val() && !self.loading.q.val())
            || (self.done.val() && !self.malformed.val());
        self.bad.d.next = (self.bad.q.val() && !self.done.val()) || self.malformed.val();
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

        self.tready.next = self.loading.q.val();
        self.open.next = self.admit.q.val();
        self.loaded.next = self.good.q.val();
        self.error.next = self.bad.q.val();
        self.restart.next = self.restarting.q.val();
        self.ended.next = self.ending.q.val().get_bit(1);
    }
}
