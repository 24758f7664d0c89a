//! The processes that a process has started, directly or not.
//!
//! They are found through Linux's `/proc`. Elsewhere there seem to be none.

use std::time::{Duration, Instant};
use std::{fs, process, ptr, thread};

use super::machine::{self, Usage};

/// A killed process is gone in milliseconds, unless it is stuck in a file system.
const TIME_TO_DIE: Duration = Duration::from_secs(1);

/// Keeps a process whose parent ends among this one's descendants, even in a session of its own.
pub fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    // SAFETY: `prctl` takes only numbers here.
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
    }
}

/// The processor time of all this process's descendants so far, and the memory that they hold now.
pub fn usage() -> Usage {
    let mut total = Usage { peak_memory: 0, ..Usage::of_ended_children() };
    let this_program = fs::read_link("/proc/self/exe").ok();
    for id in descendants(process::id()) {
        // Until a child has loaded its program, its memory is this process's.
        if fs::read_link(format!("/proc/{id}/exe")).ok() != this_program
            && let Some(usage) = machine::current_usage(id)
        {
            total.cpu_seconds += usage.cpu_seconds;
            total.peak_memory += usage.peak_memory;
        }
    }
    total
}

/// Says whether there were any.
pub fn kill_descendants(ancestor: u32) -> bool {
    let found = descendants(ancestor);
    for &id in &found {
        // SAFETY: `kill` takes only numbers.
        unsafe { libc::kill(id as i32, libc::SIGKILL) };
    }
    !found.is_empty()
}

/// Kills and reaps this process's descendants, and any that they start meanwhile.
pub fn end_all() {
    let start = Instant::now();
    while kill_descendants(process::id()) && start.elapsed() < TIME_TO_DIE {
        thread::sleep(Duration::from_millis(1));
        // SAFETY: a null pointer asks for no status.
        while unsafe { libc::waitpid(-1, ptr::null_mut(), libc::WNOHANG) } > 0 {}
    }
}

/// Parents come before their children.
fn descendants(ancestor: u32) -> Vec<u32> {
    let (mut found, mut searched) = (children(ancestor), 0);
    while let Some(&next) = found.get(searched) {
        found.extend(children(next));
        searched += 1;
    }
    found
}

fn children(parent: u32) -> Vec<u32> {
    let threads = fs::read_dir(format!("/proc/{parent}/task")).into_iter().flatten().flatten();
    let lists: String =
        threads.flat_map(|thread| fs::read_to_string(thread.path().join("children"))).collect();
    lists.split_whitespace().flat_map(str::parse).collect()
}
