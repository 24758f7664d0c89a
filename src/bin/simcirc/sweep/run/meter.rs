//! What a run has used of its limits, together with the processes that it started.

use std::time::Duration;

use simcirc::LimitReached;

use crate::sweep::store::provenance::RunLimits;
use crate::sweep::store::row::Row;
use crate::system::children;
use crate::system::machine::{self, Usage};
use crate::system::stopwatch::Stopwatch;

pub struct Meter {
    limits: RunLimits,
    has_children: bool,
    stopwatch: Stopwatch,
    used: Usage,
}

impl Meter {
    /// `started` is when the driver started this process, by [`machine::clock`].
    pub fn new(started: Duration, limits: RunLimits, has_children: bool) -> Self {
        Self { limits, has_children, stopwatch: Stopwatch::since(started), used: Usage::default() }
    }

    /// Takes a reading. The stopwatch needs one every few milliseconds.
    pub fn read(&mut self) {
        let mut cpu_seconds = Usage::of_this_process().cpu_seconds;
        let mut memory = machine::peak_memory();
        if self.has_children {
            let children = children::usage();
            cpu_seconds += children.cpu_seconds;
            // A short call can begin and end between two readings.
            memory = (memory + children.peak_memory).max(Usage::of_ended_children().peak_memory);
        }
        self.used = Usage { cpu_seconds, peak_memory: memory.max(self.used.peak_memory) };
        self.stopwatch.advance(machine::clock(), Duration::from_secs_f64(cpu_seconds));
    }

    pub fn elapsed(&self) -> Duration {
        self.stopwatch.elapsed()
    }

    pub fn check(&self) -> Result<(), LimitReached> {
        if self.used.peak_memory > self.limits.memory_bytes {
            return Err(LimitReached::Memory);
        }
        if self.elapsed() > self.limits.timeout() { Err(LimitReached::Time) } else { Ok(()) }
    }

    /// Enters the last reading.
    pub fn fill(&self, row: &mut Row) {
        row.wall_seconds = Some(self.elapsed().as_secs_f64());
        row.cpu_seconds = Some(self.used.cpu_seconds);
        row.peak_rss_bytes = Some(self.used.peak_memory);
    }

    /// Takes the time spent suspended out of the times of an engine that began at `began`.
    pub fn correct(&self, row: &mut Row, began: Duration) {
        let mut start = began;
        for seconds in [&mut row.build_seconds, &mut row.solve_seconds].into_iter().flatten() {
            let end = start + Duration::from_secs_f64(*seconds);
            *seconds = self.stopwatch.awake_in(start..end).as_secs_f64();
            start = end;
        }
    }
}
