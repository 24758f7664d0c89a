//! The paper's gap: the same functions, once given as circuits and once as BDDs.

use super::panel::{Panel, Step};
use super::summary::{Measure, Stop};

/// The setting by which a family offers each form of its members.
const AS_CIRCUIT: &str = "given=circuit";
const AS_BDD: &str = "given=bdd";

/// Two panels that differ only in the form of their functions.
pub struct Gap<'a> {
    pub circuit: &'a Panel<'a>,
    pub bdd: &'a Panel<'a>,
}

/// The best engines' median times on both forms at one step.
pub struct Comparison<'a> {
    pub step: &'a Step<'a>,
    pub bdd: f64,
    /// Or the limit that stopped every engine.
    pub circuit: Result<f64, Stop>,
}

impl<'a> Gap<'a> {
    /// The parameters that both forms share.
    pub fn setting(&self) -> String {
        without(&self.circuit.setting(), AS_CIRCUIT).unwrap_or_default()
    }

    /// At the last step where the BDDs were solved, and the circuits solved or stopped by a limit.
    pub fn comparison(&self) -> Option<Comparison<'a>> {
        let median = |step: &Step| Some(step.best_summary(Measure::Total)?.median);
        self.circuit.steps.iter().rev().find_map(|step| {
            let same = self.bdd.steps.iter().find(|other| other.label == step.label)?;
            let circuit = median(step).filter(|median| median.err().is_none_or(Stop::is_limit))?;
            Some(Comparison { step, bdd: median(same)?.ok()?, circuit })
        })
    }
}

pub fn gaps<'a>(panels: &'a [Panel<'a>]) -> Vec<Gap<'a>> {
    // F(C) is a circuit, whatever the form of C.
    let candidates = || panels.iter().filter(|panel| !panel.reduced);
    let key = |panel: &'a Panel, form: &str| {
        Some((panel.family, panel.question, panel.variable, without(&panel.setting(), form)?))
    };
    let pair = |circuit: &'a Panel| {
        let wanted = Some(key(circuit, AS_CIRCUIT)?);
        let bdd = candidates().find(|panel| key(panel, AS_BDD) == wanted)?;
        Some(Gap { circuit, bdd })
    };
    candidates().filter(|panel| panel.is_main).filter_map(pair).collect()
}

/// The other parts of `setting`, if it has `form`.
fn without(setting: &str, form: &str) -> Option<String> {
    let (found, others): (Vec<_>, Vec<_>) = setting.split(' ').partition(|&part| part == form);
    (!found.is_empty()).then(|| others.join(" "))
}
