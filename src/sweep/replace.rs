//! Writing a file so that it appears whole or not at all, whether the disk fills up, the process is
//! killed, or shards that end together write the same report.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use anyhow::Context;

pub fn replace_file(path: &Path, contents: &[u8]) -> anyhow::Result<()> {
    let write = || -> io::Result<()> {
        // The crate's own way to create the file would leave it readable to its owner alone.
        let create = |path: &Path| File::create_new(path);
        let mut draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(path), create)?;
        draft.as_file_mut().write_all(contents)?;
        draft.as_file().sync_all()?;
        Ok(draft.persist(path).map(drop)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}
