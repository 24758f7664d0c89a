//! The nameless graph inside a circuit, which is what the engines work on.

use std::ops::Not;

use crate::gf2::Vector;

/// A signal of a circuit, or its negation (`!signal`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    /// The constant false.
    pub const FALSE: Self = Self(0);
    /// The constant true.
    pub const TRUE: Self = Self(1);

    pub(crate) fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub(crate) fn of_node(node: usize) -> Self {
        Self((node as u32) << 1)
    }

    pub(crate) fn of_input(input: usize) -> Self {
        Self::of_node(input + 1)
    }

    /// Node 0 is the constant false, the inputs follow, and then the gates.
    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Twice the node, plus one if negated: an index for tables over literals.
    pub(crate) fn code(self) -> usize {
        self.0 as usize
    }

    /// Whether this is the negation of its node.
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn is_constant(self) -> bool {
        self.node() == 0
    }

    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub(crate) fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }

    /// This literal's counterpart, given the counterpart of each node.
    pub(crate) fn through(self, images: &[Self]) -> Self {
        images[self.node()].negated_if(self.is_negated())
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// An and gate or an xor gate. Its two fan-ins are never constant, and for an xor never negated.
// Their order tells the kind, which keeps a gate in eight bytes: ascending for an and.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gate([Lit; 2]);

impl Gate {
    pub(super) fn and(a: Lit, b: Lit) -> Self {
        Self([a.min(b), a.max(b)])
    }

    pub(super) fn xor(a: Lit, b: Lit) -> Self {
        Self([a.max(b), a.min(b)])
    }

    /// Whether this is an xor gate, and not an and gate.
    pub fn is_xor(self) -> bool {
        self.0[0] > self.0[1]
    }

    /// The two signals that it reads.
    pub fn fanins(self) -> [Lit; 2] {
        self.0
    }

    pub(super) fn renumbered(self, images: &[Lit]) -> Self {
        let [a, b] = self.0.map(|fanin| fanin.through(images));
        if self.is_xor() { Self::xor(a, b) } else { Self::and(a, b) }
    }
}

/// Gates in topological order over a fixed number of inputs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Graph {
    pub(super) inputs: usize,
    pub(super) gates: Vec<Gate>,
    pub(super) outputs: Vec<Lit>,
}

impl Graph {
    pub(crate) fn input_count(&self) -> usize {
        self.inputs
    }

    pub(crate) fn gate_count(&self) -> usize {
        self.gates.len()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.first_gate() + self.gates.len()
    }

    pub(crate) fn first_gate(&self) -> usize {
        self.inputs + 1
    }

    pub(crate) fn outputs(&self) -> &[Lit] {
        &self.outputs
    }

    /// The gate at `node`, unless that is an input or the constant.
    pub(crate) fn gate(&self, node: usize) -> Option<Gate> {
        node.checked_sub(self.first_gate()).map(|index| self.gates[index])
    }

    /// Every gate with its node, fan-ins first.
    pub(crate) fn gates(&self) -> impl DoubleEndedIterator<Item = (usize, Gate)> + '_ {
        let first = self.first_gate();
        self.gates.iter().enumerate().map(move |(index, &gate)| (first + index, gate))
    }

    /// The condition and the two branches of an xor, or of a multiplexer spelled as
    /// ¬(c ∧ a) ∧ ¬(¬c ∧ b).
    pub(crate) fn as_choice(&self, gate: Gate) -> Option<[Lit; 3]> {
        let [left, right] = gate.0;
        if gate.is_xor() {
            return Some([left, !right, right]);
        }
        let branch = |lit: Lit| self.gate(lit.node()).filter(|it| lit.is_negated() && !it.is_xor());
        let ([p, q], [r, s]) = (branch(left)?.0, branch(right)?.0);
        let pairings = [[p, q, r, s], [p, q, s, r], [q, p, r, s], [q, p, s, r]];
        let [c, a, _, b] = pairings.into_iter().find(|&[c, _, not_c, _]| c == !not_c)?;
        Some([c, !a, !b])
    }

    /// For each node, how many gates and outputs read it.
    pub(crate) fn fanout_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.node_count()];
        for read in self.gates.iter().flat_map(|gate| &gate.0).chain(&self.outputs) {
            counts[read.node()] += 1;
        }
        counts
    }

    /// The part that feeds `roots`, which become its outputs, over the same inputs.
    pub(crate) fn cone(&self, roots: &[Lit]) -> Self {
        self.part(roots, &self.reached_from(roots))
    }

    fn part(&self, roots: &[Lit], reached: &[bool]) -> Self {
        let mut images: Vec<Lit> = (0..self.first_gate()).map(Lit::of_node).collect();
        images.resize(reached.len(), Lit::FALSE);
        let mut part = Self { inputs: self.inputs, ..Self::default() };
        for (node, gate) in self.gates().take(reached.len() - self.first_gate()) {
            if reached[node] {
                images[node] = Lit::of_node(part.node_count());
                part.gates.push(gate.renumbered(&images));
            }
        }
        part.outputs = roots.iter().map(|root| root.through(&images)).collect();
        part
    }

    /// As [`Graph::cone`], without a copy if `roots` reach every gate, as they do in most files.
    pub(super) fn into_cone(self, roots: &[Lit]) -> Self {
        let reached = self.reached_from(roots);
        if reached.len() == self.node_count() && !reached[self.first_gate()..].contains(&false) {
            return Self { outputs: roots.to_vec(), ..self };
        }
        self.part(roots, &reached)
    }

    /// For each input, whether it has a path to an output.
    pub(crate) fn reads(&self) -> Vec<bool> {
        self.reached_from(&self.outputs)[1..self.first_gate()].to_vec()
    }

    fn reached_from(&self, roots: &[Lit]) -> Vec<bool> {
        let end = roots.iter().map(|root| root.node() + 1).fold(self.first_gate(), usize::max);
        let mut reached = vec![false; end];
        roots.iter().for_each(|root| reached[root.node()] = true);
        for node in (self.first_gate()..end).rev() {
            if reached[node] {
                let [a, b] = self.gates[node - self.first_gate()].0;
                reached[a.node()] = true;
                reached[b.node()] = true;
            }
        }
        reached
    }

    /// The value of every node at `point`, as constants that [`Lit::through`] can look up.
    pub(crate) fn node_values(&self, point: &Vector) -> Vec<Lit> {
        let mut values = vec![Lit::FALSE; self.node_count()];
        for input in point.ones().take_while(|&input| input < self.inputs) {
            values[input + 1] = Lit::TRUE;
        }
        for (node, gate) in self.gates() {
            let [a, b] = gate.0.map(|fanin| fanin.through(&values).0);
            values[node] = Lit(if gate.is_xor() { a ^ b } else { a & b });
        }
        values
    }

    pub(crate) fn evaluate(&self, point: &Vector) -> Vector {
        let values = self.node_values(point);
        let holds = |&output: &usize| self.outputs[output].through(&values) == Lit::TRUE;
        (0..self.outputs.len()).filter(holds).collect()
    }
}
