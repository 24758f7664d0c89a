//! A clause-learning solver for the many small questions of a sweep, which works on the gates.
//!
//! It sees a gate only once that has a value, and branches only on the fan-ins of gates whose value
//! is not yet justified, as circuit SAT solvers do. It also looks only so far below the goals, and
//! further whenever that leaves a model. So a question costs what its proof touches, however large
//! the cone is, and a model leaves free the inputs that do not matter. Nothing but the phases is kept
//! from one question to the next.

mod learning;
mod propagation;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tuning::{CONFLICTS_PER_RESTART, FIRST_RADIUS, LOCAL_RADIUS};
use crate::circuit::{Graph, Lit};
use crate::{LimitReached, Limits};

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    /// Literals of inputs that make the goals true, whatever the other inputs are.
    Satisfied(Vec<Lit>),
    Unsatisfiable,
    /// The work allowed ran out.
    Undecided,
}

/// The true literals that imply another.
#[derive(Clone, Copy)]
enum Reason {
    Decision,
    /// By a gate. If one literal is enough, the other is the constant true.
    Gate([Lit; 2]),
    /// The negations of all but the first literal of this learned clause.
    Clause(u32),
}

#[derive(Clone, Copy)]
struct Variable {
    level: u32,
    reason: Reason,
    /// The number of the last conflict that it took part in. The latest is decided first.
    last_conflict: u32,
    /// The length of the shortest known path to a goal.
    distance: u32,
    /// The readers that have had a value form a list. A link is twice a gate's node plus the side
    /// on which it reads, and 0 ends the list.
    first_reader: u32,
    next_readers: [u32; 2],
    /// Whether this gate is on the lists of its fan-ins.
    is_linked: bool,
    is_queued: bool,
    /// Marks the variables of the conflict that is being analysed.
    is_seen: bool,
}

impl Variable {
    const UNTOUCHED: Self = Self {
        level: 0,
        reason: Reason::Decision,
        last_conflict: 0,
        distance: u32::MAX,
        first_reader: 0,
        next_readers: [0; 2],
        is_linked: false,
        is_queued: false,
        is_seen: false,
    };
}

#[derive(Default)]
pub(super) struct CircuitSolver {
    variables: Vec<Variable>,
    /// For each literal, whether it is true.
    holds: Vec<bool>,
    /// For each node, the value that it last had.
    phases: Vec<bool>,
    /// The true literals in the order found, of which the first `propagated` have been followed up.
    trail: Vec<Lit>,
    propagated: usize,
    /// Where on the trail each decision is.
    decisions: Vec<usize>,
    /// Variables by their last conflict, their nearness to a goal and their node. It has a fan-in
    /// of each unjustified gate.
    queue: BinaryHeap<(u32, Reverse<u32>, u32)>,
    /// The learned clauses, each of which watches its first two literals.
    clauses: Vec<Vec<Lit>>,
    /// For each literal, the clauses that watch it.
    watchers: Vec<Vec<u32>>,
    /// The gates that have had a value during this question.
    linked: Vec<u32>,
    /// Gates this far from the goals are taken for inputs, until that leaves a model.
    radius: u32,
    /// The conflicts of all questions.
    pub(super) conflicts: u64,
    /// The literals followed up during this question, which measures the work.
    propagations: u64,
}

impl CircuitSolver {
    /// Whether both `goals` can be true, and the propagations that it took. `graph` may have grown
    /// since the last question.
    pub(super) fn solve(
        &mut self,
        graph: &Graph,
        goals: [Lit; 2],
        max_propagations: u64,
        limits: &Limits,
    ) -> Result<(Outcome, u64), LimitReached> {
        self.make_room(graph);
        let outcome = self.search(graph, goals, max_propagations, limits);
        self.forget(graph);
        let propagations = std::mem::take(&mut self.propagations);
        Ok((outcome?, propagations))
    }

    fn search(
        &mut self,
        graph: &Graph,
        goals: [Lit; 2],
        max_propagations: u64,
        limits: &Limits,
    ) -> Result<Outcome, LimitReached> {
        self.radius = FIRST_RADIUS;
        for fact in [Lit::TRUE, goals[0], goals[1]] {
            self.variables[fact.node()].distance = 0;
            if self.imply(fact, Reason::Decision).is_err() {
                return Ok(Outcome::Unsatisfiable);
            }
        }
        let mut conflicts = 0;
        loop {
            if let Err(conflict) = self.propagate(graph) {
                if self.decisions.is_empty() {
                    return Ok(Outcome::Unsatisfiable);
                } else if self.propagations >= max_propagations {
                    return Ok(Outcome::Undecided);
                }
                conflicts += 1;
                self.conflicts += 1;
                self.learn(conflict, conflicts);
                if conflicts % CONFLICTS_PER_RESTART == 0 {
                    limits.check_time()?;
                    self.backtrack(0);
                }
            } else if let Some(decision) = self.next_decision(graph) {
                self.decisions.push(self.trail.len());
                self.assign(decision, Reason::Decision);
            } else if self.trail.iter().any(|lit| self.is_cut_off(graph, lit.node())) {
                self.widen();
            } else {
                let is_input = |lit: &Lit| (1..graph.first_gate()).contains(&lit.node());
                return Ok(Outcome::Satisfied(
                    self.trail.iter().copied().filter(is_input).collect(),
                ));
            }
        }
    }

    /// New gates take their phases from their fan-ins, so that following the phases meets few
    /// conflicts.
    fn make_room(&mut self, graph: &Graph) {
        let nodes = graph.node_count();
        self.variables.resize(nodes, Variable::UNTOUCHED);
        self.holds.resize(2 * nodes, false);
        self.watchers.resize_with(2 * nodes, Vec::new);
        for node in self.phases.len()..nodes {
            self.phases.push(graph.gate(node).is_some_and(|gate| {
                let [a, b] = gate.fanins().map(|it| self.phases[it.node()] != it.is_negated());
                if gate.is_xor() { a != b } else { a && b }
            }));
        }
    }

    /// Takes in more levels, and follows up again what is known without a decision.
    fn widen(&mut self) {
        self.backtrack(0);
        self.propagated = 0;
        let step = if self.radius < LOCAL_RADIUS { self.radius.div_ceil(4) } else { self.radius };
        self.radius = self.radius.saturating_add(step);
    }

    fn forget(&mut self, graph: &Graph) {
        for lit in self.trail.drain(..) {
            self.holds[lit.code()] = false;
            self.variables[lit.node()] = Variable::UNTOUCHED;
        }
        for node in self.linked.drain(..).map(|node| node as usize) {
            self.variables[node] = Variable::UNTOUCHED;
            let fanins = graph.gate(node).into_iter().flat_map(|gate| gate.fanins());
            fanins.for_each(|fanin| self.variables[fanin.node()] = Variable::UNTOUCHED);
        }
        for clause in self.clauses.drain(..) {
            clause.iter().take(2).for_each(|watched| self.watchers[watched.code()].clear());
        }
        self.decisions.clear();
        self.queue.clear();
        self.propagated = 0;
    }

    fn next_decision(&mut self, graph: &Graph) -> Option<Lit> {
        while let Some((.., node)) = self.queue.pop() {
            let node = node as usize;
            self.variables[node].is_queued = false;
            if self.true_literal(node).is_none()
                && let Some(wanted) = self.wanted_value(graph, node)
            {
                return Some(wanted);
            }
        }
        None
    }

    /// The literal to try for `node`, which has no value, if an unjustified gate reads it.
    fn wanted_value(&self, graph: &Graph, node: usize) -> Option<Lit> {
        let mut link = self.variables[node].first_reader as usize;
        while let Some(gate) = graph.gate(link / 2) {
            let (reader, side, fanins) = (link / 2, link % 2, gate.fanins());
            // Had the other fan-in a value, it would justify the gate or have implied this one.
            if self.true_literal(reader).is_some()
                && self.true_literal(fanins[1 - side].node()).is_none()
            {
                let as_before = Lit::of_node(node).negated_if(!self.phases[node]);
                return Some(if gate.is_xor() { as_before } else { !fanins[side] });
            }
            link = self.variables[reader].next_readers[side] as usize;
        }
        None
    }

    fn is_cut_off(&self, graph: &Graph, node: usize) -> bool {
        node >= graph.first_gate() && !self.variables[node].is_linked
    }

    fn enqueue(&mut self, node: usize) {
        let variable = &mut self.variables[node];
        if !std::mem::replace(&mut variable.is_queued, true) {
            self.queue.push((variable.last_conflict, Reverse(variable.distance), node as u32));
        }
    }

    fn true_literal(&self, node: usize) -> Option<Lit> {
        let lit = Lit::of_node(node);
        let is_false = self.holds[(!lit).code()];
        (is_false | self.holds[lit.code()]).then(|| lit.negated_if(is_false))
    }

    fn assign(&mut self, lit: Lit, reason: Reason) {
        self.holds[lit.code()] = true;
        self.phases[lit.node()] = !lit.is_negated();
        let variable = &mut self.variables[lit.node()];
        (variable.level, variable.reason) = (self.decisions.len() as u32, reason);
        self.trail.push(lit);
    }

    /// Undoes all but the first `level` decisions.
    fn backtrack(&mut self, level: usize) {
        let Some(&length) = self.decisions.get(level) else { return };
        for position in length..self.trail.len() {
            let lit = self.trail[position];
            self.holds[lit.code()] = false;
            self.enqueue(lit.node());
        }
        self.trail.truncate(length);
        self.decisions.truncate(level);
        self.propagated = length;
    }
}
