//! PLA, the two-level tables of Espresso.

mod overlap;
mod rows;

use self::rows::{Rows, Type};
use super::context::Context;
use super::text::{self, Lines, Parsed, bounds, quoted, refuse};
use crate::support::text::{count, grouped};
use crate::{Function, Names};

/// The inputs or the outputs.
#[derive(Default)]
struct Side<'a> {
    count: Option<usize>,
    names: Vec<&'a str>,
}

#[derive(Default)]
struct Table<'a> {
    inputs: Side<'a>,
    outputs: Side<'a>,
    kind: Option<Type>,
    declared_cubes: Option<usize>,
    /// The cubes one after another, in the characters `0`, `1`, `-`, `~` and `3`.
    cells: Vec<u8>,
    /// The line on which the last cube began.
    cube_line: u32,
    /// The keywords that were passed over, as Espresso does.
    unknown: Vec<String>,
}

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Parsed<Function> {
    let text = text::decode(bytes)?;
    let mut table = Table::default();
    let mut lines = Lines::new(&text).uncommented().peekable();
    while let Some((line, content)) = lines.next() {
        if !content.starts_with('.') {
            let is_title =
                table.inputs.count.or(table.outputs.count).is_none() && !is_cube(content);
            if !is_title {
                table.add_cells(content, line)?;
            }
            continue;
        }
        table.check_whole_cubes()?;
        let (directive, mut rest) = text::first_word(content);
        let side = match directive.to_ascii_lowercase().as_str() {
            ".e" | ".end" => break,
            ".ilb" => &mut table.inputs,
            ".ob" | ".olb" => &mut table.outputs,
            directive => {
                table.directive(directive, rest, line, context)?;
                continue;
            }
        };
        // Espresso reads names until it has enough, on however many lines.
        loop {
            side.names.extend(rest.trim_end_matches('\\').split_ascii_whitespace());
            let wants_more = rest.ends_with('\\') || side.count > Some(side.names.len());
            match lines.next_if(|(_, next)| wants_more && !next.starts_with('.') && !is_cube(next))
            {
                Some((_, next)) => rest = next,
                None => break,
            }
        }
    }
    table.check_whole_cubes()?;
    table.build(context)
}

fn is_cube(content: &str) -> bool {
    content.bytes().all(|byte| b"01234-~|xX \t".contains(&byte)) && !is_name_list(content)
}

/// `x1 x2` has only the characters of a cube.
fn is_name_list(content: &str) -> bool {
    let is_name = |word: &str| word.strip_prefix(['x', 'X']).and_then(text::number).is_some();
    content.split_ascii_whitespace().all(is_name)
}

impl Side<'_> {
    fn set_count(&mut self, count: usize, directive: &str, line: u32) -> Parsed<()> {
        if self.count.replace(count).is_some_and(|earlier| earlier != count) {
            refuse!(line, "`{directive}` is given twice, with different numbers");
        }
        Ok(())
    }

    fn names(&self, directive: &str, context: &mut Context) -> Vec<String> {
        let (given, columns) = (self.names.len(), self.count.unwrap_or(0));
        if given != 0 && given != columns {
            let (names, columns) = (count(given, "name"), count(columns, "column"));
            context
                .note(format!("`{directive}` has {names} for {columns}: took them from the left"));
        }
        self.names.iter().map(|&name| name.to_owned()).collect()
    }
}

impl Table<'_> {
    fn directive(
        &mut self,
        directive: &str,
        rest: &str,
        line: u32,
        context: &mut Context,
    ) -> Parsed<()> {
        match directive {
            ".i" => self.inputs.set_count(bounds::INPUTS.parse(rest, line)?, directive, line)?,
            ".o" => self.outputs.set_count(bounds::OUTPUTS.parse(rest, line)?, directive, line)?,
            ".p" => self.declared_cubes = Some(bounds::CUBES.parse(rest, line)?),
            ".type" => match Type::named(&rest.to_ascii_lowercase()) {
                Some(kind) => self.kind = Some(kind),
                None => {
                    refuse!(line, "`.type` is f, fd, fr, fdr, r, dr or esop, not {}", quoted(rest))
                }
            },
            ".phase" => context.note("ignored `.phase`: the outputs are as the rows give them"),
            ".pair" | ".model" | ".name" => {}
            ".mv" | ".label" | ".symbolic" | ".symbolic-output" | ".kiss" | ".s" | ".r" => {
                refuse!(
                    line,
                    "`{directive}`: multiple-valued and symbolic tables are not supported"
                )
            }
            _ => self.unknown.push(directive.to_owned()),
        }
        Ok(())
    }

    fn shape(&self) -> Option<(usize, usize)> {
        self.inputs.count.zip(self.outputs.count)
    }

    /// A cube may go on over several lines, but must end with one: so a row that is too short or
    /// too long cannot shift the rows after it.
    fn add_cells(&mut self, content: &str, line: u32) -> Parsed<()> {
        let Some((inputs, outputs)) = self.shape() else {
            refuse!(line, "expected `.i` and `.o` before {}", quoted(content));
        };
        let mut column = self.cells.len().checked_rem(inputs + outputs).unwrap_or(0);
        if column == 0 {
            self.cube_line = line;
        }
        for character in content.chars().filter(|&it| !it.is_ascii_whitespace() && it != '|') {
            self.cells.push(match (character, column < inputs) {
                ('0' | '1' | '-', _) | ('~' | '3', false) => character as u8,
                ('2' | 'x' | 'X', _) => b'-',
                ('4', false) => b'1',
                _ => refuse!(line, "unexpected {} in a cube", quoted(&character.to_string())),
            });
            column += 1;
        }
        if column > inputs + outputs {
            refuse!(self.cube_line, "this cube does not have {inputs} + {outputs} columns");
        }
        Ok(())
    }

    fn check_whole_cubes(&self) -> Parsed<()> {
        let (inputs, outputs) = self.shape().unwrap_or_default();
        if !self.cells.len().is_multiple_of(inputs + outputs) {
            refuse!(
                self.cube_line,
                "this cube is truncated: it lacks some of {inputs} + {outputs} columns"
            );
        }
        Ok(())
    }

    fn build(&self, context: &mut Context) -> Parsed<Function> {
        let Some((inputs, outputs)) = self.shape() else {
            refuse!(
                None,
                "`.i` and `.o` are missing, which give the numbers of inputs and outputs"
            );
        };
        let cubes = self.cells.chunks((inputs + outputs).max(1));
        if let Some(declared) = self.declared_cubes.filter(|&declared| declared != cubes.len()) {
            let declared = count(declared, "cube");
            let found = grouped(cubes.len());
            context.note(format!("`.p` declares {declared}, but the file has {found}"));
        }
        let kind = self.kind.unwrap_or(Type::DEFAULT);
        if kind.off && self.cells.contains(&b'3') {
            refuse!(
                None,
                "`3` means `~` in Espresso's manual and `0` in its code: write one of those"
            );
        }
        if let Some((first, others)) = self.unknown.split_first() {
            let others = match others.len() {
                0 => String::new(),
                more => format!(" and {} more", grouped(more)),
            };
            context.note(format!("passed over the unknown keyword {}{others}", quoted(first)));
        }

        let rows = Rows { cells: &self.cells, inputs, outputs, kind };
        rows.note_dont_cares(context);
        context.named_inputs = self.inputs.names.len() == inputs;
        let inputs = self.inputs.names(".ilb", context);
        let names = Names { inputs, outputs: self.outputs.names(".ob", context) };
        Ok(rows.build(names, context)?.into())
    }
}
