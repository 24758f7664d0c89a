//! Keeping the instance behind a wrong answer.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use simcirc::Function;
use simcirc::formats::{Format, WriteOptions, write_path};

use super::request::{Request, Source};
use crate::sweep::store::hash::stable_hash;

const LONGEST_NAME: usize = 80;

/// Writes the function that the engines saw, after any reduction, below `folder`. No format that
/// we write has don't-cares, so a file that has them is itself the evidence.
pub fn keep_instance(request: &Request, folder: &Path) -> anyhow::Result<PathBuf> {
    let prepared = request.prepare()?;
    if let (Some(_), Source::File { path, .. }) = (&prepared.dont_cares, &request.source) {
        return Ok(path.into());
    }
    let function = prepared.instance.function;
    let reduced = if request.row.reduced { " reduced" } else { "" };
    let label = format!("{}{reduced}{}", request.row.instance, request.row.question.flags());
    let words = label.split(|letter: char| !letter.is_ascii_alphanumeric());
    let words = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    let readable = &words[..words.len().min(LONGEST_NAME)];
    let extension = if matches!(function, Function::Bdd(_)) { "dddmp" } else { "bench" };
    let folder = folder.join("wrong");
    let path = folder.join(format!("{readable}-{:08x}.{extension}", stable_hash(&label) as u32));
    fs::create_dir_all(&folder)?;
    let format = Format::named(extension).context("the format is unknown")?;
    write_path(&function, format, &path, &WriteOptions::default())?;
    Ok(path)
}
