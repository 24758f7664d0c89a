//! The CSV that a sweep adds its rows to.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};

use super::read::read_rows;
use super::replace::replace_file;
use super::row::{COLUMNS, Row};

/// Each row goes to the system at once. Forcing each to the disk would cost more than a small run.
const SYNC_INTERVAL: Duration = Duration::from_secs(2);

/// A CSV as it was found.
pub struct Contents {
    pub rows: Vec<Row>,
    pub notes: Vec<String>,
    path: PathBuf,
    bytes: Vec<u8>,
}

impl Contents {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let mut notes = Vec::new();
        let rows = match render(&[]).starts_with(&bytes) {
            true => Vec::new(),
            false => read_rows(&bytes, &mut notes).with_context(|| path.display().to_string())?,
        };
        let notes = notes.iter().map(|note| format!("{}: {note}", path.display())).collect();
        Ok(Self { rows, notes, path: path.to_owned(), bytes })
    }

    /// Keeps a copy of a file that another program has saved, and says so in a note. It may hold
    /// more than its rows, such as a column of the user's. A torn last line is our own.
    pub fn back_up_if_edited(&self) -> anyhow::Result<Option<String>> {
        let is_as_written = |ours: Vec<u8>| {
            let tail = self.bytes.strip_prefix(ours.as_slice());
            ours.starts_with(&self.bytes) || tail.is_some_and(|tail| !tail.contains(&b'\n'))
        };
        if is_as_written(render(&self.rows)) || is_as_written(render_version_1(&self.rows)) {
            return Ok(None);
        }
        let mut names = (1..).map(|number| self.path.with_added_extension(format!("{number}.bak")));
        let is_free = |name: &PathBuf| fs::read(name).map_or(true, |old| old == self.bytes);
        let backup = names.find(is_free).context("no name is free for a backup")?;
        replace_file(&backup, &self.bytes)?;
        Ok(Some(format!("{} was edited; a copy is in {}", self.path.display(), backup.display())))
    }
}

/// Leaves one row for each run: the first, unless a later one says more. Two different answers are
/// both kept, to be found out.
pub fn drop_repeats(rows: &mut Vec<Row>) {
    let mut best = HashMap::with_capacity(rows.len());
    let mut rivals = HashSet::new();
    let mut is_kept = vec![true; rows.len()];
    for (position, row) in rows.iter().enumerate() {
        match best.entry((row.instance_key(), &row.engine)) {
            Entry::Vacant(entry) => drop(entry.insert(position)),
            Entry::Occupied(entry) if row.contradicts(&rows[*entry.get()]) => {
                is_kept[position] = rivals.insert((*entry.key(), row.answer_in_words()));
            }
            Entry::Occupied(mut entry)
                if row.status.worth() > rows[*entry.get()].status.worth() =>
            {
                is_kept[entry.insert(position)] = false;
            }
            Entry::Occupied(_) => is_kept[position] = false,
        }
    }
    let mut is_kept = is_kept.into_iter();
    rows.retain(|_| is_kept.next() == Some(true));
}

pub struct Store {
    pub path: PathBuf,
    length: u64,
    synced: Instant,
}

impl Store {
    /// Makes the file hold exactly `rows`, touching it as little as it can.
    pub fn with_rows(path: PathBuf, rows: &[Row]) -> anyhow::Result<Self> {
        let (wanted, found) = (render(rows), fs::read(&path).unwrap_or_default());
        let length = wanted.len() as u64;
        if !found.starts_with(&wanted) {
            replace_file(&path, &wanted)?;
        } else if found.len() > wanted.len() {
            let cut = File::options().write(true).open(&path).and_then(|file| file.set_len(length));
            cut.with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(Self { path, length, synced: Instant::now() })
    }

    pub fn append(&mut self, row: &Row) -> anyhow::Result<()> {
        self.append_bytes(&lines([row.cells()])).with_context(|| {
            let path = self.path.display();
            format!("cannot add a row to {path}; the same command will resume the sweep")
        })
    }

    /// Opens the file anew, since rows written to one that a spreadsheet has replaced would vanish.
    fn append_bytes(&mut self, line: &[u8]) -> anyhow::Result<()> {
        let mut file = File::options().append(true).open(&self.path)?;
        ensure!(file.metadata()?.len() == self.length, "another program has changed it");
        if let Err(error) = file.write_all(line) {
            // If this fails too, the next run drops the torn line.
            file.set_len(self.length).ok();
            return Err(error.into());
        }
        self.length += line.len() as u64;
        if self.synced.elapsed() >= SYNC_INTERVAL {
            file.sync_data()?;
            self.synced = Instant::now();
        }
        Ok(())
    }
}

fn render(rows: &[Row]) -> Vec<u8> {
    lines([COLUMNS.map(String::from)].into_iter().chain(rows.iter().map(Row::cells)))
}

/// What a release that wrote version 1 would have made of `rows`.
fn render_version_1(rows: &[Row]) -> Vec<u8> {
    let shared = || COLUMNS.into_iter().take_while(|&column| column != "format_version");
    let header = shared().chain(["format_version"]).map(String::from).collect::<Vec<_>>();
    let cells = |row: &Row| row.cells().into_iter().take(shared().count()).chain(["1".into()]);
    lines([header].into_iter().chain(rows.iter().map(|row| cells(row).collect())))
}

fn lines(records: impl IntoIterator<Item = impl IntoIterator<Item = String>>) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records {
        writer.write_record(record).expect("records of one length can be written to memory");
    }
    writer.into_inner().expect("memory can be flushed")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sweep::store::row::Status;

    fn row(instance: &str, status: Status) -> Row {
        Row {
            family: "file".into(),
            n: Some(1),
            instance: instance.into(),
            engine: "bdd".into(),
            status,
            inputs: Some(2),
            gates: Some(3),
            dimension: Some(4),
            dimension_at_most: Some(5),
            basis_hash: "h1".into(),
            wall_seconds: Some(0.1),
            cpu_seconds: Some(0.2),
            build_seconds: Some(0.3),
            solve_seconds: Some(0.4),
            peak_rss_bytes: Some(6),
            bdd_nodes: Some(7),
            bdd_peak_nodes: Some(8),
            sat_rounds: Some(9),
            sat_conflicts: Some(10),
            queries: Some(11),
            decisions: Some(12),
            timeout_seconds: Some(0.5),
            memory_limit_bytes: Some(13),
            detail: "a, \"b\"".into(),
            ..Row::default()
        }
    }

    #[test]
    fn a_file_torn_at_any_byte_keeps_its_whole_rows_and_takes_more() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("results.csv");
        let rows = [row("=größe,\"一\".cnf", Status::Solved), row("ü,.cnf", Status::Timeout)];
        let whole = render(&rows);
        for length in 0..=whole.len() {
            fs::write(&path, &whole[..length]).unwrap();
            let found = Contents::read(&path).unwrap();
            let ended_lines = whole[..length].iter().filter(|&&byte| byte == b'\n').count();
            assert!(found.rows.len() + 1 >= ended_lines, "{length}");
            assert_eq!(found.back_up_if_edited().unwrap(), None, "{length}");
            let mut store = Store::with_rows(path.clone(), &found.rows).unwrap();
            rows[found.rows.len()..].iter().for_each(|row| store.append(row).unwrap());
            assert_eq!(fs::read(&path).unwrap(), whole, "{length}");
        }
    }

    #[test]
    fn a_file_that_changes_under_a_sweep_stops_it() {
        let folder = tempfile::tempdir().unwrap();
        let mut store = Store::with_rows(folder.path().join("results.csv"), &[]).unwrap();
        fs::write(&store.path, "family;n\n").unwrap();
        let error = store.append(&row("a", Status::Solved)).unwrap_err();
        assert!(format!("{error:#}").contains("another program"));
    }

    #[test]
    fn of_repeated_rows_the_one_that_says_most_is_kept() {
        let (a, b) = (|status| row("a", status), |status| row("b", status));
        let mut rows =
            vec![a(Status::Skipped), b(Status::Wrong), a(Status::Solved), b(Status::Solved)];
        drop_repeats(&mut rows);
        assert_eq!(rows, [b(Status::Wrong), a(Status::Solved)]);
        rows.push(Row { basis_hash: "h2".into(), ..a(Status::Solved) });
        drop_repeats(&mut rows);
        assert_eq!(rows.len(), 3);
    }
}
