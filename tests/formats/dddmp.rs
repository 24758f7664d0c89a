use simcirc::Function;

use crate::{assert_reads, assert_refused, assert_truncations_refused, load};

/// Inputs 3 and 0 lie on levels 0 and 2, and the other two are never tested.
const VARIABLES: &str = ".nvars 4\n.nsuppvars 2\n.ids 0 3\n.permids 2 0\n";
const CUDD: &str = ".varinfo 0\n.nnodes 3\n.nroots 2\n.rootids 3 -3\n\
                    .nodes\n1 T 1 0 0\n2 0 1 1 -1\n3 3 0 2 -1\n.end\n";
const BOTH: &str = "inputs a b c d; f = a & d; g = !(a & d)";

fn file(rest: &str) -> String {
    format!(".ver DDDMP-2.0\n{VARIABLES}{rest}")
}

fn binary(nodes: &[u8]) -> Vec<u8> {
    let head = file(".mode B\n.nnodes 3\n.nroots 2\n.rootids 3 -3\n.nodes\n");
    [head.as_bytes(), b"\0\0", nodes, b".end\n"].concat()
}

#[test]
fn a_diagram_stays_a_diagram_in_its_own_order() {
    let Function::Bdd(bdd) = assert_reads("bdd", file(CUDD), BOTH, &[]).function else { panic!() };
    assert_eq!(bdd.order(), [3, 1, 0, 2]);
}

#[test]
fn oxidds_two_leaves_and_unreduced_nodes_are_read() {
    let rest = ".varinfo 4\n.nnodes 7\n.nroots 2\n.rootids 6 7\n.nodes\n1 F 0 0\n2 T 0 0\n\
                3 1 2 1\n4 1 1 1\n5 1 1 2\n6 0 3 4\n7 0 5 2\n.end";
    let Function::Bdd(bdd) = assert_reads("bdd", file(rest), BOTH, &[]).function else { panic!() };
    assert_eq!(bdd.node_count(), 5);
}

#[test]
fn binary_nodes_are_read_in_each_of_their_codes() {
    // The last node with absolute numbers, with distances, and with the code for a distance of 1.
    for last in [&b"\x2d\0\0\x04\x02"[..], b"\x56\x02\x02\x04", b"\x7c"] {
        let file = binary(&[b"\x24\x02", last].concat());
        assert_reads("bdd", &file, BOTH, &[]);
        assert_truncations_refused("bdd", &file, file.len() - 1);
    }
    assert_refused("bdd", binary(b"\x24\x02\x3c\x02"), 0, "not ordered");
}

#[test]
fn names_are_found_in_every_version() {
    for (fields, inputs) in [
        ("", ["x0", "x1", "x2", "x3"]),
        (".varnames a d", ["a", "x1", "x2", "d"]),
        (".suppvarnames a d\n.orderedvarnames d b\n a c", ["a", "b", "c", "d"]),
        (".orderedvarnames d b a c", ["a", "b", "c", "d"]),
        (".varnames a b c d\n.suppvarnames a d\n.orderedvarnames d c a b", ["a", "b", "c", "d"]),
        (".varnames d b a c\n.suppvarnames a d\n.orderedvarnames d b a c", ["a", "b", "c", "d"]),
    ] {
        let loaded = load("bdd", file(&format!("{fields}\n.rootnames p q\n{CUDD}")));
        assert_eq!(loaded.function.names().inputs, inputs);
        assert_eq!(loaded.function.names().outputs, ["p", "q"]);
        assert_eq!(loaded.named_inputs, inputs[1] == "b");
    }
}

#[test]
fn names_may_have_blanks() {
    let nodes = CUDD
        .replace("varinfo 0", "varinfo 3")
        .replace("2 0 1", "2 red car 1")
        .replace("3 3 0", "3 d 0");
    let rest =
        format!(".suppvarnames red car d\n.orderedvarnames d big old van red car c\n{nodes}");
    let loaded = assert_reads("bdd", file(&rest), BOTH, &[]);
    assert_eq!(loaded.function.names().inputs, ["red car", "big old van", "c", "d"]);
}

#[test]
fn nodes_need_not_follow_varinfo() {
    assert_reads("bdd", file(&CUDD.replace("2 0 1", "2 1").replace("3 3 0", "3 0")), BOTH, &[]);
    assert_reads("bdd", file(&CUDD.replace("varinfo 0", "varinfo 4")), BOTH, &[]);
}

#[test]
fn an_add_with_the_leaves_0_and_1_is_a_function() {
    let rest = ".add\n.varinfo 0\n.nnodes 4\n.nroots 1\n.rootids 4\n.nodes\n\
                1 T 0 0 0\n2 T 1.0 0 0\n3 0 1 2 1\n4 3 0 3 1\n.end";
    assert_reads("bdd", file(rest), "inputs a b c d; a & d", &[]);
    assert_refused("bdd", file(&rest.replace("1.0", "2")), 13, "ADD");
}

#[test]
fn columns_that_name_different_variables_are_noted() {
    assert_reads("bdd", file(&CUDD.replace("2 0 1", "2 3 1")), BOTH, &["line 12"]);
}

#[test]
fn damage_and_other_diagrams_are_refused() {
    let whole = file(CUDD);
    assert_truncations_refused("bdd", whole.as_bytes(), whole.len() - 1);
    for (from, to, line, cause) in [
        ("3 3 0 2", "3 0 2", 13, "other columns"),
        ("1 T 1", "1 T 2.5", 11, "ADD"),
        ("1 T 1", "1 B", 11, "ZDD"),
        ("3 3 0 2", "3 0 1 2", 13, "not ordered"),
        ("3 3 0 2", "3 3 0 3", 13, "earlier nodes"),
        ("3 3 0 2", "3 3 2 2", 13, "beyond"),
        ("3 3 0 2", "4 3 0 2", 13, "expected node 3"),
        (".ids 0 3", ".ids 0 4", 4, "`4`"),
        (".permids 2 0", ".permids 2 2", 5, "`2`"),
        (".rootids 3 -3", ".rootids 3 -4", 9, "`-4`"),
        (".rootids 3 -3", ".rootids 3", 9, "should list 2"),
        (".nnodes 3", ".nnodes 40000000", 13, "truncated"),
    ] {
        assert_refused("bdd", whole.replace(from, to), line, cause);
    }
}
