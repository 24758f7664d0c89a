//! Limits for work that cannot be interrupted, such as a call to varisat.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use simcirc::LimitReached;

use super::{machine, signals};

/// A process touches a few megabytes of fresh memory in this time, which bounds the overshoot.
const TICK: Duration = Duration::from_millis(4);

/// Only the pages that are touched count as memory.
const STACK_BYTES: usize = 256 << 20;

/// The memory limit when none is given: three quarters of what this process may use.
pub fn default_memory() -> u64 {
    (machine::usable_memory() / 4 * 3) >> 20 << 20
}

/// Runs `work` on a thread, and returns as soon as it ends, `timeout` has passed, or this process
/// has had more than `memory` bytes resident. Meanwhile it calls `on_tick` every few milliseconds.
/// A deferred Ctrl-C counts as the end of the time.
///
/// At a limit the thread is left running, so the caller should report and exit. A panic in `work`
/// continues in the caller.
pub fn watch<T: Send + 'static>(
    timeout: Option<Duration>,
    memory: Option<u64>,
    work: impl FnOnce() -> T + Send + 'static,
    mut on_tick: impl FnMut(),
) -> Result<T, LimitReached> {
    let start = Instant::now();
    let time_left = || timeout.map_or(Duration::MAX, |limit| limit.saturating_sub(start.elapsed()));
    let (sender, receiver) = mpsc::channel();
    // Starting a thread fails only for want of memory, as under `ulimit -v`.
    let thread = thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(work())))
        .map_err(|_| LimitReached::Memory)?;
    loop {
        match receiver.recv_timeout(TICK.min(time_left())) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(thread.join().expect_err("only a panic sends nothing"))
            }
        }
        if memory.is_some_and(|limit| machine::peak_memory() > limit) {
            return Err(LimitReached::Memory);
        }
        if time_left().is_zero() || signals::is_interrupted() {
            return Err(LimitReached::Time);
        }
        on_tick();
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
    #[should_panic(expected = "from the work")]
    fn a_panic_reaches_the_caller() {
        watch(None, None, || panic!("from the work"), || ()).ok();
    }
}
