//! Copying a graph from the inputs up, and merging each gate into an earlier one that it equals.

use std::time::Instant;

use super::classes::Classes;
use super::comparison::{Comparer, Comparison, Subject};
use super::nearness::{Neighbourhood, Unmerged};
use super::patterns::Patterns;
use super::tuning::{
    BYTES_PER_NODE, FIRST_WORDS, GATES_PER_CLOCK, GATES_PER_TWIN, PASSES, WORTHWHILE_SPLITS,
};
use crate::circuit::{CircuitBuilder, Gate, Graph, Lit};
use crate::gf2::Vector;
use crate::{LimitReached, Limits};

/// Passes over a graph, each with higher limits than the last. It can pause at any gate.
pub(super) struct Sweep {
    graph: Graph,
    classes: Classes,
    patterns: Patterns,
    /// For each node, the earlier literal that it is proven to equal, or else itself.
    proven: Vec<Lit>,
    pass: Pass,
    limits: Limits,
    /// A simulated point at which the first output is true.
    pub(super) true_point: Option<Vector>,
}

struct Pass {
    /// Its place in [`PASSES`].
    index: usize,
    /// For each node, whether an output still depends on it after the merges of earlier passes.
    is_live: Vec<bool>,
    copy: CircuitBuilder,
    /// The literal in the copy for each node so far.
    images: Vec<Lit>,
    /// For each node of the copy, the literal of the graph that it was made for.
    origins: Vec<Lit>,
    unmerged: Unmerged,
    comparer: Comparer,
}

impl Pass {
    fn new(index: usize, graph: &Graph, proven: &[Lit], limits: &Limits) -> Self {
        let mut is_live = vec![false; graph.node_count()];
        graph.outputs().iter().for_each(|output| is_live[output.node()] = true);
        for (node, gate) in graph.gates().rev() {
            if is_live[node] && proven[node].node() < node {
                is_live[proven[node].node()] = true;
            } else if is_live[node] {
                gate.fanins().into_iter().for_each(|fanin| is_live[fanin.node()] = true);
            }
        }
        let images: Vec<Lit> = (0..graph.first_gate()).map(Lit::of_node).collect();
        Self {
            index,
            is_live,
            copy: CircuitBuilder::with_capacity(graph.input_count(), graph.gate_count()),
            origins: images.clone(),
            images,
            unmerged: Unmerged::default(),
            comparer: Comparer::new(PASSES[index], limits),
        }
    }
}

impl Sweep {
    /// Simulates `graph`, unless a sweep of it would not fit the memory.
    pub(super) fn new(graph: &Graph, limits: &Limits) -> Result<Option<Self>, LimitReached> {
        if limits.check_memory(BYTES_PER_NODE * graph.node_count() as u64).is_err() {
            return Ok(None);
        }
        let proven: Vec<Lit> = (0..graph.node_count()).map(Lit::of_node).collect();
        let mut sweep = Self {
            graph: graph.clone(),
            classes: Classes::new(graph),
            patterns: Patterns::new(graph.input_count()),
            pass: Pass::new(0, graph, &proven, limits),
            proven,
            limits: limits.clone(),
            true_point: None,
        };
        for _ in 0..FIRST_WORDS {
            sweep.refine_around(&[])?;
        }
        Ok(Some(sweep))
    }

    /// Whether so many gates may equal others that the graph looks like two similar circuits.
    pub(super) fn has_many_twins(&self) -> bool {
        let has_twin = |&(node, _): &(usize, Gate)| {
            self.classes.leader(node).is_some_and(|leader| !leader.is_constant())
        };
        self.graph.gates().filter(has_twin).count() * GATES_PER_TWIN >= self.graph.gate_count()
    }

    /// Gives the only output no more work in this pass than any other gate.
    pub(super) fn treat_output_as_a_gate(&mut self) {
        self.pass.comparer.work_for_output = PASSES[self.pass.index].per_pair;
    }

    /// Whether another pass could merge nothing more, or the last is done.
    pub(super) fn is_over(&self) -> bool {
        self.is_at_end_of_pass()
            && (self.pass.unmerged.is_empty() || self.pass.index + 1 == PASSES.len())
    }

    pub(super) fn is_at_end_of_pass(&self) -> bool {
        self.pass.images.len() == self.graph.node_count()
    }

    /// Works until the end of a pass, until `pause_at`, or until a true point is first found. Gives
    /// the conflicts that it took.
    pub(super) fn advance(&mut self, pause_at: Instant) -> Result<u64, LimitReached> {
        if self.is_at_end_of_pass() && !self.is_over() {
            self.pass = Pass::new(self.pass.index + 1, &self.graph, &self.proven, &self.limits);
        }
        let had_true_point = self.true_point.is_some();
        for node in self.pass.images.len()..self.graph.node_count() {
            if self.copy(node)? || node.is_multiple_of(GATES_PER_CLOCK) {
                self.limits.check_time()?;
                if Instant::now() >= pause_at || self.true_point.is_some() != had_true_point {
                    break;
                }
            }
        }
        Ok(std::mem::take(&mut self.pass.comparer.solver.conflicts))
    }

    /// The graph with all merges that are proven so far.
    pub(super) fn result(&self) -> Graph {
        let mut builder = CircuitBuilder::new(self.graph.input_count());
        let mut images: Vec<Lit> = (0..self.graph.first_gate()).map(Lit::of_node).collect();
        for (node, gate) in self.graph.gates() {
            images.push(match self.proven[node] {
                earlier if earlier.node() < node => earlier.through(&images),
                _ => builder.copy(gate, &images),
            });
        }
        let outputs: Vec<Lit> = self.graph.outputs().iter().map(|it| it.through(&images)).collect();
        builder.into_graph(&outputs)
    }

    /// Gives the gate at `node` its image. Tells whether that took more than structural hashing.
    fn copy(&mut self, node: usize) -> Result<bool, LimitReached> {
        let Pass { copy, images, origins, is_live, .. } = &mut self.pass;
        let image = match self.graph.gate(node) {
            Some(gate) if self.proven[node].node() == node => copy.copy(gate, images),
            _ => self.proven[node].through(images),
        };
        images.push(image);
        let is_new = image.node() == origins.len();
        let is_compared = is_new && is_live[node] && self.classes.leader(node).is_some();
        let equal = if is_new {
            origins.push(Lit::of_node(node).negated_if(image.is_negated()));
            if is_compared { self.find_equal(node)? } else { None }
        } else {
            Some(image.through(origins))
        };
        self.pass.comparer.allowance.earn(equal.is_some());
        if let Some(earlier) = equal {
            self.pass.images[node] = earlier.through(&self.pass.images);
            self.proven[node] = earlier;
            self.classes.remove(node);
        }
        Ok(is_compared)
    }

    /// An earlier literal that `node` is proven to equal. Each refuted one refines the classes.
    fn find_equal(&mut self, node: usize) -> Result<Option<Lit>, LimitReached> {
        while let Some(leader) = self.classes.leader(node) {
            let Pass { copy, images, unmerged, comparer, .. } = &mut self.pass;
            let subject = Subject { node, leader, copy: copy.graph(), images };
            if comparer.is_plainly_equal(subject, leader) {
                return Ok(Some(leader));
            }
            let [around, around_leader] = [images[node], leader.through(images)]
                .map(|it| Neighbourhood::of(copy.graph(), it));
            let comparison = if matches!(self.graph.outputs(), [only] if only.node() == node) {
                comparer.compare_output(subject)?
            } else {
                let members =
                    unmerged.by_nearness(&self.classes, (node, around), (leader, around_leader));
                comparer.compare_gate(subject, &members)?
            };
            match comparison {
                Comparison::Equal(member) => return Ok(Some(member)),
                Comparison::Different(inputs) => self.refine_around(&inputs)?,
                Comparison::Undecided => {
                    unmerged.add(&self.classes, node, around);
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Splits the classes by points at and near those where the literals of `inputs` hold.
    fn refine_around(&mut self, inputs: &[Lit]) -> Result<(), LimitReached> {
        let mut splits = WORTHWHILE_SPLITS;
        while splits >= WORTHWHILE_SPLITS {
            self.limits.check_time()?;
            splits = self.classes.refine(&self.graph, &self.patterns.around(inputs));
            if let (None, Some(&output)) = (&self.true_point, self.graph.outputs().first()) {
                self.true_point = self.classes.point_where(&self.graph, output);
            }
        }
        self.pass.unmerged.regroup(&self.classes);
        Ok(())
    }
}
