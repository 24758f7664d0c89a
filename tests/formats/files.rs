//! Reading and writing by path.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::time::Duration;

use simcirc::formats::{self, Format, ReadOptions, WriteError, WriteOptions};
use simcirc::{Function, Limits};

use crate::{function_of, point, table};

fn save(path: &Path, options: &WriteOptions) -> Result<(), WriteError> {
    formats::write_path(&function_of("a & !b"), Format::of_path(path).unwrap(), path, options)
}

fn open(path: &Path) -> Function {
    formats::read_path(path, &ReadOptions::default()).unwrap().function
}

fn mode(path: &Path) -> u32 {
    fs::metadata(path).unwrap().permissions().mode() & 0o777
}

#[test]
fn the_extension_chooses_the_format_and_the_compression() {
    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [
        ("f.AIG", &b"aig "[..]),
        ("f.v1.cnf.gz", b"\x1f\x8b"),
        ("f.blif.BZ2", b"BZh"),
        ("f.bdd.xz", b"\xfd7zXZ"),
    ] {
        let path = folder.path().join(name);
        save(&path, &WriteOptions::default()).unwrap();
        assert!(fs::read(&path).unwrap().starts_with(start), "{name}");
        assert_eq!(table(&open(&path)).1, [0, 1, 0, 0]);
    }
    assert_eq!(Format::of_path(Path::new("cnf.gz")), None);
}

#[test]
fn a_failed_write_keeps_the_old_file_and_leaves_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("f.dddmp");
    fs::write(&path, "old").unwrap();
    let mut options = WriteOptions::default();
    options.limits = Limits::new(Some(Duration::ZERO), None);
    assert!(matches!(save(&path, &options), Err(WriteError::Limit(_))));
    assert!(matches!(save(&path.with_extension("pla"), &options), Err(WriteError::NotWritable(_))));
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_new_file_has_ordinary_permissions_and_an_old_one_keeps_its_own_and_its_links() {
    let folder = tempfile::tempdir().unwrap();
    let [new, old, link] = ["new.aag", "old.aag", "link.aag"].map(|name| folder.path().join(name));
    fs::write(&old, "").unwrap();
    save(&new, &WriteOptions::default()).unwrap();
    assert_eq!(mode(&new), mode(&old));

    fs::set_permissions(&old, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&old, &link).unwrap();
    save(&link, &WriteOptions::default()).unwrap();
    assert!(link.is_symlink());
    assert_eq!((mode(&old), open(&old)), (0o640, open(&new)));
}

#[test]
fn a_link_to_no_file_yet_stays_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second, file] = ["1.aag", "2.aag", "f.aag"].map(|name| folder.path().join(name));
    symlink("2.aag", &first).unwrap();
    symlink("f.aag", &second).unwrap();
    save(&first, &WriteOptions::default()).unwrap();
    assert!(first.is_symlink() && second.is_symlink());
    assert_eq!(table(&open(&file)).1, [0, 1, 0, 0]);

    fs::remove_file(&file).unwrap();
    symlink("1.aag", &file).unwrap();
    assert!(save(&first, &WriteOptions::default()).is_err());
    assert!(first.is_symlink() && file.is_symlink());
}

#[cfg(target_os = "linux")]
#[test]
fn a_link_under_proc_leaves_nothing_of_the_old_file() {
    use std::os::fd::AsRawFd;

    let folder = tempfile::tempdir().unwrap();
    let [file, link] = ["f.aag", "link.aag"].map(|name| folder.path().join(name));
    symlink(&file, &link).unwrap();
    let (function, format) = (function_of("a & !b"), Format::named("aag").unwrap());
    for is_writable in [false, true] {
        for by_descriptor in [false, true] {
            fs::write(&file, "old ".repeat(100)).unwrap();
            let held = fs::File::options().read(true).write(is_writable).open(&file).unwrap();
            let path = match by_descriptor {
                true => format!("/proc/self/fd/{}", held.as_raw_fd()),
                false => format!("/proc/self/root{}", link.display()),
            };
            formats::write_path(&function, format, path.as_ref(), &WriteOptions::default())
                .unwrap();
            assert_eq!(fs::read(&file).unwrap(), crate::written(&function, "aag"), "{path}");
        }
    }
}

#[test]
fn standard_output_keeps_its_place_in_a_redirection() {
    let folder = tempfile::tempdir().unwrap();
    let convert = r#""$0" convert f.formula --to aag -o"#;
    let script = format!(
        "echo 'a & b' > f.formula; ln -s /dev/stdout link; echo old > added; {convert} link >> added; \
         (echo before; {convert} /dev/stdout; echo after) > shared"
    );
    let mut shell = std::process::Command::new("sh");
    shell.args(["-ec", &script, env!("CARGO_BIN_EXE_simcirc")]).current_dir(&folder);
    assert!(shell.output().unwrap().status.success());
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("added").starts_with("old\naag 3 2 0 1 1\n"));
    assert!(read("shared").starts_with("before\naag 3 2 0 1 1\n"));
    assert!(read("shared").ends_with("\nafter\n"));
}

#[test]
fn a_path_that_is_no_file_is_named_in_the_error() {
    let folder = tempfile::tempdir().unwrap();
    for path in [folder.path(), &folder.path().join("missing.cnf")] {
        let message = formats::read_path(path, &ReadOptions::default()).unwrap_err().to_string();
        assert!(message.starts_with(&format!("{}: cannot be read", path.display())), "{message}");
    }
}

#[test]
fn the_examples_are_what_their_comments_say() {
    let example = |name| open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(name));
    for (name, expected) in [
        ("paper.formula", &[0b001][..]),
        ("paper-bdd.formula", &[0b101]),
        ("paper.dddmp", &[0b101]),
        ("agree.bench", &[0b0111]),
        ("equal.aag", &[0b0101, 0b1010, 0b1111]),
        ("dont-cares.pla", &[]),
        ("adder.blif", &[]),
        ("weak.sbox", &[]),
        ("two-outputs.truth", &[0b101]),
        ("quadratic.anf", &[0b0101]),
        ("adder.bristol", &[0b1010]),
    ] {
        let (_, values) = table(&example(name));
        let is_period = |s: &usize| (0..values.len()).all(|x| values[x] == values[x ^ s]);
        assert_eq!((1..values.len()).filter(is_period).collect::<Vec<_>>(), expected, "{name}");
    }
    let models = |name| table(&example(name)).1.iter().sum::<u64>();
    assert_eq!((models("satisfiable.cnf"), models("unsatisfiable.cnf")), (3, 0));
    let (f, g) = (example("shift-f.formula"), example("shift-g.formula"));
    assert!((0..16).all(|x| f.evaluate(&point(x)) == g.evaluate(&point(x ^ 0b1010))));
    let (_, sbox) = table(&example("weak.sbox"));
    assert!((0..16).all(|x| sbox[x] ^ sbox[x ^ 0b1001] == 0b0011));
}
