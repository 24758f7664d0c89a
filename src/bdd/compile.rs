//! From a circuit to a diagram, with OxiDD.

use hashbrown::HashMap;
use oxidd::bdd::{BDDFunction, BDDManagerRef};
use oxidd::util::{AllocResult, OutOfMemory};
use oxidd::{BooleanFunction, Function, HasLevel, HasWorkers, Manager, ManagerRef, WorkerPool};

use super::{Bdd, BddBuilder, NodeId, order};
use crate::circuit::{Circuit, Gate, Graph, Lit};
use crate::{LimitReached, Limits};

/// OxiDD fixes its capacity up front and pays for all of its cache at once. So a compilation starts
/// small and starts over with more room, which also bounds the time between two looks at the clock.
const FIRST_CAPACITY: usize = 1 << 12;
const NODES_PER_INPUT: usize = 64;
const GROWTH: usize = 8;
const MAX_CAPACITY: usize = 1 << 31;
/// A circuit that outgrows this many nodes in its own input order is also tried depth first.
const ORDER_TRIAL_CAPACITY: usize = 1 << 18;
/// A node, its slot in the unique table while that is rehashed, and its share of the cache.
const BYTES_PER_NODE: u64 = 44;

enum Failure {
    /// The manager was full at this node of the circuit.
    Full(usize),
    Limit(LimitReached),
}

/// Compiles `circuit` to a reduced diagram, telling `on_peak` each new high in the nodes held.
pub(crate) fn compile(
    circuit: &Circuit,
    limits: &Limits,
    on_peak: &(dyn Fn(usize) + Sync),
) -> Result<Bdd, LimitReached> {
    let graph = circuit.graph();
    let affordable = (limits.memory() / BYTES_PER_NODE).min(MAX_CAPACITY as u64) as usize;
    let attempt = |order: &[usize], capacity: usize| {
        // A crowded manager spends its time collecting, so it is left as long as a larger one fits.
        let room = if capacity < affordable { capacity / 4 } else { capacity };
        let manager = oxidd::bdd::new_manager(capacity, (capacity / 4).max(1), 1);
        let mut compiler =
            Compiler { manager: &manager, capacity, room, collect_at: capacity / 2, peak: 0 };
        // OxiDD recurses once a level, and only its own workers have the stack for that.
        manager.workers().install(|| {
            let roots = compiler.run(graph, order, limits, on_peak)?;
            let mut builder = BddBuilder::over(order.to_vec());
            let roots = export(&roots, &mut builder);
            Ok(builder.finish(&roots, circuit.names().clone()))
        })
    };
    let mut orders = vec![(0..graph.input_count()).collect()];
    let mut has_tried_orders = false;
    let mut capacity = FIRST_CAPACITY;
    while capacity < NODES_PER_INPUT * graph.input_count() {
        capacity *= GROWTH;
    }
    loop {
        if capacity >= ORDER_TRIAL_CAPACITY && !std::mem::replace(&mut has_tried_orders, true) {
            orders.push(order::depth_first(graph));
        }
        let mut furthest = (0, Vec::new());
        for order in orders {
            match attempt(&order, capacity.min(affordable)) {
                Ok(bdd) => return Ok(bdd),
                Err(Failure::Limit(limit)) => return Err(limit),
                Err(Failure::Full(node)) if node > furthest.0 => furthest = (node, order),
                Err(Failure::Full(_)) => {}
            }
        }
        if capacity >= affordable {
            return Err(LimitReached::Memory);
        }
        orders = vec![furthest.1];
        capacity = capacity.saturating_mul(GROWTH);
    }
}

struct Compiler<'a> {
    manager: &'a BDDManagerRef,
    capacity: usize,
    /// The most live nodes that are worth going on with.
    room: usize,
    collect_at: usize,
    peak: usize,
}

impl Compiler<'_> {
    fn run(
        &mut self,
        graph: &Graph,
        order: &[usize],
        limits: &Limits,
        on_peak: &dyn Fn(usize),
    ) -> Result<Vec<BDDFunction>, Failure> {
        let mut reads_left = graph.fanout_counts();
        let mut values = vec![None; graph.node_count()];
        self.manager.with_manager_exclusive(|manager| {
            manager.add_vars(order.len() as u32);
            values[0] = Some(BDDFunction::f(manager));
            for (level, &input) in order.iter().enumerate() {
                let variable = BDDFunction::var(manager, level as u32);
                values[input + 1] = Some(variable.map_err(|OutOfMemory| Failure::Full(1))?);
            }
            Ok(())
        })?;
        for (node, gate) in graph.gates() {
            limits.check_time().map_err(Failure::Limit)?;
            let value = self.with_room(on_peak, || apply(gate, &values));
            values[node] = Some(value.map_err(|OutOfMemory| Failure::Full(node))?);
            for fanin in gate.fanins().map(Lit::node) {
                reads_left[fanin] -= 1;
                if reads_left[fanin] == 0 {
                    values[fanin] = None;
                }
            }
        }
        let roots = graph.outputs().iter().map(|&output| {
            let value = value_of(output, &values);
            self.with_room(on_peak, || {
                if output.is_negated() { value.not() } else { Ok(value.clone()) }
            })
        });
        roots.collect::<AllocResult<_>>().map_err(|OutOfMemory| Failure::Full(graph.node_count()))
    }

    /// Runs `operation`, collecting dead nodes when they have piled up or are in its way.
    fn with_room(
        &mut self,
        on_peak: &dyn Fn(usize),
        operation: impl Fn() -> AllocResult<BDDFunction>,
    ) -> AllocResult<BDDFunction> {
        let result = operation();
        let held = self.manager.with_manager_shared(|manager| manager.approx_num_inner_nodes());
        if held > self.peak {
            self.peak = held;
            on_peak(held);
        }
        if result.is_ok() && held < self.collect_at {
            return result;
        }
        let alive = self.manager.with_manager_exclusive(|manager| {
            manager.gc();
            manager.num_inner_nodes()
        });
        self.collect_at = (2 * alive).max(self.capacity / 2);
        match result {
            _ if alive > self.room => Err(OutOfMemory),
            // With less room than this, nearly every gate would need a collection of its own.
            Err(OutOfMemory) if alive < self.capacity / 4 * 3 && alive < held / 8 * 7 => {
                operation()
            }
            result => result,
        }
    }
}

fn value_of(lit: Lit, values: &[Option<BDDFunction>]) -> &BDDFunction {
    values[lit.node()].as_ref().expect("a value is kept until its last read")
}

/// Folds negated fan-ins into the operator, because a negation copies the whole diagram.
fn apply(gate: Gate, values: &[Option<BDDFunction>]) -> AllocResult<BDDFunction> {
    let [left, right] = gate.fanins();
    let (a, b) = (value_of(left, values), value_of(right, values));
    match (gate.is_xor(), left.is_negated(), right.is_negated()) {
        (true, ..) => a.xor(b),
        (false, false, false) => a.and(b),
        (false, true, false) => a.imp_strict(b),
        (false, false, true) => b.imp_strict(a),
        (false, true, true) => a.nor(b),
    }
}

fn export(roots: &[BDDFunction], builder: &mut BddBuilder) -> Vec<NodeId> {
    fn visit(
        function: &BDDFunction,
        builder: &mut BddBuilder,
        exported: &mut HashMap<BDDFunction, NodeId>,
    ) -> NodeId {
        if let Some(&id) = exported.get(function) {
            return id;
        }
        let Some((high, low)) = function.cofactors() else {
            return NodeId::leaf(function.satisfiable());
        };
        let level = function
            .with_manager_shared(|manager, edge| manager.get_node(edge).unwrap_inner().level());
        let (low, high) = (visit(&low, builder, exported), visit(&high, builder, exported));
        let id = builder.push(level as usize, low, high);
        exported.insert(function.clone(), id);
        id
    }
    let mut exported = HashMap::new();
    roots.iter().map(|root| visit(root, builder, &mut exported)).collect()
}
