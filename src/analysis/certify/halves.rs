//! The two halves of a certificate, which take turns so that a hard one does not cost the other.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use super::folder::Draft;
use super::lower_bound::LowerBound;
use super::outcome::{Certification, CertifyError};
use super::refuter::Halt;
use super::upper_bound::UpperBound;
use crate::analysis::options::Options;
use crate::analysis::space::Space;
use crate::certificate::manifest::{self, FORMAT_VERSION, Manifest, fingerprint};
use crate::certificate::{MAX_MANIFEST_BYTES, Missing, bounds};
use crate::circuit::Graph;
use crate::gf2::Vector;
use crate::run::Status;
use crate::{Function, LimitReached};

/// Turns double from this length, because the solver begins anew with some of its work at each.
const FIRST_TURN: Duration = Duration::from_millis(100);

/// How far one half is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Working,
    Certified,
    Stopped(LimitReached),
    /// An upper bound for a space that is not settled, which may well be false.
    Skipped,
}

impl Stage {
    fn take_turn(
        &mut self,
        length: Duration,
        advance: impl FnOnce(Instant) -> Result<bool, Halt>,
    ) -> Result<(), CertifyError> {
        if *self == Self::Working {
            match advance(Instant::now() + length) {
                Ok(false) => {}
                Ok(true) => *self = Self::Certified,
                Err(Halt::Limit(limit)) => *self = Self::Stopped(limit),
                Err(Halt::Error(error)) => return Err(error),
            }
        }
        Ok(())
    }
}

pub(super) fn certify(
    function: &Function,
    space: &Space,
    folder: &Path,
    options: &Options,
) -> Result<Certification, CertifyError> {
    let (start, limits) = (Instant::now(), options.run.limits());
    let draft = Draft::begin(folder)?;
    let graph = bounds::posed(function, space.kind(), options.within.as_deref());
    let mut manifest = claim(function, &graph, space, options)?;
    let basis = manifest.posed_basis();

    let mut lower = LowerBound::new(&graph, &basis, &draft, &limits);
    let mut upper = UpperBound::new(&graph, &basis, &draft, &limits)?;
    let mut lower_stage = Stage::Working;
    let mut upper_stage = space.dimension().map_or(Stage::Skipped, |_| Stage::Working);
    let mut turn = FIRST_TURN;
    while [lower_stage, upper_stage].contains(&Stage::Working) {
        lower_stage.take_turn(turn, |pause_at| lower.advance(pause_at))?;
        upper_stage.take_turn(turn, |pause_at| upper.advance(pause_at))?;
        turn *= 2;
    }

    manifest.lower_bound = lower_stage == Stage::Certified;
    manifest.upper_bound = upper_stage == Stage::Certified;
    if !manifest.lower_bound {
        lower.withdraw()?;
    }
    if manifest.upper_bound {
        manifest.points = std::mem::take(&mut upper.points);
    }
    let formulas = lower.stored + usize::from(manifest.upper_bound);
    drop((lower, upper));
    write_manifest(&manifest, &draft)?;
    let limit = [lower_stage, upper_stage].into_iter().find_map(|stage| match stage {
        Stage::Stopped(limit) => Some(limit),
        _ => None,
    });
    Ok(Certification {
        missing: Missing::among(manifest.lower_bound, manifest.upper_bound),
        status: limit.map_or(Status::Solved, |limit| options.run.status_at(limit)),
        formulas,
        points: manifest.points.len(),
        bytes: draft.finish()?,
        seconds: start.elapsed().as_secs_f64(),
    })
}

/// The manifest before anything is proven. `graph` is the posed circuit.
fn claim(
    function: &Function,
    graph: &Graph,
    space: &Space,
    options: &Options,
) -> Result<Manifest, CertifyError> {
    let inputs = function.input_count();
    let lists = |vectors: &[Vector]| vectors.iter().map(|it| it.ones().collect()).collect();
    let within = options.within.as_ref().map(|within| {
        let within: Vector = within.iter().copied().filter(|&input| input < inputs).collect();
        within.ones().collect()
    });
    let manifest = Manifest {
        format_version: FORMAT_VERSION,
        inputs,
        outputs: function.output_count(),
        fingerprint: fingerprint(graph),
        kind: space.kind(),
        within,
        basis: lists(space.basis()),
        flips: space.flips.as_deref().map(lists),
        lower_bound: false,
        upper_bound: false,
        points: Vec::new(),
    };
    let reason = "its vectors have more coordinates";
    manifest.check_shape(function).map_err(|_| CertifyError::WrongSpace(reason.to_owned()))?;
    Ok(manifest)
}

fn write_manifest(manifest: &Manifest, draft: &Draft) -> std::io::Result<()> {
    let text = serde_json::to_vec(manifest)?;
    if text.len() as u64 > MAX_MANIFEST_BYTES {
        return Err(std::io::Error::other(
            "certificate.json would be larger than the format allows",
        ));
    }
    draft.write(manifest::FILE, |out| out.write_all(&text))
}
