//! The keying of `--frames grain`.

mod cipher;
mod schedule;
mod secret_store;

use self::cipher::Cipher;
use self::schedule::Schedule;
use self::secret_store::SecretStore;
use super::ports::KeyingPorts;
use crate::frame::bundles::KeyLoad;
use crate::frame::shape::Shape;
use crate::rtl::*;

/// The data that the cipher's own tag covers ahead of the payload: a length of zero.
const PREFIX_BITS: usize = 8;

/// Starts Grain-128AEADv2 afresh for each number. Its pad goes through the hash's key window
/// ahead of the key, where a single data bit picks it up, so the pad needs no register.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Grain {
    about: About,
    io: KeyingPorts,
    picked: Signal<Local, Word>,
    secret: SecretStore,
    schedule: Schedule,
    cipher: Cipher,
    bits: Register<Word>,
    shifting: Register,
    dense: Register,
    upper: Register,
    halves: Split,
    odd_steps: Network,
    /// At 16 bits the prefix leaves the payload half a word out of step with the key.
    carried: Register<Word>,
    in_step: Join,
    uncarried_bits: Constant<usize>,
    opening_bit: Constant<Word>,
}

variant_of!(KeyingPorts: Grain);

impl Grain {
    pub(super) fn new(shape: &Shape) -> Self {
        let (width, steps) = (shape.width, 2 * shape.width);
        let skew = PREFIX_BITS % width;
        let odd_step = |bit: usize| Gate::new(Op::Or, [2 * bit + 1]);
        Self {
            about: About::of::<Self>("grain").opaque(),
            io: KeyingPorts::of(shape),
            picked: Signal::word(width),
            secret: SecretStore::new(steps),
            schedule: Schedule::new(shape),
            cipher: Cipher::new(steps),
            bits: Register::word(steps),
            halves: Split::new(&[width, width]),
            odd_steps: Network::new(steps, (0..width).map(odd_step).collect()),
            carried: Register::word(skew),
            in_step: Join::new(&[width - skew, skew]),
            uncarried_bits: Constant::distance(width - skew),
            opening_bit: Constant::word(Word::from_fn(width, |bit| bit == skew)),
            ..Self::default()
        }
    }
}

impl Logic for Grain {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, io.clock, carried);
        clock!(self, io.clock, secret, schedule, cipher, bits, shifting, dense, upper);
        KeyLoad::join(&mut self.io.key, &mut self.secret.key);
        self.secret.row.next = self.schedule.row.val();

        self.schedule.stop.next =
            self.io.rst.val() || self.io.key.start.val() || self.io.beats.close_next.val();
        self.schedule.start.next = self.io.s_number.tvalid.val();
        self.schedule.hash_next.next = self.io.beats.hash_next.val();
        self.io.s_number.tready.next = self.schedule.started.val();
        self.io.lookup.answered.next = self.schedule.ready.val();
        self.io.busy.next = self.io.s_number.tvalid.val();
        self.io.hash_key.prefix.next = 0.into();
        if self.schedule.opening.val() {
            self.io.hash_key.prefix.next = self.opening_bit.val();
        }

        self.cipher.run.next = self.schedule.run.val();
        self.cipher.load.next = self.schedule.load.val();
        self.cipher.lower_secret.next = self.secret.lower.val();
        self.cipher.upper_secret.next = self.secret.upper.val();
        self.cipher.link_id.next = self.secret.link_id.val();
        self.cipher.number.next = self.io.s_number.tdata.val();
        self.cipher.feed_back.next = self.schedule.feed_back.val();
        self.cipher.add_secret.next = self.schedule.add_secret.val();

        self.bits.d.next = self.cipher.y.val();
        self.shifting.d.next = self.schedule.emit.val();
        self.dense.d.next = self.schedule.every_step.val();
        self.upper.d.next = self.schedule.run.val();
        self.halves.input.next = self.bits.q.val();
        self.odd_steps.input.next = self.bits.q.val();
        if !self.dense.q.val() {
            self.picked.next = self.odd_steps.output.val();
        } else if self.upper.q.val() {
            self.picked.next = self.halves.parts[0].val();
        } else {
            self.picked.next = self.halves.parts[1].val();
        }
        if self.shifting.q.val() {
            self.carried.d.next =
                bit_cast(self.picked.val() >> self.uncarried_bits.val(), self.carried.q.width());
        }
        self.in_step.parts[0].next = bit_cast(self.picked.val(), self.in_step.parts[0].width());
        self.in_step.parts[1].next = self.carried.q.val();
        self.io.hash_key.shift.next = self.shifting.q.val();
        self.io.hash_key.word.next = self.in_step.output.val();
    }
}
