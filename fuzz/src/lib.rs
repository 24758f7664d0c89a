//! What every fuzz target checks: a file is refused with a printable cause, or its function
//! survives being written and read again.

use libfuzzer_sys::Corpus;
use simcirc::Function;
use simcirc::formats::{self, DontCare, Format, ReadOptions, WriteOptions};
use simcirc::gf2::Vector;

const ROUND_TRIPS: [&str; 7] = ["aiger", "aag", "bench", "blif", "dddmp", "bristol", "truth"];

/// Reads `file` in `format`, or in the one that its content tells.
pub fn check(format: Option<&str>, file: &[u8]) -> Corpus {
    if format.is_none() && file.windows(9).any(|it| it == b"endmodule") {
        // That would run Yosys, which is not ours to test.
        return Corpus::Reject;
    }
    let mut options = ReadOptions::default();
    options.format = format.and_then(Format::named);
    options.dont_care = [DontCare::Zero, DontCare::One, DontCare::Best][file.len() % 3];
    match formats::read(file, "file", &options) {
        Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        // A short header can declare millions of inputs, which is slow and finds nothing new.
        Ok(it) if it.function.input_count() + it.function.output_count() > 500 => {
            return Corpus::Reject;
        }
        Ok(it) => round_trip(&it.function, ROUND_TRIPS[file.len() % ROUND_TRIPS.len()]),
    }
    Corpus::Keep
}

fn round_trip(function: &Function, name: &str) {
    if name == "dddmp" && matches!(function, Function::Circuit(_)) {
        // Compiling can take exponential time.
        return;
    }
    if name == "truth" && (function.input_count() > 10 || function.output_count() == 0) {
        return;
    }
    let mut file = Vec::new();
    let format = Format::named(name).unwrap();
    formats::write(function, format, &mut file, &WriteOptions::default()).unwrap();
    let copy = formats::read(&file[..], &format!("copy.{name}"), &ReadOptions::default());
    let copy = copy.unwrap().function;
    let inputs = function.input_count();
    assert_eq!((copy.input_count(), copy.output_count()), (inputs, function.output_count()));
    for pattern in [0u32, !0, 0x5555_5555, 0x9e37_79b9] {
        let point: Vector = (0..inputs).filter(|input| pattern >> (input % 32) & 1 == 1).collect();
        assert_eq!(copy.evaluate(&point), function.evaluate(&point));
    }
}
