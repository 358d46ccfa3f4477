//! The index of a list's last item.

use std::ops::{Index, IndexMut};

pub struct Last;

/// Indexes the last of a list of blocks or signals, as in `self.stages[LAST]`.
pub const LAST: Last = Last;

impl<T> Index<Last> for Vec<T> {
    type Output = T;

    fn index(&self, _: Last) -> &T {
        &self[self.len() - 1]
    }
}

impl<T> IndexMut<Last> for Vec<T> {
    fn index_mut(&mut self, _: Last) -> &mut T {
        let last = self.len() - 1;
        &mut self[last]
    }
}
