//! Why a run ended.

use std::fmt;

use serde::{Serialize, Serializer};

use super::LimitReached;
use crate::gf2::Subspace;

/// Why an engine ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It answered the question.
    Solved,
    /// The time ran out.
    Timeout,
    /// The memory ran out.
    Memout,
    /// The function is too large for its method. The answer's `detail` names an engine that fits.
    OutOfReach,
    /// A [`Canceller`](crate::Canceller) ended it.
    Cancelled,
    /// An outside solver crashed or gave a false model. The answer's `detail` says how.
    Failed,
}

impl From<LimitReached> for Status {
    fn from(limit: LimitReached) -> Self {
        match limit {
            LimitReached::Time => Self::Timeout,
            LimitReached::Memory => Self::Memout,
        }
    }
}

impl Status {
    /// Writes what a run that ended so knows of a space, on one line.
    pub(crate) fn describe(
        self,
        formatter: &mut fmt::Formatter<'_>,
        proven: &Subspace,
        most: usize,
    ) -> fmt::Result {
        match (self, proven.dimension()) {
            (Self::Solved, least) if least == most => write!(formatter, "dimension {most}"),
            (Self::Solved, least) => write!(formatter, "dimension {least} to {most}"),
            (_, least) => write!(formatter, "dimension {least} to {most} ({self})"),
        }?;
        write!(formatter, ": {proven}")
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Solved => "solved",
            Self::Timeout => "timeout",
            Self::Memout => "memout",
            Self::OutOfReach => "out of reach",
            Self::Cancelled => "interrupted",
            Self::Failed => "error",
        })
    }
}

/// As the words that the command's JSON promises: out of reach is `memout`, and
/// cancelled is `timeout`.
impl Serialize for Status {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(match self {
            Self::OutOfReach => &Self::Memout,
            Self::Cancelled => &Self::Timeout,
            other => other,
        })
    }
}
