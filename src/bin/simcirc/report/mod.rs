//! Statistics, plots and the page for a sweep.
//!
//! `dataset` reads CSVs into rows, `panel` sorts them into series, `gap` pairs the two forms of
//! a function, `summary` and `growth` compute the figures, and `conclusion`, `table`,
//! `plot`, `page` and `terminal` present them.

mod conclusion;
mod dataset;
mod gap;
mod growth;
mod page;
mod panel;
mod plot;
mod summary;
mod table;
mod terminal;
pub mod words;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use self::conclusion::Conclusion;
pub use self::dataset::Dataset;
use crate::sweep::store::replace::replace_file;

pub const PAGE: &str = "report.html";

/// Everything that is said about a dataset.
pub struct Report {
    /// The table of medians and the conclusion, for a terminal.
    pub text: String,
    page: String,
    /// Each plot's file name, and its SVG if the data have anything to show in it.
    plots: Vec<(&'static str, Option<String>)>,
}

impl Report {
    pub fn new(dataset: &Dataset) -> Self {
        let panels = panel::panels(&dataset.rows);
        let trends = growth::trends(&panels);
        let gaps = gap::gaps(&panels);
        let conclusion = Conclusion::new(dataset, &panels, &gaps, &trends);
        let plots = plot::plots(&panels, &gaps, &trends);
        Self {
            text: terminal::render(&panels, &conclusion),
            page: page::render(dataset, &panels, &trends, &conclusion, &plots),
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
                Some(svg) => replace_file(&path, svg.as_bytes())?,
                None if fs::read_to_string(&path)
                    .is_ok_and(|old| old.contains(plot::SIGNATURE)) =>
                {
                    // Another shard's report may have been quicker, and a stale plot does no harm.
                    fs::remove_file(&path).ok();
                }
                None => {}
            }
        }
        replace_file(&folder.join(PAGE), self.page.as_bytes())
    }
}
