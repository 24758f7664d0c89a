//! `simcirc report` on made-up results.

mod figures;
mod gap;
mod questions;
mod reading;
mod shards;

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

const HEADER: &str = "family,n,params,seed,instance,reduced,gates,engine,status,dimension,\
    basis_hash,wall_seconds,build_seconds,solve_seconds,bdd_nodes,queries,timeout_seconds,detail,\
    format_version";

/// A row, as changes like `n=8|status=timeout` to a solved run of `sat` on `parity`.
fn row(changes: &str) -> String {
    let usual = "family=parity|n=8|seed=0|reduced=true|gates=50|engine=sat|status=solved|\
                 dimension=1|solve_seconds=0.5|timeout_seconds=4|format_version=1";
    let pairs = format!("{changes}|{usual}");
    HEADER.split(',').map(|column| cell(&pairs, column)).collect::<Vec<_>>().join(",") + "\n"
}

fn cell<'a>(pairs: &'a str, column: &str) -> &'a str {
    let mut pairs = pairs.split('|').filter_map(|pair| pair.split_once('='));
    pairs.find(|(key, _)| *key == column).map_or("", |(_, value)| value)
}

fn csv(rows: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    format!("{HEADER}\n")
        + &rows.into_iter().map(|changes| row(changes.as_ref())).collect::<String>()
}

/// The same with more columns, which only the rows' changes fill.
fn csv_with(columns: &[&str], rows: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let line = |changes: &str| {
        let cells = columns.iter().map(|column| format!(",{}", cell(changes, column)));
        row(changes).trim_end().to_owned() + &cells.collect::<String>() + "\n"
    };
    let lines: String = rows.into_iter().map(|changes| line(changes.as_ref())).collect();
    format!("{HEADER},{}\n{lines}", columns.join(","))
}

/// The outcome of a command, and the folder that it ran in.
struct Outcome {
    folder: TempDir,
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Outcome {
    fn of(folder: TempDir, arguments: &str) -> Self {
        let mut command = cargo_bin_cmd!("simcirc");
        let output = command.current_dir(&folder).args(arguments.split(' ')).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        Self { folder, status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    fn then(self, arguments: &str) -> Self {
        Self::of(self.folder, arguments)
    }

    fn has(&self, file: &str) -> bool {
        self.folder.path().join(file).exists()
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.folder.path().join(file)).unwrap()
    }

    /// However the terminal's lines are wrapped and aligned.
    #[track_caller]
    fn assert_says(&self, expected: &str) {
        let words = self.stdout.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(words.contains(expected), "no `{expected}` in\n{}", self.stdout);
    }

    /// The lines of one of the page's tables, with `|` between the cells.
    fn table(&self, id: &str) -> Vec<String> {
        let page = self.read("report.html");
        let table = page.split_once(&format!("<table id=\"{id}\"")).unwrap().1;
        let lines = table.split_once("</table>").unwrap().0.lines();
        let cells =
            lines.filter_map(|line| line.strip_prefix("<tr><td>")?.strip_suffix("</td></tr>"));
        cells.map(|cells| cells.replace("</td><td>", "|")).collect()
    }
}

fn folder_with(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

fn report_on(bytes: impl AsRef<[u8]>) -> Outcome {
    Outcome::of(folder_with(&[("runs.csv", bytes.as_ref())]), "report runs.csv")
}

#[track_caller]
fn report(rows: impl IntoIterator<Item = impl AsRef<str>>) -> Outcome {
    report_on(csv(rows)).succeeded()
}
