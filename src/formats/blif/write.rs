//! Writing BLIF, with one cover for each gate.

use std::io::Write;

use crate::Function;
use crate::circuit::Lit;
use crate::formats::naming::{Wires, escaped};
use crate::formats::writing::{WriteOptions, Written};

const NAMES_PER_LINE: usize = 16;

pub(in crate::formats) fn write(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Written {
    let circuit = function.to_circuit();
    let graph = circuit.graph();
    let wires = Wires::new(&circuit, |name, _| escaped(name, |it| " #\\".contains(it)));
    options.write_comment(out, "# ")?;
    writeln!(out, ".model simcirc")?;
    for (directive, names) in [(".inputs", &wires.ports.inputs), (".outputs", &wires.ports.outputs)]
    {
        let mut lines = names.chunks(NAMES_PER_LINE);
        lines.try_for_each(|names| writeln!(out, "{directive} {}", names.join(" ")))?;
    }
    let column = |lit: Lit| u8::from(!lit.is_negated());
    for (node, gate) in graph.gates() {
        let [a, b] = gate.fanins();
        let [first, second, own] = [a, b, Lit::of_node(node)].map(|lit| wires.of(lit.positive()));
        writeln!(out, ".names {first} {second} {own}")?;
        if gate.is_xor() {
            writeln!(out, "01 1\n10 1")?;
        } else {
            writeln!(out, "{}{} 1", column(a), column(b))?;
        }
    }
    for (name, root) in wires.driven_outputs(graph.outputs()) {
        match root {
            Lit::FALSE => writeln!(out, ".names {name}"),
            Lit::TRUE => writeln!(out, ".names {name}\n1"),
            _ => writeln!(out, ".names {} {name}\n{} 1", wires.of(root.positive()), column(root)),
        }?;
    }
    Ok(writeln!(out, ".end")?)
}
