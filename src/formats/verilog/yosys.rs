//! Running Yosys. Its script is fixed: the design reaches it as its standard input, and the design's
//! folder as its working directory, so no name of the user's can be taken for a command.

use std::io::{Seek, Write};
use std::path::Path;
use std::process::{Command, Output};

use crate::formats::text::{self, Fault, Parsed, bounds, refuse};
use crate::support::process::{die_with_this_thread, find_program};
use crate::support::text::printable;

/// How Yosys names the design, in the script and in its messages.
const SOURCE: &str = "/dev/stdin";

/// Nothing here optimises, since that would give an `x` whatever value suits it.
const STEPS: &[&str] = &[
    // Lists the modules that no other contains.
    "tee -q -a /dev/stdout ls * c:* %M %d",
    "hierarchy -check -auto-top",
    "proc -noopt",
    "flatten",
    "chformal -remove",
    // Without buffers, two assignments to one wire would silently join their sources.
    "insbuf",
    "check",
    "opt_clean",
    "opt_expr -keepdc",
    "opt_clean",
    "memory_collect",
    "memory_map",
    "techmap",
    "setundef -undriven -undef",
    "opt_clean",
    // As cells, level-sensitive latches keep their enable.
    "write_blif -icells -noalias",
];

/// The one warning of `check` that is an error to us.
const CONFLICT: &str = "multiple conflicting drivers";
/// Characters of a message of Yosys that are passed on.
const MESSAGE_WIDTH: usize = 300;

pub(super) struct Design {
    pub(super) blif: String,
    pub(super) outermost_modules: u64,
}

impl Design {
    pub(super) fn top(&self) -> Option<&str> {
        self.blif.lines().find_map(|line| line.strip_prefix(".model "))
    }
}

/// The flat netlist of `source`, whose includes are looked for in `folder`.
pub(super) fn elaborate(source: &str, folder: Option<&Path>) -> Parsed<Design> {
    let Some(program) = find_program("yosys", Path::new(".")) else {
        refuse!(
            None,
            "Verilog is read through Yosys, and there is no yosys on the PATH: install it, as with \
             apt install yosys or brew install yosys"
        );
    };
    let attempt = |flags| design_of(run(&program, flags, source, folder)?);
    // SystemVerilog comes second, as it reserves names such as `bit` and `logic`. If both fail, the
    // one that got further has met the real fault.
    attempt("").or_else(|plain| {
        let reach = |fault: &Fault| fault.line.unwrap_or(u32::MAX);
        attempt("-sv").map_err(|other| if reach(&other) >= reach(&plain) { other } else { plain })
    })
}

fn run(program: &Path, flags: &str, source: &str, folder: Option<&Path>) -> Parsed<Output> {
    let script = format!("read_verilog {flags} {SOURCE}; {}", STEPS.join("; "));
    let mut command = Command::new(program);
    // Without a home, Yosys keeps no history of commands there.
    command.args(["-q", "-e", CONFLICT, "-p", &script]).env_remove("HOME");
    if let Some(folder) = folder {
        command.current_dir(folder);
    }
    die_with_this_thread(&mut command);
    let output = tempfile::tempfile().and_then(|mut copy| {
        copy.write_all(source.as_bytes())?;
        copy.rewind()?;
        command.stdin(copy).output()
    });
    output.map_err(|error| Fault::at(None, format!("Yosys cannot be run: {error}")))
}

fn design_of(output: Output) -> Parsed<Design> {
    if !output.status.success() {
        let messages = String::from_utf8_lossy(&output.stderr);
        return Err(first_error(&messages)
            .unwrap_or_else(|| Fault::at(None, format!("Yosys failed: {}", output.status))));
    }
    bounds::BYTES.check(output.stdout.len() as u64, None)?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let (listing, blif) = printed.split_at(printed.find("\n.model ").unwrap_or(printed.len()));
    let modules = listing.lines().find_map(|line| text::number(line.strip_suffix(" modules:")?));
    Ok(Design { blif: blif.to_owned(), outermost_modules: modules.unwrap_or(0) })
}

/// Yosys writes `FILE:LINE: ERROR: cause`, or only `ERROR: cause`.
fn first_error(messages: &str) -> Option<Fault> {
    let (place, cause) = messages.lines().find_map(|line| line.split_once("ERROR: "))?;
    let own_line =
        place.strip_prefix(SOURCE).and_then(|it| it.split([':', '.']).nth(1)?.parse().ok());
    let place = if place.starts_with(SOURCE) { "" } else { place };
    let cause = match cause.strip_prefix(CONFLICT).and_then(|it| it.split_once(".\\")) {
        Some((_, wire)) => format!("`{}` has more than one driver", wire.trim_end_matches(':')),
        None => cause.replace("`\\", "`").chars().take(MESSAGE_WIDTH).collect(),
    };
    let line: Option<u32> = own_line.filter(|&line| line > 0);
    Some(Fault::at(line, printable(&format!("Yosys: {place}{cause}"))))
}
