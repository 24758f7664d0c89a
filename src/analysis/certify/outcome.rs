//! What making a certificate gives.

use std::io;

use crate::certificate::Missing;
use crate::run::Status;

/// What was written into a certificate's folder.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certification {
    /// The halves that are not certified, if any. The checker accepts only a whole certificate.
    pub missing: Option<Missing>,
    /// The limit that ended the work, or else [`Status::Solved`]. In that case the upper bound is
    /// missing only if the space was not settled.
    pub status: Status,
    /// How many formulas are stored, each with its proof.
    pub formulas: usize,
    /// How many points the upper bound needs.
    pub points: usize,
    /// The size of all files.
    pub bytes: u64,
    /// The time taken.
    pub seconds: f64,
}

/// Why no certificate was written. What was in the folder is still there.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CertifyError {
    /// The build lacks the `cadical` feature.
    #[error(
        "this build cannot make certificates: the proofs come from CaDiCaL, and it was built \
         without the `cadical` feature"
    )]
    NoCadical,
    /// The path holds something else than a certificate, for this reason.
    #[error("it is not a certificate and so is not replaced: {0}")]
    Occupied(String),
    /// The space is not the function's, for this reason.
    #[error("the answer does not hold for this function: {0}")]
    WrongSpace(String),
    /// The files could not be written.
    #[error("cannot write the certificate: {0}")]
    Unwritable(io::Error),
}

impl From<io::Error> for CertifyError {
    fn from(cause: io::Error) -> Self {
        Self::Unwritable(cause)
    }
}
