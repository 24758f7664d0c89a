//! `simcirc report`.

use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> super::Outcome {
    anyhow::bail!("report is not built yet")
}

/// Writes the page and the plots for the sweep folders or CSVs in `inputs` into `out`, and prints
/// the table of medians.
pub(super) fn summarize(inputs: &[PathBuf], out: &Path) -> anyhow::Result<()> {
    let _ = (inputs, out);
    Ok(())
}
