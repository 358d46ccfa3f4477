//! Holds the next frame's number. It asks for each number's pad once, sends each number once, and
//! never wraps.

mod parallel;
mod serial;

use crate::frame::bundles::KeyLoad;
use crate::frame::shape::{NUMBER_BITS, Shape};
use crate::rtl::*;

bundle! {
    /// The next frame's number.
    pub(in crate::frame) struct NextNumber {
        /// A frame may start with it.
        is_new: bool,
        /// Every number has had a frame.
        is_spent: bool,
        /// The beat that was being sent in the cycle before.
        beat: Word,
    } back {
        /// A beat of it is being sent.
        sending: bool,
        /// One-hot: which beat that is.
        place: Word,
    }
}

impl<D: Way> NextNumber<D> {
    pub(super) fn of(shape: &Shape) -> Self {
        let (beat, place) = (Signal::word(shape.width), Signal::word(shape.number_beats()));
        Self { beat, place, ..Self::default() }
    }
}

#[derive(Default, LogicBlock, DocumentedFields)]
pub(super) struct NumberCounter {
    about: About,
    pub(super) clock: Signal<In>,
    pub(super) rst: Signal<In>,
    pub(super) key: KeyLoad<In>,
    /// Asks for the number's pad.
    pub(super) m_number: StreamOut,
    pub(super) number: NextNumber<Out>,
}

port_group!(NumberCounter);

impl NumberCounter {
    pub(super) fn build(shape: &Shape) -> OneOf<Self> {
        let io = Self {
            about: About::inlined::<Self>(),
            key: KeyLoad::new(),
            m_number: StreamOut::new(NUMBER_BITS),
            number: NextNumber::of(shape),
            ..Self::default()
        };
        if shape.serial.number_counter {
            OneOf::new(serial::SerialCounter::new(io))
        } else {
            OneOf::new(parallel::ParallelCounter::new(io, shape))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Bench;

    /// The numbers that are asked for and sent, up to `count` of them.
    fn numbers(width: usize, first: u64, count: usize) -> Vec<u64> {
        let mut counter = Bench::new(&NumberCounter::build(&Shape::for_test(width, 64, 100)));
        for byte in first.to_le_bytes() {
            counter.pulse("key_number_next");
            counter.set("key_byte", byte);
        }
        (0..4).for_each(|_| counter.tick());
        counter.pulse("key_done");
        let mut numbers = Vec::new();
        while numbers.len() < count && !counter.is_high("number_is_spent") {
            assert!(counter.is_high("m_number_tvalid"));
            let asked = counter.get("m_number_tdata");
            counter.pulse("m_number_tready");
            assert!(counter.is_high("number_is_new") && !counter.is_high("m_number_tvalid"));
            let mut sent = 0;
            for beat in 0..=NUMBER_BITS / width {
                let place = (1u16 << beat) % (1 << (NUMBER_BITS / width));
                if counter.has("number_sending") {
                    counter.set("number_sending", place != 0);
                }
                counter.set("number_place", place).tick();
                sent |= if place == 0 { 0 } else { counter.get("number_beat") << (beat * width) };
            }
            assert_eq!(sent, asked);
            numbers.push(sent as u64);
            (0..3).for_each(|_| counter.tick());
        }
        numbers
    }

    #[test]
    fn a_carry_crosses_any_number_of_bytes_and_the_count_never_wraps() {
        for width in [8, 16, 64] {
            for carried in (8..64).step_by(8).map(|bits| 1u64 << bits) {
                assert_eq!(
                    numbers(width, carried - 2, 4),
                    Vec::from_iter(carried - 2..carried + 2)
                );
            }
            assert_eq!(numbers(width, u64::MAX - 1, 4), [u64::MAX - 1, u64::MAX]);
        }
    }
}
