//! Sets of vectors as BDDs, and the set of all sums of a vector from one and a vector from another.

use hashbrown::HashMap;

use crate::bdd::manager::{Edge, FALSE, Manager, TRUE};
use crate::bdd::{self, Bdd, BddBuilder};
use crate::circuit::{Circuit, Graph};
use crate::gf2::Vector;
use crate::run::Stop;
use crate::{LimitReached, Limits, Names};

/// Operations recurse once an input, on a stack that may be as small as 2 MiB.
const MAX_INPUTS: usize = 2000;
/// Room for about a million nodes of the given sets. Sums work on pairs of those.
const MAX_COMPILED_BYTES: u64 = 48 << 20;
/// The nodes visited between two looks at the limits.
const SLICE: u64 = 1 << 18;
/// A few seconds of work. Diagrams that need more have started to grow exponentially.
const MAX_SLICES: u64 = 64;

/// The diagrams of several sets, in one order of the inputs.
pub(super) struct Sets<'a> {
    manager: Manager,
    order: Vec<usize>,
    sums: HashMap<[Edge; 2], Edge>,
    slices: u64,
    limits: &'a Limits,
}

impl<'a> Sets<'a> {
    /// Also gives, for each output of `graph`, the set on which it is 1.
    pub(super) fn of_graph(graph: Graph, limits: &'a Limits) -> Result<(Self, Vec<Edge>), Stop> {
        let inputs = graph.input_count();
        if inputs > MAX_INPUTS {
            return Err(Stop::OutOfReach(format!(
                "don't-cares are completed for up to {MAX_INPUTS} inputs, not {inputs}"
            )));
        }
        let room = limits.clone().with_memory(limits.memory().min(MAX_COMPILED_BYTES));
        let bdd = match bdd::compile(&Circuit::new(graph, Names::default()), &room, &|_| ()) {
            Err(LimitReached::Memory) if limits.memory() > room.memory() => Err(too_large()),
            compiled => compiled.map_err(Stop::from),
        }?;
        let mut manager = Manager::new();
        let mut images = vec![FALSE, TRUE];
        for (_, node) in bdd.nodes() {
            let (low, high) = (images[node.low.index()], images[node.high.index()]);
            images.push(manager.node(node.level, low, high));
        }
        let roots = bdd.roots().iter().map(|root| images[root.index()]).collect();
        let order = bdd.order().to_vec();
        Ok((Self { manager, order, sums: HashMap::new(), slices: 0, limits }, roots))
    }

    pub(super) fn into_bdd(self, set: Edge) -> Bdd {
        let mut builder = BddBuilder::over(self.order);
        let roots = self.manager.export(vec![set], 0, &mut builder);
        builder.finish(&roots, Names::default())
    }

    /// The set { 0, `vector` }, for a nonzero vector.
    pub(super) fn line(&mut self, vector: &Vector) -> Result<Edge, Stop> {
        let [mut zero, mut point] = [TRUE; 2];
        for (level, &input) in self.order.iter().enumerate().rev() {
            let [low, high] = if vector.get(input) { [FALSE, point] } else { [point, FALSE] };
            point = self.manager.node(level as u32, low, high);
            zero = self.manager.node(level as u32, zero, FALSE);
        }
        self.union(zero, point)
    }

    pub(super) fn union(&mut self, a: Edge, b: Edge) -> Result<Edge, Stop> {
        self.ite(a, TRUE, b)
    }

    pub(super) fn are_disjoint(&mut self, a: Edge, b: Edge) -> Result<bool, Stop> {
        Ok(self.ite(a, b, FALSE)? == FALSE)
    }

    /// { x + y : x in `a`, y in `b` }.
    pub(super) fn sum(&mut self, a: Edge, b: Edge) -> Result<Edge, Stop> {
        if a == FALSE || b == FALSE {
            return Ok(FALSE);
        } else if a == TRUE || b == TRUE {
            return Ok(TRUE);
        }
        let key = [a.min(b), a.max(b)];
        if let Some(&known) = self.sums.get(&key) {
            return Ok(known);
        }
        if self.manager.steps_left == 0 {
            self.begin_slice()?;
        }
        self.manager.steps_left -= 1;
        let level = self.manager.level(a).min(self.manager.level(b));
        let [[a0, a1], [b0, b1]] = key.map(|set| self.manager.cofactors(set, level));
        let mut halves = [FALSE; 2];
        for (bit, a, b) in [(0, a0, b0), (0, a1, b1), (1, a0, b1), (1, a1, b0)] {
            if halves[bit] != TRUE {
                let part = self.sum(a, b)?;
                halves[bit] = self.union(halves[bit], part)?;
            }
        }
        let sum = self.manager.node(level, halves[0], halves[1]);
        self.sums.insert(key, sum);
        Ok(sum)
    }

    /// An operation that the end of a slice cuts short finds most of its work in the cache.
    fn ite(&mut self, condition: Edge, then: Edge, otherwise: Edge) -> Result<Edge, Stop> {
        loop {
            match self.manager.ite(condition, then, otherwise) {
                Some(result) => return Ok(result),
                None => self.begin_slice()?,
            }
        }
    }

    fn begin_slice(&mut self) -> Result<(), Stop> {
        let nodes = self.manager.node_count() as u64 * Manager::BYTES_PER_NODE;
        self.limits.check_time()?;
        self.limits.check_memory(nodes + self.sums.allocation_size() as u64)?;
        self.slices += 1;
        self.manager.steps_left = SLICE;
        if self.slices > MAX_SLICES { Err(too_large()) } else { Ok(()) }
    }
}

fn too_large() -> Stop {
    Stop::OutOfReach("the BDDs of the care points and their differences grow too large".to_owned())
}
