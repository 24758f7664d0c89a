//! The counts at the start of an AIGER file, and the symbols at its end.

use crate::Names;
use crate::formats::context::Context;
use crate::formats::text::{self, Parsed, bounds, quoted, refuse};

/// The letter of each kind of output in the symbol table, and its name without a symbol.
const OUTPUT_KINDS: [(u8, &str); 5] =
    [(b'o', "f"), (b'b', "bad"), (b'c', "constraint"), (b'j', "justice"), (b'f', "fairness")];
pub(super) const JUSTICE: usize = 3;

pub(super) struct Header {
    pub(super) last_variable: usize,
    pub(super) inputs: usize,
    pub(super) latches: usize,
    pub(super) gates: usize,
    /// How many there are of each of the [`OUTPUT_KINDS`].
    pub(super) outputs: [usize; 5],
    /// The number of literals in each justice property, which the body gives.
    pub(super) justice_sizes: Vec<usize>,
}

impl Header {
    pub(super) fn parse(content: &str, magic: &str, line: u32) -> Parsed<Self> {
        let words: Vec<&str> = content.split_ascii_whitespace().take(11).collect();
        if !(6..=10).contains(&words.len()) || !words[0].eq_ignore_ascii_case(magic) {
            refuse!(line, "expected the header `{magic} M I L O A`, found {}", quoted(content));
        }
        let inputs = bounds::INPUTS.parse(words[2], line)?;
        let latches = bounds::INPUTS.parse(words[3], line)?;
        let gates = bounds::GATES.parse(words[5], line)?;
        let mut outputs = [0; 5];
        for (count, word) in outputs.iter_mut().zip([words[4]].iter().chain(&words[6..])) {
            *count = bounds::OUTPUTS.parse(word, line)?;
        }
        let last_variable = bounds::SIGNALS.parse(words[1], line)?;
        bounds::INPUTS.check((inputs + latches) as u64, line)?;
        bounds::OUTPUTS.check((outputs.iter().sum::<usize>() + latches) as u64, line)?;
        if last_variable < inputs + latches + gates {
            refuse!(line, "the header's M is less than I + L + A");
        }
        Ok(Self { last_variable, inputs, latches, gates, outputs, justice_sizes: Vec::new() })
    }

    /// Reads the symbol table from `lines`, up to the comments, and names what it leaves out.
    pub(super) fn names<'a>(
        &self,
        lines: impl Iterator<Item = (Option<u32>, &'a str)>,
        context: &mut Context,
    ) -> Parsed<Names> {
        let blanks = |count| vec![String::new(); count];
        let (mut inputs, mut latches) = (blanks(self.inputs), blanks(self.latches));
        let mut outputs = self.outputs.map(blanks);
        for (line, content) in lines {
            if self.starts_comments(content.as_bytes()) {
                break;
            }
            let (key, name) = text::first_word(content);
            let kind = match key.as_bytes()[0].to_ascii_lowercase() {
                b'i' => Some(&mut inputs),
                b'l' => Some(&mut latches),
                letter => {
                    OUTPUT_KINDS.iter().position(|it| it.0 == letter).map(|at| &mut outputs[at])
                }
            };
            let Some((kind, position)) = kind.zip(key.get(1..).and_then(text::number)) else {
                let found = quoted(content);
                refuse!(
                    line,
                    "expected a symbol or `c` after all that the header counts, found {found}"
                );
            };
            match kind.get_mut(position as usize) {
                Some(slot) if slot.is_empty() => *slot = name.to_owned(),
                Some(_) => refuse!(line, "{} is named twice", quoted(key)),
                None => refuse!(line, "the symbol {} is beyond the header's counts", quoted(key)),
            }
        }
        context.named_inputs = inputs.iter().chain(&latches).all(|name| !name.is_empty());

        fill(&mut inputs, "x");
        fill(&mut latches, "l");
        if outputs[0] == [""] {
            outputs[0][0].push('f');
        }
        outputs.iter_mut().zip(OUTPUT_KINDS).for_each(|(names, kind)| fill(names, kind.1));
        let members = |(name, &size)| (0..size).map(move |member| format!("{name}_{member}"));
        outputs[JUSTICE] =
            outputs[JUSTICE].iter().zip(&self.justice_sizes).flat_map(members).collect();
        let next_states = latches.iter().map(|name| format!("{name}_next"));
        let outputs = outputs.into_iter().flatten().chain(next_states).collect();
        inputs.append(&mut latches);
        Ok(Names { inputs, outputs })
    }

    /// `c0 name` is the symbol of a constraint. ABC puts data of its own right after the `c`.
    pub(super) fn starts_comments(&self, line: &[u8]) -> bool {
        match line {
            [b'c' | b'C', b'0'..=b'9', ..] => self.outputs[2] == 0,
            _ => matches!(line, [b'c' | b'C', ..]),
        }
    }
}

fn fill(names: &mut [String], stem: &str) {
    for (position, name) in names.iter_mut().enumerate().filter(|it| it.1.is_empty()) {
        *name = format!("{stem}{position}");
    }
}
