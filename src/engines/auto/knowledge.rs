//! What is proven about V(f) so far.

use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use super::rules::structure;
use crate::circuit::{Graph, Lit, Program};
use crate::gf2::{Subspace, Vector};

/// V(f) is `periods` plus the periods of `graph` that lie in `open`.
#[derive(Clone)]
pub(super) struct Knowledge {
    pub(super) periods: Subspace,
    /// The shifts that pass all `checks`, which include being zero at the pivots of `periods`.
    pub(super) open: Arc<Subspace>,
    pub(super) checks: Arc<Subspace>,
    /// For each input, whether an open shift flips it.
    pub(super) is_open: Vec<bool>,
    /// For each input, whether it reaches an and gate of f.
    is_nonlinear: Arc<[bool]>,
    /// f with the pivots of `periods` fixed, and false for the outputs that all open shifts keep.
    pub(super) graph: Arc<Graph>,
    program: Arc<OnceLock<Program>>,
    /// For shifts that are no periods, a point that shows it.
    pub(super) witnesses: HashMap<Vector, Arc<Vector>>,
    /// Points that were hard to find, latest last.
    pub(super) rare_points: Vec<Arc<Vector>>,
}

/// What a tactic proved. It stays true however the knowledge has grown meanwhile.
#[derive(Default)]
pub(super) struct Finding {
    /// Vectors that are orthogonal to every open period.
    pub(super) checks: Vec<Vector>,
    pub(super) periods: Vec<Vector>,
    /// Outputs that every shift keeps that passes the checks.
    pub(super) settled: Vec<usize>,
    pub(super) witnesses: Vec<(Vector, Vector)>,
    pub(super) rare_points: Vec<Vector>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum News {
    None,
    /// An output was settled or a suspect refuted.
    Minor,
    /// The open space shrank.
    Narrower,
}

impl Finding {
    pub(super) fn is_empty(&self) -> bool {
        let Self { checks, periods, settled, witnesses, rare_points } = self;
        checks.len() + periods.len() + settled.len() + witnesses.len() + rare_points.len() == 0
    }
}

impl Knowledge {
    pub(super) fn new(graph: &Graph) -> Self {
        let mut knowledge = Self {
            periods: Subspace::zero(),
            open: Arc::new(Subspace::full(graph.input_count())),
            checks: Arc::default(),
            is_open: Vec::new(),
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

    /// Whether f on a coset of the open space has fewer inputs than f.
    pub(super) fn has_smaller_cosets(&self) -> bool {
        self.checks.dimension() > self.periods.dimension()
    }

    /// The basis vectors of the open space that do more than negate some outputs.
    pub(super) fn nonlinear_shifts(&self) -> impl Iterator<Item = &Vector> {
        self.open.basis().iter().filter(|shift| shift.ones().any(|one| self.is_nonlinear[one]))
    }

    /// Whether some basis vector of the open space is known to be no period.
    pub(super) fn has_witness(&self) -> bool {
        self.open.basis().iter().any(|shift| self.witnesses.contains_key(shift))
    }

    /// The basis vectors of the open space that may yet be periods.
    pub(super) fn suspects(&self) -> impl Iterator<Item = &Vector> {
        self.open.basis().iter().filter(|shift| !self.witnesses.contains_key(*shift))
    }

    /// Adds `finding`, and tells how much was new.
    pub(super) fn learn(&mut self, finding: Finding) -> News {
        let Finding { checks, periods, settled, witnesses, rare_points } = finding;
        let before = (self.open.dimension(), self.witnesses.len());
        self.witnesses.extend(witnesses.into_iter().map(|(shift, point)| (shift, Arc::new(point))));
        self.rare_points.extend(rare_points.into_iter().map(Arc::new));
        self.narrow(checks, periods);
        let settles = settled.iter().any(|&output| !self.graph.outputs()[output].is_constant());
        if settles || self.open.dimension() < before.0 {
            self.simplify(&settled);
        }
        if self.open.dimension() < before.0 {
            News::Narrower
        } else if settles || self.witnesses.len() > before.1 {
            News::Minor
        } else {
            News::None
        }
    }

    fn narrow(&mut self, mut checks: Vec<Vector>, mut periods: Vec<Vector>) {
        periods.retain(|period| !self.periods.contains(period));
        let mut new_pivots = Vec::new();
        if !periods.is_empty() {
            let old_pivots: Vec<usize> = self.periods.pivots().collect();
            self.periods = Subspace::span(self.periods.basis().iter().cloned().chain(periods));
            new_pivots
                .extend(self.periods.pivots().filter(|new| old_pivots.binary_search(new).is_err()));
            checks.extend(new_pivots.iter().copied().map(Vector::unit));
        }
        checks.retain(|check| !self.checks.contains(check));
        if !checks.is_empty() {
            self.checks =
                Arc::new(Subspace::span(self.checks.basis().iter().cloned().chain(checks)));
            self.open = Arc::new(self.checks.annihilator(self.graph.input_count()));
        }
        if !new_pivots.is_empty() && self.open.dimension() > 0 {
            let reads = self.graph.reads();
            if new_pivots.iter().any(|&pivot| reads[pivot]) {
                self.replace_graph(self.graph.smaller_cofactor(&new_pivots));
            }
        }
    }

    /// Drops the `settled` outputs and those that no open shift reaches, and takes the periods that
    /// the structure of the rest shows.
    fn simplify(&mut self, settled: &[usize]) {
        while self.open.dimension() > 0 {
            self.is_open = vec![false; self.graph.input_count()];
            for one in self.open.basis().iter().flat_map(Vector::ones) {
                self.is_open[one] = true;
            }
            let mut outputs = structure::outputs_reading(&self.graph, &self.is_open);
            settled.iter().for_each(|&output| outputs[output] = Lit::FALSE);
            if outputs != self.graph.outputs() {
                self.replace_graph(self.graph.cone(&outputs));
            }
            let Some(forms) = structure::linear_forms(&self.graph, &self.is_open) else { break };
            let kept = Subspace::span(self.checks.basis().iter().cloned().chain(forms));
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
