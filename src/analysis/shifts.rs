//! The shifts between two functions.

use std::fmt;

use serde::Serialize;

use super::options::Options;
use super::search::Search;
use super::space::Space;
use super::task::{Task, Work};
use crate::function::{Function, Kind, ShapeMismatch, others};
use crate::gf2::{Subspace, Vector};
use crate::run::Status;

/// Every s with f(x) = g(x + s) for all x: one shift plus the periods of f.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Shifts {
    /// A shift, if one was found. `None` proves that there is none only if the status is `Solved`.
    pub shift: Option<Vector>,
    /// The status, and with a shift V(f). Without one it says nothing of V(f).
    #[serde(flatten)]
    pub periods: Space,
}

/// Every s with f(x) = g(x + s) for all x, where inputs and outputs are paired by position. See
/// [`paired`](super::paired) for pairing them by name.
pub fn shifts(f: &Function, g: &Function, options: &Options) -> Result<Shifts, ShapeMismatch> {
    Ok(Task::shifts(f, g, options)?.run())
}

impl Task<'static, Shifts> {
    /// The task of [`shifts`].
    pub fn shifts(f: &Function, g: &Function, options: &Options) -> Result<Self, ShapeMismatch> {
        let choice = Function::choice_between(f, g)?;
        // The first period found need not be a shift, and the steps are about the choice.
        let mut options = options.clone().decide(false).explain(false);
        options.within = options.within.map(|within| {
            let outside: Vec<usize> =
                others(&within, f.input_count()).iter().map(|at| at + 1).collect();
            others(&outside, choice.input_count())
        });
        let search = Search::new(choice.input_count(), Kind::Periods, &options);
        Ok(Self::new(Between { choice, search }))
    }
}

struct Between {
    /// Its input 0 chooses between f and g, so the periods that flip that one are the shifts.
    choice: Function,
    search: Search,
}

impl Work for Between {
    type Answer = Shifts;

    fn run(&self) -> Shifts {
        self.translated(self.search.run(&self.choice))
    }

    fn so_far(&self, status: Status) -> Shifts {
        self.translated(self.search.so_far(status))
    }

    fn progress(&self) -> String {
        format!("the candidates have dimension {}", self.search.dimensions().1)
    }
}

impl Between {
    fn translated(&self, space: Space) -> Shifts {
        let inputs = self.choice.input_count() - 1;
        let shift_in = |space: &Subspace| {
            space.basis().first().filter(|first| first.get(0)).map(|first| first.without_first(1))
        };
        let Some(shift) = shift_in(&space.proven) else {
            // What was found is common to f and g, and is no bound on V(f).
            let is_ruled_out = space.upper_bound().is_some_and(|bound| shift_in(bound).is_none());
            let (status, detail) =
                if is_ruled_out { (Status::Solved, None) } else { (space.status, space.detail) };
            let (proven, dimension_at_most) = (Subspace::zero(), inputs);
            let periods =
                Space { status, detail, proven, dimension_at_most, candidates: None, ..space };
            return Shifts { shift: None, periods };
        };
        let periods_in = |space: &Subspace| {
            Subspace::span(space.basis()[1..].iter().map(|period| period.without_first(1)))
        };
        let bound = space.upper_bound().map(periods_in);
        let periods = Space { proven: periods_in(&space.proven), ..space };
        Shifts { shift: Some(shift), periods: periods.bounded_by(bound, inputs) }
    }
}

impl fmt::Display for Shifts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.shift, self.periods.status) {
            (Some(shift), _) => write!(formatter, "{shift} plus a space of {}", self.periods),
            (None, Status::Solved) => write!(formatter, "no shift"),
            (None, status) => write!(formatter, "no shift found ({status})"),
        }
    }
}
