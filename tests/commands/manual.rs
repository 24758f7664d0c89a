//! The commands in the README, in the docs and in `--help` do what those say.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use crate::{folder_with, run, run_in};

const TOP: &str = env!("CARGO_MANIFEST_DIR");
/// Makes an experiment of a minute take seconds.
const QUICKLY: &str = "--timeout 0.1 --seeds 1";

fn folder_with_the_examples() -> tempfile::TempDir {
    let folder = folder_with(&[]);
    for name in ["examples", "experiments"] {
        symlink(Path::new(TOP).join(name), folder.path().join(name)).unwrap();
    }
    folder
}

/// Runs each `$ simcirc` line of a `console` block. The lines under it must be in its output,
/// but for the times.
#[test]
fn the_transcripts_in_the_manual_are_true() {
    let pages = fs::read_dir(Path::new(TOP).join("docs")).unwrap().map(|it| it.unwrap().path());
    let mut commands = 0;
    for page in pages.chain([Path::new(TOP).join("README.md")]) {
        let (text, folder) = (fs::read_to_string(&page).unwrap(), folder_with_the_examples());
        let blocks = text.split("```console").skip(1).map(|it| it.split("```").next().unwrap());
        let transcripts: Vec<&str> =
            blocks.flat_map(|it| it.split("\n$ simcirc ").skip(1)).collect();
        commands += transcripts.len();
        if cfg!(not(feature = "cadical"))
            && transcripts.iter().any(|it| it.contains("--certificate"))
        {
            continue;
        }
        for transcript in transcripts {
            let mut lines = transcript.lines();
            let finished = run_in(folder.path(), lines.next().unwrap(), "");
            let status = if transcript.contains("is not settled") { 3 } else { 0 };
            assert_eq!(finished.status, status, "{transcript}: {}", finished.stderr);
            let printed = without_times(&finished.stdout);
            for line in lines {
                assert!(
                    printed.contains(&without_times(line)),
                    "{line:?} is not in {}",
                    finished.stdout
                );
            }
        }
    }
    assert!(commands > 20, "only {commands}");
}

/// The words of `text`, with each time like `1.2 ms` and all spacing made the same.
fn without_times(text: &str) -> String {
    let mut words: Vec<&str> = Vec::new();
    for word in text.split_whitespace() {
        let is_unit = ["ns", "µs", "ms", "s"].contains(&word.trim_end_matches([',', '.']));
        match words.last_mut().filter(|last| is_unit && last.parse::<f64>().is_ok()) {
            Some(number) => *number = "TIME",
            None => words.push(word),
        }
    }
    words.join(" ")
}

#[test]
fn the_main_command_of_the_readme_makes_a_report() {
    let readme = fs::read_to_string(Path::new(TOP).join("README.md")).unwrap();
    let line =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let arguments = format!("{} {QUICKLY}", line.split('#').next().unwrap());
    let folder = folder_with_the_examples();
    assert_eq!(run_in(folder.path(), &arguments, "").status, 0);
    assert!(folder.path().join("runs/gap/report.html").is_file());
}

#[test]
fn the_examples_in_the_help_run() {
    let folder = folder_with_the_examples();
    for command in ["solve", "check", "shift", "generate", "convert", "sweep", "report"] {
        let help = run(&format!("{command} --help")).stdout;
        let examples: Vec<&str> =
            help.lines().filter_map(|it| it.strip_prefix("  simcirc ")).collect();
        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            let quickly = if example == "sweep gap" { QUICKLY } else { "" };
            let finished = run_in(folder.path(), &format!("{example} {quickly}"), "");
            assert_eq!(finished.status, 0, "{example}");
        }
    }
}

#[test]
fn completions_know_the_engines_and_families() {
    for shell in ["bash", "zsh", "fish"] {
        let script = run(&format!("completions {shell}")).stdout;
        assert!(script.contains("bdd-paper") && script.contains("two-to-one"), "{shell}");
    }
}
