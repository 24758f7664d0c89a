//! The ways to make progress, each of which works for a while and reports what it proved.

mod diagrams;
mod extremes;
mod guided_simulation;
mod local;
mod middle;
mod proving;
mod searching;

use super::tactic::Tactic;
use crate::run::Job;

/// All tactics, cheapest first.
pub(super) fn all<'a>(job: &'a Job) -> Vec<Box<dyn Tactic + 'a>> {
    vec![
        Box::new(extremes::Extremes::default()),
        Box::new(local::OnTheWhole),
        Box::new(guided_simulation::GuidedSimulation::default()),
        Box::new(local::OnCosets::default()),
        Box::new(middle::MeetInTheMiddle::OnCosets),
        Box::new(middle::MeetInTheMiddle::OnDerivatives),
        Box::new(local::FullTable),
        Box::new(proving::ProveCandidates::default()),
        Box::new(local::OnDerivatives::default()),
        Box::new(local::OnPartitions),
        Box::new(diagrams::OfCosets::default()),
        Box::new(diagrams::OfOutputs::default()),
        Box::new(searching::Searching::new(job)),
    ]
}
