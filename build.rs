//! Lists the files of `experiments/`, so that each is built into the command.
//!
//! A build script would be needed without them too: Cargo applies the `cc` features in `Cargo.toml`
//! only to a package that has one, and they let CaDiCaL compile on all cores.

use std::error::Error;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=experiments");
    let mut names = Vec::new();
    for entry in fs::read_dir("experiments")? {
        let file = entry?.file_name().to_string_lossy().into_owned();
        names
            .extend(file.strip_suffix(".toml").filter(|it| !it.starts_with('.')).map(String::from));
    }
    names.sort();
    let entry = |name: &String| {
        let path = format!("/experiments/{name}.toml");
        format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),\n")
    };
    let list = format!("&[\n{}]\n", names.iter().map(entry).collect::<String>());
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("experiments.rs"), list)?)
}
