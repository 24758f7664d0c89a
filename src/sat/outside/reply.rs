//! What a solver answers, by the conventions of the SAT and QBF competitions.

use std::process::ExitStatus;

use crate::LimitReached;

/// Why an outside solver gave no answer. Each text is a clause about the solver.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolverFailure {
    /// It was ended at a limit.
    #[error("was ended, as {0}")]
    Limit(LimitReached),
    /// It could not be started, or its files could not be written.
    #[error("could not be run: {0}")]
    Io(#[from] std::io::Error),
    /// It crashed, or ended with a status that is no answer.
    #[error("ended with {status}{}{complaint}", if complaint.is_empty() { "" } else { ": " })]
    Crashed {
        /// How it ended.
        status: ExitStatus,
        /// The last line of its standard error.
        complaint: String,
    },
    /// It said neither yes nor no, or both.
    #[error(
        "gave no clear answer: expected a line `s SATISFIABLE` or `s UNSATISFIABLE`, or the exit status 10 or 20"
    )]
    Unclear,
    /// It said yes without a model.
    #[error("said satisfiable, and printed no model on lines that start with `v`")]
    NoModel,
    /// It said yes, with a model that is none.
    #[error("gave a wrong model, which leaves a clause false")]
    FalseModel,
    /// It printed far more than any answer needs.
    #[error("kept printing, and was ended")]
    Flooded,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Reply {
    pub(crate) is_satisfiable: bool,
    /// The literals that it says are true.
    pub(super) model: Vec<i32>,
}

impl Reply {
    /// Reads the standard output of a solver that exited with `code`.
    pub(super) fn parse(output: &str, code: i32) -> Result<Self, SolverFailure> {
        let mut verdicts = match code {
            10 => vec![true],
            20 => vec![false],
            _ => Vec::new(),
        };
        let mut model = Vec::new();
        for line in output.lines() {
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                ["s", "SATISFIABLE"] | ["s", "cnf", "1", ..] | ["SAT" | "SATISFIABLE"] => {
                    verdicts.push(true);
                }
                ["s", "UNSATISFIABLE"] | ["s", "cnf", "0", ..] | ["UNSAT" | "UNSATISFIABLE"] => {
                    verdicts.push(false);
                }
                // MiniSat's result file has the literals without the `v`.
                ["v", ref words @ ..] | ref words => {
                    let literals: Result<Vec<i32>, _> = words.iter().map(|it| it.parse()).collect();
                    model.extend(literals.unwrap_or_default());
                }
            }
        }
        model.retain(|&literal| literal != 0);
        verdicts.dedup();
        match verdicts[..] {
            [is_satisfiable] => Ok(Self { is_satisfiable, model }),
            _ => Err(SolverFailure::Unclear),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_is_a_line_or_an_exit_status() {
        for (output, code, is_satisfiable, model) in [
            ("c 7\ns SATISFIABLE\r\nv 1 -2\nv 3 0\n", 10, true, vec![1, -2, 3]),
            ("SAT\n-1 2 0\n", 0, true, vec![-1, 2]),
            ("s cnf 1 9 4\n", 0, true, vec![]),
            ("s UNSATISFIABLE\n", 0, false, vec![]),
            ("", 20, false, vec![]),
        ] {
            assert_eq!(Reply::parse(output, code).unwrap(), Reply { is_satisfiable, model });
        }
    }

    #[test]
    fn neither_verdict_or_both_is_no_answer() {
        for (output, code) in [("", 0), ("s UNKNOWN", 0), ("s SATISFIABLE", 20), ("c SAT", 0)] {
            assert!(matches!(Reply::parse(output, code), Err(SolverFailure::Unclear)), "{output}");
        }
    }
}
