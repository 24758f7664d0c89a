//! Writing a file so that it appears whole or not at all, whether the disk fills up, the process is
//! killed, or two processes write it at once.

use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Leaves room for the rest of a draft's name within the 255 bytes that file systems allow.
const MAX_NAME_BYTES: usize = 200;

/// How the drafts of a file of this name start.
pub fn prefix(name: &str) -> String {
    format!(".draft-{}", &name[..name.floor_char_boundary(MAX_NAME_BYTES)])
}

/// Lets `fill` write a draft beside `path`, and gives it that name once it is on the disk. A file
/// that was there passes on its permissions, and a link to one stays a link.
pub fn replace<E: From<io::Error>>(
    path: &Path,
    fill: impl FnOnce(&File) -> Result<(), E>,
) -> Result<(), E> {
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let start = prefix(&target.file_name().unwrap_or_default().to_string_lossy()) + ".";
    // The crate's own way to create the file would leave it readable to its owner alone.
    let draft = tempfile::Builder::new()
        .prefix(&start)
        .make_in(target.parent().unwrap_or(&target), |at| File::create_new(at))?;
    if let Ok(metadata) = fs::metadata(&target) {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(target).map(drop).map_err(io::Error::from)?)
}
