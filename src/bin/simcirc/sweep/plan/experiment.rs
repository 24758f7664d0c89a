//! Finding an experiment: a file, or one of those in `experiments/`, which are built in.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use simcirc::formats::Format;
use simcirc::support::text::{printable, suggestion};

use super::settings::Settings;
use crate::sweep::store::decode::decode;

/// Each name with its text, as `build.rs` lists them.
const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/experiments.rs"));

pub struct Experiment {
    /// As the user gave it.
    pub path: PathBuf,
    pub settings: Settings,
}

pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    BUILT_IN.iter().map(|&(name, _)| name)
}

impl Experiment {
    /// A file wins over a built-in experiment of its name. The `files` that it lists are relative
    /// to it.
    pub fn find(path: &Path) -> anyhow::Result<Self> {
        let settings = Settings::parse(&text_of(path)?);
        let settings = settings.with_context(|| path.display().to_string())?;
        let mut experiment = Self { path: path.to_owned(), settings };
        let (folder, settings) = (experiment.folder().to_owned(), &mut experiment.settings);
        let in_series = settings.series.iter_mut().flat_map(|series| &mut series.files);
        for file in in_series.chain(&mut settings.files).flatten() {
            *file = folder.join(&file);
        }
        Ok(experiment)
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }
}

fn text_of(path: &Path) -> anyhow::Result<String> {
    let shown = printable(&path.to_string_lossy());
    let is_file = path.exists() && !path.is_dir();
    if let Some((_, text)) = BUILT_IN.iter().find(|(name, _)| !is_file && path.as_os_str() == *name)
    {
        return Ok((*text).to_owned());
    }
    let is_function = Format::of_path(path).is_some() || path.is_dir();
    ensure!(!is_function, "{shown} is no experiment file; put --files before it");
    if !is_file && !shown.contains(['/', '.']) {
        bail!(
            "`{shown}` is no file and no built-in experiment; {}",
            suggestion(&shown, built_in_names())
        );
    }
    let bytes = fs::read(path).with_context(|| format!("cannot read {shown}"))?;
    decode(&bytes, &mut Vec::new()).context(shown)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_saved_on_windows_reads_the_same() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.toml");
        let text = "\u{feff}title = 'Größe'\r\n[[series]]\r\nfiles = ['a.cnf']\r\n";
        for bytes in
            [text.into(), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()]
        {
            fs::write(&path, bytes).unwrap();
            let settings = Experiment::find(&path).unwrap().settings;
            assert_eq!(settings.title.unwrap(), "Größe");
            assert_eq!(settings.series[0].files, Some(vec![folder.path().join("a.cnf")]));
        }
    }
}
