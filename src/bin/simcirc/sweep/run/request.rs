//! What a driver asks of a worker.

use std::ffi::OsString;
use std::path::Path;

use anyhow::ensure;
use serde::{Deserialize, Serialize};
use simcirc::circuit::Circuit;
use simcirc::families::{Family, Instance};
use simcirc::formats::{self, ReadOptions, read_path};

use crate::sweep::plan::files::fingerprint;
use crate::sweep::plan::resolve::Params;
use crate::sweep::plan::solvers::Program;
use crate::sweep::store::provenance::RunLimits;
use crate::sweep::store::question::DontCare;
use crate::sweep::store::row::Row;

/// Starts each line of a worker's output that holds a [`Message`]. The rest is what a crash prints.
pub const MESSAGE_MARK: &str = "@row ";

/// One run.
#[derive(Clone, Serialize, Deserialize)]
pub struct Request {
    pub source: Source,
    pub limits: RunLimits,
    /// For an outside solver.
    pub program: Option<Program>,
    /// The folder for its temporary files. Whichever of driver and worker lasts longer deletes it.
    pub scratch: Option<OsString>,
    /// Names the run, and is to be filled in.
    pub row: Row,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Source {
    Generated { family: String, n: usize, seed: u64, params: Params },
    File { path: OsString, fingerprint: String },
}

/// The row as it stands. A worker sends some while it runs, so that a crash loses little.
#[derive(Serialize, Deserialize)]
pub struct Message {
    pub row: Row,
    pub is_final: bool,
}

/// An instance, ready for an engine.
pub struct Prepared {
    pub instance: Instance,
    /// Those of a file, if the best completion is asked for.
    pub dont_cares: Option<Circuit>,
    /// The number of inputs before any reduction.
    pub given_inputs: usize,
    /// Choices that the reader of its file made.
    pub notes: Vec<String>,
}

impl Request {
    pub fn prepare(&self) -> anyhow::Result<Prepared> {
        let (given, dont_cares, notes) = match &self.source {
            Source::Generated { family, n, seed, params } => {
                (Family::named(family)?.generate(*n, *seed, params)?, None, Vec::new())
            }
            Source::File { path, fingerprint: expected } => {
                let path = Path::new(path);
                ensure!(fingerprint(path)? == *expected, "the file changed during the sweep");
                let mut options = ReadOptions::default();
                options.dont_care = match self.row.question.dont_care {
                    DontCare::Zero => formats::DontCare::Zero,
                    DontCare::One => formats::DontCare::One,
                    DontCare::Best => formats::DontCare::Best,
                };
                let read = read_path(path, &options)?;
                (Instance::from(read.function), read.dont_cares, read.notes)
            }
        };
        let given_inputs = given.function.input_count();
        let instance = if self.row.reduced { given.reduced()? } else { given };
        Ok(Prepared { instance, dont_cares, given_inputs, notes })
    }
}
