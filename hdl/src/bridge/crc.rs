//! The CRC-32 of Ethernet and zlib, a byte in each step.

use crate::rtl::*;

const POLYNOMIAL: u32 = 0xedb8_8320;
/// What the register holds after any message and its own CRC.
const RESIDUE: u32 = 0xdebb_20e3;

const COMMENT: &str = "\
CRC-32 as in Ethernet and zlib. Fed its own low byte, it shifts out the next one.";

#[derive(Default, LogicBlock)]
pub(super) struct Crc {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) restart: Signal<In>,
    pub(super) step: Signal<In>,
    pub(super) data: Signal<In, Word>,
    pub(super) low_byte: Signal<Out, Word>,
    /// The bytes so far end in their own CRC.
    pub(super) agrees: Signal<Out>,
    remainder: Register<Word>,
    feedback: Network,
    all_ones: Constant<Word>,
    residue: Constant<Word>,
}

impl Crc {
    pub(super) fn new() -> Self {
        let divide = |value: u32, _| (value >> 1) ^ ((value & 1) * POLYNOMIAL);
        let reaches = |from: usize, to: usize| (0..8).fold(1 << from, divide) >> to & 1 == 1;
        let gate = |to| Gate::new(Op::Xor, (0..8).filter(|&from| reaches(from, to)));
        Self {
            about: About::module("crc32", COMMENT),
            data: Signal::word(8),
            low_byte: Signal::word(8),
            remainder: Register::word(32),
            feedback: Network::new(8, (0..32).map(gate).collect()),
            all_ones: Constant::word(!Word::zeros(32)),
            residue: Constant::word(Word::new(RESIDUE, 32)),
            ..Self::default()
        }
    }
}

impl Logic for Crc {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, remainder);
        self.feedback.input.next = bit_cast(self.remainder.q.val(), 8) ^ self.data.val();
        if self.restart.val() {
            self.remainder.d.next = self.all_ones.val();
        } else if self.step.val() {
            self.remainder.d.next = (self.remainder.q.val() >> 8) ^ self.feedback.output.val();
        }
        self.low_byte.next = bit_cast(self.remainder.q.val(), 8);
        self.agrees.next = self.remainder.q.val() == self.residue.val();
    }
}
