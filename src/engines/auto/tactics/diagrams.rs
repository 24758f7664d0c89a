//! The exact space of one output, from a BDD in the best of several orders.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use crate::LimitReached;
use crate::bdd::Race;
use crate::circuit::{Cone, Cones, Graph};
use crate::engines::auto::base_points::BasePoints;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::tactic::{Kind, Tactic, Turn};
use crate::engines::one_pass;
use crate::gf2::Vector;
use crate::run::Job;
use crate::support::random::Random;

/// The nodes visited between two looks at the clock.
const SLICES: RangeInclusive<u64> = 1 << 9..=1 << 17;

/// A new coset each time.
#[derive(Default)]
pub(super) struct OfCosets(BasePoints);

/// One output of f after another, for as long as each takes.
#[derive(Default)]
pub(super) struct OfOutputs(Option<Compilation>);

impl Tactic for OfCosets {
    fn rule(&self) -> &'static str {
        "BDD on a coset"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let restriction = self.0.next_coset(turn.knowledge, turn.random);
        let outputs = narrowest_last(&restriction.graph, turn.random);
        let Some(&output) = outputs.last() else { return Ok(Finding::default()) };
        let constraints = Compilation::new(&restriction.graph, output, turn.job)
            .pursue(turn)?
            .unwrap_or_default();
        Ok(Finding { constraints: restriction.translate(constraints), ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        (knowledge.has_smaller_cosets() && knowledge.has_witness()).then_some(Duration::ZERO)
    }
}

impl Tactic for OfOutputs {
    fn rule(&self) -> &'static str {
        "BDDs of outputs"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let graph = &turn.knowledge.graph;
        let (start, mut finding) = (Instant::now(), Finding::default());
        let mut waiting = narrowest_last(graph, turn.random);
        self.0.take_if(|old| old.is_outdated(graph));
        while start.elapsed() < turn.effort {
            let begin = || Some(Compilation::new(graph, waiting.pop()?, turn.job));
            let Some(mut compilation) = self.0.take().or_else(begin) else { break };
            match compilation.pursue(turn)? {
                Some(constraints) => finding.constraints.extend(constraints),
                None => {
                    self.0 = Some(compilation);
                    break;
                }
            }
            finding.settled.push(compilation.output);
            waiting.retain(|&output| output != compilation.output);
        }
        Ok(finding)
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let is_lost = |old: &Compilation| old.race.is_over() && !old.is_outdated(&knowledge.graph);
        (!self.0.as_ref().is_some_and(is_lost)).then_some(Duration::ZERO)
    }

    fn kind(&self) -> Kind {
        Kind::Cumulative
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
    fn new(graph: &Graph, output: usize, job: &Job) -> Self {
        let Cone { graph: cone, support } = Cones::new(graph).cut(&[graph.outputs()[output]]);
        let race = Race::new(&cone, job.limits.memory() / 4 / job.threads.max(1) as u64);
        Self { output, support, race, graph_size: graph.gate_count() }
    }

    fn is_outdated(&self, graph: &Graph) -> bool {
        graph.outputs()[self.output].is_constant() || graph.gate_count() < self.graph_size / 4 * 3
    }

    /// The constraints of the output, if it is compiled within the turn's effort.
    fn pursue(&mut self, turn: &Turn) -> Result<Option<Vec<Vector>>, LimitReached> {
        let start = Instant::now();
        let slice = (turn.effort.as_nanos() as u64 / 256).clamp(*SLICES.start(), *SLICES.end());
        while start.elapsed() < turn.effort && !self.race.is_over() {
            turn.job.limits.check_time()?;
            if let Some(bdd) = self.race.advance(slice) {
                let constraints = match one_pass::periods(&bdd, &turn.job.limits) {
                    Err(LimitReached::Memory) => return Ok(None),
                    periods => periods?.annihilator(self.support.len()),
                };
                return Ok(Some(
                    constraints.basis().iter().map(|it| it.spread(&self.support)).collect(),
                ));
            }
        }
        Ok(None)
    }
}

/// The outputs that are not constant, with those that read the fewest inputs last.
fn narrowest_last(graph: &Graph, random: &mut Random) -> Vec<usize> {
    let sketches = graph.support_sketches();
    let mut outputs = random.permutation(sketches.len());
    outputs.retain(|&output| sketches[output] != 0);
    outputs.sort_by_key(|&output| sketches[output].count_zeros());
    outputs
}
