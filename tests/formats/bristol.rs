use crate::{assert_reads, assert_refused, assert_truncations_refused, load, written};

const GATES: &str = "2 1 0 2 3 AND\n1 1 3 4 INV\n2 1 4 1 5 XOR\n";
const BOTH: &str = "f = !(a & c); g = !(a & c) ^ b";

#[test]
fn both_headers_are_read_and_name_the_bits() {
    for header in ["3 6\n2 2 1\n1 2\n\n", "3 6\n2 1   2\n\n"] {
        for extension in ["bristol", "txt"] {
            let file = format!("{header}{GATES}");
            let function = assert_reads(extension, &file, BOTH, &[]).function;
            assert_eq!(function.names().inputs, ["in0[0]", "in0[1]", "in1[0]"]);
            assert_eq!(function.names().outputs, ["out0[0]", "out0[1]"]);
            assert_truncations_refused("bristol", file.as_bytes(), file.len() - 1);
        }
    }
}

#[test]
fn constants_copies_and_several_ands_are_gates() {
    let file = "4 9\n1 4\n1 5\n4 2 0 1 2 3 4 5 MAND\n1 1 1 6 EQ\n1 1 0 7 EQ\n1 1 1 8 EQW\n";
    assert_reads("txt", file, "f = a & c; g = b & d; h = 1; i = 0; j = b", &[]);
}

#[test]
fn words_survive_writing() {
    let function = load("bristol", format!("3 6\n2 2 1\n2 1 1\n{GATES}")).function;
    assert_eq!(load("txt", written(&function, "bristol")).function.names(), function.names());
}

#[test]
fn damage_is_refused() {
    let whole = format!("3 6\n2 2 1\n1 2\n{GATES}");
    for (from, to, line, cause) in [
        ("3 6", "4 6", 6, "3 of 4 gates"),
        ("3 6", "2 6", 6, "goes on"),
        ("3 6", "3 7", 1, "`wire 6` is used but never defined"),
        ("3 6", "3 2", 2, "more inputs"),
        ("3 6", "4000000000 6", 1, "limit"),
        ("2 2 1", "2 2 4000000000", 2, "limit"),
        ("2 2 1", "3 2 1", 2, "number of words"),
        ("AND", "NAND", 4, "`NAND`"),
        ("INV", "AND", 5, "does not fit"),
        ("2 1 0 2 3", "2 1 0 3", 4, "do not fit"),
        ("0 2 3", "0 9 3", 4, "beyond"),
        ("0 2 3", "0 2 1", 4, "is an input"),
        ("0 2 3", "0 4 3", 4, "cycle"),
        ("1 5 XOR", "1 4 XOR", 6, "defined twice"),
    ] {
        assert_refused("bristol", whole.replace(from, to), line, cause);
    }
}
