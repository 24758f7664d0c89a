//! What the rows so far say about a plan: what is done, what to skip, and where engines disagree.

use std::collections::{BTreeMap, HashMap};

use crate::sweep::plan::grid::{CaseId, Grid, RunId, Step};
use crate::sweep::store::row::{Row, Status};

/// How the `detail` of a `wrong` row starts when its answer is only known to differ from another.
const DISAGREES: &str = "disagrees with";

/// An answer, and the first engine that gave it.
struct Claim {
    engine: String,
    answer: String,
}

pub struct Ledger<'a> {
    pub grid: &'a Grid<'a>,
    statuses: Vec<Option<Status>>,
    /// For each step, how many of its seeds have not hit a limit. Empty if nothing is skipped.
    open_seeds: HashMap<Step, usize>,
    /// For each curve, the smallest size at which every seed hit a limit.
    walls: HashMap<usize, usize>,
    claims: HashMap<CaseId, Vec<Claim>>,
}

impl<'a> Ledger<'a> {
    pub fn new(grid: &'a Grid<'a>, skip: bool) -> Self {
        let mut open_seeds = HashMap::new();
        for step in grid.runs.iter().filter_map(|run| run.step).filter(|_| skip) {
            *open_seeds.entry(step).or_default() += 1;
        }
        let statuses = vec![None; grid.runs.len()];
        Self { grid, statuses, open_seeds, walls: HashMap::new(), claims: HashMap::new() }
    }

    /// Takes account of a row from any source. A row seen before changes nothing.
    pub fn note(&mut self, row: &Row) {
        let Some(case) = self.grid.case_of(row) else { return };
        // An engine that the plan no longer lists is still a witness.
        let is_claim = row.status == Status::Solved || row.detail.starts_with(DISAGREES);
        if is_claim && self.grid.part.owns(case) {
            let claims = self.claims.entry(case).or_insert_with(|| Vec::with_capacity(1));
            let answer = row.answer_in_words();
            if claims.iter().all(|claim| claim.answer != answer) {
                claims.push(Claim { engine: row.engine.clone(), answer });
            }
        }
        let Some(run) = self.grid.run_of(case, &row.engine) else { return };
        if self.statuses[run].is_some_and(|known| known.worth() >= row.status.worth()) {
            return;
        }
        self.statuses[run] = Some(row.status);
        if row.status.is_limit()
            && let Some(step) = self.grid.runs[run].step
            && let Some(open) = self.open_seeds.get_mut(&step)
        {
            *open -= 1;
            if *open == 0 {
                let wall = self.walls.entry(step.curve).or_insert(step.n);
                *wall = step.n.min(*wall);
            }
        }
    }

    /// Forgets `row` if it is a skip that more seeds or `--no-skip` have left without ground.
    pub fn reopen(&mut self, row: &Row) -> bool {
        let run = row.is_skipped_for_limit().then(|| self.grid.own_run_of(row)).flatten();
        let Some(run) = run.filter(|&run| self.wall_before(run).is_none()) else { return false };
        self.statuses[run].take_if(|status| *status == Status::Skipped);
        true
    }

    /// The smaller size, if any, at which every seed hit a limit with the engine of `run`.
    pub fn wall_before(&self, run: RunId) -> Option<usize> {
        let step = self.grid.runs[run].step?;
        self.walls.get(&step.curve).copied().filter(|&wall| wall < step.n)
    }

    pub fn skips(&self) -> bool {
        !self.open_seeds.is_empty()
    }

    /// Turns a solved row `wrong` if another answer to its instance differs. Nothing tells which of
    /// the two is right, so this befalls both.
    pub fn dispute(&self, row: &mut Row) {
        let case = self.grid.case_of(row).filter(|_| row.status == Status::Solved);
        let claims = case.and_then(|case| self.claims.get(&case));
        let mut claims = claims.into_iter().flatten();
        if let Some(rival) = claims.find(|claim| claim.answer != row.answer_in_words()) {
            row.status = Status::Wrong;
            row.detail = format!("{DISAGREES} {}: {}", rival.engine, rival.answer);
        }
    }

    pub fn has_disputes(&self) -> bool {
        self.claims.values().any(|claims| claims.len() > 1)
    }

    /// The status of `run`, with disputes taken into account.
    pub fn status(&self, run: RunId) -> Option<Status> {
        let claims = self.claims.get(&self.grid.runs[run].case);
        match self.statuses[run]? {
            Status::Solved if claims.is_some_and(|claims| claims.len() > 1) => Some(Status::Wrong),
            status => Some(status),
        }
    }

    pub fn missing(&self) -> Vec<RunId> {
        self.grid.own_runs().filter(|&run| self.statuses[run].is_none()).collect()
    }

    /// How many of this part's runs have each status.
    pub fn tally(&self) -> BTreeMap<Status, usize> {
        let mut tally = BTreeMap::new();
        for status in self.grid.own_runs().filter_map(|run| self.status(run)) {
            *tally.entry(status).or_default() += 1;
        }
        tally
    }
}
