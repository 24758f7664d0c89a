//! The answers of `check`.

use std::io::{self, Write};

use serde::Serialize;
use simcirc::Names;
use simcirc::analysis::{Checked, Kind};
use simcirc::certificate::Certified;
use simcirc::gf2::Vector;

use super::output::Printable;
use super::space::{self, listed_briefly, noun, reason};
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

/// What a valid certificate proves.
#[derive(Serialize)]
pub struct CertificateVerdict<'a> {
    #[serde(skip)]
    heading: String,
    #[serde(skip)]
    kind: Kind,
    valid: bool,
    #[serde(flatten)]
    names: &'a Names,
    dimension: usize,
    basis: &'a [Vector],
    #[serde(skip_serializing_if = "Option::is_none")]
    flips: Option<&'a [Vector]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    within: Option<&'a [usize]>,
}

impl<'a> CertificateVerdict<'a> {
    pub fn new(heading: String, names: &'a Names, certified: &'a Certified) -> Self {
        let Certified { kind, basis, flips, within, .. } = certified;
        let (flips, within) = (flips.as_deref(), within.as_deref());
        let (dimension, basis) = (basis.dimension(), basis.basis());
        Self { heading, kind: *kind, valid: true, names, dimension, basis, flips, within }
    }
}

impl Printable for CertificateVerdict<'_> {
    fn describe(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}\nThe certificate is valid.", self.heading)?;
        if let Some(inputs) = self.within {
            writeln!(
                out,
                "It is only about these inputs: {}",
                listed_briefly(inputs, &self.names.inputs)
            )?;
        }
        let (noun, end) = (noun(self.kind), if self.basis.is_empty() { '.' } else { ':' });
        writeln!(out, "The space of {noun}s has dimension {}{end}", self.dimension)?;
        space::basis(out, self.basis, self.flips, self.names)
    }
}
