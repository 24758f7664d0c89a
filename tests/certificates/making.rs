//! What `certify` writes, what it keeps at a limit, and what it leaves alone.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::Duration;

use simcirc::analysis::{self, Certification, CertifyError, Kind, Options, Status};
use simcirc::certificate::{CheckError, Missing};
use simcirc::circuit::CircuitBuilder;
use simcirc::families::Family;
use simcirc::{Function, Limits, Names};
use tempfile::TempDir;

use crate::{check, copy_of_stored, expression, stored_function};

fn certify(function: &Function, folder: impl AsRef<Path>) -> Result<Certification, CertifyError> {
    let options = Options::new();
    analysis::certify(function, &analysis::periods(function, &options), folder, &options)
}

fn member(family: &str, n: usize, seed: u64) -> Function {
    Family::named(family).unwrap().generate(n, seed, &BTreeMap::new()).unwrap().function
}

fn names_in(folder: impl AsRef<Path>) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let mut names: Vec<String> = entries.map(|it| it.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn every_question_is_certified_for_circuits_and_diagrams() {
    let families = ["planted", "random-circuit", "random-bdd", "two-to-one"];
    let mut functions: Vec<Function> = families.iter().map(|name| member(name, 8, 1)).collect();
    functions.extend(["a ^ b ^ (c & d)", "a & !a", "1"].map(expression));
    functions.push(stored_function().to_bdd(&Limits::default()).unwrap().into_owned().into());
    functions.push(member("pigeonhole", 4, 0).to_circuit().reduction().unwrap().into());
    let folder = TempDir::new().unwrap();
    for function in &functions {
        let even: Vec<usize> = (0..function.input_count()).step_by(2).collect();
        for within in [None, Some(even)] {
            let options = within.iter().fold(Options::new(), |it, set| it.within(set.clone()));
            for find in [analysis::periods, analysis::linear_structures] {
                let space = find(function, &options);
                let made = analysis::certify(function, &space, &folder, &options).unwrap();
                assert_eq!((made.missing, made.status), (None, Status::Solved));
                assert_eq!(names_in(&folder).len(), 2 * made.formulas + 1);
                let certified = check(function, &folder).unwrap();
                assert_eq!((certified.kind, &certified.within), (space.kind(), &within));
                assert_eq!((certified.basis, certified.flips), (space.proven, space.flips));
            }
        }
    }
}

#[test]
fn a_linear_structure_with_other_flips_is_refused() {
    let (function, folder) = (expression("a ^ (b & c)"), TempDir::new().unwrap());
    let space = analysis::linear_structures(&function, &Options::new());
    analysis::certify(&function, &space, &folder, &Options::new()).unwrap();
    assert_eq!(check(&function, &folder).unwrap().kind, Kind::LinearStructures);
    let path = folder.path().join("certificate.json");
    let forged = fs::read_to_string(&path).unwrap().replace(r#""flips":[[0]]"#, r#""flips":[[]]"#);
    fs::write(path, forged).unwrap();
    assert!(check(&function, &folder).unwrap_err().to_string().starts_with("period-0.cnf"));
}

#[test]
fn hundreds_of_ignored_inputs_share_one_formula() {
    // Input 0 matters, the next 200 are read in vain, and the last 200 are not read.
    let mut builder = CircuitBuilder::new(401);
    let inputs = builder.inputs();
    let mut output = inputs[0];
    for &input in &inputs[1..=200] {
        let (high, low) = (builder.and(input, output), builder.and(!input, output));
        output = builder.xor(high, low);
    }
    let function = builder.finish(&[output], Names::default()).into();
    let folder = TempDir::new().unwrap();
    assert_eq!(certify(&function, &folder).unwrap().formulas, 2);
    assert!(folder.path().join("ignored.cnf").is_file());
    assert_eq!(check(&function, &folder).unwrap().basis.dimension(), 400);
}

#[test]
fn at_a_limit_the_finished_half_is_kept() {
    // The only period flips the unread input, which needs no formula and so no time.
    let builder = CircuitBuilder::new(2);
    let first = builder.inputs()[0];
    let function: Function = builder.finish(&[first], Names::default()).into();
    let cases = [(function, Missing::UpperBound), (stored_function(), Missing::Both)];
    for (function, missing) in cases {
        let (space, folder) = (analysis::periods(&function, &Options::new()), copy_of_stored());
        let options = Options::new().timeout(Duration::ZERO);
        let made = analysis::certify(&function, &space, &folder, &options).unwrap();
        assert_eq!((made.missing, made.status), (Some(missing), Status::Timeout));
        assert_eq!(names_in(&folder), ["certificate.json"]);
        assert!(
            matches!(check(&function, &folder), Err(CheckError::Incomplete(it)) if it == missing)
        );
    }
}

#[test]
fn a_space_that_is_not_settled_gets_its_lower_bound() {
    let (function, folder) = (stored_function(), TempDir::new().unwrap());
    let mut space = analysis::periods(&function, &Options::new());
    space.dimension_at_most += 1;
    let made = analysis::certify(&function, &space, &folder, &Options::new()).unwrap();
    assert_eq!((made.missing, made.formulas), (Some(Missing::UpperBound), 2));
    assert!(matches!(check(&function, &folder), Err(CheckError::Incomplete(Missing::UpperBound))));
}

#[test]
fn a_wrong_space_is_an_error_and_costs_no_older_certificate() {
    let parent = TempDir::new().unwrap();
    let (function, folder) = (expression("q & (p ^ r)"), parent.path().join("proof"));
    certify(&function, &folder).unwrap();
    for other in ["a & b & c", "a ^ b ^ c", "a & b & (c ^ d)"].map(expression) {
        let space = analysis::periods(&other, &Options::new());
        let made = analysis::certify(&function, &space, &folder, &Options::new());
        assert!(matches!(made, Err(CertifyError::WrongSpace(_))), "{made:?}");
    }
    assert!(check(&function, &folder).is_ok());
    assert_eq!(names_in(&parent), ["proof"]);
}

#[test]
fn a_certificate_replaces_another_whole() {
    let parent = TempDir::new().unwrap();
    let folder = parent.path().join("new/proof");
    certify(&stored_function(), &folder).unwrap();
    let made = certify(&expression("a & b"), &folder).unwrap();
    let names = names_in(&folder);
    assert_eq!(names, ["certificate.json", "no-other.cnf", "no-other.lrat"]);
    let size = |name: &String| fs::metadata(folder.join(name)).unwrap().len();
    assert_eq!(made.bytes, names.iter().map(size).sum::<u64>());
    assert_eq!(names_in(parent.path().join("new")), ["proof"]);
}

#[test]
fn nothing_but_a_certificate_is_replaced() {
    let alone = |name| (TempDir::new().unwrap(), name);
    let cases = [
        alone("notes.txt"),
        alone("no-other.cnf"),
        alone("certificate.json"),
        (copy_of_stored(), "mine.cnf"),
    ];
    for (folder, name) in cases {
        let file = folder.path().join(name);
        fs::write(&file, "{}").unwrap();
        for target in [folder.path(), &file] {
            assert!(matches!(analysis::prepare_to_certify(target), Err(CertifyError::Occupied(_))));
            assert!(matches!(certify(&stored_function(), target), Err(CertifyError::Occupied(_))));
        }
        assert_eq!(fs::read_to_string(file).unwrap(), "{}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_to_the_folder_stays_a_link() {
    let parent = TempDir::new().unwrap();
    let (link, folder) = (parent.path().join("link"), parent.path().join("folder"));
    fs::create_dir(&folder).unwrap();
    std::os::unix::fs::symlink(&folder, &link).unwrap();
    certify(&stored_function(), &link).unwrap();
    assert!(link.is_symlink() && check(&stored_function(), folder).is_ok());
}
