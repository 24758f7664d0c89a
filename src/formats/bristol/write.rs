//! Writing Bristol Fashion, which has room for neither names nor comments.

use std::io::{self, Write};

use crate::Function;
use crate::circuit::Lit;
use crate::formats::writing::{WriteOptions, Written};

pub(in crate::formats) fn write(
    function: &Function,
    out: &mut dyn Write,
    _: &WriteOptions,
) -> Written {
    let circuit = function.to_circuit();
    let graph = circuit.graph();
    let mut is_inverted = vec![false; graph.node_count()];
    for fanin in graph.gates().flat_map(|(_, gate)| gate.fanins()) {
        is_inverted[fanin.node()] |= fanin.is_negated();
    }
    let inverters = is_inverted.iter().filter(|&&it| it).count();
    let gates = graph.gate_count() + inverters + graph.outputs().len();
    writeln!(out, "{gates} {}", graph.input_count() + gates)?;
    write_words(out, &circuit.names().inputs)?;
    write_words(out, &circuit.names().outputs)?;
    writeln!(out)?;

    // By the code of a literal. No gate reads a constant.
    let mut wire_of = vec![0; 2 * graph.node_count()];
    let mut next = graph.input_count();
    let mut add = |before: std::fmt::Arguments, kind: &str| {
        next += 1;
        writeln!(out, "{before} {} {kind}", next - 1).map(|()| next - 1)
    };
    for (node, &is_inverted) in is_inverted.iter().enumerate().skip(1) {
        let wire = match graph.gate(node) {
            None => node - 1,
            Some(gate) => {
                let [a, b] = gate.fanins().map(|fanin| wire_of[fanin.code()]);
                add(format_args!("2 1 {a} {b}"), if gate.is_xor() { "XOR" } else { "AND" })?
            }
        };
        wire_of[Lit::of_node(node).code()] = wire;
        if is_inverted {
            wire_of[(!Lit::of_node(node)).code()] = add(format_args!("1 1 {wire}"), "INV")?;
        }
    }
    for &root in graph.outputs() {
        let (argument, kind) = match root.is_constant() {
            true => (usize::from(root == Lit::TRUE), "EQ"),
            false => {
                (wire_of[root.positive().code()], if root.is_negated() { "INV" } else { "EQW" })
            }
        };
        add(format_args!("1 1 {argument}"), kind)?;
    }
    Ok(())
}

/// The number of words and their widths. A run such as `key[0]`, `key[1]`, … is a word, and so is a
/// run of names without an index.
fn write_words(out: &mut dyn Write, names: &[String]) -> io::Result<()> {
    fn stem(name: &str) -> Option<&str> {
        Some(name.rsplit_once('[')?.0)
    }
    let words = || names.chunk_by(|a, b| stem(a) == stem(b));
    write!(out, "{}", words().count())?;
    words().try_for_each(|word| write!(out, " {}", word.len()))?;
    writeln!(out)
}
