//! LIMIT, as it was written and as it binds.

use super::recent::LAG;

#[derive(Default)]
pub(super) struct Limit {
    /// The low half that the next write of the high half puts in force.
    pub(super) low_half: u64,
    pub(super) value: u64,
    /// The highest value that may still apply: a lowered limit binds only frames that start later.
    highest: u64,
    /// The lowest value that may still apply, until the last write is [`LAG`] cycles old.
    lowest: u64,
    written_at: u64,
}

impl Limit {
    pub(super) fn set(&mut self, value: u64, cycle: u64) {
        self.lowest = self.lowest_at(cycle).min(value);
        (self.value, self.highest, self.written_at) = (value, self.highest.max(value), cycle);
    }

    /// No frame has started that an earlier value could let through.
    pub(super) fn forget_earlier_values(&mut self, cycle: u64) {
        if cycle > self.written_at + LAG {
            self.highest = self.value;
        }
    }

    pub(super) fn must_stop(&self, number: u64) -> bool {
        number >= self.highest
    }

    pub(super) fn may_stop(&self, number: u64, cycle: u64) -> bool {
        number >= self.lowest_at(cycle)
    }

    fn lowest_at(&self, cycle: u64) -> u64 {
        if cycle > self.written_at + LAG { self.value } else { self.lowest }
    }
}
