//! AIGER up to version 1.9, binary and ASCII.

mod header;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::{write_ascii, write_binary};
