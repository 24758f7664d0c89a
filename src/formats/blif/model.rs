//! The models of a BLIF file, each as it is written.

use std::iter::Peekable;

use crate::formats::netlist::{Driver, Latch, Netlist, Ports, Signal};
use crate::formats::text::{Lines, Parsed, quoted, refuse};
use crate::support::text::count;

/// Directives on timing, area, state encoding and bookkeeping, which leave the logic as it is.
/// A model that `.search` would have found is reported as missing where it is used.
const IGNORED: &str = "\
    .area .delay .wire_load_slope .wire .input_arrival .default_input_arrival .output_required \
    .default_output_required .input_drive .default_input_drive .output_load .default_output_load \
    .max_input_load .default_max_input_load .input_required .output_arrival .and_gate_delay \
    .clock .cycle .clock_event .latch_order .code .attr .attrib .param .cname .no_merge .search";

#[derive(Default)]
pub(super) struct Model<'a> {
    pub(super) name: &'a str,
    pub(super) line: u32,
    pub(super) netlist: Netlist<&'a str>,
    pub(super) ports: Ports,
    pub(super) instances: Vec<Instance<'a>>,
    /// Whether there is an `.inputs` line, even an empty one.
    pub(super) has_inputs: bool,
    pub(super) has_outputs: bool,
    pub(super) is_black_box: bool,
    pub(super) has_dont_cares: bool,
    /// The network after `.exdc`, if it was asked for.
    pub(super) dont_cares: Option<Box<Model<'a>>>,
}

/// A `.subckt` line.
pub(super) struct Instance<'a> {
    pub(super) model: &'a str,
    pub(super) line: u32,
    /// Each port of that model with the signal of this one that it is tied to.
    pub(super) connections: Vec<(&'a str, &'a str)>,
}

/// The statements of a file as lists of words, with continued lines joined.
struct Statements<'a, I: Iterator> {
    lines: Peekable<I>,
    /// The statement at hand, which is empty at the end.
    words: Vec<&'a str>,
    line: u32,
}

impl<'a, I: Iterator<Item = (u32, &'a str)>> Statements<'a, I> {
    fn advance(&mut self) {
        self.words.clear();
        while let Some((line, content)) = self.lines.next() {
            if self.words.is_empty() {
                self.line = line;
            }
            let continued = content.strip_suffix('\\');
            self.words.extend(continued.unwrap_or(content).split_ascii_whitespace());
            // A backslash before a blank line does not reach the directive after it.
            let is_cut_off = |next: &(u32, &str)| next.0 > line + 1 && next.1.starts_with('.');
            let goes_on = continued.is_some() && !self.lines.peek().is_some_and(is_cut_off);
            if !goes_on && !self.words.is_empty() {
                return;
            }
        }
    }

    fn is_at(&self, directives: &[&str]) -> bool {
        self.words
            .first()
            .is_some_and(|first| directives.iter().any(|it| it.eq_ignore_ascii_case(first)))
    }

    fn skip_to(&mut self, directives: &[&str]) {
        while !self.words.is_empty() && !self.is_at(directives) {
            self.advance();
        }
    }
}

pub(super) fn parse_all(text: &str, keeps_dont_cares: bool) -> Parsed<Vec<Model<'_>>> {
    let lines = Lines::new(text).uncommented().peekable();
    let mut statements = Statements { lines, words: Vec::new(), line: 0 };
    let (mut models, mut is_open) = (Vec::<Model>::new(), false);
    let mut cover = Cover::default();
    statements.advance();
    while let Some((&first, arguments)) = statements.words.split_first() {
        let line = statements.line;
        if statements.is_at(&[".end"]) {
            is_open = false;
        } else if statements.is_at(&[".model"]) {
            let name = arguments.first().copied().unwrap_or_default();
            models.push(Model { name, line, ..Model::default() });
            is_open = true;
        } else if first != ".names" && IGNORED.split(' ').any(|it| it.eq_ignore_ascii_case(first)) {
            // Not even the start of a model.
        } else if let Some(model) = models.last_mut().filter(|_| is_open) {
            let is_in_dont_cares = model.has_dont_cares;
            let model =
                if is_in_dont_cares { model.dont_cares.get_or_insert_default() } else { model };
            if statements.is_at(&[".names"]) {
                cover.start(model, arguments, line)?;
                statements.advance();
                while statements.words.first().is_some_and(|word| !word.starts_with('.')) {
                    cover.add_row(model, &statements.words, statements.line)?;
                    statements.advance();
                }
                cover.finish(model, line)?;
                continue;
            } else if statements.is_at(&[".exdc"]) {
                if is_in_dont_cares {
                    refuse!(line, "a second `.exdc` in one model");
                }
                model.has_dont_cares = true;
                if !keeps_dont_cares {
                    statements.skip_to(&[".end", ".model"]);
                    continue;
                }
            } else if statements.is_at(&[".start_kiss"]) {
                // The state table only repeats what the logic says.
                statements.skip_to(&[".end_kiss"]);
            } else {
                model.directive(first, arguments, line)?;
            }
        } else if models.is_empty() {
            // `.model` is optional.
            models.push(Model { line, ..Model::default() });
            is_open = true;
            continue;
        } else {
            refuse!(line, "expected `.model` after `.end`, found {}", quoted(first));
        }
        statements.advance();
    }
    if models.is_empty() {
        refuse!(None, "the file is empty: it has no model");
    }
    Ok(models)
}

impl<'a> Model<'a> {
    fn directive(&mut self, directive: &str, arguments: &[&'a str], line: u32) -> Parsed<()> {
        let Self { netlist, ports, .. } = self;
        match (directive.to_ascii_lowercase().as_str(), arguments) {
            (".inputs" | ".input", names) => {
                self.has_inputs = true;
                for name in names {
                    ports.inputs.push(netlist.define(name, Driver::Input, &[], line)?);
                }
            }
            (".outputs" | ".output", names) => {
                self.has_outputs = true;
                for name in names {
                    ports.outputs.push(netlist.signal(name, line)?);
                }
            }
            (".latch", &[next, name, ref rest @ ..]) if rest.len() <= 3 => {
                let next = netlist.signal(next, line)?;
                let state = netlist.define(name, Driver::Input, &[], line)?;
                ports.latches.push(Latch { name: name.to_owned(), state, next });
            }
            (".conn" | ".barbuf", &[from, to]) => {
                let from = netlist.signal(from, line)?;
                netlist.define(to, Driver::And, &[from], line)?;
            }
            (kind @ (".subckt" | ".gate"), &[model, ref pairs @ ..])
                if kind == ".subckt" || model.starts_with("$_") =>
            {
                let connect = |pair: &&'a str| match pair.split_once('=') {
                    Some((port, signal)) if !signal.is_empty() => Ok((port, signal)),
                    _ => refuse!(line, "expected `port=signal`, found {}", quoted(pair)),
                };
                let connections = pairs.iter().map(connect).collect::<Parsed<_>>()?;
                self.instances.push(Instance { model, line, connections });
            }
            (".blackbox", _) => self.is_black_box = true,
            (known @ (".latch" | ".conn" | ".barbuf" | ".subckt"), _) => {
                refuse!(line, "`{known}` has the wrong number of arguments")
            }
            (mapped @ (".gate" | ".mlatch"), _) => {
                refuse!(
                    line,
                    "`{mapped}` needs a cell library; write the netlist unmapped, with `.names`"
                )
            }
            _ if directive.starts_with('.') => {
                refuse!(line, "unknown directive {}", quoted(directive))
            }
            _ => {
                refuse!(line, "expected a directive such as `.names`, found {}", quoted(directive))
            }
        }
        Ok(())
    }
}

/// The `.names` at hand. Its buffers serve the whole file.
#[derive(Default)]
struct Cover<'a> {
    name: &'a str,
    fanins: Vec<Signal>,
    literals: Vec<Signal>,
    cubes: Vec<Signal>,
    lists_zeros: bool,
}

impl<'a> Cover<'a> {
    fn start(&mut self, model: &mut Model<'a>, names: &[&'a str], line: u32) -> Parsed<()> {
        let Some((name, fanins)) = names.split_last() else {
            refuse!(line, "`.names` names no signal");
        };
        (self.name, self.lists_zeros) = (name, false);
        self.cubes.clear();
        self.fanins.clear();
        for fanin in fanins {
            self.fanins.push(model.netlist.signal(fanin, line)?);
        }
        Ok(())
    }

    fn add_row(&mut self, model: &mut Model<'a>, words: &[&str], line: u32) -> Parsed<()> {
        let (cube, is_zero) = match words {
            [cube @ .., "0"] => (cube, true),
            [cube @ .., "1"] => (cube, false),
            _ => refuse!(
                line,
                "expected a row that ends in 0 or 1, found {}",
                quoted(&words.join(" "))
            ),
        };
        if !self.cubes.is_empty() && is_zero != self.lists_zeros {
            refuse!(line, "the cover of {} mixes rows for 0 and for 1", quoted(self.name));
        }
        self.lists_zeros = is_zero;
        let columns = || cube.iter().flat_map(|word| word.chars());
        if columns().count() != self.fanins.len() {
            let (row, inputs) = (quoted(&words.join(" ")), count(self.fanins.len(), "input"));
            refuse!(line, "the row {row} does not fit {}, which has {inputs}", quoted(self.name));
        }
        self.literals.clear();
        for (column, &fanin) in columns().zip(&self.fanins) {
            match column {
                '0' | '1' => self.literals.push(fanin.negated_if(column == '0')),
                '-' | '2' => {}
                _ => refuse!(
                    line,
                    "expected 0, 1 or - in a cube, found {}",
                    quoted(&column.to_string())
                ),
            }
        }
        self.cubes.push(model.netlist.gate(Driver::And, &self.literals, line)?);
        Ok(())
    }

    fn finish(&self, model: &mut Model<'a>, line: u32) -> Parsed<()> {
        let driver = if self.lists_zeros { Driver::Nor } else { Driver::Or };
        model.netlist.define(self.name, driver, &self.cubes, line).map(drop)
    }
}
