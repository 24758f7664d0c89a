//! `simcirc report`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};

use super::choices;
use super::outcome::Outcome;
use crate::print::messages::tell;
use crate::report::{Dataset, PAGE, Report};
use crate::sweep::store::merge;

/// Where a report on files from several folders goes.
const COMBINED_FOLDER: &str = "runs/report";

/// Write a page, plots and a table of medians for the results of sweeps
#[derive(clap::Args)]
#[command(after_help = "Example:\n  simcirc report runs/parity runs/examples --out runs/both")]
pub struct Args {
    /// Folders of sweeps, whose shards are first merged into results.csv, or CSV files, which are
    /// only read
    #[arg(required = true, value_name = "DIR|CSV")]
    inputs: Vec<PathBuf>,
    /// Folder for report.html and the plots [default: that of the results, or runs/report if they
    /// are in several]
    #[arg(long, short, value_name = "DIR", value_parser = choices::folder())]
    out: Option<PathBuf>,
}

pub fn run(args: Args) -> Outcome {
    let out = args.out.unwrap_or_else(|| default_folder(&args.inputs).into());
    summarize(&args.inputs, &out)?;
    Ok(ExitCode::SUCCESS)
}

/// Writes the page and the plots for the sweep folders or CSVs in `inputs` into `out`, and prints
/// the table of medians. Fails after that if answers disagree that no sweep has marked as wrong.
pub(super) fn summarize(inputs: &[PathBuf], out: &Path) -> Result<()> {
    let (mut files, mut notes) = (Vec::new(), Vec::new());
    for input in inputs {
        files.extend(if input.is_dir() {
            merge::tables(input, &mut notes)?
        } else {
            vec![input.clone()]
        });
    }
    let dataset = Dataset::read(&files)?;
    for note in notes.iter().chain(&dataset.notes) {
        tell!("note: {note}");
    }
    let report = Report::new(&dataset);
    // The table comes first, so that it is seen even when the disk is full.
    let printed = io::stdout().write_all(report.text.as_bytes());
    report.write(out)?;
    tell!("\nThe page with the plots is {}", out.join(PAGE).display());
    if printed.as_ref().is_err_and(|error| error.kind() != io::ErrorKind::BrokenPipe) {
        printed.context("cannot print the table")?;
    }
    ensure!(
        dataset.disagreements == 0,
        "answers disagree on {} of the instances",
        dataset.disagreements
    );
    Ok(())
}

fn default_folder(inputs: &[PathBuf]) -> &Path {
    let mut folders = inputs.iter().map(|input| match input.parent() {
        _ if input.is_dir() => input,
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    });
    let first = folders.next().filter(|&first| folders.all(|folder| folder == first));
    first.unwrap_or(Path::new(COMBINED_FOLDER))
}
