//! The commands that work on one function, as a user types them.

mod check;
mod files;
mod layers;
mod limits;
mod manual;
mod saving;
mod shift;
mod solve;

use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

struct Finished {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Finished {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}", self.stderr))
    }
}

/// Runs simcirc in `folder`. Arguments are split at blanks, except between single quotes.
fn run_in(folder: &Path, arguments: &str, stdin: &str) -> Finished {
    let pieces = arguments.split('\'').enumerate();
    let words = pieces.flat_map(|(index, piece)| match index % 2 {
        0 => piece.split_whitespace().collect(),
        _ => vec![piece],
    });
    let mut command = cargo_bin_cmd!("simcirc");
    let output = command.current_dir(folder).args(words).write_stdin(stdin).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Finished { status: output.status.code().unwrap(), stdout, stderr }
}

fn run(arguments: &str) -> Finished {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments, "")
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}
