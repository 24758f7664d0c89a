//! Graphviz drawings of a circuit or a diagram, whichever the function is.

use std::io::{self, Write};

use super::naming::escaped;
use super::writing::{WriteOptions, Written};
use crate::Function;
use crate::bdd::{Bdd, NodeId};
use crate::circuit::{Circuit, Lit};

pub(super) fn write(function: &Function, out: &mut dyn Write, options: &WriteOptions) -> Written {
    options.write_comment(out, "// ")?;
    writeln!(out, "digraph simcirc {{")?;
    for (output, name) in function.names().outputs.iter().enumerate() {
        writeln!(out, "  o{output} [label={}, shape=plaintext];", label(name))?;
    }
    match function {
        Function::Circuit(circuit) => draw_circuit(circuit, out)?,
        Function::Bdd(bdd) => draw_bdd(bdd, out)?,
    }
    Ok(writeln!(out, "}}")?)
}

/// Inputs at the bottom, and a ring on each negated edge.
fn draw_circuit(circuit: &Circuit, out: &mut dyn Write) -> io::Result<()> {
    let graph = circuit.graph();
    let head = |lit: Lit| if lit.is_negated() { " [arrowhead=odot]" } else { "" };
    writeln!(out, "  rankdir=BT;")?;
    if graph.outputs().iter().any(|output| output.is_constant()) {
        writeln!(out, "  n0 [label=\"0\", shape=box];")?;
    }
    for (node, name) in (1..).zip(&circuit.names().inputs) {
        writeln!(out, "  n{node} [label={}, shape=box];", label(name))?;
    }
    same_rank(out, "source", 'n', 1..graph.first_gate())?;
    for (node, gate) in graph.gates() {
        writeln!(out, "  n{node} [label=\"{}\"];", if gate.is_xor() { "xor" } else { "and" })?;
        for fanin in gate.fanins() {
            writeln!(out, "  n{} -> n{node}{};", fanin.node(), head(fanin))?;
        }
    }
    for (output, &root) in graph.outputs().iter().enumerate() {
        writeln!(out, "  n{} -> o{output}{};", root.node(), head(root))?;
    }
    same_rank(out, "sink", 'o', 0..graph.outputs().len())
}

/// One row a level, and a dashed edge where the input is false.
fn draw_bdd(bdd: &Bdd, out: &mut dyn Write) -> io::Result<()> {
    for leaf in [NodeId::FALSE, NodeId::TRUE] {
        if bdd.node_count() > 0 || bdd.roots().contains(&leaf) {
            writeln!(out, "  n{0} [label=\"{0}\", shape=box];", leaf.index())?;
        }
    }
    for (id, node) in bdd.nodes() {
        let (id, name) = (id.index(), &bdd.names().inputs[bdd.input_of(node)]);
        writeln!(out, "  n{id} [label={}];", label(name))?;
        writeln!(out, "  n{id} -> n{};", node.high.index())?;
        writeln!(out, "  n{id} -> n{} [style=dashed];", node.low.index())?;
    }
    let mut first = 2;
    for level in bdd.levels() {
        same_rank(out, "same", 'n', first..first + level.len())?;
        first += level.len();
    }
    for (output, root) in bdd.roots().iter().enumerate() {
        writeln!(out, "  o{output} -> n{};", root.index())?;
    }
    same_rank(out, "source", 'o', 0..bdd.roots().len())
}

fn same_rank(
    out: &mut dyn Write,
    rank: &str,
    letter: char,
    mut ids: std::ops::Range<usize>,
) -> io::Result<()> {
    write!(out, "  {{ rank={rank};")?;
    ids.try_for_each(|id| write!(out, " {letter}{id};"))?;
    writeln!(out, " }}")
}

/// In a label Graphviz expands `\N` and its like, and also entities such as `&lt;`.
fn label(name: &str) -> String {
    let text =
        escaped(name, |_| false).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{text}\"")
}
