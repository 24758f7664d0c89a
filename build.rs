//! Builds the files of `experiments/` into the command, and the C++ library where that is possible.
//!
//! A build script would be needed without them too: Cargo applies the `cc` features in `Cargo.toml`
//! only to a package that has one, and they let CaDiCaL compile on all cores.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    #[cfg(all(feature = "cadical", target_os = "linux"))]
    link_cpp_library_statically(&out);
    list_experiments(&out)
}

/// Loading the shared library takes a quarter of a short run, and a sweep makes thousands of those.
/// Without the archive, which some systems package apart, the command links the shared one.
#[cfg(all(feature = "cadical", target_os = "linux"))]
fn link_cpp_library_statically(out: &Path) -> Option<()> {
    const ARCHIVE: &str = "libstdc++.a";
    let mut compiler = cc::Build::new().cpp(true).try_get_compiler().ok()?.to_command();
    let reply = compiler.arg(format!("-print-file-name={ARCHIVE}")).output().ok()?;
    let archive = PathBuf::from(String::from_utf8(reply.stdout).ok()?.trim());
    // The linker takes an archive only from a folder that has no shared library of that name.
    fs::remove_file(out.join(ARCHIVE)).ok();
    std::os::unix::fs::symlink(archive.canonicalize().ok()?, out.join(ARCHIVE)).ok()?;
    println!("cargo::rustc-link-arg-bins=-L{}", out.display());
    Some(())
}

fn list_experiments(out: &Path) -> Result<(), Box<dyn Error>> {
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
    Ok(fs::write(out.join("experiments.rs"), list)?)
}
