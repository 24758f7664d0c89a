//! The cheap rules, through each kind of lens.

use std::time::Duration;

use super::{Finding, Kind, Knowledge, PATIENCE, Tactic, Turn};
use crate::LimitReached;
use crate::engines::auto::anchors::{Anchors, witness};
use crate::engines::auto::lens::Lens;
use crate::engines::auto::rules::{partition, tables, unate};
use crate::gf2::Vector;

pub(super) struct OnTheWhole;
#[derive(Default)]
pub(super) struct OnCosets(Anchors);
/// The tables of a whole coset, whose cost is known beforehand.
pub(super) struct FullTable;
#[derive(Default)]
pub(super) struct OnDerivatives(Anchors);
pub(super) struct OnPartitions;

impl Tactic for OnTheWhole {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let witnesses = &turn.knowledge.witnesses;
        let hint = |input| witnesses.get(&Vector::unit(input)).map(|witness| &**witness);
        tables_and_signs(&Lens::whole(turn.knowledge), hint, turn)
    }
}

impl Tactic for OnCosets {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let lens = self.0.next_coset(turn.knowledge, turn.random);
        Ok(Finding { settled: Vec::new(), ..tables_and_signs(&lens, |_| None, turn)? })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        (knowledge.has_smaller_cosets() && knowledge.has_witness()).then_some(Duration::ZERO)
    }
}

impl Tactic for FullTable {
    fn kind(&self) -> Kind {
        Kind::Large
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let lens = Lens::coset(turn.knowledge, &witness(turn.knowledge, turn.random));
        let Lens { graph, is_open, .. } = &lens;
        let effort = tables::cost(graph.input_count(), graph.gate_count());
        let (checks, settled) = tables::checks(graph, is_open, effort, &turn.job.limits)?;
        let checks = lens.translate(checks);
        let settled = if turn.knowledge.has_smaller_cosets() { Vec::new() } else { settled };
        Ok(Finding { checks, settled, ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        let cost = tables::cost(knowledge.open.dimension(), knowledge.graph.gate_count());
        (cost < Duration::MAX && knowledge.open.dimension() > 10).then_some(cost / PATIENCE)
    }
}

impl Tactic for OnDerivatives {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let coset = self.0.next_coset(turn.knowledge, turn.random);
        // An input that few gates lie behind has a small derivative.
        let lens = coset.derivative(coset.graph.shallow_input(turn.random), turn.random);
        Ok(Finding { settled: Vec::new(), ..tables_and_signs(&lens, |_| None, turn)? })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        while_too_wide_for_a_table(knowledge)
    }
}

impl Tactic for OnPartitions {
    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let lens = Lens::coset(turn.knowledge, &witness(turn.knowledge, turn.random));
        let size = 3 + turn.random.below(partition::MAX_SET - 2);
        let checks =
            partition::checks(&lens.graph, size, turn.effort, turn.random, &turn.job.limits)?;
        Ok(Finding { checks: lens.translate(checks), ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        while_too_wide_for_a_table(knowledge)
    }
}

fn while_too_wide_for_a_table(knowledge: &Knowledge) -> Option<Duration> {
    (knowledge.open.dimension() > 12 && knowledge.has_witness()).then_some(Duration::ZERO)
}

fn tables_and_signs<'a>(
    lens: &Lens,
    hint: impl Fn(usize) -> Option<&'a Vector>,
    turn: &mut Turn,
) -> Result<Finding, LimitReached> {
    let (mut checks, settled) =
        tables::checks(&lens.graph, &lens.is_open, turn.effort, &turn.job.limits)?;
    let mut is_open = lens.is_open.clone();
    let units = checks.iter().filter(|check| check.weight() == 1);
    units.filter_map(Vector::lowest).for_each(|input| is_open[input] = false);
    let mut inputs: Vec<usize> = (0..is_open.len()).filter(|&input| is_open[input]).collect();
    turn.random.shuffle(&mut inputs);
    checks.extend(unate::checks(&lens.graph, &inputs, hint, turn.effort, turn.random));
    Ok(Finding { checks: lens.translate(checks), settled, ..Finding::default() })
}
