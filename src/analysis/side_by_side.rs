//! Independent pieces of work, such as the outputs of a function, on several threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::options::Options;

impl Options {
    /// The options for each of `count` pieces that share these threads and this memory.
    pub(super) fn for_one_of(&self, count: usize) -> Self {
        let workers = self.workers(count);
        let memory = self.run.memory.map(|bytes| bytes / workers as u64);
        self.clone().threads(self.run.threads / workers).memory(memory)
    }

    /// Calls `work` with each number below `count`, on as many threads as are allowed and can start.
    pub(super) fn side_by_side(&self, count: usize, work: impl Fn(usize) + Sync) {
        let next = AtomicUsize::new(0);
        let take_pieces = || {
            let pieces = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            pieces.take_while(|&piece| piece < count).for_each(&work);
        };
        thread::scope(|scope| {
            for _ in 1..self.workers(count) {
                thread::Builder::new().spawn_scoped(scope, take_pieces).ok();
            }
            take_pieces();
        });
    }

    fn workers(&self, count: usize) -> usize {
        self.run.threads.min(count).max(1)
    }
}
