//! Constant subcubes. Say that f has the value v on a whole subcube, as a product is 0 wherever one
//! factor is. A period carries that subcube to a parallel one on which f is v too. So its part on the
//! fixed inputs is a shift that no point of the subcube refutes, whatever it does to the free ones.
//!
//! CEGAR has to reason about f at a point plus an unknown shift. Here the free inputs can be set to
//! anything, and a sparse choice leaves little of the circuit: a product with a power of two.

mod growth;
mod parallels;
mod probes;
mod subcube;

pub(crate) use growth::Order;
pub(crate) use parallels::Parallels;
pub(crate) use subcube::Subcube;
