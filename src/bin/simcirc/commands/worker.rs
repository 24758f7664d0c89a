//! `simcirc worker`: one run of a sweep. It reads a job and prints rows, in a private format.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::time::Duration;
use std::{fs, thread};

use anyhow::Context;

use crate::sweep::run::request::{MESSAGE_MARK, Message, Request};
use crate::sweep::run::worker;
use crate::system::children;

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
    let scratch = request.scratch.clone();
    die_with_driver(scratch.clone());
    let send = |row, is_final| {
        let message = serde_json::to_string(&Message { row, is_final }).unwrap_or_default();
        if io::stdout().write_all(format!("{MESSAGE_MARK}{message}\n").as_bytes()).is_err() {
            exit_now(1, scratch.as_deref());
        }
    };
    send(worker::run(request, Duration::from_nanos(args.started), |row| send(row, false)), true);
    exit_now(0, scratch.as_deref())
}

/// The driver holds this process's standard input open for as long as it lives. Only a worker that
/// runs an outside solver has a `scratch` folder, and it must live to clear up.
fn die_with_driver(scratch: Option<OsString>) {
    if scratch.is_some() {
        children::adopt_orphans();
        outlive_hangup();
    }
    // Linux can also end or wake a worker that is stopped. The name would otherwise be `exe` in `top`.
    #[cfg(target_os = "linux")]
    // SAFETY: the first call takes a number, and the second copies a terminated string.
    unsafe {
        let signal = if scratch.is_some() { libc::SIGCONT } else { libc::SIGKILL };
        libc::prctl(libc::PR_SET_PDEATHSIG, signal as libc::c_ulong);
        libc::prctl(libc::PR_SET_NAME, c"simcirc".as_ptr());
    }
    thread::spawn(move || {
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        exit_now(1, scratch.as_deref())
    });
}

/// A stopped worker gets SIGHUP when its driver dies. Ignoring it would pass on to the solver.
fn outlive_hangup() {
    extern "C" fn do_nothing(_: libc::c_int) {}
    // SAFETY: the handler has the signature that `signal` expects, and does nothing.
    unsafe { libc::signal(libc::SIGHUP, do_nothing as *const () as libc::sighandler_t) };
}

/// An ordinary exit would run C++ destructors under an engine that is still working.
fn exit_now(status: i32, scratch: Option<&OsStr>) -> ! {
    if let Some(scratch) = scratch {
        children::end_all();
        fs::remove_dir_all(scratch).ok();
    }
    // SAFETY: `_exit` has no preconditions.
    unsafe { libc::_exit(status) }
}
