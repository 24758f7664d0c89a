//! Exact xor periods of Boolean functions: Simon's problem in the classical sense.
//!
//! For f: Bⁿ → Bᵐ, this computes the vector space V(f) = { s : f(x + s) = f(x) for all x }, where +
//! is xor. Zantema ([arXiv:2211.01776](https://arxiv.org/abs/2211.01776)) proves that this is hard
//! for a circuit and polynomial for an ordered BDD.
//!
//! ```
//! use simcirc::analysis::{self, Options};
//! use simcirc::formats::parse_expression;
//! use simcirc::gf2::Vector;
//!
//! // Flipping p and r together changes nothing.
//! let f = parse_expression("q & (p ^ r)")?.function;
//! assert_eq!(analysis::periods(&f, &Options::new()).basis(), [Vector::from_iter([0, 2])]);
//!
//! // F(C) has a nonzero period exactly if C is unsatisfiable.
//! let c = parse_expression("(a | b) & !a & !b")?.function;
//! let reduced = c.to_circuit().reduction()?.into();
//! assert_eq!(analysis::has_period(&reduced, &Options::new()), Some(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Function`] comes from a file ([`formats`]), from a seeded family ([`families`]), or from a
//! builder ([`circuit`], [`bdd`]). [`analysis`] answers the questions about it, by one of the
//! [`engines`], in the spaces of [`gf2`]. [`certificate`] checks an answer without trusting an engine.

#![warn(clippy::print_stdout, clippy::print_stderr)]

pub mod analysis;
pub mod bdd;
pub mod certificate;
pub mod circuit;
pub mod engines;
pub mod families;
pub mod formats;
mod function;
pub mod gf2;
mod methods;
mod run;
mod sat;
#[doc(hidden)]
pub mod support;
#[cfg(test)]
mod testing;

/// The example in the manual is run with the others.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;

pub use function::{Function, NoSuchInput, NoSuchOutput, SelectionError, ShapeMismatch};
pub use run::{Canceller, LimitReached, Limits};
pub use support::names::Names;
