//! Reads a sweep's CSV, as the sweep wrote it or as a spreadsheet saved it again.

use std::cell::Cell;

use anyhow::{Context, Result, anyhow, bail, ensure};
use csv::{ReaderBuilder, StringRecord};
use foldhash::HashMap;

use super::decode::decode;
use super::question::{DontCare, Question};
use super::row::{COLUMNS, FILE_FAMILY, FORMAT_VERSION, Row, Status, unescape};

/// Without one of these, different series would be mixed or a part of the time left out.
const REQUIRED: [&str; 9] = [
    "family",
    "n",
    "params",
    "seed",
    "reduced",
    "engine",
    "status",
    "build_seconds",
    "solve_seconds",
];

/// How far down the header may be, under a title or a `sep=;` line.
const HEADER_LINES: usize = 20;

/// The rows. What is assumed or left out goes to `notes`.
pub fn read_rows(bytes: &[u8], notes: &mut Vec<String>) -> Result<Vec<Row>> {
    let text = decode(bytes, notes)?;
    ensure!(!text.trim().is_empty(), "the file is empty");
    let header = Header::find(&text)?;
    let mut reader = reader(&text, header.delimiter);
    let (mut record, mut rows) = (StringRecord::new(), Vec::new());
    let decimal_mark = Cell::new(None);
    while reader.read_record(&mut record)? {
        let end = reader.position();
        let is_unended = end.byte() == text.len() as u64 && !text.ends_with('\n');
        // The reader's own start of a record is off by the blank lines before it.
        let breaks = record.as_slice().matches('\n').count() as u64;
        let line = end.line().saturating_sub(breaks + u64::from(!is_unended));
        let cells = Cells { record: &record, header: &header, decimal_mark: &decimal_mark };
        if line <= header.line || cells.is_blank_or_header() {
            continue;
        }
        // One stray quotation mark swallows the rest of the file, which is no torn line.
        let source = &text.as_bytes()
            [record.position().map_or(0, |p| p.byte() as usize)..end.byte() as usize];
        let is_open = || source.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        ensure!(breaks == 0 || !is_open(), "line {line}: a quotation mark is not closed");
        if is_unended && record.len() < header.width {
            notes.push(format!("line {line} is torn, as after a crash, and is left out"));
        } else {
            // A later version explains an unknown header better than a list of missing columns.
            cells.check_version().with_context(|| format!("line {line}"))?;
            header.check()?;
            rows.push(cells.row().with_context(|| format!("line {line}"))?);
        }
    }

    header.check()?;
    Ok(rows)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

struct Header {
    line: u64,
    delimiter: u8,
    width: usize,
    positions: HashMap<&'static str, usize>,
    fault: Option<String>,
}

impl Header {
    /// The line and the delimiter that give the most known columns.
    fn find(text: &str) -> Result<Self> {
        let lines = text.lines().take(HEADER_LINES).zip(1..);
        let candidates = lines.flat_map(|(text, line)| b",;\t|".map(|d| Self::new(text, line, d)));
        let best = candidates.min_by_key(|header| COLUMNS.len() - header.positions.len());
        best.filter(|header| header.positions.len() > 1).context(
            "line 1: this is not the CSV of a sweep, whose header names family, n, engine and status",
        )
    }

    fn new(text: &str, line: u64, delimiter: u8) -> Self {
        let names = reader(text, delimiter).into_records().flatten().next().unwrap_or_default();
        let (mut positions, mut fault) = (HashMap::default(), None);
        for (position, name) in names.iter().enumerate() {
            let name = name.trim().trim_matches('"').to_lowercase().replace([' ', '-'], "_");
            if let Some(&known) = COLUMNS.iter().find(|&&known| known == name)
                && positions.insert(known, position).is_some()
            {
                fault = Some(format!("the column {known} is there twice"));
            }
        }
        let missing: Vec<_> = REQUIRED.into_iter().filter(|c| !positions.contains_key(c)).collect();
        if !missing.is_empty() {
            fault = Some(format!("the header has no column {}", missing.join(", no column ")));
        }
        Self { line, delimiter, width: names.len(), positions, fault }
    }

    fn check(&self) -> Result<()> {
        self.fault.as_ref().map_or(Ok(()), |fault| bail!("line {}: {fault}", self.line))
    }
}

struct Cells<'a> {
    record: &'a StringRecord,
    header: &'a Header,
    /// The first decimal mark met. A file that has both uses one of them to group thousands.
    decimal_mark: &'a Cell<Option<char>>,
}

impl Cells<'_> {
    /// Joining shard files with `cat` repeats the header.
    fn is_blank_or_header(&self) -> bool {
        self.cell("status") == "status" || self.record.iter().all(|cell| cell.trim().is_empty())
    }

    fn check_version(&self) -> Result<()> {
        let version = self.count("format_version")?.unwrap_or(0);
        ensure!(
            version <= u64::from(FORMAT_VERSION),
            "format version {version} is later than {FORMAT_VERSION}, the last that this simcirc \
             reads; use a newer simcirc"
        );
        Ok(())
    }

    fn row(&self) -> Result<Row> {
        let (cells, columns) = (self.record.len(), self.header.width);
        ensure!(
            cells >= columns && self.record.iter().skip(columns).all(|cell| cell.trim().is_empty()),
            "the row has {cells} cells but the header has {columns}"
        );
        let row = Row {
            family: self.name("family")?,
            n: self.count("n")?,
            params: self.params(),
            seed: self.count("seed")?,
            instance: self.text("instance"),
            reduced: self.truth("reduced")?,
            question: self.question()?,
            inputs: self.count("inputs")?,
            gates: self.count("gates")?,
            engine: self.name("engine")?,
            status: Status::named(self.cell("status")).ok_or_else(|| {
                self.unexpected("status", "solved, timeout, memout, wrong, error or skipped")
            })?,
            dimension: self.count("dimension")?,
            dimension_at_most: self.count("dimension_at_most")?,
            basis_hash: self.text("basis_hash"),
            exists: self.optional_truth("exists")?,
            wall_seconds: self.number("wall_seconds")?,
            cpu_seconds: self.number("cpu_seconds")?,
            build_seconds: self.number("build_seconds")?,
            solve_seconds: self.number("solve_seconds")?,
            peak_rss_bytes: self.count("peak_rss_bytes")?,
            bdd_nodes: self.count("bdd_nodes")?,
            bdd_peak_nodes: self.count("bdd_peak_nodes")?,
            sat_rounds: self.count("sat_rounds")?,
            sat_conflicts: self.count("sat_conflicts")?,
            queries: self.count("queries")?,
            decisions: self.count("decisions")?,
            timeout_seconds: self.number("timeout_seconds")?,
            memory_limit_bytes: self.count("memory_limit_bytes")?,
            detail: self.text("detail"),
        };
        if row.family == FILE_FAMILY {
            ensure!(!row.instance.is_empty(), "instance is empty, so the file is unknown");
        } else {
            ensure!(row.n.is_some(), "n is empty");
        }
        let is_timed = row.solve_seconds.or(row.wall_seconds).is_some();
        ensure!(is_timed || row.status != Status::Solved, "a solved run has no solve_seconds");
        Ok(row)
    }

    fn cell(&self, column: &str) -> &str {
        let position = self.header.positions.get(column);
        let cell = position.and_then(|&position| self.record.get(position)).unwrap_or("").trim();
        // R writes NA for an empty cell.
        if matches!(cell, "NA" | "N/A" | "n/a" | "NaN" | "nan") { "" } else { cell }
    }

    fn text(&self, column: &str) -> String {
        unescape(self.cell(column)).to_owned()
    }

    fn name(&self, column: &str) -> Result<String> {
        ensure!(!self.cell(column).is_empty(), "{column} is empty");
        Ok(self.text(column))
    }

    fn params(&self) -> String {
        let mut pairs: Vec<_> = unescape(self.cell("params")).split_whitespace().collect();
        pairs.sort_by_key(|pair| pair.split_once('=').map(|(key, _)| key));
        pairs.join(" ")
    }

    /// Version 1 has none of these columns, and could ask only the default.
    fn question(&self) -> Result<Question> {
        let dont_care = match self.cell("dont_care") {
            "" => Some(DontCare::default()),
            name => DontCare::named(name),
        };
        Ok(Question {
            decide: self.optional_truth("decide")?.unwrap_or(false),
            linear: self.optional_truth("linear")?.unwrap_or(false),
            dont_care: dont_care
                .ok_or_else(|| self.unexpected("dont_care", "zero, one or best"))?,
        })
    }

    fn optional_truth(&self, column: &str) -> Result<Option<bool>> {
        (!self.cell(column).is_empty()).then(|| self.truth(column)).transpose()
    }

    /// Spreadsheets write truth in the user's language.
    fn truth(&self, column: &str) -> Result<bool> {
        match self.cell(column).to_lowercase().as_str() {
            "true" | "1" | "yes" | "wahr" | "vrai" | "verdadero" | "vero" | "waar" => Ok(true),
            "false" | "0" | "no" | "falsch" | "faux" | "falso" | "onwaar" => Ok(false),
            _ => Err(self.unexpected(column, "true or false")),
        }
    }

    fn number(&self, column: &str) -> Result<Option<f64>> {
        let cell = self.cell(column);
        if cell.is_empty() {
            return Ok(None);
        }
        let number = cell.replacen(',', ".", 1).parse().ok().filter(|x| (0.0..1e20).contains(x));
        let expected = "a number of at least 0, without separators of thousands";
        let number = number.ok_or_else(|| self.unexpected(column, expected))?;
        if let Some(mark) = cell.chars().find(|letter| matches!(letter, '.' | ','))
            && let Some(earlier) = self.decimal_mark.replace(Some(mark))
            && earlier != mark
        {
            let expected = format!("the decimal mark \"{earlier}\" of the cells before it");
            return Err(self.unexpected(column, &expected));
        }
        Ok(Some(number))
    }

    /// pandas writes `5.0` in a column with gaps, and a spreadsheet `1E+06`. But `1.000` may be
    /// one or a thousand.
    fn count(&self, column: &str) -> Result<Option<u64>> {
        let cell = self.cell(column);
        if let Ok(count) = cell.parse() {
            return Ok(Some(count));
        }
        let is_ambiguous = cell.ends_with(".000") || cell.ends_with(",000");
        match self.number(column) {
            Ok(None) => Ok(None),
            Ok(Some(number)) if number.fract() == 0.0 && !is_ambiguous => Ok(Some(number as u64)),
            _ => Err(self.unexpected(column, "a whole number, without separators of thousands")),
        }
    }

    fn unexpected(&self, column: &str, expected: &str) -> anyhow::Error {
        let cell = self.cell(column);
        let (start, rest) = cell.split_at(cell.floor_char_boundary(40));
        anyhow!(
            "{column} is {start:?}{}; expected {expected}",
            if rest.is_empty() { "" } else { "…" }
        )
    }
}
