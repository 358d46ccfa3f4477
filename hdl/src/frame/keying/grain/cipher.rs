//! The two shift registers of Grain-128AEADv2, many steps at a time.

use crate::frame::shape::NUMBER_BITS;
use crate::rtl::*;

pub(super) const STATE_BITS: usize = 128;
pub(super) const LINK_ID_BITS: usize = 32;

/// Grain-128AEADv2's pre-output generator. Bit i of y, f and g belongs to step i of those that
/// run in this clock.
#[derive(Default, LogicBlock, Documented, DocumentedFields)]
pub(super) struct Cipher {
    about: About,
    pub(super) clock: Signal<In>,
    /// The state changes: it steps, unless it loads a row of each half of the secret.
    pub(super) run: Signal<In>,
    pub(super) load: Signal<In>,
    pub(super) lower_secret: Signal<In, Word>,
    pub(super) upper_secret: Signal<In, Word>,
    pub(super) link_id: Signal<In, Word>,
    pub(super) number: Signal<In, Word>,
    /// While it starts, y is fed back. At the end of that, so is the secret.
    pub(super) feed_back: Signal<In>,
    pub(super) add_secret: Signal<In>,
    pub(super) y: Signal<Out, Word>,
    f: Signal<Local, Word>,
    g: Signal<Local, Word>,
    fed_back: Signal<Local, Word>,
    added_to_s: Signal<Local, Word>,
    added_to_b: Signal<Local, Word>,
    new_b: Signal<Local, Word>,
    s: Register<Word>,
    b: Register<Word>,
    nonce: Join,
    next_s: Join,
    old_b: Split,
    next_b: Join,
    steps: Constant<usize>,
    filler: Constant<Word>,
}

impl Cipher {
    /// It takes up to 32 steps a clock.
    pub(super) fn new(steps: usize) -> Self {
        let rest = STATE_BITS / 2 - steps;
        let filler_bits = STATE_BITS - NUMBER_BITS - LINK_ID_BITS;
        Self {
            about: About::of::<Self>("cipher"),
            lower_secret: Signal::word(steps),
            upper_secret: Signal::word(steps),
            link_id: Signal::word(LINK_ID_BITS),
            number: Signal::word(NUMBER_BITS),
            y: Signal::word(steps),
            f: Signal::word(steps),
            g: Signal::word(steps),
            fed_back: Signal::word(steps),
            added_to_s: Signal::word(steps),
            added_to_b: Signal::word(steps),
            new_b: Signal::word(steps),
            s: Register::word(STATE_BITS),
            b: Register::word(STATE_BITS),
            nonce: Join::new(&[filler_bits, LINK_ID_BITS, NUMBER_BITS]),
            next_s: Join::new(&[steps, STATE_BITS - steps]),
            old_b: Split::new(&[rest, steps, rest, steps]),
            next_b: Join::new(&[steps, rest, steps, rest]),
            steps: Constant::distance(steps),
            filler: Constant::word(!Word::zeros(filler_bits) >> 1),
            ..Self::default()
        }
    }
}

impl Logic for Cipher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, s, b);
        self.y.next = bit_cast(
            ((self.b.q.val() >> 12) & (self.s.q.val() >> 8))
                ^ ((self.s.q.val() >> 13) & (self.s.q.val() >> 20))
                ^ ((self.b.q.val() >> 95) & (self.s.q.val() >> 42))
                ^ ((self.s.q.val() >> 60) & (self.s.q.val() >> 79))
                ^ ((self.b.q.val() >> 12) & (self.b.q.val() >> 95) & (self.s.q.val() >> 94))
                ^ (self.s.q.val() >> 93)
                ^ (self.b.q.val() >> 2)
                ^ (self.b.q.val() >> 15)
                ^ (self.b.q.val() >> 36)
                ^ (self.b.q.val() >> 45)
                ^ (self.b.q.val() >> 64)
                ^ (self.b.q.val() >> 73)
                ^ (self.b.q.val() >> 89),
            self.y.width(),
        );
        self.f.next = bit_cast(
            self.s.q.val()
                ^ (self.s.q.val() >> 7)
                ^ (self.s.q.val() >> 38)
                ^ (self.s.q.val() >> 70)
                ^ (self.s.q.val() >> 81)
                ^ (self.s.q.val() >> 96),
            self.f.width(),
        );
        self.g.next = bit_cast(
            self.s.q.val()
                ^ self.b.q.val()
                ^ (self.b.q.val() >> 26)
                ^ (self.b.q.val() >> 56)
                ^ (self.b.q.val() >> 91)
                ^ (self.b.q.val() >> 96)
                ^ ((self.b.q.val() >> 3) & (self.b.q.val() >> 67))
                ^ ((self.b.q.val() >> 11) & (self.b.q.val() >> 13))
                ^ ((self.b.q.val() >> 17) & (self.b.q.val() >> 18))
                ^ ((self.b.q.val() >> 27) & (self.b.q.val() >> 59))
                ^ ((self.b.q.val() >> 40) & (self.b.q.val() >> 48))
                ^ ((self.b.q.val() >> 61) & (self.b.q.val() >> 65))
                ^ ((self.b.q.val() >> 68) & (self.b.q.val() >> 84))
                ^ ((self.b.q.val() >> 22) & (self.b.q.val() >> 24) & (self.b.q.val() >> 25))
                ^ ((self.b.q.val() >> 70) & (self.b.q.val() >> 78) & (self.b.q.val() >> 82))
                ^ ((self.b.q.val() >> 88)
                    & (self.b.q.val() >> 92)
                    & (self.b.q.val() >> 93)
                    & (self.b.q.val() >> 95)),
            self.g.width(),
        );
        self.fed_back.next = 0.into();
        if self.feed_back.val() {
            self.fed_back.next = self.y.val();
        }
        self.added_to_s.next = 0.into();
        self.added_to_b.next = 0.into();
        if self.add_secret.val() {
            self.added_to_s.next = self.upper_secret.val();
            self.added_to_b.next = self.lower_secret.val();
        }
        self.next_s.parts[0].next = self.f.val() ^ self.fed_back.val() ^ self.added_to_s.val();
        self.next_s.parts[1].next =
            bit_cast(self.s.q.val() >> self.steps.val(), self.next_s.parts[1].width());
        self.old_b.input.next = self.b.q.val();
        self.new_b.next = self.g.val() ^ self.added_to_b.val();
        self.next_b.parts[1].next = self.old_b.parts[0].val();
        self.next_b.parts[2].next = self.old_b.parts[1].val();
        self.next_b.parts[3].next = self.old_b.parts[2].val();
        if self.load.val() {
            self.new_b.next = self.upper_secret.val();
            self.next_b.parts[2].next = self.lower_secret.val();
        }
        // y is the latest signal, so it comes in last. It is not fed back during a load.
        self.next_b.parts[0].next = self.new_b.val() ^ self.fed_back.val();

        self.nonce.parts[0].next = self.filler.val();
        self.nonce.parts[1].next = self.link_id.val();
        self.nonce.parts[2].next = self.number.val();
        if self.run.val() {
            self.b.d.next = self.next_b.output.val();
            self.s.d.next = self.next_s.output.val();
            if self.load.val() {
                self.s.d.next = self.nonce.output.val();
            }
        }
    }
}
