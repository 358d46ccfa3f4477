use super::key_expander::KeyExpander;
use super::key_receiver::KeyReceiver;
use super::keystream::Keystream;
use super::pad_lookup::PadLookup;
use super::{COUNT_BITS, WORD_BITS};
use crate::rtl::*;

/// Turns a short key into the long key of a core that is keyed with pads, and is its pad store.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct AsconKeySource {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    /// The first number, the link id and the secret.
    pub(super) s_key: StreamIn,
    /// The last key was malformed.
    pub(super) key_error: Signal<Out>,
    /// The first number and the hash key. After a malformed key it is cut short.
    pub(super) m_key: StreamOut,
    pub(super) s_number: StreamIn,
    pub(super) m_pad: StreamOut,
    key_receiver: KeyReceiver,
    key_expander: KeyExpander,
    pad_lookup: PadLookup,
    keystream: Keystream,
}

impl AsconKeySource {
    pub(super) fn new(hash_key_bytes: usize) -> Self {
        Self {
            about: About::of::<Self>("ascon").opaque(),
            s_key: StreamIn::new(8).with_last(),
            m_key: StreamOut::new(8).with_last(),
            s_number: StreamIn::new(WORD_BITS),
            m_pad: StreamOut::new(WORD_BITS).with_user(),
            key_receiver: KeyReceiver::new(),
            key_expander: KeyExpander::new(hash_key_bytes),
            pad_lookup: PadLookup::new(),
            keystream: Keystream::new(),
            ..Self::default()
        }
    }
}

impl Logic for AsconKeySource {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, key_receiver, key_expander, pad_lookup, keystream);
        self.key_receiver.rst.next = self.rst.val();
        Stream::join(&mut self.s_key, &mut self.key_receiver.s_key);
        self.key_receiver.expanding.next = self.key_expander.busy.val();
        self.key_error.next = self.key_receiver.error.val();

        self.key_expander.rst.next = self.rst.val();
        self.key_expander.start.next = self.key_receiver.complete.val();
        self.key_expander.ready.next = self.keystream.ready.val();
        self.key_expander.low_byte.next = bit_cast(self.keystream.block.val(), 8);

        // The two take turns, and each gives zeros meanwhile.
        self.m_key.tvalid.next =
            self.key_receiver.m_key.tvalid.val() || self.key_expander.m_key.tvalid.val();
        self.m_key.tlast.next =
            self.key_receiver.m_key.tlast.val() || self.key_expander.m_key.tlast.val();
        self.m_key.tdata.next =
            self.key_receiver.m_key.tdata.val() | self.key_expander.m_key.tdata.val();
        self.key_receiver.m_key.tready.next = self.m_key.tready.val();
        self.key_expander.m_key.tready.next = self.m_key.tready.val();

        self.pad_lookup.rst.next = self.rst.val();
        Stream::join(&mut self.s_number, &mut self.pad_lookup.s_number);
        Stream::join(&mut self.pad_lookup.m_pad, &mut self.m_pad);
        self.pad_lookup.invalidate.next = self.key_expander.busy.val();
        self.pad_lookup.ready.next = self.keystream.ready.val();
        self.pad_lookup.count.next = self.keystream.count.val();
        self.pad_lookup.counting.next = self.keystream.counting.val();
        self.pad_lookup.block.next = self.keystream.block.val();

        self.keystream.link_id.next = self.key_receiver.link_id.val();
        self.keystream.secret.next = self.key_receiver.secret.val();
        self.keystream.for_hash_key.next = self.key_expander.busy.val();
        self.keystream.rewind.next = self.key_receiver.complete.val();
        self.keystream.seek.next = self.pad_lookup.seek.val();
        self.keystream.target.next = bit_cast(self.s_number.tdata.val() >> 1, COUNT_BITS);
        self.keystream.fetch.next = self.key_expander.fetch.val() || self.pad_lookup.fetch.val();
        self.keystream.shift.next = self.key_expander.shift.val();
    }
}
