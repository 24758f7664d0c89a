//! The exact space of one output, from a BDD in the best of several orders.

use std::time::{Duration, Instant};

use super::{Finding, Knowledge, Tactic, Turn};
use crate::LimitReached;
use crate::bdd::Race;
use crate::circuit::{Cone, Cones, Graph};
use crate::engines::auto::lens::Lens;
use crate::engines::one_pass;
use crate::gf2::Vector;
use crate::random::Random;

/// The nodes visited between two looks at the clock.
const SLICES: std::ops::RangeInclusive<u64> = 1 << 9..=1 << 20;

/// A new coset each time.
pub(super) struct OfCosets;

/// One output of f after another, for as long as each takes.
#[derive(Default)]
pub(super) struct OfOutputs(Option<Compilation>);

impl Tactic for OfCosets {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let lens = Lens::telling_coset(turn.knowledge, turn.random);
        let checks = Compilation::new(&lens.graph, turn).pursue(turn)?.unwrap_or_default();
        Ok(Finding { checks: lens.translate(checks), ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        knowledge.has_smaller_cosets().then_some(Duration::ZERO)
    }
}

impl Tactic for OfOutputs {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let graph = &turn.knowledge.graph;
        let going_on = self.0.take().filter(|old| !old.is_outdated(graph));
        let mut compilation = going_on.unwrap_or_else(|| Compilation::new(graph, turn));
        if let Some(checks) = compilation.pursue(turn)? {
            return Ok(Finding { checks, settled: vec![compilation.output], ..Finding::default() });
        }
        self.0 = Some(compilation);
        Ok(Finding::default())
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let is_lost = |old: &Compilation| old.race.is_over() && !old.is_outdated(&knowledge.graph);
        (!self.0.as_ref().is_some_and(is_lost)).then_some(Duration::ZERO)
    }

    fn is_cumulative(&self) -> bool {
        true
    }
}

struct Compilation {
    output: usize,
    support: Vec<usize>,
    race: Race,
    /// The gates of the graph that it was cut from.
    graph_size: usize,
}

impl Compilation {
    fn new(graph: &Graph, turn: &mut Turn) -> Self {
        let output = narrow_output(graph, turn.random);
        let Cone { graph: cone, support } = Cones::new(graph).cut(&[graph.outputs()[output]]);
        let race = Race::new(&cone, turn.job.limits.memory() / 2 / turn.job.threads as u64);
        Self { output, support, race, graph_size: graph.gate_count() }
    }

    fn is_outdated(&self, graph: &Graph) -> bool {
        graph.outputs()[self.output].is_constant() || graph.gate_count() < self.graph_size / 4 * 3
    }

    /// The checks of the output, if it is compiled within the turn's effort.
    fn pursue(&mut self, turn: &Turn) -> Result<Option<Vec<Vector>>, LimitReached> {
        let start = Instant::now();
        let slice = (turn.effort.as_nanos() as u64 / 256).clamp(*SLICES.start(), *SLICES.end());
        while start.elapsed() < turn.effort && !self.race.is_over() {
            turn.job.limits.check_time()?;
            if let Some(bdd) = self.race.advance(slice) {
                let checks = match one_pass::periods(&bdd, &turn.job.limits) {
                    Err(LimitReached::Memory) => return Ok(None),
                    periods => periods?.annihilator(self.support.len()),
                };
                return Ok(Some(checks.basis().iter().map(|it| it.spread(&self.support)).collect()));
            }
        }
        Ok(None)
    }
}

/// One of the outputs that read the fewest inputs, and not a constant one if there is a choice.
fn narrow_output(graph: &Graph, random: &mut Random) -> usize {
    let sketches = graph.support_sketches();
    let width = |&output: &usize| sketches[output].count_ones().wrapping_sub(1);
    random.permutation(sketches.len()).into_iter().min_by_key(width).unwrap_or(0)
}
