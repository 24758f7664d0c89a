//! The compact table of medians, and the conclusion, that end a sweep.

use unicode_width::UnicodeWidthStr;

use super::conclusion::Conclusion;
use super::panel::Panel;
use super::table::{Column, Medians, legend};
use super::words::{shortened, wrapped};
use simcirc::support::text::{count, printable};

const WIDTH: usize = 100;
const LABEL_WIDTH: usize = 32;
const ENGINE_WIDTH: usize = 20;

/// The page has what is beyond these.
const MAX_TABLES: usize = 12;
const MAX_DETAILS: usize = 16;
const MAX_LINES: usize = 50;

pub fn render(panels: &[Panel], conclusion: &Conclusion) -> String {
    let panels: Vec<_> = panels.iter().filter(|panel| panel.is_main).collect();
    let tables: Vec<_> = panels.iter().take(MAX_TABLES).map(|panel| Medians::new(panel)).collect();
    let mut paragraphs: Vec<Vec<String>> = Vec::new();
    for (panel, table) in panels.iter().zip(&tables) {
        let title = format!("{}: median times", printable(&panel.title()));
        paragraphs.push([wrapped(&title, WIDTH), blocks(panel.variable.name(), table)].concat());
    }
    let mut notes = legend(&tables).into_iter().map(String::from).collect::<Vec<_>>();
    if panels.len() > MAX_TABLES {
        notes.push(format!("The page has {}.", count(panels.len() - MAX_TABLES, "more table")));
    }
    paragraphs.push(notes.iter().flat_map(|note| wrapped(note, WIDTH)).collect());
    paragraphs.push(wrapped(&conclusion.headline, WIDTH));
    let details = &conclusion.details[..conclusion.details.len().min(MAX_DETAILS)];
    // What went wrong comes last, where a terminal leaves it in view.
    for sentences in [details, &conclusion.meaning, &conclusion.alarms] {
        paragraphs.push(sentences.iter().flat_map(|sentence| bullet(sentence)).collect());
    }
    paragraphs.retain(|lines| !lines.is_empty());
    paragraphs.iter().map(|lines| lines.join("\n") + "\n").collect::<Vec<_>>().join("\n")
}

fn bullet(sentence: &str) -> impl Iterator<Item = String> {
    let margins = ["- "].into_iter().chain(std::iter::repeat("  "));
    margins.zip(wrapped(sentence, WIDTH - 2)).map(|(margin, line)| format!("{margin}{line}"))
}

/// The table's lines. Engines that do not fit beside the others go into a block below them.
fn blocks(variable: &str, table: &Medians) -> Vec<String> {
    let steps = table.labels.len();
    let lines = steps.min(MAX_LINES);
    let shown: Vec<_> = (0..lines).map(|line| line * (steps - 1) / (lines - 1).max(1)).collect();
    let labels = ["", variable].into_iter().chain(shown.iter().map(|&step| table.labels[step]));
    let labels = aligned(labels.map(|label| shortened(label, LABEL_WIDTH)).collect());

    let mut blocks = vec![labels.clone()];
    for (engine, columns) in &table.engines {
        let strip = engine_strip(engine, columns, &shown);
        if blocks[blocks.len() - 1][0].width() + strip[0].width() > WIDTH {
            blocks.push(labels.clone());
        }
        let block = blocks.last_mut().expect("there is a first block");
        block.iter_mut().zip(strip).for_each(|(line, part)| *line += &part);
    }
    let mut text: Vec<String> = blocks.concat().iter().map(|line| line.trim_end().into()).collect();
    if lines < steps {
        text.push(format!("These are {lines} of {}; the page has all.", count(steps, "line")));
    }
    text
}

/// An engine's name over its columns, in lines of equal width.
fn engine_strip(engine: &str, columns: &[Column], shown: &[usize]) -> Vec<String> {
    let mut lines = vec![String::new(); 1 + shown.len()];
    for column in columns {
        let cells = shown.iter().map(|&step| column.cells[step].as_str());
        // A mark hangs over the edge, so that the units stay under each other.
        let hung =
            |cell: &str| format!("{cell}{}", if cell.ends_with(['*', '!']) { "" } else { " " });
        let cells = aligned([column.stage].into_iter().chain(cells).map(hung).collect());
        lines.iter_mut().zip(cells).for_each(|(line, cell)| *line += &format!(" {cell}"));
    }
    let name = format!(" {} ", shortened(engine, ENGINE_WIDTH));
    let rule = "-".repeat(lines[0].width().saturating_sub(name.width() + 1));
    let (left, right) = rule.split_at(rule.len() / 2);
    let is_wide = columns.len() > 1 && !left.is_empty();
    lines.insert(0, if is_wide { format!("{left}{name}{right} ") } else { name });
    aligned(lines).iter().map(|line| format!("  {line}")).collect()
}

/// Padded on the left to one width.
fn aligned(cells: Vec<String>) -> Vec<String> {
    let width = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
    cells.into_iter().map(|cell| " ".repeat(width - cell.width()) + &cell).collect()
}
