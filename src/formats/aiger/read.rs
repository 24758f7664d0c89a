//! Reading AIGER. The first word tells the two forms apart, whatever the file is called.

use std::fmt;

use foldhash::fast::RandomState;

use super::header::{Header, JUSTICE};
use crate::Function;
use crate::circuit::{CircuitBuilder, Lit};
use crate::formats::context::Context;
use crate::formats::netlist::{Driver, Label, Netlist, serial_hash};
use crate::formats::text::{self, Lines, Parsed, bounds, quoted, refuse};
use crate::support::text::count;

pub(in crate::formats) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    if bytes.starts_with(b"aig ") {
        read_binary(bytes, context)
    } else {
        read_ascii(&text::decode(bytes)?, context)
    }
}

fn read_binary(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let head = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let mut body = Body::new(head, "aig")?;
    let mut next_states = Vec::new();
    for _ in 0..body.header.latches {
        next_states.push(body.literals::<1>("a latch", 1)?);
    }
    let mut outputs = body.outputs(context)?;
    outputs.extend(next_states.into_iter().map(|([next], line)| (next, line)));
    let (head, mut rest) = bytes.split_at(head.len() - body.lines.rest().len());
    if head.contains(&b'\r') {
        refuse!(1, "the line ends of this binary file were converted, which damages its gates");
    }
    if !head.ends_with(b"\n") {
        refuse!(body.lines.number(), "the file is truncated in the middle of this line");
    }

    let header = body.header;
    if rest.len() / 2 < header.gates {
        refuse!(None, "the file is truncated: it is too short for {} gates", header.gates);
    }
    let inputs = header.inputs + header.latches;
    let mut builder = CircuitBuilder::with_capacity(inputs, header.gates);
    let mut images = Vec::with_capacity(1 + inputs + header.gates);
    images.extend((0..=inputs).map(Lit::of_node));
    let image =
        |images: &[Lit], literal: u32| images[literal as usize / 2].negated_if(literal & 1 == 1);
    for gate in 0..header.gates {
        let (Some(first), Some(second)) = (delta(&mut rest), delta(&mut rest)) else {
            refuse!(None, "the file is truncated or damaged at gate {gate} of {}", header.gates);
        };
        let own = 2 * images.len() as u64;
        if first == 0 || first + second > own {
            refuse!(None, "the file is damaged: gate {gate} reads a signal that is not before it");
        }
        let [a, b] = [own - first, own - first - second].map(|it| image(&images, it as u32));
        images.push(builder.and(a, b));
    }
    if let Some(&(literal, line)) = outputs.iter().find(|it| it.0 as usize / 2 >= images.len()) {
        refuse!(line, "literal {literal} is used but never defined");
    }
    let outputs: Vec<Lit> = outputs.iter().map(|output| image(&images, output.0)).collect();

    let lines = rest.split_inclusive(|&byte| byte == b'\n');
    let symbols =
        &rest[..lines.take_while(|it| !header.starts_comments(it)).map(<[u8]>::len).sum()];
    if !symbols.is_empty() && !symbols.ends_with(b"\n") {
        refuse!(None, "the file is truncated or damaged in its symbol table");
    }
    let symbols = text::decode_loosely(symbols);
    let names = header.names(Lines::new(&symbols).map(|(_, content)| (None, content)), context)?;
    Ok(builder.finish(&outputs, names).into())
}

/// Takes a number of up to five bytes, seven bits each and the lowest first.
#[inline]
fn delta(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for shift in [0, 7, 14, 21, 28] {
        let byte = *bytes.split_off_first()?;
        value |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            return Some(value);
        }
    }
    None
}

/// The even literal of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Variable(u32);

impl fmt::Display for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "literal {}", self.0)
    }
}

impl Label for Variable {
    fn local_hash(self, hasher: &RandomState) -> u32 {
        serial_hash(self.0 / 2, hasher)
    }
}

fn read_ascii(text: &str, context: &mut Context) -> Parsed<Function> {
    let mut body = Body::new(text, "aag")?;
    let mut netlist = Netlist::default();
    netlist.define(Variable(0), Driver::Or, &[], 1)?;
    let defined = |literal: u32, line: u32| {
        if literal < 2 || literal & 1 == 1 {
            refuse!(line, "literal {literal} cannot be defined: it is constant or negated");
        }
        Ok(Variable(literal))
    };
    let signal = |netlist: &mut Netlist<Variable>, (literal, line): (u32, u32)| {
        netlist.signal(Variable(literal & !1), line).map(|it| it.negated_if(literal & 1 == 1))
    };

    let (mut inputs, mut next_states) = (Vec::new(), Vec::new());
    for _ in 0..body.header.inputs {
        let ([input], line) = body.literals("an input", 0)?;
        inputs.push(netlist.define(defined(input, line)?, Driver::Input, &[], line)?);
    }
    for _ in 0..body.header.latches {
        let ([state, next], line) = body.literals("a latch", 1)?;
        inputs.push(netlist.define(defined(state, line)?, Driver::Input, &[], line)?);
        next_states.push((next, line));
    }
    let mut outputs = body.outputs(context)?;
    outputs.append(&mut next_states);
    for _ in 0..body.header.gates {
        let ([gate, a, b], line) = body.literals("an and gate", 0)?;
        let fanins = [signal(&mut netlist, (a, line))?, signal(&mut netlist, (b, line))?];
        netlist.define(defined(gate, line)?, Driver::And, &fanins, line)?;
    }
    let outputs: Vec<_> =
        outputs.into_iter().map(|it| signal(&mut netlist, it)).collect::<Parsed<_>>()?;
    let names = body.header.names(body.lines.map(|(line, it)| (Some(line), it)), context)?;
    netlist.build(&inputs, &outputs, names).map(Function::from)
}

/// The lines of decimal numbers, which both forms have.
struct Body<'a> {
    header: Header,
    lines: Lines<'a>,
}

impl<'a> Body<'a> {
    fn new(text: &'a str, magic: &str) -> Parsed<Self> {
        let mut lines = Lines::new(text);
        let (line, content) = lines.next().unwrap_or((1, ""));
        Ok(Self { header: Header::parse(content, magic, line)?, lines })
    }

    fn line(&mut self, what: &str) -> Parsed<(u32, &'a str)> {
        let Some(found) = self.lines.next() else {
            refuse!(
                self.lines.number(),
                "the file is truncated: the header promises {what} that is not there"
            );
        };
        Ok(found)
    }

    /// The `N` literals of the next line, which may have `optional` more, and its number.
    fn literals<const N: usize>(&mut self, what: &str, optional: usize) -> Parsed<([u32; N], u32)> {
        let (line, content) = self.line(what)?;
        let (mut literals, mut found) = ([0; N], 0);
        for word in content.split_ascii_whitespace() {
            let Some(literal) = text::number(word) else {
                refuse!(line, "expected {what}, found {}", quoted(content));
            };
            if literal / 2 > self.header.last_variable as u64 {
                refuse!(line, "literal {} is beyond the header's M", quoted(word));
            }
            if let Some(slot) = literals.get_mut(found) {
                *slot = literal as u32;
            }
            found += 1;
        }
        if !(N..=N + optional).contains(&found) {
            let literals = count(N, "literal");
            refuse!(line, "expected {what} of {literals}, found {}", quoted(content));
        }
        Ok((literals, line))
    }

    /// The literals of the outputs and then of the properties, each with its line.
    fn outputs(&mut self, context: &mut Context) -> Parsed<Vec<(u32, u32)>> {
        let mut outputs = Vec::new();
        for (kind, mut count) in self.header.outputs.into_iter().enumerate() {
            if kind == JUSTICE {
                for _ in 0..std::mem::take(&mut count) {
                    let (line, size) = self.line("a justice property")?;
                    let size = bounds::OUTPUTS.parse(size, line)?;
                    self.header.justice_sizes.push(size);
                    count = bounds::OUTPUTS.check((count + size) as u64, line)?;
                }
            }
            for _ in 0..count {
                let ([literal], line) = self.literals("an output", 0)?;
                outputs.push((literal, line));
            }
        }
        bounds::OUTPUTS.check((outputs.len() + self.header.latches) as u64, None)?;
        let properties = outputs.len() - self.header.outputs[0];
        if properties > 0 {
            let literals = count(properties, "literal");
            context
                .note(format!("took {literals} of properties and constraints as further outputs"));
        }
        context.note_latches(self.header.latches);
        Ok(outputs)
    }
}
