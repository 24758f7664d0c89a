//! A question that one thread answers while another watches.

use std::fmt;

use crate::run::Status;

/// A question that is ready to be answered. The functions of this module make one and run it at
/// once. Make it yourself to show progress, or to enforce limits from outside: while one thread is
/// in [`Task::run`], any other can take the answer so far.
///
/// ```
/// use simcirc::analysis::{Kind, Options, Status, Task};
///
/// let f = simcirc::formats::parse_expression("q & (p ^ r)")?.function;
/// let task = Task::space(&f, Kind::Periods, &Options::new());
/// assert_eq!(task.so_far(Status::Timeout).dimension_at_most, 3);
/// assert_eq!(task.run().dimension(), Some(1));
/// # Ok::<(), simcirc::formats::ReadError>(())
/// ```
pub struct Task<'a, T>(Box<dyn Work<Answer = T> + 'a>);

/// What each kind of question does in a [`Task`].
pub(super) trait Work: Send + Sync {
    type Answer;

    fn run(&self) -> Self::Answer;

    fn so_far(&self, status: Status) -> Self::Answer;

    fn progress(&self) -> String;
}

impl<'a, T> Task<'a, T> {
    pub(super) fn new(work: impl Work<Answer = T> + 'a) -> Self {
        Self(Box::new(work))
    }

    /// Answers the question, as far as the limits allow. The time counts from this call.
    pub fn run(&self) -> T {
        self.0.run()
    }

    /// The answer that a run would give if it ended right now with `status`.
    pub fn so_far(&self, status: Status) -> T {
        self.0.so_far(status)
    }

    /// How far the run is, in a few words. This is much cheaper than [`Task::so_far`].
    pub fn progress(&self) -> String {
        self.0.progress()
    }
}

impl<T> fmt::Debug for Task<'_, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Task").field(&self.progress()).finish()
    }
}
