//! Keeping the rows: a `folder` holds a `table` and a `provenance` for each `shard` of a sweep.

pub mod decode;
pub mod folder;
pub mod hash;
pub mod merge;
pub mod provenance;
pub mod question;
pub mod read;
pub mod replace;
pub mod row;
pub mod shard;
pub mod table;
