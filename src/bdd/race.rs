//! Compiling a graph under several variable orders at once, in slices of work.

use super::manager::{Edge, FALSE, Manager};
use super::order::{self, Layout};
use super::{Bdd, BddBuilder};
use crate::Names;
use crate::circuit::{Graph, Lit};

/// Operations recurse once an input, on a stack that may be as small as 2 MiB.
const MAX_INPUTS: usize = 5000;
const MAX_NODES: u64 = 1 << 24;
const MAX_SLICE: u64 = 1 << 20;
/// The orders that are read off the wiring get this much work before the order as given gets any,
/// which is enough for most diagrams.
const HEAD_START: u64 = 1 << 16;
/// The favourites get this many times the work of each other order.
const FAVOUR: u64 = 8;
const FIRST_COLLECTION: usize = 1 << 14;

/// Every order works through the same gates, so the one that is furthest on is the best bet. It is a
/// favourite, and gets most of the work. So is the order of the inputs as given: where their author
/// chose it well, it may lag behind for long and still be the only one to finish. Work counts for
/// more as an order's diagrams grow, so that a favourite that blows up soon makes way.
pub(crate) struct Race {
    /// A node of the graph and the operands of its if-then-else.
    steps: Vec<(usize, [Lit; 3])>,
    /// For each node, the last node that reads it.
    lifetimes: Vec<usize>,
    outputs: Vec<Lit>,
    runners: Vec<Runner>,
    max_nodes: usize,
}

struct Runner {
    layout: Layout,
    is_given: bool,
    manager: Manager,
    /// The diagram of each node, and then what each cut point stands for.
    values: Vec<Edge>,
    steps_done: usize,
    work_done: u64,
    stalled_work: u64,
    collect_at: usize,
}

impl Race {
    /// Prepares to compile the outputs of `graph`, in at most `memory` bytes.
    pub(crate) fn new(graph: &Graph, memory: u64) -> Self {
        let outputs = graph.outputs().to_vec();
        let mut lifetimes = vec![0; graph.node_count()];
        outputs.iter().for_each(|output| lifetimes[output.node()] = usize::MAX);
        let mut steps = Vec::new();
        for (node, gate) in graph.gates().rev() {
            if lifetimes[node] > 0 {
                let [a, b] = gate.fanins();
                let operands = graph.as_choice(gate).unwrap_or([a, b, Lit::FALSE]);
                for operand in operands {
                    lifetimes[operand.node()] = lifetimes[operand.node()].max(node);
                }
                steps.push((node, operands));
            }
        }
        steps.reverse();
        let layouts =
            if graph.input_count() <= MAX_INPUTS { order::portfolio(graph) } else { Vec::new() };
        let max_nodes = (memory / Manager::BYTES_PER_NODE).min(MAX_NODES) as usize;
        let mut runners: Vec<Runner> =
            layouts.into_iter().map(|layout| Runner::new(layout, graph.node_count())).collect();
        let given = Layout { order: (0..graph.input_count()).collect(), cuts: Vec::new() };
        if !runners.is_empty() && runners.iter().all(|runner| !runner.is_given) {
            runners
                .push(Runner { work_done: HEAD_START, ..Runner::new(given, graph.node_count()) });
        }
        Self { steps, lifetimes, outputs, runners, max_nodes }
    }

    /// Whether every order has outgrown its memory, or won.
    pub(crate) fn is_over(&self) -> bool {
        self.runners.is_empty()
    }

    /// The gates that the order furthest on has yet to compile.
    pub(crate) fn gates_left(&self) -> usize {
        self.runners.iter().map(|runner| self.steps.len() - runner.steps_done).min().unwrap_or(0)
    }

    /// Visits about `work` more nodes, and gives the diagram if that completes it.
    pub(crate) fn advance(&mut self, work: u64) -> Option<Bdd> {
        let indices = 0..self.runners.len();
        let progress =
            |&index: &usize| (self.runners[index].steps_done, self.runners[index].is_given);
        let leader = indices.clone().max_by_key(progress)?;
        let handicap = |&index: &usize| {
            let runner = &self.runners[index];
            let is_favourite = runner.is_given || index == leader;
            let size = runner.collect_at.max(runner.manager.node_count()) as u64;
            runner.work_done.saturating_mul(size * if is_favourite { 1 } else { FAVOUR })
        };
        let next = indices.min_by_key(handicap)?;
        let max_cache = self.max_nodes / self.runners.len();
        let runner = &mut self.runners[next];
        // An operation that outlasts the cache makes no headway in slices of one size. It may make
        // few nodes, as when its result is false, so the cache must grow with its work too.
        let (work, steps_before) =
            (work.max(runner.stalled_work.min(MAX_SLICE)), runner.steps_done);
        runner.manager.widen_cache((runner.stalled_work as usize).min(max_cache));
        runner.work_done += work;
        runner.manager.steps_left = work;
        if runner
            .run(&self.steps, &self.lifetimes)
            .and_then(|()| runner.close_cuts(&self.outputs))
            .is_none()
        {
            let has_stalled = runner.steps_done == steps_before;
            runner.stalled_work = if has_stalled { runner.stalled_work + work / 2 } else { 0 };
            self.make_room();
            return None;
        }
        let Runner { layout, manager, values, .. } = self.runners.swap_remove(next);
        self.runners.clear();
        let mut builder = BddBuilder::over(layout.order);
        let roots = self.outputs.iter().map(|&output| edge_of(output, &values)).collect();
        let roots = manager.export(roots, layout.cuts.len(), &mut builder);
        Some(builder.finish(&roots, Names::default()))
    }

    /// Drops the orders that are furthest behind until the others fit.
    fn make_room(&mut self) {
        while self.runners.iter().map(|it| it.manager.node_count()).sum::<usize>() > self.max_nodes
        {
            self.runners.sort_by_key(|runner| std::cmp::Reverse(runner.steps_done));
            self.runners.pop();
        }
    }
}

impl Runner {
    fn new(layout: Layout, nodes: usize) -> Self {
        let (mut manager, mut values) = (Manager::new(), vec![FALSE; nodes + layout.cuts.len()]);
        for (level, &input) in (layout.cuts.len()..).zip(&layout.order) {
            values[input + 1] = manager.variable(level);
        }
        let collect_at = FIRST_COLLECTION + nodes;
        let is_given = layout.cuts.is_empty() && layout.order.is_sorted();
        Self {
            layout,
            is_given,
            manager,
            values,
            steps_done: 0,
            work_done: 0,
            stalled_work: 0,
            collect_at,
        }
    }

    /// Puts back what the cut points stand for. Each is the top variable when its turn comes.
    fn close_cuts(&mut self, outputs: &[Lit]) -> Option<()> {
        let first_meaning = self.values.len() - self.layout.cuts.len();
        for (output, level) in
            outputs.iter().flat_map(|it| (0..self.layout.cuts.len()).map(move |level| (it, level)))
        {
            let [low, high] = self.manager.cofactors(self.values[output.node()], level as u32);
            let meaning = self.values[first_meaning + level];
            self.values[output.node()] = self.manager.ite(meaning, high, low)?;
        }
        Some(())
    }

    /// An operation that was cut short starts again, and finds most of its work in the cache.
    fn run(&mut self, steps: &[(usize, [Lit; 3])], lifetimes: &[usize]) -> Option<()> {
        for &(node, operands) in &steps[self.steps_done..] {
            let [f, g, h] = operands.map(|operand| edge_of(operand, &self.values));
            self.values[node] = self.manager.ite(f, g, h)?;
            if let Some(level) = self.layout.cuts.iter().position(|&cut| cut == node) {
                self.values[lifetimes.len() + level] = self.values[node];
                self.values[node] = self.manager.variable(level);
            }
            self.steps_done += 1;
            if self.manager.node_count() > self.collect_at {
                let dead = self.values.iter_mut().zip(lifetimes).filter(|&(_, &last)| last <= node);
                dead.for_each(|(value, _)| *value = FALSE);
                self.manager.collect(&mut self.values);
                self.collect_at = self.collect_at.max(3 * self.manager.node_count());
            }
        }
        Some(())
    }
}

fn edge_of(lit: Lit, values: &[Edge]) -> Edge {
    values[lit.node()] ^ Edge::from(lit.is_negated())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::CircuitBuilder;
    use crate::support::random::Random;
    use crate::testing::random_graph;

    /// Words that are swapped by one shared condition, which makes that condition a cut point.
    fn swapping_graph(random: &mut Random) -> Graph {
        let mut builder = CircuitBuilder::new(14);
        let mut signals = builder.inputs();
        for _ in 0..3 {
            let condition = builder.embed(&random_graph(random, 6, 1), &signals[..6])[0];
            let other = random.permutation(14);
            signals = (0..14)
                .map(|at| builder.mux(condition, signals[at], !signals[other[at]]))
                .collect();
        }
        let products: Vec<Lit> = signals.chunks(2).map(|it| builder.and(it[0], it[1])).collect();
        let output = builder.xor_all(&products);
        builder.into_graph(&[output])
    }

    #[test]
    fn an_operation_that_makes_no_nodes_is_not_repeated_for_want_of_cache() {
        let family = crate::families::Family::named("pigeonhole").unwrap();
        let formula =
            family.generate(10, 0, &Default::default()).unwrap().function.to_circuit().into_owned();
        let mut race = Race::new(formula.graph(), u64::MAX);
        let bdd = (0..1000).find_map(|_| race.advance(1 << 12));
        assert_eq!(bdd.map(|bdd| bdd.node_count()), Some(0));
    }

    #[test]
    fn every_layout_compiles_the_function_however_it_is_interrupted() {
        let (mut with_cuts, mut collections) = (0, 0);
        for seed in 0..40 {
            let mut random = Random::new(seed);
            let graph = if seed < 6 {
                swapping_graph(&mut random)
            } else {
                random_graph(&mut random, 12, 1 + seed as usize % 3)
            };
            for layout in 0..Race::new(&graph, u64::MAX).runners.len() {
                let mut race = Race::new(&graph, u64::MAX);
                race.runners = vec![race.runners.swap_remove(layout)];
                race.runners[0].collect_at = 20;
                with_cuts += usize::from(!race.runners[0].layout.cuts.is_empty());
                let mut slices = (1..).map(|slice| {
                    collections += usize::from(race.runners[0].collect_at > 20);
                    race.advance(slice)
                });
                let bdd = slices.find_map(|bdd| bdd).unwrap();
                for point in (0..200).map(|_| random.vector(graph.input_count())) {
                    assert_eq!(bdd.evaluate(&point), graph.evaluate(&point));
                }
            }
        }
        assert!(with_cuts > 0 && collections > 0);
    }
}
