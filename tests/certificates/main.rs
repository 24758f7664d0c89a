//! Making and checking certificates through the library. The forgeries need the checker's own
//! formulas, and so are tested in `src/analysis/certify`.

#[cfg(feature = "cadical")]
mod making;
mod untrusted;

use std::fs;
use std::path::Path;

use simcirc::certificate::{self, Certified, CheckError};
use simcirc::gf2::Vector;
use simcirc::{Function, Limits, formats};
use tempfile::TempDir;

fn expression(text: &str) -> Function {
    formats::parse_expression(text).unwrap().function
}

/// The function of the certificate in `version-1`, which has all three kinds of formula.
fn stored_function() -> Function {
    expression(include_str!("function.formula").trim())
}

fn copy_of_stored() -> TempDir {
    let copy = TempDir::new().unwrap();
    for entry in fs::read_dir("tests/certificates/version-1").unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), copy.path().join(entry.file_name())).unwrap();
    }
    copy
}

fn check(function: &Function, folder: impl AsRef<Path>) -> Result<Certified, CheckError> {
    certificate::check(function, folder, &Limits::default())
}

/// If this fails, the encoding has changed, and users' certificates would be refused too.
#[test]
fn a_stored_certificate_of_version_1_is_valid() {
    let certified = check(&stored_function(), copy_of_stored()).unwrap();
    let basis = [Vector::from_iter([0, 1]), Vector::unit(5), Vector::unit(6)];
    assert_eq!((certified.basis.basis(), certified.formulas), (&basis[..], 3));
}

#[cfg(not(feature = "cadical"))]
#[test]
fn a_build_without_cadical_says_why_it_makes_none() {
    use simcirc::analysis::{self, CertifyError, Options};

    let (function, folder, options) = (stored_function(), TempDir::new().unwrap(), Options::new());
    let made =
        analysis::certify(&function, &analysis::periods(&function, &options), &folder, &options);
    assert!(matches!(made, Err(CertifyError::NoCadical)));
    assert!(analysis::prepare_to_certify(&folder).unwrap_err().to_string().contains("`cadical`"));
}
