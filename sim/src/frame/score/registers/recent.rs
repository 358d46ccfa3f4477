//! The values that a register may show. It follows its events after a delay that is not fixed, and
//! is read at some moment of the access.

/// Cycles by which a register or `irq` may lag its cause, and a limit its write.
pub(super) const LAG: u64 = 16;

/// Each value, and the last cycle in which it may be shown.
#[derive(Default)]
pub(super) struct Recent(Vec<(u64, u64)>);

impl Recent {
    /// The value is right in this cycle, and so may be shown for a while.
    pub(super) fn allow(&mut self, value: impl Into<u64>, cycle: u64) {
        self.allow_until(value.into(), cycle + LAG);
    }

    pub(super) fn allow_until(&mut self, value: u64, last: u64) {
        match self.0.iter_mut().rfind(|(it, _)| *it == value) {
            Some((_, until)) => *until = last,
            None => self.0.push((value, last)),
        }
    }

    /// What was right so far may not be shown after this cycle.
    pub(super) fn expire(&mut self, cycle: u64) {
        self.0.iter_mut().for_each(|(_, until)| *until = cycle.min(*until));
    }

    pub(super) fn forget_before(&mut self, cycle: u64) {
        self.0.retain(|&(_, until)| until >= cycle);
    }

    /// What a read may give, if it has been going on from this cycle.
    pub(super) fn since(&self, cycle: u64) -> impl Iterator<Item = u64> + Clone {
        self.0.iter().filter(move |&&(_, until)| until >= cycle).map(|&(value, _)| value)
    }
}
