//! Sorts runs into panels, in each of which one quantity varies and all else is equal.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use foldhash::{HashMap, HashSet};

use super::summary::{Measure, Summary, is_bdd_engine, is_given_as_bdd, starts_from_bdd};
use crate::sweep::store::question::Question;
use crate::sweep::store::row::{FILE_FAMILY, Row, Status};

/// Up to this many files are listed by name, and more are pooled by their number of inputs.
const NAMED_FILES: usize = 50;

/// What varies in a panel.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable<'a> {
    Size,
    File,
    Parameter(&'a str),
}

impl<'a> Variable<'a> {
    pub fn name(self) -> &'a str {
        match self {
            Self::Size => "n",
            Self::File => "file",
            Self::Parameter(key) => key,
        }
    }
}

/// One value of a panel's variable, with the runs of all engines there.
pub struct Step<'a> {
    /// Where it is plotted. A file that could not be read has no place.
    pub x: Option<f64>,
    pub label: String,
    pub rows: Vec<&'a Row>,
}

impl<'a> Step<'a> {
    pub fn runs(&self, engine: &str) -> Vec<&'a Row> {
        self.rows.iter().copied().filter(|row| row.engine == engine).collect()
    }

    pub fn summary(&self, engine: &str, measure: Measure) -> Option<Summary> {
        Summary::new(&self.runs(engine), measure)
    }

    /// As if each instance had gone to the engine that did best on it.
    pub fn best_summary(&self, measure: Measure) -> Option<Summary> {
        let cost = |row: &Row| (measure.of(row).unwrap_or(f64::INFINITY), !row.status.is_limit());
        let mut best: BTreeMap<_, &Row> = BTreeMap::new();
        for &row in &self.rows {
            let so_far = best.entry(row.instance_key()).or_insert(row);
            if cost(row) < cost(so_far) {
                *so_far = row;
            }
        }
        Summary::new(&best.into_values().collect::<Vec<_>>(), measure)
    }

    /// For each instance, whether it has a nonzero period, if an engine found out.
    pub fn answers(&self) -> Vec<Option<bool>> {
        let mut answers: HashMap<_, Option<bool>> = HashMap::default();
        for row in &self.rows {
            let exists = row.exists.or(row.dimension.map(|dimension| dimension > 0));
            let answer = answers.entry(row.instance_key()).or_default();
            *answer = answer.or(exists.filter(|_| row.status == Status::Solved));
        }
        answers.into_values().collect()
    }

    /// The least and the greatest share of yes-instances that the answers allow.
    pub fn yes_share(&self) -> (f64, f64) {
        let answers = self.answers();
        let count = |answer| answers.iter().filter(|&&given| given == answer).count();
        let share = |count: usize| count as f64 / answers.len() as f64;
        (share(count(Some(true))), share(count(Some(true)) + count(None)))
    }
}

pub struct Panel<'a> {
    pub family: &'a str,
    pub reduced: bool,
    pub question: Question,
    pub variable: Variable<'a>,
    /// The size, when a parameter varies.
    pub n: Option<u64>,
    /// The parameters that do not vary.
    pub params: String,
    pub steps: Vec<Step<'a>>,
    pub engines: Vec<&'a str>,
    /// The main panels are the longest that together show every run. The others cut across them.
    pub is_main: bool,
}

impl<'a> Panel<'a> {
    /// Like `parity through F(C) with --decide`.
    pub fn subject(&self) -> String {
        let family = if self.family == FILE_FAMILY { "files" } else { self.family };
        let subject = format!("{family}{}", if self.reduced { " through F(C)" } else { "" });
        match self.question.flags() {
            flags if flags.is_empty() => subject,
            flags => format!("{subject} with {flags}"),
        }
    }

    /// Like `n=100 k=3`.
    pub fn setting(&self) -> String {
        let size = self.n.map(|n| format!("n={n} ")).unwrap_or_default();
        (size + &self.params).trim_end().into()
    }

    pub fn title(&self) -> String {
        match self.setting() {
            setting if setting.is_empty() => self.subject(),
            setting => format!("{} ({setting})", self.subject()),
        }
    }

    /// Like `n=40`, or a file's name.
    pub fn place(&self, step: &Step) -> String {
        match self.variable {
            Variable::File => step.label.clone(),
            variable => format!("{}={}", variable.name(), step.label),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &'a Row> {
        self.steps.iter().flat_map(|step| step.rows.iter().copied())
    }

    pub fn runs(&self, engine: &str) -> Vec<&'a Row> {
        self.rows().filter(|row| row.engine == engine).collect()
    }

    pub fn instances(&self) -> usize {
        self.steps.iter().map(|step| step.answers().len()).sum()
    }

    pub fn time_limit(&self) -> Option<f64> {
        self.rows().filter_map(|row| row.timeout_seconds).reduce(f64::max)
    }

    /// The engines for which `measure` is above zero somewhere.
    pub fn engines_with(&self, measure: Measure) -> impl Iterator<Item = &'a str> {
        let counts = move |row: &&Row| measure.of(row).is_some_and(|amount| amount > 0.0);
        self.engines.iter().copied().filter(move |engine| self.runs(engine).iter().any(counts))
    }

    pub fn has_bdds(&self, engine: &str) -> bool {
        self.rows().any(|row| row.engine == engine && starts_from_bdd(row))
    }

    /// What `engine` has to do here before it can solve, if anything.
    pub fn build_stage(&self, engine: &str) -> Option<&'static str> {
        let has_built = || self.runs(engine).iter().any(|row| row.build_seconds.is_some());
        match (self.rows().any(is_given_as_bdd), is_bdd_engine(engine)) {
            (false, true) => Some("compile"),
            (true, false) => has_built().then_some("expand"),
            _ => has_built().then_some("build"),
        }
    }
}

/// The main panels, and every other cut that has two steps or more.
pub fn panels(rows: &[Row]) -> Vec<Panel<'_>> {
    let mut families: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        families.entry((row.family.as_str(), row.reduced, row.question)).or_default().push(row);
    }
    families.values().flat_map(|rows| family_panels(rows)).collect()
}

/// The size and the parameters.
type Setting<'a> = (Option<u64>, &'a str);

fn family_panels<'a>(rows: &[&'a Row]) -> Vec<Panel<'a>> {
    if rows[0].family == FILE_FAMILY {
        return vec![file_panel(rows)];
    }
    let mut settings: BTreeMap<Setting, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        settings.entry((row.n, &row.params)).or_default().push(row);
    }
    let mut cuts: BTreeMap<_, Vec<(f64, String, Setting)>> = BTreeMap::new();
    for &setting @ (n, params) in settings.keys() {
        let along_size = cuts.entry((Variable::Size, None, params.to_owned()));
        let size = n.unwrap_or(0);
        along_size.or_default().push((size as f64, size.to_string(), setting));
        for (key, label, value) in numeric_parameters(params, size) {
            let pair = format!("{key}={label}");
            let others: Vec<_> = params.split(' ').filter(|&other| other != pair).collect();
            let along_key = cuts.entry((Variable::Parameter(key), n, others.join(" ")));
            along_key.or_default().push((value, label.into(), setting));
        }
    }
    let mut cuts: Vec<_> = cuts.into_iter().collect();
    cuts.sort_by_key(|(_, steps)| Reverse(steps.len()));

    let mut shown = HashSet::default();
    let mut panels = Vec::new();
    for ((variable, n, params), steps) in cuts {
        let is_main = steps.iter().filter(|(.., setting)| shown.insert(*setting)).count() > 0;
        if is_main || steps.len() > 1 {
            let step = |(x, label, setting): (f64, String, Setting<'a>)| Step {
                x: Some(x),
                label,
                rows: settings[&setting].clone(),
            };
            panels.push(Panel {
                n,
                params,
                is_main,
                ..panel(variable, steps.into_iter().map(step))
            });
        }
    }
    // By value, so that width=16 comes before width=128.
    panels.sort_by_cached_key(|panel| {
        let values = numeric_parameters(&panel.params, 1).map(|(_, _, value)| value.to_bits());
        (panel.variable, panel.n, values.collect::<Vec<_>>())
    });
    panels
}

/// The key, the text and the value of each parameter that is a number, or like `8n` a multiple of `n`.
fn numeric_parameters(params: &str, n: u64) -> impl Iterator<Item = (&str, &str, f64)> {
    params.split(' ').filter_map(move |pair| {
        let (key, text) = pair.split_once('=')?;
        let (number, unit) = text.strip_suffix('n').map_or((text, 1), |multiple| (multiple, n));
        let number = number.parse().ok().filter(|number: &f64| number.abs() < 1e20)?;
        Some((key, text, number * unit as f64))
    })
}

fn file_panel<'a>(rows: &[&'a Row]) -> Panel<'a> {
    let mut files: BTreeMap<&str, Vec<&Row>> = BTreeMap::new();
    for row in rows {
        files.entry(&row.instance).or_default().push(row);
    }
    let name = |path: &'a str| Path::new(path).file_name().and_then(|name| name.to_str());
    let names_differ =
        files.keys().map(|path| name(path)).collect::<HashSet<_>>().len() == files.len();
    let variable = if files.len() <= NAMED_FILES { Variable::File } else { Variable::Size };

    let mut steps: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
    for (path, rows) in files {
        let n = rows.iter().find_map(|row| row.n);
        let label = match variable {
            Variable::File => name(path).filter(|_| names_differ).unwrap_or(path).to_owned(),
            _ => n.map_or("unread".into(), |n| n.to_string()),
        };
        steps.entry((n, label)).or_default().extend(rows);
    }
    let step =
        |((n, label), rows): ((Option<u64>, _), _)| Step { x: n.map(|n| n as f64), label, rows };
    panel(variable, steps.into_iter().map(step))
}

fn panel<'a>(variable: Variable<'a>, steps: impl Iterator<Item = Step<'a>>) -> Panel<'a> {
    let mut steps: Vec<_> = steps.collect();
    steps.sort_by(|a, b| a.x.unwrap_or(f64::MAX).total_cmp(&b.x.unwrap_or(f64::MAX)));
    let rows = steps.iter().flat_map(|step| &step.rows);
    let engines: BTreeSet<&str> = rows.map(|row| row.engine.as_str()).collect();
    let first = steps[0].rows[0];
    Panel {
        family: &first.family,
        reduced: first.reduced,
        question: first.question,
        variable,
        n: None,
        params: String::new(),
        steps,
        engines: engines.into_iter().collect(),
        is_main: true,
    }
}
