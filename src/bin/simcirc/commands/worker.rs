//! `simcirc worker`: one run of a sweep. It reads a job and prints rows, in a private format.

use std::io::{self, Write};
use std::thread;
use std::time::Duration;

use anyhow::Context;

use crate::sweep::run::request::{MESSAGE_MARK, Message, Request};
use crate::sweep::run::worker;

#[derive(clap::Args)]
pub struct Args {
    /// When the driver started this process, in nanoseconds of the monotonic clock
    started: u64,
}

pub fn run(args: Args) -> super::Outcome {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let request: Request =
        serde_json::from_str(&line).context("a worker is for `simcirc sweep` to start")?;
    die_with_driver();
    let send = |row, is_final| {
        let message = serde_json::to_string(&Message { row, is_final }).unwrap_or_default();
        if io::stdout().write_all(format!("{MESSAGE_MARK}{message}\n").as_bytes()).is_err() {
            exit_now(1);
        }
    };
    send(worker::run(request, Duration::from_nanos(args.started), |row| send(row, false)), true);
    exit_now(0)
}

/// The driver holds this process's standard input open for as long as it lives.
fn die_with_driver() {
    thread::spawn(|| {
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        exit_now(1)
    });
    // Linux can also end a worker that is stopped. The name would otherwise be `exe` in `top`.
    #[cfg(target_os = "linux")]
    // SAFETY: the first call takes a number, and the second copies a terminated string.
    unsafe {
        libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
        libc::prctl(libc::PR_SET_NAME, c"simcirc".as_ptr());
    }
}

/// An ordinary exit would run C++ destructors under an engine that is still working.
fn exit_now(status: i32) -> ! {
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(status) }
}
