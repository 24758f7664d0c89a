//! Reading Bristol Fashion and the older Bristol format, which differ only in their headers.

use std::fmt;

use foldhash::fast::RandomState;

use crate::formats::context::Context;
use crate::formats::netlist::{Driver, Label, Netlist, Signal, serial_hash};
use crate::formats::text::bounds::{self, Bound};
use crate::formats::text::{self, Lines, Parsed, quoted, refuse};
use crate::support::text::count;
use crate::{Function, Names};

type Line<'a> = (u32, &'a str);

#[derive(Clone, Copy, PartialEq, Eq)]
struct Wire(u32);

impl fmt::Display for Wire {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "wire {}", self.0)
    }
}

impl Label for Wire {
    fn local_hash(self, hasher: &RandomState) -> u32 {
        serial_hash(self.0, hasher)
    }
}

fn is_numbers(content: &str) -> bool {
    content.split_ascii_whitespace().all(|word| text::number(word).is_some())
}

/// Whether two or three lines of numbers, the first with two, come before a line like a gate's.
pub(in crate::formats) fn is_circuit(text: &str) -> bool {
    let lines: Vec<&str> = Lines::new(text).uncommented().map(|it| it.1).take(4).collect();
    let header = lines.iter().take_while(|line| is_numbers(line)).count();
    let is_gate = |line: &&str| {
        let (wires, kind) = line.rsplit_once([' ', '\t']).unwrap_or_default();
        is_numbers(wires) && GATES.iter().any(|gate| gate.0.eq_ignore_ascii_case(kind))
    };
    header >= 2
        && lines[0].split_ascii_whitespace().count() == 2
        && lines.get(header).is_some_and(is_gate)
}

pub(in crate::formats) fn read(bytes: &[u8], _: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let mut lines = Lines::new(&text).uncommented().peekable();
    let Some(((first_line, counts), second)) = lines.next().zip(lines.next()) else {
        refuse!(1, "the file is truncated in its header");
    };
    let (gates, wires) = text::first_word(counts);
    let gates = bounds::GATES.parse(gates, first_line)?;
    let wires = bounds::SIGNALS.parse(wires, first_line)?;
    let (input_words, output_words) = match lines.next_if(|third| is_numbers(third.1)) {
        Some(third) => {
            (counted_widths(second, bounds::INPUTS)?, counted_widths(third, bounds::OUTPUTS)?)
        }
        None => older_widths(second)?,
    };
    let total = |words: &[usize], bound: Bound| {
        bound.check(words.iter().map(|&it| it as u64).sum(), second.0)
    };
    let inputs = total(&input_words, bounds::INPUTS)?;
    let outputs = total(&output_words, bounds::OUTPUTS)?;
    if inputs.max(outputs) > wires {
        refuse!(second.0, "there are more inputs or outputs than the {}", count(wires, "wire"));
    }

    let mut body = Body { netlist: Netlist::default(), inputs, wires, numbers: Vec::new() };
    let mut last_line = second.0;
    for gate in 0..gates {
        let Some((line, content)) = lines.next() else {
            refuse!(last_line, "the file is truncated: it has {gate} of {}", count(gates, "gate"));
        };
        body.add_gate(content, line)?;
        last_line = line;
    }
    if let Some((line, _)) = lines.next() {
        refuse!(line, "the file goes on after the {} of its header", count(gates, "gate"));
    }
    let mut netlist = body.netlist;
    let input = |wire| netlist.define(Wire(wire as u32), Driver::Input, &[], second.0);
    let inputs: Vec<Signal> = (0..inputs).map(input).collect::<Parsed<_>>()?;
    let output = |wire| netlist.signal(Wire(wire as u32), first_line);
    let outputs: Vec<Signal> = (wires - outputs..wires).map(output).collect::<Parsed<_>>()?;
    let names =
        Names { inputs: bit_names("in", &input_words), outputs: bit_names("out", &output_words) };
    netlist.build(&inputs, &outputs, names).map(Function::from)
}

fn widths(list: &str, line: u32, bound: Bound) -> Parsed<Vec<usize>> {
    list.split_ascii_whitespace().map(|word| bound.parse(word, line)).collect()
}

/// The number of words, and then the width of each.
fn counted_widths((line, content): Line, bound: Bound) -> Parsed<Vec<usize>> {
    let (words, list) = text::first_word(content);
    let widths = widths(list, line, bound)?;
    if text::number(words) != Some(widths.len() as u64) {
        refuse!(
            line,
            "expected a number of words and then their widths, found {}",
            quoted(content)
        );
    }
    Ok(widths)
}

/// The widths of the two parties' inputs, and of the output.
fn older_widths((line, content): Line) -> Parsed<(Vec<usize>, Vec<usize>)> {
    match widths(content, line, bounds::INPUTS)?[..] {
        [first, second, output] => Ok((vec![first, second], vec![output])),
        _ => refuse!(
            line,
            "expected the widths of two inputs and an output, found {}",
            quoted(content)
        ),
    }
}

fn bit_names(stem: &str, words: &[usize]) -> Vec<String> {
    let bits = |(word, &width)| (0..width).map(move |bit| format!("{stem}{word}[{bit}]"));
    words.iter().enumerate().flat_map(bits).collect()
}

#[derive(Clone, Copy)]
enum Kind {
    /// Of this many fan-ins.
    Single(Driver, usize),
    /// Its one argument is a value, and not a wire.
    Constant,
    /// Several ands: all first fan-ins, then all second ones.
    Ands,
}

const GATES: &[(&str, Kind)] = &[
    ("XOR", Kind::Single(Driver::Xor, 2)),
    ("AND", Kind::Single(Driver::And, 2)),
    ("INV", Kind::Single(Driver::Nand, 1)),
    ("NOT", Kind::Single(Driver::Nand, 1)),
    ("EQW", Kind::Single(Driver::And, 1)),
    ("EQ", Kind::Constant),
    ("MAND", Kind::Ands),
];

struct Body {
    netlist: Netlist<Wire>,
    inputs: usize,
    wires: usize,
    /// Those of the line at hand.
    numbers: Vec<u64>,
}

impl Body {
    fn add_gate(&mut self, content: &str, line: u32) -> Parsed<()> {
        let Self { netlist, numbers, .. } = self;
        let mut words = content.split_ascii_whitespace();
        let name = words.next_back().unwrap_or_default();
        let Some(&(name, kind)) = GATES.iter().find(|gate| gate.0.eq_ignore_ascii_case(name))
        else {
            refuse!(line, "expected a gate XOR, AND, INV, EQ, EQW or MAND, found {}", quoted(name));
        };
        numbers.clear();
        for word in words {
            let Some(number) = text::number(word) else {
                refuse!(line, "expected a number, found {}", quoted(word));
            };
            numbers.push(number);
        }
        let (arguments, targets) = match numbers[..] {
            [read, written, ref wires @ ..]
                if read.checked_add(written) == Some(wires.len() as u64) =>
            {
                wires.split_at(read as usize)
            }
            _ => {
                refuse!(line, "the counts at the start of {} do not fit its wires", quoted(content))
            }
        };
        let wire = |number: u64| match number < self.wires as u64 {
            true => Ok(Wire(number as u32)),
            false => {
                refuse!(line, "wire {number} is beyond the header's {}", count(self.wires, "wire"))
            }
        };
        let mut define = |target: u64, driver, arguments: &[u64]| {
            if target < self.inputs as u64 {
                refuse!(line, "wire {target} is an input, and cannot be set by a gate");
            }
            let mut fanins = [Signal::default(); 2];
            for (fanin, &argument) in fanins.iter_mut().zip(arguments) {
                *fanin = netlist.signal(wire(argument)?, line)?;
            }
            netlist.define(wire(target)?, driver, &fanins[..arguments.len()], line).map(drop)
        };
        match (kind, arguments, targets) {
            (Kind::Single(driver, fan_in), _, &[target]) if arguments.len() == fan_in => {
                define(target, driver, arguments)
            }
            (Kind::Constant, [0], &[target]) => define(target, Driver::Or, &[]),
            (Kind::Constant, [1], &[target]) => define(target, Driver::And, &[]),
            (Kind::Ands, _, _) if arguments.len() == 2 * targets.len() => {
                let pair = |at: usize| [arguments[at], arguments[targets.len() + at]];
                (0..targets.len()).try_for_each(|at| define(targets[at], Driver::And, &pair(at)))
            }
            _ => refuse!(line, "{} does not fit the gate {name}", quoted(content)),
        }
    }
}
