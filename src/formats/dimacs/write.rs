//! Writing a circuit as clauses, and the question whether it has a period as a QBF.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use hashbrown::HashSet;

use crate::Function;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::formats::naming::escaped;
use crate::formats::text::bounds;
use crate::formats::{WriteError, WriteOptions};

/// Writes clauses whose models, on the inputs, are the points at which all outputs are true.
pub(in crate::formats) fn write(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Result<(), WriteError> {
    let circuit = function.to_circuit();
    let (graph, inputs) = (circuit.graph(), function.input_count());
    options.write_comment(out, "c ")?;
    if graph.outputs().len() != 1 {
        writeln!(out, "c The clauses say that all {} outputs are true.", graph.outputs().len())?;
    }
    let cnf = Cnf::plain(graph).unwrap_or_else(|| Cnf::tseitin(graph));
    if cnf.variables > inputs {
        writeln!(out, "c Tseitin encoding: the variables above {inputs} stand for gates.")?;
    }
    for (variable, name) in (1..).zip(&function.names().inputs) {
        if *name != format!("x{variable}") {
            writeln!(out, "c input {variable} {}", escaped(name, |_| false))?;
        }
    }
    Ok(cnf.write(out, &[])?)
}

/// Writes ∃s ∀x ∃gates: s ≠ 0 ∧ f(x) = f(x + s).
pub(in crate::formats) fn write_question(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Result<(), WriteError> {
    let (circuit, n) = (function.to_circuit(), function.input_count());
    options.write_comment(out, "c ")?;
    writeln!(out, "c True if some s other than 0 has f(x + s) = f(x) for all x.")?;
    if n == 0 {
        // No such s exists, and QDIMACS allows no empty clause to say so.
        return Ok(writeln!(out, "p cnf 1 2\ne 1 0\n1 0\n-1 0")?);
    }
    writeln!(out, "c Variables 1 to {n} are s, the next {n} are x, and the rest are gates.")?;
    let mut builder = CircuitBuilder::new(2 * n);
    let inputs = builder.inputs();
    let (s, x) = inputs.split_at(n);
    let shifted: Vec<Lit> = x.iter().zip(s).map(|(&x, &s)| builder.xor(x, s)).collect();
    let [here, there] = [x, &shifted].map(|point| builder.embed(circuit.graph(), point));
    let agreements: Vec<Lit> = here.iter().zip(there).map(|(&a, b)| !builder.xor(a, b)).collect();
    let mut cnf = Cnf::tseitin(&builder.into_graph(&agreements));
    cnf.add(s);
    let prefix = [('e', 1..=n), ('a', n + 1..=2 * n), ('e', 2 * n + 1..=cnf.variables)];
    Ok(cnf.write(out, &prefix)?)
}

/// Clauses whose variables are the nodes of a graph.
struct Cnf {
    variables: usize,
    /// Each clause ends in the constant false.
    literals: Vec<Lit>,
}

impl Cnf {
    /// A variable for each gate, and a unit clause for each output.
    fn tseitin(graph: &Graph) -> Self {
        let mut cnf = Self { variables: graph.node_count() - 1, literals: Vec::new() };
        for (node, gate) in graph.gates() {
            let (y, [a, b]) = (Lit::of_node(node), gate.fanins());
            let clauses: &[&[Lit]] = if gate.is_xor() {
                &[&[!y, a, b], &[!y, !a, !b], &[y, !a, b], &[y, a, !b]]
            } else {
                &[&[!y, a], &[!y, b], &[y, !a, !b]]
            };
            clauses.iter().for_each(|clause| cnf.add(clause));
        }
        graph.outputs().iter().for_each(|&output| cnf.add(&[output]));
        cnf
    }

    /// The clauses over the inputs alone, if the graph is a conjunction of such.
    fn plain(graph: &Graph) -> Option<Self> {
        let mut cnf = Self { variables: graph.input_count(), literals: Vec::new() };
        let is_input = |lit: &Lit| graph.gate(lit.node()).is_none();
        // Clauses can share long parts, and spelling each out could take quadratic time.
        let mut allowance = 2 * bounds::GATES.most;
        for conjunct in conjuncts(graph, graph.outputs(), &mut allowance)? {
            match graph.gate(conjunct.node()) {
                // The builder makes one xor of the two clauses that spell it.
                Some(gate) if gate.is_xor() && gate.fanins().iter().all(is_input) => {
                    let [b, a] = gate.fanins();
                    let b = b.negated_if(conjunct.is_negated());
                    cnf.add(&[a, b]);
                    cnf.add(&[!a, !b]);
                }
                _ => {
                    let falsified = conjuncts(graph, &[!conjunct], &mut allowance)?;
                    let clause: Vec<Lit> = falsified.into_iter().map(|lit| !lit).collect();
                    clause.iter().all(is_input).then(|| cnf.add(&clause))?;
                }
            }
        }
        Some(cnf)
    }

    fn add(&mut self, clause: &[Lit]) {
        if !clause.contains(&Lit::TRUE) {
            self.literals.extend(clause.iter().filter(|&&lit| lit != Lit::FALSE));
            self.literals.push(Lit::FALSE);
        }
    }

    fn write(
        &self,
        out: &mut dyn Write,
        prefix: &[(char, RangeInclusive<usize>)],
    ) -> io::Result<()> {
        let clauses = self.literals.iter().filter(|&&lit| lit == Lit::FALSE).count();
        writeln!(out, "p cnf {} {clauses}", self.variables)?;
        for (quantifier, variables) in prefix.iter().filter(|block| !block.1.is_empty()) {
            write!(out, "{quantifier}")?;
            variables.clone().try_for_each(|variable| write!(out, " {variable}"))?;
            writeln!(out, " 0")?;
        }
        self.literals.iter().try_for_each(|&lit| match lit {
            Lit::FALSE => writeln!(out, "0"),
            _ if lit.is_negated() => write!(out, "-{} ", lit.node()),
            _ => write!(out, "{} ", lit.node()),
        })
    }
}

/// The leaves of the and gates at `roots`, each once, unless it takes more than `allowance` steps.
fn conjuncts(graph: &Graph, roots: &[Lit], allowance: &mut u64) -> Option<Vec<Lit>> {
    let (mut leaves, mut seen) = (Vec::new(), HashSet::new());
    let mut stack: Vec<Lit> = roots.iter().rev().copied().collect();
    while let Some(lit) = stack.pop() {
        *allowance = allowance.checked_sub(1)?;
        if seen.insert(lit) {
            match graph.gate(lit.node()).filter(|gate| !gate.is_xor() && !lit.is_negated()) {
                Some(gate) => stack.extend(gate.fanins().into_iter().rev()),
                None => leaves.push(lit),
            }
        }
    }
    Some(leaves)
}
