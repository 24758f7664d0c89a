//! Each folder of `src` imports only from those before it in `docs/development.md`.

use std::fs;
use std::path::{Path, PathBuf};

const BINARY: &str = "src/bin/simcirc";

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The paths that the start of `text` stands for, with its groups spelled out, and the rest of it.
fn paths_at(text: &str) -> (Vec<String>, &str) {
    let text = text.trim_start();
    let is_in_path = |letter: char| letter.is_alphanumeric() || "_:*".contains(letter);
    let (stem, mut rest) = text.split_at(text.find(|it| !is_in_path(it)).unwrap_or(text.len()));
    if !stem.ends_with("::") || !rest.starts_with('{') {
        return (vec![stem.to_owned()], rest);
    }
    let mut paths = Vec::new();
    while !rest.starts_with('}') {
        let (items, after) = paths_at(&rest[1..]);
        paths.extend(items.iter().filter(|it| !it.is_empty()).map(|it| format!("{stem}{it}")));
        rest = &after[after.find([',', '}']).unwrap()..];
    }
    (paths, &rest[1..])
}

/// Every path in `code` that starts with `start`.
fn paths_from(start: &str, code: &str) -> Vec<String> {
    let is_start = |&(at, _): &(usize, &str)| !code[..at].ends_with("::");
    code.match_indices(start).filter(is_start).flat_map(|(at, _)| paths_at(&code[at..]).0).collect()
}

/// Where in `src` the things are that `file` names by a path. Comments and tests are left out.
fn imports_of(file: &Path, source: &str) -> Vec<PathBuf> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: String = code
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"))
        .map(|line| format!("{line}\n"))
        .collect();
    let root = if file.starts_with(BINARY) { BINARY } else { "src" };
    let library = fs::read_to_string("src/lib.rs").unwrap();
    let reexports: Vec<String> =
        library.split("pub use ").skip(1).flat_map(|it| paths_at(it).0).collect();
    let place = |path: String| {
        let name = path.strip_prefix("crate").unwrap_or_default();
        let original =
            reexports.iter().find(|it| root == "src" && !name.is_empty() && it.ends_with(name));
        let path = original.map_or(path.clone(), |original| format!("crate::{original}"));
        let mut place =
            if file.ends_with("mod.rs") { file.with_file_name("") } else { file.to_owned() };
        for segment in path.split("::") {
            match segment {
                "crate" => place = root.into(),
                "super" => drop(place.pop()),
                name => place.push(name),
            }
        }
        place
    };
    ["crate::", "super::"].iter().flat_map(|start| paths_from(start, &code)).map(place).collect()
}

#[test]
fn grouped_relative_and_reexported_imports_are_seen() {
    let source = "use crate::{\n    Limits,\n    sat::{self, a::{B as C}},\n};\nfn f() { super::super::bdd::g() }";
    let seen = imports_of(Path::new("src/gf2/vector.rs"), source);
    let expected = ["src/run/Limits", "src/sat/self", "src/sat/a/B", "src/bdd/g"];
    assert_eq!(seen, expected.map(PathBuf::from));
}

#[test]
fn no_folder_imports_from_a_later_one() {
    let manual = fs::read_to_string("docs/development.md").unwrap();
    let table = manual.lines().skip_while(|line| !line.starts_with("| folder")).skip(2);
    let layers: Vec<PathBuf> = table
        .map_while(|line| line.split('`').nth(1))
        .map(|it| Path::new("src").join(it))
        .collect();
    let layer_of = |path: &Path| layers.iter().position(|layer| path.starts_with(layer));
    for file in files_in(Path::new("src")) {
        let source = fs::read_to_string(&file).unwrap();
        assert!(!source.contains("#[path"), "{} may compile a file twice", file.display());
        let Some(layer) = layer_of(&file) else {
            let tops = ["lib.rs", "main.rs", "mod.rs", "testing.rs", "tests.rs"];
            assert!(
                tops.iter().any(|top| file.ends_with(top)),
                "{} is in no layer",
                file.display()
            );
            continue;
        };
        for import in imports_of(&file, &source).iter().filter(|_| !file.ends_with("tests.rs")) {
            assert!(
                layer_of(import) <= Some(layer),
                "{} imports {}",
                file.display(),
                import.display()
            );
        }
    }
}
