//! Certificates, and the checker that trusts no engine.
//!
//! A certificate is a folder that proves V(f) = W by unsatisfiable formulas. The lower bound says
//! that each basis vector of W is a period, and the upper bound that there is no other.
//! [`check`] builds every formula anew from the function and follows its refutation step by step.
//! [`certify`](crate::analysis::certify) makes the folder, and `docs/certificates.md` defines it.

pub(crate) mod bounds;
mod error;
pub(crate) mod formula;
mod lrat;
pub(crate) mod manifest;
mod tokens;

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

pub use error::{CheckError, Fault, Missing};

use crate::function::Kind;
use crate::gf2::{Subspace, Vector};
use crate::{Function, Limits};
use formula::Formula;
use manifest::Manifest;
use tokens::Tokens;

/// The size allowed for `certificate.json`, which alone is read whole.
pub(crate) const MAX_MANIFEST_BYTES: u64 = 64 << 20;

/// What a valid certificate proves: `basis` spans exactly the function's vectors of this `kind`
/// that flip no input outside `within`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certified {
    /// Periods or linear structures.
    pub kind: Kind,
    /// The inputs that a vector may flip, if not all.
    pub within: Option<Vec<usize>>,
    /// The space, over the inputs.
    pub basis: Subspace,
    /// For linear structures, the outputs that each basis vector negates.
    pub flips: Option<Vec<Vector>>,
    /// How many formulas were refuted.
    pub formulas: usize,
}

/// Checks the certificate in `folder`, which may come from anyone, against `function`. The
/// certificate chooses the question, so see in the result that it is the one you meant.
///
/// If a half is missing, the other is checked before that is reported.
pub fn check(
    function: &Function,
    folder: impl AsRef<Path>,
    limits: &Limits,
) -> Result<Certified, CheckError> {
    let folder = folder.as_ref();
    let manifest = read_manifest(folder)?;
    manifest.check_shape(function)?;
    let graph = bounds::posed(function, manifest.kind, manifest.within.as_deref());
    manifest.check_circuit(&graph)?;
    let basis = manifest.posed_basis();

    let mut formulas = 0;
    if manifest.lower_bound {
        for miter in bounds::miters(&graph, &basis) {
            check_refutation(folder, &miter.name(), &miter.formula(&graph, limits)?, limits)?;
            formulas += 1;
        }
    }
    if manifest.upper_bound {
        let mut no_other = bounds::NoOther::new(&graph, &basis);
        for point in &manifest.points {
            no_other.add(point, limits)?;
        }
        check_refutation(folder, bounds::NO_OTHER, &no_other.formula, limits)?;
        formulas += 1;
    }
    if let Some(missing) = Missing::among(manifest.lower_bound, manifest.upper_bound) {
        return Err(CheckError::Incomplete(missing));
    }
    let vector = |ones: &Vec<usize>| ones.iter().copied().collect();
    Ok(Certified {
        kind: manifest.kind,
        within: manifest.within,
        basis: Subspace::span(manifest.basis.iter().map(vector)),
        flips: manifest.flips.map(|flips| flips.iter().map(vector).collect()),
        formulas,
    })
}

pub(crate) fn read_manifest(folder: &Path) -> Result<Manifest, CheckError> {
    let mut text = Vec::new();
    let read = open(folder, manifest::FILE)?.take(MAX_MANIFEST_BYTES + 1).read_to_end(&mut text);
    if read.map_err(CheckError::unreadable(manifest::FILE))? as u64 > MAX_MANIFEST_BYTES {
        return Err(CheckError::Manifest(format!("it is over {} MiB", MAX_MANIFEST_BYTES >> 20)));
    }
    Manifest::parse(&text)
}

fn check_refutation(
    folder: &Path,
    name: &str,
    formula: &Formula,
    limits: &Limits,
) -> Result<(), CheckError> {
    let tokens = |file: String| open(folder, &file).map(|it| Tokens::new(it, file, limits));
    // The proof is checked against our own clauses. But outside checkers read the stored ones.
    compare(formula, &mut tokens(format!("{name}.cnf"))?)?;
    lrat::check(formula, &mut tokens(format!("{name}.lrat"))?, limits)
}

fn compare(formula: &Formula, stored: &mut Tokens) -> Result<(), CheckError> {
    if !stored.skip(b"p cnf")? {
        return Err(stored.fault(Fault::OtherFormula));
    }
    let mut expect_line = |numbers: &mut dyn Iterator<Item = i64>| {
        for number in numbers {
            if stored.number()? != number {
                return Err(stored.fault(Fault::OtherFormula));
            }
        }
        stored.end_line()
    };
    let sizes = [formula.variable_count(), formula.clauses().count()];
    expect_line(&mut sizes.iter().map(|&size| size as i64))?;
    for clause in formula.clauses() {
        expect_line(&mut clause.iter().chain(&[0]).map(|&literal| literal.into()))?;
    }
    if stored.is_at_end()? { Ok(()) } else { Err(stored.fault(Fault::OtherFormula)) }
}

/// Opens a regular file only: a link could lead anywhere, and a pipe or a device need never end.
fn open(folder: &Path, file: &str) -> Result<File, CheckError> {
    let path = folder.join(file);
    if !fs::symlink_metadata(&path).map_err(CheckError::unreadable(file))?.is_file() {
        return Err(CheckError::NotRegular(file.to_owned()));
    }
    File::open(path).map_err(CheckError::unreadable(file))
}
