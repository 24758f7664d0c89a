//! Wall time, without the time for which the process was suspended.
//!
//! No signal tells a process that it is stopped or frozen. But one that looks at the clock every few
//! milliseconds can see afterwards that time has passed in which it did not run at all.

use std::ops::Range;
use std::time::Duration;

/// Well above the delays of a busy scheduler, and below any suspension that matters.
const SHORTEST_SUSPENSION: Duration = Duration::from_millis(50);

/// Moments are readings of [`machine::clock`](super::machine::clock).
pub struct Stopwatch {
    started: Duration,
    last_look: Duration,
    cpu_at_last_look: Duration,
    gaps: Vec<Gap>,
    suspended: Duration,
}

/// The time between two looks, if a suspension lies in it.
struct Gap {
    span: Range<Duration>,
    /// The processor time used in it, before the suspension or after.
    busy: Duration,
}

impl Stopwatch {
    pub fn since(started: Duration) -> Self {
        let (cpu_at_last_look, suspended) = (Duration::ZERO, Duration::ZERO);
        Self { started, last_look: started, cpu_at_last_look, gaps: Vec::new(), suspended }
    }

    /// Moves on to the moment `now`, by which `cpu` of processor time has been used.
    pub fn advance(&mut self, now: Duration, cpu: Duration) {
        let busy = cpu.saturating_sub(self.cpu_at_last_look);
        let idle = now.saturating_sub(self.last_look + busy);
        if idle >= SHORTEST_SUSPENSION {
            self.gaps.push(Gap { span: self.last_look..now, busy });
            self.suspended += idle;
        }
        (self.last_look, self.cpu_at_last_look) = (now, cpu);
    }

    pub fn elapsed(&self) -> Duration {
        self.last_look.saturating_sub(self.started + self.suspended)
    }

    /// The length of `span`, less what was certainly spent suspended.
    pub fn awake_in(&self, span: Range<Duration>) -> Duration {
        let suspended = self.gaps.iter().map(|gap| {
            let (start, end) = (span.start.max(gap.span.start), span.end.min(gap.span.end));
            end.saturating_sub(start + gap.busy)
        });
        span.end.saturating_sub(span.start + suspended.sum::<Duration>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn ms(milliseconds: u64) -> Duration {
        Duration::from_millis(milliseconds)
    }

    fn after(looks: &[(u64, u64)]) -> Stopwatch {
        let mut stopwatch = Stopwatch::since(ms(100));
        looks.iter().for_each(|&(now, cpu)| stopwatch.advance(ms(now), ms(cpu)));
        stopwatch
    }

    #[test]
    fn waiting_and_working_count_and_a_suspension_does_not() {
        assert_eq!(after(&[(104, 0), (108, 0)]).elapsed(), ms(8));
        assert_eq!(after(&[(104, 4), (1104, 1000)]).elapsed(), ms(1004));
        assert_eq!(after(&[(104, 4), (9000, 7), (9004, 11)]).elapsed(), ms(11));
        assert_eq!(after(&[(9000, 2)]).elapsed(), ms(2));
    }

    #[test]
    fn a_suspension_is_taken_only_from_the_phase_that_holds_it() {
        let stopwatch = after(&[(104, 4), (9000, 7), (9004, 11)]);
        assert_eq!(stopwatch.awake_in(ms(100)..ms(105)), ms(5));
        assert_eq!(stopwatch.awake_in(ms(105)..ms(9004)), ms(7));
    }
}
