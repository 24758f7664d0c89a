//! What `solve` wrote beside its answer.

use std::io::{self, Write};

use serde::Serialize;
use simcirc::Names;
use simcirc::analysis::{Certification, Status};
use simcirc::certificate::Missing;
use simcirc::gf2::Vector;
use simcirc::support::text::{count, printable};

use super::space::{listed_briefly, reason};
use super::words::sum;
use crate::report::words::seconds;
use crate::system::units::format_size;

#[derive(Serialize)]
pub struct SavedCertificate {
    folder: String,
    /// Whether it is certified that each vector of the basis holds.
    lower_bound: bool,
    /// Whether it is certified that there is no other.
    upper_bound: bool,
    bytes: Option<u64>,
    seconds: Option<f64>,
    #[serde(skip)]
    missing: Option<Missing>,
    #[serde(skip)]
    status: Status,
    #[serde(skip)]
    formulas: usize,
}

impl SavedCertificate {
    /// `made` is what was written, if anything, and `limit` is why the watchdog stepped in.
    pub fn new(folder: String, made: Option<Certification>, limit: Option<Status>) -> Self {
        let missing = made.as_ref().map_or(Some(Missing::Both), |made| made.missing);
        Self {
            folder,
            lower_bound: matches!(missing, None | Some(Missing::UpperBound)),
            upper_bound: matches!(missing, None | Some(Missing::LowerBound)),
            bytes: made.as_ref().map(|made| made.bytes),
            seconds: made.as_ref().map(|made| made.seconds),
            missing,
            status: limit.or(made.as_ref().map(|made| made.status)).unwrap_or(Status::Solved),
            formulas: made.map_or(0, |made| made.formulas),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.missing.is_none()
    }

    pub(super) fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        let (folder, why) = (&self.folder, reason(self.status));
        let Some((bytes, time)) = self.bytes.zip(self.seconds) else {
            return writeln!(
                out,
                "No certificate was written{why}, so neither bound is certified."
            );
        };
        match self.missing {
            None => writeln!(out, "The certificate in {folder} proves both bounds."),
            Some(missing) => {
                writeln!(out, "The certificate in {folder} is incomplete{why}: {missing}.")
            }
        }?;
        let formulas = count(self.formulas, "refuted formula");
        writeln!(out, "Certifying: {}, {formulas}, {}B.", seconds(time), format_size(bytes))
    }
}

#[derive(Serialize)]
pub struct SavedQuotient {
    #[serde(skip)]
    pub file: String,
    #[serde(skip)]
    pub status: Status,
    /// For each input of g, the inputs of f whose sum it is. Null if a limit left g unwritten.
    pub equations: Option<Vec<Vector>>,
}

impl SavedQuotient {
    pub(super) fn describe(&self, out: &mut dyn Write, names: &Names) -> io::Result<()> {
        let Some(equations) = &self.equations else {
            return writeln!(out, "The quotient was not written{}.", reason(self.status));
        };
        let (file, inputs) = (&self.file, count(equations.len(), "input"));
        let colon = if equations.is_empty() { '.' } else { ':' };
        writeln!(out, "f(x) = g(y) for the g in {file}, which has {inputs}{colon}")?;
        let mut unchanged = Vec::new();
        for equation in equations {
            match (equation.weight(), equation.highest()) {
                (2.., Some(last)) => {
                    let name = printable(&names.inputs[last]);
                    writeln!(out, "  {name} stands for {}", sum(equation.ones(), &names.inputs))?;
                }
                (_, input) => unchanged.extend(input),
            }
        }
        if !unchanged.is_empty() {
            writeln!(out, "  as in f: {}", listed_briefly(&unchanged, &names.inputs))?;
        }
        Ok(())
    }
}
