use super::block_counter::BlockCounter;
use super::permutation::Permutation;
use super::{BLOCK_BITS, COUNT_BITS, LINK_ID_BITS, SECRET_BITS};
use crate::rtl::*;

/// The nonce's last four bytes: what the block is used for, then 08 00 00.
const FOR_HASH_KEY: u32 = 0x0801;
const FOR_PADS: u32 = 0x0802;

/// Makes blocks of consecutive counts. While one block is in use, the permutation works on the
/// next, and the counter has the count after that.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Keystream {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) link_id: Signal<In, Word>,
    pub(super) secret: Signal<In, Word>,
    /// Otherwise the blocks are for pads.
    pub(super) for_hash_key: Signal<In>,
    /// The next block is to be that of count 0.
    pub(super) rewind: Signal<In>,
    /// The next block is to be that of count `target`.
    pub(super) seek: Signal<In>,
    pub(super) target: Signal<In, Word>,
    /// Two cycles after `fetch` and `ready` are both high, `block` is the next block.
    pub(super) fetch: Signal<In>,
    pub(super) ready: Signal<Out>,
    /// Two cycles later, `block` has moved down by a byte.
    pub(super) shift: Signal<In>,
    pub(super) block: Signal<Out, Word>,
    /// Two more than the count of a fetched `block`, unless `counting`.
    pub(super) count: Signal<Out, Word>,
    pub(super) counting: Signal<Out>,
    fetches: Signal<Local>,
    counter: BlockCounter,
    nonce: Join,
    permutation: Permutation,
    fetched: Register,
    updating: Register,
    held: Register<Word>,
    hash_key_suffix: Constant<Word>,
    pads_suffix: Constant<Word>,
}

impl Keystream {
    pub(super) fn new() -> Self {
        Self {
            about: About::of::<Self>("ascon_keystream"),
            link_id: Signal::word(LINK_ID_BITS),
            secret: Signal::word(SECRET_BITS),
            target: Signal::word(COUNT_BITS),
            block: Signal::word(BLOCK_BITS),
            count: Signal::word(COUNT_BITS),
            counter: BlockCounter::new(),
            nonce: Join::new(&[32, LINK_ID_BITS, 1, COUNT_BITS]),
            permutation: Permutation::new(),
            held: Register::word(BLOCK_BITS),
            hash_key_suffix: Constant::word(Word::new(FOR_HASH_KEY, 32)),
            pads_suffix: Constant::word(Word::new(FOR_PADS, 32)),
            ..Self::default()
        }
    }
}

impl Logic for Keystream {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        clock!(self, clock, counter, permutation, fetched, updating);
        self.fetches.next = self.fetch.val() && self.permutation.ready.val();

        self.counter.clear.next = self.rewind.val();
        self.counter.load.next = self.seek.val();
        self.counter.d.next = self.target.val();
        self.counter.step.next = self.permutation.loads.val();

        self.nonce.parts[0].next = self.pads_suffix.val();
        if self.for_hash_key.val() {
            self.nonce.parts[0].next = self.hash_key_suffix.val();
        }
        self.nonce.parts[1].next = self.link_id.val();
        self.nonce.parts[2].next = 0.into();
        self.nonce.parts[3].next = self.counter.q.val();
        self.permutation.nonce.next = self.nonce.output.val();
        self.permutation.secret.next = self.secret.val();
        self.permutation.restart.next = self.rewind.val() || self.seek.val();
        self.permutation.advance.next = self.fetch.val();

        self.fetched.d.next = self.fetches.val();
        self.updating.d.next = self.fetches.val() || self.shift.val();
        if self.updating.q.val() {
            self.held.d.next = self.held.q.val() >> 8;
            if self.fetched.q.val() {
                self.held.d.next = self.permutation.block.val();
            }
        }

        self.ready.next = self.permutation.ready.val();
        self.block.next = self.held.q.val();
        self.count.next = self.counter.q.val();
        self.counting.next = self.counter.busy.val();
    }
}
