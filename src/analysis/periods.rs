//! The periods and the linear structures of all outputs together.

use super::options::Options;
use super::search::Search;
use super::space::Space;
use super::task::{Task, Work};
use crate::function::{Function, Kind};
use crate::run::Status;

/// V(f): every s with f(x + s) = f(x) for all x.
pub fn periods(function: &Function, options: &Options) -> Space {
    Task::space(function, Kind::Periods, options).run()
}

/// The paper's SIMCIRC: whether there is a nonzero period, or `None` at a limit. To see one, call
/// [`periods`] with [`Options::decide`].
#[doc(alias = "simcirc")]
pub fn has_period(function: &Function, options: &Options) -> Option<bool> {
    periods(function, &options.clone().decide(true)).exists()
}

/// Every s for which f(x + s) + f(x) is the same for all x. [`Space::flips`] has those constants.
pub fn linear_structures(function: &Function, options: &Options) -> Space {
    Task::space(function, Kind::LinearStructures, options).run()
}

impl<'a> Task<'a, Space> {
    /// The task of [`periods`] or of [`linear_structures`].
    pub fn space(function: &'a Function, kind: Kind, options: &Options) -> Self {
        Self::new(Whole { function, search: Search::new(function.input_count(), kind, options) })
    }
}

struct Whole<'a> {
    function: &'a Function,
    search: Search,
}

impl Work for Whole<'_> {
    type Answer = Space;

    fn run(&self) -> Space {
        self.search.run(self.function)
    }

    fn so_far(&self, status: Status) -> Space {
        self.search.so_far(status)
    }

    fn progress(&self) -> String {
        let (least, most) = self.search.dimensions();
        format!("the dimension is between {least} and {most}")
    }
}
