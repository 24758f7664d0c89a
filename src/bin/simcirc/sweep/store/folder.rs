//! The folder of a sweep: its files, and the locks that keep sweeps out of each other's way.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind::{InvalidInput, NotFound, Unsupported};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, bail};

use super::provenance::Provenance;
use super::replace::remove_drafts;
use super::shard::Part;

/// The lock of a driver that was just killed can live on in a worker that it was starting.
const LINGER: Duration = Duration::from_millis(500);

pub struct Folder(pub PathBuf);

/// A lock of the operating system, which ends with its holder, however that ends.
pub struct Lock {
    _file: File,
}

impl Folder {
    pub fn csv(&self, part: Part) -> PathBuf {
        self.0.join(part.file_name("csv"))
    }

    pub fn provenance(&self, part: Part) -> PathBuf {
        self.0.join(part.file_name("provenance.json"))
    }

    /// The parts that have a CSV here, with the whole first.
    pub fn parts(&self) -> anyhow::Result<Vec<Part>> {
        parts_in(&self.0, "csv")
    }

    /// Every CSV of the sweep.
    pub fn tables(&self) -> anyhow::Result<Vec<PathBuf>> {
        Ok(self.parts()?.into_iter().map(|part| self.csv(part)).collect())
    }

    pub fn provenances(&self, parts: &[Part]) -> anyhow::Result<Vec<Provenance>> {
        parts
            .iter()
            .filter_map(|&part| Provenance::read(&self.provenance(part)).transpose())
            .collect()
    }

    /// Forces the files of `part` to the disk, and their names too.
    pub fn sync(&self, part: Part) -> anyhow::Result<()> {
        for path in [self.csv(part), self.provenance(part), self.0.clone()] {
            match File::open(&path).and_then(|file| file.sync_all()) {
                // A CSV may lack its provenance, and some file systems cannot sync a folder.
                Err(error) if matches!(error.kind(), NotFound | InvalidInput | Unsupported) => {}
                synced => synced.with_context(|| format!("cannot sync {}", path.display()))?,
            }
        }
        Ok(())
    }

    /// Deletes the files of a shard that has been merged.
    pub fn remove(&self, part: Part) -> anyhow::Result<()> {
        for path in [self.csv(part), self.provenance(part)].iter().filter(|path| path.exists()) {
            fs::remove_file(path).with_context(|| format!("cannot delete {}", path.display()))?;
        }
        Ok(())
    }

    /// Waits until no other sweep is setting up here. Makes the folder if need be.
    pub fn take_turn(&self) -> anyhow::Result<Lock> {
        let file = self.open_lock("turn")?;
        file.lock().with_context(|| self.cannot_lock())?;
        Ok(Lock { _file: file })
    }

    /// Reserves the runs of `part`, unless a sweep that is under way has some of them.
    pub fn claim(&self, part: Part) -> anyhow::Result<Lock> {
        let _turn = self.take_turn()?;
        for other in parts_in(&self.locks(), "lock")? {
            if !part.is_disjoint_from(other) {
                self.try_claim(other)?;
            }
        }
        let claim = self.try_claim(part)?;
        // The whole's stem, `results`, covers every shard's too.
        remove_drafts(&self.0, part.file_name("").trim_end_matches('.'));
        Ok(claim)
    }

    fn try_claim(&self, part: Part) -> anyhow::Result<Lock> {
        let file = self.open_lock(&part.file_name("lock"))?;
        let start = Instant::now();
        let mut attempt = file.try_lock();
        while matches!(attempt, Err(TryLockError::WouldBlock)) && start.elapsed() < LINGER {
            std::thread::sleep(LINGER / 50);
            attempt = file.try_lock();
        }
        match attempt {
            Ok(()) => Ok(Lock { _file: file }),
            Err(TryLockError::WouldBlock) => {
                bail!("another sweep is already running on {}", self.csv(part).display())
            }
            Err(TryLockError::Error(error)) => Err(error).with_context(|| self.cannot_lock()),
        }
    }

    fn cannot_lock(&self) -> String {
        format!("cannot lock {}; a sweep needs a file system with locks", self.0.display())
    }

    fn locks(&self) -> PathBuf {
        self.0.join(".locks")
    }

    fn open_lock(&self, name: &str) -> anyhow::Result<File> {
        fs::create_dir_all(self.locks())
            .and_then(|()| File::create(self.locks().join(name)))
            .with_context(|| format!("cannot write to the folder {}", self.0.display()))
    }
}

fn parts_in(folder: &Path, extension: &str) -> anyhow::Result<Vec<Part>> {
    let mut parts = Vec::new();
    if folder.exists() {
        let unreadable = || format!("cannot list {}", folder.display());
        for entry in fs::read_dir(folder).with_context(unreadable)? {
            let name = entry.with_context(unreadable)?.file_name();
            parts.extend(name.to_str().and_then(|name| Part::of_file(name, extension)));
        }
    }
    parts.sort();
    Ok(parts)
}
