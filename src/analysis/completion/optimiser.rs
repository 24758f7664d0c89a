//! One search for the best space of some outputs, from their care points to the answer.

use std::time::Instant;

use super::partial::Partial;
use super::progress::Progress;
use super::search::{self, Bounds};
use super::sets::Sets;
use super::shrink::Forbidden;
use super::table::{Table, spectrum, walsh};
use crate::analysis::options::Options;
use crate::analysis::search::Search;
use crate::analysis::space::Space;
use crate::bdd::manager::FALSE;
use crate::circuit::{Cone, Graph};
use crate::engines::Engine;
use crate::function::{Function, Kind, others};
use crate::gf2::words::lane_of;
use crate::gf2::{Subspace, Vector};
use crate::methods::truth_table::TruthTable;
use crate::run::{Status, Stop};
use crate::{LimitReached, Limits};

/// Up to this many inputs, truth tables give the forbidden shifts in a fraction of a second for any
/// function. Beyond it BDDs do, which depend on its structure.
const MAX_TABULATED_INPUTS: usize = 20;
/// At this many dimensions, each step of the search takes about a second.
const MAX_DIMENSIONS: usize = 24;

pub(super) struct Optimiser<'a> {
    partial: Partial<'a>,
    options: Options,
    /// The whole work if no output has don't-cares.
    plain: Search,
    progress: Progress,
}

impl<'a> Optimiser<'a> {
    pub(super) fn new(partial: Partial<'a>, options: &Options) -> Self {
        let inputs = partial.function.input_count();
        Self {
            partial,
            options: options.clone(),
            plain: Search::new(inputs, Kind::Periods, options),
            progress: Progress::new(inputs, options.run.decide, options.run.explain),
        }
    }

    /// `most` is a bound on the dimension that is known already.
    pub(super) fn run_below(&self, most: usize) -> Space {
        if self.partial.open.is_empty() {
            return self.plain.run(&self.partial.specified_part());
        }
        let run = Run {
            start: self.progress.start(self.partial.function.input_count()),
            limits: self.options.run.limits(),
            options: &self.options,
            progress: &self.progress,
        };
        match self.progress.at_most("single outputs", most).and_then(|()| run.solve(&self.partial))
        {
            Ok(()) | Err(Stop::Decided) => self.progress.space(Status::Solved, None),
            Err(Stop::Limit(limit)) => self.progress.space(self.options.run.status_at(limit), None),
            Err(Stop::OutOfReach(cause)) => self.progress.space(Status::OutOfReach, Some(cause)),
            Err(Stop::Failed(cause)) => self.progress.space(Status::Failed, Some(cause)),
        }
    }

    pub(super) fn best_so_far(&self, status: Status) -> Space {
        match self.partial.open[..] {
            [] => self.plain.so_far(status),
            _ => self.progress.space(status, None),
        }
    }

    /// The least and the greatest dimension that the best space can have.
    pub(super) fn dimensions(&self) -> (usize, usize) {
        match self.partial.open[..] {
            [] => self.plain.dimensions(),
            _ => self.progress.dimensions(),
        }
    }
}

struct Run<'a> {
    start: Instant,
    limits: Limits,
    options: &'a Options,
    progress: &'a Progress,
}

impl Run<'_> {
    fn solve(&self, partial: &Partial) -> Result<(), Stop> {
        let inputs = partial.function.input_count();
        // The outputs without don't-cares, and `within`, only confine the shifts to a space. The
        // parities that vanish on that space do the same, and are far simpler.
        let confined = self.periods(&partial.specified_part(), self.options.clone());
        self.progress.at_most("specified outputs", confined.dimension_at_most)?;
        let parities = whole(confined)?.annihilator(inputs);

        let Cone { graph, support } = partial.care_sets(parities.basis());
        let mut settled = Vec::from_iter(others(&support, inputs).into_iter().map(Vector::unit));
        self.progress.at_least("ignored inputs", settled.clone())?;
        let (allowed, axes) = if support.len() <= MAX_TABULATED_INPUTS {
            (self.allowed_by_tables(&graph)?, support.into_iter().map(Vector::unit).collect())
        } else {
            let mut forbidden = self.forbidden_by_diagrams(graph, &support)?;
            self.shrink(&mut forbidden, &mut settled)?;
            (forbidden.allowed(), forbidden.axes().to_vec())
        };
        search::close(allowed, &Lifted { progress: self.progress, settled, axes }, &self.limits)
    }

    /// The transform of all sums of two sets is the product of their transforms.
    fn allowed_by_tables(&self, care_sets: &Graph) -> Result<Table, LimitReached> {
        let (inputs, sets) = (care_sets.input_count(), care_sets.outputs().len() as u64);
        let bytes = sets * TruthTable::bytes(inputs) + (Table::BYTES_PER_POINT << inputs);
        self.limits.check_memory(bytes)?;
        let mut conflicts = vec![0; 1 << inputs];
        for pair in TruthTable::of_graph(care_sets, &self.limits)?.chunks(2) {
            let [on, off] = [&pair[0], &pair[1]].map(|set| {
                spectrum((0..1 << inputs).map(|point| lane_of(&set.words, point)), &self.limits)
            });
            for (sum, (on, off)) in conflicts.iter_mut().zip(on?.into_iter().zip(off?)) {
                *sum += on * off;
            }
        }
        walsh(&mut conflicts, &self.limits)?;
        Ok(Table::new(conflicts.into_iter().map(|count| count == 0).collect()))
    }

    fn forbidden_by_diagrams(
        &self,
        care_sets: Graph,
        support: &[usize],
    ) -> Result<Forbidden, Stop> {
        let (mut sets, care_sets) = Sets::of_graph(care_sets, &self.limits)?;
        let mut forbidden = FALSE;
        for pair in care_sets.chunks(2) {
            let differences = sets.sum(pair[0], pair[1])?;
            forbidden = sets.union(forbidden, differences)?;
        }
        Ok(Forbidden::new(&sets.into_bdd(forbidden), support))
    }

    /// Shrinks as far as that goes, which must be to the size of a table.
    fn shrink(&self, forbidden: &mut Forbidden, settled: &mut Vec<Vector>) -> Result<(), Stop> {
        let options = Options { engine: Engine::default(), within: None, ..self.options.clone() };
        let mut left = usize::MAX;
        while forbidden.axes().len() < left {
            left = forbidden.axes().len();
            let periods = whole(self.periods(&forbidden.bdd().clone().into(), options.clone()))?;
            settled.extend(forbidden.shrink(&periods));
            self.progress.at_least("shrinking", settled.clone())?;
            self.progress.at_most("shrinking", settled.len() + forbidden.axes().len())?;
        }
        if left > MAX_DIMENSIONS {
            return Err(Stop::OutOfReach(format!(
                "the best completion is searched for in up to {MAX_DIMENSIONS} dimensions, \
                 and {left} are left here"
            )));
        }
        Ok(self.limits.check_memory(Table::BYTES_PER_POINT << left)?)
    }

    /// All periods of `function`, in the time that is left.
    fn periods(&self, function: &Function, options: Options) -> Space {
        let time_left = options.run.timeout.map(|all| all.saturating_sub(self.start.elapsed()));
        let search = Search::new(function.input_count(), Kind::Periods, &options.decide(false));
        search.run_for(function, time_left)
    }
}

/// The space of an answer that is complete, or else why it is not.
pub(super) fn whole(space: Space) -> Result<Subspace, Stop> {
    match space.status {
        Status::Solved => Ok(space.proven),
        Status::Timeout | Status::Cancelled => Err(LimitReached::Time.into()),
        Status::Memout => Err(LimitReached::Memory.into()),
        Status::OutOfReach => Err(Stop::OutOfReach(space.detail.unwrap_or_default())),
        Status::Failed => Err(Stop::Failed(space.detail.unwrap_or_default())),
    }
}

/// Turns bounds within a table into bounds for the function.
struct Lifted<'a> {
    progress: &'a Progress,
    settled: Vec<Vector>,
    axes: Vec<Vector>,
}

impl Bounds for Lifted<'_> {
    fn at_least(&self, rule: &'static str, basis: &[usize]) -> Result<(), Stop> {
        let shift = |&point: &usize| Vector::from_words(&[point as u64]).combine(&self.axes);
        let shifts = self.settled.iter().cloned().chain(basis.iter().map(shift));
        self.progress.at_least(rule, shifts.collect())
    }

    fn at_most(&self, rule: &'static str, dimension: usize) -> Result<(), Stop> {
        self.progress.at_most(rule, self.settled.len() + dimension)
    }
}
