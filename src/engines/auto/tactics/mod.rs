//! The ways to make progress, each of which works for a while and reports what it proved.

mod algebra;
mod constancy;
mod diagrams;
mod extremes;
mod guided_simulation;
mod large_tables;
mod local;
mod middle;
mod peeling;
mod proving;
mod searching;
mod second_solver;

use super::rules::low_degree::Polynomials;
use super::rules::shift_classes::ShiftClasses;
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
        Box::new(large_tables::OfCosets),
        Box::new(large_tables::OfOutputs::default()),
        Box::new(proving::ProveCandidates::default()),
        Box::new(local::OnDerivatives::default()),
        Box::new(local::OnPartitions),
        Box::new(diagrams::OfCosets::default()),
        Box::new(peeling::Peeling::default()),
        Box::new(diagrams::OfEachOutput::default()),
        Box::new(diagrams::OfAllOutputs::default()),
        Box::new(algebra::Walk::<ShiftClasses>::default()),
        Box::new(algebra::Walk::<Polynomials>::default()),
        Box::new(constancy::ConstantSubcubes::default()),
        Box::new(second_solver::SecondSolver::default()),
        Box::new(searching::Searching::new(job)),
    ]
}
