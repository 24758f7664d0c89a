//! Errors with a line, and the wording that they share.

use std::io;

use crate::support::text::printable;

pub(crate) type Parsed<T> = Result<T, Fault>;

/// Why a file is refused, before its name is attached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub(crate) line: Option<u32>,
    pub(crate) cause: String,
}

impl Fault {
    #[cold]
    pub(crate) fn at(line: impl Into<Option<u32>>, cause: String) -> Self {
        Self { line: line.into(), cause }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::at(None, format!("cannot be read: {error}"))
    }
}

/// Returns a [`Fault`] at a line, or at `None`, with a cause as for `format!`.
macro_rules! refuse {
    ($line:expr, $($cause:tt)+) => {
        return Err($crate::formats::text::Fault::at($line, format!($($cause)+)))
    };
}
pub(crate) use refuse;

/// A piece of the file for a message: printable, short, and in backquotes.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}…`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}
