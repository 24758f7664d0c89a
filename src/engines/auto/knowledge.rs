//! What is proven about V(f) so far.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::finding::Finding;
use super::rules::structure;
use super::tuning::NEW_PROBLEM;
use crate::Limits;
use crate::circuit::{Graph, Lit, Program};
use crate::gf2::{Subspace, Vector};

/// V(f) is `periods` plus the periods of `graph` that lie in `candidates`.
#[derive(Clone)]
pub(super) struct Knowledge {
    pub(super) periods: Subspace,
    /// The candidate space: the shifts that meet all the parity `constraints`. Those include being
    /// zero at the pivots of `periods`.
    pub(super) candidates: Arc<Subspace>,
    pub(super) constraints: Arc<Subspace>,
    /// For each input, whether a candidate flips it.
    pub(super) can_flip: Vec<bool>,
    /// For each input, whether it reached an and gate when this generation began.
    is_nonlinear: Arc<[bool]>,
    /// f or a simpler graph in its place, with the pivots of `periods` fixed, and false for the
    /// outputs that all candidates keep.
    pub(super) graph: Arc<Graph>,
    /// f itself, with all its outputs.
    pub(super) original: Arc<Graph>,
    /// How many graphs have taken the place of f. An output's position holds for one generation.
    pub(super) generation: usize,
    /// The number of outputs that are not constant.
    pub(super) unsettled: usize,
    /// Whether the wiring of `graph` is known to show no further period, which takes an elimination.
    is_wiring_exhausted: bool,
    program: Arc<OnceLock<Program>>,
    /// For shifts that are no periods, a point that shows it.
    pub(super) witnesses: HashMap<Vector, Arc<Vector>>,
    /// Points that were hard to find, latest last.
    pub(super) rare_points: Vec<Arc<Vector>>,
    /// Those of them that took a solver more than one turn.
    pub(super) hard_points: Vec<Vector>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum News {
    None,
    /// A candidate was refuted, which moves no bound.
    Witness,
    /// An output was settled.
    Minor,
    /// The candidate space shrank, or a simpler graph was found.
    Major,
}

/// Which graph a tactic began its work on.
#[derive(Clone, Copy)]
pub(super) struct Version {
    generation: usize,
    gates: usize,
    unsettled: usize,
}

impl Version {
    /// Whether the graph has changed so much that the work should start again.
    pub(super) fn is_outdated(self, knowledge: &Knowledge) -> bool {
        knowledge.generation != self.generation
            || (knowledge.graph.gate_count() as f64) < self.gates as f64 * NEW_PROBLEM
            || 2 * knowledge.unsettled <= self.unsettled
    }
}

impl Knowledge {
    /// What the wiring shows, or as much of it as there is time for.
    pub(super) fn new(graph: &Graph, limits: &Limits) -> Self {
        let mut knowledge = Self {
            periods: Subspace::zero(),
            candidates: Arc::new(Subspace::full(graph.input_count())),
            constraints: Arc::default(),
            can_flip: vec![true; graph.input_count()],
            is_nonlinear: structure::nonlinear_inputs(graph).into(),
            graph: Arc::default(),
            original: Arc::default(),
            generation: 0,
            unsettled: 0,
            is_wiring_exhausted: false,
            program: Arc::default(),
            witnesses: HashMap::new(),
            rare_points: Vec::new(),
            hard_points: Vec::new(),
        };
        knowledge.replace_graph(graph.clone());
        knowledge.original = knowledge.graph.clone();
        knowledge.simplify(&[], limits);
        knowledge
    }

    pub(super) fn version(&self) -> Version {
        let Self { generation, unsettled, .. } = *self;
        Version { generation, gates: self.graph.gate_count(), unsettled }
    }

    pub(super) fn program(&self) -> &Program {
        self.program.get_or_init(|| Program::new(&self.graph))
    }

    /// Whether `graph` has fewer outputs left than f.
    pub(super) fn has_dropped_outputs(&self) -> bool {
        self.unsettled < varying_outputs(&self.original)
    }

    /// Whether f on a coset of the candidate space has fewer inputs than f.
    pub(super) fn has_smaller_cosets(&self) -> bool {
        self.constraints.dimension() > self.periods.dimension()
    }

    /// The basis vectors of the candidate space that do more than negate some outputs.
    pub(super) fn nonlinear_shifts(&self) -> impl Iterator<Item = &Vector> {
        let is_nonlinear = |shift: &&Vector| shift.ones().any(|one| self.is_nonlinear[one]);
        self.candidates.basis().iter().filter(is_nonlinear)
    }

    /// Whether some basis vector of the candidate space is known to be no period.
    pub(super) fn has_witness(&self) -> bool {
        self.candidates.basis().iter().any(|shift| self.witnesses.contains_key(shift))
    }

    /// The unrefuted candidates: the basis vectors that may yet be periods.
    pub(super) fn unrefuted(&self) -> impl Iterator<Item = &Vector> {
        self.candidates.basis().iter().filter(|shift| !self.witnesses.contains_key(*shift))
    }

    /// Whether `shift` is a candidate against which no witness is known.
    pub(super) fn is_unrefuted(&self, shift: &Vector) -> bool {
        self.candidates.contains(shift) && !self.witnesses.contains_key(shift)
    }

    /// Whether all that is unrefuted is one or two candidates.
    pub(super) fn has_last_candidates(&self) -> bool {
        (1..=2).contains(&self.unrefuted().take(3).count())
    }

    /// Adds a `finding` that was made in the given `generation`, and tells how much was new.
    pub(super) fn learn(&mut self, finding: Finding, generation: usize, limits: &Limits) -> News {
        if finding.are_points_hard {
            self.hard_points.extend_from_slice(&finding.rare_points);
        }
        let Finding {
            constraints, periods, mut settled, simplified, witnesses, rare_points, ..
        } = finding;
        let (dimension, refuted) = (self.candidates.dimension(), self.witnesses.len());
        self.witnesses.extend(witnesses.into_iter().map(|(shift, point)| (shift, Arc::new(point))));
        self.rare_points.extend(rare_points.into_iter().map(Arc::new));
        self.narrow(constraints, periods);
        let mut is_major = self.candidates.dimension() < dimension;
        if let Some(graph) = simplified.filter(|_| generation == self.generation) {
            self.begin_generation(graph);
            is_major = true;
        }
        let is_current = generation == self.generation;
        settled.retain(|&output| is_current && !self.graph.outputs()[output].is_constant());
        if is_major || !settled.is_empty() {
            self.simplify(&settled, limits);
        }
        if is_major {
            News::Major
        } else if !settled.is_empty() {
            News::Minor
        } else if self.witnesses.len() > refuted {
            News::Witness
        } else {
            News::None
        }
    }

    fn begin_generation(&mut self, graph: Graph) {
        self.generation += 1;
        self.is_nonlinear = structure::nonlinear_inputs(&graph).into();
        self.replace_graph(graph);
        // Another thread may have found periods since the graph was made.
        self.fix(&self.periods.pivots().collect::<Vec<_>>());
    }

    fn narrow(&mut self, mut constraints: Vec<Vector>, mut periods: Vec<Vector>) {
        periods.retain(|period| !self.periods.contains(period));
        let mut new_pivots = Vec::new();
        if !periods.is_empty() {
            let old_pivots: Vec<usize> = self.periods.pivots().collect();
            self.periods = Subspace::span(self.periods.basis().iter().cloned().chain(periods));
            new_pivots
                .extend(self.periods.pivots().filter(|new| old_pivots.binary_search(new).is_err()));
            constraints.extend(new_pivots.iter().copied().map(Vector::unit));
        }
        constraints.retain(|constraint| !self.constraints.contains(constraint));
        if !constraints.is_empty() {
            let all = self.constraints.basis().iter().cloned().chain(constraints);
            self.constraints = Arc::new(Subspace::span(all));
            self.candidates = Arc::new(self.constraints.annihilator(self.graph.input_count()));
            self.can_flip.fill(false);
            for one in self.candidates.basis().iter().flat_map(Vector::ones) {
                self.can_flip[one] = true;
            }
        }
        self.fix(&new_pivots);
    }

    /// Gives constant values to `pivots` of the periods.
    fn fix(&mut self, pivots: &[usize]) {
        if !pivots.is_empty() && self.candidates.dimension() > 0 {
            let reads = self.graph.reads();
            if pivots.iter().any(|&pivot| reads[pivot]) {
                self.replace_graph(self.graph.smaller_cofactor(pivots));
            }
        }
    }

    /// Drops the `settled` outputs and those that no candidate reaches, and takes the bounds that
    /// the wiring of the rest shows. The knowledge is true wherever the time limit ends this.
    fn simplify(&mut self, settled: &[usize], limits: &Limits) {
        while self.candidates.dimension() > 0 && limits.check_time().is_ok() {
            self.narrow(structure::copied_inputs(&self.graph), Vec::new());
            if self.candidates.dimension() == 0 {
                break;
            }
            let mut outputs = structure::outputs_reading(&self.graph, &self.can_flip);
            settled.iter().for_each(|&output| outputs[output] = Lit::FALSE);
            if outputs != self.graph.outputs() {
                self.replace_graph(self.graph.cone(&outputs));
            }
            if self.is_wiring_exhausted {
                break;
            }
            let Some(forms) = structure::linear_forms(&self.graph, &self.can_flip) else { break };
            let kept = Subspace::span(self.constraints.basis().iter().cloned().chain(forms));
            if kept.dimension() == self.graph.input_count() {
                self.is_wiring_exhausted = true;
                break;
            }
            self.narrow(Vec::new(), kept.annihilator(self.graph.input_count()).basis().to_vec());
        }
    }

    fn replace_graph(&mut self, graph: Graph) {
        self.unsettled = varying_outputs(&graph);
        self.graph = Arc::new(graph);
        self.program = Arc::default();
        self.is_wiring_exhausted = false;
    }
}

fn varying_outputs(graph: &Graph) -> usize {
    graph.outputs().iter().filter(|output| !output.is_constant()).count()
}
