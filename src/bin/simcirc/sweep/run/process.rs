//! One worker process, as its driver starts it, watches it and learns how it ended.

use std::io::{self, PipeReader, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use super::request::{MESSAGE_MARK, Message, Request};
use crate::sweep::store::row::{Row, Status};
use crate::system::children;
use crate::system::machine::{self, Usage};

/// The longest that a driver goes without a look at its workers, unless it is suspended.
pub const LOOK_INTERVAL: Duration = Duration::from_millis(100);

/// How long a worker may outstay its time limit before it is killed.
const GRACE: Duration = Duration::from_secs(3);

/// A scheduler that cancels a job signals its processes one by one. If a worker is hit first, this
/// pause lets the driver die too, before it records a crash that was none.
const PAUSE_AFTER_SIGNAL: Duration = Duration::from_millis(300);

pub struct WorkerProcess {
    /// Its standard input stays open: the worker exits when that closes, however the driver ends.
    child: Child,
    output: PipeReader,
    printed: Vec<u8>,
    blank: Row,
    /// The time so far in which neither it nor the driver was suspended.
    awake: Duration,
    last_look: Duration,
    allowed: Duration,
    has_overstayed: bool,
    /// Only a run of an outside solver has one.
    scratch: Option<TempDir>,
}

/// On Linux the link leads to the running program even after its file was replaced or deleted, so
/// a rebuild in mid-sweep does not mix two programs' results.
fn this_program() -> io::Result<PathBuf> {
    let link = Path::new("/proc/self/exe");
    if link.exists() { Ok(link.to_owned()) } else { std::env::current_exe() }
}

impl WorkerProcess {
    pub fn start(request: Request) -> io::Result<Self> {
        let mut command = Command::new(this_program()?);
        command.arg0("simcirc").args(["worker", &machine::clock().as_nanos().to_string()]);
        Self::spawn(command, request)
    }

    fn spawn(mut command: Command, mut request: Request) -> io::Result<Self> {
        let scratch =
            request.program.is_some().then(|| TempDir::with_prefix("simcirc-")).transpose()?;
        request.scratch = scratch.as_ref().map(|folder| folder.path().into());
        let line = serde_json::to_string(&request)? + "\n";
        let (output, writer) = io::pipe()?;
        let last_look = machine::clock();
        let mut child = command
            .envs(request.scratch.iter().map(|folder| ("TMPDIR", folder)))
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            // Ctrl-C and Ctrl-Z are for the driver alone.
            .process_group(0)
            .spawn()?;
        // A worker that is already dead shows as a crash when it is reaped.
        child.stdin.as_mut().map(|input| input.write_all(line.as_bytes()));
        Ok(Self {
            child,
            output,
            printed: Vec::new(),
            blank: request.row,
            awake: Duration::ZERO,
            last_look,
            allowed: request.limits.timeout() + GRACE,
            has_overstayed: false,
            scratch,
        })
    }

    pub fn output(&self) -> RawFd {
        self.output.as_raw_fd()
    }

    /// Returns false at the end of the output.
    pub fn read_more(&mut self) -> io::Result<bool> {
        let mut buffer = [0; 4096];
        let length = self.output.read(&mut buffer)?;
        self.printed.extend(&buffer[..length]);
        Ok(length > 0)
    }

    /// Counts the time since the last call. If that is long, the driver was suspended, and perhaps
    /// the worker with it.
    pub fn keep_time(&mut self) {
        let now = machine::clock();
        if !is_stopped(&self.child) {
            self.awake += (now - self.last_look).min(2 * LOOK_INTERVAL);
        }
        self.last_look = now;
    }

    pub fn kill_if_overdue(&mut self) {
        if self.awake >= self.allowed {
            self.has_overstayed = true;
            self.kill();
        }
    }

    pub fn stop(mut self) {
        self.kill();
        // This fails only if the process is gone already.
        self.child.wait().ok();
    }

    /// Kills the worker and all that it started. It is not reaped yet, so its id is still its own.
    fn kill(&self) {
        if self.scratch.is_some() {
            children::kill_descendants(self.child.id());
        }
        // SAFETY: `killpg` takes only numbers.
        unsafe { libc::killpg(self.child.id() as i32, libc::SIGKILL) };
    }

    /// The row of a worker whose output has ended.
    pub fn finish(self) -> io::Result<Row> {
        // One that crashed could not end its solver.
        self.kill();
        let (exit, usage) = reap(&self.child)?;
        let (last, complaint) = split_output(&String::from_utf8_lossy(&self.printed));
        let mut row = match last {
            Some(Message { row, is_final: true }) => return Ok(row),
            Some(Message { row, .. }) => row,
            None => self.blank,
        };
        row.wall_seconds = Some(self.awake.as_secs_f64());
        row.cpu_seconds = Some(usage.cpu_seconds);
        // A child's figure starts from its parent's peak, so only a higher one is its own.
        if usage.peak_memory > machine::peak_memory() {
            row.peak_rss_bytes = Some(usage.peak_memory);
        }
        if self.has_overstayed {
            return Ok(row.ended(Status::Timeout, "killed for outstaying the time limit"));
        }
        if matches!(exit.signal(), Some(libc::SIGTERM | libc::SIGKILL | libc::SIGINT)) {
            std::thread::sleep(PAUSE_AFTER_SIGNAL);
        }
        let (status, detail) = explain_crash(exit, &complaint);
        Ok(row.ended(status, &detail))
    }
}

fn is_stopped(child: &Child) -> bool {
    let mut info = MaybeUninit::<libc::siginfo_t>::zeroed();
    let flags = libc::WSTOPPED | libc::WNOHANG | libc::WNOWAIT;
    // SAFETY: the pointer is valid for a write, and all zeros are a valid `siginfo_t`.
    let info = unsafe {
        libc::waitid(libc::P_PID, child.id(), info.as_mut_ptr(), flags);
        info.assume_init()
    };
    info.si_code == libc::CLD_STOPPED
}

fn reap(child: &Child) -> io::Result<(ExitStatus, Usage)> {
    let (mut status, mut usage) = (0, MaybeUninit::<libc::rusage>::zeroed());
    // SAFETY: both pointers are valid for a write, and all zeros are a valid `rusage`.
    let (reaped, usage) = unsafe {
        (libc::wait4(child.id() as i32, &mut status, 0, usage.as_mut_ptr()), usage.assume_init())
    };
    if reaped < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage.into()))
}

/// The last message, and the start of whatever else the worker printed.
fn split_output(printed: &str) -> (Option<Message>, String) {
    let lines = printed.lines().map(|line| line.split_once(MESSAGE_MARK).unwrap_or((line, "")));
    let last = lines.clone().rev().find_map(|(_, message)| serde_json::from_str(message).ok());
    let others = lines.map(|(other, _)| other.trim()).filter(|other| !other.is_empty());
    (last, others.take(2).collect::<Vec<_>>().join(" "))
}

fn explain_crash(exit: ExitStatus, complaint: &str) -> (Status, String) {
    // What Rust and C++ print when the system refuses them memory.
    if ["memory allocation of", "bad_alloc"].iter().any(|words| complaint.contains(words)) {
        return (Status::Memout, complaint.to_owned());
    }
    let cause = match exit.signal() {
        Some(libc::SIGKILL) => "by a user, or by the system for want of memory",
        _ => complaint,
    };
    (Status::Error, format!("the worker ended with {exit} {cause}").trim_end().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sweep::run::request::Source;
    use crate::sweep::store::provenance::RunLimits;

    #[test]
    fn a_worker_that_hangs_is_killed_and_its_run_is_a_timeout() {
        let request = Request {
            source: Source::File { path: "unread".into(), fingerprint: String::new() },
            limits: RunLimits { timeout_seconds: 1.0, memory_bytes: 0 },
            program: None,
            scratch: None,
            row: Row::default(),
        };
        let mut hanging = Command::new("sleep");
        hanging.arg("1000");
        let mut worker = WorkerProcess::spawn(hanging, request).unwrap();
        worker.kill_if_overdue();
        assert!(!worker.has_overstayed);
        worker.awake = GRACE + Duration::from_secs(1);
        worker.kill_if_overdue();
        assert!(!worker.read_more().unwrap());
        let row = worker.finish().unwrap();
        assert!(row.status == Status::Timeout && row.detail.starts_with("killed"));
    }

    #[test]
    fn a_crash_keeps_the_last_whole_message_and_the_complaint() {
        let row = Row { gates: Some(7), ..Row::default() };
        let message = serde_json::to_string(&Message { row, is_final: false }).unwrap();
        let printed = format!("\npanicked at{MESSAGE_MARK}{message}\nboom\n{MESSAGE_MARK}{{\"ro");
        let (last, complaint) = split_output(&printed);
        assert_eq!((last.unwrap().row.gates, complaint.as_str()), (Some(7), "panicked at boom"));
    }

    #[test]
    fn a_failed_allocation_is_a_memout_and_any_other_crash_an_error() {
        let abort = ExitStatus::from_raw(libc::SIGABRT);
        assert_eq!(explain_crash(abort, "memory allocation of 9 bytes failed").0, Status::Memout);
        let (status, detail) = explain_crash(abort, "boom");
        assert!(status == Status::Error && detail.contains("SIGABRT") && detail.ends_with("boom"));
    }
}
