use std::fmt::Write;

use crate::{assert_reads, assert_refused, load, point};

const PORTS: &str = "INPUT(a)\nINPUT(b)\nINPUT(c)\nOUTPUT(f)\n";

#[test]
fn every_gate_is_read_at_any_fan_in() {
    for (gate, formula) in [
        ("AND(a, b, c)", "a & b & c"),
        ("nand( a,b ,c )", "!(a & b & c)"),
        ("OR (a)", "a"),
        ("NOR(a, b)", "!(a | b)"),
        ("XOR(a, b, c)", "a ^ b ^ c"),
        ("XNOR(a, b, c)", "!(a ^ b ^ c)"),
        ("NOT(b)", "!b"),
        ("BUF(c)", "c"),
        ("BUFF(c) # a comment", "c"),
        ("vdd", "1"),
        ("gnd", "0"),
        ("AND(a, vdd)", "a"),
        ("LUT 0x2 ( a, b )", "a & !b"),
        ("LUT 0xd8 ( a, b, c )", "a(b, c)"),
        ("LUT 0x1 ( a, b, c )", "!(a | b | c)"),
        ("LUT 0x1 ( c )", "!c"),
        ("NOT(g(1))\ng(1) = OR(a, c)", "!(a | c)"),
    ] {
        assert_reads(
            "bench",
            format!("{PORTS}f = {gate}"),
            &format!("inputs a b c; {formula}"),
            &[],
        );
    }
    assert_reads("bench", format!("{PORTS}f = MUX(a, b, c)"), "a(b, c)", &["MUX"]);
}

#[test]
fn an_input_may_be_an_output() {
    assert_reads("bench", "OUTPUT(a)\nINPUT(a)\nOUTPUT(a)", "f = a; g = a", &[]);
}

#[test]
fn latches_are_cut_after_the_real_ports() {
    let file = "s = DFF(n)\nt = DFFRSE(s, gnd, gnd, gnd, gnd)\nn = XOR(a, t)\nINPUT(a)\nOUTPUT(t)";
    let loaded = assert_reads("bench", file, "f = t; g = a ^ t; h = s", &["2 latches"]);
    assert_eq!(loaded.function.names().inputs, ["a", "s", "t"]);
    assert_eq!(loaded.function.names().outputs, ["t", "s_next", "t_next"]);
}

#[test]
fn a_long_chain_defined_last_gate_first_needs_no_recursion() {
    let mut file = "INPUT(g0)\nINPUT(a)\nOUTPUT(g200001)\n".to_owned();
    (0..=200_000).rev().for_each(|at| writeln!(file, "g{} = NAND(g{at}, a)", at + 1).unwrap());
    let function = load("bench", file).function;
    assert!(function.evaluate(&point(0b10)).get(0) && !function.evaluate(&point(0b11)).get(0));
}

#[test]
fn damage_is_refused() {
    for (gates, line, cause) in [
        ("f = AND(a, g)\ng = NOT(f)", 5, "cycle: `f`"),
        ("f = BUF(a)\ng = NOT(g)", 6, "cycle: `g`"),
        ("f = BUF(a)\nf = BUF(b)", 6, "`f` is defined twice, first on line 5"),
        ("f = BUF(a)\na = BUF(b)", 6, "`a` is defined twice"),
        ("f = BUF(a)\ng = NOT(h)", 6, "`h` is used but never defined"),
        ("", 4, "`f` is used but never defined"),
        ("f = MAJ(a, b, c)", 5, "unknown gate `MAJ`"),
        ("f = NOT(a, b)", 5, "fan-in of 2"),
        ("f = AND()", 5, "fan-in of 0"),
        ("f = AND(a, )", 5, "missing"),
        ("f = AND(a, b", 5, "`)`"),
        ("f = LUT 0x18 (a, b)", 5, "too long"),
        ("f = LUT 8 (a, b)", 5, "0x8"),
        ("f = DFFRSE(a, b, gnd, gnd, gnd)", 5, "controls"),
        ("f AND a b", 5, "expected `INPUT(a)`"),
    ] {
        assert_refused("bench", format!("{PORTS}{gates}"), line, cause);
    }
}
