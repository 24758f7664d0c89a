//! The proof that there is no other period, by the CEGAR loop on the certificate's own formula.
//!
//! The solver proposes a shift that agrees with f on the points so far, and a point where it fails
//! is added, until the formula is unsatisfiable. Each point costs a copy of the gates that feed its
//! outputs. So outputs with few gates are used first, and those that can say nothing new are left out.

use std::io;
use std::time::{Duration, Instant};

use super::folder::Draft;
use super::outcome::CertifyError;
use super::refuter::{Halt, Refuter};
use crate::certificate::bounds::{NO_OTHER, NoOther};
use crate::certificate::manifest::Point;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::gf2::{Subspace, Vector};
use crate::sat::{Cadical, Query, Verdict, miter};
use crate::{LimitReached, Limits};

/// The cheap outputs have at most one in so many of the gates.
const CHEAP_SHARE: usize = 8;
/// The time to look for a point that fails on a cheap output. There need be none, and a proof of
/// that would be wasted.
const CHEAP_SEARCH: Duration = Duration::from_millis(50);

pub(super) struct UpperBound<'a> {
    no_other: NoOther<'a>,
    refuter: Refuter<'a>,
    pub(super) points: Vec<Point>,
    /// The circuit with all `pivots` set to `pivot_value`. Any point is a period away from such a one.
    cofactor: Graph,
    pivots: Vector,
    pivot_value: bool,
    has_origin: bool,
    cheap_outputs: Vec<usize>,
    limits: &'a Limits,
}

impl<'a> UpperBound<'a> {
    pub(super) fn new(
        graph: &'a Graph,
        basis: &[Vector],
        draft: &'a Draft,
        limits: &'a Limits,
    ) -> io::Result<Self> {
        let pivots: Vector = basis.iter().filter_map(Vector::lowest).collect();
        let [low, high] = [false, true].map(|value| {
            let fixed = pivots.ones().map(|pivot| (pivot, value));
            CircuitBuilder::new(graph.input_count()).into_cofactor(graph, fixed)
        });
        let pivot_value = high.gate_count() < low.gate_count();
        let cofactor = if pivot_value { high } else { low };
        Ok(Self {
            no_other: NoOther::new(graph, basis),
            refuter: Refuter::new(graph.input_count(), draft, limits)?,
            points: Vec::new(),
            cheap_outputs: cheap_outputs(&cofactor),
            cofactor,
            pivots,
            pivot_value,
            has_origin: false,
            limits,
        })
    }

    /// Works until `pause_at`, and tells whether the proof is stored.
    pub(super) fn advance(&mut self, pause_at: Instant) -> Result<bool, Halt> {
        while Instant::now() < pause_at {
            self.limits.check_time()?;
            match self.refuter.solve(&self.no_other.formula, pause_at)? {
                Verdict::Satisfied(model) => self.rule_out(&model)?,
                Verdict::Unsatisfiable => {
                    self.refuter.store(NO_OTHER, &self.no_other.formula)?;
                    return Ok(true);
                }
                Verdict::Open => {}
            }
        }
        Ok(false)
    }

    /// Adds points on which the solver's `model` fails.
    fn rule_out(&mut self, model: &Vector) -> Result<(), Halt> {
        let shift = model ^ &(model & &self.pivots);
        let useful = outputs_beyond(&self.cofactor, &self.refuter.zero_inputs());
        let is_cheap = |output: &usize| self.cheap_outputs.binary_search(output).is_ok();
        let cheap: Vec<usize> = useful.iter().copied().filter(is_cheap).collect();
        let soon = Instant::now() + CHEAP_SEARCH;
        let (point, outputs) = match self.counterexample(&shift, &cheap, Some(soon))? {
            Some(point) => (point, cheap),
            // Arithmetic often has a value at zero that it has nowhere else, which settles all.
            None if !std::mem::replace(&mut self.has_origin, true) => {
                return Ok(self.add(&Vector::zero(), &useful)?);
            }
            None => match self.counterexample(&shift, &useful, None)? {
                Some(point) => (point, useful),
                None => {
                    let reason = "there is a vector outside it".to_owned();
                    return Err(Halt::Error(CertifyError::WrongSpace(reason)));
                }
            },
        };
        // One of the two has the rarer value of f, and only that one rules out much.
        self.add(&point, &outputs)?;
        Ok(self.add(&(&point ^ &shift), &outputs)?)
    }

    /// A point at which `shift` changes one of `outputs`, unless none is found by `deadline`.
    fn counterexample(
        &self,
        shift: &Vector,
        outputs: &[usize],
        deadline: Option<Instant>,
    ) -> Result<Option<Vector>, LimitReached> {
        let miter = miter(&cone_of(&self.cofactor, outputs), &Subspace::span([shift.clone()]));
        match Query::<Cadical>::new(&miter, self.limits).pursue(deadline, &|_| ())? {
            Verdict::Satisfied(point) => Ok(Some(point)),
            Verdict::Unsatisfiable | Verdict::Open => Ok(None),
        }
    }

    /// Adds a point of the cofactor.
    fn add(&mut self, point: &Vector, outputs: &[usize]) -> Result<(), LimitReached> {
        let high = point | &self.pivots;
        let point = if self.pivot_value { high } else { &high ^ &self.pivots };
        let point = Point { ones: point.ones().collect(), outputs: outputs.to_vec() };
        self.no_other.add(&point, self.limits)?;
        self.points.push(point);
        Ok(())
    }
}

fn cone_of(graph: &Graph, outputs: &[usize]) -> Graph {
    graph.cone(&outputs.iter().map(|&output| graph.outputs()[output]).collect::<Vec<Lit>>())
}

/// The outputs that read some input besides the `settled` ones.
fn outputs_beyond(graph: &Graph, settled: &Vector) -> Vec<usize> {
    let marks: Vec<u64> = (0..graph.input_count()).map(|at| (!settled.get(at)).into()).collect();
    let paths = graph.paths_from(&marks);
    (0..graph.outputs().len()).filter(|&at| paths[graph.outputs()[at].node()] != [0; 2]).collect()
}

/// As many of the shallowest outputs as stay within their share of the gates, ascending.
fn cheap_outputs(graph: &Graph) -> Vec<usize> {
    let mut depths = vec![0u32; graph.node_count()];
    for (node, gate) in graph.gates() {
        let [a, b] = gate.fanins().map(|fanin| depths[fanin.node()]);
        depths[node] = a.max(b) + 1;
    }
    let mut outputs: Vec<usize> = (0..graph.outputs().len()).collect();
    outputs.sort_by_key(|&output| depths[graph.outputs()[output].node()]);
    let counts: Vec<usize> = (1..=outputs.len()).collect();
    let fits = |&count: &usize| {
        cone_of(graph, &outputs[..count]).gate_count() * CHEAP_SHARE <= graph.gate_count()
    };
    outputs.truncate(counts.partition_point(fits));
    outputs.sort_unstable();
    outputs
}
