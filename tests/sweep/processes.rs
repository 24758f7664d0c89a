//! Finding and signalling the processes of a sweep, through `/proc`.

use std::fs;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// A sweep in the background, which a failing test does not leave behind.
pub struct Driver(pub Child);

impl Driver {
    pub fn start(command: Command) -> Self {
        Self::printing_to(Stdio::null(), command)
    }

    pub fn printing_to(stdout: Stdio, mut command: Command) -> Self {
        // SAFETY: `signal` may be called between `fork` and `exec`.
        unsafe {
            // Tests that run in the background inherit an ignored Ctrl-C.
            command.pre_exec(|| {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                Ok(())
            });
        }
        Self(command.stdout(stdout).stderr(Stdio::null()).spawn().unwrap())
    }

    /// Waits for a worker that has its job, which it shows by starting threads.
    pub fn worker(&self) -> u32 {
        let is_at_work = |&id: &u32| {
            status_field(id, "PPid") == Some(self.0.id().to_string())
                && status_field(id, "Threads").and_then(|count| count.parse().ok()) >= Some(3)
        };
        wait_for(|| {
            let entries = fs::read_dir("/proc").unwrap().flatten();
            entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).find(is_at_work)
        })
    }
}

impl Drop for Driver {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

pub fn status_field(process: u32, name: &str) -> Option<String> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| Some(line.strip_prefix(name)?.strip_prefix(':')?.trim().into()))
}

pub fn signal(process: u32, signal: i32) {
    // SAFETY: `kill` takes only numbers.
    assert_eq!(unsafe { libc::kill(process as i32, signal) }, 0);
}

#[track_caller]
pub fn wait_for<T>(mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < Duration::from_secs(120), "waited in vain");
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[track_caller]
pub fn wait_until_gone(process: u32) {
    wait_for(|| {
        status_field(process, "State").is_none_or(|state| state.starts_with('Z')).then_some(())
    });
}
