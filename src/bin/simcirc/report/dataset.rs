//! The rows of all CSVs of a report together, each run once.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use foldhash::HashMap;
use serde_json::Value;

use super::words::seconds;
use crate::sweep::store::read::read_rows;
use crate::sweep::store::row::{Row, Status};
use crate::system::units::format_size;
use simcirc::support::text::{count, printable};

#[derive(Default)]
pub struct Dataset {
    pub rows: Vec<Row>,
    /// The instances whose answers were found to differ only here, with all files side by side.
    pub disagreements: usize,
    /// What was assumed or left out.
    pub notes: Vec<String>,
    /// From the provenance beside each CSV.
    pub(super) titles: BTreeSet<String>,
    pub(super) descriptions: BTreeSet<String>,
    pub(super) facts: Vec<String>,
}

impl Dataset {
    pub fn read(files: &[PathBuf]) -> Result<Self> {
        let mut dataset = Self::default();
        for file in files {
            let name = printable(&file.display().to_string());
            let bytes = fs::read(file).with_context(|| format!("cannot read {name}"))?;
            let mut notes = Vec::new();
            dataset.rows.extend(read_rows(&bytes, &mut notes).context(name)?);
            // The page may be published, so it names no folder.
            let name = printable(&file.file_name().unwrap_or_default().to_string_lossy());
            dataset.notes.extend(notes.iter().map(|note| format!("{name}: {note}")));
            dataset.read_provenance(file);
        }
        dataset.mark_disagreements();
        dataset.keep_most_telling();
        Ok(dataset)
    }

    pub(super) fn title(&self) -> Option<&str> {
        self.titles.first().filter(|_| self.titles.len() == 1).map(String::as_str)
    }

    /// A CSV is complete without its provenance, which is often left behind.
    fn read_provenance(&mut self, csv: &Path) {
        let Ok(bytes) = fs::read(csv.with_extension("provenance.json")) else { return };
        let provenance: Value = serde_json::from_slice(&bytes).unwrap_or_default();
        let text = |key: &str| provenance[key].as_str().filter(|text| !text.is_empty());
        self.titles.extend(text("title").map(String::from));
        self.descriptions.extend(text("description").map(|text| text.replace('\n', " ")));
        let others = provenance["other_environments"].as_array().into_iter().flatten();
        let environments = [&provenance].into_iter().chain(others).filter_map(environment);
        for fact in environments.chain(limits(&provenance["limits"])) {
            if !self.facts.contains(&fact) {
                self.facts.push(fact);
            }
        }
    }

    /// A shard can compare only its own answers. Nothing here tells which is right, so all
    /// answers to the instance count as wrong.
    fn mark_disagreements(&mut self) {
        let mut answers: HashMap<_, Vec<usize>> = HashMap::default();
        for (index, row) in self.rows.iter().enumerate().filter(|(_, r)| r.status == Status::Solved)
        {
            answers.entry(row.instance_key()).or_default().push(index);
        }
        let disagree = |runs: &Vec<usize>| {
            let rows = || runs.iter().map(|&index| &self.rows[index]);
            rows().any(|row| rows().any(|other| row.contradicts(other)))
        };
        let disputed: Vec<_> = answers.into_values().filter(disagree).collect();
        self.disagreements = disputed.len();
        for index in disputed.concat() {
            let row = &mut self.rows[index];
            let answer = row.answer_in_words();
            row.status = Status::Wrong;
            row.detail = format!("its answer ({answer}) disagrees with that of another run");
        }
    }

    /// Keeps the row that tells most about each run. Never the faster for being faster.
    fn keep_most_telling(&mut self) {
        let worth = |row: &Row| {
            let has_ended = !matches!(row.status, Status::Skipped | Status::Error);
            (row.status == Status::Wrong, has_ended, row.timeout_seconds.unwrap_or(f64::MAX))
        };
        let mut kept: HashMap<_, usize> = HashMap::default();
        let (mut is_kept, mut repeats) = (vec![false; self.rows.len()], 0);
        for (index, row) in self.rows.iter().enumerate() {
            let best = kept.entry((row.instance_key(), &row.engine)).or_insert(index);
            repeats += usize::from(self.rows[*best] != *row);
            if worth(row) > worth(&self.rows[*best]) {
                *best = index;
            }
        }
        kept.into_values().for_each(|index| is_kept[index] = true);
        let mut is_kept = is_kept.into_iter();
        self.rows.retain(|_| is_kept.next() == Some(true));
        if repeats > 0 {
            self.notes.push(format!(
                "left out {} of runs that another row has, with other figures",
                count(repeats, "row")
            ));
        }
    }
}

fn environment(record: &Value) -> Option<String> {
    let [version, processor, date] =
        ["program_version", "processor", "date"].map(|key| record[key].as_str());
    Some(format!("Run by simcirc {} on {}, {}.", version?, processor?, date?.split('T').next()?))
}

fn limits(record: &Value) -> Option<String> {
    let (time, memory) = (record["timeout_seconds"].as_f64()?, record["memory_bytes"].as_u64()?);
    Some(format!(
        "Each run was limited to {} and {} of memory.",
        seconds(time),
        format_size(memory)
    ))
}
