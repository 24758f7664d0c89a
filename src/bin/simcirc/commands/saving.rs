//! The flags with which `solve` writes more than its answer: a certificate, and the quotient.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use simcirc::analysis::{self, CompletionError, Options, Space, Status};
use simcirc::formats::Format;
use simcirc::gf2::Vector;

use super::asking::Subject;
use super::choices;
use super::solving::Solving;
use super::writing::Writing;
use crate::print::saved::{SavedCertificate, SavedQuotient};
use crate::print::words::file_name;
use crate::system::signals;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Saving {
    /// Write a proof of the answer into this folder, for `simcirc check`
    #[arg(long, value_name = "DIR", value_parser = choices::folder())]
    pub certificate: Option<PathBuf>,
    /// Write g with f(x) = g(y), where y is the sums of inputs that the periods leave
    #[arg(long, value_name = "FILE")]
    pub quotient: Option<PathBuf>,
    /// The format of the quotient [default: by the file's extension]
    #[arg(long, value_name = "FORMAT", requires = "quotient")]
    #[arg(value_parser = choices::written_format())]
    to: Option<Format>,
}

impl Saving {
    pub fn is_wanted(&self) -> bool {
        self.certificate.is_some() || self.quotient.is_some()
    }

    /// Fails now for what could not be written later, so that no solve is in vain.
    pub fn prepare(&self, source: Option<&Path>) -> anyhow::Result<()> {
        if let Some(path) = &self.quotient {
            ensure!(path != "-", "standard output has the answer, so --quotient needs a file");
            Writing::new(path, self.to).check(source)?;
        }
        if let Some(folder) = &self.certificate {
            analysis::prepare_to_certify(folder).with_context(|| file_name(folder))?;
        }
        Ok(())
    }

    pub fn certificate(
        &self,
        subject: &'static Subject,
        space: &Space,
        solving: &Solving,
        options: &Options,
    ) -> anyhow::Result<Option<SavedCertificate>> {
        let Some(folder) = self.certificate.clone() else { return Ok(None) };
        let (name, space) = (file_name(&folder), space.clone());
        let work =
            move |options: &Options| analysis::certify(&subject.function, &space, folder, options);
        // After Ctrl-C there would be no proof, and only an older certificate to lose.
        let outcome = match signals::is_interrupted() {
            true => Err((Status::Cancelled, None)),
            false => solving.guard(options, "certifying", work),
        };
        let (limit, made) =
            outcome.map_or_else(|(status, late)| (Some(status), late), |it| (None, Some(it)));
        let made = made.transpose().with_context(|| name.clone())?;
        Ok(Some(SavedCertificate::new(name, made, limit)))
    }

    /// `command` is recorded in the file.
    pub fn quotient(
        &self,
        subject: &'static Subject,
        space: &Space,
        solving: &Solving,
        options: &Options,
        command: String,
    ) -> anyhow::Result<Option<SavedQuotient>> {
        let Some(path) = &self.quotient else { return Ok(None) };
        let saved = |status, equations: Option<Vec<Vector>>| {
            Ok(Some(SavedQuotient { file: file_name(path), status, equations }))
        };
        if signals::is_interrupted() {
            return saved(Status::Cancelled, None);
        }
        let completed = match &subject.dont_cares {
            None => None,
            Some(open) => {
                let periods = space.proven.clone();
                let work = move |options: &Options| {
                    analysis::completed(&subject.function, open, &periods, options)
                };
                match solving.guard(options, "completing the function", work) {
                    Ok(Err(CompletionError::Limit(limit))) => return saved(limit.into(), None),
                    Ok(completed) => Some(completed?),
                    Err((status, _)) => return saved(status, None),
                }
            }
        };
        let quotient =
            analysis::quotient(completed.as_ref().unwrap_or(&subject.function), &space.proven)?;
        let status =
            Writing::new(path, self.to).write(&quotient.function, command, solving.timeout)?;
        saved(status, (status == Status::Solved).then_some(quotient.equations))
    }
}
