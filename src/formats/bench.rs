//! BENCH, the netlists of the ISCAS benchmarks, with ABC's additions.

use std::io::Write;

use super::context::Context;
use super::naming::{Wires, escaped};
use super::netlist::{Driver, Latch, Netlist, Ports, Signal};
use super::text::{self, Lines, Parsed, bounds, quoted, refuse, strip_prefix_any_case};
use super::writing::{WriteOptions, Written};
use crate::Function;
use crate::circuit::Lit;

#[derive(Clone, Copy)]
enum Kind {
    /// Of one fan-in or more.
    Wide(Driver),
    /// Of exactly this many fan-ins.
    Fixed(Driver, usize),
    Latch,
    /// ABC's latch, with four control inputs that it ties to `gnd`.
    ControlledLatch,
}

const GATES: &[(&str, Kind)] = &[
    ("AND", Kind::Wide(Driver::And)),
    ("NAND", Kind::Wide(Driver::Nand)),
    ("OR", Kind::Wide(Driver::Or)),
    ("NOR", Kind::Wide(Driver::Nor)),
    ("XOR", Kind::Wide(Driver::Xor)),
    ("XNOR", Kind::Wide(Driver::Xnor)),
    ("NXOR", Kind::Wide(Driver::Xnor)),
    ("NOT", Kind::Fixed(Driver::Nand, 1)),
    ("INV", Kind::Fixed(Driver::Nand, 1)),
    ("BUF", Kind::Fixed(Driver::And, 1)),
    ("BUFF", Kind::Fixed(Driver::And, 1)),
    ("MUX", Kind::Fixed(Driver::Mux, 3)),
    ("VDD", Kind::Fixed(Driver::And, 0)),
    ("GND", Kind::Fixed(Driver::Or, 0)),
    ("DFF", Kind::Latch),
    ("DFF0", Kind::Latch),
    ("DFF1", Kind::Latch),
    ("DFFRSE", Kind::ControlledLatch),
];

#[derive(Default)]
struct Reader<'a> {
    netlist: Netlist<&'a str>,
    ports: Ports,
    /// Those of the line at hand.
    fanins: Vec<Signal>,
    has_mux: bool,
}

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let mut reader = Reader::default();
    for (line, content) in Lines::new(&text).uncommented() {
        match split_at(content, b'=') {
            Some((name, gate)) => reader.definition(name, gate, line)?,
            None => reader.declaration(content, line)?,
        }
    }
    let Reader { mut netlist, ports, has_mux, .. } = reader;
    if netlist.size() == 0 {
        refuse!(None, "the file is empty but for comments");
    }
    for (name, driver) in [("vdd", Driver::And), ("gnd", Driver::Or)] {
        if let Some(rail) = netlist.find(name).filter(|&rail| !netlist.is_defined(rail)) {
            netlist.drive(rail, driver, &[], 0);
        }
    }
    if has_mux {
        context.note("read MUX(s, a, b) as ABC does: a if s is 1, and b if s is 0");
    }
    netlist.finish(ports, context)
}

/// The trimmed text on both sides of the first `separator`.
fn split_at(text: &str, separator: u8) -> Option<(&str, &str)> {
    let at = text.bytes().position(|byte| byte == separator)?;
    Some((text[..at].trim_ascii(), text[at + 1..].trim_ascii()))
}

/// Splits `HEAD(arguments)` in two. A constant has no brackets.
fn call(text: &str, line: u32) -> Parsed<(&str, &str)> {
    let Some((head, rest)) = split_at(text, b'(') else { return Ok((text, "")) };
    let Some(arguments) = rest.strip_suffix(')') else {
        refuse!(line, "expected `)` at the end of {}", quoted(text));
    };
    Ok((head, arguments.trim_ascii_end()))
}

fn one_name(text: &str, line: u32) -> Parsed<&str> {
    if text.is_empty() {
        refuse!(line, "a name is missing");
    }
    if text.bytes().any(|byte| byte.is_ascii_whitespace() || byte == b',') {
        refuse!(line, "expected one name, found {}", quoted(text));
    }
    Ok(text)
}

impl<'a> Reader<'a> {
    fn declaration(&mut self, content: &'a str, line: u32) -> Parsed<()> {
        let (keyword, name) = call(content, line)?;
        if keyword.eq_ignore_ascii_case("input") {
            let input = self.netlist.define(one_name(name, line)?, Driver::Input, &[], line)?;
            self.ports.inputs.push(input);
        } else if keyword.eq_ignore_ascii_case("output") {
            self.ports.outputs.push(self.netlist.signal(one_name(name, line)?, line)?);
        } else {
            let found = quoted(content);
            refuse!(line, "expected `INPUT(a)`, `OUTPUT(a)` or `a = GATE(b, c)`, found {found}");
        }
        Ok(())
    }

    fn definition(&mut self, name: &'a str, gate: &'a str, line: u32) -> Parsed<()> {
        let (name, (head, arguments)) = (one_name(name, line)?, call(gate, line)?);
        self.read_fanins(arguments, line)?;
        if let Some(table) = strip_prefix_any_case(head, "lut") {
            let value = self.look_up_table(table.trim_ascii(), line)?;
            return self.netlist.define(name, Driver::And, &[value], line).map(drop);
        }
        let Some(&(head, kind)) = GATES.iter().find(|gate| gate.0.eq_ignore_ascii_case(head))
        else {
            refuse!(line, "unknown gate {}", quoted(head));
        };
        let ground = || self.netlist.find("gnd");
        let driver = match (kind, &self.fanins[..]) {
            (Kind::Wide(driver), [_, ..]) => driver,
            (Kind::Fixed(driver, count), fanins) if fanins.len() == count => driver,
            (Kind::Latch, &[next]) => return self.latch(name, next, line),
            (Kind::ControlledLatch, &[next, ref controls @ ..]) => {
                if controls.iter().any(|&control| Some(control) != ground()) {
                    refuse!(line, "DFFRSE is supported only with its controls tied to `gnd`");
                }
                return self.latch(name, next, line);
            }
            (_, fanins) => refuse!(line, "{head} cannot have a fan-in of {}", fanins.len()),
        };
        self.has_mux |= driver == Driver::Mux;
        self.netlist.define(name, driver, &self.fanins, line).map(drop)
    }

    fn read_fanins(&mut self, mut arguments: &'a str, line: u32) -> Parsed<()> {
        self.fanins.clear();
        let mut is_last = arguments.is_empty();
        while !is_last {
            let split = split_at(arguments, b',');
            let (argument, rest) = split.unwrap_or((arguments, ""));
            if argument.is_empty() {
                refuse!(line, "a name is missing beside a comma");
            }
            for name in argument.split_ascii_whitespace() {
                self.fanins.push(self.netlist.signal(name, line)?);
            }
            (arguments, is_last) = (rest, split.is_none());
        }
        Ok(())
    }

    fn latch(&mut self, name: &'a str, next: Signal, line: u32) -> Parsed<()> {
        let state = self.netlist.define(name, Driver::Input, &[], line)?;
        self.ports.latches.push(Latch { name: name.to_owned(), state, next });
        Ok(())
    }

    /// Bit i of `table` is the value where the fan-ins spell i, the first as the lowest bit.
    fn look_up_table(&mut self, table: &str, line: u32) -> Parsed<Signal> {
        let digits = strip_prefix_any_case(table, "0x").unwrap_or_default().chars().rev();
        let digits: Option<Vec<u32>> = digits.map(|digit| digit.to_digit(16)).collect();
        let Some(digits) = digits.filter(|digits| !digits.is_empty()) else {
            refuse!(line, "expected a table such as `0x8` after LUT, found {}", quoted(table));
        };
        bounds::ENTRIES.check(4 * digits.len() as u64, line)?;
        let zero = self.netlist.gate(Driver::Or, &[], line)?;
        let bits = |digit: u32| (0..4).map(move |bit| zero.negated_if(digit >> bit & 1 == 1));
        let mut values: Vec<Signal> = digits.into_iter().flat_map(bits).collect();
        for &fanin in &self.fanins {
            let choose = |pair: &[Signal]| match (pair[0], pair.get(1).copied().unwrap_or(zero)) {
                (low, high) if low == high => Ok(low),
                (low, high) => self.netlist.gate(Driver::Mux, &[fanin, high, low], line),
            };
            values = values.chunks(2).map(choose).collect::<Parsed<_>>()?;
        }
        if values[1..].iter().any(|&value| value != zero) {
            refuse!(
                line,
                "{} is too long for a LUT of fan-in {}",
                quoted(table),
                self.fanins.len()
            );
        }
        Ok(values[0])
    }
}

/// ABC reads only ASCII, and takes any line that starts with a keyword for a declaration.
fn escape(name: &str, starts_line: bool) -> String {
    let name = escaped(name, |it| !it.is_ascii() || " #(),=".contains(it));
    if starts_line && (name.starts_with("INPUT") || name.starts_with("OUTPUT")) {
        return escaped(&name[..1], |_| true) + &name[1..];
    }
    name
}

pub(super) fn write(function: &Function, out: &mut dyn Write, options: &WriteOptions) -> Written {
    let circuit = function.to_circuit();
    let (graph, wires) = (circuit.graph(), Wires::new(&circuit, escape));
    options.write_comment(out, "# ")?;
    wires.ports.inputs.iter().try_for_each(|name| writeln!(out, "INPUT({name})"))?;
    wires.ports.outputs.iter().try_for_each(|name| writeln!(out, "OUTPUT({name})"))?;
    if function.input_count() + function.output_count() == 0 {
        // A file without any statement would be refused as empty.
        writeln!(out, "{} = gnd", wires.of(Lit::FALSE))?;
    }
    let mut has_inverter = vec![false; graph.node_count()];
    for (node, gate) in graph.gates() {
        let (kind, [a, b]) = match gate.fanins() {
            fanins if gate.is_xor() => ("XOR", fanins),
            [a, b] if a.is_negated() && b.is_negated() => ("NOR", [!a, !b]),
            fanins => ("AND", fanins),
        };
        for fanin in [a, b] {
            if fanin.is_negated() && !std::mem::replace(&mut has_inverter[fanin.node()], true) {
                writeln!(out, "{} = NOT({})", wires.of(fanin), wires.of(!fanin))?;
            }
        }
        writeln!(
            out,
            "{} = {kind}({}, {})",
            wires.of(Lit::of_node(node)),
            wires.of(a),
            wires.of(b)
        )?;
    }
    for (name, root) in wires.driven_outputs(graph.outputs()) {
        match root {
            Lit::FALSE => writeln!(out, "{name} = gnd"),
            Lit::TRUE => writeln!(out, "{name} = vdd"),
            _ if root.is_negated() => writeln!(out, "{name} = NOT({})", wires.of(!root)),
            _ => writeln!(out, "{name} = BUFF({})", wires.of(root)),
        }?;
    }
    Ok(())
}
