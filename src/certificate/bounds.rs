//! The formulas whose refutations prove V(f) = W.

use super::formula::{FALSE, Formula, Signal, TRUE, negated_if};
use super::manifest::Point;
use crate::circuit::Graph;
use crate::function::Kind;
use crate::gf2::Vector;
use crate::{Function, LimitReached, Limits};

// The names of the files, before `.cnf` and `.lrat`. `PERIOD` is followed by a position in the basis.
pub(crate) const PERIOD: &str = "period-";
pub(crate) const IGNORED: &str = "ignored";
pub(crate) const NO_OTHER: &str = "no-other";

/// The circuit whose periods are the vectors of this `kind` that stay `within` those inputs.
pub(crate) fn posed(function: &Function, kind: Kind, within: Option<&[usize]>) -> Graph {
    let circuit = Function::from(function.to_circuit().into_owned());
    circuit.posing(kind, within).to_circuit().graph().clone()
}

/// One formula of the lower bound. It says that f differs at two points.
pub(crate) enum Miter<'a> {
    /// At x and x + `shift`. One of the two is 0 at the pivot, so x is taken to be that one.
    Period { position: usize, shift: &'a Vector },
    /// At x, and at x with all these inputs set to 0. If it never does, f ignores each of them.
    Ignored(Vec<usize>),
}

/// The lower bound. A vector needs no formula if no input that it flips has a path to an output,
/// and several that flip one input each share a formula.
pub(crate) fn miters<'a>(graph: &Graph, basis: &'a [Vector]) -> Vec<Miter<'a>> {
    let reads = graph.reads();
    let mut read: Vec<(usize, &Vector)> =
        basis.iter().enumerate().filter(|(_, shift)| shift.ones().any(|one| reads[one])).collect();
    let mut miters = Vec::new();
    if read.iter().filter(|(_, shift)| shift.weight() == 1).count() > 1 {
        let units = read.extract_if(.., |(_, shift)| shift.weight() == 1);
        miters.push(Miter::Ignored(units.flat_map(|(_, shift)| shift.ones()).collect()));
    }
    miters.extend(read.into_iter().map(|(position, shift)| Miter::Period { position, shift }));
    miters
}

impl Miter<'_> {
    /// The name of its files.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Period { position, .. } => format!("{PERIOD}{position}"),
            Self::Ignored(_) => IGNORED.to_owned(),
        }
    }

    pub(crate) fn formula(&self, graph: &Graph, limits: &Limits) -> Result<Formula, LimitReached> {
        let mut here = inputs(graph);
        let mut there = here.clone();
        match self {
            Self::Period { shift, .. } => {
                shift.ones().for_each(|one| there[one] = -there[one]);
                shift.ones().take(1).for_each(|pivot| (here[pivot], there[pivot]) = (FALSE, TRUE));
            }
            Self::Ignored(ignored) => ignored.iter().for_each(|&input| there[input] = FALSE),
        }
        let mut formula = Formula::new(graph.input_count());
        let (here, there) =
            (formula.copy(graph, &here, limits)?, formula.copy(graph, &there, limits)?);
        let differences: Vec<Signal> =
            here.into_iter().zip(there).map(|(a, b)| formula.xor(a, b)).collect();
        formula.require_any(differences);
        Ok(formula)
    }
}

/// The upper bound. It says that some s ≠ 0 is 0 at the pivots of W and agrees with f on some points.
///
/// A period outside W would give such an s: add to it the basis vectors whose pivots it flips.
/// That sum is a period only if they are, so the bound that stands alone is dim V(f) ≤ dim W.
pub(crate) struct NoOther<'a> {
    graph: &'a Graph,
    shift: Vec<Signal>,
    pub(crate) formula: Formula,
}

impl<'a> NoOther<'a> {
    pub(crate) fn new(graph: &'a Graph, basis: &[Vector]) -> Self {
        let mut shift = inputs(graph);
        basis.iter().filter_map(Vector::lowest).for_each(|pivot| shift[pivot] = FALSE);
        let mut formula = Formula::new(graph.input_count());
        formula.require_any(shift.iter().copied());
        Self { graph, shift, formula }
    }

    /// Requires that the point's outputs have the same values at x + s as at x.
    pub(crate) fn add(&mut self, point: &Point, limits: &Limits) -> Result<(), LimitReached> {
        let roots: Vec<_> = point.outputs.iter().map(|&at| self.graph.outputs()[at]).collect();
        let cone = self.graph.cone(&roots);
        let (mut here, mut there) = (vec![FALSE; self.shift.len()], self.shift.clone());
        point.ones.iter().for_each(|&one| (here[one], there[one]) = (TRUE, -self.shift[one]));
        // A copy on constants folds to constants.
        let values = self.formula.copy(&cone, &here, limits)?;
        for (output, value) in self.formula.copy(&cone, &there, limits)?.into_iter().zip(values) {
            self.formula.require_any([negated_if(value == FALSE, output)]);
        }
        Ok(())
    }
}

fn inputs(graph: &Graph) -> Vec<Signal> {
    (0..graph.input_count()).map(Formula::input).collect()
}
