use simcirc::formats::{self, DontCare, ReadOptions};

use crate::{assert_reads, assert_refused, table};

const BOTH: &str = "f = a & !c; g = a & !c | b";

#[test]
fn cubes_may_be_laid_out_in_any_way() {
    for file in [
        ".i 3\n.o 2\n.p 2\n1-0 11\n-1- 01\n.e\nwhatever follows",
        "a title\n.I 3\n.O 2\n120|14\n212|~1",
        ".i 3\n.o 2\n1 - 0 1 1# glued\n-1-01\n.end",
        ".i 3\n.o 2\n1-\n0\n11\n-1- 0\n1\n",
    ] {
        assert!(!assert_reads("pla", file, BOTH, &[]).named_inputs);
    }
    assert_reads("pla", ".i 3\n.o 2\n.p 3\n1-0 11\n-1- 01\n", BOTH, &["declares 3 cubes"]);
    assert_reads("pla", ".i 2\n.o 1\n.e\n", "inputs a b; 0", &[]);
    assert_reads("pla", ".i 2\n.o 1\n.type esop\n1- 1\n-1 1\n", "a ^ b", &[]);
}

#[test]
fn names_may_go_on_over_lines_or_fall_short() {
    let file = ".i 3\n.o 2\n.ilb x0\n x1 x2\n.ob first\n1-0 11\n-1- 01\n";
    let loaded = assert_reads("pla", file, BOTH, &["1 name for 2"]);
    assert_eq!(loaded.function.names().inputs, ["x0", "x1", "x2"]);
    assert_eq!(loaded.function.names().outputs, ["first", "f1"]);
    assert!(loaded.named_inputs);
}

#[test]
fn the_type_says_which_points_are_dont_cares() {
    // The four points are marked 1, -, 0 and not at all.
    for (kind, as_zero, as_one) in [
        ("", [1, 0, 0, 0], [1, 1, 0, 0]),
        (".type f", [1, 0, 0, 0], [1, 0, 0, 0]),
        (".type fd", [1, 0, 0, 0], [1, 1, 0, 0]),
        (".type fr", [1, 0, 0, 0], [1, 1, 0, 1]),
        (".type FDR", [1, 0, 0, 0], [1, 1, 0, 1]),
        (".type r", [1, 1, 0, 1], [1, 1, 0, 1]),
        (".type dr", [1, 0, 0, 1], [1, 1, 0, 1]),
    ] {
        let file = format!(".i 2\n.o 1\n{kind}\n00 1\n10 -\n01 0\n11 ~\n");
        for (dont_care, expected) in [(DontCare::Zero, as_zero), (DontCare::One, as_one)] {
            let mut options = ReadOptions::default();
            options.dont_care = dont_care;
            let loaded = formats::read(file.as_bytes(), "file.pla", &options).unwrap();
            assert_eq!(table(&loaded.function).1, expected, "{kind} {dont_care:?}");
            assert_eq!(loaded.notes.is_empty(), as_zero == as_one, "{kind}");
        }
    }
}

#[test]
fn damage_is_refused() {
    for (file, line, cause) in [
        (".i 3\n.o 1\n10 1\n111 1\n", 3, "3 + 1 columns"),
        (".i 3\n.o 1\n1011 1\n111 1\n", 3, "3 + 1 columns"),
        (".i 3\n.o 1\n111 1\n10", 4, "truncated"),
        (".i 3\n.o 1\n1~1 1\n", 3, "`~`"),
        ("101 1\n.i 3\n.o 1\n", 1, "`.i` and `.o`"),
        (".i 3\n.i 4\n", 2, "twice"),
        (".i 3\n.o 1\n.type q\n", 3, "`q`"),
        (".mv 3 1 4 2\n", 1, "multiple-valued"),
        ("just a title\n", 0, "missing"),
    ] {
        assert_refused("pla", file, line, cause);
    }
}
