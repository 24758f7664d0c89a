//! Every engine and family against the definition of V(f), through the public library.

mod agreement;
mod analysis;
mod definition;
mod families;
mod limits;
mod paper;
mod questions;
mod threads;
