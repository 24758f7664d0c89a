//! One run as a row of the CSV. `docs/sweeps.md` describes every column.

use std::borrow::Cow;
use std::fmt;

use serde::{Deserialize, Serialize};

use simcirc::support::text::printable;

use super::question::{DontCare, Question};

/// The version of the CSV and of its provenance. Version 1 had no columns after `format_version`,
/// and a reader of it would take the rows of different questions for one run.
pub const FORMAT_VERSION: u32 = 2;

/// The `family` of a row whose instance is a file.
pub const FILE_FAMILY: &str = "file";

/// How the `detail` of a `skipped` row starts when every seed of a smaller size hit a limit.
pub const LIMIT_AT_SMALLER_SIZE: &str = "limit at smaller size";

/// How the `detail` of a `skipped` row starts when the engine cannot take so large an instance.
pub const OUT_OF_REACH: &str = "out of reach";

/// How the `detail` of a row ends when a limit was hit before the engine had begun.
pub const WHILE_PREPARING: &str = "while preparing the instance";

/// The header, in the order of [`Row::cells`].
pub const COLUMNS: [&str; 32] = [
    "family",
    "n",
    "params",
    "seed",
    "instance",
    "reduced",
    "inputs",
    "gates",
    "engine",
    "status",
    "dimension",
    "dimension_at_most",
    "basis_hash",
    "wall_seconds",
    "cpu_seconds",
    "build_seconds",
    "solve_seconds",
    "peak_rss_bytes",
    "bdd_nodes",
    "bdd_peak_nodes",
    "sat_rounds",
    "sat_conflicts",
    "queries",
    "decisions",
    "timeout_seconds",
    "memory_limit_bytes",
    "detail",
    "format_version",
    "decide",
    "linear",
    "dont_care",
    "exists",
];

/// Why a run ended.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub enum Status {
    Solved,
    Timeout,
    Memout,
    Wrong,
    #[default]
    Error,
    Skipped,
}

impl Status {
    pub const ALL: [Self; 6] =
        [Self::Solved, Self::Timeout, Self::Memout, Self::Wrong, Self::Error, Self::Skipped];

    pub fn name(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Timeout => "timeout",
            Self::Memout => "memout",
            Self::Wrong => "wrong",
            Self::Error => "error",
            Self::Skipped => "skipped",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|status| status.name().eq_ignore_ascii_case(name))
    }

    /// Of two rows for one run, the one of greater worth counts.
    pub fn worth(self) -> u8 {
        match self {
            Self::Skipped => 0,
            Self::Error => 1,
            Self::Timeout | Self::Memout => 2,
            Self::Solved => 3,
            Self::Wrong => 4,
        }
    }

    pub fn is_limit(self) -> bool {
        matches!(self, Self::Timeout | Self::Memout)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.name())
    }
}

/// One engine on one instance. `None` and the empty text are both an empty cell.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub family: String,
    /// The family's size, or a file's input count. It is missing only if the file was not read.
    pub n: Option<u64>,
    /// Like `k=3 ratio=4.26`: sorted by key, with the defaults filled in.
    pub params: String,
    pub seed: Option<u64>,
    /// A file's path, or a label like `random-cnf n=12 seed=0 k=3 ratio=4.26`. With `reduced` it
    /// names the function, and with `question` and `engine` too, the run.
    pub instance: String,
    pub reduced: bool,
    pub question: Question,
    pub inputs: Option<u64>,
    pub gates: Option<u64>,
    pub engine: String,
    pub status: Status,
    pub dimension: Option<u64>,
    pub dimension_at_most: Option<u64>,
    pub basis_hash: String,
    /// The answer to a question that only decides. Its row has no dimension and no hash.
    pub exists: Option<bool>,
    pub wall_seconds: Option<f64>,
    pub cpu_seconds: Option<f64>,
    pub build_seconds: Option<f64>,
    pub solve_seconds: Option<f64>,
    pub peak_rss_bytes: Option<u64>,
    pub bdd_nodes: Option<u64>,
    pub bdd_peak_nodes: Option<u64>,
    pub sat_rounds: Option<u64>,
    pub sat_conflicts: Option<u64>,
    pub queries: Option<u64>,
    pub decisions: Option<u64>,
    pub timeout_seconds: Option<f64>,
    pub memory_limit_bytes: Option<u64>,
    pub detail: String,
}

impl Row {
    pub fn ended(self, status: Status, detail: &str) -> Self {
        Self { status, detail: printable(detail.trim()), ..self }
    }

    /// Equal for two runs exactly if they ask the same of the same function.
    pub fn instance_key(&self) -> (&str, bool, &str, Option<u64>, Option<u64>, Question) {
        let Self { reduced, seed, question, .. } = *self;
        match self.family.as_str() {
            FILE_FAMILY => (FILE_FAMILY, reduced, &self.instance, None, seed, question),
            family => (family, reduced, &self.params, self.n, seed, question),
        }
    }

    /// Whether two answers under one [`Row::instance_key`] cannot both be right.
    pub fn contradicts(&self, other: &Self) -> bool {
        fn differ<T: PartialEq>(one: Option<T>, other: Option<T>) -> bool {
            one.zip(other).is_some_and(|(one, other)| one != other)
        }
        differ(self.exists, other.exists)
            || differ(self.dimension, other.dimension)
            || differ(self.unique_hash(), other.unique_hash())
    }

    /// Several completions can be the best, each with a basis of its own.
    fn unique_hash(&self) -> Option<&str> {
        let is_unique = self.question.dont_care != DontCare::Best;
        Some(self.basis_hash.as_str()).filter(|hash| is_unique && !hash.is_empty())
    }

    /// All of the answer that another run must match, like `dimension 1, basis h589cfae0392be289`.
    pub fn answer_in_words(&self) -> String {
        let dimension = self.dimension.map_or("unknown".into(), |dimension| dimension.to_string());
        match (self.exists, self.unique_hash()) {
            (Some(exists), _) => format!("exists {exists}"),
            (None, Some(hash)) => format!("dimension {dimension}, basis {hash}"),
            (None, None) => format!("dimension {dimension}"),
        }
    }

    pub fn is_skipped_for_limit(&self) -> bool {
        self.status == Status::Skipped && self.detail.starts_with(LIMIT_AT_SMALLER_SIZE)
    }

    /// The cells under [`COLUMNS`].
    pub fn cells(&self) -> [String; COLUMNS.len()] {
        let text = |text: &str| escape(text).into_owned();
        let count = |count: Option<u64>| count.map(|count| count.to_string()).unwrap_or_default();
        let seconds = |seconds: Option<f64>| {
            let to_nanoseconds = seconds.map(|seconds| (seconds * 1e9).round() / 1e9);
            to_nanoseconds.map(|seconds| seconds.to_string()).unwrap_or_default()
        };
        [
            text(&self.family),
            count(self.n),
            text(&self.params),
            count(self.seed),
            text(&self.instance),
            self.reduced.to_string(),
            count(self.inputs),
            count(self.gates),
            text(&self.engine),
            self.status.to_string(),
            count(self.dimension),
            count(self.dimension_at_most),
            text(&self.basis_hash),
            seconds(self.wall_seconds),
            seconds(self.cpu_seconds),
            seconds(self.build_seconds),
            seconds(self.solve_seconds),
            count(self.peak_rss_bytes),
            count(self.bdd_nodes),
            count(self.bdd_peak_nodes),
            count(self.sat_rounds),
            count(self.sat_conflicts),
            count(self.queries),
            count(self.decisions),
            seconds(self.timeout_seconds),
            count(self.memory_limit_bytes),
            text(&self.detail),
            FORMAT_VERSION.to_string(),
            self.question.decide.to_string(),
            self.question.linear.to_string(),
            self.question.dont_care.name().to_owned(),
            self.exists.map(|exists| exists.to_string()).unwrap_or_default(),
        ]
    }
}

/// Puts an apostrophe before a text that a spreadsheet would take for a formula.
pub fn escape(text: &str) -> Cow<'_, str> {
    if starts_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`escape`].
pub fn unescape(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| starts_formula(text)).unwrap_or(cell)
}

/// Looks past apostrophes, so that a text that already seems escaped survives the round trip.
fn starts_formula(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(['=', '+', '-', '@', '\t', '\r', '\n'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_escaped_and_every_text_comes_back() {
        assert_eq!(escape("=1+1.cnf"), "'=1+1.cnf");
        assert_eq!(escape("'tis.cnf"), "'tis.cnf");
        for text in ["", "a=b", "=a", "'=a", "''@a", " -a", "'", "'a", "\tb"] {
            assert_eq!(unescape(&escape(text)), text);
        }
    }

    #[test]
    fn what_does_not_apply_is_empty_and_times_have_no_exponent() {
        let cells = Row { solve_seconds: Some(1.234_5e-7), ..Row::default() }.cells();
        let filled: Vec<_> = COLUMNS.iter().zip(&cells).filter(|(_, c)| !c.is_empty()).collect();
        let filled: Vec<_> = filled.iter().map(|(name, cell)| format!("{name}={cell}")).collect();
        let expected = "reduced=false status=error solve_seconds=0.000000123 format_version=2 \
                        decide=false linear=false dont_care=zero";
        assert_eq!(filled.join(" "), expected);
    }
}
