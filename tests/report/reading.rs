//! CSVs that were saved again, damaged, or given more than once.

use crate::{HEADER, Outcome, csv, folder_with, report_on, row};

fn sample() -> String {
    csv([
        "family=é|n=8|params=k=3 r=4|solve_seconds=0.00001",
        "family=é|n=1024|params=k=3 r=4|engine=bdd|build_seconds=1.25|bdd_nodes=1000000",
        "family=é|n=1024|params=k=3 r=4|status=timeout|solve_seconds=|detail=time limit",
    ])
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn what_a_spreadsheet_saves_gives_the_same_report() {
    let sample = sample();
    let each_line =
        |change: fn(&str) -> String| sample.lines().map(|l| change(l) + "\n").collect::<String>();
    let continental = sample.replace(',', ";").replace('.', ",");
    let texts = [
        format!("\u{feff}{}", sample.replace('\n', "\r\n")),
        sample.replace('\n', "\r"),
        sample.trim_end().into(),
        continental.replace("true", "WAHR").replace("0,00001", "1,00E-05"),
        format!("sep=;\n{continental}"),
        format!("My results,,\n\n{sample},,,\n\n"),
        sample.replace("true", "TRUE").replace("0.00001", "1E-05").replace("1000000", "1E+06"),
        sample.replace("1024", "1024.0").replace(",,", ",NA,"),
        sample.replace("k=3 r=4", "r=4  k=3").replace("solve_seconds", "Solve Seconds"),
        each_line(|line| line.rsplit(',').collect::<Vec<_>>().join(",")),
        each_line(|line| format!("mine,{line},")),
        each_line(|line| format!("\"{}\"", line.replace(',', "\",\"").replace('.', ","))),
        format!("{sample}{sample}"),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{}", sample.replace(',', "\t")), u16::to_le_bytes),
        utf16(&sample, u16::to_be_bytes),
        sample.chars().map(|letter| letter as u8).collect(),
    ];
    let expected = report_on(&sample).succeeded();
    expected.assert_says("8 10 µs 1024 1.25 s 500 ms >4 s");
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let outcome = report_on(&bytes).succeeded();
        assert_eq!(outcome.stdout, expected.stdout, "{}", String::from_utf8_lossy(&bytes));
        assert_eq!(std::fs::read(outcome.folder.path().join("runs.csv")).unwrap(), bytes);
    }
}

#[test]
fn what_cannot_be_read_for_sure_is_refused_with_the_line_and_the_cause() {
    let second = |changes| csv(["", changes]);
    let cases = [
        (String::new(), "the file is empty"),
        ("a,b\n1,2\n".into(), "line 1: this is not the CSV of a sweep"),
        ("PK\x03\x04".into(), "this is a workbook"),
        (HEADER.replace("params,", ""), "line 1: the header has no column params"),
        (sample().replace("gates", "n"), "line 1: the column n is there twice"),
        (second("format_version=3|status=new"), "line 3: format version 3 is later than 2"),
        (
            second("format_version=3").replace("engine", "solver").replacen(",1\n", ",3\n", 1),
            "line 2: format version 3",
        ),
        (second("status=done"), "line 3: status is \"done\""),
        (second("reduced="), "line 3: reduced is \"\""),
        (second("n="), "line 3: n is empty"),
        (second("n=1.024"), "line 3: n is \"1.024\"; expected a whole number"),
        (second("n=1.000"), "line 3: n is \"1.000\""),
        (second("solve_seconds=1.234.567"), "line 3: solve_seconds is \"1.234.567\""),
        (
            second("solve_seconds=\"1,234\""),
            "line 3: solve_seconds is \"1,234\"; expected the decimal mark",
        ),
        (second("solve_seconds=1,5"), "line 3: the row has 20 cells but the header has 19"),
        (second("solve_seconds=-1"), "line 3: solve_seconds is \"-1\""),
        (second("solve_seconds=inf"), "line 3: solve_seconds is \"inf\""),
        (second("solve_seconds="), "line 3: a solved run has no solve_seconds"),
        (format!("{HEADER}\nparity,8\n{}", row("")), "line 2: the row has 2 cells"),
        (csv(["detail=\"open", "n=9", "n=10"]).trim_end().into(), "line 2: a quotation mark"),
    ];
    for (text, cause) in cases {
        let outcome = report_on(&text);
        assert!(
            outcome.stderr.contains(&format!("runs.csv: {cause}")),
            "{cause}: {}",
            outcome.stderr
        );
        assert_eq!((outcome.status, outcome.has("report.html")), (Some(1), false));
    }
}

#[test]
fn a_torn_last_line_is_noted_and_left_out() {
    let last = row("family=é|n=9|solve_seconds=0.125|detail=\"a, b\"");
    let whole = report_on(csv([""])).succeeded();
    for length in (1..last.rfind(',').unwrap()).step_by(3).chain([1, last.len() - 6]) {
        let outcome =
            report_on([csv([""]).as_bytes(), &last.as_bytes()[..length]].concat()).succeeded();
        assert_eq!(outcome.stdout, whole.stdout);
        assert!(outcome.stderr.contains("runs.csv: line 3 is torn"), "{}", outcome.stderr);
        assert!(outcome.read("report.html").contains("line 3 is torn"));
    }
}

fn report_on_both(a: &str, b: &str) -> Outcome {
    let [a, b] = [a, b].map(|changes| csv([changes]));
    Outcome::of(
        folder_with(&[("a.csv", a.as_bytes()), ("b.csv", b.as_bytes())]),
        "report a.csv b.csv",
    )
}

#[test]
fn a_run_in_two_files_counts_once_and_not_by_its_faster_time() {
    let outcome = report_on_both("solve_seconds=2", "solve_seconds=1").succeeded();
    assert_eq!(outcome.table("scores"), ["parity through F(C)|sat|1 of 1|0|0|0|0|0|0|2 s"]);
    assert!(outcome.stderr.contains("left out 1 row"));
    report_on_both("status=timeout", "timeout_seconds=60|solve_seconds=30").assert_says("8 30 s");
    report_on_both("", "status=wrong").assert_says("8 WRONG");
}

#[test]
fn answers_that_disagree_across_files_are_wrong_and_fail_the_command() {
    for other in ["engine=table|basis_hash=h2", "engine=table|dimension=0", "basis_hash=h2"] {
        let outcome = report_on_both("basis_hash=h1", other);
        assert_eq!(outcome.status, Some(1));
        outcome.assert_says(
            "WRONG: sat on parity n=8 seed=0: its answer (dimension 1, basis h1) disagrees",
        );
        assert!(outcome.table("scores").iter().all(|line| line.contains("|0 of 1|")));
    }
}
