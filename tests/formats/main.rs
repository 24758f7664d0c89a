//! Reading and writing files, through the library.

mod aiger;
mod anf;
mod bench;
mod blif;
mod bristol;
mod command;
mod dddmp;
mod dimacs;
mod files;
mod formula;
mod pla;
mod saving;
mod sbox;
mod truth;
mod writers;
mod yosys;

use simcirc::Function;
use simcirc::formats::{self, DontCare, Format, Loaded, ReadError, ReadOptions, WriteOptions};
use simcirc::gf2::Vector;

fn try_load(extension: &str, file: impl AsRef<[u8]>) -> Result<Loaded, ReadError> {
    formats::read(file.as_ref(), &format!("file.{extension}"), &ReadOptions::default())
}

#[track_caller]
fn load(extension: &str, file: impl AsRef<[u8]>) -> Loaded {
    try_load(extension, file).unwrap()
}

fn load_with(choice: DontCare, extension: &str, file: &str) -> Result<Loaded, ReadError> {
    let mut options = ReadOptions::default();
    options.dont_care = choice;
    formats::read(file.as_bytes(), &format!("file.{extension}"), &options)
}

/// At each point, the outputs that are open there as the bits of a number.
fn open_points(loaded: &Loaded) -> Option<Vec<u64>> {
    loaded.dont_cares.clone().map(|circuit| table(&circuit.into()).1)
}

#[track_caller]
fn function_of(formulas: &str) -> Function {
    formats::parse_expression(formulas).unwrap().function
}

fn written(function: &Function, format: &str) -> Vec<u8> {
    let mut file = Vec::new();
    formats::write(function, Format::named(format).unwrap(), &mut file, &WriteOptions::default())
        .unwrap();
    file
}

fn point(bits: usize) -> Vector {
    (0..usize::BITS as usize).filter(|bit| bits >> bit & 1 == 1).collect()
}

/// The number of outputs, and at each point the outputs as the bits of a number.
fn table(function: &Function) -> (usize, Vec<u64>) {
    let entry = |x| function.evaluate(&point(x)).ones().map(|output| 1 << output).sum();
    (function.output_count(), (0..1 << function.input_count()).map(entry).collect())
}

/// Checks that a file holds the function of `formulas`, with one note for each of `notes`.
#[track_caller]
fn assert_reads(extension: &str, file: impl AsRef<[u8]>, formulas: &str, notes: &[&str]) -> Loaded {
    let loaded = load(extension, file);
    assert_eq!(table(&loaded.function), table(&function_of(formulas)));
    assert_notes(&loaded, notes);
    loaded
}

#[track_caller]
fn assert_notes(loaded: &Loaded, expected: &[&str]) {
    let notes = &loaded.notes;
    assert_eq!(notes.len(), expected.len(), "{notes:?}");
    assert!(notes.iter().zip(expected).all(|(note, part)| note.contains(part)), "{notes:?}");
}

/// Checks that a file is refused at `line`, or at none if that is 0, with `cause` in the message.
#[track_caller]
fn assert_refused(extension: &str, file: impl AsRef<[u8]>, line: usize, cause: &str) {
    let message = try_load(extension, file).unwrap_err().to_string();
    let line = if line == 0 { String::new() } else { format!(":{line}") };
    assert!(message.starts_with(&format!("file.{extension}{line}: ")), "{message}");
    assert!(message.contains(cause), "{message}");
}

/// Checks that no start of `file` shorter than `whole` bytes passes for a file.
#[track_caller]
fn assert_truncations_refused(extension: &str, file: &[u8], whole: usize) {
    load(extension, file);
    for length in 0..whole {
        assert!(try_load(extension, &file[..length]).is_err(), "{extension} cut at {length}");
    }
}
