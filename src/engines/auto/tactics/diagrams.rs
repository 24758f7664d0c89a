//! The exact space of some outputs, from a BDD in the best of several orders.

use std::time::{Duration, Instant};

use hashbrown::HashMap;

use crate::bdd::{Bdd, Race};
use crate::circuit::{Cone, Cones, Graph, Lit};
use crate::engines::auto::base_points::BasePoints;
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::{Knowledge, Version};
use crate::engines::auto::tactic::{Kind, Tactic, Turn, solver_start};
use crate::engines::auto::tuning::{
    BDD_ALLOWANCE_GROWTH, BDD_SLICES, EFFORT_PER_BDD_VISIT, FIRST_BDD_ALLOWANCE, HOPELESS_BDD_PACE,
    LEAST_BDD_TRIAL, LEAST_LAST_BDD_TRIAL,
};
use crate::engines::one_pass;
use crate::gf2::Vector;
use crate::support::random::Random;
use crate::{LimitReached, Limits};

/// One output on a new coset each time.
#[derive(Default)]
pub(super) struct OfCosets(BasePoints);

/// One output after another. One that takes long is put off, so that it cannot block the others.
#[derive(Default)]
pub(super) struct OfEachOutput {
    paused: Option<(Compilation, usize)>,
    /// For each output of this generation that was put off, the time that it had.
    put_off: HashMap<usize, Duration>,
    generation: usize,
}

/// All outputs together for as long as that takes, as the engine `bdd` compiles them.
#[derive(Default)]
pub(super) struct OfAllOutputs(Option<Compilation>);

impl Tactic for OfCosets {
    fn rule(&self) -> &'static str {
        "BDD on a coset"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let coset = self.0.next_coset(turn.knowledge, turn.random);
        let outputs = narrowest_last(&coset.graph, turn.random);
        let Some(&output) = outputs.last() else { return Ok(Finding::default()) };
        let mut compilation =
            Compilation::new(&coset.graph, &[coset.graph.outputs()[output]], turn);
        let constraints = compilation.pursue(turn, turn.effort)?.unwrap_or_default();
        Ok(Finding { constraints: coset.translate(constraints), ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        (knowledge.has_smaller_cosets() && knowledge.has_witness()).then_some(Duration::ZERO)
    }
}

impl Tactic for OfEachOutput {
    fn rule(&self) -> &'static str {
        "BDDs of single outputs"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let (knowledge, graph) = (turn.knowledge, &turn.knowledge.graph);
        let (start, mut finding) = (Instant::now(), Finding::default());
        if std::mem::replace(&mut self.generation, knowledge.generation) != knowledge.generation {
            self.put_off.clear();
        }
        self.paused.take_if(|(old, output)| {
            old.version.is_outdated(knowledge) || graph.outputs()[*output].is_constant()
        });
        let mut waiting = narrowest_last(graph, turn.random);
        waiting.retain(|&output| self.paused.as_ref().is_none_or(|paused| paused.1 != output));
        waiting.sort_by_key(|output| std::cmp::Reverse(self.put_off.get(output)));
        while start.elapsed() < turn.effort {
            let begin =
                |output| (Compilation::new(graph, &[graph.outputs()[output]], turn), output);
            let next = self.paused.take().or_else(|| waiting.pop().map(begin));
            let Some((mut compilation, output)) = next else { break };
            let allowance = self
                .put_off
                .get(&output)
                .map_or(FIRST_BDD_ALLOWANCE, |&had| had * BDD_ALLOWANCE_GROWTH);
            let time = turn.effort.min(allowance.saturating_sub(compilation.time));
            if let Some(constraints) = compilation.pursue(turn, time)? {
                finding.constraints.extend(constraints);
                finding.settled.push(output);
            } else if compilation.time >= allowance || compilation.is_lost() {
                self.put_off.insert(output, compilation.time.max(FIRST_BDD_ALLOWANCE));
            } else {
                self.paused = Some((compilation, output));
            }
        }
        Ok(finding)
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        (knowledge.unsettled > 1).then_some(Duration::ZERO)
    }

    fn kind(&self) -> Kind {
        Kind::Cumulative
    }
}

impl Tactic for OfAllOutputs {
    fn rule(&self) -> &'static str {
        "BDD"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let graph = &turn.knowledge.graph;
        self.0.take_if(|old| old.version.is_outdated(turn.knowledge));
        let compilation = self.0.get_or_insert_with(|| {
            let mut roots = graph.outputs().to_vec();
            roots.retain(|root| !root.is_constant());
            Compilation::new(graph, &roots, turn)
        });
        Ok(compilation.pursue(turn, turn.effort)?.map_or_else(Finding::default, |constraints| {
            let settled = (0..graph.outputs().len()).collect();
            Finding { constraints, settled, ..Finding::default() }
        }))
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let is_lost = |old: &Compilation| old.is_lost() && !old.version.is_outdated(knowledge);
        // Of several outputs, a few single ones are mostly enough.
        let delay = if knowledge.unsettled > 1 { solver_start(knowledge) } else { Duration::ZERO };
        (!self.0.as_ref().is_some_and(is_lost)).then_some(delay)
    }

    fn kind(&self) -> Kind {
        if self.0.as_ref().is_some_and(|it| it.has_blown_up) { Kind::BlownUpBdd } else { Kind::Bdd }
    }
}

struct Compilation {
    support: Vec<usize>,
    race: Race,
    /// The diagram, if there has not been time to find its periods.
    compiled: Option<Bdd>,
    version: Version,
    /// How long it has been pursued.
    time: Duration,
    /// Its time and the gates that were left, when its pace was last judged.
    last_judged: (Duration, usize),
    /// Whether the last doubling of its time got it hardly any nearer to the end.
    has_blown_up: bool,
}

impl Compilation {
    fn new(graph: &Graph, roots: &[Lit], turn: &Turn) -> Self {
        let Cone { graph: cone, support } = Cones::new(graph).cut(roots);
        let race = Race::new(&cone, turn.kept_memory());
        let (version, time) = (turn.knowledge.version(), Duration::ZERO);
        let last_judged = (time, race.gates_left());
        Self { support, race, compiled: None, version, time, last_judged, has_blown_up: false }
    }

    /// The constraints of the roots, if they are compiled within `time`.
    fn pursue(&mut self, turn: &Turn, time: Duration) -> Result<Option<Vec<Vector>>, LimitReached> {
        let (start, limits) = (Instant::now(), &turn.job.limits);
        let slice = time.div_duration_f64(EFFORT_PER_BDD_VISIT) as u64;
        let slice = slice.clamp(*BDD_SLICES.start(), *BDD_SLICES.end());
        while start.elapsed() < time && !self.race.is_over() {
            limits.check_time()?;
            self.compiled = self.race.advance(slice);
        }
        let constraints = self.solve(self.time + start.elapsed(), limits)?;
        self.time += start.elapsed();
        let is_proof = turn.knowledge.has_last_candidates();
        self.judge_pace(if is_proof { LEAST_LAST_BDD_TRIAL } else { LEAST_BDD_TRIAL });
        Ok(constraints)
    }

    /// The constraints of a compiled diagram. With thousands of inputs that can take far longer than
    /// compiling, and cannot pause, so each try gets about the time that was `spent` before it.
    fn solve(
        &mut self,
        spent: Duration,
        limits: &Limits,
    ) -> Result<Option<Vec<Vector>>, LimitReached> {
        let Some(bdd) = self.compiled.take() else { return Ok(None) };
        let give_up_at = Instant::now() + LEAST_BDD_TRIAL.max(2 * spent);
        match one_pass::periods(&bdd, &limits.ending_by(Some(give_up_at))) {
            Ok(periods) => {
                let constraints = periods.annihilator(self.support.len());
                return Ok(Some(
                    constraints.basis().iter().map(|it| it.spread(&self.support)).collect(),
                ));
            }
            Err(LimitReached::Time) => self.compiled = Some(bdd),
            Err(LimitReached::Memory) => {}
        }
        limits.check_time().map(|()| None)
    }

    fn judge_pace(&mut self, least_trial: Duration) {
        let ((time_then, left_then), left) = (self.last_judged, self.race.gates_left());
        if self.time >= LEAST_BDD_TRIAL.max(2 * time_then) {
            let is_slow = left > HOPELESS_BDD_PACE * (1 + left_then.saturating_sub(left));
            self.has_blown_up = is_slow && self.time >= least_trial;
            self.last_judged = (self.time, left);
        }
    }

    /// Whether it has outgrown the memory, or is done.
    fn is_lost(&self) -> bool {
        self.race.is_over() && self.compiled.is_none()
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
