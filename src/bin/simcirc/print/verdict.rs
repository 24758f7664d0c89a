//! The answers of `check`.

use std::io::{self, Write};

use serde::Serialize;
use simcirc::Names;
use simcirc::analysis::{Checked, Kind};
use simcirc::gf2::Vector;

use super::output::Printable;
use super::space::{noun, reason};
use super::words::{listed, point, shift};

/// Whether one shift is a period.
#[derive(Serialize)]
pub struct ShiftVerdict<'a> {
    #[serde(skip)]
    pub heading: String,
    #[serde(skip)]
    pub kind: Kind,
    #[serde(flatten)]
    pub names: &'a Names,
    pub period: &'a Vector,
    #[serde(flatten)]
    pub checked: &'a Checked,
}

impl Printable for ShiftVerdict<'_> {
    fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        let (Checked { status, holds, witness, flips, .. }, noun) = (self.checked, noun(self.kind));
        writeln!(out, "{}\nThe shift s is\n  {}", self.heading, shift(self.period, self.names))?;
        match (holds, witness, flips.as_ref().filter(|flips| !flips.is_zero())) {
            (None, ..) => {
                writeln!(out, "Whether it is a {noun} is not settled{}.", reason(*status))
            }
            (_, None, None) => {
                writeln!(out, "It is a {noun}: f(x + s) = f(x) is proven for all x.")
            }
            (_, None, Some(flips)) => {
                let negated = listed(flips.ones(), &self.names.outputs);
                writeln!(out, "It is a {noun}: for all x, it is proven to negate just {negated}.")
            }
            (_, Some(witness), _) => {
                let failure = match self.kind {
                    Kind::LinearStructures => "f(x) + f(x + s) differs from f(0) + f(s)",
                    _ => "f(x + s) differs from f(x)",
                };
                writeln!(
                    out,
                    "It is no {noun}: {failure} at the point x\n  {}",
                    point(witness, self.names)
                )
            }
        }
    }
}
