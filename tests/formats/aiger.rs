use crate::{assert_reads, assert_refused, assert_truncations_refused, function_of, load, written};

#[test]
fn constants_and_missing_inputs_or_outputs_are_read() {
    for magic in ["aag", "aig"] {
        assert_reads(magic, format!("{magic} 0 0 0 2 0\n0\n1\n"), "f = 0; g = 1", &[]);
        assert_reads(magic, format!("{magic} 0 0 0 0 0\n"), "outputs", &["no outputs"]);
    }
}

#[test]
fn gates_may_be_out_of_order_and_leave_gaps() {
    let file = "aag 900 3 0 1 2\n40\n2\n6\n1801\n1800 100 7\n100 40 3\n";
    assert_reads("aag", file, "!(a & !b & !c)", &[]);
    assert_reads("aig", file, "!(a & !b & !c)", &[]);
}

#[test]
fn binary_gates_are_differences_of_seven_bits_a_byte() {
    assert_reads("aig", b"aig 4 2 0 1 2\n9\n\x01\x03\x01\x03", "!(!(a & !b) & b)", &[]);
    let wide = load("aig", b"aig 101 100 0 1 1\n202\n\x02\xc6\x01").function;
    assert!(wide.evaluate(&[0, 99].into_iter().collect()).get(0));
    assert!(!wide.evaluate(&(1..100).collect()).get(0));
}

#[test]
fn symbols_name_what_they_list_and_comments_hold_anything() {
    let file = b"aig 2 2 0 1 0\n4\ni1 caf\xe9 au lait\no0 out\nc\xff\x00\ni0 no symbol";
    let loaded = assert_reads("aig", file, "inputs a b; b", &[]);
    assert_eq!(loaded.function.names().inputs, ["x0", "café au lait"]);
    assert_eq!(loaded.function.names().outputs, ["out"]);
    assert!(!loaded.named_inputs);
}

#[test]
fn properties_follow_the_outputs_and_next_states_follow_those() {
    let symbols = "i0 in\nl0 state\nc0 assumed\nj0 live\nc\n";
    let ascii = format!("aag 3 1 1 1 1 1 1 1 1\n2\n4 7 4\n6\n2\n3\n2\n4\n5\n1\n6 4 2\n{symbols}");
    let binary = format!("aig 3 1 1 1 1 1 1 1 1\n7 1\n6\n2\n3\n2\n4\n5\n1\n\x02\x02{symbols}");
    for file in [ascii, binary] {
        let formulas = "o = a & s; b = a; c = !a; j = s; k = !s; f = 1; n = !(a & s)";
        let loaded = assert_reads("aig", file, formulas, &["5 literals", "1 latch"]);
        let outputs = ["f", "bad0", "assumed", "live_0", "live_1", "fairness0", "state_next"];
        assert_eq!(loaded.function.names().outputs, outputs);
        assert_eq!(loaded.function.names().inputs, ["in", "state"]);
    }
}

#[test]
fn a_file_cut_anywhere_before_its_symbols_is_refused() {
    let function = function_of("f = a & b ^ c; g = d(a, !c) | e");
    for (format, slack) in [("aig", 0), ("aag", 3)] {
        let file = written(&function, format);
        let symbols = file.windows(3).position(|it| it == b"i0 ").unwrap();
        // Text may lack its last line end, so a cut inside the very last number cannot be seen.
        assert_truncations_refused(format, &file, symbols - slack);
    }
    assert_refused("aig", "aig 1 1 0 1 0\n2\ni0 na", 0, "truncated");
}

#[test]
fn damage_is_refused() {
    for (file, line, cause) in [
        ("aag 2 1 0 1 1\n2\n4\n", 3, "truncated"),
        ("aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n", 4, "cycle"),
        ("aag 3 1 0 1 2\n2\n4\n4 2 2\n4 3 3\n", 5, "`literal 4` is defined twice"),
        ("aag 3 1 0 1 1\n2\n4\n4 7 2\n", 4, "`literal 6` is used but never defined"),
        ("aag 1 1 0 1 0\n3\n2\n", 2, "negated"),
        ("aag 1 1 0 1 0\n2\n4\n", 3, "beyond"),
        ("aag 2 1 0 1 0\n2\n2\n4 2 2\n", 4, "expected a symbol"),
        ("aag 1 1 0 0 0\n2\ni1 b\n", 3, "beyond"),
        ("aag 1 2 0 0 0\n2\n4\n", 1, "less than"),
        ("aig 2 1 0 1 1\n4\n\x05\x01", 0, "damaged"),
        ("aig 5 1 0 1 0\n4\n", 2, "never defined"),
        ("aig 2 1 0 1 1\r\n4\r\n\x01\x01", 1, "line ends"),
        ("aig 40000000 0 0 0 40000000\n", 0, "truncated"),
    ] {
        assert_refused("aig", file, line, cause);
    }
}
