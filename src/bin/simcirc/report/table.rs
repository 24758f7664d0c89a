//! The tables of a report as text, for the terminal and the page to lay out.

use super::growth::{Model, Trend, Verdict};
use super::panel::Panel;
use super::summary::{Measure, Stop, Summary, par2};
use super::words::{number, seconds};
use crate::sweep::store::row::{Row, Status};

/// What each entry that is not a plain time means, by a piece of its text.
const LEGEND: [(&str, &str); 9] = [
    (">", ">T: at least half the runs got no answer within the time limit T."),
    ("timeout", "timeout: at least half the runs got no answer within the time limit."),
    ("memout", "memout: at least half the runs got no answer within the memory limit."),
    ("skipped", "skipped: not run, after a limit at a smaller size."),
    ("too big", "too big: beyond what this engine can take."),
    ("*", "*: some runs got no answer, and count as slower than all others."),
    ("!", "!: some runs were wrong or failed, and count as unsolved."),
    ("WRONG", "WRONG: the answer contradicts another."),
    ("ERROR", "ERROR: the run failed."),
];

/// A panel's median times: a line for each step, and one or two columns for each engine.
pub struct Medians<'a> {
    pub labels: Vec<&'a str>,
    pub engines: Vec<(&'a str, Vec<Column>)>,
}

pub struct Column {
    pub stage: &'static str,
    pub cells: Vec<String>,
}

impl<'a> Medians<'a> {
    pub fn new(panel: &'a Panel) -> Self {
        Self {
            labels: panel.steps.iter().map(|step| step.label.as_str()).collect(),
            engines: panel.engines.iter().map(|&engine| (engine, columns(panel, engine))).collect(),
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.engines.iter().flat_map(|(_, columns)| columns)
    }
}

fn columns(panel: &Panel, engine: &str) -> Vec<Column> {
    let summaries = |measure| panel.steps.iter().map(move |step| step.summary(engine, measure));
    let column = |stage, measure| Column { stage, cells: summaries(measure).map(cell).collect() };
    let mut solve = column("solve", Measure::Solve);
    let Some(stage) = panel.build_stage(engine) else { return vec![solve] };
    for (cell, build) in solve.cells.iter_mut().zip(summaries(Measure::Build)) {
        if build.is_some_and(|build| build.median.is_err()) {
            *cell = "-".into();
        }
    }
    let mut build = column(stage, Measure::Build);
    // Among files, some are given in the form that the engine takes, and some are not.
    for (cell, step) in build.cells.iter_mut().zip(&panel.steps) {
        let needed_none = |row: &&Row| row.status == Status::Solved && row.build_seconds.is_none();
        if !cell.is_empty() && step.runs(engine).iter().all(needed_none) {
            *cell = "-".into();
        }
    }
    vec![build, solve]
}

fn cell(summary: Option<Summary>) -> String {
    let Some(summary) = summary else { return String::new() };
    match summary.median {
        Err(stop @ (Stop::Wrong | Stop::Error)) => stop.label(),
        median if summary.has_failures => median.map_or_else(Stop::label, seconds) + "!",
        Ok(time) if summary.has_unfinished => seconds(time) + "*",
        median => median.map_or_else(Stop::label, seconds),
    }
}

/// Explains the entries that occur in `tables`.
pub fn legend(tables: &[Medians]) -> Vec<&'static str> {
    let cells = || tables.iter().flat_map(Medians::columns).flat_map(|column| &column.cells);
    let used = LEGEND.iter().filter(|(mark, _)| cells().any(|cell| cell.contains(mark)));
    used.map(|(_, meaning)| *meaning).collect()
}

pub const SCORE_HEADER: [&str; 10] = [
    "series", "engine", "solved", "timeout", "memout", "wrong", "error", "skipped", "not run",
    "PAR-2",
];

/// A line under [`SCORE_HEADER`] for each engine.
pub fn scores(panel: &Panel) -> Vec<Vec<String>> {
    let instances = panel.instances();
    let line = |&engine: &&str| {
        let runs = panel.runs(engine);
        let count = |status| number(runs.iter().filter(|row| row.status == status).count() as f64);
        let mut line = vec![panel.title(), engine.into()];
        line.push(format!("{} of {}", count(Status::Solved), number(instances as f64)));
        line.extend(Status::ALL[1..].iter().copied().map(count));
        line.push(number((instances - runs.len()) as f64));
        line.push(par2(&runs, instances, panel.time_limit()).map_or("no limit".into(), seconds));
        line
    };
    panel.engines.iter().map(line).collect()
}

pub const FIT_HEADER: [&str; 7] =
    ["series", "engine", "solved", "cut off", "exponential", "power law", "better fit"];

pub const WORK_FIT_HEADER: [&str; 7] =
    ["series", "engine", "runs used", "left out", "exponential", "power law", "better fit"];

/// A line under [`FIT_HEADER`] or [`WORK_FIT_HEADER`].
pub fn fit(trend: &Trend) -> Vec<String> {
    let mut line = vec![trend.panel.title(), trend.subject()];
    line.extend([trend.finished, trend.cut_off].map(|runs| number(runs as f64)));
    let Some(growth) = &trend.growth else {
        line.extend(["", "", "too few points"].map(String::from));
        return line;
    };
    let amount = if trend.measure.is_work() { number } else { seconds };
    line.extend([growth.exponential, growth.power_law].map(|fit| {
        let floor = fit.floor().map(|floor| format!(", floor {}", amount(floor)));
        fit.describe(trend.variable()) + &floor.unwrap_or_default()
    }));
    line.push(String::from(match growth.verdict {
        Verdict::Better(Model::Exponential) => "exponential",
        Verdict::Better(Model::PowerLaw) => "power law",
        Verdict::CannotTell => "the data cannot tell",
        Verdict::NoClearGrowth => "no clear growth",
    }));
    line
}
