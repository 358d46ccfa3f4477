use super::layers::Layers;
use crate::rtl::*;

/// Drops half of the places that are left, or none. With no place left it is a wire.
#[derive(Default, LogicBlock)]
struct Stage {
    clock: Signal<In>,
    advance: Signal<In>,
    d: Signal<In, Word>,
    places: Signal<In, Word>,
    addend: Signal<In, Word>,
    q: Signal<Out, Word>,
    places_left: Signal<Out, Word>,
    picked: Signal<Local, Word>,
    held: Layers,
    rest: Layers,
    top_bit: Constant<usize>,
    distance: Constant<usize>,
}

impl Stage {
    fn new(bytes: usize, place_bits: usize) -> Self {
        let rest = place_bits.saturating_sub(1);
        let width = |place_bits: usize| 8 * (bytes + (1 << place_bits) - 1);
        Self {
            d: Signal::word(width(place_bits)),
            places: Signal::word(place_bits),
            addend: Signal::word(width(rest)).only_if(rest == 0),
            q: Signal::word(width(rest)),
            places_left: Signal::word(rest),
            picked: Signal::word(width(rest)),
            held: Layers::delay(width(rest), place_bits.min(1)),
            rest: Layers::delay(rest, 1),
            top_bit: Constant::distance(rest),
            distance: Constant::distance(8 << rest),
            ..Self::default()
        }
    }
}

impl Logic for Stage {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, held, rest);
        self.held.advance.next = self.advance.val();
        if self.places.val().get_bit(self.top_bit.val()) {
            self.picked.next = bit_cast(self.d.val() >> self.distance.val(), self.q.width());
        } else {
            self.picked.next = bit_cast(self.d.val(), self.q.width());
        }
        self.held.d.next = self.picked.val() ^ self.addend.val();
        self.rest.advance.next = true;
        self.rest.d.next = bit_cast(self.places.val(), self.places_left.width());
        self.q.next = self.held.q.val();
        self.places_left.next = self.rest.q.val();
    }
}

/// Picks the bytes that start `places` bytes up a word, in one cycle for each bit of `places`.
#[derive(Default, LogicBlock)]
pub(crate) struct Funnel {
    pub(crate) clock: Signal<In>,
    pub(crate) d: Signal<In, Word>,
    pub(crate) places: Signal<In, Word>,
    /// Loads the last stage, which otherwise holds.
    pub(crate) capture: Signal<In>,
    /// XORed in at the last stage, whose LUTs have an input to spare.
    pub(crate) addend: Signal<In, Word>,
    pub(crate) q: Signal<Out, Word>,
    stages: Vec<Stage>,
}

impl Funnel {
    pub(crate) fn new(bytes: usize, place_bits: usize) -> Self {
        let stages: Vec<Stage> =
            (place_bits.min(1)..=place_bits).rev().map(|bits| Stage::new(bytes, bits)).collect();
        Self {
            d: Signal::word(stages[0].d.width()),
            places: Signal::word(place_bits),
            addend: Signal::word(8 * bytes),
            q: Signal::word(8 * bytes),
            stages,
            ..Self::default()
        }
    }
}

impl Logic for Funnel {
    #[hdl_gen]
    fn update(&mut self) {
        for i in 0..self.stages.len() {
            clock!(self, clock, stages[i]);
            self.stages[i].advance.next = true;
        }
        self.stages[0].d.next = self.d.val();
        self.stages[0].places.next = self.places.val();
        for i in 1..self.stages.len() {
            self.stages[i].d.next = self.stages[i - 1].q.val();
            self.stages[i].places.next = self.stages[i - 1].places_left.val();
        }
        self.stages[LAST].advance.next = self.capture.val();
        self.stages[LAST].addend.next = self.addend.val();
        self.q.next = self.stages[LAST].q.val();
    }
}
