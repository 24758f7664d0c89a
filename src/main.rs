//! The `simcirc` command. Sweeps and reports belong to it and not to the library, since a sweep
//! starts this very program as its workers.

mod cli;
mod draft;
mod report;
mod sweep;
mod text;

fn main() -> std::process::ExitCode {
    cli::run()
}
