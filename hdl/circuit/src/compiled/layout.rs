//! Where a machine keeps its ports and its state.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::FxBuildHasher;

use super::graph::Array;
use super::limbs::masks;

/// A port, a register or a memory. Each limb has an array of its own.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) first: usize,
    pub(super) width: usize,
    pub(super) rows: usize,
}

impl Place {
    /// Each limb's array, and the bits in use in it.
    pub(super) fn arrays(self) -> impl Iterator<Item = (Array, u64)> {
        let length = self.rows.next_power_of_two();
        let array = move |first| Array { is_table: false, first, mask: length - 1 };
        (self.first..).step_by(length).map(array).zip(masks(self.width))
    }

    #[inline]
    pub(super) fn words(self) -> Range<usize> {
        self.first..self.first + self.width.div_ceil(64)
    }
}

pub(super) struct State {
    /// Its path in the Verilog.
    pub(super) name: String,
    pub(super) place: Place,
    pub(super) starts_at_zero: bool,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) words: usize,
    pub(super) state: Vec<State>,
}

impl Layout {
    pub(super) fn reserve(&mut self, width: usize, rows: usize) -> Place {
        let first = self.words;
        self.words += width.div_ceil(64) * rows.next_power_of_two();
        Place { first, width, rows }
    }

    pub(super) fn reserve_state(
        &mut self,
        name: String,
        [width, rows]: [usize; 2],
        starts_at_zero: bool,
    ) -> Place {
        let place = self.reserve(width, rows);
        self.state.push(State { name, place, starts_at_zero });
        place
    }

    /// A register's noise follows from its name, so it is the same whatever else is watched.
    pub(super) fn fill_with_noise(&self, memory: &mut [u64], seed: u64) {
        for State { name, place, starts_at_zero } in &self.state {
            let mut noise = oorandom::Rand64::new(
                u128::from(FxBuildHasher.hash_one(name)) << 64 | u128::from(seed),
            );
            for (array, mask) in place.arrays() {
                let mask = if *starts_at_zero { 0 } else { mask };
                memory[array.first..][..place.rows].fill_with(|| noise.rand_u64() & mask);
            }
        }
    }
}
