//! From a function to a file, which is either whole or absent.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::compression::Compression;
use super::table::{Format, Writer};
use super::text::bounds;
use super::writing::{WriteFault, WriteOptions};
use crate::support::draft;
use crate::{Function, LimitReached};

/// Why a file was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The format is one that is only read.
    #[error("{0} files are only read; these are written: {list}", list = Format::list(Format::can_write))]
    NotWritable(Format),
    /// The function is too large for a truth table, or has no output to write.
    #[error(
        "a truth table has at most {most_inputs} inputs, at least one output, and at most {most_values} \
         values in all; this function has {inputs} inputs and {outputs} outputs",
        most_inputs = bounds::ENTRIES.most.ilog2(),
        most_values = bounds::TABLE_BITS.most
    )]
    TableSize {
        /// The function's number of inputs.
        inputs: usize,
        /// Its number of outputs.
        outputs: usize,
    },
    /// Compiling the circuit to a diagram or a table hit a limit.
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
    writer_of(format)?(function, &mut out, options).map_err(|fault| match fault {
        WriteFault::Limit(limit) => WriteError::Limit(limit),
        WriteFault::Io(error) => WriteError::Io(error),
        WriteFault::TableSize { inputs, outputs } => WriteError::TableSize { inputs, outputs },
    })?;
    Ok(out.flush()?)
}

/// Writes `function` to `path`, compressed if that ends in `.gz`, `.bz2` or `.xz`.
///
/// The file takes its name only once it is whole. A device, a pipe or an open descriptor such as
/// `/dev/stdout` is written to directly.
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
        Function::Circuit(_) if format.holds_diagram => {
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
    draft::replace(path, fill)
}

fn writer_of(format: Format) -> Result<Writer, WriteError> {
    format.writer.ok_or(WriteError::NotWritable(format))
}
