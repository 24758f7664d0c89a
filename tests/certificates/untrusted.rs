//! A folder that breaks the format is refused with the cause, at little cost.

use std::fs;
use std::time::Duration;

use serde_json::{Value, json};
use simcirc::certificate::{self, CheckError, Fault, Missing};
use simcirc::{LimitReached, Limits};
use tempfile::TempDir;

use crate::{check, copy_of_stored, expression, stored_function};

fn refusal(folder: &TempDir) -> CheckError {
    check(&stored_function(), folder).unwrap_err()
}

fn with_key(key: &str, value: Value) -> TempDir {
    let folder = copy_of_stored();
    let path = folder.path().join("certificate.json");
    let mut manifest: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    manifest[key] = value;
    fs::write(path, manifest.to_string()).unwrap();
    folder
}

#[test]
fn a_bad_manifest_is_refused_with_the_rule_that_it_breaks() {
    let cases = [
        ("format_version", json!(2), "has format version 2"),
        ("inputs", json!(u64::MAX), "another function"),
        ("kind", json!("\u{1b}[2J"), "unknown variant `\\u{1b}[2J`"),
        ("kind", json!("linear_structures"), "`flips` must have a list for each"),
        ("flips", json!([[], [], []]), "none for periods"),
        ("within", json!([7]), "`within` must ascend and be below 7"),
        ("within", json!([0, 2]), "another function"),
        ("basis", json!([[0, u64::MAX]]), "`basis` must ascend"),
        ("basis", json!([[2, 0]]), "`basis` must ascend"),
        ("basis", json!([[-1]]), "invalid value"),
        ("basis", json!([[0, 2], [], [5], [6]]), "echelon"),
        ("basis", json!([[0, 2], [5], [5], [6]]), "echelon"),
        ("basis", json!([[0, 2, 5], [5], [6]]), "echelon"),
        ("points", json!([{"ones": [7], "outputs": [0]}]), "`ones` must ascend"),
        ("points", json!([{"ones": [], "outputs": [1]}]), "`outputs` must ascend"),
    ];
    for (key, value, cause) in cases {
        let refusal = refusal(&with_key(key, value)).to_string();
        assert!(refusal.contains(cause), "{key}: {refusal}");
    }
}

#[test]
fn a_bad_proof_line_is_refused_with_its_fault() {
    let number = Fault::Expected("a number of at most 18 digits");
    let cases = [
        ("", Fault::NoContradiction),
        ("999999999999999999 1 0 1 0\n", Fault::NoContradiction),
        ("9999999999999999999 0 1 0\n", number),
        ("999 0 1x 0\n", number),
        ("999 0 1\n0\n", number),
        ("999 1 0 1 0 0\n", Fault::Expected("the end of the line")),
        ("1 1 0 1 0\n", Fault::Expected("a clause number above all earlier ones")),
        ("999 4294967297 0 1 0\n", Fault::UnknownLiteral(4_294_967_297)),
        ("999 0 999 0\n", Fault::UnknownClause(999)),
        ("999 0 -1 0\n", Fault::UnknownClause(-1)),
        ("998 d 1 0\n999 1 0 1 0\n", Fault::UnknownClause(1)),
        ("999 0 0\n", Fault::DoesNotFollow),
        ("999 0 1 0\n", Fault::DoesNotFollow),
        ("999 0 2 1 0\n", Fault::DoesNotFollow),
        // What one step assumes must not hold in the next.
        ("998 1 0 1 0\n999 0 1 0\n", Fault::DoesNotFollow),
    ];
    for (proof, expected) in cases {
        let folder = copy_of_stored();
        fs::write(folder.path().join("no-other.lrat"), proof).unwrap();
        let refusal = refusal(&folder);
        let is_expected = matches!(refusal, CheckError::Invalid { fault, .. } if fault == expected);
        assert!(is_expected, "{proof}: {refusal}");
    }
}

#[test]
fn a_clause_after_the_stored_formula_is_refused() {
    let folder = copy_of_stored();
    let path = folder.path().join("ignored.cnf");
    fs::write(&path, fs::read_to_string(&path).unwrap() + "-1 0\n").unwrap();
    assert!(matches!(refusal(&folder), CheckError::Invalid { fault: Fault::OtherFormula, .. }));
}

#[test]
fn a_missing_half_is_named_after_the_other_is_checked() {
    let without_lower = with_key("lower_bound", json!(false));
    assert!(matches!(refusal(&without_lower), CheckError::Incomplete(Missing::LowerBound)));
    let without_upper = with_key("upper_bound", json!(false));
    assert!(matches!(refusal(&without_upper), CheckError::Incomplete(Missing::UpperBound)));
    fs::remove_file(without_upper.path().join("period-0.lrat")).unwrap();
    assert!(refusal(&without_upper).to_string().starts_with("cannot read period-0.lrat"));
}

#[cfg(unix)]
#[test]
fn only_regular_files_are_opened() {
    for name in ["certificate.json", "no-other.cnf", "no-other.lrat"] {
        let folder = copy_of_stored();
        let (path, moved) = (folder.path().join(name), folder.path().join("moved"));
        fs::rename(&path, &moved).unwrap();
        std::os::unix::fs::symlink(moved, path).unwrap();
        assert!(matches!(refusal(&folder), CheckError::NotRegular(file) if file == name));
    }
}

#[test]
fn a_huge_manifest_is_not_read_to_its_end() {
    let folder = copy_of_stored();
    let manifest = fs::File::create(folder.path().join("certificate.json")).unwrap();
    manifest.set_len(65 << 20).unwrap();
    assert!(refusal(&folder).to_string().contains("over 64 MiB"));
}

#[test]
fn a_function_of_another_shape_is_named_as_such() {
    let refusal = check(&expression("a & b"), copy_of_stored()).unwrap_err().to_string();
    assert!(refusal.ends_with("that has 7 inputs and 1 output, not 2 and 1"), "{refusal}");
}

#[test]
fn a_limit_is_no_verdict() {
    let cases = [
        (Limits::new(Some(Duration::ZERO), None), LimitReached::Time),
        (Limits::new(None, Some(100)), LimitReached::Memory),
    ];
    for (limits, expected) in cases {
        let checked = certificate::check(&stored_function(), copy_of_stored(), &limits);
        assert!(matches!(checked, Err(CheckError::Limit(limit)) if limit == expected));
    }
}

#[test]
fn the_clauses_that_a_proof_keeps_count_against_the_memory() {
    let (folder, limits) = (copy_of_stored(), Limits::new(None, Some(1 << 20)));
    assert!(certificate::check(&stored_function(), &folder, &limits).is_ok());
    let proof: String = (1000..21_000).map(|id| format!("{id} 1 0 1 0\n")).collect();
    fs::write(folder.path().join("no-other.lrat"), proof).unwrap();
    let checked = certificate::check(&stored_function(), &folder, &limits);
    assert!(matches!(checked, Err(CheckError::Limit(LimitReached::Memory))));
}
