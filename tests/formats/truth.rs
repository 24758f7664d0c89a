use simcirc::formats::{self, Format, WriteError, WriteOptions};

use crate::{assert_notes, assert_reads, assert_refused, function_of, load, table, written};

const BOTH: &str = "inputs a b c; f = a & !c; g = b | c";

#[test]
fn a_row_is_an_output_with_its_highest_point_first() {
    for file in ["00001010\n11111100\n", "0a\nFC", "0x0a # f\n0XFC", "00001010\nfc"] {
        assert_reads("truth", file, BOTH, &[]);
    }
    assert_eq!(written(&function_of(BOTH), "truth"), b"00001010\n11111100\n");
    assert_reads("truth", "1", "1", &[]);
    assert_reads("truth", "10", "a", &[]);
    assert_reads("truth", "0x10", "!a & !b & c", &[]);
    assert_reads("truth", "10\nfc", "f = !a & !b & c; g = b | c", &["as hexadecimal"]);
}

#[test]
fn a_long_row_keeps_its_order() {
    let function = function_of("a & !b ^ c & d & !e ^ (f | !g & h) ^ i & j");
    let binary = String::from_utf8(written(&function, "truth")).unwrap();
    let digit = |at| format!("{:x}", u8::from_str_radix(&binary[at..at + 4], 2).unwrap());
    let hex: String = (0..1024).step_by(4).map(digit).collect();
    for file in [&binary, &hex] {
        assert_eq!(table(&load("truth", file).function), table(&function));
    }
}

#[test]
fn sages_string_is_hexadecimal_wherever_it_stands() {
    for extension in ["truth", "sbox", "txt"] {
        assert_reads(extension, "f = BooleanFunction('10')", "!a & !b & c", &[]);
        assert_reads(extension, "n = 3\nBooleanFunction('10')", "!a & !b & c", &["`n = 3`"]);
    }
    assert_reads("sbox", "BooleanFunction([0, 1, 0, 0])", "a & !b", &[]);
}

#[test]
fn rows_that_may_be_entries_get_a_note_unless_the_format_is_named() {
    assert_reads("txt", "00001010\n11111100\n", BOTH, &["truth table"]);
    assert_reads("txt", "0x6996", "a ^ b ^ c ^ d", &["truth table"]);
    assert_notes(&load("sbox", "10011001\n11110000\n"), &["decimal", "format truth"]);
    assert_notes(&load("txt", "96\nf0\n"), &["hexadecimal", "format truth"]);
}

#[test]
fn damage_is_refused() {
    for (file, line, cause) in [
        ("1000\n100", 2, "3 values, and the first has 4"),
        ("\n100110", 2, "not a power of two"),
        ("1000\n1-00", 2, "`1-00`"),
        ("0 1 1 0", 1, "one word"),
        ("0x", 1, "`0x`"),
        ("# nothing", 0, "empty"),
    ] {
        assert_refused("truth", file, line, cause);
    }
    assert_refused("truth", "f".repeat(1 << 25), 1, "limit");
}

#[test]
fn too_many_inputs_are_not_written() {
    let names: Vec<String> = (0..70).map(|input| format!("x{input}")).collect();
    for inputs in [27, 70] {
        let (function, format) = (function_of(&names[..inputs].join("&")), Format::named("truth"));
        let result =
            formats::write(&function, format.unwrap(), Vec::new(), &WriteOptions::default());
        assert!(matches!(result, Err(WriteError::TableSize { outputs: 1, .. })), "{result:?}");
    }
}
