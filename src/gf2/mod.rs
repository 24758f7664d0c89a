//! Linear algebra over GF(2): vectors, subspaces in canonical form, and cosets.

mod coset;
mod echelon;
mod subspace;
mod vector;
pub(crate) mod words;

pub use coset::Coset;
pub use subspace::Subspace;
pub use vector::Vector;
