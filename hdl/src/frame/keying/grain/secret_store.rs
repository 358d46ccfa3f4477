use super::cipher::{LINK_ID_BITS, STATE_BITS};
use crate::frame::bundles::KeyLoad;
use crate::rtl::*;

const HALF_BYTES: usize = STATE_BITS / 16;
/// The secret's bytes count from zero, and the link id's come just before the count wraps.
const PLACE_BITS: usize = 5;

/// The link id, in a register, and the two halves of the secret, in memories. The cipher
/// takes a row of each half at a time.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct SecretStore {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) key: KeyLoad<In>,
    pub(super) link_id: Signal<Out, Word>,
    pub(super) row: Signal<In, Word>,
    /// Two cycles after `row`: the cipher's feedback has no time for a block RAM.
    pub(super) lower: Signal<Out, Word>,
    pub(super) upper: Signal<Out, Word>,
    has_byte: Register,
    place: Register<Word>,
    fields: Split,
    id: Register<Word>,
    with_id: Join,
    earlier: Register<Word>,
    with_earlier: Join,
    lower_half: Memory,
    upper_half: Memory,
    lower_row: Register<Word>,
    upper_row: Register<Word>,
    first_place: Constant<Word>,
}

impl SecretStore {
    pub(super) fn new(row_bits: usize) -> Self {
        let rows = 8 * HALF_BYTES / row_bits;
        let first_place = (1 << PLACE_BITS) - LINK_ID_BITS / 8;
        Self {
            about: About::of::<Self>("secret_store"),
            key: KeyLoad::new(),
            link_id: Signal::word(LINK_ID_BITS),
            row: Signal::word(index_bits(rows)),
            lower: Signal::word(row_bits),
            upper: Signal::word(row_bits),
            place: Register::word(PLACE_BITS),
            fields: Split::new(&[1, 1, index_bits(rows), index_bits(row_bits / 8)]),
            id: Register::word(LINK_ID_BITS),
            with_id: Join::new(&[8, LINK_ID_BITS]),
            earlier: Register::word(row_bits - 8),
            with_earlier: Join::new(&[8, row_bits - 8]),
            lower_half: Memory::new(rows, row_bits),
            upper_half: Memory::new(rows, row_bits),
            lower_row: Register::word(row_bits),
            upper_row: Register::word(row_bits),
            first_place: Constant::word(Word::new(first_place, PLACE_BITS)),
            ..Self::default()
        }
    }
}

impl Logic for SecretStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, id, earlier);
        clock!(self, clock, has_byte, lower_half, upper_half, lower_row, upper_row);
        self.has_byte.d.next = self.key.secret_next.val();
        self.fields.input.next = self.place.q.val();
        self.with_id.parts[0].next = self.key.byte.val();
        self.with_id.parts[1].next = self.id.q.val();
        self.with_earlier.parts[0].next = self.key.byte.val();
        self.with_earlier.parts[1].next = self.earlier.q.val();
        if self.has_byte.q.val() {
            self.place.d.next = self.place.q.val() + 1;
            self.earlier.d.next =
                bit_cast(self.with_earlier.output.val() >> 8, self.earlier.q.width());
            if self.fields.parts[0].val().any() {
                self.id.d.next = bit_cast(self.with_id.output.val() >> 8, LINK_ID_BITS);
            }
        }
        if self.key.start.val() {
            self.place.d.next = self.first_place.val();
        }

        // A row is written after every byte, and is right after its last. The upper half's bytes come
        // last, so it may take all the others too.
        self.lower_half.write.next = self.has_byte.q.val() && !self.fields.parts[1].val().any();
        self.lower_half.write_address.next = self.fields.parts[2].val();
        self.lower_half.d.next = self.with_earlier.output.val();
        self.lower_half.read.next = true;
        self.lower_half.read_address.next = self.row.val();
        self.upper_half.write.next = self.has_byte.q.val();
        self.upper_half.write_address.next = self.fields.parts[2].val();
        self.upper_half.d.next = self.with_earlier.output.val();
        self.upper_half.read.next = true;
        self.upper_half.read_address.next = self.row.val();

        self.link_id.next = self.id.q.val();
        self.lower_row.d.next = self.lower_half.q.val();
        self.upper_row.d.next = self.upper_half.q.val();
        self.lower.next = self.lower_row.q.val();
        self.upper.next = self.upper_row.q.val();
    }
}
