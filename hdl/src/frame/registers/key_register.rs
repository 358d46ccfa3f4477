use super::axi_lite::Write;
use super::map::KEY_LAST;
use crate::frame::key_loader::CHECK_LATENCY;
use crate::frame::shape::NUMBER_BYTES;
use crate::parts::{Countdown, Loadable};
use crate::rtl::*;

bundle! {
    /// How far a key has come.
    pub(super) struct KeyChange {
        /// Its first byte is being written.
        begins: bool,
        /// From then until the core has checked it.
        under_way: bool,
        /// The core has just taken a byte of the first number.
        has_number_byte: bool,
        number_byte: Word,
    }
}

impl<D: Way> KeyChange<D> {
    pub(super) fn new() -> Self {
        Self { number_byte: Signal::word(8), ..Self::default() }
    }
}

/// Holds each byte that is written to KEY until the core takes it.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct KeyRegister {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) write: Write<In>,
    pub(super) m_key: StreamOut,
    pub(super) change: KeyChange<Out>,
    taken: Signal<Local>,
    valid: Register,
    byte: Register<Word>,
    last: Register,
    /// A key's first byte has been written, and its last has not.
    in_key: Register,
    /// A one for each byte of the number that the core has taken.
    number_bytes: Loadable,
    got_number_byte: Register,
    /// Done once the core's `key_loaded` and `key_error` speak of the last key.
    checked: Countdown,
    under_way: Register,
    last_bit: Constant<usize>,
}

impl KeyRegister {
    pub(super) fn new() -> Self {
        Self {
            about: About::of::<Self>("key_register").opaque(),
            write: Write::new(),
            m_key: StreamOut::new(8).with_last(),
            change: KeyChange::new(),
            byte: Register::word(8),
            number_bytes: Loadable::new(NUMBER_BYTES),
            checked: Countdown::new(CHECK_LATENCY),
            last_bit: Constant::distance(KEY_LAST.bit.into()),
            ..Self::default()
        }
    }
}

impl Logic for KeyRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, byte, last, in_key);
        clock!(self, clock, valid, number_bytes, got_number_byte, checked, under_way);
        self.taken.next = self.valid.q.val() && self.m_key.tready.val();
        self.valid.d.next = self.write.key.val() || (self.valid.q.val() && !self.taken.val());
        if self.write.key.val() {
            self.byte.d.next = bit_cast(self.write.data.val(), 8);
            self.last.d.next = self.write.data.val().get_bit(self.last_bit.val());
            self.in_key.d.next = !self.write.data.val().get_bit(self.last_bit.val());
        }
        self.change.begins.next = self.write.key.val() && !self.in_key.q.val();

        self.number_bytes.rst.next = self.change.begins.val();
        self.number_bytes.load.next = self.taken.val();
        self.number_bytes.d.next = (self.number_bytes.q.val() << 1) | 1.into();
        self.got_number_byte.d.next = self.taken.val() && !self.number_bytes.q.val().get_bit(7);
        self.checked.clear.next = self.valid.q.val() || self.rst.val();
        self.checked.step.next = !self.checked.done.val();
        self.under_way.d.next = self.write.key.val()
            || self.valid.q.val()
            || self.in_key.q.val()
            || !self.checked.done.val();
        if self.rst.val() {
            self.valid.d.next = false;
            self.in_key.d.next = false;
            self.got_number_byte.d.next = false;
            self.under_way.d.next = true;
        }

        self.write.key_busy.next = self.valid.q.val();
        self.m_key.tvalid.next = self.valid.q.val();
        self.m_key.tdata.next = self.byte.q.val();
        self.m_key.tlast.next = self.last.q.val();
        self.change.under_way.next = self.under_way.q.val();
        // The bus cannot bring the next byte so soon.
        self.change.has_number_byte.next = self.got_number_byte.q.val();
        self.change.number_byte.next = self.byte.q.val();
    }
}
