//! Clauses as the text that solvers and proof checkers read.

use std::fmt::Display;
use std::io::{self, Write};

pub(crate) fn write_dimacs(
    out: &mut (impl Write + ?Sized),
    variables: usize,
    mut clauses: impl Iterator<Item = impl IntoIterator<Item = impl Display>> + Clone,
) -> io::Result<()> {
    writeln!(out, "p cnf {variables} {}", clauses.clone().count())?;
    clauses.try_for_each(|clause| write_list(out, clause, "\n"))
}

/// Writes numbers as DIMACS and LRAT list them, with a 0 after the last, and then `end`.
pub(crate) fn write_list(
    out: &mut (impl Write + ?Sized),
    numbers: impl IntoIterator<Item = impl Display>,
    end: &str,
) -> io::Result<()> {
    numbers.into_iter().try_for_each(|number| write!(out, "{number} "))?;
    write!(out, "0{end}")
}
