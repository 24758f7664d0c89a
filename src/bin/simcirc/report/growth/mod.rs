//! How time and work grow: an exponential and a power law, and which of them the data prefer.

mod regression;

use std::collections::BTreeMap;

use self::regression::{Group, Regression, regress};
use super::panel::{Panel, Variable};
use super::summary::Measure;
use super::words::number;
use crate::sweep::store::row::{Row, Status};

/// The sizes with a finished run that a fit needs, and those of them above the start-up floor.
const MIN_SIZES: usize = 4;
const MIN_SIZES_ABOVE_FLOOR: usize = 3;

/// Thresholds on twice the logarithm of a likelihood ratio. 6 is odds of 20 to 1.
const EVIDENCE_FOR_FLOOR: f64 = 4.0;
const EVIDENCE_FOR_MODEL: f64 = 6.0;

/// Node counts differ from seed to seed, so those within a tenth of each other count as one size.
const NODE_BINS_PER_DOUBLING: f64 = 7.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Model {
    Exponential,
    PowerLaw,
}

impl Model {
    /// What the logarithm of the cost is linear in.
    fn transform(self, size: f64) -> f64 {
        match self {
            Self::Exponential => size,
            Self::PowerLaw => size.ln(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Fit {
    pub model: Model,
    regression: Regression,
}

impl Fit {
    /// With a floor only if the data call for one.
    fn new(groups: &[Group], model: Model) -> Option<Self> {
        let mut groups = groups.to_vec();
        groups.iter_mut().for_each(|group| group.x = model.transform(group.x));
        let plain = regress(&groups, false)?;
        let is_better = |floored: &Regression| {
            let gain = 2.0 * (floored.log_likelihood - plain.log_likelihood);
            floored.slope > 0.0 && gain / floored.misfit > EVIDENCE_FOR_FLOOR
        };
        Some(Self { model, regression: regress(&groups, true).filter(is_better).unwrap_or(plain) })
    }

    pub fn floor(&self) -> Option<f64> {
        Some(self.regression.floor).filter(|&floor| floor > 0.0)
    }

    pub fn value_at(&self, size: f64) -> f64 {
        let Regression { intercept, slope, floor, .. } = self.regression;
        floor + (intercept + slope * self.model.transform(size)).exp()
    }

    /// The slope, and the ends of its 95% interval.
    fn slopes(&self) -> [f64; 3] {
        let Regression { slope, slope_error, degrees_of_freedom, .. } = self.regression;
        let margin = student_quantile(degrees_of_freedom) * slope_error;
        [slope, slope - margin, slope + margin]
    }

    /// The base or the exponent, and the ends of its 95% interval.
    fn estimate(&self) -> [f64; 3] {
        match self.model {
            Model::Exponential => self.slopes().map(f64::exp),
            Model::PowerLaw => self.slopes(),
        }
    }

    /// Like `1.31^n (1.28 to 1.34)` or `n^2.02 (1.95 to 2.09)`.
    pub fn describe(&self, variable: &str) -> String {
        // A base close to 1 needs more digits to say anything.
        let decimals = match self.model {
            Model::Exponential => {
                (1.0 - self.regression.slope.abs().log10().floor()).clamp(2.0, 9.0)
            }
            Model::PowerLaw => 2.0,
        } as usize;
        let [value, low, high] = self.estimate().map(|value| match value.abs() {
            ..0.005 if self.model == Model::PowerLaw => "0".into(),
            ..1000.0 => format!("{value:.decimals$}"),
            _ => number(value),
        });
        match self.model {
            Model::Exponential => format!("{value}^{variable} ({low} to {high})"),
            Model::PowerLaw => format!("{variable}^{value} ({low} to {high})"),
        }
    }
}

/// The 97.5% point of Student's t distribution, within 0.01.
fn student_quantile(degrees_of_freedom: usize) -> f64 {
    match degrees_of_freedom as f64 {
        1.0 => 12.71,
        2.0 => 4.30,
        3.0 => 3.18,
        degrees => 1.96 + 2.37 / degrees + 3.5 / degrees.powi(2),
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Better(Model),
    CannotTell,
    NoClearGrowth,
}

#[derive(Clone, Copy, Debug)]
pub struct Growth {
    pub exponential: Fit,
    pub power_law: Fit,
    pub verdict: Verdict,
}

impl Growth {
    /// `None` means too few points. The groups are in order of size.
    fn new(groups: &[Group]) -> Option<Self> {
        let sizes = || groups.iter().filter(|group| group.is_measured()).map(|group| group.x);
        if sizes().count() < MIN_SIZES {
            return None;
        }
        let exponential = Fit::new(groups, Model::Exponential)?;
        let power_law = Fit::new(groups, Model::PowerLaw)?;
        // A floor is one more parameter, and pays for it as in Akaike's criterion.
        let score = |fit: &Fit| {
            let cost = if fit.floor().is_some() { fit.regression.misfit } else { 0.0 };
            fit.regression.log_likelihood - cost
        };
        let lead = score(&exponential) - score(&power_law);
        let best = if lead > 0.0 { exponential } else { power_law };
        let is_above_floor = |&size: &f64| best.value_at(size) >= 2.0 * best.regression.floor;
        if sizes().filter(is_above_floor).count() < MIN_SIZES_ABOVE_FLOOR {
            return None;
        }
        let verdict = if best.slopes()[1] <= 0.0 {
            Verdict::NoClearGrowth
        } else if 2.0 * lead.abs() / best.regression.misfit > EVIDENCE_FOR_MODEL {
            Verdict::Better(best.model)
        } else {
            Verdict::CannotTell
        };
        Some(Self { exponential, power_law, verdict })
    }

    pub fn better_fit(&self) -> Option<&Fit> {
        let is_better = |fit: &&Fit| self.verdict == Verdict::Better(fit.model);
        [&self.exponential, &self.power_law].into_iter().find(is_better)
    }
}

/// The growth of one engine's time or work in one panel.
pub struct Trend<'a> {
    pub panel: &'a Panel<'a>,
    pub engine: &'a str,
    /// `FromBdd` is fitted against the BDD's nodes, and the others against n.
    pub measure: Measure,
    pub finished: usize,
    /// The runs that hit a limit, or for work, all that ran at the sizes that were left out.
    pub cut_off: usize,
    /// The most that a finished run took.
    pub largest: f64,
    /// `None` means too few points.
    pub growth: Option<Growth>,
}

impl<'a> Trend<'a> {
    /// Skipped and failed runs tell nothing about time, and take no part.
    fn new(panel: &'a Panel<'a>, engine: &'a str, measure: Measure) -> Self {
        let size = |row: &Row| if measure == Measure::FromBdd { row.bdd_nodes } else { row.n };
        let mut bins: BTreeMap<u64, Vec<(f64, &Row)>> = BTreeMap::new();
        let rows = panel.runs(engine);
        for &row in &rows {
            let Some(size) = size(row).filter(|&size| size > 0) else { continue };
            let bin = match measure {
                Measure::FromBdd => ((size as f64).log2() * NODE_BINS_PER_DOUBLING) as u64,
                _ => size,
            };
            bins.entry(bin).or_default().push((size as f64, row));
        }
        // Zero has no logarithm, so it counts as the least that was measured.
        let times = rows.iter().filter_map(|row| measure.of(row));
        let shortest = times.filter(|&time| time > 0.0).reduce(f64::min).unwrap_or(1e-9);
        let (mut finished, mut cut_off, mut groups) = (0, 0, Vec::new());
        for runs in bins.values() {
            let times = runs.iter().filter_map(|(_, row)| measure.of(row));
            let times: Vec<_> = times.map(|time| time.max(shortest)).collect();
            // How far a stopped run got depends on the machine, and the finished ones alone would
            // flatten the curve.
            if measure.is_work() && times.len() < runs.len() {
                cut_off += runs.iter().filter(|(_, row)| row.status != Status::Skipped).count();
                continue;
            }
            let bounds = runs.iter().filter_map(|(_, row)| measure.lower_bound(row));
            let bounds: Vec<_> = bounds.filter(|&bound| bound > 0.0).collect();
            let size = runs.iter().map(|(size, _)| size).sum::<f64>() / runs.len() as f64;
            groups.push(Group::new(size, &times, &bounds));
            finished += times.len();
            cut_off += bounds.len();
        }
        let largest = rows.iter().filter_map(|row| measure.of(row)).fold(0.0, f64::max);
        Self { panel, engine, measure, finished, cut_off, largest, growth: Growth::new(&groups) }
    }

    pub fn variable(&self) -> &'static str {
        if self.measure == Measure::FromBdd { "nodes" } else { "n" }
    }

    /// The engine, and for work what is counted, like `bdd (nodes)`.
    pub fn subject(&self) -> String {
        match self.measure.is_work() {
            true => format!("{} ({})", self.engine, self.measure.noun()),
            false => self.engine.into(),
        }
    }
}

/// For each panel over sizes, the trends of its times and its work against n. For each main panel,
/// those of its times against the nodes of its BDDs.
pub fn trends<'a>(panels: &'a [Panel<'a>]) -> Vec<Trend<'a>> {
    let mut trends = Vec::new();
    for panel in panels {
        let mut add = |measure, engines: &mut dyn Iterator<Item = &'a str>| {
            trends.extend(engines.map(|engine| Trend::new(panel, engine, measure)));
        };
        let engines = || panel.engines.iter().copied();
        if !matches!(panel.variable, Variable::Parameter(_)) {
            add(Measure::Total, &mut engines());
            for work in Measure::WORK {
                add(work, &mut panel.engines_with(work));
            }
        }
        if panel.is_main {
            add(Measure::FromBdd, &mut engines().filter(|engine| panel.has_bdds(engine)));
        }
    }
    trends
}

#[cfg(test)]
mod tests;
