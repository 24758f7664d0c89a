//! What follows from the values so far, by the gates and by the learned clauses.

use super::{CircuitSolver, Reason};
use crate::circuit::{Gate, Graph, Lit};

/// A false literal, and the reason why it must be true.
pub(super) struct Conflict {
    pub(super) lit: Lit,
    pub(super) reason: Reason,
}

impl CircuitSolver {
    pub(super) fn propagate(&mut self, graph: &Graph) -> Result<(), Conflict> {
        while let Some(&fact) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.propagations += 1;
            let node = fact.node();
            if let Some(gate) = graph.gate(node)
                && self.variables[node].distance < self.radius
            {
                self.link(node, gate);
                self.revise(node, gate)?;
                if gate.fanins().iter().all(|fanin| self.true_literal(fanin.node()).is_none()) {
                    gate.fanins().into_iter().for_each(|fanin| self.enqueue(fanin.node()));
                }
            }
            let mut link = self.variables[node].first_reader as usize;
            while let Some(reader) = graph.gate(link / 2) {
                self.revise(link / 2, reader)?;
                link = self.variables[link / 2].next_readers[link % 2] as usize;
            }
            self.visit_watchers(!fact)?;
        }
        Ok(())
    }

    pub(super) fn imply(&mut self, lit: Lit, reason: Reason) -> Result<(), Conflict> {
        if self.holds[(!lit).code()] {
            return Err(Conflict { lit, reason });
        } else if !self.holds[lit.code()] {
            self.assign(lit, reason);
        }
        Ok(())
    }

    fn link(&mut self, node: usize, gate: Gate) {
        if std::mem::replace(&mut self.variables[node].is_linked, true) {
            return;
        }
        self.linked.push(node as u32);
        for (side, fanin) in gate.fanins().into_iter().enumerate() {
            let distance = self.variables[node].distance + 1;
            let read = &mut self.variables[fanin.node()];
            read.distance = read.distance.min(distance);
            let next = std::mem::replace(&mut read.first_reader, (2 * node + side) as u32);
            self.variables[node].next_readers[side] = next;
        }
    }

    /// Sets what the known ones among a gate and its fan-ins imply of the others.
    #[inline]
    fn revise(&mut self, node: usize, gate: Gate) -> Result<(), Conflict> {
        let (out, [a, b]) = (Lit::of_node(node), gate.fanins());
        if gate.is_xor() {
            let (rest, p, q) = match [out, a, b].map(|lit| self.true_literal(lit.node())) {
                [_, Some(p), Some(q)] => (out, p, q),
                [Some(p), Some(q), _] => (b, p, q),
                [Some(p), _, Some(q)] => (a, p, q),
                _ => return Ok(()),
            };
            return self
                .imply(rest.negated_if(p.is_negated() == q.is_negated()), Reason::Gate([p, q]));
        }
        let holds = |lit: Lit| self.holds[lit.code()];
        let (implied, by) = if holds(!a) {
            (!out, [!a, Lit::TRUE])
        } else if holds(!b) {
            (!out, [!b, Lit::TRUE])
        } else if holds(out) {
            self.imply(a, Reason::Gate([out, Lit::TRUE]))?;
            (b, [out, Lit::TRUE])
        } else if holds(a) && holds(b) {
            (out, [a, b])
        } else if holds(!out) && holds(a) {
            (!b, [!out, a])
        } else if holds(!out) && holds(b) {
            (!a, [!out, b])
        } else {
            return Ok(());
        };
        self.imply(implied, Reason::Gate(by))
    }

    /// Finds another literal to watch for each clause that watches `falsified`, or applies it.
    fn visit_watchers(&mut self, falsified: Lit) -> Result<(), Conflict> {
        let mut position = 0;
        while let Some(&index) = self.watchers[falsified.code()].get(position) {
            let clause = &mut self.clauses[index as usize];
            if clause[0] == falsified {
                clause.swap(0, 1);
            }
            let first = clause[0];
            if !self.holds[first.code()]
                && let Some(other) = (2..clause.len()).find(|&at| !self.holds[(!clause[at]).code()])
            {
                clause.swap(1, other);
                self.watchers[clause[1].code()].push(index);
                self.watchers[falsified.code()].swap_remove(position);
            } else {
                self.imply(first, Reason::Clause(index))?;
                position += 1;
            }
        }
        Ok(())
    }
}
