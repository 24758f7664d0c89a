//! Tseitin's encoding of a growing graph.
//!
//! A tree of and gates gets one variable, a multiplexer gets one, and what is asserted becomes
//! plain clauses. So a circuit that came from a CNF reaches the solver as that CNF again.

use crate::circuit::{Gate, Graph, Lit};

/// The variables of the nodes that have been encoded. Input i is variable i + 1.
pub(crate) struct Tseitin {
    variables: Vec<i32>,
    last_variable: i32,
    /// For each node, how many gates read it, up to 2.
    readers: Vec<u8>,
    is_asserted: Vec<bool>,
    /// Nodes that have a variable but no clauses yet.
    undefined: Vec<usize>,
}

impl Tseitin {
    pub(crate) fn new(inputs: usize) -> Self {
        Self {
            variables: (0..=inputs as i32).collect(),
            last_variable: inputs as i32,
            readers: vec![0; inputs + 1],
            is_asserted: Vec::new(),
            undefined: Vec::new(),
        }
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.last_variable as usize
    }

    /// Gives `emit` clauses that make `root` true. `graph` may have grown since the last call.
    pub(crate) fn assert(&mut self, graph: &Graph, root: Lit, emit: &mut impl FnMut(&[i32])) {
        self.catch_up(graph);
        let mut facts = vec![root];
        while let Some(fact) = facts.pop() {
            if fact == Lit::TRUE || std::mem::replace(&mut self.is_asserted[fact.code()], true) {
                continue;
            }
            match graph.gate(fact.node()).filter(|gate| !gate.is_xor()) {
                None if fact == Lit::FALSE => emit(&[]),
                None => emit(&[self.literal(fact)]),
                Some(gate) if fact.is_negated() => {
                    let conjuncts = self.conjuncts(graph, gate);
                    emit(&conjuncts.iter().map(|literal| -literal).collect::<Vec<_>>());
                }
                Some(gate) => facts.extend(gate.fanins().into_iter().rev()),
            }
            // A gate that is read elsewhere too must tell those readers its value.
            let is_shared = self.readers[fact.node()] > 1 || self.variables[fact.node()] != 0;
            if is_shared && graph.gate(fact.node()).is_some_and(|gate| !gate.is_xor()) {
                emit(&[self.literal(fact)]);
            }
        }
        self.define_all(graph, emit);
    }

    fn catch_up(&mut self, graph: &Graph) {
        let known = self.variables.len();
        self.variables.resize(graph.node_count(), 0);
        self.readers.resize(graph.node_count(), 0);
        self.is_asserted.resize(2 * graph.node_count(), false);
        let new_gates = (known..graph.node_count()).filter_map(|node| graph.gate(node));
        for fanin in new_gates.flat_map(Gate::fanins) {
            self.readers[fanin.node()] = 2.min(self.readers[fanin.node()] + 1);
        }
    }

    fn literal(&mut self, lit: Lit) -> i32 {
        let variable = &mut self.variables[lit.node()];
        if *variable == 0 {
            self.last_variable += 1;
            *variable = self.last_variable;
            self.undefined.push(lit.node());
        }
        if lit.is_negated() { -*variable } else { *variable }
    }

    /// The and gate at `lit`, if it can go without a variable of its own.
    fn private_and(&self, graph: &Graph, lit: Lit) -> Option<Gate> {
        let is_private = self.readers[lit.node()] == 1 && self.variables[lit.node()] == 0;
        graph.gate(lit.node()).filter(|gate| is_private && !gate.is_xor())
    }

    fn conjuncts(&mut self, graph: &Graph, gate: Gate) -> Vec<i32> {
        let mut open = gate.fanins().to_vec();
        let mut leaves = Vec::new();
        while let Some(lit) = open.pop() {
            match self.private_and(graph, lit).filter(|_| !lit.is_negated()) {
                Some(inner) => open.extend(inner.fanins()),
                None => leaves.push(self.literal(lit)),
            }
        }
        leaves
    }

    fn define_all(&mut self, graph: &Graph, emit: &mut impl FnMut(&[i32])) {
        while let Some(node) = self.undefined.pop() {
            let gate = graph.gate(node).expect("inputs have their variables from the start");
            let out = self.variables[node];
            let is_private = |lit: Lit| self.private_and(graph, lit).is_some();
            let may_merge = gate.is_xor() || gate.fanins().into_iter().all(is_private);
            if let Some(choice) = graph.as_choice(gate).filter(|_| may_merge) {
                let [condition, then, otherwise] = choice.map(|lit| self.literal(lit));
                for (unless, value) in [(-condition, then), (condition, otherwise)] {
                    emit(&[unless, -value, out]);
                    emit(&[unless, value, -out]);
                }
            } else {
                let conjuncts = self.conjuncts(graph, gate);
                conjuncts.iter().for_each(|&conjunct| emit(&[-out, conjunct]));
                emit(&conjuncts.iter().map(|literal| -literal).chain([out]).collect::<Vec<_>>());
            }
        }
    }
}
