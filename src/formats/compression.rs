//! Compressed files: told by their first bytes when read, and by their extension when written.

use std::cell::Cell;
use std::io::{self, BufRead, Read, Write};
use std::path::Path;

use bzip2::{bufread::BzDecoder, write::BzEncoder};
use flate2::{bufread::GzDecoder, write::GzEncoder};
use lzma_rust2::{XzOptions, XzReader, XzWriter};

use super::text::{Parsed, bounds, refuse};

/// An archive that has grown past this size, and by more than this factor, is taken for a bomb.
const HARMLESS_BYTES: usize = 128 << 20;
const MAX_RATIO: usize = 200;
/// The largest preset of xz needs 65 MiB.
const XZ_MEMORY_KIB: u32 = 256 << 10;
const STEP_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub(super) enum Compression {
    Gzip,
    Bzip2,
    Xz,
}

impl Compression {
    pub(super) fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "gz" => Some(Self::Gzip),
            "bz2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            _ => None,
        }
    }

    /// Compresses into `sink` what `produce` writes.
    pub(super) fn pack<E: From<io::Error>>(
        self,
        sink: impl Write,
        produce: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    ) -> Result<(), E> {
        match self {
            Self::Gzip => {
                let mut encoder = GzEncoder::new(sink, flate2::Compression::default());
                produce(&mut encoder)?;
                encoder.finish()?;
            }
            Self::Bzip2 => {
                let mut encoder = BzEncoder::new(sink, bzip2::Compression::default());
                produce(&mut encoder)?;
                encoder.finish()?;
            }
            Self::Xz => {
                let mut encoder = XzWriter::new(sink, XzOptions::with_preset(3))?;
                produce(&mut encoder)?;
                encoder.finish()?;
            }
        }
        Ok(())
    }
}

type Decoder = fn(Source<'_>) -> Box<dyn Read + '_>;

/// The content of an archive, or else `bytes` as they are.
pub(super) fn unpack(bytes: Vec<u8>) -> Parsed<Vec<u8>> {
    let (kind, decoder): (_, Decoder) = match bytes[..] {
        [0x1f, 0x8b, ..] => ("gzip", |source| Box::new(GzDecoder::new(source))),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, ..] => {
            ("bzip2", |source| Box::new(BzDecoder::new(source)))
        }
        [0xfd, b'7', b'z', ..] => {
            ("xz", |source| Box::new(XzReader::new_mem_limit(source, true, XZ_MEMORY_KIB)))
        }
        _ => return Ok(bytes),
    };
    let (mut content, consumed) = (Vec::new(), Cell::new(0));
    // One stream follows another, and a tape or a block device pads them with zeros.
    while let Some(padding) = bytes[consumed.get()..].iter().position(|&byte| byte != 0) {
        consumed.set(consumed.get() + padding);
        drain(
            decoder(Source { bytes: &bytes, consumed: &consumed }),
            kind,
            &consumed,
            &mut content,
        )?;
    }
    Ok(content)
}

fn drain(
    mut decoder: impl Read,
    kind: &str,
    consumed: &Cell<usize>,
    content: &mut Vec<u8>,
) -> Parsed<()> {
    loop {
        match decoder.by_ref().take(STEP_BYTES).read_to_end(content) {
            Ok(0) => return Ok(()),
            Ok(_) => bounds::BYTES.check(content.len() as u64, None)?,
            Err(error) => refuse!(None, "the {kind} archive is truncated or damaged: {error}"),
        };
        if content.len() > HARMLESS_BYTES && content.len() / MAX_RATIO > consumed.get() {
            refuse!(
                None,
                "the {kind} archive grows by more than the limit of {MAX_RATIO} times, like a \
                 compression bomb; if it is real, unpack it first"
            );
        }
    }
}

/// An archive, with a count of the bytes that decoders have taken.
struct Source<'a> {
    bytes: &'a [u8],
    consumed: &'a Cell<usize>,
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(&self.bytes[self.consumed.get()..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed.set(self.consumed.get() + count);
    }
}
