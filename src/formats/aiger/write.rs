//! Writing AIGER, with three and gates for each xor.

use std::io::{self, Write};

use crate::Function;
use crate::circuit::{Circuit, Lit};
use crate::formats::naming::{Wires, escaped};
use crate::formats::writing::{WriteOptions, Written};

pub(in crate::formats) fn write_binary(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Written {
    Ok(write(&function.to_circuit(), true, out, options)?)
}

pub(in crate::formats) fn write_ascii(
    function: &Function,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> Written {
    Ok(write(&function.to_circuit(), false, out, options)?)
}

fn write(
    circuit: &Circuit,
    binary: bool,
    out: &mut dyn Write,
    options: &WriteOptions,
) -> io::Result<()> {
    let graph = circuit.graph();
    let mut ands = Vec::with_capacity(graph.gate_count());
    let mut and = |a: Lit, b: Lit| {
        let own = Lit::of_node(graph.first_gate() + ands.len());
        ands.push([own, a.max(b), a.min(b)]);
        own
    };
    let mut images: Vec<Lit> = (0..graph.first_gate()).map(Lit::of_node).collect();
    for (_, gate) in graph.gates() {
        let [a, b] = gate.fanins().map(|fanin| fanin.through(&images));
        let [a, b] = if gate.is_xor() { [!and(a, b), !and(!a, !b)] } else { [a, b] };
        images.push(and(a, b));
    }

    let (inputs, outputs, gates) = (graph.input_count(), graph.outputs(), ands.len());
    let magic = if binary { "aig" } else { "aag" };
    writeln!(out, "{magic} {} {inputs} 0 {} {gates}", inputs + gates, outputs.len())?;
    if !binary {
        (0..inputs).try_for_each(|input| writeln!(out, "{}", Lit::of_input(input).code()))?;
    }
    outputs.iter().try_for_each(|output| writeln!(out, "{}", output.through(&images).code()))?;
    for [own, a, b] in ands.into_iter().map(|literals| literals.map(Lit::code)) {
        if binary {
            write_delta(own - a, out)?;
            write_delta(a - b, out)?;
        } else {
            writeln!(out, "{own} {a} {b}")?;
        }
    }

    let names = Wires::new(circuit, |name, _| escaped(name, |_| false)).ports;
    for (letter, names) in [('i', names.inputs), ('o', names.outputs)] {
        names.iter().enumerate().try_for_each(|(at, name)| writeln!(out, "{letter}{at} {name}"))?;
    }
    if !options.comment.is_empty() {
        writeln!(out, "c")?;
    }
    options.write_comment(out, "")
}

fn write_delta(mut delta: usize, out: &mut dyn Write) -> io::Result<()> {
    while delta >= 0x80 {
        out.write_all(&[delta as u8 | 0x80])?;
        delta >>= 7;
    }
    out.write_all(&[delta as u8])
}
