//! A clock that counts the steps of inner loops, so that tests of limits do not depend on the machine.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What stands for the half second of [grace](crate::control::Control::with_grace).
pub(crate) const GRACE_STEPS: usize = 3_000_000;

struct Clock {
    steps: AtomicUsize,
    limit: usize,
}

thread_local! {
    static CLOCK: RefCell<Option<Arc<Clock>>> = const { RefCell::new(None) };
}

/// Does `work` under a time limit of `limit` steps, and counts those that it takes.
pub(crate) fn limited<T>(limit: usize, work: impl FnOnce() -> T) -> (T, usize) {
    let clock = Arc::new(Clock { steps: AtomicUsize::new(0), limit });
    CLOCK.set(Some(clock.clone()));
    let result = work();
    CLOCK.set(None);
    (result, clock.steps.load(Ordering::Relaxed))
}

/// `work` under this thread's clock, for another thread to do.
pub(crate) fn inheriting(work: impl FnOnce() + Send) -> impl FnOnce() + Send {
    let clock = CLOCK.with_borrow(Clone::clone);
    move || {
        CLOCK.set(clock);
        work();
    }
}

pub(crate) fn advance(steps: usize) {
    CLOCK.with_borrow(|clock| clock.as_ref().map(|clock| clock.steps.fetch_add(steps, Ordering::Relaxed)));
}

pub(crate) fn has_run_out() -> bool {
    CLOCK.with_borrow(|clock| {
        clock.as_ref().is_some_and(|clock| clock.steps.load(Ordering::Relaxed) >= clock.limit)
    })
}

/// `None` without a clock.
pub(crate) fn is_grace_over() -> Option<bool> {
    CLOCK.with_borrow(|clock| {
        let clock = clock.as_ref()?;
        Some(clock.steps.load(Ordering::Relaxed) >= clock.limit + clock.limit / 20 + GRACE_STEPS)
    })
}
