//! `simcirc sweep` as its users run it.

mod files;
#[cfg(target_os = "linux")]
mod interruptions;
mod limits;
mod plans;
#[cfg(target_os = "linux")]
mod processes;
mod questions;
mod resume;
#[cfg(target_os = "linux")]
mod solvers;
#[cfg(target_os = "linux")]
mod suspension;
mod versions;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// 24 quick runs, whose answers vary.
const PLAN: &str = "--family random-circuit -n 4..7 --seeds 3 --engines sat,bdd";

/// A run that no machine finishes, and that needs little memory.
const ENDLESS: &str = "--family pigeonhole -n 30 --reduce --engines sat";

type Row = BTreeMap<String, String>;

/// A working directory, whose sweeps go to its folder `out`.
struct Desk(TempDir);

/// What a command printed.
struct Printed {
    stdout: String,
    stderr: String,
}

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    fn command(&self, flags: &str) -> Command {
        self.command_with(Command::new(env!("CARGO_BIN_EXE_simcirc")), flags)
    }

    fn command_with(&self, mut program: Command, flags: &str) -> Command {
        program.current_dir(&self.0).args(["sweep", "--out", "out"]).args(flags.split_whitespace());
        program
    }

    #[track_caller]
    fn sweep(&self, flags: &str) -> Printed {
        expect(0, &mut self.command(flags))
    }

    #[track_caller]
    fn fail(&self, status: i32, flags: &str, cause: &str) {
        let stderr = expect(status, &mut self.command(flags)).stderr;
        assert!(stderr.contains(cause), "{flags}: {stderr}");
    }

    fn rows_in(&self, name: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    fn rows(&self) -> Vec<Row> {
        self.rows_in("out/results.csv")
    }

    fn column(&self, name: &str) -> Vec<String> {
        self.rows().iter().map(|row| row[name].clone()).collect()
    }

    /// Each row's run and answer, sorted, with any repeats.
    fn answers(&self) -> Vec<[String; 5]> {
        let columns = ["instance", "engine", "status", "dimension", "basis_hash"];
        let mut answers: Vec<_> =
            self.rows().iter().map(|row| columns.map(|column| row[column].clone())).collect();
        answers.sort();
        answers
    }
}

#[track_caller]
fn expect(status: i32, command: &mut Command) -> Printed {
    let output = command.output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{command:?}: {stderr}");
    Printed { stdout, stderr }
}

fn undisturbed(flags: &str) -> Vec<[String; 5]> {
    let desk = Desk::new();
    desk.sweep(flags);
    desk.answers()
}
