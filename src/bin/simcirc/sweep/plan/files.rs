//! The input files of a plan.

use std::collections::{BTreeSet, HashSet};
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};

use anyhow::{Context, ensure};
use simcirc::formats::Format;

use super::paths::path_text;

#[derive(Clone, Debug)]
pub struct InputFile {
    /// The `instance` of its rows: the path as the user first gave it.
    pub name: String,
    /// As given now. A link's own extension tells the format.
    pub path: PathBuf,
    /// Absolute and without links, so that every spelling of a path is one file.
    pub real: PathBuf,
}

/// The files among `paths` and in the folders among them, each once. A file that is named is
/// always taken; one in a folder if its extension is that of a format.
pub fn collect(paths: &[PathBuf], notes: &mut BTreeSet<String>) -> anyhow::Result<Vec<InputFile>> {
    let mut walk = Walk::default();
    for path in paths {
        let is_experiment = path.extension().is_some_and(|extension| extension == "toml");
        ensure!(!is_experiment, "{} is an experiment: put it before --files", path_text(path));
        let wanted = walk.visit(path, true)?;
        ensure!(
            wanted,
            "{} holds no file with the extension of a format; name the files themselves",
            path_text(path)
        );
    }
    if let Some(first) = walk.left_out.first() {
        let (count, first) = (walk.left_out.len(), path_text(first));
        notes.insert(format!("files of no known format are left out: {count}, such as {first}"));
    }
    Ok(walk.files)
}

#[derive(Default)]
struct Walk {
    files: Vec<InputFile>,
    left_out: Vec<PathBuf>,
    /// Also ends a cycle of links.
    seen: HashSet<PathBuf>,
}

impl Walk {
    /// Returns whether `path` is or holds an input.
    fn visit(&mut self, path: &Path, is_named: bool) -> anyhow::Result<bool> {
        if !is_named && !path.is_dir() && !Format::of_path(path).is_some_and(Format::can_read) {
            self.left_out.push(path.to_owned());
            return Ok(false);
        }
        let unreadable = || format!("cannot read {}", path_text(path));
        let real = fs::canonicalize(path).with_context(unreadable)?;
        if !self.seen.insert(real.clone()) {
            return Ok(true);
        }
        if real.is_dir() {
            let entries = fs::read_dir(path).and_then(|entries| {
                entries.map(|entry| Ok(entry?.file_name())).collect::<io::Result<BTreeSet<_>>>()
            });
            let mut holds_input = false;
            for name in entries.with_context(unreadable)? {
                if !name.as_encoded_bytes().starts_with(b".") {
                    holds_input |= self.visit(&path.join(name), false)?;
                }
            }
            return Ok(holds_input);
        }
        ensure!(real.is_file(), "{} is no plain file, and each run reads anew", path_text(path));
        let tidy: PathBuf = path.components().filter(|part| *part != Component::CurDir).collect();
        let name = path_text(&tidy);
        // In a worker, /dev/stdin is something else.
        let path = if tidy.starts_with("/dev") { real.clone() } else { tidy };
        self.files.push(InputFile { name, path, real });
        Ok(true)
    }
}

/// The length and CRC-32 of a file, to notice that it has changed.
pub fn fingerprint(path: &Path) -> anyhow::Result<String> {
    let read = || -> io::Result<String> {
        let mut reader = flate2::CrcReader::new(File::open(path)?);
        let length = io::copy(&mut reader, &mut io::sink())?;
        Ok(format!("{length}:{:08x}", reader.crc().sum()))
    };
    read().with_context(|| format!("cannot read {}", path_text(path)))
}
