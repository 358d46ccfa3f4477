use super::BLOCK_BITS;
use crate::parts::Countdown;
use crate::rtl::*;

/// Sends the keystream's first bytes to the core as its hash key, one in two clocks.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct KeyExpander {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// The keystream rewinds in this cycle.
    pub(super) start: Signal<In>,
    /// From the cycle after `start` until the last byte is taken.
    pub(super) busy: Signal<Out>,
    /// To and from the keystream.
    pub(super) fetch: Signal<Out>,
    pub(super) ready: Signal<In>,
    pub(super) shift: Signal<Out>,
    pub(super) low_byte: Signal<In, Word>,
    pub(super) m_key: StreamOut,
    taken: Signal<Local>,
    goes_on: Signal<Local>,
    expanding: Register,
    /// The states, one-hot while expanding. The next byte moves into place while `moving`.
    fetching: Register,
    moving: Register,
    sending: Register,
    /// The bytes that have moved into place: of the hash key, and of this block.
    key_bytes: Countdown,
    block_bytes: Countdown,
}

impl KeyExpander {
    pub(super) fn new(hash_key_bytes: usize) -> Self {
        Self {
            about: About::of::<Self>("ascon_key_expander"),
            low_byte: Signal::word(8),
            m_key: StreamOut::new(8).with_last(),
            key_bytes: Countdown::new(hash_key_bytes),
            block_bytes: Countdown::new(BLOCK_BITS / 8),
            ..Self::default()
        }
    }
}

impl Logic for KeyExpander {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, expanding, fetching, moving, sending, key_bytes, block_bytes);
        self.taken.next = self.sending.q.val() && self.m_key.tready.val();
        self.goes_on.next = self.taken.val() && !self.key_bytes.done.val();

        self.expanding.d.next = self.start.val()
            || (self.expanding.q.val() && !(self.taken.val() && self.key_bytes.done.val()));
        self.fetching.d.next = self.start.val()
            || (self.goes_on.val() && self.block_bytes.done.val())
            || (self.fetching.q.val() && !self.ready.val());
        self.moving.d.next = (self.goes_on.val() && !self.block_bytes.done.val())
            || (self.fetching.q.val() && self.ready.val());
        self.sending.d.next = self.moving.q.val() || (self.sending.q.val() && !self.taken.val());
        if self.rst.val() {
            self.expanding.d.next = false;
            self.fetching.d.next = false;
            self.moving.d.next = false;
            self.sending.d.next = false;
        }

        self.key_bytes.clear.next = self.start.val();
        self.key_bytes.step.next = self.moving.q.val();
        self.block_bytes.clear.next = self.fetching.q.val();
        self.block_bytes.step.next = self.moving.q.val();

        self.busy.next = self.expanding.q.val();
        self.shift.next = self.taken.val();
        self.fetch.next = self.fetching.q.val();
        self.m_key.tvalid.next = self.sending.q.val();
        self.m_key.tlast.next = self.sending.q.val() && self.key_bytes.done.val();
        self.m_key.tdata.next = 0.into();
        if self.sending.q.val() {
            self.m_key.tdata.next = self.low_byte.val();
        }
    }
}
