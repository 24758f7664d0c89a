//! What every writer is given, and how it can fail.

use std::io::{self, Write};

use crate::support::text::printable;
use crate::{LimitReached, Limits};

pub(super) type Written = Result<(), WriteFault>;

/// What can stop a writer. The public error also names formats, which no writer needs to know.
#[derive(Debug, thiserror::Error)]
pub(super) enum WriteFault {
    #[error(transparent)]
    Limit(#[from] LimitReached),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("no truth table has this size")]
    TableSize { inputs: usize, outputs: usize },
}

/// CUDD reads a comment into a buffer of 500 bytes, and a character takes up to four.
const COMMENT_WIDTH: usize = 120;

/// How to write a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Goes into the file as a comment, to record the command that made it.
    pub comment: String,
    /// Limits on compiling a circuit for a format that holds a diagram.
    pub limits: Limits,
}

impl WriteOptions {
    /// Writes the comment with `marker` before each of its lines.
    pub(super) fn write_comment(&self, out: &mut dyn Write, marker: &str) -> io::Result<()> {
        for line in self.comment.lines() {
            let characters: Vec<char> = printable(line).chars().collect();
            for piece in characters.chunks(COMMENT_WIDTH) {
                let piece = String::from_iter(piece);
                // Some readers join the next line to a comment that ends in a backslash.
                let guard = if piece.trim_end().ends_with('\\') { " ." } else { "" };
                writeln!(out, "{marker}{piece}{guard}")?;
            }
        }
        Ok(())
    }
}
