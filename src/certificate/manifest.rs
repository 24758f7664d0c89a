//! `certificate.json`: the question, the basis and the points.

use serde::{Deserialize, Serialize};

use super::error::CheckError;
use crate::Function;
use crate::circuit::Graph;
use crate::function::Kind;
use crate::gf2::Vector;
use crate::support::hash::fnv1a;
use crate::support::text::{count, printable};

pub(crate) const FILE: &str = "certificate.json";
pub(crate) const FORMAT_VERSION: u64 = 1;
/// A parser's complaint quotes the file, at any length.
const MAX_COMPLAINT_CHARS: usize = 200;

/// Every list of positions ascends.
#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub(crate) format_version: u64,
    pub(crate) inputs: usize,
    pub(crate) outputs: usize,
    pub(crate) fingerprint: String,
    #[serde(with = "KindName")]
    pub(crate) kind: Kind,
    pub(crate) within: Option<Vec<usize>>,
    pub(crate) basis: Vec<Vec<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) flips: Option<Vec<Vec<usize>>>,
    pub(crate) lower_bound: bool,
    pub(crate) upper_bound: bool,
    pub(crate) points: Vec<Point>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Kind", rename_all = "snake_case")]
enum KindName {
    Periods,
    LinearStructures,
}

/// A point of the posed circuit, and the outputs that are compared there.
#[derive(Serialize, Deserialize)]
pub(crate) struct Point {
    pub(crate) ones: Vec<usize>,
    pub(crate) outputs: Vec<usize>,
}

impl Manifest {
    pub(super) fn parse(text: &[u8]) -> Result<Self, CheckError> {
        #[derive(Deserialize)]
        struct Versioned {
            format_version: u64,
        }
        let malformed = |error: serde_json::Error| {
            let complaint: String = error.to_string().chars().take(MAX_COMPLAINT_CHARS).collect();
            CheckError::Manifest(printable(&complaint))
        };
        match serde_json::from_slice(text).map_err(malformed)? {
            Versioned { format_version: FORMAT_VERSION } => {
                serde_json::from_slice(text).map_err(malformed)
            }
            Versioned { format_version } => Err(CheckError::Version(format_version)),
        }
    }

    /// Sees that the question and the basis fit `function`, and that the basis is canonical.
    pub(crate) fn check_shape(&self, function: &Function) -> Result<(), CheckError> {
        let (n, m) = (function.input_count(), function.output_count());
        if (self.inputs, self.outputs) != (n, m) {
            let (inputs, outputs) = (count(self.inputs, "input"), count(self.outputs, "output"));
            let difference = format!("that has {inputs} and {outputs}, not {n} and {m}");
            return Err(CheckError::OtherFunction(difference));
        }
        check_positions("within", &self.within, n)?;
        check_positions("basis", &self.basis, n)?;
        check_positions("flips", self.flips.iter().flatten(), m)?;
        let is_linear = self.kind == Kind::LinearStructures;
        if self.flips.as_ref().map(Vec::len) != is_linear.then_some(self.basis.len()) {
            let rule = "`flips` must have a list for each linear structure, and none for periods";
            return Err(CheckError::Manifest(rule.to_owned()));
        }
        let pivots: Vec<usize> = self.basis.iter().filter_map(|it| it.first().copied()).collect();
        let mut other_ones = self.basis.iter().flat_map(|ones| ones.iter().skip(1));
        if pivots.len() < self.basis.len()
            || !pivots.is_sorted_by(|a, b| a < b)
            || other_ones.any(|one| pivots.binary_search(one).is_ok())
        {
            return Err(CheckError::Manifest("`basis` is not in reduced echelon form".to_owned()));
        }
        Ok(())
    }

    /// Sees that the fingerprint and the points fit the posed circuit.
    pub(super) fn check_circuit(&self, graph: &Graph) -> Result<(), CheckError> {
        if self.fingerprint != fingerprint(graph) {
            return Err(CheckError::OtherFunction("the gates differ".to_owned()));
        }
        check_positions("ones", self.points.iter().map(|it| &it.ones), graph.input_count())?;
        check_positions("outputs", self.points.iter().map(|it| &it.outputs), graph.outputs().len())
    }

    /// The basis over the inputs of the posed circuit, where the flips follow the function's inputs.
    pub(crate) fn posed_basis(&self) -> Vec<Vector> {
        let vector = |(position, ones): (usize, &Vec<usize>)| {
            let flips = self.flips.iter().flat_map(|flips| &flips[position]);
            ones.iter().copied().chain(flips.map(|output| self.inputs + output)).collect()
        };
        self.basis.iter().enumerate().map(vector).collect()
    }
}

fn check_positions<'a>(
    key: &str,
    lists: impl IntoIterator<Item = &'a Vec<usize>>,
    end: usize,
) -> Result<(), CheckError> {
    let fits = |list: &Vec<usize>| list.is_sorted_by(|a, b| a < b) && list.last() < Some(&end);
    if lists.into_iter().all(fits) {
        return Ok(());
    }
    Err(CheckError::Manifest(format!("the positions in `{key}` must ascend and be below {end}")))
}

/// FNV-1a of the gates and outputs. It tells a mix-up of files from a forgery; no proof rests on it.
pub(crate) fn fingerprint(graph: &Graph) -> String {
    let lits = graph.gates().flat_map(|(_, gate)| gate.fanins()).chain(graph.outputs().to_vec());
    let bytes = lits.flat_map(|lit| (lit.code() as u32).to_le_bytes());
    format!("{:016x}", fnv1a(bytes))
}
