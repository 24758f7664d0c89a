use std::fmt::Write;

use simcirc::formats::DontCare;

use crate::{assert_notes, assert_reads, assert_refused, load, load_with, open_points, table};

const PORTS: &str = ".model top\n.inputs a b c\n.outputs f\n";
const AND: &str = ".model and\n.inputs x y\n.outputs z\n.names x y z\n11 1\n.end\n";

#[test]
fn covers_list_the_ones_or_the_zeros() {
    for (body, formula) in [
        (".names a b c f\n1-0 1\n01- 1\n.end", "a & !c | !a & b"),
        (".names a b f\n11 0", "!(a & b)"),
        (".names f", "0"),
        (".names f\n0", "0"),
        (".names f\n 1", "1"),
        (".names a \\\n b \\ \n c f # why \\\n1\\\n01 1", "a & !b & c"),
        (".default_input_arrival 0 0\n.NAMES g f\n0 1\n.area 5\n.conn b g", "!b"),
    ] {
        assert_reads("blif", format!("{PORTS}{body}"), &format!("inputs a b c; {formula}"), &[]);
    }
}

#[test]
fn ports_may_be_listed_in_pieces_and_without_a_model() {
    let file = ".inputs b\n.outputs f\n.inputs a \\\n\n.outputs a\n.names b f\n0 1\n";
    assert_reads("blif", file, "inputs b a; f = !b; g = a", &[]);
}

#[test]
fn ports_that_are_not_listed_are_inferred() {
    let body = ".names b a t\n10 1\n.names t f\n0 1\n.latch t q\n";
    let notes = ["no `.outputs`", "no `.inputs`", "1 latch"];
    assert_reads("blif", body, "inputs b a q; f = !(b & !a); g = b & !a", &notes);
}

#[test]
fn an_undefined_net_that_reaches_no_output_is_ignored() {
    for body in [".names a f\n1 1\n.names g alias\n1 1", ".names a g f\n1- 1"] {
        assert_reads("blif", format!("{PORTS}{body}"), "inputs a b c; a", &["such as `g`"]);
    }
    assert_refused("blif", format!("{PORTS}.names f\n.latch g q"), 5, "never defined");
}

#[test]
fn a_wide_cover_stays_a_list_of_cubes() {
    let inputs: String = (0..500).map(|input| format!(" i{input}")).collect();
    let file = format!(".inputs{inputs}\n.outputs f\n.names{inputs} f\n{} 1", "1".repeat(500));
    assert_eq!(load("blif", file).function.to_circuit().gate_count(), 499);
}

#[test]
fn external_dont_cares_are_left_out_with_a_note() {
    let file = format!("{PORTS}.names a f\n1 1\n.exdc\n.inputs a b c\n.names b f\n1 1\n.end\n");
    assert_reads("blif", file, "inputs a b c; a", &[".exdc"]);
}

#[test]
fn external_dont_cares_stay_open_for_the_best_completion() {
    let read = |network: &str| {
        let model = ".inputs a b\n.outputs f g\n.names a f\n1 1\n.names b g\n1 1\n";
        load_with(DontCare::Best, "blif", &format!("{model}.exdc\n{network}\n.end\n"))
    };
    for ports in ["", ".inputs b a\n.outputs g\n", ".inputs b\n.outputs g f\n.names f\n"] {
        let loaded = read(&format!("{ports}.names a b g\n01 1")).unwrap();
        assert_eq!(table(&loaded.function).1, [0, 1, 2, 3]);
        assert_eq!(open_points(&loaded).unwrap(), [0, 0, 2, 0], "{ports}");
        assert_notes(&loaded, &["left open"]);
    }
    assert_eq!(open_points(&read(".names f").unwrap()), None);
    assert!(read(".outputs h\n.names h").unwrap_err().cause().contains("port `h`"));
    assert!(read(".names c f\n1 1").unwrap_err().cause().contains("`c` is used"));
}

#[test]
fn subcircuits_are_copied_in_wherever_their_models_stand() {
    let top = format!("{PORTS}.subckt and x=g y=c z=f\n.subckt and z=g y=b x=a\n.end\n");
    assert_reads("blif", format!("{top}{AND}"), "a & b & c", &[]);
    assert_reads("blif", format!("{AND}{top}"), "a & b & c", &["`top`"]);
}

#[test]
fn a_subcircuit_may_feed_itself_without_a_cycle() {
    let pair = ".model pair\n.inputs x y\n.outputs p q\n.names x p\n0 1\n.names y q\n1 1\n";
    let file = format!("{PORTS}.subckt pair x=a p=g y=g q=f\n{pair}");
    assert_reads("blif", file, "inputs a b c; !a", &[]);
}

#[test]
fn latches_are_cut_also_in_each_copy_of_a_subcircuit() {
    let file = ".model top\n.inputs a\n.outputs f\n.latch a s re clock 0\n\
                .subckt delay d=s q=g\n.subckt delay d=g q=f\n\
                .model delay\n.inputs d\n.outputs q\n.latch d q 2\n";
    let loaded = assert_reads("blif", file, "f = u; g = a; h = s; i = t", &["3 latches"]);
    assert_eq!(loaded.function.names().inputs, ["a", "s", "delay[0].q", "delay[1].q"]);
}

/// Each model holds `copies` of the next.
fn tower(height: usize, copies: usize) -> String {
    let mut file = String::new();
    for level in 0..height {
        writeln!(file, ".model m{level}\n.inputs a\n.outputs f0").unwrap();
        (0..copies).for_each(|at| writeln!(file, ".subckt m{} a=a f0=f{at}", level + 1).unwrap());
    }
    file + &format!(".model m{height}\n.inputs a\n.outputs f0\n.names a f0\n0 1\n")
}

#[test]
fn a_deep_hierarchy_is_read_and_an_exploding_one_is_refused() {
    assert_reads("blif", tower(30_000, 1), "!a", &[]);
    assert!(crate::try_load("blif", tower(80, 2)).unwrap_err().cause().contains("limit"));
}

#[test]
fn damage_is_refused() {
    for (body, line, cause) in [
        (".gate nand2 A=a B=b O=f", 4, "`.gate`"),
        (".ouputs g", 4, "unknown directive `.ouputs`"),
        (".names a b f\n11 1\n00 0", 6, "mixes"),
        (".names a b f\n1 1", 5, "2 inputs"),
        (".names a b f\n1? 1", 5, "`?`"),
        (".names a b f\n11", 5, "ends in 0 or 1"),
        (".names a g f\n11 1", 4, "`g` is used but never defined"),
        (".names f\n.names f", 5, "defined twice"),
        (".names g f\n1 1\n.names f g\n1 1", 4, "cycle: `f`"),
        (".names f\n.end\n.names g", 6, "after `.end`"),
        (".subckt top a=a b=b c=c f=f", 4, "`top` contains itself"),
        (".subckt one\n.model one\n.subckt two\n.model two\n.subckt one", 8, "contains itself"),
        (".subckt other z=f", 4, "`other` is not in this file"),
        (".subckt box z=f\n.model box\n.outputs z\n.blackbox", 4, "blackbox"),
        (&format!(".subckt and x=a z=f\n{AND}"), 4, "`y` of the model `and` is not connected"),
        (&format!(".subckt and x=a y=b w=f\n{AND}"), 4, "`w` is no port"),
        (&format!(".subckt and x=a y=b z=c\n{AND}"), 4, "`c` is defined twice"),
    ] {
        assert_refused("blif", format!("{PORTS}{body}"), line, cause);
    }
}
