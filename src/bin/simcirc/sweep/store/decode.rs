//! The bytes of a CSV or an experiment file as text, however a spreadsheet or a shell has saved them.

use anyhow::{Result, bail};

use simcirc::support::text::utf16;

/// Decodes UTF-8 or UTF-16, and ends every line with `\n`. What it has to assume goes to `notes`.
pub fn decode(bytes: &[u8], notes: &mut Vec<String>) -> Result<String> {
    let text = match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            bail!("this is a workbook or an archive; save it as CSV")
        }
        [0x1f, 0x8b, ..] => bail!("this file is compressed; unpack it first"),
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            bail!("this file is in UTF-32; save it as UTF-8")
        }
        _ => utf16(bytes).map_or_else(|| utf8(bytes, notes), String::from_iter),
    };
    // A machine that loses power can leave zeros where the last rows should be.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\0');
    Ok(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n"))
}

fn utf8(bytes: &[u8], notes: &mut Vec<String>) -> String {
    match str::from_utf8(bytes) {
        // Only a name can be affected, so the figures hold whichever code page it really is.
        Err(error) if error.error_len().is_some() => {
            notes.push("it is not UTF-8, so names are read as Latin-1".into());
            bytes.iter().copied().map(char::from).collect()
        }
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}
