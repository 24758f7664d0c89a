//! Why a certificate is refused.

use std::io;

use crate::LimitReached;

/// Why a certificate was not accepted. Files are named as they are within its folder.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// A file is missing or cannot be read.
    #[error("cannot read {file}: {cause}")]
    Unreadable {
        /// Which one.
        file: String,
        /// What the system said.
        cause: io::Error,
    },
    /// This file is a link, a folder, a pipe or a device.
    #[error("{0} is not a regular file")]
    NotRegular(String),
    /// The format has this version, which is not known here.
    #[error("certificate.json has format version {0}, and this simcirc reads only version 1")]
    Version(u64),
    /// `certificate.json` breaks this rule of the format.
    #[error("certificate.json is malformed: {0}")]
    Manifest(String),
    /// The certificate is for a function that differs in this way.
    #[error("the certificate was made for another function: {0}")]
    OtherFunction(String),
    /// A formula or a proof is wrong.
    #[error("{file}, line {line}: {fault}")]
    Invalid {
        /// Which one.
        file: String,
        /// Where, counted from 1.
        line: u64,
        /// What is wrong there.
        fault: Fault,
    },
    /// All that is there is valid, but it does not settle the space.
    #[error("the certificate is incomplete: {0}")]
    Incomplete(Missing),
    /// The check was not finished, so the certificate may still be valid.
    #[error("the certificate was not checked to the end: {0}")]
    Limit(#[from] LimitReached),
}

impl CheckError {
    pub(super) fn unreadable(file: &str) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Unreadable { file: file.to_owned(), cause }
    }
}

/// What is wrong with a line of a formula or a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// The stored formula differs from the rebuilt one.
    #[error("this is not the formula that the function and certificate.json give")]
    OtherFormula,
    /// The file ends within a line, or before its last one.
    #[error("the file is cut short")]
    Truncated,
    /// Something else stands where this belongs.
    #[error("expected {0}")]
    Expected(&'static str),
    /// A step has this literal, whose variable is not in the formula.
    #[error("the literal {0} is not in the formula")]
    UnknownLiteral(i64),
    /// A step names this clause, which was never derived or has been deleted.
    #[error("the step needs clause {0}, which is not there")]
    UnknownClause(i64),
    /// A step's hints do not lead to a conflict by unit propagation.
    #[error("the step does not follow from its hints")]
    DoesNotFollow,
    /// The proof has no empty clause.
    #[error("the proof ends before it reaches a contradiction")]
    NoContradiction,
}

/// The halves that a certificate lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Missing {
    /// The space may be smaller than the basis says.
    #[error("the lower bound (each vector of the basis holds) is not certified")]
    LowerBound,
    /// The space may be larger than the basis says.
    #[error("the upper bound (there is no other vector) is not certified")]
    UpperBound,
    /// Nothing is proven.
    #[error(
        "neither the lower bound (each vector of the basis holds) nor the upper bound \
         (there is no other vector) is certified"
    )]
    Both,
}

impl Missing {
    pub(crate) fn among(has_lower_bound: bool, has_upper_bound: bool) -> Option<Self> {
        match (has_lower_bound, has_upper_bound) {
            (true, true) => None,
            (false, true) => Some(Self::LowerBound),
            (true, false) => Some(Self::UpperBound),
            (false, false) => Some(Self::Both),
        }
    }
}
