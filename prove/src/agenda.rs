//! Keeps the caller told of what is being proved.

use std::sync::{Mutex, PoisonError};

/// How far a run has come.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Status {
    /// The properties and covers that are decided.
    pub done: usize,
    /// All of them.
    pub total: usize,
    /// The names of those under way.
    pub current: Vec<&'static str>,
}

pub(crate) struct Agenda<'a> {
    status: Mutex<Status>,
    listener: &'a (dyn Fn(&Status) + Sync),
}

impl<'a> Agenda<'a> {
    pub(crate) fn new(total: usize, listener: &'a (dyn Fn(&Status) + Sync)) -> Self {
        let status = Status { done: 0, total, current: Vec::new() };
        listener(&status);
        Self { status: Mutex::new(status), listener }
    }

    pub(crate) fn attend<T>(&self, name: &'static str, check: impl FnOnce() -> T) -> T {
        self.change(|status| status.current.push(name));
        let result = check();
        self.change(|status| {
            // A property and a cover may share a name.
            status.current.iter().position(|it| *it == name).map(|at| status.current.remove(at));
            status.done += 1;
        });
        result
    }

    fn change(&self, change: impl FnOnce(&mut Status)) {
        let mut status = self.status.lock().unwrap_or_else(PoisonError::into_inner);
        change(&mut status);
        (self.listener)(&status);
    }
}
