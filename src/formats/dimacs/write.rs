//! Writing a circuit as clauses, and the question whether it has a period as a QBF.

use std::io::{self, Write};

use hashbrown::HashSet;

use crate::Function;
use crate::circuit::{CircuitBuilder, Graph, Lit};
use crate::formats::naming::escaped;
use crate::formats::text::bounds;
use crate::formats::writing::{WriteOptions, Written};
use crate::sat::Tseitin;

/// Writes clauses whose models, on the inputs, are the points at which all outputs are true.
pub(in crate::formats) fn write(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Written {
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
) -> Written {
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
    let prefix = cnf.quantify(n);
    Ok(cnf.write(out, &prefix)?)
}

/// A quantifier and its variables.
type Block = (char, Vec<usize>);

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

    /// The prefix ∃∀∃ over the first `n` variables, the next `n` and the rest. As QDIMACS demands,
    /// each of its variables is in a clause, its blocks alternate, and the last is existential.
    fn quantify(&mut self, n: usize) -> Vec<Block> {
        let mut occurs = vec![false; self.variables + 1];
        self.literals.iter().for_each(|literal| occurs[literal.unsigned_abs() as usize] = true);
        let [shift, point, mut gates] = [1..=n, n + 1..=2 * n, 2 * n + 1..=self.variables]
            .map(|block| block.filter(|&variable| occurs[variable]).collect::<Vec<_>>());
        if point.is_empty() {
            return vec![('e', [shift, gates].concat())];
        }
        if gates.is_empty() {
            self.variables += 1;
            self.literals.extend([self.variables as i32, 0]);
            gates.push(self.variables);
        }
        vec![('e', shift), ('a', point), ('e', gates)]
    }

    fn write(&self, out: &mut dyn Write, prefix: &[Block]) -> io::Result<()> {
        let clauses = self.literals.iter().filter(|&&literal| literal == 0).count();
        writeln!(out, "p cnf {} {clauses}", self.variables)?;
        for (quantifier, variables) in prefix {
            write!(out, "{quantifier}")?;
            variables.iter().try_for_each(|variable| write!(out, " {variable}"))?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Names;
    use crate::circuit::Circuit;
    use crate::support::random::Random;
    use crate::testing::random_graph;

    #[track_caller]
    fn assert_standard(text: &str) {
        let numbers = |line: &str| -> Vec<u32> {
            let literals = line.split(' ').filter_map(|word| word.parse::<i32>().ok());
            literals.map(i32::unsigned_abs).filter(|&variable| variable != 0).collect()
        };
        let body = text.lines().filter(|line| !line.starts_with(['c', 'p']));
        let (prefix, clauses): (Vec<_>, Vec<_>) = body.partition(|it| it.starts_with(['e', 'a']));
        let quantifiers: String = prefix.iter().map(|line| &line[..1]).collect();
        assert!(quantifiers == "e" || quantifiers == "eae", "{text}");
        assert!(prefix.iter().chain(&clauses).all(|line| !numbers(line).is_empty()), "{text}");
        let [bound, used] = [prefix, clauses]
            .map(|lines| lines.into_iter().flat_map(numbers).collect::<HashSet<_>>());
        assert_eq!(bound, used, "{text}");
    }

    #[test]
    fn a_question_keeps_to_the_standard() {
        for seed in 0..300 {
            let (inputs, outputs) = (1 + seed as usize % 5, 1 + seed as usize % 2);
            let graph = random_graph(&mut Random::new(seed), inputs, outputs);
            let function = Circuit::new(graph, Names::default()).into();
            let mut text = Vec::new();
            write_question(&function, &mut text, &WriteOptions::default()).unwrap();
            assert_standard(str::from_utf8(&text).unwrap());
        }
    }

    #[test]
    fn clauses_without_gates_still_end_in_an_existential_block() {
        let mut cnf = Cnf { variables: 2, literals: vec![1, -2, 0] };
        let (prefix, mut text) = (cnf.quantify(1), Vec::new());
        cnf.write(&mut text, &prefix).unwrap();
        assert_eq!(text, b"p cnf 3 2\ne 1 0\na 2 0\ne 3 0\n1 -2 0\n3 0\n");
    }
}
