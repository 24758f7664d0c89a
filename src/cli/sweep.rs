//! `simcirc sweep`.

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> super::Outcome {
    anyhow::bail!("sweep is not built yet")
}
