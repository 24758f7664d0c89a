//! Yosys's own gates and flip-flops, such as `$_DFFE_PP_`, which its files use and do not define.

use super::model::{Instance, Model};
use crate::formats::netlist::{Driver, Latch, Signal};
use crate::formats::text::{Parsed, quoted, refuse};

/// Each gate with its inputs. A small letter is the port of that capital, negated.
const GATES: &[(&str, Driver, &str)] = &[
    ("BUF", Driver::And, "A"),
    ("NOT", Driver::And, "a"),
    ("AND", Driver::And, "AB"),
    ("NAND", Driver::Nand, "AB"),
    ("ANDNOT", Driver::And, "Ab"),
    ("OR", Driver::Or, "AB"),
    ("NOR", Driver::Nor, "AB"),
    ("ORNOT", Driver::Or, "Ab"),
    ("XOR", Driver::Xor, "AB"),
    ("XNOR", Driver::Xnor, "AB"),
    ("MUX", Driver::Mux, "SBA"),
    ("NMUX", Driver::Mux, "Sba"),
];

/// Each kind of storage with two lists of ports. The first says what the letters after its name
/// stand for: the level `P` or `N` at which a port acts, or at `v` the value after a reset. The
/// second has the controls from the weakest to the strongest.
const STORAGE: &[(&str, &str, &str)] = &[
    ("FF", "", ""),
    ("DFF", "C", ""),
    ("DFF", "CRv", "R"),
    ("DFFE", "CE", "E"),
    ("DFFE", "CRvE", "ER"),
    ("SDFF", "CRv", "R"),
    ("SDFFE", "CRvE", "ER"),
    ("SDFFCE", "CRvE", "RE"),
    ("DFFSR", "CSR", "SR"),
    ("DFFSRE", "CSRE", "ESR"),
    ("ALDFF", "CL", "L"),
    ("ALDFFE", "CLE", "EL"),
    ("DLATCH", "E", "E"),
    ("DLATCH", "ERv", "ER"),
    ("DLATCHSR", "ESR", "ESR"),
    ("SR", "SR", "SR"),
];

/// What became of a `.subckt` line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Unknown,
    Exact,
    /// It can change between two ticks of the clock, which a cut circuit does not show.
    Asynchronous,
}

/// Adds `instance` to `model`, if it is a cell of Yosys.
pub(super) fn add<'a>(instance: &Instance<'a>, model: &mut Model<'a>) -> Parsed<Cell> {
    let Some(name) = instance.model.strip_prefix("$_").and_then(|it| it.strip_suffix('_')) else {
        return Ok(Cell::Unknown);
    };
    let mut wiring = Wiring { instance, model };
    if let Some(&(_, driver, ports)) = GATES.iter().find(|gate| gate.0 == name) {
        wiring.gate(driver, ports)?;
        return Ok(Cell::Exact);
    }
    let (kind, letters) = name.split_once('_').unwrap_or((name, ""));
    let fits = |(meaning, letter)| if meaning == 'v' { "01" } else { "PN" }.contains(letter);
    let spells = |meanings: &str| {
        meanings.len() == letters.len()
            && std::iter::zip(meanings.chars(), letters.chars()).all(fits)
    };
    let Some(&(_, meanings, controls)) = STORAGE.iter().find(|it| it.0 == kind && spells(it.1))
    else {
        return Ok(Cell::Unknown);
    };
    wiring.storage(kind != "SR", controls, |meaning| {
        Some(letters.as_bytes()[meanings.find(meaning)?])
    })?;
    let is_clocked = kind == "FF" || kind.starts_with("SDFF") || matches!(meanings, "C" | "CE");
    Ok(if is_clocked { Cell::Exact } else { Cell::Asynchronous })
}

struct Wiring<'a, 'b> {
    instance: &'b Instance<'a>,
    model: &'b mut Model<'a>,
}

impl<'a> Wiring<'a, '_> {
    fn net(&self, port: &str) -> Parsed<&'a str> {
        let Instance { model, line, connections } = self.instance;
        match connections.iter().find(|it| it.0.eq_ignore_ascii_case(port)) {
            Some(&(_, net)) => Ok(net),
            None => {
                refuse!(*line, "the port `{port}` of the cell {} is not connected", quoted(model))
            }
        }
    }

    fn input(&mut self, port: &str) -> Parsed<Signal> {
        let net = self.net(port)?;
        self.model.netlist.signal(net, self.instance.line)
    }

    fn gate(&mut self, driver: Driver, ports: &str) -> Parsed<()> {
        let mut fanins = Vec::new();
        for (at, port) in ports.char_indices() {
            fanins.push(self.input(&ports[at..=at])?.negated_if(port.is_lowercase()));
        }
        let output = self.net("Y")?;
        self.model.netlist.define(output, driver, &fanins, self.instance.line).map(drop)
    }

    /// `letter` gives the letter of the cell's name that has a meaning.
    fn storage(
        &mut self,
        has_data: bool,
        controls: &str,
        letter: impl Fn(char) -> Option<u8>,
    ) -> Parsed<()> {
        let (name, line) = (self.net("Q")?, self.instance.line);
        let state = self.model.netlist.define(name, Driver::Input, &[], line)?;
        let one = self.model.netlist.gate(Driver::And, &[], line)?;
        let mut next = if has_data { self.input("D")? } else { state };
        for (at, port) in controls.char_indices() {
            let acts = self.input(&controls[at..=at])?.negated_if(letter(port) == Some(b'N'));
            let [then, otherwise] = match port {
                'E' => [next, state],
                'L' => [self.input("AD")?, next],
                'S' => [one, next],
                _ => [one.negated_if(letter('v') != Some(b'1')), next],
            };
            next = self.model.netlist.gate(Driver::Mux, &[acts, then, otherwise], line)?;
        }
        self.model.ports.latches.push(Latch { name: name.to_owned(), state, next });
        Ok(())
    }
}
