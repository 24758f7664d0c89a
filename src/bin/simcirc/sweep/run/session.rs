//! One process's work on a folder: taking stock of it, adding rows, and leaving it in order.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Context;

use super::evidence::keep_instance;
use super::ledger::Ledger;
use super::request::{Request, Source};
use crate::sweep::plan::grid::{CaseId, Grid, Origin, RunId};
use crate::sweep::plan::record;
use crate::sweep::plan::resolve::Plan;
use crate::sweep::plan::resume::{Holdings, file_records};
use crate::sweep::store::folder::{Folder, Lock};
use crate::sweep::store::merge::absorb_shards;
use crate::sweep::store::provenance::{FileRecord, RunLimits};
use crate::sweep::store::row::{Row, Status};
use crate::sweep::store::shard::Part;
use crate::sweep::store::table::{Contents, Store, drop_repeats};

/// What a sweep has to tell its user.
pub enum Event<'a> {
    Note(&'a str),
    Started(&'a Row),
    Recorded(&'a Row),
    /// A wrong answer, new or found in the folder, and where its instance was saved.
    Wrong(&'a Row, anyhow::Result<PathBuf>),
}

/// A folder as it stands, seen from a plan. Taking one writes nothing.
pub struct Survey<'a> {
    pub ledger: Ledger<'a>,
    plan: &'a Plan,
    folder: Folder,
    /// The part's own file, if it has one yet.
    own: Option<Contents>,
    /// Its rows that still stand.
    rows: Vec<Row>,
    holdings: Holdings,
    files: BTreeMap<String, FileRecord>,
}

impl<'a> Survey<'a> {
    /// With `retry`, the part's rows that are `error` or `wrong` count as missing.
    pub fn take(plan: &'a Plan, grid: &'a Grid<'a>, retry: bool) -> anyhow::Result<Self> {
        let folder = Folder(plan.out.clone());
        let parts = folder.parts()?;
        let read = |part| Contents::read(&folder.csv(part));
        let own = parts.contains(&grid.part).then(|| read(grid.part)).transpose()?;
        let is_retried = |row: &Row| {
            retry
                && matches!(row.status, Status::Error | Status::Wrong)
                && grid.own_run_of(row).is_some()
        };
        let own_rows = own.iter().flat_map(|own| &own.rows);
        let mut rows: Vec<Row> = own_rows.filter(|row| !is_retried(row)).cloned().collect();

        let (mut ledger, mut holdings) = (Ledger::new(grid, plan.skip), Holdings::default());
        let mut note = |row: &Row| {
            ledger.note(row);
            holdings.note(row);
        };
        rows.iter().for_each(&mut note);
        for &part in parts.iter().filter(|&&part| part != grid.part) {
            read(part)?.rows.iter().for_each(&mut note);
        }
        drop_repeats(&mut rows);
        rows.retain(|row| !ledger.reopen(row));
        let files = if plan.is_restored { BTreeMap::new() } else { file_records(grid)? };
        Ok(Self { ledger, plan, folder, own, rows, holdings, files })
    }

    /// The limits to run under, or why the plan cannot continue this folder.
    pub fn limits(&self) -> anyhow::Result<RunLimits> {
        let mut parts = self.folder.parts()?;
        // An attempt that left no row binds nobody, but another shard may be about to write one.
        parts.retain(|&part| part != self.ledger.grid.part || !self.rows.is_empty());
        let earlier = self.folder.provenances(&parts)?;
        (self.holdings.check_groups(self.ledger.grid))
            .and_then(|()| self.holdings.check_files(&self.files, &earlier))
            .and_then(|()| self.holdings.check_solvers(self.plan, &earlier))
            .and_then(|()| self.holdings.limits(self.plan, &earlier))
            .with_context(|| {
                format!("choose another --out, as the plan contradicts {}", self.folder.0.display())
            })
    }
}

pub struct Session<'a> {
    pub ledger: Ledger<'a>,
    pub limits: RunLimits,
    pub folder: Folder,
    plan: &'a Plan,
    store: Store,
    files: BTreeMap<String, FileRecord>,
    /// The instances with a wrong answer that the user has been told of.
    exposed: HashSet<CaseId>,
    next_catch_up: Instant,
    _claim: Lock,
}

impl<'a> Session<'a> {
    /// Claims the part of the folder that `grid` is for. The whole takes in the shards' files.
    pub fn open(
        plan: &'a Plan,
        grid: &'a Grid<'a>,
        retry: bool,
        will_run: bool,
        observe: &mut impl FnMut(Event),
    ) -> anyhow::Result<Self> {
        let folder = Folder(plan.out.clone());
        let claim = folder.claim(grid.part)?;
        let mut notes = Vec::new();
        if grid.part == Part::WHOLE {
            absorb_shards(&folder, &claim, &mut notes)?;
        }
        let survey = Survey::take(plan, grid, retry)?;
        let turn = folder.take_turn()?;
        let limits = survey.limits()?;
        let Survey { ledger, own, mut rows, files, .. } = survey;

        let mut provenance = record::provenance(plan, limits, files);
        let earlier =
            if rows.is_empty() { Vec::new() } else { folder.provenances(&[grid.part])? };
        provenance.absorb(earlier, will_run && !ledger.missing().is_empty());
        if let environments @ [_, _, ..] = &provenance.environments().collect::<Vec<_>>()[..] {
            notes
                .push(format!("times may not compare: runs are by {}", environments.join(" and ")));
        }
        if let Some(own) = own {
            let backup = own.back_up_if_edited()?;
            notes.extend(own.notes.into_iter().chain(backup));
        }
        notes.iter().for_each(|note| observe(Event::Note(note)));

        // In this order, a crash at any point leaves every row with a provenance.
        provenance.write(&folder.provenance(grid.part))?;
        rows.iter_mut().for_each(|row| ledger.dispute(row));
        let store = Store::with_rows(folder.csv(grid.part), &rows)?;
        drop(turn);

        let files = provenance.files;
        let (exposed, next_catch_up) = (HashSet::new(), Instant::now());
        let mut session = Self {
            ledger,
            limits,
            folder,
            plan,
            store,
            files,
            exposed,
            next_catch_up,
            _claim: claim,
        };
        rows.iter().for_each(|row| session.expose_if_wrong(row, observe));
        Ok(session)
    }

    pub fn request(&self, run: RunId) -> Request {
        let grid = self.ledger.grid;
        let source = match grid.cases[grid.runs[run].case].origin {
            Origin::Generated { family, params, n, seed } => {
                Source::Generated { family: family.name().into(), n, seed, params: params.clone() }
            }
            Origin::File(file) => Source::File {
                path: file.path.clone().into(),
                fingerprint: self
                    .files
                    .get(&file.name)
                    .map(|it| it.fingerprint.clone())
                    .unwrap_or_default(),
            },
        };
        let mut row = grid.blank_row(run);
        row.timeout_seconds = Some(self.limits.timeout_seconds);
        row.memory_limit_bytes = Some(self.limits.memory_bytes);
        let program = self.plan.programs.get(&row.engine).cloned();
        Request { source, limits: self.limits, program, scratch: None, row }
    }

    pub fn record(&mut self, mut row: Row, observe: &mut impl FnMut(Event)) -> anyhow::Result<()> {
        self.ledger.note(&row);
        self.ledger.dispute(&mut row);
        self.store.append(&row)?;
        observe(Event::Recorded(&row));
        self.expose_if_wrong(&row, observe);
        Ok(())
    }

    fn expose_if_wrong(&mut self, row: &Row, observe: &mut impl FnMut(Event)) {
        let grid = self.ledger.grid;
        if row.status == Status::Wrong
            && let Some(case) = grid.own_case_of(row)
            && self.exposed.insert(case)
        {
            let request = self.request(grid.cases[case].runs[0]);
            observe(Event::Wrong(row, keep_instance(&request, &self.folder.0)));
        }
    }

    /// Reads what the other shards have found, in at most a tenth of this one's time.
    pub fn catch_up_with_other_shards(&mut self) -> anyhow::Result<()> {
        let start = Instant::now();
        if start >= self.next_catch_up && self.ledger.skips() {
            let own = self.ledger.grid.part;
            for part in self.folder.parts()?.into_iter().filter(|&part| own.is_disjoint_from(part))
            {
                let rows = Contents::read(&self.folder.csv(part))?.rows;
                rows.iter().for_each(|row| self.ledger.note(row));
            }
            self.next_catch_up = start + start.elapsed() * 10;
        }
        Ok(())
    }

    /// Marks the earlier row of each disagreement too. A sweep that is killed first leaves this to
    /// the next.
    pub fn settle_disputes(&mut self) -> anyhow::Result<()> {
        if self.ledger.has_disputes() {
            let mut rows = Contents::read(&self.store.path)?.rows;
            rows.iter_mut().for_each(|row| self.ledger.dispute(row));
            self.store = Store::with_rows(self.store.path.clone(), &rows)?;
        }
        Ok(())
    }
}
