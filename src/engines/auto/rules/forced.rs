//! A period maps the preimage of a value to itself. So if an input is the same throughout a
//! preimage that is not empty, no period flips it. Unit propagation finds such inputs, and
//! failed literals take it through adders.

use crate::circuit::{Gate, Graph, Lit, Readers};
use crate::engines::auto::tuning::MAX_CONSEQUENCES;
use crate::gf2::Vector;

/// A graph with the readers of each node, for propagating both ways.
pub(crate) struct Propagator<'a> {
    graph: &'a Graph,
    readers: Readers,
}

struct Facts {
    /// For each literal, whether it is known to be true.
    holds: Vec<bool>,
    /// The facts in the order found, of which the first `passed_on` have been propagated.
    trail: Vec<Lit>,
    passed_on: usize,
}

impl Facts {
    fn value(&self, lit: Lit) -> Option<bool> {
        (self.holds[lit.code()] || self.holds[(!lit).code()]).then(|| self.holds[lit.code()])
    }

    /// Gives `None` on a contradiction.
    fn set(&mut self, lit: Lit, value: bool) -> Option<()> {
        let fact = lit.negated_if(!value);
        if !std::mem::replace(&mut self.holds[fact.code()], true) {
            self.trail.push(fact);
        }
        (!self.holds[(!fact).code()]).then_some(())
    }
}

impl<'a> Propagator<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        Self { graph, readers: Readers::new(graph) }
    }

    /// The unit constraints from the preimage of `value`, if a point can be found in it. The one tried
    /// is `filler` wherever propagation leaves a choice. Only points count that agree with `filler` in
    /// the `kept` inputs, and the constraints are for the periods that flip none of those.
    pub(crate) fn constraints(
        &self,
        value: &Vector,
        filler: &Vector,
        kept: &[usize],
    ) -> Option<Vec<Vector>> {
        let given = kept.iter().map(|&input| Lit::of_input(input).negated_if(!filler.get(input)));
        let facts = self.propagate(value, given)?;
        let inputs = 0..self.graph.input_count();
        let forced = |input: usize| facts.value(Lit::of_input(input));
        let point =
            inputs.clone().filter(|&at| forced(at).unwrap_or_else(|| filler.get(at))).collect();
        let constraints = inputs.filter(|&input| forced(input).is_some()).map(Vector::unit);
        (self.graph.evaluate(&point) == *value).then(|| constraints.collect())
    }

    fn propagate(&self, value: &Vector, given: impl Iterator<Item = Lit>) -> Option<Facts> {
        let holds = vec![false; 2 * self.graph.node_count()];
        let mut facts = Facts { holds, trail: Vec::new(), passed_on: 0 };
        given.chain([Lit::TRUE]).try_for_each(|fact| facts.set(fact, true))?;
        for (position, &output) in self.graph.outputs().iter().enumerate() {
            facts.set(output, value.get(position))?;
        }
        self.pass_on(&mut facts, usize::MAX)?;
        let mut examined = 0;
        while let Some(&fact) = facts.trail.get(examined) {
            examined += 1;
            let fanins = self.graph.gate(fact.node()).into_iter().flat_map(Gate::fanins);
            for supposed in fanins.flat_map(|fanin| [fanin, !fanin]) {
                if facts.value(supposed).is_none() && self.fails(supposed, &mut facts) {
                    facts.set(supposed, false)?;
                    self.pass_on(&mut facts, usize::MAX)?;
                }
            }
        }
        Some(facts)
    }

    /// Propagates until nothing more follows or there are `limit` facts.
    fn pass_on(&self, facts: &mut Facts, limit: usize) -> Option<()> {
        while let Some(fact) = facts.trail.get(facts.passed_on).filter(|_| facts.passed_on < limit)
        {
            let node = fact.node();
            facts.passed_on += 1;
            self.revise(node, facts)?;
            let room = limit.saturating_sub(facts.trail.len()).saturating_add(8);
            for reader in self.readers.of(node).take(room) {
                self.revise(reader, facts)?;
            }
        }
        Some(())
    }

    /// Whether supposing `lit` soon leads to a contradiction. It leaves the facts as they were.
    fn fails(&self, lit: Lit, facts: &mut Facts) -> bool {
        let known = facts.trail.len();
        let outcome =
            facts.set(lit, true).and_then(|()| self.pass_on(facts, known + MAX_CONSEQUENCES));
        facts.trail.drain(known..).for_each(|fact| facts.holds[fact.code()] = false);
        facts.passed_on = known;
        outcome.is_none()
    }

    /// Sets what the known ones among a gate and its fan-ins imply of the others.
    fn revise(&self, node: usize, facts: &mut Facts) -> Option<()> {
        let Some(gate) = self.graph.gate(node) else { return Some(()) };
        let (out, [a, b]) = (Lit::of_node(node), gate.fanins());
        match (gate.is_xor(), facts.value(out), facts.value(a), facts.value(b)) {
            (true, _, Some(x), Some(y)) => facts.set(out, x != y),
            (true, Some(z), Some(x), _) => facts.set(b, x != z),
            (true, Some(z), _, Some(y)) => facts.set(a, y != z),
            (false, Some(true), ..) => facts.set(a, true).and(facts.set(b, true)),
            (false, _, Some(false), _) | (false, _, _, Some(false)) => facts.set(out, false),
            (false, _, Some(true), Some(true)) => facts.set(out, true),
            (false, Some(false), Some(true), _) => facts.set(b, false),
            (false, Some(false), _, Some(true)) => facts.set(a, false),
            _ => Some(()),
        }
    }
}
