//! From a function to a file, which is either whole or absent.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Format;
use super::compression::Compression;
use super::table::Writer;
use crate::support::draft;
use crate::support::text::printable;
use crate::{Function, LimitReached, Limits};

/// CUDD reads a comment into a buffer of 500 bytes, and a character takes up to four.
const COMMENT_WIDTH: usize = 120;

/// How to write a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Goes into the file as a comment, to record the command that made it.
    pub comment: String,
    /// Limits on compiling a circuit for a format that holds a diagram.
    pub limits: Limits,
}

impl WriteOptions {
    /// Writes the comment with `marker` before each of its lines.
    pub(super) fn write_comment(&self, out: &mut dyn Write, marker: &str) -> io::Result<()> {
        for line in self.comment.lines() {
            let characters: Vec<char> = printable(line).chars().collect();
            for piece in characters.chunks(COMMENT_WIDTH) {
                let piece = String::from_iter(piece);
                // Some readers join the next line to a comment that ends in a backslash.
                let guard = if piece.trim_end().ends_with('\\') { " ." } else { "" };
                writeln!(out, "{marker}{piece}{guard}")?;
            }
        }
        Ok(())
    }
}

/// Why a file was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The format is one that is only read.
    #[error("{0} files are only read; these are written: {list}", list = Format::list(Format::can_write))]
    NotWritable(Format),
    /// Compiling the circuit to a diagram hit a limit.
    #[error(transparent)]
    Limit(#[from] LimitReached),
    /// The system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Writes `function` to `sink`, which needs no buffer of its own.
pub fn write(
    function: &Function,
    format: Format,
    sink: impl Write,
    options: &WriteOptions,
) -> Result<(), WriteError> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    writer_of(format)?(function, &mut out, options)?;
    Ok(out.flush()?)
}

/// Writes `function` to `path`, compressed if that ends in `.gz`, `.bz2` or `.xz`.
///
/// The file takes its name only once it is whole. A device or a pipe is written to directly.
pub fn write_path(
    function: &Function,
    format: Format,
    path: &Path,
    options: &WriteOptions,
) -> Result<(), WriteError> {
    writer_of(format)?;
    // Compiling is where a user gives up, and that should leave no draft behind.
    let compiled;
    let function = match function {
        Function::Circuit(_) if format.name() == "dddmp" => {
            compiled = Function::from(function.to_bdd(&options.limits)?.into_owned());
            &compiled
        }
        _ => function,
    };
    let fill = |mut file: &File| {
        let produce = |sink: &mut dyn Write| write(function, format, sink, options);
        match Compression::of_path(path) {
            Some(compression) => compression.pack(file, produce),
            None => produce(&mut file),
        }
    };
    // `/dev/stdout` may lead to a regular file, which the shell holds open and must not lose.
    let is_descriptor =
        path.is_symlink() && ["/dev", "/proc"].iter().any(|&it| path.starts_with(it));
    if is_descriptor || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file()) {
        return fill(&File::options().append(true).open(path)?);
    }

    draft::replace(path, fill)
}

fn writer_of(format: Format) -> Result<Writer, WriteError> {
    format.writer.ok_or(WriteError::NotWritable(format))
}
