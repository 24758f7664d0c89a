use crate::{assert_refused, function_of, load, point, table};

#[track_caller]
fn assert_means(formula: &str, expected: fn(bool, bool, bool) -> bool) {
    let values = (0..8).map(|x| expected(x & 1 > 0, x & 2 > 0, x & 4 > 0).into());
    assert_eq!(table(&function_of(formula)), (1, values.collect()), "{formula}");
}

#[test]
fn not_binds_tightest_then_and_then_xor_then_or() {
    assert_means("a | b & c", |a, b, c| a | (b & c));
    assert_means("a ^ b & c", |a, b, c| a ^ (b & c));
    assert_means("a | b ^ c", |a, b, c| a | (b ^ c));
    assert_means("!a & b ^ !!c", |a, b, c| (!a & b) ^ c);
    assert_means("!(a | b) & c | 0 & true", |a, b, c| !(a | b) & c);
}

#[test]
fn operators_have_their_usual_other_spellings() {
    for formula in ["¬a ∧ b ⊕ c ∨ a", "~a && b ^ c || a", "NOT a and b Xor c or a", "!a*b^c|a"]
    {
        assert_means(formula, |a, b, c| ((!a & b) ^ c) | a);
    }
}

#[test]
fn the_papers_notation_is_if_then_else() {
    assert_means("a(b, c)", |a, b, c| if a { b } else { c });
    assert_means("!a(b(0, 1), c ^ 1) & b", |a, b, c| !(if a { !b } else { !c }) & b);
}

#[test]
fn an_expression_goes_on_past_an_operator_or_an_open_bracket() {
    assert_means("f = a &  # so far\n  b\n  | c", |a, b, c| a & b | c);
    assert_means("f = a(\n  b,\n  c\n)", |a, b, c| if a { b } else { c });
}

#[test]
fn inputs_are_in_natural_order_unless_they_are_listed() {
    let inputs = |formula| function_of(formula).names().inputs.clone();
    assert_eq!(inputs("r & q & p"), ["p", "q", "r"]);
    assert_eq!(inputs("x10 ^ x2 ^ y ^ x ^ x1"), ["x", "x1", "x2", "x10", "y"]);
    assert_eq!(inputs("a[10] ^ a[9] ^ x₁₀ ^ x₂"), ["a[9]", "a[10]", "x₂", "x₁₀"]);
    assert_eq!(inputs("Inputs: r, unused,\n p\np & r"), ["r", "unused", "p"]);
    assert_eq!(inputs("e & f"), ["e", "f"]);
}

#[test]
fn outputs_are_the_unused_definitions_unless_they_are_listed() {
    let outputs = |formula| function_of(formula).names().outputs.clone();
    assert_eq!(outputs("g = t | c; t = a & b; e = !t"), ["g", "e"]);
    assert_eq!(outputs("outputs t g; t = a & b; g = t | c; unused = a"), ["t", "g"]);
    assert_eq!(outputs("t = a & b; t | c"), ["f"]);
    assert_means("g = t | c\nt = a & b", |a, b, c| a & b | c);
}

#[test]
fn nesting_needs_no_recursion() {
    let depth = 200_001;
    let formula = format!("{}a{}", "!(b & ".repeat(depth), ")".repeat(depth));
    let function = load("formula", formula).function;
    assert!(function.evaluate(&point(0b10)).get(0) && !function.evaluate(&point(0b11)).get(0));
}

#[test]
fn what_is_ambiguous_or_broken_is_refused() {
    for (file, line, cause) in [
        ("f = a\ng = a + b", 2, "write `^` for xor or `|` for or"),
        ("a -> b", 1, "unexpected `-`"),
        ("a b", 1, "expected an operator, found `b`"),
        ("a &", 1, "found the end"),
        ("f = (a &\n b", 1, "never closed"),
        ("a & b)", 1, "found `)`"),
        ("a(b | c)", 1, "two arguments"),
        ("xor(a, b)", 1, "found `xor`"),
        ("maj(a, b, c)", 1, "there are no functions"),
        ("nand(a, b)", 1, "no function `nand`"),
        ("a & 2", 1, "`2`"),
        ("f(a, b) = a", 1, "only a name"),
        ("a & b\na | b", 2, "second expression"),
        ("f = a\nf = b", 2, "defined twice, first on line 1"),
        ("f = g & a\ng = f", 1, "cycle"),
        ("inputs a\nf = a & b", 2, "`b` is used but never defined"),
        ("outputs g\nf = a", 1, "`g` is used but never defined"),
        ("inputs = a, b\nf = a", 1, "without `=`"),
        ("# nothing", 0, "no formula"),
    ] {
        assert_refused("formula", file, line, cause);
    }
}
