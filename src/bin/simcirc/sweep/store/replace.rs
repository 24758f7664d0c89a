//! Replacing the files of a sweep's folder, and clearing up after a process that died doing so.

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::Context;

use simcirc::support::draft;

pub fn replace_file(path: &Path, contents: &[u8]) -> anyhow::Result<()> {
    draft::replace(path, |mut file| file.write_all(contents))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// Deletes what killed processes left of files whose names begin with `start`. Nobody may be writing
/// those now. A draft that stays does no harm.
pub fn remove_drafts(folder: &Path, start: &str) {
    let prefix = draft::prefix(start);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes()) {
            fs::remove_file(entry.path()).ok();
        }
    }
}
