//! One function in every format, saved in every ordinary way.

use std::io::Write;

use simcirc::formats::{self, Format, ReadOptions};

use crate::{assert_refused, assert_truncations_refused, load, table, try_load};

/// q ∧ (p + r), each with a name or a comment outside ASCII.
const FILES: [(&str, &str); 9] = [
    ("cnf", "c café\np cnf 3 3\n2 0\n1 3 0\n-1 -3 0\n"),
    ("aag", "aag 7 3 0 1 4\n2\n4\n6\n14\n8 2 6\n10 3 7\n12 9 11\n14 12 4\ni0 café\n"),
    ("bench", "INPUT(café)\nINPUT(q)\nINPUT(r)\nOUTPUT(f)\nt = XOR(café, r)\nf = AND(q, t)\n"),
    (
        "blif",
        ".model m\n.inputs café \\\n q r\n.outputs f\n.names café q r f\n110 1\n011 1\n.end\n",
    ),
    ("pla", ".i 3\n.o 1\n.ilb café q r\n110 1\n011 1\n.e\n"),
    ("dddmp", concat!("# café\n", include_str!("../../examples/paper.dddmp"))),
    ("formula", "inputs café q r\nt = café ^ r\nf = ¬(¬q | ¬t)\n"),
    ("sbox", "# café\n0, 0, 0, 1,\n0, 0, 1, 0\n"),
    ("bristol", "# café\n2 5\n1 3\n1 1\n\n2 1 0 2 3 XOR\n2 1 1 3 4 AND\n"),
];
const TABLE: [u64; 8] = [0, 0, 0, 1, 0, 0, 1, 0];

fn packed(extension: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = Vec::new();
    let mut encoder: Box<dyn Write> = match extension {
        "gz" => Box::new(flate2::write::GzEncoder::new(&mut archive, Default::default())),
        "bz2" => Box::new(bzip2::write::BzEncoder::new(&mut archive, Default::default())),
        _ => {
            let options = lzma_rust2::XzOptions::with_preset(0);
            Box::new(lzma_rust2::XzWriter::new(&mut archive, options).unwrap().auto_finish())
        }
    };
    encoder.write_all(content).unwrap();
    drop(encoder);
    archive
}

fn ways_to_save(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let (first, second) = text.as_bytes().split_at(text.len() / 2);
    let two_streams = |kind| [packed(kind, first), packed(kind, second)].concat();
    vec![
        ("as it is", text.into()),
        ("byte-order mark", marked.as_str().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes)),
        ("Latin-1", text.chars().map(|it| it as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("Ctrl-Z", format!("{text}\x1a").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("blank lines", format!("\n{}", text.replace('\n', "\n\n")).into()),
        ("blanks at both ends", text.replace('\n', " \t\n ").into()),
        ("no final newline", text.trim_end().into()),
        ("long lines", text.replacen(' ', &" ".repeat(100_000), 2).into()),
        ("gzip", two_streams("gz")),
        ("bzip2", two_streams("bz2")),
        ("xz", two_streams("xz")),
        ("padded gzip", [two_streams("gz"), vec![0; 511]].concat()),
        ("padded bzip2", [two_streams("bz2"), vec![0; 511]].concat()),
    ]
}

#[test]
fn one_function_is_read_from_every_format_however_it_was_saved() {
    for (extension, text) in FILES {
        let clean = load(extension, text);
        assert_eq!(table(&clean.function), (1, TABLE.to_vec()), "{extension}");
        for (way, file) in ways_to_save(text) {
            for name in [extension, &format!("{}.GZ", extension.to_uppercase()), "txt"] {
                let loaded = try_load(name, &file).unwrap_or_else(|it| panic!("{way}: {it}"));
                assert_eq!(loaded.function, clean.function, "{extension} as {name}, {way}");
                assert_eq!((loaded.format, loaded.notes.len()), (clean.format, 0));
            }
        }
        assert_eq!(table(&load(extension, text.to_uppercase()).function).1, TABLE, "{extension}");
    }
}

#[test]
fn tables_and_polynomials_are_read_however_they_were_saved() {
    for (extension, text) in [("truth", "# café\n01001000\n"), ("anf", "# café\np*q + q*r\n")] {
        for (way, file) in ways_to_save(text) {
            for (name, guesses) in [(extension, 0), ("txt", 1)] {
                let loaded = try_load(name, &file).unwrap_or_else(|it| panic!("{way}: {it}"));
                assert_eq!(table(&loaded.function), (1, TABLE.to_vec()), "{extension}, {way}");
                assert_eq!((loaded.format.name(), loaded.notes.len()), (extension, guesses));
            }
        }
    }
}

#[test]
fn what_is_not_read_is_refused_by_name_under_any_extension() {
    for extension in ["txt", "bdd", "sbox", "formula", "aig", "qasm"] {
        assert_refused(extension, "3 2\n1 0\n2 0 0 1\n3 0 1 0\n7 1 3 2\n", 1, "BuDDy");
        assert_refused(extension, "# by ABC\nINORDER = a;\nOUTORDER = f;\nf = !a;", 2, "read_eqn");
        assert_refused(extension, "// oracle\nOPENQASM 3;\nqubit q;", 2, "OpenQASM");
        assert_refused(extension, b"aig2 1 1 0 1 0\n\x02", 0, "compact");
    }
}

#[test]
fn an_error_has_the_same_line_however_the_file_was_saved() {
    for (way, file) in ways_to_save("c café\np cnf 1 1\n\nwrong\n") {
        let line = if way == "blank lines" { 8 } else { 4 };
        assert_refused("cnf", file, line, "`wrong`");
    }
}

#[test]
fn a_stated_format_goes_before_the_extension_and_a_wrong_one_is_pointed_out() {
    let mut options = ReadOptions::default();
    options.format = Format::named("CNF");
    let loaded = formats::read(FILES[0].1.as_bytes(), "file.bench", &options).unwrap();
    assert_eq!(loaded.format.name(), "dimacs");
    assert_refused("bench", FILES[0].1, 1, "looks like dimacs");
    assert_refused("txt", "Dear reader", 0, "nor the content");
    assert_refused("txt", "1 2 3 0\n1 2 4 0", 0, "dimacs or sbox");
    assert_refused("dot", "digraph {}", 0, "only written");
}

#[test]
fn what_is_empty_or_foreign_is_refused_in_every_format() {
    for extension in FILES.map(|file| file.0).into_iter().chain(["aig", "txt", "truth", "anf", "v"])
    {
        for empty in [&b""[..], b" \r\n", b"\xef\xbb\xbf", &packed("gz", b"")] {
            assert_refused(extension, empty, 0, "empty");
        }
        assert_refused(extension, "\n<!DOCTYPE html>\n<html>", 0, "HTML");
        assert_refused(extension, b"PK\x03\x04", 0, "zip");
        assert_refused(extension, b"\xff\xfe1\x000", 0, "truncated");
        assert_refused(extension, "text\n\0\0\0", 2, "NUL");
    }
}

#[test]
fn a_truncated_archive_is_refused() {
    for kind in ["gz", "bz2", "xz"] {
        let archive = packed(kind, FILES[0].1.as_bytes());
        assert_truncations_refused("cnf", &archive, archive.len());
        assert_refused("cnf", &archive[..archive.len() - 5], 0, "archive is truncated");
        assert_refused("cnf", [&archive[..], b"\0\0\0\0more"].concat(), 0, "damaged");
    }
}

#[test]
fn a_compression_bomb_is_refused() {
    let four_gibibytes = packed("gz", &[b'\n'; 1 << 20]).repeat(4096);
    assert_refused("cnf.gz", four_gibibytes, 0, "compression bomb");
}

#[test]
fn a_header_that_claims_billions_of_anything_is_refused() {
    let dddmp = ".nnodes 1 .nvars 1 .nsuppvars 1 .nroots 1 .nodes".replace(" .", "\n.");
    for (extension, header) in [
        ("cnf", "p cnf 1 1"),
        ("aag", "aag 1 1 1 1 1 1 1 1 1"),
        ("aig", "aig 1 1 1 1 1 1 1 1 1"),
        ("pla", ".i 1\n.o 1\n.p 1"),
        ("dddmp", &dddmp),
    ] {
        for (at, _) in header.match_indices('1') {
            let file = format!("{}4000000000{}\n", &header[..at], &header[at + 1..]);
            assert_refused(extension, file, header[..at].lines().count(), "over the limit");
        }
    }
    assert_refused("aag", "aag 0 0 0 0 0 0 0 1\n4000000000\n", 2, "over the limit");
}

#[test]
fn a_message_is_short_and_cannot_steer_a_terminal() {
    let file = format!("p cnf 1 1\n\x1b[2J{}", "z".repeat(10_000));
    let message = try_load("cnf", file).unwrap_err().to_string();
    assert!(message.len() < 200 && !message.contains('\x1b'), "{message}");
}
