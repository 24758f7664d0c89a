//! The commands in the README, in the docs and in `--help` do what those say.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;

use crate::{folder_with, run, run_in};

const TOP: &str = env!("CARGO_MANIFEST_DIR");

fn folder_with_the_examples() -> tempfile::TempDir {
    let folder = folder_with(&[]);
    for name in ["examples", "experiments"] {
        symlink(Path::new(TOP).join(name), folder.path().join(name)).unwrap();
    }
    folder
}

/// Runs each `$ simcirc` line of a `console` block. The lines under it must be in its output.
#[test]
fn the_transcripts_in_the_manual_are_true() {
    let folder = folder_with_the_examples();
    for page in ["README.md", "docs/commands.md", "docs/paper.md"] {
        let text = fs::read_to_string(Path::new(TOP).join(page)).unwrap();
        let blocks = text.split("```console").skip(1).map(|it| it.split("```").next().unwrap());
        let transcripts: Vec<&str> =
            blocks.flat_map(|it| it.split("\n$ simcirc ").skip(1)).collect();
        assert!(!transcripts.is_empty(), "{page}");
        for transcript in transcripts {
            let mut lines = transcript.lines();
            let finished = run_in(folder.path(), lines.next().unwrap(), "");
            assert_eq!(finished.status, 0, "{transcript}: {}", finished.stderr);
            for line in lines {
                assert!(finished.stdout.contains(line), "{line:?} is not in {}", finished.stdout);
            }
        }
    }
}

/// With a short time limit, so that the test is quick.
#[test]
fn the_main_command_of_the_readme_makes_a_report() {
    let readme = fs::read_to_string(Path::new(TOP).join("README.md")).unwrap();
    let line =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    let arguments = format!("{} --timeout 0.1 --seeds 1", line.split('#').next().unwrap());
    let folder = folder_with_the_examples();
    assert_eq!(run_in(folder.path(), &arguments, "").status, 0);
    assert!(folder.path().join("runs/gap/report.html").is_file());
}

#[test]
fn the_examples_in_the_help_run() {
    let folder = folder_with_the_examples();
    for command in ["solve", "shift", "generate", "convert", "sweep", "report"] {
        let help = run(&format!("{command} --help")).stdout;
        let examples: Vec<&str> =
            help.lines().filter_map(|it| it.strip_prefix("  simcirc ")).collect();
        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            assert_eq!(run_in(folder.path(), example, "").status, 0, "{example}");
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
