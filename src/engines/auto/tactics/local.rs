//! The cheap rules, through each kind of restriction.

use std::time::Duration;

use crate::LimitReached;
use crate::engines::auto::base_points::{BasePoints, witness};
use crate::engines::auto::finding::Finding;
use crate::engines::auto::knowledge::Knowledge;
use crate::engines::auto::restriction::Restriction;
use crate::engines::auto::rules::tables::{self, Tabulation};
use crate::engines::auto::rules::{partition, unate};
use crate::engines::auto::tactic::{Tactic, Turn};
use crate::engines::auto::tuning::{CHEAP_TABLE_DIMENSION, TABLE_OVERTIME};
use crate::gf2::Vector;

pub(super) struct OnTheWhole;
#[derive(Default)]
pub(super) struct OnCosets(BasePoints);
#[derive(Default)]
pub(super) struct OnDerivatives(BasePoints);
pub(super) struct OnPartitions;

impl Tactic for OnTheWhole {
    fn rule(&self) -> &'static str {
        "small tables and unate inputs"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let witnesses = &turn.knowledge.witnesses;
        let hint = |input| witnesses.get(&Vector::unit(input)).map(|witness| &**witness);
        tables_and_signs(&Restriction::whole(turn.knowledge), hint, turn)
    }
}

impl Tactic for OnCosets {
    fn rule(&self) -> &'static str {
        "small tables and unate inputs on a coset"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let restriction = self.0.next_coset(turn.knowledge, turn.random);
        Ok(Finding { settled: Vec::new(), ..tables_and_signs(&restriction, |_| None, turn)? })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        (knowledge.has_smaller_cosets() && knowledge.has_witness()).then_some(Duration::ZERO)
    }
}

impl Tactic for OnDerivatives {
    fn rule(&self) -> &'static str {
        "small tables and unate inputs of a derivative"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let coset = self.0.next_coset(turn.knowledge, turn.random);
        // An input that few gates lie behind has a small derivative.
        let restriction =
            coset.local_derivative(coset.graph.shallow_input(turn.random), turn.random);
        Ok(Finding { settled: Vec::new(), ..tables_and_signs(&restriction, |_| None, turn)? })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        while_too_wide_for_a_table(knowledge)
    }
}

impl Tactic for OnPartitions {
    fn rule(&self) -> &'static str {
        "interchangeable values"
    }

    fn attempt(&mut self, turn: &mut Turn) -> Result<Finding, LimitReached> {
        let restriction = Restriction::coset(turn.knowledge, &witness(turn.knowledge, turn.random));
        let size = 3 + turn.random.below(partition::MAX_SET - 2);
        let constraints = partition::constraints(
            &restriction.graph,
            size,
            turn.effort,
            turn.random,
            &turn.job.limits,
        )?;
        Ok(Finding { constraints: restriction.translate(constraints), ..Finding::default() })
    }

    fn delay(&self, knowledge: &Knowledge) -> Option<Duration> {
        while_too_wide_for_a_table(knowledge)
    }
}

fn while_too_wide_for_a_table(knowledge: &Knowledge) -> Option<Duration> {
    (knowledge.candidates.dimension() > CHEAP_TABLE_DIMENSION && knowledge.has_witness())
        .then_some(Duration::ZERO)
}

fn tables_and_signs<'a>(
    restriction: &Restriction,
    hint: impl Fn(usize) -> Option<&'a Vector>,
    turn: &mut Turn,
) -> Result<Finding, LimitReached> {
    let Tabulation { mut constraints, settled, .. } = tables::tabulate(
        &restriction.graph,
        &restriction.can_flip,
        turn.effort,
        TABLE_OVERTIME * turn.effort,
        &turn.job.limits,
    )?;
    let mut can_flip = restriction.can_flip.clone();
    let units = constraints.iter().filter(|constraint| constraint.weight() == 1);
    units.filter_map(Vector::lowest).for_each(|input| can_flip[input] = false);
    let mut inputs: Vec<usize> = (0..can_flip.len()).filter(|&input| can_flip[input]).collect();
    turn.random.shuffle(&mut inputs);
    constraints.extend(unate::constraints(
        &restriction.graph,
        &inputs,
        hint,
        turn.effort,
        turn.random,
    ));
    Ok(Finding { constraints: restriction.translate(constraints), settled, ..Finding::default() })
}
