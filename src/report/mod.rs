//! Statistics, plots and the page for a sweep.
//!
//! `dataset` reads CSVs into rows, `panel` sorts them into series, `summary` and `growth` compute
//! the figures, and `finding`, `table`, `plot`, `page` and `terminal` present them.

mod dataset;
mod finding;
mod growth;
mod page;
mod panel;
mod plot;
mod summary;
mod table;
mod terminal;
mod words;

use std::fs;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

pub use self::dataset::Dataset;
use self::finding::Finding;

pub const PAGE: &str = "report.html";

/// Everything that is said about a dataset.
pub struct Report {
    /// The table of medians and the finding, for a terminal.
    pub text: String,
    page: String,
    /// Each plot's file name, and its SVG if the data have anything to show in it.
    plots: Vec<(&'static str, Option<String>)>,
}

impl Report {
    pub fn new(dataset: &Dataset) -> Self {
        let panels = panel::panels(&dataset.rows);
        let trends = growth::trends(&panels);
        let finding = Finding::new(dataset, &panels, &trends);
        let plots = plot::plots(&panels, &trends);
        Self {
            text: terminal::render(&panels, &finding),
            page: page::render(dataset, &panels, &trends, &finding, &plots),
            plots: plots.into_iter().map(|plot| (plot.file, plot.svg)).collect(),
        }
    }

    /// Writes the page and the plots, and removes plots of an earlier report that no longer apply.
    pub fn write(&self, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder)
            .with_context(|| format!("cannot create {}", folder.display()))?;
        for (file, svg) in &self.plots {
            let path = folder.join(file);
            match svg {
                Some(svg) => replace(&path, svg)?,
                None if fs::read_to_string(&path)
                    .is_ok_and(|old| old.contains(plot::SIGNATURE)) =>
                {
                    // Another shard's report may have been quicker, and a stale plot does no harm.
                    fs::remove_file(&path).ok();
                }
                None => {}
            }
        }
        replace(&folder.join(PAGE), &self.page)
    }
}

/// Shards that end together write the same files, so each appears whole or not at all.
fn replace(path: &Path, text: &str) -> Result<()> {
    let create = |path: &Path| fs::File::create_new(path);
    let written = tempfile::Builder::new().make_in(path.parent().unwrap_or(path), create);
    let written = written.and_then(|mut file| {
        file.write_all(text.as_bytes())?;
        Ok(file.persist(path)?)
    });
    written.map(drop).with_context(|| format!("cannot write {}", path.display()))
}
