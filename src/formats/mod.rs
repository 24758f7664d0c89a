//! Reading and writing functions in the file formats of logic synthesis, SAT and cryptanalysis.
//!
//! ```
//! use simcirc::formats::{self, Format, ReadOptions, WriteOptions};
//!
//! let function = formats::parse_expression("q & (p ^ r)")?.function;
//! let mut file = Vec::new();
//! formats::write(&function, Format::named("aiger").unwrap(), &mut file, &WriteOptions::default())?;
//!
//! let loaded = formats::read(&file[..], "example", &ReadOptions::default())?;
//! assert_eq!(loaded.format.name(), "aiger");
//! assert_eq!(loaded.function.names().inputs, ["p", "q", "r"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod aiger;
mod anf;
mod bench;
mod blif;
mod bristol;
mod compression;
mod context;
mod dddmp;
mod detect;
mod dimacs;
mod dot;
mod foreign;
mod formula;
mod naming;
mod netlist;
mod pla;
mod planes;
mod qasm;
mod read;
mod sbox;
mod table;
mod text;
mod truth;
mod verilog;
mod write;
mod writing;

pub use context::DontCare;
pub use qasm::{QuantumCost, quantum_cost};
pub use read::{Loaded, ReadError, ReadOptions, from_table, parse_expression, read, read_path};
pub use table::Format;
pub use write::{WriteError, write, write_path};
pub use writing::WriteOptions;
