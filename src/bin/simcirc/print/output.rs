//! An answer on standard output, as text or as JSON.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

/// An answer that serializes as the JSON of its command.
pub trait Printable: Serialize {
    /// Writes the same for people.
    fn describe(&self, out: &mut dyn Write) -> io::Result<()>;

    fn print(&self, as_json: bool) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        if as_json {
            serde_json::to_writer(&mut out, self)?;
            writeln!(out)?;
        } else {
            self.describe(&mut out)?;
        }
        out.flush()
    }
}
