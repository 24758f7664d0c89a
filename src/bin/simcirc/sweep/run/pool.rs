//! Worker processes, watched from one thread.

use std::io::{self, PipeReader, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::AsRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use anyhow::Context;

use super::request::{MESSAGE_MARK, Message, Request};
use super::schedule::Executor;
use crate::sweep::plan::grid::RunId;
use crate::sweep::store::row::{Row, Status};
use crate::system::machine::{self, Usage};

/// How long a worker may outstay its time limit before it is killed.
const GRACE: Duration = Duration::from_secs(3);

/// A scheduler that cancels a job signals its processes one by one. If a worker is hit first, this
/// pause lets the driver die too, before it records a crash that was none.
const PAUSE_AFTER_SIGNAL: Duration = Duration::from_millis(300);

/// Dropping it kills the workers.
#[derive(Default)]
pub struct Pool {
    workers: Vec<Worker>,
}

struct Worker {
    run: RunId,
    /// Its standard input stays open: the worker exits when that closes, however the driver ends.
    child: Child,
    output: PipeReader,
    printed: Vec<u8>,
    blank: Row,
    started: Duration,
    deadline: Duration,
    has_overstayed: bool,
}

impl Executor for Pool {
    fn start(&mut self, run: RunId, request: Request) -> anyhow::Result<()> {
        self.workers.push(Worker::spawn(run, request).context("cannot start a worker process")?);
        Ok(())
    }

    fn cancel(&mut self, run: RunId) {
        self.workers.extract_if(.., |worker| worker.run == run).for_each(Worker::stop);
    }

    fn wait(&mut self) -> anyhow::Result<(RunId, Row)> {
        loop {
            let readable = self.poll().context("cannot wait for the workers")?;
            for (position, is_readable) in readable.into_iter().enumerate() {
                let worker = &mut self.workers[position];
                if is_readable && !worker.read_more()? {
                    let worker = self.workers.remove(position);
                    return Ok((worker.run, worker.finish()?));
                }
                if !is_readable && machine::clock() >= worker.deadline {
                    worker.child.kill()?;
                    worker.has_overstayed = true;
                    worker.deadline = Duration::MAX;
                }
            }
        }
    }
}

impl Pool {
    /// Waits for output or the next deadline, and says which workers can be read.
    fn poll(&self) -> io::Result<Vec<bool>> {
        let entry = |worker: &Worker| libc::pollfd {
            fd: worker.output.as_raw_fd(),
            events: libc::POLLIN,
            revents: 0,
        };
        let mut entries: Vec<_> = self.workers.iter().map(entry).collect();
        let deadline = self.workers.iter().map(|worker| worker.deadline).min().unwrap_or_default();
        let wait = deadline.saturating_sub(machine::clock()).as_millis().min(60_000) as i32 + 1;
        // SAFETY: the pointer and the length are those of one live vector.
        if unsafe { libc::poll(entries.as_mut_ptr(), entries.len() as libc::nfds_t, wait) } < 0 {
            let error = io::Error::last_os_error();
            if error.kind() != io::ErrorKind::Interrupted {
                return Err(error);
            }
        }
        Ok(entries.iter().map(|entry| entry.revents != 0).collect())
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.workers.drain(..).for_each(Worker::stop);
    }
}

/// On Linux the link leads to the running program even after its file was replaced or deleted, so
/// a rebuild in mid-sweep does not mix two programs' results.
fn this_program() -> io::Result<PathBuf> {
    let link = Path::new("/proc/self/exe");
    if link.exists() { Ok(link.to_owned()) } else { std::env::current_exe() }
}

impl Worker {
    fn spawn(run: RunId, request: Request) -> io::Result<Self> {
        let (output, writer) = io::pipe()?;
        let started = machine::clock();
        let mut child = Command::new(this_program()?)
            .arg0("simcirc")
            .args(["worker", &started.as_nanos().to_string()])
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            // Ctrl-C and Ctrl-Z are for the driver alone.
            .process_group(0)
            .spawn()?;
        let line = serde_json::to_string(&request)? + "\n";
        // A worker that is already dead shows as a crash when it is reaped.
        child.stdin.as_mut().map(|input| input.write_all(line.as_bytes()));
        let deadline = started + request.limits.timeout() + GRACE;
        let (blank, printed) = (request.row, Vec::new());
        Ok(Self { run, child, output, printed, blank, started, deadline, has_overstayed: false })
    }

    /// Returns false at the end of the output.
    fn read_more(&mut self) -> io::Result<bool> {
        let mut buffer = [0; 4096];
        let length = self.output.read(&mut buffer)?;
        self.printed.extend(&buffer[..length]);
        Ok(length > 0)
    }

    fn stop(mut self) {
        // Either fails only if the process is gone already.
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }

    fn finish(self) -> io::Result<Row> {
        let (exit, usage) = reap(&self.child)?;
        let wall = machine::clock().saturating_sub(self.started);
        let (last, complaint) = split_output(&String::from_utf8_lossy(&self.printed));
        let mut row = match last {
            Some(Message { row, is_final: true }) => return Ok(row),
            Some(Message { row, .. }) => row,
            None => self.blank,
        };
        row.wall_seconds = Some(wall.as_secs_f64());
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
