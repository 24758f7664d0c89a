use crate::{assert_reads, assert_refused};

const BOTH: &str = "(a | !b) & (b | c)";

#[test]
fn clauses_may_be_laid_out_in_any_way() {
    for file in [
        "p cnf 3 2\n1 -2 0\n2 3 0\n",
        "p cnf 3 2\n1 -2 0 2 3 0",
        "p cnf 3 2\n1\n-2\n0\n2\nc in between\n3\n 0\n",
        "c first\nP  CNF\t3 2 \n+1 -2 0 c why\n2 3",
        "p cnf 3 2\n1 -2 0\n2 3 0\n%\n0\n\n",
    ] {
        let loaded = assert_reads("cnf", file, BOTH, &[]);
        assert_eq!(loaded.function.names().inputs, ["x1", "x2", "x3"]);
        assert!(!loaded.named_inputs);
    }
}

#[test]
fn a_lone_zero_is_an_empty_clause_only_within_the_declared_count() {
    assert_reads("cnf", "p cnf 3 2\n1 -2 0\n2 3 0\n0\n", BOTH, &["stray 0"]);
    assert_reads("cnf", "p cnf 2 2\n1 -2 0\n0\n", "inputs a b; 0", &[]);
    assert_reads("cnf", "p cnf 2 2\n0\n1 -2 0\n", "inputs a b; 0", &[]);
    assert_reads("cnf", "p cnf 0 1\n0\n", "0", &[]);
    assert_reads("cnf", "p cnf 1 0\n0\n", "inputs a; 1", &["stray 0"]);
    assert_reads("cnf", "p cnf 1 3\n1 0\n0\n", "inputs a; 0", &["has 2", "empty clause"]);
}

#[test]
fn lines_end_clauses_only_when_that_alone_matches_the_header() {
    assert_reads("cnf", "p cnf 3 2\n1 -2\n2 3 0\n", BOTH, &["no final 0 on 1 line"]);
    assert_reads("cnf", "p cnf 3 2\n1 -2\n2 3\n", BOTH, &["no final 0 on 1 line"]);
    assert_reads("cnf", "p cnf 3 1\n1 -2\n3 0\n", "a | !b | c", &[]);
    assert_reads("cnf", "p cnf 3 3\n1 -2\n3 0\n", "a | !b | c", &["3 clauses, but the file has 1"]);
}

#[test]
fn counts_that_disagree_are_noted_and_everything_is_read() {
    assert_reads("cnf", "p cnf 3 1\n1 -2 0\n2 3 0\n", BOTH, &["the file has 2"]);
    assert_reads("cnf", "p cnf 2 2\n1 -2 0\n2 3 0\n", BOTH, &["2 variables, but 3"]);
    assert_reads("cnf", "1 -2 0\n2 3 0\n", BOTH, &["no `p cnf` header"]);
    assert_reads("cnf", "p cnf 4 1\n2 0\n", "inputs a b c d; b", &[]);
}

#[test]
fn a_header_may_come_twice_or_lack_its_counts() {
    assert_reads("cnf", "p cnf 3 2\nc again\np cnf 3 2\n1 -2 0\n2 3 0\n", BOTH, &[]);
    assert_reads("cnf", "p cnf 3 2\n1 -2 0\np cnf 3 2\n2 3 0\n", BOTH, &[]);
    assert_reads("cnf", "p cnf\n1 -2 0\n2 3 0\n", BOTH, &["no counts"]);
    assert_refused("cnf", "p cnf 3 1\n1 -2 0\np cnf 3 1\n2 3 0\n", 3, "another formula");
    assert_refused("cnf", "p cnf 3 1\np cnf 4 1\n2 3 0\n", 2, "unlike the first");
}

#[test]
fn a_projection_is_ignored_with_a_note() {
    for (comment, notes) in
        [("c ind 1 0", &["projection"][..]), ("c p show 1 0", &["projection"]), ("c index 1", &[])]
    {
        assert_reads("cnf", format!("{comment}\np cnf 3 2\n1 -2 0\n2 3 0\n"), BOTH, notes);
    }
}

#[test]
fn other_dialects_and_damage_are_refused_by_name() {
    assert_refused("cnf", "p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", 2, "quantifier");
    assert_refused("cnf", "p wcnf 2 1 9\n9 1 2 0\n", 1, "weighted");
    assert_refused("cnf", "p cnf 2 1\nw 1 0.5\n", 2, "weight");
    assert_refused("cnf", "h 1 2 0\n", 1, "weight");
    assert_refused("cnf", "p cnf 2 1\nx1 2 0\n", 2, "xor");
    assert_refused("cnf", "p cnf 2 1\n1 2.5 0\n", 2, "`2.5`");
    assert_refused("cnf", "p cnf 2 1\n1 - 2 0\n", 2, "`-`");
    assert_refused("cnf", "p cnf 2\n1 0\n", 1, "clauses is missing");
    assert_refused("cnf", "p cnf 1 1\n1 0\np cnf 1 1\n", 3, "second");
    assert_refused("cnf", "p cnf 2 2\n1 0\n%\n2 0\n", 4, "after the `%`");
    assert_refused("cnf", "c only a comment\n", 0, "no clause");
    assert_refused("cnf", "p cnf 1 1\n99999999999999999999999 0\n", 2, "limit");
}

#[test]
fn a_large_file_is_read_like_a_small_one() {
    let file = format!("p cnf 3 400000\n{}", "1 -2 0\n2 3 3 0\n".repeat(200_000));
    assert_reads("cnf", file, BOTH, &[]);
}
