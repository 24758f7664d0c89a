//! Engines that an experiment file defines as outside programs.

use std::ffi::OsString;
use std::path::Path;

use anyhow::ensure;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};
use simcirc::engines::{Engine, OutsideSolver};
use simcirc::support::process::find_program;
use simcirc::support::text::printable;

/// A table `[solvers.NAME]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table with `command` and `reads`")]
pub struct Definition {
    /// The program and its arguments. It is never empty.
    #[serde(deserialize_with = "command")]
    command: Vec<String>,
    pub reads: Reads,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Reads {
    /// Each SAT call of the two-solver search.
    #[serde(alias = "DIMACS", alias = "Dimacs")]
    Dimacs,
    /// The whole question.
    #[serde(alias = "QDIMACS", alias = "Qdimacs")]
    Qdimacs,
}

/// A definition whose program has been found.
#[derive(Clone, Serialize, Deserialize)]
pub struct Program {
    path: OsString,
    arguments: Vec<String>,
    pub reads: Reads,
}

fn command<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let words = Vec::<String>::deserialize(deserializer).ok();
    words.filter(|words| words.first().is_some_and(|program| !program.is_empty())).ok_or_else(
        || {
            let example = r#"command = ["cadical", "-q", "{}"]"#;
            D::Error::custom(format!(
                "list the program and its arguments as texts, as in {example}"
            ))
        },
    )
}

/// The name becomes an item of `--engines`, a cell of the CSV and a label in the report.
pub fn check_name(name: &str) -> anyhow::Result<()> {
    let is_taken = Engine::named(name).is_ok() || name == "sat-cadical";
    ensure!(!is_taken, "`{name}` is an engine of simcirc; give your solver another name");
    let is_plain = name.starts_with(char::is_alphabetic)
        && name.chars().all(|letter| letter.is_alphanumeric() || "._+-".contains(letter))
        && !matches!(name, "NA" | "NaN" | "nan");
    ensure!(
        is_plain,
        "`{}` cannot name a solver; use a word of letters, digits and . _ + -",
        printable(name)
    );
    Ok(())
}

impl Definition {
    pub fn program_name(&self) -> String {
        printable(&self.command[0])
    }

    /// The command for a reader, with quotes wherever a word could be misread.
    pub fn command_line(&self) -> String {
        let quoted = |word: &String| {
            let is_plain = |letter: char| letter.is_ascii_graphic() && !"\"'\\".contains(letter);
            if !word.is_empty() && word.chars().all(is_plain) {
                word.clone()
            } else {
                format!("{word:?}")
            }
        };
        self.command.iter().map(quoted).collect::<Vec<_>>().join(" ")
    }

    /// Looks for a bare name on the `PATH`, and for a path from the experiment's `folder`.
    pub fn find(&self, folder: &Path) -> Option<Program> {
        let (name, arguments) = self.command.split_first()?;
        let path = find_program(name, folder)?;
        Some(Program { path: path.into(), arguments: arguments.to_vec(), reads: self.reads })
    }
}

impl Program {
    pub fn solver(&self, name: &str) -> OutsideSolver {
        OutsideSolver::new(name, &self.path, &self.arguments)
    }
}
