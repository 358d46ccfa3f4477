use super::round::{Diffusion, Substitution};
use super::{BLOCK_BITS, SECRET_BITS, WORD_BITS};
use crate::rtl::*;

/// The first word of Ascon-AEAD128's initial state.
const IV: u64 = 0x0000_1000_808c_0001;
const FIRST_ROUND_CONSTANT: u8 = 0xf0;

/// The 12 rounds with which Ascon-AEAD128 starts, in 25 clocks: one to load, and two for each
/// round. The result's first two words are the first 16 bytes of keystream.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Permutation {
    about: About,
    pub(super) clock: Signal<In>,
    /// Starts afresh, and drops any work under way.
    pub(super) restart: Signal<In>,
    /// Starts afresh if `ready`.
    pub(super) advance: Signal<In>,
    /// The cycle after a start, in which the secret and the nonce are read.
    pub(super) loads: Signal<Out>,
    pub(super) secret: Signal<In, Word>,
    pub(super) nonce: Signal<In, Word>,
    /// In the next cycle, `block` is the result.
    pub(super) ready: Signal<Out>,
    pub(super) block: Signal<Out, Word>,
    /// `round` has reached 12.
    in_last_round: Signal<Local>,
    loading: Register,
    /// `x` takes a new value: when loading, and in the second clock of each round.
    writing: Register,
    /// The round whose constant goes into `x` next, from 0.
    round: Register<Word>,
    finished: Register,
    /// The state before the S-boxes, with the round's constant added.
    x: Vec<Register<Word>>,
    substitution: Substitution,
    /// The state after them.
    y: Vec<Register<Word>>,
    diffusion: Vec<Diffusion>,
    round_constant: Join,
    secret_words: Split,
    nonce_words: Split,
    result: Join,
    iv: Constant<Word>,
    first_round_constant: Constant<Word>,
}

impl Permutation {
    pub(super) fn new() -> Self {
        let state = || (0..5).map(|_| Register::word(WORD_BITS)).collect();
        Self {
            about: About::of::<Self>("ascon_permutation"),
            secret: Signal::word(SECRET_BITS),
            nonce: Signal::word(2 * WORD_BITS),
            block: Signal::word(BLOCK_BITS),
            round: Register::word(4),
            x: state(),
            substitution: Substitution::new(),
            y: state(),
            diffusion: Diffusion::of_each_word(),
            round_constant: Join::new(&[WORD_BITS - 8, 4, 4]),
            secret_words: Split::new(&[WORD_BITS; 2]),
            nonce_words: Split::new(&[WORD_BITS; 2]),
            result: Join::new(&[WORD_BITS; 2]),
            iv: Constant::word(Word::new(IV, WORD_BITS)),
            first_round_constant: Constant::word(Word::new(FIRST_ROUND_CONSTANT, WORD_BITS)),
            ..Self::default()
        }
    }
}

impl Logic for Permutation {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, round);
        clock!(self, clock, loading, writing, finished);
        self.loading.d.next = self.restart.val() || (self.finished.q.val() && self.advance.val());
        self.writing.d.next = self.restart.val()
            || (self.finished.q.val() && self.advance.val())
            || (!self.finished.q.val() && !self.writing.q.val());
        self.in_last_round.next =
            self.round.q.val().get_bit(3) && self.round.q.val().get_bit(2) && !self.loading.q.val();
        self.finished.d.next = !self.restart.val()
            && ((self.finished.q.val() && !self.advance.val())
                || (!self.finished.q.val() && self.in_last_round.val()));

        for i in 0..self.x.len() {
            dff_setup!(self, clock, x[i]);
            clock!(self, clock, y[i]);
            self.substitution.x[i].next = self.x[i].q.val();
            self.y[i].d.next = self.substitution.y[i].val();
            self.diffusion[i].y.next = self.y[i].q.val();
        }
        self.round_constant.parts[0].next = 0.into();
        self.round_constant.parts[1].next = !self.round.q.val();
        self.round_constant.parts[2].next = self.round.q.val();
        self.secret_words.input.next = self.secret.val();
        self.nonce_words.input.next = self.nonce.val();
        if self.writing.q.val() {
            if self.loading.q.val() {
                self.round.d.next = 1.into();
                self.x[0].d.next = self.iv.val();
                self.x[1].d.next = self.secret_words.parts[1].val();
                self.x[2].d.next =
                    self.secret_words.parts[0].val() ^ self.first_round_constant.val();
                self.x[3].d.next = self.nonce_words.parts[1].val();
                self.x[4].d.next = self.nonce_words.parts[0].val();
            } else {
                self.round.d.next = self.round.q.val() + 1;
                self.x[0].d.next = self.diffusion[0].z.val();
                self.x[1].d.next = self.diffusion[1].z.val();
                self.x[2].d.next = self.diffusion[2].z.val() ^ self.round_constant.output.val();
                self.x[3].d.next = self.diffusion[3].z.val();
                self.x[4].d.next = self.diffusion[4].z.val();
            }
        }

        self.result.parts[0].next = self.x[1].q.val();
        self.result.parts[1].next = self.x[0].q.val();
        self.block.next = self.result.output.val();
        self.loads.next = self.loading.q.val();
        self.ready.next = self.finished.q.val();
    }
}
