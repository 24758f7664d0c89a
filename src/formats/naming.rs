//! Names: their natural order, and for a written file, escaped to fit its format and all different.

use std::fmt::{self, Display, Write};

use hashbrown::{HashMap, HashSet};

use super::text::plain_form;
use crate::Names;
use crate::circuit::{Circuit, Lit};

/// `name` with `%XX` for each byte of a character that is reserved, or that no reader would keep:
/// controls, odd blanks, and a blank at either end.
pub(super) fn escaped(name: &str, is_reserved: impl Fn(char) -> bool) -> String {
    let mut result = String::with_capacity(name.len());
    for (at, character) in name.char_indices() {
        let is_outer_blank = character == ' ' && (at == 0 || at + 1 == name.len());
        let is_kept = !character.is_control() && plain_form(character) == Some(character);
        if is_kept && !is_outer_blank && !is_reserved(character) {
            result.push(character);
        } else {
            for byte in character.encode_utf8(&mut [0; 4]).bytes() {
                let _ = write!(result, "%{byte:02X}");
            }
        }
    }
    if result.is_empty() { "_".to_owned() } else { result }
}

/// The `wanted` names, with `_2`, `_3`, … after one that was met before.
pub(super) fn distinct(wanted: impl Iterator<Item = String>) -> Vec<String> {
    let wanted: Vec<String> = wanted.collect();
    let taken: HashSet<&String> = wanted.iter().collect();
    let mut uses = HashMap::new();
    let settle = |name| {
        let count = uses.entry(name).or_insert(0usize);
        loop {
            *count += 1;
            let candidate =
                if *count == 1 { String::clone(name) } else { format!("{name}_{count}") };
            if *count == 1 || !taken.contains(&candidate) {
                return candidate;
            }
        }
    };
    wanted.iter().map(settle).collect()
}

/// A name for every signal of a circuit, for formats in which all of them share one name space.
pub(super) struct Wires {
    pub(super) ports: Names,
    /// For each output, whether it is an input under that input's name, and so needs no gate.
    is_input: Vec<bool>,
    /// No port's name is this and a number.
    prefix: String,
}

impl Wires {
    /// `escape` is also told whether the name is that of a gate, rather than an input.
    pub(super) fn new(circuit: &Circuit, escape: fn(&str, bool) -> String) -> Self {
        let Names { inputs, outputs } = circuit.names();
        let roots = circuit.graph().outputs();
        let mut passed_on = HashSet::new();
        let is_input = |(&root, name): (&Lit, &String)| {
            let input = root.node().checked_sub(1).and_then(|input| inputs.get(input));
            !root.is_negated() && input == Some(name) && passed_on.insert(root)
        };
        let is_input: Vec<bool> = roots.iter().zip(outputs).map(is_input).collect();

        let own = outputs.iter().zip(&is_input).filter(|it| !it.1).map(|it| escape(it.0, true));
        let mut names = distinct(inputs.iter().map(|name| escape(name, false)).chain(own));
        let stems: HashSet<&str> = names
            .iter()
            .map(|name| name.trim_end_matches(|it: char| it.is_ascii_digit()))
            .collect();
        let mut prefix = "n".to_owned();
        while stems.contains(prefix.as_str()) {
            prefix.push('_');
        }
        drop(stems);
        let mut own = names.split_off(inputs.len()).into_iter();
        let name = |(root, &is_input): (&Lit, &bool)| {
            if is_input { Some(names[root.node() - 1].clone()) } else { own.next() }
        };
        let outputs = roots.iter().zip(&is_input).filter_map(name).collect();
        Self { ports: Names { inputs: names, outputs }, is_input, prefix }
    }

    /// The name of the signal that carries `lit`.
    pub(super) fn of(&self, lit: Lit) -> impl Display {
        Wire(self, lit)
    }

    /// The outputs that need a gate, with what they carry.
    pub(super) fn driven_outputs(&self, roots: &[Lit]) -> impl Iterator<Item = (&str, Lit)> {
        let driven = (0..roots.len()).filter(|&output| !self.is_input[output]);
        driven.map(|output| (self.ports.outputs[output].as_str(), roots[output]))
    }
}

struct Wire<'a>(&'a Wires, Lit);

impl Display for Wire<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(wires, lit) = self;
        match lit.node().checked_sub(1).and_then(|input| wires.ports.inputs.get(input)) {
            Some(name) if !lit.is_negated() => formatter.write_str(name),
            _ => write!(formatter, "{}{}", wires.prefix, lit.code()),
        }
    }
}

/// Sorts `x2` before `x10`: each run of digits compares by its length first.
pub(super) fn natural_key(name: &str) -> Vec<u32> {
    let plain_digit = |it: char| match it {
        '₀'..='₉' => u32::from(it) - u32::from('₀') + u32::from('0'),
        _ => it.into(),
    };
    let is_digit = |code: &u32| (u32::from('0')..=u32::from('9')).contains(code);
    let codes: Vec<u32> = name.chars().map(plain_digit).collect();
    let mut key = Vec::with_capacity(codes.len() + 2);
    for mut run in codes.chunk_by(|a, b| is_digit(a) == is_digit(b)) {
        if is_digit(&run[0]) {
            run = &run[run.iter().take_while(|&&code| code == u32::from('0')).count()..];
            key.extend([u32::from('0'), run.len() as u32]);
        }
        key.extend(run);
    }
    key
}
