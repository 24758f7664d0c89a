//! The flags and the writing that `generate` and `convert` share.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use anyhow::{Context, bail};
use simcirc::formats::{self, Format, WriteError, WriteOptions};
use simcirc::{Function, Limits};

use super::choices;
use super::outcome::Outcome;
use crate::print::words::{file_name, shape};
use crate::system::allocator::LIMIT_REACHED;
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
    pub fn replaces(&self, source: &Path) -> bool {
        let real =
            |path: &Path| fs::canonicalize(path).ok().filter(|it| path != "-" && it.is_file());
        real(source).is_some_and(|source| real(&self.path) == Some(source))
    }

    pub fn write(&self, function: &Function, command: String) -> Outcome {
        let (format, name) = (self.format(function)?, file_name(&self.path));
        let mut options = WriteOptions::default();
        options.comment = command;
        options.limits = Limits::new(None, Some(default_memory()));
        if format.name() == "dimacs" {
            eprintln!("note: DIMACS keeps satisfiability, but V(f) only if f is one plain CNF");
        }
        if let Some(implied) = Format::of_path(&self.path).filter(|&implied| implied != format) {
            eprintln!("note: the extension of {name} stands for {implied}, not {format}");
        }
        let written = match self.path == *"-" {
            true => formats::write(function, format, io::stdout().lock(), &options),
            false => formats::write_path(function, format, &self.path, &options)
                .inspect(|()| eprintln!("wrote {name} as {format}: {}", shape(function))),
        };
        match written {
            Ok(()) => Ok(ExitCode::SUCCESS),
            Err(WriteError::Limit(limit)) => {
                eprintln!("error: {limit} while compiling the circuit to a BDD");
                Ok(LIMIT_REACHED.into())
            }
            Err(WriteError::Io(error)) if self.path == *"-" => Err(error.into()),
            Err(error) => Err(error).with_context(|| format!("cannot write {name}")),
        }
    }

    fn format(&self, function: &Function) -> anyhow::Result<Format> {
        let for_a_pipe = if matches!(function, Function::Bdd(_)) { "dddmp" } else { "aag" };
        let for_a_pipe = Format::named(for_a_pipe).filter(|_| self.path == *"-");
        match self.to.or(Format::of_path(&self.path)).or(for_a_pipe) {
            Some(format) => Ok(format),
            None => bail!("the extension of {} names no format; add --to", file_name(&self.path)),
        }
    }
}
