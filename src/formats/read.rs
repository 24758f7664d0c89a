//! From a file to a function: unpack, settle the format, and run its reader.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::context::{Context, DontCare};
use super::table::Format;
use super::text::{Fault, Parsed, bounds, refuse};
use super::{compression, detect, foreign, sbox};
use crate::Function;
use crate::circuit::Circuit;
use crate::support::text::printable;

/// How to read a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. Without one it is told from the extension, or else from the content.
    pub format: Option<Format>,
    /// What the don't-cares of a PLA count as.
    pub dont_care: DontCare,
}

/// A function that was read, and what the reader has to say about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// A diagram for DDDMP, look-up tables and truth tables, and a circuit for the rest.
    pub function: Function,
    /// The format that the file was read in.
    pub format: Format,
    /// One sentence for each choice of the reader that affects the function.
    pub notes: Vec<String>,
    /// Whether the file itself names all of its inputs.
    pub named_inputs: bool,
    /// With [`DontCare::Best`], if the file has any: for each output, the points at which its value
    /// is open. `function` then counts only at the other points.
    pub dont_cares: Option<Circuit>,
}

/// Why a file was refused. It displays as `FILE:LINE: cause`, or without a line if none applies.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    file: String,
    fault: Fault,
}

impl ReadError {
    /// The line at fault, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.fault.line.map(|line| line as usize)
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.fault.cause
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line().map(|line| format!(":{line}")).unwrap_or_default();
        write!(formatter, "{}{line}: {}", printable(&self.file), self.cause())
    }
}

/// Reads the file at `path`, which may be compressed with gzip, bzip2 or xz.
///
/// Verilog is read by running `yosys`, which also opens the files that a design includes.
pub fn read_path(path: &Path, options: &ReadOptions) -> Result<Loaded, ReadError> {
    let name = path.to_string_lossy();
    let bytes = File::open(path).map_err(Fault::from).and_then(|file| {
        let size = bounds::BYTES.check(file.metadata()?.len(), None)?;
        slurp(file, size)
    });
    load(bytes, &name, path.parent().filter(|&folder| folder != ""), options)
}

/// Reads all of `source`. Errors call it `name`, whose extension also tells the format.
pub fn read(source: impl Read, name: &str, options: &ReadOptions) -> Result<Loaded, ReadError> {
    load(slurp(source, 0), name, None, options)
}

/// Reads a formula such as `q & (p ^ r)`, or several definitions with `;` between them.
pub fn parse_expression(expression: &str) -> Result<Loaded, ReadError> {
    let name = "expression";
    if expression.trim().is_empty() {
        let fault = Fault::at(None, "there is no formula".to_owned());
        return Err(ReadError { file: name.to_owned(), fault });
    }
    let options = ReadOptions { format: Format::named("formula"), ..ReadOptions::default() };
    read(expression.as_bytes(), name, &options)
}

/// The function of a look-up table of 2ⁿ entries. Input i is bit i of the index, and output j is bit
/// j of the entry.
pub fn from_table(entries: &[u64]) -> Result<Function, ReadError> {
    sbox::from_entries(entries).map_err(|fault| ReadError { file: "table".to_owned(), fault })
}

fn slurp(source: impl Read, expected_size: usize) -> Parsed<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected_size);
    source.take(bounds::BYTES.most + 1).read_to_end(&mut bytes)?;
    bounds::BYTES.check(bytes.len() as u64, None)?;
    Ok(bytes)
}

fn load(
    bytes: Parsed<Vec<u8>>,
    name: &str,
    folder: Option<&Path>,
    options: &ReadOptions,
) -> Result<Loaded, ReadError> {
    let folder = folder.map(Path::to_owned);
    let context = Context { dont_care: options.dont_care, folder, ..Context::default() };
    let stated = options.format.or_else(|| Format::of_path(Path::new(name)));
    bytes
        .and_then(compression::unpack)
        .and_then(|bytes| parse(&bytes, stated, context))
        .map_err(|fault| ReadError { file: name.to_owned(), fault })
}

fn parse(bytes: &[u8], stated: Option<Format>, mut context: Context) -> Parsed<Loaded> {
    foreign::refuse_by_name(bytes)?;
    let format = stated.map_or_else(|| detect::by_content(bytes, &mut context), Ok)?;
    let Some(reader) = format.reader else {
        let readable = Format::list(Format::can_read);
        refuse!(None, "{format} files are only written; these are read: {readable}");
    };
    let function = reader(bytes, &mut context).map_err(|mut fault| {
        if let Some(other) = detect::other_than(format, bytes) {
            fault.cause += &format!(" (read as {format}, but it looks like {other})");
        }
        fault
    })?;
    if function.output_count() == 0 {
        context.note("the file has no outputs, so every vector is a period");
    }
    let Context { notes, named_inputs, dont_cares, .. } = context;
    Ok(Loaded { function, format, notes, named_inputs, dont_cares })
}
