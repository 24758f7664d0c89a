//! Constant subcubes, at the corners where arithmetic has them.

use std::time::{Duration, Instant};

use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::rules::subcubes::{Order, Parallels, Subcube};
use crate::engines::auto::tactic::{Kind, Tactic, Turn, solver_start};
use crate::engines::auto::tuning::{
    CONSTANCY_OVERTIME, CONSTANCY_PARTS, FIRST_SUBCUBE_COPIES, LEAST_SUBCUBE_GAIN,
    MAX_SUBCUBE_INPUTS, MAX_TABLE_INPUTS, SUBCUBE_ALLOWANCE,
};
use crate::gf2::Vector;
use crate::{LimitReached, Limits};

#[derive(Clone, Copy)]
enum Corner {
    Zero,
    /// The neighbour of zero at which most nearly half of the inputs matter, such as a divisor of 1.
    Balanced,
    Controlling,
}

/// One round of attempts. The next allows twice as large a search.
const ROUND: [(Corner, Order); 5] = [
    (Corner::Balanced, Order::Simplest),
    (Corner::Zero, Order::Forwards),
    (Corner::Zero, Order::Backwards),
    (Corner::Controlling, Order::Simplest),
    (Corner::Zero, Order::Simplest),
];

#[derive(Default)]
pub(super) struct ConstantSubcubes {
    /// A search, and the time that it has left.
    paused: Option<(Parallels, Duration)>,
    attempts: usize,
    /// The dimension of the candidate space at the first turn, and whether it has shrunk since.
    first_dimension: Option<usize>,
    has_shrunk: bool,
}

impl ConstantSubcubes {
    fn begin(&mut self, turn: &mut Turn) -> Result<Option<Parallels>, LimitReached> {
        let Turn { knowledge, job, .. } = *turn;
        let Knowledge { graph, candidates, .. } = knowledge;
        let (rounds, (corner, order)) =
            (self.attempts / ROUND.len(), ROUND[self.attempts % ROUND.len()]);
        self.attempts += 1;
        let corner = match corner {
            Corner::Zero => Vector::zero(),
            Corner::Balanced => balanced_unit(knowledge, &job.limits)?,
            Corner::Controlling => graph.controlling_point(),
        };
        let mut subcube = Subcube::new(graph.clone(), corner, Vec::new());
        subcube.grow(order, turn.random, &job.limits)?;
        let least_gain = (candidates.dimension() as f64 * LEAST_SUBCUBE_GAIN).ceil() as usize;
        let time = CONSTANCY_OVERTIME * turn.effort + solver_start(knowledge) / CONSTANCY_PARTS;
        let mut search = Parallels::of(subcube, candidates, least_gain, time, turn.random, job)?;
        let copies = FIRST_SUBCUBE_COPIES * (rounds as f64).exp2();
        if let Some(search) = &mut search {
            search.max_gates = (copies * graph.node_count() as f64) as usize;
        }
        Ok(search)
    }
}

impl Tactic for ConstantSubcubes {
    fn rule(&self) -> &'static str {
        "constant subcubes"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let dimension = turn.knowledge.candidates.dimension();
        self.has_shrunk = dimension < *self.first_dimension.get_or_insert(dimension);
        let allowance = SUBCUBE_ALLOWANCE * solver_start(turn.knowledge);
        let search = match self.paused.take() {
            None => self.begin(turn)?.map(|search| (search, allowance)),
            paused => paused,
        };
        let Some((mut search, time_left)) = search else { return Ok(Finding::default()) };
        let start = Instant::now();
        let constraints = search.pursue(turn.pause_at(), turn.job)?;
        if constraints.is_none() && !search.is_lost() {
            self.paused = time_left.checked_sub(start.elapsed()).map(|left| (search, left));
        }
        Ok(Finding { constraints: constraints.unwrap_or_default(), ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let is_suited = knowledge.candidates.dimension() > MAX_TABLE_INPUTS
            && knowledge.graph.input_count() <= MAX_SUBCUBE_INPUTS;
        (is_suited && knowledge.has_witness()).then(|| solver_start(knowledge) / CONSTANCY_PARTS)
    }

    fn kind(&self) -> Kind {
        // While no other rule gets anywhere, the first round or a search is worth being done soon.
        match self.paused {
            _ if self.has_shrunk => Kind::Cumulative,
            Some(_) => Kind::Promising,
            None if self.attempts <= ROUND.len() => Kind::Finite,
            None => Kind::Cumulative,
        }
    }
}

fn balanced_unit(knowledge: &Knowledge, limits: &Limits) -> Result<Vector, LimitReached> {
    let units: Vec<Vector> = (0..knowledge.graph.input_count()).map(Vector::unit).collect();
    let flips: Vec<&Vector> = units.iter().collect();
    let mut best = (usize::MAX, 0);
    for (input, point) in units.iter().enumerate() {
        limits.check_time()?;
        let idle = knowledge.program().keeps_value(point, &flips).into_iter().filter(|&kept| kept);
        best = best.min(((2 * idle.count()).abs_diff(flips.len()), input));
    }
    Ok(Vector::unit(best.1))
}
