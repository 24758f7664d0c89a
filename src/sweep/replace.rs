//! Writing a file so that it appears whole or not at all, whether the disk fills up, the process is
//! killed, or shards that end together write the same report.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;

const DRAFT_MARK: &str = ".draft-";

pub fn replace_file(path: &Path, contents: &[u8]) -> anyhow::Result<()> {
    let write = || -> io::Result<()> {
        // The crate's own way to create the file would leave it readable to its owner alone.
        let create = |path: &Path| File::create_new(path);
        let prefix = format!("{DRAFT_MARK}{}.", path.file_name().unwrap_or_default().display());
        let folder = path.parent().unwrap_or(path);
        let mut draft = tempfile::Builder::new().prefix(&prefix).make_in(folder, create)?;
        draft.as_file_mut().write_all(contents)?;
        draft.as_file().sync_all()?;
        Ok(draft.persist(path).map(drop)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Deletes what killed processes left of files whose names begin with `start`. Nobody may be writing
/// those now. A draft that stays does no harm.
pub fn remove_drafts(folder: &Path, start: &str) {
    let prefix = format!("{DRAFT_MARK}{start}");
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes()) {
            fs::remove_file(entry.path()).ok();
        }
    }
}
