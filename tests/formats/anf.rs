use crate::{assert_reads, assert_refused, load};

const BOTH: &str = "f = a & b ^ c ^ 1; g = b";

#[test]
fn each_polynomial_is_an_output() {
    for file in [
        "x0*x1 + x2 + 1\nx1",
        "# two\nx2+1+x1 * x0*1 + 0*x0\nx1^2 + x0 + x0;",
        "[x0*x1 + x2 + 1, x1]\n",
        "x(0)*x(1) +\n x(2)\n + 1\nx(1)",
        "f(x[0], x[1], x[2]) = x[0]·x[1] ⊕ x[2] ⊕ 1,\ny = x[1]",
    ] {
        assert_reads("anf", file, BOTH, &[]);
    }
    assert_reads("anf", "0\n1", "f = 0; g = 1", &[]);
}

#[test]
fn inputs_are_in_natural_order_unless_they_are_listed() {
    let function = load("anf", "x10*x9 + k\nout = k").function;
    assert_eq!(function.names().inputs, ["k", "x9", "x10"]);
    assert_eq!(function.names().outputs, ["f0", "out"]);
    assert_reads("anf", "inputs x2, x1 x0\nx2*x0 + x0", "inputs a b c; !a & c", &[]);
}

#[test]
fn doubtful_names_and_a_guess_by_content_are_noted() {
    assert_reads("anf", "x0*x2", "a & b", &["between `x0` and `x2`"]);
    assert_reads("anf", "x1x2 + x1", "a ^ b", &["`x1x2` as one variable"]);
    assert_reads("anf", "ab + c", "a ^ b", &["`ab` as one variable"]);
    assert_reads("txt", "x0*x1 + x2 + 1\nx1", BOTH, &["`+` is xor"]);
    assert_refused("txt", "a + b", 1, "ANF");
}

#[test]
fn damage_is_refused() {
    for (file, line, cause) in [
        ("a\na + + b", 2, "missing"),
        ("a\na*b +", 2, "truncated"),
        ("a*", 1, "missing"),
        ("(a + b)*c", 1, "`(a`"),
        ("a ^ b", 1, "`a ^ b`"),
        ("a^1", 1, "`a^1`"),
        ("a b + c", 1, "`a b`"),
        ("2*a", 1, "`2`"),
        ("a + b = 1", 1, "equation"),
        ("t = a*b\nt + c", 1, "both"),
        ("inputs a\na + b", 2, "`b` is used"),
        ("# nothing", 0, "no polynomial"),
    ] {
        assert_refused("anf", file, line, cause);
    }
}
