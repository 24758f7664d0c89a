//! Lines of numbers, streamed through a buffer of fixed size.

use std::fs::File;
use std::io::Read;

use super::error::{CheckError, Fault};
use crate::Limits;

const BUFFER_BYTES: usize = 1 << 16;
/// So many digits cannot overflow an `i64`.
const MAX_DIGITS: usize = 18;

pub(super) struct Tokens<'a> {
    source: File,
    file: String,
    limits: &'a Limits,
    buffer: Vec<u8>,
    position: usize,
    line: u64,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(source: File, file: String, limits: &'a Limits) -> Self {
        Self { source, file, limits, buffer: Vec::new(), position: 0, line: 1 }
    }

    /// The error for `fault` in the current line.
    pub(super) fn fault(&self, fault: Fault) -> CheckError {
        CheckError::Invalid { file: self.file.clone(), line: self.line, fault }
    }

    pub(super) fn is_at_end(&mut self) -> Result<bool, CheckError> {
        if self.position == self.buffer.len() {
            self.refill()?;
        }
        Ok(self.buffer.is_empty())
    }

    /// Passes blanks and then as much of `word` as is there, and tells whether that was all of it.
    pub(super) fn skip(&mut self, word: &[u8]) -> Result<bool, CheckError> {
        while matches!(self.peek()?, b' ' | b'\r') {
            self.position += 1;
        }
        for &byte in word {
            if self.peek()? != byte {
                return Ok(false);
            }
            self.position += 1;
        }
        Ok(true)
    }

    pub(super) fn end_line(&mut self) -> Result<(), CheckError> {
        if !self.skip(b"\n")? {
            return Err(self.fault(Fault::Expected("the end of the line")));
        }
        self.line += 1;
        Ok(())
    }

    pub(super) fn number(&mut self) -> Result<i64, CheckError> {
        let sign = if self.skip(b"-")? { -1 } else { 1 };
        let mut magnitude = 0;
        for digits in 0..=MAX_DIGITS {
            match self.peek()? {
                digit @ b'0'..=b'9' if digits < MAX_DIGITS => {
                    magnitude = 10 * magnitude + i64::from(digit - b'0');
                }
                b' ' | b'\r' | b'\n' if digits > 0 => return Ok(sign * magnitude),
                _ => break,
            }
            self.position += 1;
        }
        Err(self.fault(Fault::Expected("a number of at most 18 digits")))
    }

    /// The next number, unless it is the 0 that ends a list.
    pub(super) fn item(&mut self) -> Result<Option<i64>, CheckError> {
        Ok(Some(self.number()?).filter(|&number| number != 0))
    }

    #[inline]
    fn peek(&mut self) -> Result<u8, CheckError> {
        if self.position == self.buffer.len() && self.is_at_end()? {
            return Err(self.fault(Fault::Truncated));
        }
        Ok(self.buffer[self.position])
    }

    #[cold]
    fn refill(&mut self) -> Result<(), CheckError> {
        self.limits.check_time()?;
        self.buffer.clear();
        self.position = 0;
        let read = (&self.source).take(BUFFER_BYTES as u64).read_to_end(&mut self.buffer);
        read.map(drop).map_err(CheckError::unreadable(&self.file))
    }
}
