//! The one thing most worth saying about a panel.

use crate::report::panel::{Panel, Step, Variable};
use crate::report::summary::{
    Measure, Stop, is_bdd_engine, is_black_box_engine, was_stopped_while_compiling,
    was_stopped_while_preparing,
};
use crate::report::words::{number, seconds};
use crate::sweep::store::row::{Row, WHILE_PREPARING};

/// Times within the first ratio are alike, and beyond the second one engine clearly wins.
const ALIKE: f64 = 1.5;
const CLEAR: f64 = 10.0;

/// If one engine gets more than this many times as far as another, that gap is the news.
const SAME_WALL: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Winner {
    /// The best BDD engine clearly beats the best SAT engine.
    Bdd,
    /// The other way round.
    Sat,
    /// The panel has a clear result of another kind.
    Other,
    Nobody,
}

pub struct Contrast {
    pub winner: Winner,
    /// To follow the word "on".
    pub text: String,
    /// If `text` is about queries, the same about the times of the engines that make none.
    pub aside: Option<String>,
    /// Like `pigeonhole by n=9`, if a limit stops every engine for good at about the same size.
    pub wall: Option<String>,
}

impl Contrast {
    pub fn new(panel: &Panel) -> Self {
        let mut ranking: Vec<_> = panel.engines.iter().map(|e| Series::new(panel, e)).collect();
        ranking.sort_by(|a, b| {
            b.solved().count().cmp(&a.solved().count()).then(a.total().total_cmp(&b.total()))
        });
        let (title, transition) = (panel.title(), transition(&ranking[0]));
        if let Some(clause) = queries(panel).filter(|_| transition.is_none()) {
            ranking.retain(|series| !is_black_box_engine(series.engine));
            let aside = (!ranking.is_empty())
                .then(|| format!("{title}, given the circuit, {}", race(&ranking).1));
            let text = format!("{title}, {clause}");
            return Self { winner: Winner::Other, text, aside, wall: None };
        }
        let (winner, clause) =
            transition.map_or_else(|| race(&ranking), |text| (Winner::Other, text));
        Self { winner, text: format!("{title}, {clause}"), aside: None, wall: wall(&ranking) }
    }
}

/// An engine's median total time at each step of a panel where it has runs.
struct Series<'a> {
    panel: &'a Panel<'a>,
    engine: &'a str,
    medians: Vec<Option<Result<f64, Stop>>>,
}

impl<'a> Series<'a> {
    fn new(panel: &'a Panel, engine: &'a str) -> Self {
        let median = |step: &Step| Some(step.summary(engine, Measure::Total)?.median);
        Self { panel, engine, medians: panel.steps.iter().map(median).collect() }
    }

    fn time(&self, step: usize) -> Option<f64> {
        self.medians[step]?.ok()
    }

    fn solved(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        (0..self.medians.len()).filter_map(|step| Some((step, self.time(step)?)))
    }

    fn total(&self) -> f64 {
        self.solved().map(|(_, time)| time).sum()
    }

    /// Like `at n=40`.
    fn at(&self, step: usize) -> String {
        let preposition = if self.panel.variable == Variable::File { "on" } else { "at" };
        format!("{preposition} {}", self.panel.place(&self.panel.steps[step]))
    }

    /// Like `hits the 4 s limit at n=40 while compiling`, if it does.
    fn stop(&self, step: usize) -> Option<String> {
        let what = match self.medians[step]?.err()? {
            Stop::Time(Some(limit)) => format!("hits the {} limit", seconds(limit)),
            Stop::Time(None) => "hits the time limit".into(),
            Stop::Memory => "runs out of memory".into(),
            Stop::OutOfReach => return Some(format!("is out of its reach {}", self.at(step))),
            Stop::Skipped | Stop::Wrong | Stop::Error => return None,
        };
        let runs = self.panel.steps[step].runs(self.engine);
        let mostly =
            |test: fn(&Row) -> bool| 2 * runs.iter().filter(|row| test(row)).count() >= runs.len();
        let stage = if mostly(was_stopped_while_preparing) {
            format!(" {WHILE_PREPARING}")
        } else if mostly(was_stopped_while_compiling) {
            " while compiling".into()
        } else {
            String::new()
        };
        Some(format!("{what} {}{stage}", self.at(step)))
    }

    fn first_stop(&self) -> Option<String> {
        (0..self.medians.len()).find_map(|step| self.stop(step))
    }
}

fn wall(ranking: &[Series]) -> Option<String> {
    let panel = Some(ranking[0].panel).filter(|panel| panel.variable == Variable::Size)?;
    let last_stop = |series: &Series| {
        let unsolved_from = series.solved().next_back().map_or(0, |(step, _)| step + 1);
        let is_limit =
            |&step: &usize| series.medians[step].is_some_and(|m| m.is_err_and(Stop::is_limit));
        (unsolved_from..series.medians.len()).find(is_limit)
    };
    let stops = ranking.iter().map(last_stop).collect::<Option<Vec<_>>>()?;
    let (first, last) = (&panel.steps[*stops.iter().min()?], &panel.steps[*stops.iter().max()?]);
    (last.x? <= SAME_WALL * first.x?).then(|| format!("{} by {}", panel.title(), panel.place(last)))
}

/// Compares the best BDD engine with the best SAT engine, or else the best engine with the worst.
fn race(ranking: &[Series]) -> (Winner, String) {
    let bdd = ranking.iter().position(|series| is_bdd_engine(series.engine));
    let sat = ranking.iter().position(|series| series.engine.starts_with("sat"));
    let (first, second) =
        bdd.zip(sat).map_or((0, ranking.len() - 1), |(a, b)| (a.min(b), a.max(b)));
    let duel = (first != second).then(|| duel(&ranking[first], &ranking[second])).flatten();
    let Some((is_clear, mut text)) = duel else { return (Winner::Nobody, solo(&ranking[0])) };
    if ranking[0].solved().count() > ranking[first].solved().count() {
        text += &format!(" ({} gets further than both)", ranking[0].engine);
    }
    let winner = match bdd.zip(sat) {
        _ if !is_clear => Winner::Nobody,
        Some((bdd, sat)) if bdd < sat => Winner::Bdd,
        Some(_) => Winner::Sat,
        None => Winner::Other,
    };
    (winner, text)
}

/// The comparison, and whether `best` clearly wins it. `None` if they meet at no step.
fn duel(best: &Series, other: &Series) -> Option<(bool, String)> {
    let (name, other_name) = (best.engine, other.engine);
    if let Some((step, time, stop)) = best.solved().find_map(|(s, t)| Some((s, t, other.stop(s)?)))
    {
        let mut text = format!("{other_name} {stop}, where {name} takes {}", seconds(time));
        let (last, last_time) = best.solved().next_back()?;
        if last > step && best.panel.variable != Variable::File {
            let place = best.panel.place(&best.panel.steps[last]);
            text += &format!(" and goes on to {place} in {}", seconds(last_time));
        }
        text.extend(best.first_stop().map(|stop| format!(", but itself {stop}")));
        return Some((!stop.ends_with(WHILE_PREPARING), text));
    }
    let mut shared = best.solved().filter_map(|(step, time)| Some((step, time, other.time(step)?)));
    let (step, time, other_time) = match best.panel.variable {
        Variable::Size => shared.next_back()?,
        _ => shared.max_by(|a, b| (a.1 + a.2).total_cmp(&(b.1 + b.2)))?,
    };
    let (at, ratio) = (best.at(step), other_time / time);
    let mut text =
        format!("{name} takes {} {at} and {other_name} {}", seconds(time), seconds(other_time));
    if (ALIKE..f64::INFINITY).contains(&ratio) {
        text += &format!(", {} times as long", number((ratio * 10.0).floor() / 10.0));
    }
    let both_stop = |&later: &usize| best.stop(later).and(other.stop(later)).is_some();
    let wall = (step + 1..best.medians.len()).find(both_stop);
    text.extend(wall.map(|later| format!(", and both hit a limit {}", best.at(later))));
    Some((ratio >= CLEAR && wall.is_none(), text))
}

fn solo(series: &Series) -> String {
    let mut solved = series.solved();
    let Some(last) = solved.next_back() else {
        return format!(
            "no engine solves most of its runs at any {}",
            series.panel.variable.name()
        );
    };
    let ends = solved.next().into_iter().chain([last]);
    let ends: Vec<_> =
        ends.map(|(step, time)| format!("{} {}", seconds(time), series.at(step))).collect();
    let stop = series.first_stop().map(|stop| format!(", and {stop}")).unwrap_or_default();
    format!("{} takes {}{stop}", series.engine, ends.join(" and "))
}

/// Where the share of yes-instances passes one half, whatever the unsolved instances are.
fn transition(best: &Series) -> Option<String> {
    let panel =
        Some(best.panel).filter(|panel| matches!(panel.variable, Variable::Parameter(_)))?;
    let side = |step: &Step| match step.yes_share() {
        (least, _) if least > 0.5 => Some(true),
        (_, greatest) => (greatest < 0.5).then_some(false),
    };
    let sides: Vec<_> = panel.steps.iter().filter_map(|step| Some((step, side(step)?))).collect();
    // With few seeds the share may cross more than once, and the range holds every crossing.
    let mut crossings = sides.windows(2).filter(|pair| pair[0].1 != pair[1].1);
    let first = crossings.next()?;
    let (from, (to, rises)) = (first[0].0, crossings.next_back().unwrap_or(first)[1]);
    let (slowest, time) = best.solved().max_by(|a, b| a.1.total_cmp(&b.1))?;

    (rises != first[0].1).then(|| {
        format!(
            "the share of instances with a nonzero {} {} one half between {} and {}, and {} {}",
            if panel.question.linear { "linear structure" } else { "period" },
            if rises { "rises above" } else { "falls below" },
            panel.place(from),
            to.label,
            best.engine,
            best.first_stop().unwrap_or_else(|| format!(
                "is slowest {} ({})",
                best.at(slowest),
                seconds(time)
            )),
        )
    })
}

/// If at least half the engines make queries, theirs at the last step where all have a median.
fn queries(panel: &Panel) -> Option<String> {
    let engines: Vec<_> =
        panel.engines.iter().copied().filter(|e| is_black_box_engine(e)).collect();
    if 2 * engines.len() < panel.engines.len() {
        return None;
    }
    panel.steps.iter().rev().find_map(|step| {
        let clause = |engine: &&str| {
            let queries = number(step.summary(engine, Measure::Queries)?.median.ok()?);
            let name = if *engine == "quantum" { "the simulated quantum engine" } else { engine };
            Some(format!("{queries} for {name}"))
        };
        let clauses = engines.iter().map(clause).collect::<Option<Vec<_>>>()?;
        let place = panel.place(step);
        Some(format!("the median number of queries at {place} is {}", clauses.join(" and ")))
    })
}
