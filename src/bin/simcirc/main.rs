//! The `simcirc` command. Sweeps and reports belong to it and not to the library, since a sweep
//! starts this very program as its workers.

mod commands;
mod print;
mod report;
mod sweep;
mod system;

fn main() -> std::process::ExitCode {
    commands::run()
}
