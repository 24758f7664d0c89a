//! The `simcirc` command. Sweeps and reports belong to it and not to the library, since a sweep
//! starts this very program as its workers.

// These macros panic on a closed pipe.
#![warn(clippy::print_stdout, clippy::print_stderr)]

mod commands;
mod print;
mod report;
mod sweep;
mod system;

fn main() -> std::process::ExitCode {
    // OxiDD reserves 1 GiB of stack for a worker that we never use, which `ulimit -v` may refuse.
    // SAFETY: no other thread exists yet.
    unsafe { std::env::set_var("OXIDD_STACK_SIZE", "262144") };
    commands::run()
}
