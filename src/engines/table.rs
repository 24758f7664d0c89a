//! `table`: the truth table of each output over the inputs that it reads.

use std::collections::BTreeMap;

use super::{Engine, Method};
use crate::Function;
use crate::bdd::Bdd;
use crate::circuit::{Cones, Graph, Lit};
use crate::gf2::Subspace;
use crate::methods::truth_table::TruthTable;
use crate::run::{Job, Stop};

pub(super) const ENGINE: Engine = Engine {
    name: "table",
    summary: "packed truth tables, for outputs that read at most 30 inputs",
    method: Method::AsGiven(solve),
};

const REACH: usize = 30;
/// Outputs that read the same inputs are simulated together, in tables of this size in all.
const BATCH_BYTES: u64 = 1 << 28;

fn solve(function: &Function, job: &Job) -> Result<Subspace, Stop> {
    let mut bound = Bound { inputs: function.input_count(), constraints: Subspace::zero(), job };
    match function {
        Function::Circuit(circuit) => tabulate_graph(circuit.graph(), &mut bound)?,
        Function::Bdd(bdd) => tabulate_bdd(bdd, &mut bound)?,
    }
    Ok(bound.constraints.annihilator(bound.inputs))
}

/// The periods of the outputs so far, as the parity constraints that they satisfy.
struct Bound<'a> {
    inputs: usize,
    constraints: Subspace,
    job: &'a Job,
}

impl Bound<'_> {
    /// A table, and twice its size for the shifts that are still possible.
    fn admit(&self, support: usize) -> Result<(), Stop> {
        Stop::check_reach("`table` takes outputs that read", support, REACH)?;
        self.job.check_room(3 * TruthTable::bytes(support))
    }

    fn narrow(&mut self, table: &TruthTable, support: &[usize]) -> Result<(), Stop> {
        let constraints =
            table.periods(&self.job.limits)?.annihilator(support.len()).spread(support);
        if !constraints.basis().iter().all(|check| self.constraints.contains(check)) {
            self.constraints = self.constraints.sum(&constraints);
            self.job.constrain("truth table", self.constraints.clone());
        }
        Ok(self.job.limits.check_time()?)
    }

    fn is_zero(&self) -> bool {
        self.constraints.dimension() == self.inputs
    }
}

fn tabulate_graph(graph: &Graph, bound: &mut Bound) -> Result<(), Stop> {
    let mut cones = Cones::new(graph);
    let mut by_support: BTreeMap<Vec<usize>, Vec<Lit>> = BTreeMap::new();
    for &output in graph.outputs() {
        let support = cones.cut(&[output]).support;
        bound.admit(support.len())?;
        by_support.entry(support).or_default().push(output);
    }
    for (support, outputs) in by_support {
        let room = BATCH_BYTES.min(bound.job.limits.memory() / 3);
        let batch = (room / TruthTable::bytes(support.len())).max(1) as usize;
        for roots in outputs.chunks(batch) {
            for table in TruthTable::of_graph(&cones.cut(roots).graph, &bound.job.limits)? {
                bound.narrow(&table, &support)?;
                if bound.is_zero() {
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

fn tabulate_bdd(bdd: &Bdd, bound: &mut Bound) -> Result<(), Stop> {
    let part = |output: usize| {
        let part = bdd.select_outputs(&[output]);
        let levels: Vec<u32> = part.levels().map(|nodes| nodes[0].level).collect();
        (part, levels)
    };
    if bdd.order().len() > REACH {
        (0..bdd.roots().len()).try_for_each(|output| bound.admit(part(output).1.len()))?;
    }
    for (part, levels) in (0..bdd.roots().len()).map(part) {
        bound.admit(levels.len())?;
        let support: Vec<usize> = levels.iter().map(|&level| bdd.order()[level as usize]).collect();
        bound.narrow(&TruthTable::of_bdd(&part, &levels), &support)?;
        if bound.is_zero() {
            break;
        }
    }
    Ok(())
}
