//! Process-wide state that the interrupt watcher may need while the program runs.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A value behind a lock. A BASIC error may unwind through it and leaves it usable.
pub(crate) struct Shared<T>(Mutex<T>);

impl<T> Shared<T> {
    pub(crate) const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub(crate) fn lock(&self) -> MutexGuard<'_, T> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
