//! Pausing work that can only look at the clock, such as one call to a SAT solver.
//!
//! The work has a thread of its own, which runs only while its owner waits. So it takes no second
//! core, and goes on after a pause exactly as it would have without one.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Instant;

use super::handover::Handover;
use super::{Canceller, LimitReached, Limits};

/// Work that has begun. Dropping it cancels the work, and waits for that.
pub(crate) struct Pausable<T> {
    handover: Arc<Handover>,
    is_dropped: Canceller,
    thread: Option<JoinHandle<T>>,
}

impl<T: Send + 'static> Pausable<T> {
    /// `work`, paused at its start. It pauses again wherever it checks the limits that it is given.
    pub(crate) fn new(
        limits: &Limits,
        work: impl FnOnce(&Limits) -> T + Send + 'static,
    ) -> Result<Self, LimitReached> {
        struct EndOnDrop(Arc<Handover>);
        impl Drop for EndOnDrop {
            fn drop(&mut self) {
                self.0.end();
            }
        }
        let (handover, is_dropped) = (Arc::<Handover>::default(), Canceller::new());
        let limits = limits.cancelled_by(&is_dropped).paused_by(handover.clone());
        let guard = EndOnDrop(handover.clone());
        let thread = thread::Builder::new().spawn(move || {
            let guard = guard;
            guard.0.wait_for_turn();
            work(&limits)
        });
        // Starting a thread fails only for want of memory.
        let thread = thread.map_err(|_| LimitReached::Memory)?;
        Ok(Self { handover, is_dropped, thread: Some(thread) })
    }

    /// Lets the work run until `pause_at`, and gives its result in the one call in which it ends. A
    /// panic in the work continues here.
    pub(crate) fn resume(&mut self, pause_at: Option<Instant>) -> Option<T> {
        let has_ended = self.handover.run_until(pause_at);
        let outcome = self.thread.take_if(|_| has_ended)?.join();
        Some(outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }
}

impl<T> Drop for Pausable<T> {
    fn drop(&mut self) {
        self.is_dropped.cancel();
        self.handover.run_until(None);
        drop(self.thread.take().map(JoinHandle::join));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::time::Duration;

    use super::*;

    /// Work that takes so many `steps` with a check after each, and the count of those taken.
    fn counting(steps: usize, limits: &Limits) -> (Pausable<bool>, Arc<AtomicUsize>) {
        let taken = Arc::new(AtomicUsize::new(0));
        let counter = taken.clone();
        let work = move |limits: &Limits| {
            (0..steps).all(|_| {
                counter.fetch_add(1, SeqCst);
                limits.check_time().is_ok()
            })
        };
        (Pausable::new(limits, work).unwrap(), taken)
    }

    #[test]
    fn work_goes_on_from_where_it_paused_and_only_when_resumed() {
        let (mut work, taken) = counting(5, &Limits::default());
        for step in 0..5 {
            thread::sleep(Duration::from_millis(1));
            assert_eq!(taken.load(SeqCst), step);
            assert_eq!(work.resume(Some(Instant::now())), None);
        }
        assert_eq!((work.resume(Some(Instant::now())), taken.load(SeqCst)), (Some(true), 5));
    }

    #[test]
    fn dropped_work_has_ended_at_its_next_check() {
        let (mut work, taken) = counting(usize::MAX, &Limits::default());
        assert_eq!(work.resume(Some(Instant::now())), None);
        drop(work);
        assert_eq!((Arc::strong_count(&taken), taken.load(SeqCst)), (1, 1));
    }

    #[test]
    fn the_owners_limits_end_work_that_is_paused_or_running() {
        let canceller = Canceller::new();
        let (mut work, _) = counting(usize::MAX, &Limits::default().cancelled_by(&canceller));
        assert_eq!(work.resume(Some(Instant::now())), None);
        canceller.cancel();
        assert_eq!(work.resume(None), Some(false));
        let soon = Limits::new(Some(Duration::from_millis(5)), None);
        assert_eq!(counting(usize::MAX, &soon).0.resume(None), Some(false));
    }

    #[test]
    #[should_panic(expected = "from the work")]
    fn a_panic_reaches_the_owner() {
        Pausable::new(&Limits::default(), |_| panic!("from the work")).unwrap().resume(None);
    }
}
