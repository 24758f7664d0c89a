//! What is proven about V(f) so far.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::finding::Finding;
use super::rules::structure;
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
    /// For each input, whether it reaches an and gate of f.
    is_nonlinear: Arc<[bool]>,
    /// f with the pivots of `periods` fixed, and false for the outputs that all candidates keep.
    pub(super) graph: Arc<Graph>,
    program: Arc<OnceLock<Program>>,
    /// For shifts that are no periods, a point that shows it.
    pub(super) witnesses: HashMap<Vector, Arc<Vector>>,
    /// Points that were hard to find, latest last.
    pub(super) rare_points: Vec<Arc<Vector>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum News {
    None,
    /// An output was settled or a candidate refuted.
    Minor,
    /// The candidate space shrank.
    Narrower,
}

impl Knowledge {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut knowledge = Self {
            periods: Subspace::zero(),
            candidates: Arc::new(Subspace::full(graph.input_count())),
            constraints: Arc::default(),
            can_flip: Vec::new(),
            is_nonlinear: structure::nonlinear_inputs(graph).into(),
            graph: Arc::new(graph.clone()),
            program: Arc::default(),
            witnesses: HashMap::new(),
            rare_points: Vec::new(),
        };
        knowledge.simplify(&[]);
        knowledge
    }

    pub(super) fn program(&self) -> &Program {
        self.program.get_or_init(|| Program::new(&self.graph))
    }

    /// Whether f on a coset of the candidate space has fewer inputs than f.
    pub(super) fn has_smaller_cosets(&self) -> bool {
        self.constraints.dimension() > self.periods.dimension()
    }

    /// The basis vectors of the candidate space that do more than negate some outputs.
    pub(super) fn nonlinear_shifts(&self) -> impl Iterator<Item = &Vector> {
        self.candidates
            .basis()
            .iter()
            .filter(|shift| shift.ones().any(|one| self.is_nonlinear[one]))
    }

    /// Whether some basis vector of the candidate space is known to be no period.
    pub(super) fn has_witness(&self) -> bool {
        self.candidates.basis().iter().any(|shift| self.witnesses.contains_key(shift))
    }

    /// The unrefuted candidates: the basis vectors that may yet be periods.
    pub(super) fn unrefuted(&self) -> impl Iterator<Item = &Vector> {
        self.candidates.basis().iter().filter(|shift| !self.witnesses.contains_key(*shift))
    }

    /// Adds `finding`, and tells how much was new.
    pub(super) fn learn(&mut self, finding: Finding) -> News {
        let Finding { constraints, periods, settled, witnesses, rare_points } = finding;
        let before = (self.candidates.dimension(), self.witnesses.len());
        self.witnesses.extend(witnesses.into_iter().map(|(shift, point)| (shift, Arc::new(point))));
        self.rare_points.extend(rare_points.into_iter().map(Arc::new));
        self.narrow(constraints, periods);
        let settles = settled.iter().any(|&output| !self.graph.outputs()[output].is_constant());
        if settles || self.candidates.dimension() < before.0 {
            self.simplify(&settled);
        }
        if self.candidates.dimension() < before.0 {
            News::Narrower
        } else if settles || self.witnesses.len() > before.1 {
            News::Minor
        } else {
            News::None
        }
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
            self.constraints = Arc::new(Subspace::span(
                self.constraints.basis().iter().cloned().chain(constraints),
            ));
            self.candidates = Arc::new(self.constraints.annihilator(self.graph.input_count()));
        }
        if !new_pivots.is_empty() && self.candidates.dimension() > 0 {
            let reads = self.graph.reads();
            if new_pivots.iter().any(|&pivot| reads[pivot]) {
                self.replace_graph(self.graph.smaller_cofactor(&new_pivots));
            }
        }
    }

    /// Drops the `settled` outputs and those that no candidate reaches, and takes the periods that
    /// the structure of the rest shows.
    fn simplify(&mut self, settled: &[usize]) {
        while self.candidates.dimension() > 0 {
            self.can_flip = vec![false; self.graph.input_count()];
            for one in self.candidates.basis().iter().flat_map(Vector::ones) {
                self.can_flip[one] = true;
            }
            let mut outputs = structure::outputs_reading(&self.graph, &self.can_flip);
            settled.iter().for_each(|&output| outputs[output] = Lit::FALSE);
            if outputs != self.graph.outputs() {
                self.replace_graph(self.graph.cone(&outputs));
            }
            let Some(forms) = structure::linear_forms(&self.graph, &self.can_flip) else { break };
            let kept = Subspace::span(self.constraints.basis().iter().cloned().chain(forms));
            if kept.dimension() == self.graph.input_count() {
                break;
            }
            self.narrow(Vec::new(), kept.annihilator(self.graph.input_count()).basis().to_vec());
        }
    }

    fn replace_graph(&mut self, graph: Graph) {
        self.graph = Arc::new(graph);
        self.program = Arc::default();
    }
}
