use crate::rtl::*;

/// One byte of a word, counted from its least significant.
#[derive(LogicBlock)]
pub(super) struct Pick {
    pub(super) place: Signal<In, Word>,
    pub(super) picked: Signal<Out, Word>,
    pub(super) word: Signal<In, Word>,
    bytes: Split,
    places: Vec<Constant<Word>>,
}

impl Pick {
    /// The word's bytes stand at `places`; any other place gives its top byte.
    pub(super) fn new(places: std::ops::Range<usize>, place_bits: usize) -> Self {
        let constant = |place| Constant::word(Word::new(place, place_bits));
        Self {
            place: Signal::word(place_bits),
            picked: Signal::word(8),
            word: Signal::word(8 * places.len()),
            bytes: Split::new(&vec![8; places.len()]),
            places: places.rev().map(constant).collect(),
        }
    }
}

impl Logic for Pick {
    #[hdl_gen]
    fn update(&mut self) {
        self.bytes.input.next = self.word.val();
        self.picked.next = self.bytes.parts[0].val();
        for i in 1..self.places.len() {
            if self.place.val() == self.places[i].val() {
                self.picked.next = self.bytes.parts[i].val();
            }
        }
    }
}
