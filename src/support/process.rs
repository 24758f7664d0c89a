//! Starting other programs.

use std::env;
use std::os::unix::fs::PermissionsExt;
use std::path::{self, Path, PathBuf};
use std::process::Command;

/// The absolute path of a program. A bare name is looked for on the `PATH`, and a path from `folder`.
pub fn find_program(name: &str, folder: &Path) -> Option<PathBuf> {
    let places: Vec<PathBuf> = match name.contains('/') {
        true => vec![folder.to_owned()],
        false => env::split_paths(&env::var_os("PATH")?).collect(),
    };
    let can_run = |path: &PathBuf| {
        path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
    };
    path::absolute(places.iter().map(|place| place.join(name)).find(can_run)?).ok()
}

/// A program could otherwise run for days after its caller was killed. Only Linux offers this.
pub(crate) fn die_with_this_thread(command: &mut Command) -> &mut Command {
    #[cfg(target_os = "linux")]
    // SAFETY: `prctl` takes only numbers here, and may be called between `fork` and `exec`.
    unsafe {
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            Ok(())
        });
    }
    command
}
