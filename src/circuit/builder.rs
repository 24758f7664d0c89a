//! Building circuits, with constant folding and structural hashing.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::{Circuit, Gate, Graph, Lit};
use crate::Names;

/// Builds a [`Circuit`] gate by gate. Equal gates are shared and constants are folded.
///
/// A [`Lit`] belongs to the builder that made it; any other may panic on it.
///
/// ```
/// use simcirc::Names;
/// use simcirc::circuit::CircuitBuilder;
///
/// let mut builder = CircuitBuilder::new(2);
/// let x = builder.inputs();
/// let (sum, carry) = (builder.xor(x[0], x[1]), builder.and(x[0], x[1]));
/// let half_adder = builder.finish(&[sum, carry], Names::default());
/// assert_eq!(half_adder.gate_count(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct CircuitBuilder {
    graph: Graph,
    /// For each node, the first gate that has it as its later fan-in, or 0. Most gates are such a
    /// first reader, and are found here without the cache miss that a hash look-up costs.
    first_reader: Vec<u32>,
    /// The nodes of all other gates.
    later_readers: HashTable<u32>,
    shares_gates: bool,
}

impl CircuitBuilder {
    /// Starts a circuit with `inputs` inputs.
    pub fn new(inputs: usize) -> Self {
        Self {
            graph: Graph { inputs, ..Graph::default() },
            first_reader: vec![0; inputs + 1],
            later_readers: HashTable::new(),
            shares_gates: true,
        }
    }

    /// Starts a circuit with room for `gates` gates.
    pub(crate) fn with_capacity(inputs: usize, gates: usize) -> Self {
        let mut builder = Self::new(inputs);
        builder.graph.gates.reserve(gates);
        builder.first_reader.reserve(gates);
        builder.later_readers = HashTable::with_capacity(gates / 3);
        builder
    }

    /// Starts a circuit in which constants are folded, but equal gates are not looked for.
    pub(crate) fn without_sharing(inputs: usize) -> Self {
        Self { shares_gates: false, ..Self::new(inputs) }
    }

    /// The inputs, in order.
    pub fn inputs(&self) -> Vec<Lit> {
        (0..self.graph.inputs).map(Lit::of_input).collect()
    }

    /// a ∧ b.
    pub fn and(&mut self, a: Lit, b: Lit) -> Lit {
        let b_given_a = self.given(a.max(b), a.min(b));
        let (a, b) = (a.min(b).min(b_given_a), a.min(b).max(b_given_a));
        if a == Lit::FALSE || a == !b {
            Lit::FALSE
        } else if a == Lit::TRUE || a == b {
            b
        } else if let Some([x, y]) = self.spelled_out_xor(a, b) {
            self.xor(x, y)
        } else {
            self.intern(Gate::and(a, b))
        }
    }

    /// a ∨ b.
    pub fn or(&mut self, a: Lit, b: Lit) -> Lit {
        !self.and(!a, !b)
    }

    /// a ⊕ b.
    pub fn xor(&mut self, a: Lit, b: Lit) -> Lit {
        let negate = a.is_negated() != b.is_negated();
        let (a, b) = (a.min(b).positive(), a.max(b).positive());
        let sum = if a == b {
            Lit::FALSE
        } else if a == Lit::FALSE {
            b
        } else if let Some(rest) = self.cancelled_xor(a, b) {
            rest
        } else {
            self.intern(Gate::xor(a, b))
        };
        sum.negated_if(negate)
    }

    /// If `condition` then `then` else `otherwise`: the paper's p(A, B).
    pub fn mux(&mut self, condition: Lit, then: Lit, otherwise: Lit) -> Lit {
        if then == otherwise {
            then
        } else if then == Lit::TRUE {
            self.or(condition, otherwise)
        } else if otherwise == Lit::TRUE {
            self.or(!condition, then)
        } else {
            let (high, low) = (self.and(condition, then), self.and(!condition, otherwise));
            self.or(high, low)
        }
    }

    /// The conjunction of `terms`, as a balanced tree; true if there are none.
    pub fn and_all(&mut self, terms: &[Lit]) -> Lit {
        self.balanced(terms, Lit::TRUE, Self::and)
    }

    /// The disjunction of `terms`, as a balanced tree; false if there are none.
    pub fn or_all(&mut self, terms: &[Lit]) -> Lit {
        self.balanced(terms, Lit::FALSE, Self::or)
    }

    /// The sum of `terms`, as a balanced tree; false if there are none.
    pub fn xor_all(&mut self, terms: &[Lit]) -> Lit {
        self.balanced(terms, Lit::FALSE, Self::xor)
    }

    /// The circuit with these outputs, without the gates that reach none of them.
    pub fn finish(self, outputs: &[Lit], names: Names) -> Circuit {
        Circuit::new(self.into_graph(outputs), names)
    }

    pub(crate) fn into_graph(self, outputs: &[Lit]) -> Graph {
        drop((self.first_reader, self.later_readers));
        self.graph.into_cone(outputs)
    }

    /// All that was built so far, with no outputs.
    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    /// Copies `graph` with its inputs replaced by `inputs`, and returns the copy's outputs.
    pub(crate) fn embed(&mut self, graph: &Graph, inputs: &[Lit]) -> Vec<Lit> {
        let images = self.embed_nodes(graph, inputs);
        graph.outputs().iter().map(|output| output.through(&images)).collect()
    }

    /// As [`CircuitBuilder::embed`], but returns the copy of every node.
    pub(crate) fn embed_nodes(&mut self, graph: &Graph, inputs: &[Lit]) -> Vec<Lit> {
        debug_assert_eq!(inputs.len(), graph.input_count());
        let mut images = Vec::with_capacity(graph.node_count());
        images.push(Lit::FALSE);
        images.extend(inputs);
        for (_, gate) in graph.gates() {
            images.push(self.copy(gate, &images));
        }
        images
    }

    /// A gate of the same kind over the `images` of its fan-ins.
    pub(crate) fn copy(&mut self, gate: Gate, images: &[Lit]) -> Lit {
        let [a, b] = gate.fanins().map(|fanin| fanin.through(images));
        if gate.is_xor() { self.xor(a, b) } else { self.and(a, b) }
    }

    fn balanced(
        &mut self,
        terms: &[Lit],
        neutral: Lit,
        join: impl Fn(&mut Self, Lit, Lit) -> Lit + Copy,
    ) -> Lit {
        match *terms {
            [] => neutral,
            [only] => only,
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                let left = self.balanced(left, neutral, join);
                let right = self.balanced(right, neutral, join);
                join(self, left, right)
            }
        }
    }

    /// `lit` where `fact` holds: ¬(fact ∧ c) is ¬c there. This turns an xor of four nand gates into
    /// the form that [`Self::spelled_out_xor`] knows.
    fn given(&self, lit: Lit, fact: Lit) -> Lit {
        let nand = self.graph.gate(lit.node()).filter(|gate| lit.is_negated() && !gate.is_xor());
        match nand.map(Gate::fanins) {
            Some([same, rest] | [rest, same]) if same == fact => !rest,
            _ => lit,
        }
    }

    /// Recognises ¬(x ∧ y) ∧ ¬(¬x ∧ ¬y), which is how and-inverter formats spell x ⊕ y.
    fn spelled_out_xor(&self, a: Lit, b: Lit) -> Option<[Lit; 2]> {
        if !a.is_negated() || !b.is_negated() {
            return None;
        }
        let (first, second) = (self.graph.gate(a.node())?, self.graph.gate(b.node())?);
        let [x, y] = first.fanins();
        (!first.is_xor() && second == Gate::and(!x, !y)).then_some([x, y])
    }

    /// Recognises a ⊕ (a ⊕ c), where `b` is the later node, and gives c.
    fn cancelled_xor(&self, a: Lit, b: Lit) -> Option<Lit> {
        match self.graph.gate(b.node()).filter(|gate| gate.is_xor())?.fanins() {
            [same, rest] | [rest, same] if same == a => Some(rest),
            _ => None,
        }
    }

    fn intern(&mut self, gate: Gate) -> Lit {
        let new_node = self.graph.node_count();
        if !self.shares_gates {
            self.graph.gates.push(gate);
            return Lit::of_node(new_node);
        }
        let [a, b] = gate.fanins();
        let first_reader = &mut self.first_reader[a.max(b).node()];
        let gate_at = |node: u32| self.graph.gates[node as usize - self.graph.first_gate()];
        if *first_reader == 0 {
            *first_reader = new_node as u32;
        } else if gate_at(*first_reader) == gate {
            return Lit::of_node(*first_reader as usize);
        } else {
            let hash = |gate: Gate| FixedState::default().hash_one(gate);
            let same = |&node: &u32| gate_at(node) == gate;
            match self.later_readers.entry(hash(gate), same, |&node| hash(gate_at(node))) {
                Entry::Occupied(found) => return Lit::of_node(*found.get() as usize),
                Entry::Vacant(gap) => gap.insert(new_node as u32),
            };
        }
        self.graph.gates.push(gate);
        self.first_reader.push(0);
        Lit::of_node(new_node)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_gates_are_shared() {
        let mut builder = CircuitBuilder::new(3);
        let x = builder.inputs();
        let first = [builder.and(x[0], x[2]), builder.and(x[1], x[2]), builder.xor(x[1], x[2])];
        let again = [builder.and(x[2], x[0]), builder.and(x[2], x[1]), !builder.xor(!x[2], x[1])];
        assert_eq!(first, again);
        assert_eq!(builder.graph().gate_count(), 3);
    }

    #[test]
    fn an_xor_of_three_ands_becomes_one_gate() {
        let mut builder = CircuitBuilder::new(2);
        let x = builder.inputs();
        let (left, right) = (builder.and(x[0], !x[1]), builder.and(!x[0], x[1]));
        let spelled_out = builder.or(left, right);
        assert_eq!(spelled_out, builder.xor(x[0], x[1]));
        assert_eq!(builder.xor(spelled_out, !x[0]), !x[1]);
        assert_eq!(builder.finish(&[spelled_out], Names::default()).gate_count(), 1);
    }
}
