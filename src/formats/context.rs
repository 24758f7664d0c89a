//! What every reader is given, and what it hands back besides the function.

use std::path::PathBuf;

use crate::circuit::Circuit;
use crate::support::text::count;

/// What the don't-cares of a PLA count as.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DontCare {
    /// The function is true exactly on the rows marked 1.
    #[default]
    Zero,
    /// The function is true on the don't-cares too.
    One,
    /// They stay open in `Loaded::dont_cares`, for the search of the best completion. So do
    /// the external don't-cares (`.exdc`) of a BLIF file, which the other choices leave out.
    Best,
}

/// What a reader is told besides the bytes, and what it tells besides the function.
#[derive(Default)]
pub(super) struct Context {
    pub(super) dont_care: DontCare,
    /// The folder of the file, where the files that it includes are.
    pub(super) folder: Option<PathBuf>,
    pub(super) notes: Vec<String>,
    pub(super) named_inputs: bool,
    pub(super) dont_cares: Option<Circuit>,
}

impl Context {
    pub(super) fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub(super) fn note_latches(&mut self, latches: usize) {
        if latches > 0 {
            let latches = count(latches, "latch");
            self.note(format!(
                "cut {latches}: the state follows the inputs, and the next state the outputs"
            ));
        }
    }
}
