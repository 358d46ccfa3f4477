use crate::rtl::*;

/// One of a word's equal parts, counted from its least significant.
#[derive(Default, LogicBlock)]
pub(super) struct Pick {
    pub(super) place: Signal<In, Word>,
    pub(super) picked: Signal<Out, Word>,
    pub(super) word: Signal<In, Word>,
    split: Split,
    places: Vec<Constant<Word>>,
}

impl Pick {
    /// The parts stand at `places`; any other place gives the top one.
    pub(super) fn new(places: std::ops::Range<usize>, part_bits: usize) -> Self {
        let place_bits = index_bits(places.end);
        let constant = |place| Constant::word(Word::new(place, place_bits));
        Self {
            place: Signal::word(place_bits),
            picked: Signal::word(part_bits),
            word: Signal::word(part_bits * places.len()),
            split: Split::new(&vec![part_bits; places.len()]),
            places: places.rev().map(constant).collect(),
        }
    }
}

impl Logic for Pick {
    #[hdl_gen]
    fn update(&mut self) {
        self.split.input.next = self.word.val();
        self.picked.next = self.split.parts[0].val();
        for i in 1..self.places.len() {
            if self.place.val() == self.places[i].val() {
                self.picked.next = self.split.parts[i].val();
            }
        }
    }
}
