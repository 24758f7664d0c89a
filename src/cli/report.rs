//! `simcirc report`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> super::Outcome {
    anyhow::bail!("report is not built yet")
}
