//! A true certificate with one file edited is refused with a printable cause, or proves the same.
//!
//! The first byte chooses the file, the next two where the edit starts, and the fourth how many
//! bytes it removes, where 255 stands for all. The rest is put in their place. So the parsers are
//! entered at every depth, after all that comes before has been accepted.

#![no_main]

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use simcirc::certificate::{self, Certified};
use simcirc::{Function, Limits, formats};

const STORED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/certificates");

struct Original {
    function: Function,
    certified: Certified,
    /// A copy of the certificate, which each run edits and restores.
    folder: PathBuf,
    files: Vec<(PathBuf, Vec<u8>)>,
}

static ORIGINAL: LazyLock<Original> = LazyLock::new(|| {
    let expression = fs::read_to_string(Path::new(STORED).join("function.formula")).unwrap();
    let function = formats::parse_expression(expression.trim()).unwrap().function;
    let folder = std::env::temp_dir().join(format!("simcirc-fuzz-{}", std::process::id()));
    fs::create_dir(&folder).unwrap();
    let mut files = Vec::new();
    for entry in fs::read_dir(Path::new(STORED).join("version-1")).unwrap().map(Result::unwrap) {
        let (copy, bytes) = (folder.join(entry.file_name()), fs::read(entry.path()).unwrap());
        fs::write(&copy, &bytes).unwrap();
        files.push((copy, bytes));
    }
    files.sort();
    let certified = certificate::check(&function, &folder, &Limits::default()).unwrap();
    Original { function, certified, folder, files }
});

fuzz_target!(|edit: &[u8]| {
    let [file, low, high, removed, inserted @ ..] = edit else { return };
    let Original { function, certified, folder, files } = &*ORIGINAL;
    let (path, bytes) = &files[usize::from(*file) % files.len()];
    let start = usize::from(u16::from_le_bytes([*low, *high])) % (bytes.len() + 1);
    let rest = bytes.get(start + usize::from(*removed)..).filter(|_| *removed != u8::MAX);
    fs::write(path, [&bytes[..start], inserted, rest.unwrap_or_default()].concat()).unwrap();
    match certificate::check(function, folder, &Limits::default()) {
        Ok(accepted) => assert_eq!(accepted.basis, certified.basis),
        Err(cause) => assert!(!cause.to_string().contains(char::is_control), "{cause:?}"),
    }
    fs::write(path, bytes).unwrap();
});
