//! A certificate's folder, which appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::outcome::CertifyError;
use crate::certificate::bounds::{IGNORED, NO_OTHER, PERIOD};
use crate::certificate::{manifest, read_manifest};
use crate::support::draft;
use crate::support::text::printable;

/// The files so far, in a hidden folder beside the target. Dropping it removes them.
pub(super) struct Draft {
    target: PathBuf,
    folder: TempDir,
}

impl Draft {
    pub(super) fn begin(path: &Path) -> Result<Self, CertifyError> {
        // A link to a folder stays a link.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        check_replaceable(&target)?;
        fs::create_dir_all(target.parent().unwrap_or(&target))?;
        Ok(Self { folder: hidden_beside(&target)?, target })
    }

    /// A file without a name, on the disk that has to hold the certificate anyway.
    pub(super) fn scratch_file(&self) -> io::Result<File> {
        tempfile::tempfile_in(&self.folder)
    }

    pub(super) fn write(
        &self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, File::create(self.path(name))?);
        fill(&mut out)?;
        out.into_inner()?.sync_all()
    }

    /// Takes back the formula called `name` and its proof.
    pub(super) fn remove_refutation(&self, name: &str) -> io::Result<()> {
        fs::remove_file(self.path(&format!("{name}.cnf")))?;
        fs::remove_file(self.path(&format!("{name}.lrat")))
    }

    /// Puts the folder in its place, and gives the size of its files.
    pub(super) fn finish(mut self) -> Result<u64, CertifyError> {
        let sizes = fs::read_dir(&self.folder)?.map(|entry| Ok(entry?.metadata()?.len()));
        let bytes = sizes.sum::<io::Result<u64>>()?;
        // Something may have been put there during the work.
        check_replaceable(&self.target)?;
        if let Ok(metadata) = fs::metadata(&self.target) {
            fs::set_permissions(&self.folder, metadata.permissions())?;
            let discarded = hidden_beside(&self.target)?;
            let old = discarded.path().join("old");
            fs::rename(&self.target, &old)?;
            fs::rename(&self.folder, &self.target)
                .or_else(|error| fs::rename(&old, &self.target).and(Err(error)))?;
        } else {
            fs::rename(&self.folder, &self.target)?;
        }
        self.folder.disable_cleanup(true);
        Ok(bytes)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }
}

fn hidden_beside(target: &Path) -> io::Result<TempDir> {
    let start = draft::prefix(&target.file_name().unwrap_or_default().to_string_lossy()) + ".";
    tempfile::Builder::new().prefix(&start).tempdir_in(target.parent().unwrap_or(target))
}

/// Accepts nothing, an empty folder, and a certificate that has no file of anyone else's in it.
fn check_replaceable(target: &Path) -> Result<(), CertifyError> {
    match fs::symlink_metadata(target) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
        Err(error) => return Err(error.into()),
        Ok(metadata) if metadata.is_dir() => {}
        Ok(_) => return Err(CertifyError::Occupied("it is no folder".to_owned())),
    }
    let entries = fs::read_dir(target)?.collect::<io::Result<Vec<_>>>()?;
    for entry in &entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if !entry.file_type()?.is_file() || !is_of_a_certificate(&name) {
            return Err(CertifyError::Occupied(format!("it holds `{}`", printable(&name))));
        }
    }
    if !entries.is_empty() {
        read_manifest(target).map_err(|error| CertifyError::Occupied(error.to_string()))?;
    }
    Ok(())
}

fn is_of_a_certificate(file: &str) -> bool {
    match file.rsplit_once('.') {
        Some((IGNORED | NO_OTHER, "cnf" | "lrat")) => true,
        Some((name, "cnf" | "lrat")) => {
            name.strip_prefix(PERIOD).is_some_and(|position| position.parse::<usize>().is_ok())
        }
        _ => file == manifest::FILE,
    }
}
