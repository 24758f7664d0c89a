//! Whether a plan may continue what a folder holds.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use anyhow::{bail, ensure};
use serde_json::json;

use super::files::{InputFile, fingerprint};
use super::grid::{Grid, Group};
use super::paths::path_text;
use super::resolve::Plan;
use crate::sweep::store::folder::Folder;
use crate::sweep::store::hash::stable_hash;
use crate::sweep::store::provenance::{FileRecord, Provenance, RunLimits};
use crate::sweep::store::row::{FILE_FAMILY, Row};
use crate::system::units::format_size;
use crate::system::watchdog::default_memory;

const DEFAULT_TIMEOUT_SECONDS: f64 = 60.0;

/// Very many jobs must not leave each too little to start in.
const LEAST_DEFAULT_MEMORY: u64 = 256 << 20;

/// What the rows of a folder commit it to.
#[derive(Default)]
pub struct Holdings {
    groups: BTreeSet<Group>,
    files: BTreeSet<String>,
    engines: BTreeSet<String>,
    limits: Option<RunLimits>,
}

impl Holdings {
    pub fn note(&mut self, row: &Row) {
        self.groups.insert(Group::of(row).without_question());
        if !self.engines.contains(&row.engine) {
            self.engines.insert(row.engine.clone());
        }
        if row.family == FILE_FAMILY {
            self.files.insert(row.instance.clone());
        }
        if let (None, Some(timeout_seconds), Some(memory_bytes)) =
            (self.limits, row.timeout_seconds, row.memory_limit_bytes)
        {
            self.limits = Some(RunLimits { timeout_seconds, memory_bytes });
        }
    }

    /// A plan may add families or parameter values, or leave some out. One that does both is
    /// another experiment, such as the same command with `--reduce` forgotten.
    pub fn check_groups(&self, grid: &Grid) -> anyhow::Result<()> {
        let planned: BTreeSet<Group> =
            grid.groups.iter().cloned().map(Group::without_question).collect();
        let dropped = self.groups.difference(&planned).next();
        if let Some((dropped, added)) = dropped.zip(planned.difference(&self.groups).next()) {
            let (dropped, added) = (dropped.describe(), added.describe());
            bail!("it holds {dropped}, and this plan runs {added} instead");
        }
        Ok(())
    }

    pub fn check_files(
        &self,
        now: &BTreeMap<String, FileRecord>,
        earlier: &[Provenance],
    ) -> anyhow::Result<()> {
        for (name, then) in earlier.iter().flat_map(|provenance| &provenance.files) {
            let has_changed = now.get(name).is_some_and(|now| now.fingerprint != then.fingerprint);
            ensure!(
                !(has_changed && self.files.contains(name)),
                "the file {name} has changed since its runs there"
            );
        }
        Ok(())
    }

    /// The rows of one engine must all come from one command.
    pub fn check_solvers(&self, plan: &Plan, earlier: &[Provenance]) -> anyhow::Result<()> {
        for (name, then) in earlier.iter().flat_map(|provenance| &provenance.solvers) {
            let has_changed = plan.solvers.get(name).is_some_and(|now| json!(now) != *then);
            ensure!(
                !(has_changed && self.engines.contains(name)),
                "its runs of the solver `{name}` had another definition: {then}"
            );
        }
        Ok(())
    }

    /// The limits of the plan, which must be the folder's.
    pub fn limits(&self, plan: &Plan, earlier: &[Provenance]) -> anyhow::Result<RunLimits> {
        // The rows are only the fallback, because a spreadsheet may have rounded them.
        let mut recorded: Vec<RunLimits> = earlier.iter().map(|earlier| earlier.limits).collect();
        recorded.extend(self.limits.filter(|_| earlier.is_empty()));
        let timeout = plan.timeout.map(|timeout| timeout.as_secs_f64());
        for &RunLimits { timeout_seconds: then, memory_bytes } in &recorded {
            if let Some(now) = timeout.filter(|now| (now - then).abs() > 1e-9) {
                bail!("its runs had a timeout of {then} s, and this plan has {now} s");
            }
            if let Some(now) = plan.memory.filter(|&now| now != memory_bytes) {
                let (then, now) = (format_size(memory_bytes), format_size(now));
                bail!("its runs had a memory limit of {then}, and this plan has {now}");
            }
        }
        let usual = recorded.first().copied().unwrap_or_else(|| RunLimits {
            timeout_seconds: DEFAULT_TIMEOUT_SECONDS,
            memory_bytes: (default_memory() / plan.jobs as u64).max(LEAST_DEFAULT_MEMORY) >> 20
                << 20,
        });
        Ok(RunLimits {
            timeout_seconds: timeout.unwrap_or(usual.timeout_seconds),
            memory_bytes: plan.memory.unwrap_or(usual.memory_bytes),
        })
    }
}

/// Gives each file the name that it has in the folder's rows, however its path is spelled now.
pub fn adopt_file_names(plan: &mut Plan) -> anyhow::Result<()> {
    if plan.is_restored || plan.files_mut().next().is_none() {
        return Ok(());
    }
    let folder = Folder(plan.out.clone());
    let records = folder.provenances(&folder.parts()?)?.into_iter().flat_map(|old| old.files);
    let names: HashMap<_, _> = records.map(|(name, record)| (record.path_hash, name)).collect();
    let mut paths = HashMap::new();
    for file in plan.files_mut() {
        if let Some(name) = names.get(&path_hash(file)) {
            file.name.clone_from(name);
        }
        let path = paths.entry(file.name.clone()).or_insert_with(|| file.real.clone());
        ensure!(*path == file.real, "{} names two files; give absolute paths", file.name);
    }
    Ok(())
}

pub fn file_records(grid: &Grid) -> anyhow::Result<BTreeMap<String, FileRecord>> {
    let record = |file: &InputFile| {
        let (path_hash, fingerprint) = (path_hash(file), fingerprint(&file.path)?);
        Ok((file.name.clone(), FileRecord { path_hash, fingerprint }))
    };
    grid.own_files().map(record).collect()
}

/// A provenance may be published, so it holds no absolute path.
fn path_hash(file: &InputFile) -> String {
    format!("{:016x}", stable_hash(&path_text(&file.real)))
}
