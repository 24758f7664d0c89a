//! Paths in a form that keeps a row on one line.

use std::path::Path;

use simcirc::support::text::printable;

/// A path as a cell that no other path gives, and that a reader of tables leaves as it is.
pub fn path_text(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        text += &printable(&chunk.valid().replace('\\', "\\\\"));
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    if let Some(blank) = text.chars().last().filter(|last| last.is_whitespace()) {
        text.pop();
        text.extend(blank.escape_unicode());
    }
    let seems_a_value = text == "NA" || text.parse::<f64>().is_ok();
    if seems_a_value || text.starts_with(char::is_whitespace) { format!("./{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    #[test]
    fn odd_paths_stay_distinct_and_on_printable() {
        let text = |bytes: &[u8]| path_text(Path::new(OsStr::from_bytes(bytes)));
        assert_eq!(text("größe, 1.cnf".as_bytes()), "größe, 1.cnf");
        assert_eq!(text(b"a\nb\x1b\xff"), r"a\nb\u{1b}\xff");
        assert_eq!(text(br"a\nb"), r"a\\nb");
        assert_eq!(text(b" a "), r"./ a\u{20}");
        assert_eq!(text(b"007"), "./007");
    }
}
