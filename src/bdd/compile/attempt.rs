//! Compiling a circuit gate by gate, in one variable order and one manager.

use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::util::{AllocResult, OutOfMemory};
use oxidd::{BooleanFunction, Function, HasLevel, InnerNode, Manager, ManagerRef, Node};

use super::address_space::can_allocate;
use super::live_nodes::{BddEdge, BddManager, LEAVES, LiveNodes};
use crate::bdd::{Bdd, BddBuilder, NodeId};
use crate::circuit::{Circuit, Gate, Lit};
use crate::{LimitReached, Limits};

/// A node in the builder's list while that doubles, in the sorted list, and its new number.
const EXPORT_BYTES_PER_NODE: usize = 56;

pub(super) enum Failure {
    /// The manager was full at this node of the circuit.
    Full(usize),
    Limit(LimitReached),
}

pub(super) struct Attempt<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) order: &'a [usize],
    pub(super) capacity: usize,
    /// The most live nodes that are worth going on with.
    pub(super) room: usize,
    pub(super) limits: &'a Limits,
    /// Is told each new peak of live nodes.
    pub(super) on_rise: &'a (dyn Fn(usize) + Sync),
}

impl Attempt<'_> {
    /// The diagram, and the peak of live nodes on the way.
    pub(super) fn run(&self, manager: &BDDManagerRef) -> (Result<Bdd, Failure>, usize) {
        // The lock keeps OxiDD's collector from running in the background. Its timing would decide
        // at which gate a manager is full, and so which order is chosen.
        manager.with_manager_exclusive(|manager| {
            manager.add_vars(self.order.len() as u32);
            let mut compiler = Compiler {
                attempt: self,
                manager,
                values: vec![None; self.circuit.graph().node_count()],
                live: LiveNodes::new(self.capacity),
                peak: 0,
            };
            let bdd = compiler.outputs().and_then(|roots| compiler.export(&roots));
            (bdd, compiler.peak)
        })
    }
}

struct Compiler<'a, 'id: 'a> {
    attempt: &'a Attempt<'a>,
    manager: &'a BddManager<'id>,
    /// The diagram of each node of the circuit, until its last read.
    values: Vec<Option<BDDFunction>>,
    live: LiveNodes,
    peak: usize,
}

impl<'id> Compiler<'_, 'id> {
    fn outputs(&mut self) -> Result<Vec<BDDFunction>, Failure> {
        let (graph, manager) = (self.attempt.circuit.graph(), self.manager);
        let mut reads_left = graph.fanout_counts();
        self.values[0] = Some(BDDFunction::f(manager));
        for (level, &input) in self.attempt.order.iter().enumerate() {
            let variable = self.make(1, |_| BDDFunction::var(manager, level as u32))?;
            self.values[input + 1] = Some(variable);
        }
        for (node, gate) in graph.gates() {
            self.attempt.limits.check_time().map_err(Failure::Limit)?;
            self.values[node] = Some(self.make(node, |compiler| compiler.apply(gate))?);
            for fanin in gate.fanins().map(Lit::node) {
                reads_left[fanin] -= 1;
                if let Some(value) = self.values[fanin].take_if(|_| reads_left[fanin] == 0) {
                    self.live.release(manager, value.as_edge(manager));
                }
            }
        }
        let root = |&output: &Lit| self.make(graph.node_count(), |it| it.literal(output));
        graph.outputs().iter().map(root).collect()
    }

    /// Runs `operation` for this `node` of the circuit, and counts its result as alive. Dead nodes
    /// are collected when they have piled up or are in its way.
    fn make(
        &mut self,
        node: usize,
        operation: impl Fn(&Self) -> AllocResult<BDDFunction>,
    ) -> Result<BDDFunction, Failure> {
        let Attempt { capacity, room, on_rise, .. } = *self.attempt;
        if self.live.deaths > self.live.count.max(capacity / 2) {
            self.collect();
        }
        let mut result = operation(self);
        // With less to gain than this, nearly every gate would need a collection of its own.
        if result.is_err() && self.live.count < capacity / 4 * 3 && self.live.deaths > capacity / 8
        {
            self.collect();
            result = operation(self);
        }
        let value = result.map_err(|OutOfMemory| Failure::Full(node))?;
        self.live.hold(self.manager, value.as_edge(self.manager));
        if self.live.count > self.peak {
            self.peak = self.live.count;
            on_rise(self.peak);
        }
        if self.live.count > room { Err(Failure::Full(node)) } else { Ok(value) }
    }

    fn collect(&mut self) {
        self.manager.gc();
        self.live.deaths = 0;
    }

    /// The diagram of the node under `lit`, without its sign.
    fn edge(&self, lit: Lit) -> BddEdge<'_, 'id> {
        let value = self.values[lit.node()].as_ref().expect("a value is kept until its last read");
        value.as_edge(self.manager)
    }

    fn literal(&self, lit: Lit) -> AllocResult<BDDFunction> {
        let (manager, edge) = (self.manager, self.edge(lit));
        if !lit.is_negated() {
            return Ok(BDDFunction::from_edge_ref(manager, edge));
        }
        Ok(BDDFunction::from_edge(manager, BDDFunction::not_edge(manager, edge)?))
    }

    /// Folds negated fan-ins into the operator, because a negation copies the whole diagram.
    fn apply(&self, gate: Gate) -> AllocResult<BDDFunction> {
        let [left, right] = gate.fanins();
        let (manager, a, b) = (self.manager, self.edge(left), self.edge(right));
        let result = match (gate.is_xor(), left.is_negated(), right.is_negated()) {
            (true, ..) => BDDFunction::xor_edge(manager, a, b),
            (false, false, false) => BDDFunction::and_edge(manager, a, b),
            (false, true, false) => BDDFunction::imp_strict_edge(manager, a, b),
            (false, false, true) => BDDFunction::imp_strict_edge(manager, b, a),
            (false, true, true) => BDDFunction::nor_edge(manager, a, b),
        };
        Ok(BDDFunction::from_edge(manager, result?))
    }

    fn export(&self, roots: &[BDDFunction]) -> Result<Bdd, Failure> {
        let Attempt { circuit, order, capacity, .. } = *self.attempt;
        let slots = LEAVES + capacity;
        if !can_allocate(&[slots * size_of::<u32>(), self.live.count * EXPORT_BYTES_PER_NODE]) {
            return Err(Failure::Limit(LimitReached::Memory));
        }
        let (mut builder, mut copies) = (BddBuilder::over(order.to_vec()), vec![0; slots]);
        let copy =
            |root: &BDDFunction| self.copy(root.as_edge(self.manager), &mut builder, &mut copies);
        let roots: Vec<NodeId> = roots.iter().map(copy).collect();
        Ok(builder.finish(&roots, circuit.names().clone()))
    }

    /// `copies` has our number for each inner node that was copied, and else 0.
    fn copy(&self, edge: BddEdge<'_, 'id>, builder: &mut BddBuilder, copies: &mut [u32]) -> NodeId {
        let Node::Inner(node) = self.manager.get_node(edge) else {
            return NodeId::leaf(edge != self.edge(Lit::FALSE));
        };
        if copies[edge.node_id()] == 0 {
            let [low, high] = [1, 0].map(|child| self.copy(node.child(child), builder, copies));
            copies[edge.node_id()] = builder.push(node.level() as usize, low, high).0;
        }
        NodeId(copies[edge.node_id()])
    }
}
