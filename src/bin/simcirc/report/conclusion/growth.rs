//! The fits against n, in words.

use crate::report::growth::{Model, Trend, Verdict};
use crate::report::summary::Measure;
use crate::sweep::store::row::FILE_FAMILY;

/// Below this many seconds, a time tells more of cold caches than of the method.
const SHORTEST_TELLING_TIME: f64 = 1e-3;

/// For each panel a sentence on its counts, and then for each a sentence on its times.
pub fn sentences(trends: &[Trend]) -> Vec<String> {
    let sentences = |wanted: fn(Measure) -> bool, noun: &str| {
        let is_shown = |trend: &&Trend| {
            wanted(trend.measure) && trend.panel.is_main && trend.panel.family != FILE_FAMILY
        };
        let trends: Vec<_> = trends.iter().filter(is_shown).collect();
        let sentence = |trends: &[&Trend]| {
            let clauses: Vec<_> = trends.iter().copied().filter_map(clause).collect();
            let (title, text) = (trends[0].panel.title(), clauses.join("; "));
            (!clauses.is_empty())
                .then(|| format!("Growth of {noun} on {title}, over the sizes that ran: {text}."))
        };
        trends.chunk_by(|a, b| std::ptr::eq(a.panel, b.panel)).filter_map(sentence).collect()
    };
    let counts: Vec<_> = sentences(Measure::is_work, "work");
    [counts, sentences(|measure| measure == Measure::Total, "time")].concat()
}

fn clause(trend: &Trend) -> Option<String> {
    let is_telling = trend.measure.is_work() || trend.largest >= SHORTEST_TELLING_TIME;
    let growth = trend.growth.filter(|_| is_telling)?;
    let [exponential, power_law] =
        [growth.exponential, growth.power_law].map(|fit| fit.describe("n"));
    let verdict = match growth.verdict {
        Verdict::Better(Model::Exponential) => format!("fits the exponential {exponential}"),
        Verdict::Better(Model::PowerLaw) => format!("fits the power law {power_law}"),
        Verdict::CannotTell => format!("could be {exponential} or {power_law}"),
        Verdict::NoClearGrowth => "shows no clear growth".into(),
    };
    Some(format!("{} {verdict}", trend.subject()))
}
