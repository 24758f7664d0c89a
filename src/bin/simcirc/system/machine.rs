//! What the operating system says about this machine and this process.

use std::fs;
use std::mem::MaybeUninit;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

/// The machine's memory in bytes, or the tightest limit of a control group around this process.
pub fn usable_memory() -> u64 {
    // Reading the groups takes longer than solving a small circuit.
    static BYTES: LazyLock<u64> = LazyLock::new(|| {
        let installed = setting(libc::_SC_PHYS_PAGES).saturating_mul(setting(libc::_SC_PAGESIZE));
        let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
        group_limit(&groups, Path::new("/sys/fs/cgroup"))
            .map_or(installed, |limit| limit.min(installed))
    });
    *BYTES
}

/// `groups` has lines `ID:CONTROLLERS:PATH`, where version 2 of cgroups names no controller.
fn group_limit(groups: &str, mount: &Path) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
        let (folder, file) = match controllers {
            "" => ("", "memory.max"),
            "memory" => ("memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group| fs::read_to_string(mount.join(folder).join(group).join(file)).ok();
        Path::new(path).ancestors().filter_map(|group| read(group)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

/// The most memory that this process has had resident, in bytes.
pub fn peak_memory() -> u64 {
    // On Linux `getrusage` starts from the parent's peak, so it is only the fallback.
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = field(&status, "VmHWM").and_then(|peak| peak.strip_suffix(" kB")?.parse().ok());
    kibibytes
        .map_or_else(|| Usage::of_this_process().peak_memory, |kibibytes: u64| kibibytes * 1024)
}

/// What a process has used.
#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// User and system time, of all threads.
    pub cpu_seconds: f64,
    pub peak_memory: u64,
}

impl Usage {
    pub fn of_this_process() -> Self {
        Self::of(libc::RUSAGE_SELF)
    }

    /// The time of all descendants that have been waited for, and the peak of the largest.
    pub fn of_ended_children() -> Self {
        Self::of(libc::RUSAGE_CHILDREN)
    }

    fn of(whom: libc::c_int) -> Self {
        let mut usage = MaybeUninit::<libc::rusage>::zeroed();
        // SAFETY: the pointer is valid for one `rusage`, and all zeros are a valid one.
        unsafe {
            libc::getrusage(whom, usage.as_mut_ptr());
            usage.assume_init().into()
        }
    }
}

impl From<libc::rusage> for Usage {
    fn from(usage: libc::rusage) -> Self {
        let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
        Self {
            cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
            peak_memory: usage.ru_maxrss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 },
        }
    }
}

/// The time of another process and of the children that it has waited for, and in place of a peak
/// the memory that it has resident now.
pub fn current_usage(process: u32) -> Option<Usage> {
    let stat = fs::read(format!("/proc/{process}/stat")).ok()?;
    let stat = String::from_utf8_lossy(&stat);
    // proc(5) counts fields from 1. The second is the name, which may hold blanks and brackets.
    let fields: Vec<&str> = stat.rsplit_once(") ")?.1.split(' ').collect();
    let field = |number: usize| fields.get(number - 3)?.parse::<u64>().ok();
    let ticks: u64 = (14..=17).map(field).sum::<Option<_>>()?;
    Some(Usage {
        cpu_seconds: ticks as f64 / setting(libc::_SC_CLK_TCK) as f64,
        peak_memory: field(24)? * setting(libc::_SC_PAGESIZE),
    })
}

fn setting(name: libc::c_int) -> u64 {
    // SAFETY: `sysconf` only reads a setting.
    unsafe { libc::sysconf(name) as u64 }
}

/// The monotonic clock. Unlike an `Instant`, a reading means the same in another process.
pub fn clock() -> Duration {
    let mut time = MaybeUninit::<libc::timespec>::zeroed();
    // SAFETY: the pointer is valid for one `timespec`, and all zeros are a valid one.
    let time = unsafe {
        libc::clock_gettime(libc::CLOCK_MONOTONIC, time.as_mut_ptr());
        time.assume_init()
    };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// The processor's model, or only its architecture where the system does not tell.
pub fn processor() -> String {
    let description = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    field(&description, "model name").unwrap_or(std::env::consts::ARCH).to_owned()
}

/// The value on the first line `name: value` of a file in `/proc`.
fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.lines().find_map(|line| Some(line.strip_prefix(name)?.trim().strip_prefix(':')?.trim()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_enclosing_group_limits_memory() {
        let mount = tempfile::tempdir().unwrap();
        fs::create_dir_all(mount.path().join("job/step")).unwrap();
        fs::create_dir_all(mount.path().join("memory")).unwrap();
        fs::write(mount.path().join("job/memory.max"), "5000\n").unwrap();
        fs::write(mount.path().join("job/step/memory.max"), "max\n").unwrap();
        fs::write(mount.path().join("memory/memory.limit_in_bytes"), "7000\n").unwrap();
        assert_eq!(group_limit("0::/job/step\n", mount.path()), Some(5000));
        assert_eq!(group_limit("3:cpu:/job\n2:memory:/hidden\n", mount.path()), Some(7000));
        assert_eq!(group_limit("0::/\n", mount.path()), None);
    }
}
