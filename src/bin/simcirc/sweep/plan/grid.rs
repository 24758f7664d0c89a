//! A plan spelled out as instances and runs, in the order in which they start.

use std::collections::HashMap;

use simcirc::families::Family;

use super::files::InputFile;
use super::resolve::{Instances, Params, Plan, Series};
use crate::sweep::store::question::Question;
use crate::sweep::store::row::{FILE_FAMILY, Row};
use crate::sweep::store::shard::Part;

/// A position in [`Grid::cases`].
pub type CaseId = usize;
/// A position in [`Grid::runs`].
pub type RunId = usize;

/// What instances have in common when they differ only in size and seed, or only in their file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group {
    pub family: String,
    pub params: String,
    pub reduced: bool,
    pub question: Question,
}

impl Group {
    pub fn of(row: &Row) -> Self {
        let Row { reduced, question, .. } = *row;
        Self { family: row.family.clone(), params: row.params.clone(), reduced, question }
    }

    /// The same functions, whatever is asked of them.
    pub fn without_question(self) -> Self {
        Self { question: Question::default(), ..self }
    }

    pub fn describe(&self) -> String {
        let reduced = if self.reduced { "with --reduce" } else { "without --reduce" };
        join_words(&[&self.family, &self.params, reduced])
    }
}

/// One question about one instance, on which every engine must agree.
pub struct Case<'a> {
    group: usize,
    pub origin: Origin<'a>,
    pub runs: Vec<RunId>,
}

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Generated { family: Family, params: &'a Params, n: usize, seed: u64 },
    File(&'a InputFile),
}

pub struct Run<'a> {
    pub case: CaseId,
    pub engine: &'a str,
    /// Files have none: their sizes say nothing of one another.
    pub step: Option<Step>,
}

/// One size on a curve, which is one engine on one group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    pub curve: usize,
    pub n: usize,
}

#[derive(Default)]
pub struct Grid<'a> {
    pub cases: Vec<Case<'a>>,
    pub runs: Vec<Run<'a>>,
    pub groups: Vec<Group>,
    pub part: Part,
    group_ids: HashMap<Group, usize>,
    curve_ids: HashMap<(usize, &'a str), usize>,
    generated: HashMap<(usize, usize, u64), CaseId>,
    files: HashMap<(usize, &'a str), CaseId>,
}

impl<'a> Grid<'a> {
    pub fn new(plan: &'a Plan, part: Part) -> Self {
        let mut grid = Self { part, ..Self::default() };
        for series in &plan.series {
            match &series.instances {
                Instances::Generated { family, variants, sizes, seeds } => {
                    for params in variants {
                        let group = grid.group(family.name(), params, series);
                        for &n in sizes {
                            for seed in 0..*seeds as u64 {
                                let origin = Origin::Generated { family: *family, params, n, seed };
                                grid.add(group, origin, &series.engines);
                            }
                        }
                    }
                }
                Instances::Files(files) => {
                    let group = grid.group(FILE_FAMILY, &Params::new(), series);
                    for file in files {
                        grid.add(group, Origin::File(file), &series.engines);
                    }
                }
            }
        }
        grid
    }

    fn group(&mut self, family: &str, params: &Params, series: &Series) -> usize {
        let params: Vec<_> = params.iter().map(|(key, value)| format!("{key}={value}")).collect();
        let Series { reduce: reduced, question, .. } = *series;
        let group =
            Group { family: family.to_owned(), params: params.join(" "), reduced, question };
        *self.group_ids.entry(group.clone()).or_insert_with(|| {
            self.groups.push(group);
            self.groups.len() - 1
        })
    }

    /// Series may overlap, and a run is added only once.
    fn add(&mut self, group: usize, origin: Origin<'a>, engines: &'a [String]) {
        let next = self.cases.len();
        let (case, size) = match origin {
            Origin::Generated { n, seed, .. } => {
                (*self.generated.entry((group, n, seed)).or_insert(next), Some(n))
            }
            Origin::File(file) => (*self.files.entry((group, &file.name)).or_insert(next), None),
        };
        if case == next {
            self.cases.push(Case { group, origin, runs: Vec::new() });
        }
        for engine in engines {
            if self.run_of(case, engine).is_none() {
                let curves = self.curve_ids.len();
                let curve = *self.curve_ids.entry((group, engine)).or_insert(curves);
                self.cases[case].runs.push(self.runs.len());
                self.runs.push(Run { case, engine, step: size.map(|n| Step { curve, n }) });
            }
        }
    }

    /// The instance that `row` is about, if the plan has it.
    pub fn case_of(&self, row: &Row) -> Option<CaseId> {
        let group = *self.group_ids.get(&Group::of(row))?;
        match row.family.as_str() {
            FILE_FAMILY => self.files.get(&(group, row.instance.as_str())).copied(),
            _ => self.generated.get(&(group, row.n? as usize, row.seed?)).copied(),
        }
    }

    pub fn own_case_of(&self, row: &Row) -> Option<CaseId> {
        self.case_of(row).filter(|&case| self.part.owns(case))
    }

    pub fn own_run_of(&self, row: &Row) -> Option<RunId> {
        self.run_of(self.own_case_of(row)?, &row.engine)
    }

    pub fn run_of(&self, case: CaseId, engine: &str) -> Option<RunId> {
        self.cases[case].runs.iter().copied().find(|&run| self.runs[run].engine == engine)
    }

    pub fn own_runs(&self) -> impl Iterator<Item = RunId> {
        (0..self.runs.len()).filter(|&run| self.part.owns(self.runs[run].case))
    }

    pub fn own_files(&self) -> impl Iterator<Item = &'a InputFile> {
        self.cases.iter().enumerate().filter_map(|(id, case)| match case.origin {
            Origin::File(file) if self.part.owns(id) => Some(file),
            _ => None,
        })
    }

    /// Whether the two runs are on one curve, and `first` at a smaller size.
    pub fn precedes(&self, first: RunId, second: RunId) -> bool {
        let steps = self.runs[first].step.zip(self.runs[second].step);
        steps.is_some_and(|(first, second)| first.curve == second.curve && first.n < second.n)
    }

    /// A row that names `run` and holds no result yet.
    pub fn blank_row(&self, run: RunId) -> Row {
        let case = &self.cases[self.runs[run].case];
        let Group { family, params, reduced, question } = self.groups[case.group].clone();
        let (n, seed, instance) = match case.origin {
            Origin::Generated { n, seed, .. } => {
                let label = join_words(&[&family, &format!("n={n} seed={seed}"), &params]);
                (Some(n as u64), Some(seed), label)
            }
            Origin::File(file) => (None, None, file.name.clone()),
        };
        let engine = self.runs[run].engine.to_owned();
        Row { family, n, params, seed, instance, reduced, question, engine, ..Row::default() }
    }
}

fn join_words(words: &[&str]) -> String {
    words.iter().copied().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
