//! The flags and the writing of a function to a file.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use anyhow::{Context, bail, ensure};
use simcirc::analysis::Status;
use simcirc::formats::{self, Format, WriteError, WriteOptions};
use simcirc::{Function, Limits};

use super::choices;
use crate::print::messages::tell;
use crate::print::words::file_name;
use crate::system::watchdog::default_memory;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Writing {
    /// The file to write, or - for standard output; .gz, .bz2 or .xz compresses it
    #[arg(short = 'o', long = "out", value_name = "FILE")]
    path: PathBuf,
    /// The format to write [default: by the file's extension]
    #[arg(long, value_name = "FORMAT", value_parser = choices::written_format())]
    to: Option<Format>,
}

impl Writing {
    pub fn new(path: &Path, to: Option<Format>) -> Self {
        Self { path: path.to_owned(), to }
    }

    /// Fails if the format is not known, or if writing would destroy the file `source`.
    pub fn check(&self, source: Option<&Path>) -> anyhow::Result<()> {
        let real =
            |path: &Path| fs::canonicalize(path).ok().filter(|it| path != "-" && it.is_file());
        let name = file_name(&self.path);
        let is_source =
            source.and_then(real).is_some_and(|source| real(&self.path) == Some(source));
        ensure!(!is_source, "{name} is the file to read, and would be lost; give another name");
        match self.stated_format() {
            Some(format) if !format.can_write() => {
                Err(WriteError::NotWritable(format)).context(format!("cannot write {name}"))
            }
            None if self.path != *"-" => bail!("the extension of {name} names no format; add --to"),
            _ => Ok(()),
        }
    }

    /// Tells whether the file was written, or which limit ended the compiling for it.
    pub fn write(
        &self,
        function: &Function,
        command: String,
        timeout: Option<Duration>,
    ) -> anyhow::Result<Status> {
        let for_a_pipe = if matches!(function, Function::Bdd(_)) { "dddmp" } else { "aag" };
        let format =
            self.stated_format().or(Format::named(for_a_pipe)).context("no such format")?;
        let (name, mut options) = (file_name(&self.path), WriteOptions::default());
        options.comment = command;
        options.limits = Limits::new(timeout, Some(default_memory()));
        if format.name() == "dimacs" {
            tell!("note: DIMACS keeps satisfiability, but V(f) only if f is one plain CNF");
        }
        if let Some(implied) = Format::of_path(&self.path).filter(|&implied| implied != format) {
            tell!("note: the extension of {name} stands for {implied}, not {format}");
        }
        let written = match self.path == *"-" {
            true => formats::write(function, format, io::stdout().lock(), &options),
            false => formats::write_path(function, format, &self.path, &options)
                .inspect(|()| tell!("wrote {name} as {format}: {function}")),
        };
        match written {
            Ok(()) => {
                if format.name() == "qasm" {
                    tell!(
                        "Simon's circuit has {}",
                        formats::quantum_cost(function, &options.limits)?
                    );
                }
                Ok(Status::Solved)
            }
            Err(WriteError::Limit(limit)) => {
                tell!("error: {limit} while compiling the circuit to a BDD");
                Ok(limit.into())
            }
            Err(WriteError::Io(error)) if self.path == *"-" => Err(error.into()),
            Err(error) => Err(error).with_context(|| format!("cannot write {name}")),
        }
    }

    fn stated_format(&self) -> Option<Format> {
        self.to.or(Format::of_path(&self.path))
    }
}
