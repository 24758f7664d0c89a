//! Property tests: a false claim has a satisfiable formula, and every forgery is refused.

use std::fs;
use std::path::PathBuf;

use proptest::prelude::*;
use tempfile::TempDir;

use super::refuter::write_dimacs;
use crate::analysis::{self, Options};
use crate::certificate::bounds::{NO_OTHER, NoOther, miters};
use crate::certificate::formula::Formula;
use crate::certificate::manifest::{self, Manifest, Point, fingerprint};
use crate::certificate::{CheckError, Fault, check, read_manifest};
use crate::circuit::{Circuit, CircuitBuilder, Graph};
use crate::gf2::{Subspace, Vector};
use crate::sat::{Solver, Varisat};
use crate::support::random::Random;
use crate::testing::{periods_by_definition, point, random_graph, seeded};
use crate::{Function, Limits, Names};

const INPUTS: usize = 6;
const OUTPUTS: usize = 3;

fn function_of(graph: &Graph) -> Function {
    Circuit::new(graph.clone(), Names::default()).into()
}

/// The formulas of a claim with their names, the upper bound last.
fn formulas(graph: &Graph, basis: &[Vector], points: &[Point]) -> Vec<(String, Formula)> {
    let limits = Limits::default();
    let mut no_other = NoOther::new(graph, basis);
    points.iter().for_each(|point| no_other.add(point, &limits).unwrap());
    let lower = miters(graph, basis).into_iter();
    let lower = lower.map(|miter| (miter.name(), miter.formula(graph, &limits).unwrap()));
    lower.chain([(NO_OTHER.to_owned(), no_other.formula)]).collect()
}

fn is_unsatisfiable(formula: &Formula) -> bool {
    let mut solver = Varisat::new(&Limits::default());
    formula.clauses().for_each(|clause| solver.add_clause(clause));
    solver.solve(&[], None) == Ok(Some(false))
}

/// `space` with a vector added, one dropped and one changed, as far as there is one.
fn false_claims(space: &Subspace, random: &mut Random) -> Vec<Subspace> {
    let outside = (0..100).map(|_| random.vector(INPUTS)).find(|it| !space.contains(it));
    let mut rest = space.basis().to_vec();
    random.shuffle(&mut rest);
    rest.pop();
    let with_outside = |basis: &[Vector]| Subspace::span(basis.iter().chain(&outside).cloned());
    let claims = [with_outside(space.basis()), with_outside(&rest), Subspace::span(rest)];
    claims.into_iter().filter(|claim| claim != space).collect()
}

/// A true certificate, of which a forger changes one thing at a time.
struct Original {
    graph: Graph,
    folder: TempDir,
}

impl Original {
    fn new(random: &mut Random) -> Self {
        let (graph, folder) = (random_graph(random, INPUTS, OUTPUTS), TempDir::new().unwrap());
        let (function, options) = (function_of(&graph), Options::new());
        let space = analysis::periods(&function, &options);
        analysis::certify(&function, &space, &folder, &options).unwrap();
        let certified = check(&function, &folder, &Limits::default()).unwrap();
        assert_eq!(certified.basis, periods_by_definition(&graph));
        Self { graph, folder }
    }

    fn manifest(&self) -> Manifest {
        read_manifest(self.folder.path()).unwrap()
    }

    /// The name and the text of each file whose name ends like this.
    fn files(&self, ending: &str) -> Vec<(String, String)> {
        let paths = fs::read_dir(&self.folder).unwrap().map(|entry| entry.unwrap().path());
        let name = |path: &PathBuf| path.file_name().unwrap().to_str().unwrap().to_owned();
        let mut files: Vec<_> =
            paths.map(|path| (name(&path), fs::read_to_string(path).unwrap())).collect();
        files.retain(|(name, _)| name.ends_with(ending));
        files.sort();
        files
    }

    /// Why a copy with these files `changed` is refused for `graph`.
    fn refusal(&self, graph: &Graph, changed: Vec<(String, String)>) -> CheckError {
        let copy = TempDir::new().unwrap();
        for (name, text) in self.files("").into_iter().chain(changed) {
            fs::write(copy.path().join(name), text).unwrap();
        }
        check(&function_of(graph), &copy, &Limits::default()).unwrap_err()
    }

    /// The fault in `file` if it has this `text`.
    fn fault(&self, file: &str, text: &str) -> Fault {
        match self.refusal(&self.graph, vec![(file.to_owned(), text.to_owned())]) {
            CheckError::Invalid { file: blamed, fault, .. } if blamed == file => fault,
            other => panic!("{file}: {other}"),
        }
    }

    /// A false `manifest` fails at a formula. With the formulas that fit it, it fails at a proof.
    fn assert_refused(&self, graph: &Graph, manifest: &Manifest) {
        let mut files = vec![(manifest::FILE.to_owned(), serde_json::to_string(manifest).unwrap())];
        match self.refusal(graph, files.clone()) {
            CheckError::Invalid { fault: Fault::OtherFormula, .. } => {}
            CheckError::Unreadable { file, .. } if file.ends_with(".cnf") => {}
            other => panic!("{other}"),
        }
        for (name, formula) in formulas(graph, &manifest.posed_basis(), &manifest.points) {
            let mut text = Vec::new();
            write_dimacs(&mut text, &formula).unwrap();
            files.push((format!("{name}.cnf"), String::from_utf8(text).unwrap()));
            let proof = format!("{name}.lrat");
            if self.files(&proof).is_empty() {
                files.push((proof, self.files(".lrat").swap_remove(0).1));
            }
        }
        let refusal = self.refusal(graph, files);
        let blames_a_proof =
            matches!(&refusal, CheckError::Invalid { file, .. } if file.ends_with(".lrat"));
        assert!(blames_a_proof, "{refusal}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn with_all_points_the_formulas_say_exactly_what_is_claimed(seed: u64) {
        let random = &mut Random::new(seed);
        let graph = random_graph(random, INPUTS, OUTPUTS);
        let at = |bits| Point { ones: point(bits).ones().collect(), outputs: (0..OUTPUTS).collect() };
        let points: Vec<Point> = (0..1 << INPUTS).map(at).collect();
        let periods = periods_by_definition(&graph);
        let mut claims = false_claims(&periods, random);
        claims.extend([periods.clone(), Subspace::full(INPUTS)]);
        for claim in claims {
            let mut lower = formulas(&graph, claim.basis(), &points);
            let (_, upper) = lower.pop().unwrap();
            let is_below = claim.basis().iter().all(|vector| periods.contains(vector));
            prop_assert_eq!(lower.iter().all(|(_, formula)| is_unsatisfiable(formula)), is_below);
            if is_below {
                prop_assert_eq!(is_unsatisfiable(&upper), claim == periods);
            }
        }
    }

    #[test]
    fn a_vector_added_dropped_or_changed_is_refused(seed: u64) {
        let random = &mut Random::new(seed);
        let original = Original::new(random);
        for claim in false_claims(&periods_by_definition(&original.graph), random) {
            let basis = claim.basis().iter().map(|vector| vector.ones().collect()).collect();
            original.assert_refused(&original.graph, &Manifest { basis, ..original.manifest() });
        }
    }

    #[test]
    fn a_needed_point_removed_is_refused(seed: u64) {
        let original = Original::new(&mut Random::new(seed));
        let mut manifest = original.manifest();
        prop_assume!(!manifest.points.is_empty());
        // The last round adds at most two points, and before it there was a model.
        manifest.points.truncate(manifest.points.len().saturating_sub(2));
        original.assert_refused(&original.graph, &manifest);
    }

    #[test]
    fn a_function_that_differs_at_one_point_is_refused(seed: u64) {
        let random = &mut Random::new(seed);
        let original = Original::new(random);
        let mut builder = CircuitBuilder::new(INPUTS);
        let inputs = builder.inputs();
        let mut outputs = builder.embed(&original.graph, &inputs);
        let literals: Vec<_> = inputs.iter().map(|input| input.negated_if(random.bit())).collect();
        let minterm = builder.and_all(&literals);
        outputs[0] = builder.xor(outputs[0], minterm);
        let other = builder.into_graph(&outputs);
        prop_assert!(matches!(original.refusal(&other, Vec::new()), CheckError::OtherFunction(_)));
        // If the claim is false for the other function, a forged fingerprint does not help.
        if periods_by_definition(&other) != periods_by_definition(&original.graph) {
            let manifest = Manifest { fingerprint: fingerprint(&other), ..original.manifest() };
            original.assert_refused(&other, &manifest);
        }
    }

    #[test]
    fn any_proof_step_removed_is_refused(seed: u64) {
        let random = &mut Random::new(seed);
        let original = Original::new(random);
        for (file, proof) in original.files(".lrat") {
            let mut lines: Vec<&str> = proof.split_inclusive('\n').collect();
            let steps: Vec<usize> = (0..lines.len()).filter(|&at| !lines[at].contains('d')).collect();
            let removed = steps[random.below(steps.len())];
            lines.remove(removed);
            let fault = original.fault(&file, &lines.concat());
            if removed == lines.len() {
                prop_assert_eq!(fault, Fault::NoContradiction);
            } else {
                prop_assert!(matches!(fault, Fault::UnknownClause(_)), "{fault}");
            }
        }
    }

    #[test]
    fn a_formula_swapped_for_a_trivial_one_is_refused(seed: u64) {
        let original = Original::new(&mut Random::new(seed));
        for (file, _) in original.files(".cnf") {
            let swapped = vec![
                (file.clone(), "p cnf 1 2\n1 0\n-1 0\n".to_owned()),
                (file.replace(".cnf", ".lrat"), "3 0 1 2 0\n".to_owned()),
            ];
            let refusal = original.refusal(&original.graph, swapped).to_string();
            prop_assert_eq!(refusal, format!("{file}, line 1: {}", Fault::OtherFormula));
        }
    }

    #[test]
    fn a_truncated_file_is_refused(seed: u64) {
        let random = &mut Random::new(seed);
        let original = Original::new(random);
        for (file, text) in original.files("") {
            for length in [random.below(text.len()), text.len() - 1] {
                let start = &text[..length];
                if file == manifest::FILE {
                    let refusal = original.refusal(&original.graph, vec![(file.clone(), start.to_owned())]);
                    prop_assert!(refusal.to_string().contains("malformed: EOF"), "{refusal}");
                } else {
                    let fault = original.fault(&file, start);
                    prop_assert!(matches!(fault, Fault::Truncated | Fault::NoContradiction), "{fault}");
                }
            }
        }
    }
}
