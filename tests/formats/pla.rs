use simcirc::formats::DontCare;

use crate::{assert_notes, assert_reads, assert_refused, load, load_with, open_points, table};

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
            let loaded = load_with(dont_care, "pla", &file).unwrap();
            assert_eq!(table(&loaded.function).1, expected, "{kind} {dont_care:?}");
            assert_eq!(loaded.notes.is_empty(), as_zero == as_one, "{kind}");
            assert!(loaded.dont_cares.is_none());
        }
        let best = load_with(DontCare::Best, "pla", &file).unwrap();
        let open: Vec<u64> = as_zero.iter().zip(as_one).map(|(zero, one)| zero ^ one).collect();
        assert_eq!(table(&best.function).1, as_zero, "{kind}");
        assert_eq!(open_points(&best), (as_zero != as_one).then_some(open), "{kind}");
    }
}

#[test]
fn the_note_says_what_became_of_a_point_with_two_marks() {
    let file = ".i 2\n.o 1\n1- 1\n-1 -\n";
    for (choice, values, note) in [
        (
            DontCare::Zero,
            [0, 1, 0, 1],
            "as 0; some points are both on and don't-care, and count as 1",
        ),
        (
            DontCare::One,
            [0, 1, 1, 1],
            "as 1; some points are both on and don't-care, and count as 1",
        ),
        (DontCare::Best, [0, 1, 0, 1], "both on and don't-care, and are left open"),
    ] {
        let loaded = load_with(choice, "pla", file).unwrap();
        assert_eq!(table(&loaded.function).1, values);
        assert_notes(&loaded, &[note]);
    }
    assert_eq!(
        open_points(&load_with(DontCare::Best, "pla", file).unwrap()).unwrap(),
        [0, 0, 1, 1]
    );
    let file = ".i 2\n.o 1\n.type fr\n1- 1\n-1 0\n";
    assert_reads("pla", file, "inputs a b; a", &["both on and off, and count as 1"]);
    for apart in [".i 2\n.o 1\n1- 1\n01 -\n", ".i 2\n.o 2\n1- 1-\n11 1-\n"] {
        assert!(!load("pla", apart).notes[0].contains("both"), "{apart}");
    }
}

#[test]
fn unknown_keywords_are_passed_over_with_a_note() {
    let file = ".i 2\n.o 1\n.na toy\n1- 1\n.area 5\n.e\n";
    assert_reads("pla", file, "inputs a b; a", &["`.na` and 1 more"]);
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
