//! Writing a circuit as clauses, and the question whether it has a period as a QBF.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use hashbrown::HashSet;

use crate::Function;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::formats::naming::escaped;
use crate::formats::text::bounds;
use crate::formats::{WriteError, WriteOptions};
use crate::sat::Tseitin;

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
    let shifted = builder.xor_each(x, s);
    let [here, there] = [x, &shifted].map(|point| builder.embed(circuit.graph(), point));
    let agreements: Vec<Lit> = builder.xor_each(&here, &there).into_iter().map(|it| !it).collect();
    let mut cnf = Cnf::tseitin(&builder.into_graph(&agreements));
    cnf.add(s);
    let prefix = [('e', 1..=n), ('a', n + 1..=2 * n), ('e', 2 * n + 1..=cnf.variables)];
    Ok(cnf.write(out, &prefix)?)
}

/// Clauses whose first variables are the inputs of a graph.
struct Cnf {
    variables: usize,
    /// Each clause ends in 0.
    literals: Vec<i32>,
}

impl Cnf {
    /// The clauses that our own solvers would get. The inputs determine all other variables.
    fn tseitin(graph: &Graph) -> Self {
        let (mut tseitin, mut literals) = (Tseitin::new(graph.input_count()), Vec::new());
        for &output in graph.outputs() {
            tseitin.assert(graph, output, &mut |clause| literals.extend(clause.iter().chain(&[0])));
        }
        Self { variables: tseitin.variable_count(), literals }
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

    /// Adds a clause of inputs and constants.
    fn add(&mut self, clause: &[Lit]) {
        if !clause.contains(&Lit::TRUE) {
            let literal = |lit: &Lit| lit.node() as i32 * if lit.is_negated() { -1 } else { 1 };
            self.literals.extend(clause.iter().filter(|lit| !lit.is_constant()).map(literal));
            self.literals.push(0);
        }
    }

    fn write(
        &self,
        out: &mut dyn Write,
        prefix: &[(char, RangeInclusive<usize>)],
    ) -> io::Result<()> {
        let clauses = self.literals.iter().filter(|&&literal| literal == 0).count();
        writeln!(out, "p cnf {} {clauses}", self.variables)?;
        for (quantifier, variables) in prefix.iter().filter(|block| !block.1.is_empty()) {
            write!(out, "{quantifier}")?;
            variables.clone().try_for_each(|variable| write!(out, " {variable}"))?;
            writeln!(out, " 0")?;
        }
        self.literals.iter().try_for_each(|&literal| match literal {
            0 => writeln!(out, "0"),
            _ => write!(out, "{literal} "),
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
