use rmauth_golden::FrameScheme;

use super::{LINK_ID_BITS, SECRET_BITS};
use crate::parts::Countdown;
use crate::rtl::*;

const STORED_BITS: usize = LINK_ID_BITS + SECRET_BITS;
const KEY_BYTES: usize = FrameScheme::NUMBER_BYTES + STORED_BITS / 8;

/// Takes the short key. A byte of the first number is taken only once the core has it, so the
/// core decides when a key may start. The link id and the secret stay here.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct KeyReceiver {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) s_key: StreamIn,
    pub(super) m_key: StreamOut,
    /// A good key has ended.
    pub(super) complete: Signal<Out>,
    /// The secret is in use, so the next key waits.
    pub(super) expanding: Signal<In>,
    pub(super) error: Signal<Out>,
    pub(super) link_id: Signal<Out, Word>,
    pub(super) secret: Signal<Out, Word>,
    offered: Signal<Local>,
    ends: Signal<Local>,
    has_right_length: Signal<Local>,
    /// The states, one-hot: idle, forwarding (the number alone), accepting, and after the last
    /// byte completing or aborting.
    idle: Register,
    forwarding: Register,
    accepting: Register,
    completing: Register,
    /// Ends the core's key, which is then too short.
    aborting: Register,
    number_bytes: Countdown,
    bytes_before_last: Countdown,
    too_long: Register,
    malformed: Register,
    /// The last 20 bytes, the newest at the top.
    stored: Register<Word>,
    shifted: Join,
}

impl KeyReceiver {
    pub(super) fn new() -> Self {
        Self {
            about: About::of::<Self>("ascon_key_receiver"),
            s_key: StreamIn::new(8).with_last(),
            m_key: StreamOut::new(8).with_last(),
            link_id: Signal::word(LINK_ID_BITS),
            secret: Signal::word(SECRET_BITS),
            number_bytes: Countdown::new(FrameScheme::NUMBER_BYTES),
            bytes_before_last: Countdown::new(KEY_BYTES - 1),
            stored: Register::word(STORED_BITS),
            shifted: Join::new(&[8, STORED_BITS - 8]),
            ..Self::default()
        }
    }
}

impl Logic for KeyReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stored);
        clock!(self, clock, idle, forwarding, accepting, completing, aborting);
        clock!(self, clock, number_bytes, bytes_before_last, too_long, malformed);
        self.offered.next = self.idle.q.val() && self.s_key.tvalid.val() && !self.expanding.val();
        self.ends.next = self.accepting.q.val() && self.s_key.tlast.val();
        self.has_right_length.next = self.bytes_before_last.done.val() && !self.too_long.q.val();

        self.idle.d.next = (self.idle.q.val() && !self.offered.val())
            || (self.accepting.q.val() && !self.s_key.tlast.val())
            || self.completing.q.val()
            || (self.aborting.q.val() && self.m_key.tready.val());
        self.forwarding.d.next = (self.offered.val() && !self.number_bytes.done.val())
            || (self.forwarding.q.val() && !self.m_key.tready.val());
        self.accepting.d.next = (self.offered.val() && self.number_bytes.done.val())
            || (self.forwarding.q.val() && self.m_key.tready.val());
        self.completing.d.next = self.ends.val() && self.has_right_length.val();
        self.aborting.d.next = (self.ends.val() && !self.has_right_length.val())
            || (self.aborting.q.val() && !self.m_key.tready.val());

        self.number_bytes.clear.next =
            self.rst.val() || self.completing.q.val() || self.aborting.q.val();
        self.number_bytes.step.next = self.accepting.q.val() && !self.number_bytes.done.val();
        self.bytes_before_last.clear.next =
            self.rst.val() || self.completing.q.val() || self.aborting.q.val();
        self.bytes_before_last.step.next =
            self.accepting.q.val() && !self.bytes_before_last.done.val();
        self.too_long.d.next = !self.ends.val()
            && (self.too_long.q.val()
                || (self.accepting.q.val() && self.bytes_before_last.done.val()));
        self.malformed.d.next = self.malformed.q.val() || self.too_long.q.val();
        if self.ends.val() {
            self.malformed.d.next = !self.has_right_length.val();
        }
        if self.rst.val() {
            self.idle.d.next = true;
            self.forwarding.d.next = false;
            self.accepting.d.next = false;
            self.completing.d.next = false;
            self.aborting.d.next = false;
            self.too_long.d.next = false;
            self.malformed.d.next = false;
        }

        self.shifted.parts[0].next = self.s_key.tdata.val();
        self.shifted.parts[1].next = bit_cast(self.stored.q.val() >> 8, STORED_BITS - 8);
        if self.accepting.q.val() {
            self.stored.d.next = self.shifted.output.val();
        }

        self.s_key.tready.next = self.accepting.q.val();
        self.m_key.tvalid.next = self.forwarding.q.val() || self.aborting.q.val();
        self.m_key.tlast.next = self.aborting.q.val();
        self.m_key.tdata.next = 0.into();
        if self.forwarding.q.val() {
            self.m_key.tdata.next = self.s_key.tdata.val();
        }
        self.complete.next = self.completing.q.val();
        self.error.next = self.malformed.q.val();
        self.link_id.next = bit_cast(self.stored.q.val(), LINK_ID_BITS);
        self.secret.next = bit_cast(self.stored.q.val() >> 32, SECRET_BITS);
    }
}
