//! Does nothing itself. Cargo applies the `cc` features in `Cargo.toml` only to a package that has
//! a build script, and they let CaDiCaL compile on all cores.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
