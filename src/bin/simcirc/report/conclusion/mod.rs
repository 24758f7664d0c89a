//! What the data show, in words. Every clause states something that was measured, apart from the
//! two results of the paper that put it in context.

mod contrast;
mod gap;
mod growth;

use self::contrast::{Contrast, Winner};
use super::dataset::Dataset;
use super::gap::Gap;
use super::growth::{Model, Trend};
use super::panel::Panel;
use super::summary::{
    Measure, is_bdd_engine, is_black_box_engine, is_failure, starts_from_bdd,
    was_stopped_while_compiling,
};
use super::words::{number, seconds, shortened};
use crate::sweep::store::row::{Row, Status};
use simcirc::support::text::count;

/// How many failed runs are named. The CSV has them all.
const NAMED_FAILURES: usize = 10;

/// More families than this do not fit in one sentence.
const NAMED_WALLS: usize = 4;

const CAVEAT: &str = "Times are medians and include any compiling. They describe these engines on \
                      these instances: timings prove no lower bound.";
const SIMULATION: &str = "The quantum engine is a simulation of Simon's algorithm. Its queries are \
                          those of a quantum computer, but its time is exponential in n.";
const OPEN_BOX: &str = "Only collision and quantum search by queries. The other engines read the \
                        circuit, with any key that is in it, so what they find is no attack on a \
                        function that can only be queried.";

pub struct Conclusion {
    /// Wrong answers and errors. Empty when all is well.
    pub alarms: Vec<String>,
    /// One sentence.
    pub headline: String,
    /// The panels that the headline leaves out, and the fits.
    pub details: Vec<String>,
    /// How to read it.
    pub meaning: Vec<String>,
}

impl Conclusion {
    pub fn new(dataset: &Dataset, panels: &[Panel], gaps: &[Gap], trends: &[Trend]) -> Self {
        let rows = &dataset.rows;
        let mut contrasts: Vec<_> =
            panels.iter().filter(|p| p.is_main).map(Contrast::new).collect();
        let asides: Vec<_> = contrasts.iter().filter_map(|it| it.aside.clone()).collect();
        let mut details: Vec<_> = gaps.iter().filter_map(gap::sentences).flatten().collect();
        let mut headline =
            if details.is_empty() { headline(rows, &mut contrasts) } else { details.remove(0) };
        let mut meaning = Vec::new();
        meaning.extend(given_a_bdd(rows, trends));
        meaning.extend(given_a_circuit(rows));
        meaning.extend(rows.iter().any(|row| row.engine == "quantum").then(|| SIMULATION.into()));
        let has = |black_box| rows.iter().any(|row| is_black_box_engine(&row.engine) == black_box);
        meaning.extend((has(true) && has(false)).then(|| OPEN_BOX.into()));
        meaning.extend(rows.iter().any(|row| row.status == Status::Solved).then(|| CAVEAT.into()));
        if rows.iter().any(|row| row.status == Status::Wrong) {
            headline = format!("Some answers are wrong, so trust none of this yet. {headline}");
        }
        let clauses = contrasts.iter().map(|contrast| &contrast.text).chain(&asides);
        details.extend(clauses.map(|clause| format!("On {clause}.")));
        details.extend(growth::sentences(trends));
        Self { alarms: alarms(rows), headline, details, meaning }
    }
}

/// Takes the contrasts that it states out of the list.
fn headline(rows: &[Row], contrasts: &mut Vec<Contrast>) -> String {
    if rows.is_empty() {
        return "There are no runs yet.".into();
    }
    if !rows.iter().any(|row| row.status == Status::Solved) {
        contrasts.clear();
        return format!("No run was solved, out of {}.", count(rows.len(), "run"));
    }
    let walls: Option<Vec<_>> = contrasts.iter().map(|contrast| contrast.wall.clone()).collect();
    if let Some(walls) = walls.filter(|walls| (2..=NAMED_WALLS).contains(&walls.len())) {
        return format!("Every engine is stopped by a limit: on {}.", walls.join(", on "));
    }
    let mut take = |winner| {
        let position = contrasts.iter().position(|contrast| contrast.winner == winner)?;
        Some(contrasts.remove(position).text)
    };
    match (take(Winner::Bdd), take(Winner::Sat)) {
        (Some(bdd), Some(sat)) => {
            format!("Neither BDDs nor SAT win everywhere: on {bdd}; on {sat}.")
        }
        (bdd, sat) => {
            let clearest = bdd.or(sat).or_else(|| take(Winner::Other));
            format!("On {}.", clearest.unwrap_or_else(|| contrasts.remove(0).text))
        }
    }
}

/// The first half of the gap.
fn given_a_bdd(rows: &[Row], trends: &[Trend]) -> Option<String> {
    let runs = rows.iter().filter(|row| is_bdd_engine(&row.engine) && starts_from_bdd(row));
    let solved = runs.filter_map(|row| Some((row.bdd_nodes?, Measure::FromBdd.of(row)?, row)));
    let (nodes, time, row) = solved.max_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)))?;
    let trend = trends.iter().find(|trend| {
        let is_series = trend.measure == Measure::FromBdd && trend.engine == row.engine;
        is_series && trend.panel.rows().any(|other| std::ptr::eq(other, row))
    });
    let fit = trend.and_then(|trend| trend.growth.as_ref()?.better_fit());
    let fit = fit.filter(|fit| fit.model == Model::PowerLaw);
    Some(format!(
        "Given a BDD, the cost is polynomial in its size, as the paper proves. The largest solved \
         here has {} and took {} {}{}.",
        count(nodes as usize, "node"),
        row.engine,
        seconds(time),
        fit.map(|fit| format!("; that series fits {}", fit.describe("nodes"))).unwrap_or_default(),
    ))
}

/// The second half of the gap.
fn given_a_circuit(rows: &[Row]) -> Option<String> {
    let runs = rows.iter().filter(|row| is_bdd_engine(&row.engine) && row.gates.is_some());
    let times = runs.filter_map(|row| row.build_seconds.zip(Measure::Total.of(row)));
    let (compiling, total) = times.fold((0.0, 0.0), |sum, run| (sum.0 + run.0, sum.1 + run.1));
    let stopped = rows.iter().filter(|row| was_stopped_while_compiling(row));
    let mut evidence = Vec::new();
    if total > 0.0 {
        let share = number((1000.0 * compiling / total).floor() / 10.0);
        evidence.push(format!("compiling took {share}% of the time of solved BDD runs"));
    }
    if let stopped @ 1.. = stopped.count() {
        evidence.push(format!("{} hit a limit before the BDD was built", count(stopped, "run")));
    }
    let theory = "Given a circuit, no polynomial method is known, and compiling it to a BDD only \
                  moves the cost.";
    match evidence.is_empty() {
        true => rows.iter().any(|row| is_bdd_engine(&row.engine)).then(|| theory.into()),
        false => Some(format!("{theory} Here {}.", evidence.join(", and "))),
    }
}

fn alarms(rows: &[Row]) -> Vec<String> {
    let mut failures: Vec<_> = rows.iter().filter(|row| is_failure(row)).collect();
    if failures.is_empty() {
        return Vec::new();
    }
    failures.sort_by_key(|row| row.status);
    let wrong = failures.iter().filter(|row| row.status == Status::Wrong).count();
    let mut alarms = vec![format!(
        "WARNING: {} and {}. None of them counts as solved.",
        count(wrong, "wrong answer"),
        count(failures.len() - wrong, "error"),
    )];
    alarms.extend(failures.iter().take(NAMED_FAILURES).map(|row| {
        let instance = match (row.instance.as_str(), row.n, row.seed) {
            ("", Some(n), Some(seed)) => format!("{} n={n} seed={seed} {}", row.family, row.params),
            (instance, ..) => instance.into(),
        };
        let (status, detail) = (row.status.name().to_uppercase(), shortened(&row.detail, 300));
        format!("{status}: {} on {}: {detail}", row.engine, instance.trim_end())
    }));
    if failures.len() > NAMED_FAILURES {
        alarms.push(format!("The CSV has the other {}.", failures.len() - NAMED_FAILURES));
    }
    alarms
}
