//! BLIF as Yosys writes it. Verilog needs Yosys itself, and is checked by scripts/check-verilog.py.

use assert_cmd::cargo::cargo_bin_cmd;

use crate::{assert_reads, assert_refused, load};

#[test]
fn a_flip_flop_cell_is_cut_with_its_enable_set_and_reset() {
    for (cell, next, is_asynchronous) in [
        ("DFF_N", "d", false),
        ("DFFE_PN", "e(q, d)", false),
        ("SDFF_PN1", "!r | d", false),
        ("SDFFE_PP0P", "!r & e(d, q)", false),
        ("SDFFCE_PP0P", "e(!r & d, q)", false),
        ("DFF_PN0", "r & d", true),
        ("DFFE_PP1N", "r | e(q, d)", true),
        ("DFFSRE_PNPP", "!r & (!s | e(d, q))", true),
        ("ALDFF_PP", "r(s, d)", true),
        ("DLATCH_N", "e(q, d)", true),
        ("SR_PP", "!r & (s | q)", true),
    ] {
        let file = format!(
            ".inputs c d e r s\n.outputs\n.subckt $_{cell}_ C=c D=d E=e R=r S=s L=r AD=s Q=q\n"
        );
        let notes = &["next state only", "1 latch"][usize::from(!is_asynchronous)..];
        assert_reads("blif", file, &format!("inputs c d e r s q; {next}"), notes);
    }
    assert_refused("blif", ".inputs d\n.subckt $_DFFE_PP_ D=d Q=q", 2, "port `E`");
    assert_refused("blif", ".inputs d\n.subckt $add A=d B=d Y=y", 2, "techmap");
}

#[test]
fn cells_and_latches_keep_the_order_of_the_file() {
    let file = ".inputs d\n.outputs\n.latch d p\n.subckt $_FF_ D=d Q=q\n.latch d r\n";
    assert_eq!(load("blif", file).function.names().inputs, ["d", "p", "q", "r"]);
}

#[test]
fn gate_cells_and_constants_need_no_definition() {
    for (body, formula, notes) in [
        (".subckt $_MUX_ A=a B=b S=c Y=f", "c(b, a)", &[][..]),
        (".gate $_ANDNOT_ A=a B=b Y=f", "a & !b", &[]),
        (".names a $true $false f\n110 1", "a", &[]),
        (".names $undef\n.names a f\n1 1", "a", &[]),
        (".names $undef\n.names a $undef f\n10 1", "a", &["count as 0"]),
        (".subckt one y=f\n.model one\n.outputs y\n.names $true y\n1 1", "1", &[]),
    ] {
        let file = format!(".model top\n.inputs a b c\n.outputs f\n{body}");
        assert_reads("blif", file, &format!("inputs a b c; {formula}"), notes);
    }
}

#[test]
fn without_yosys_the_message_says_what_to_install() {
    let source = "// m\nmodule m(a, f);\nassign f = ~a;\nendmodule";
    let output =
        cargo_bin_cmd!("simcirc").args(["solve", "-"]).env("PATH", "").write_stdin(source).output();
    let output = output.unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8(output.stderr).unwrap().contains("apt install yosys"));
}
