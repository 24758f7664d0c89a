//! Each folder of `src` imports only from those before it in `docs/development.md`.

use std::fs;
use std::path::{Path, PathBuf};

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

#[test]
fn no_folder_imports_from_a_later_one() {
    let manual = fs::read_to_string("docs/development.md").unwrap();
    let table = manual.lines().skip_while(|line| !line.starts_with("| folder")).skip(2);
    let layers: Vec<&str> = table.map_while(|line| line.split('`').nth(1)).collect();
    for entry in fs::read_dir("src").unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        assert_eq!(layers.contains(&name.as_str()), entry.path().is_dir(), "{name}");
    }
    for (position, layer) in layers.iter().enumerate() {
        for file in files_in(&Path::new("src").join(layer)) {
            let source = fs::read_to_string(&file).unwrap();
            let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for later in &layers[position + 1..] {
                let imports = code.contains(&format!("crate::{later}::"));
                assert!(!imports, "{} imports from {later}", file.display());
            }
        }
    }
}
