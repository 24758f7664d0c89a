//! Running a solver on one formula.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use super::reply::{Reply, SolverFailure};
use crate::Limits;
use crate::support::process::die_with_this_thread;
use crate::support::text::printable;

/// In an argument, this stands for the formula's file.
const PLACEHOLDER: &str = "{}";

/// Room for a model of twenty million variables. A solver that prints more would fill the disk.
const MOST_OUTPUT_BYTES: u64 = 256 << 20;

/// The pause between two looks at a solver is a fiftieth of its time so far, within these bounds.
/// So waiting adds little to the time of a short call, and costs little in a long one.
const PAUSES: (Duration, Duration) = (Duration::from_micros(100), Duration::from_millis(5));

const COMPLAINT_BYTES: usize = 200;

/// A SAT or QBF solver that is a program of its own. It must answer as in the SAT competition: by a
/// line `s SATISFIABLE` or `s UNSATISFIABLE` or by the exit status 10 or 20, with a model on lines
/// that start with `v`.
///
/// At a time limit the program is killed. Its memory is not counted, and processes that it has
/// started are not ended. `simcirc sweep` does both.
#[derive(Clone, Debug, Default)]
pub struct OutsideSolver {
    name: String,
    program: PathBuf,
    arguments: Vec<String>,
}

impl OutsideSolver {
    /// `{}` in an argument stands for the file with the formula. Without one, the formula is the
    /// program's standard input. No shell is involved.
    pub fn new(
        name: impl Into<String>,
        program: impl Into<PathBuf>,
        arguments: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        let arguments = arguments.into_iter().map(Into::into).collect();
        Self { name: name.into(), program: program.into(), arguments }
    }

    /// The name that its engine has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Runs the program on what `write` writes to a file with this `extension`.
    pub(crate) fn ask(
        &self,
        extension: &str,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
        limits: &Limits,
    ) -> Result<Reply, SolverFailure> {
        let folder = tempfile::Builder::new().prefix("simcirc-").tempdir()?;
        let [formula, output, errors] = [&format!("formula.{extension}"), "output", "errors"]
            .map(|name| folder.path().join(name));
        let mut file = BufWriter::new(File::create(&formula)?);
        write(&mut file)?;
        file.flush()?;

        // Files and not pipes, which a process that the solver leaves behind would hold open.
        let sinks = [File::create(&output)?, File::create(&errors)?];
        let mut command = self.command(&formula)?;
        command.stdout(sinks[0].try_clone()?).stderr(sinks[1].try_clone()?);
        let status = Running(command.spawn()?).wait(&sinks, limits)?;
        let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        match status.code() {
            Some(code @ (0 | 10 | 20)) => Reply::parse(&read(output)?, code),
            _ => Err(SolverFailure::Crashed { status, complaint: last_line(&read(errors)?) }),
        }
    }

    fn command(&self, formula: &Path) -> io::Result<Command> {
        let filled = |argument: &String| {
            let pieces: Vec<OsString> = argument.split(PLACEHOLDER).map(OsString::from).collect();
            pieces.join(formula.as_os_str())
        };
        let is_named = self.arguments.iter().any(|argument| argument.contains(PLACEHOLDER));
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(filled));
        command.stdin(if is_named { Stdio::null() } else { File::open(formula)?.into() });
        die_with_this_thread(&mut command);
        Ok(command)
    }
}

fn last_line(text: &str) -> String {
    let line = text.trim_end().lines().next_back().unwrap_or_default().trim();
    printable(&line[..line.floor_char_boundary(COMPLAINT_BYTES)])
}

/// Dropping it kills the program.
struct Running(Child);

impl Running {
    fn wait(mut self, sinks: &[File], limits: &Limits) -> Result<ExitStatus, SolverFailure> {
        let start = Instant::now();
        loop {
            let status = self.0.try_wait()?;
            for sink in sinks {
                if sink.metadata()?.len() > MOST_OUTPUT_BYTES {
                    return Err(SolverFailure::Flooded);
                }
            }
            if let Some(status) = status {
                return Ok(status);
            }
            limits.check_time().map_err(SolverFailure::Limit)?;
            thread::sleep((start.elapsed() / 50).clamp(PAUSES.0, PAUSES.1));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Either fails only if the process is gone already.
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}
