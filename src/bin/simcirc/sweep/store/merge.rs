//! Joining the shards' files into `results.csv`.

use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};

use super::folder::{Folder, Lock};
use super::shard::Part;
use super::table::{Contents, Store, drop_repeats};

/// The CSVs that hold a folder's rows. That is `results.csv` alone, once the shards are merged into
/// it. If they cannot be, as while one is running, it is all of them, and `notes` says why.
pub fn tables(folder: &Path, notes: &mut Vec<String>) -> anyhow::Result<Vec<PathBuf>> {
    let folder = Folder(folder.to_owned());
    let parts = folder.parts()?;
    ensure!(!parts.is_empty(), "{} holds no results.csv, and no shard of one", folder.0.display());
    if parts != [Part::WHOLE]
        && let Err(cause) =
            folder.claim(Part::WHOLE).and_then(|claim| merge(&folder, &claim, notes))
    {
        notes.push(format!("the shards are left unmerged: {cause:#}"));
        return folder.tables();
    }
    Ok(vec![folder.csv(Part::WHOLE)])
}

/// Merges the shards and deletes their files, so that each run has one row in the folder.
pub fn absorb_shards(folder: &Folder, claim: &Lock, notes: &mut Vec<String>) -> anyhow::Result<()> {
    let shards: Vec<Part> =
        folder.parts()?.into_iter().filter(|&part| part != Part::WHOLE).collect();
    if !shards.is_empty() {
        merge(folder, claim, notes)?;
        // After a loss of power the deletions could otherwise be on the disk, and the merge not.
        folder.sync(Part::WHOLE)?;
    }
    shards.into_iter().try_for_each(|shard| folder.remove(shard))
}

/// Merging again changes nothing, so a crash at any point is harmless.
fn merge(folder: &Folder, _claim_of_whole: &Lock, notes: &mut Vec<String>) -> anyhow::Result<()> {
    let parts = folder.parts()?;
    let provenances = folder.provenances(&parts)?;
    let mut timeouts = provenances.iter().map(|provenance| provenance.limits.timeout_seconds);
    if let Some(one) = timeouts.next()
        && let Some(other) = timeouts.find(|&other| other != one)
    {
        bail!("{} has shards with timeouts of {one} s and {other} s", folder.0.display());
    }
    let mut rows = Vec::new();
    for &part in &parts {
        let mut contents = Contents::read(&folder.csv(part))?;
        notes.append(&mut contents.notes);
        notes.extend(contents.back_up_if_edited()?);
        rows.append(&mut contents.rows);
    }
    drop_repeats(&mut rows);
    if let Some(mut latest) = provenances.last().cloned() {
        latest.absorb(provenances, false);
        latest.write(&folder.provenance(Part::WHOLE))?;
    }
    Store::with_rows(folder.csv(Part::WHOLE), &rows).map(drop)
}
