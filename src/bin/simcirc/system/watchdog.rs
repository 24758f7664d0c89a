//! Limits for work that cannot be interrupted, such as a call to varisat.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};
use std::{panic, thread};

use simcirc::{Canceller, LimitReached};

use super::{allocator, machine, signals};

/// A process touches a few megabytes of fresh memory in this time, which bounds the overshoot.
const TICK: Duration = Duration::from_millis(4);

/// Only the pages that are touched count as memory.
const STACK_BYTES: u64 = 256 << 20;
/// Under `ulimit -v` all of the stack counts, so it gets at most this part of the limit.
const STACK_SHARE: u64 = 16;

/// Cancelled work ends sooner, unless it is in one huge operation on a BDD.
const TIME_TO_STOP: Duration = Duration::from_secs(10);

/// The memory limit when none is given: three quarters of what this process may use.
pub fn default_memory() -> u64 {
    let usable = machine::usable_memory().min(allocator::address_space().unwrap_or(u64::MAX));
    (usable / 4 * 3) >> 20 << 20
}

/// Runs `work` on a thread, and returns as soon as it ends, `timeout` has passed, this process has
/// had more than `memory` bytes resident, or the system has refused it memory. Meanwhile it calls
/// `on_tick` every few milliseconds, which may name a limit of its own. A deferred Ctrl-C counts as the end of the time.
///
/// At a limit the thread is left running, so the caller should report and exit. A panic in `work`
/// continues in the caller.
pub fn watch<T: Send + 'static>(
    timeout: Option<Duration>,
    memory: Option<u64>,
    work: impl FnOnce() -> T + Send + 'static,
    on_tick: impl FnMut() -> Result<(), LimitReached>,
) -> Result<T, LimitReached> {
    Watched::start(work)?.wait(timeout, memory, on_tick)
}

/// As [`watch`], for work that obeys `canceller`. At a limit it is cancelled and waited for, and
/// the error has what it then returned.
pub fn watch_and_cancel<T: Send + 'static>(
    timeout: Option<Duration>,
    memory: Option<u64>,
    canceller: &Canceller,
    work: impl FnOnce() -> T + Send + 'static,
    on_tick: impl FnMut() -> Result<(), LimitReached>,
) -> Result<T, (LimitReached, Option<T>)> {
    let mut watched = Watched::start(work).map_err(|limit| (limit, None))?;
    watched.wait(timeout, memory, on_tick).map_err(|limit| {
        canceller.cancel();
        // A thread that got no memory may be waiting for good.
        let patience = if allocator::is_exhausted() { 100 * TICK } else { TIME_TO_STOP };
        (limit, watched.result.recv_timeout(patience).ok())
    })
}

struct Watched<T> {
    thread: Option<JoinHandle<()>>,
    result: Receiver<T>,
}

impl<T: Send + 'static> Watched<T> {
    fn start(work: impl FnOnce() -> T + Send + 'static) -> Result<Self, LimitReached> {
        allocator::become_watchdog();
        let share = allocator::address_space().map_or(u64::MAX, |bytes| bytes / STACK_SHARE);
        let (sender, result) = mpsc::channel();
        // Starting a thread fails only for want of memory.
        let thread = thread::Builder::new()
            .stack_size(STACK_BYTES.min(share) as usize)
            .spawn(move || drop(sender.send(work())))
            .map_err(|_| LimitReached::Memory)?;
        Ok(Self { thread: Some(thread), result })
    }

    fn wait(
        &mut self,
        timeout: Option<Duration>,
        memory: Option<u64>,
        mut on_tick: impl FnMut() -> Result<(), LimitReached>,
    ) -> Result<T, LimitReached> {
        let start = Instant::now();
        let time_left =
            || timeout.map_or(Duration::MAX, |limit| limit.saturating_sub(start.elapsed()));
        loop {
            match self.result.recv_timeout(TICK.min(time_left())) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    let panic = self.thread.take().and_then(|thread| thread.join().err());
                    panic::resume_unwind(panic.expect("only a panic sends nothing"))
                }
            }
            if allocator::is_exhausted()
                || memory.is_some_and(|limit| machine::peak_memory() > limit)
            {
                return Err(LimitReached::Memory);
            }
            if time_left().is_zero() || signals::is_interrupted() {
                return Err(LimitReached::Time);
            }
            on_tick()?;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Watches work that ends only after `ticks` ticks.
    fn watch_for(
        mut ticks: u32,
        timeout: Option<Duration>,
        memory: Option<u64>,
    ) -> Result<bool, LimitReached> {
        let (release, released) = mpsc::channel();
        let on_tick = || {
            ticks = ticks.saturating_sub(1);
            if ticks == 0 {
                release.send(()).ok();
            }
            Ok(())
        };
        watch(timeout, memory, move || released.recv().is_ok(), on_tick)
    }

    #[test]
    fn work_within_the_limits_gives_its_result() {
        assert_eq!(watch_for(3, Some(Duration::from_secs(600)), Some(default_memory())), Ok(true));
    }

    #[test]
    fn each_limit_stops_endless_work() {
        assert_eq!(watch_for(u32::MAX, Some(TICK), None), Err(LimitReached::Time));
        assert_eq!(watch_for(u32::MAX, None, Some(1 << 10)), Err(LimitReached::Memory));
    }

    #[test]
    fn cancelled_work_has_ended_when_the_limit_is_reported() {
        let canceller = Canceller::new();
        let obeyed = canceller.clone();
        let work = move || {
            while !obeyed.is_cancelled() {
                thread::sleep(TICK);
            }
            "ended"
        };
        let outcome = watch_and_cancel(Some(TICK), None, &canceller, work, || Ok(()));
        assert_eq!(outcome, Err((LimitReached::Time, Some("ended"))));
    }

    #[test]
    #[should_panic(expected = "from the work")]
    fn a_panic_reaches_the_caller() {
        watch(None, None, || panic!("from the work"), || Ok(())).ok();
    }
}
