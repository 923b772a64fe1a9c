//! The one place that knows about byte-order marks, UTF-16 and line ends.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;

use anyhow::{ensure, Result};

const CHUNK: u64 = 16 * 1024;
/// What DOS tools put at the end of a text file.
const END_OF_FILE: u8 = 0x1a;

/// Reads a whole file, unless it is longer than `limit_bytes`. Pipes and sysfs files work too.
pub fn read_limited(path: &Path, limit_bytes: u64) -> Result<Vec<u8>> {
    let file = File::open(path)?;
    let fits = |length: u64| {
        ensure!(
            length <= limit_bytes,
            "the file is larger than the limit of {} MiB",
            limit_bytes as f64 / 1_048_576.0
        );
        Ok(())
    };
    fits(file.metadata()?.len())?;
    let mut bytes = Vec::new();
    fits(file.take(limit_bytes + 1).read_to_end(&mut bytes)? as u64)?;
    Ok(bytes)
}

/// Decodes a whole file as [`TextReader`] does. Bytes of a legacy code page become U+FFFD.
pub fn decode(bytes: &[u8]) -> String {
    let mut utf8 = Vec::new();
    TextReader::new(bytes)
        .read_to_end(&mut utf8)
        .expect("reading from memory cannot fail");
    String::from_utf8_lossy(&utf8).into_owned()
}

/// Whether a file that starts with `head` is text.
pub fn is_text(head: &[u8]) -> bool {
    !decode(head)
        .contains(|c: char| c.is_ascii_control() && !c.is_ascii_whitespace() && c != '\x1b')
}

/// Turns a stream of UTF-8, UTF-16 or UTF-32, with or without a byte-order mark and with any line ends, into UTF-8
/// with `\n`. Its memory does not grow with the stream.
pub struct TextReader<R> {
    source: R,
    encoding: Option<Encoding>,
    undecoded: Vec<u8>,
    decoded: Vec<u8>,
    consumed: usize,
    after_return: bool,
}

#[derive(Clone, Copy)]
struct Encoding {
    unit_bytes: usize,
    big_endian: bool,
}

impl Encoding {
    /// The encoding, and the length of its mark.
    fn detect(head: &[u8]) -> (Self, usize) {
        let ascii_at = |offset: usize| {
            let ascii = |unit: &[u8]| unit[1 - offset] == 0 && matches!(unit[offset], b'\t'..=b'~');
            head.len() >= 4 && head.chunks_exact(2).take(4).all(ascii)
        };
        let (unit_bytes, big_endian, mark) = match head {
            [0xef, 0xbb, 0xbf, ..] => (1, false, 3),
            [0xff, 0xfe, 0, 0, ..] => (4, false, 4),
            [0, 0, 0xfe, 0xff, ..] => (4, true, 4),
            [0xff, 0xfe, ..] => (2, false, 2),
            [0xfe, 0xff, ..] => (2, true, 2),
            _ if ascii_at(0) => (2, false, 0),
            _ if ascii_at(1) => (2, true, 0),
            _ => (1, false, 0),
        };
        (
            Self {
                unit_bytes,
                big_endian,
            },
            mark,
        )
    }

    /// Moves every whole character from `input` to `utf8`.
    fn drain(self, input: &mut Vec<u8>, utf8: &mut Vec<u8>) {
        if self.unit_bytes == 1 {
            return utf8.append(input);
        }
        let join = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        let unit = |bytes: &[u8]| {
            if self.big_endian {
                bytes.iter().fold(0, join)
            } else {
                bytes.iter().rfold(0, join)
            }
        };
        let mut units: Vec<u32> = input.chunks_exact(self.unit_bytes).map(unit).collect();
        // The second half of a surrogate pair may be in the next chunk.
        units.pop_if(|last| (0xd800..0xdc00).contains(last));
        input.drain(..units.len() * self.unit_bytes);
        let known = |c: Option<char>| c.unwrap_or(char::REPLACEMENT_CHARACTER);
        let text: String = match self.unit_bytes {
            2 => char::decode_utf16(units.iter().map(|&unit| unit as u16))
                .map(|c| known(c.ok()))
                .collect(),
            _ => units
                .iter()
                .map(|&unit| known(char::from_u32(unit)))
                .collect(),
        };
        utf8.extend(text.bytes());
    }
}

impl<R: Read> TextReader<R> {
    /// Decodes `source`, from its first byte.
    pub fn new(source: R) -> Self {
        Self {
            source,
            encoding: None,
            undecoded: Vec::new(),
            decoded: Vec::new(),
            consumed: 0,
            after_return: false,
        }
    }

    /// Decodes one more chunk; false at the end of the source.
    fn refill(&mut self) -> io::Result<bool> {
        self.decoded.clear();
        self.consumed = 0;
        let read = self
            .source
            .by_ref()
            .take(CHUNK)
            .read_to_end(&mut self.undecoded)?;
        let encoding = *self.encoding.get_or_insert_with(|| {
            let (encoding, mark) = Encoding::detect(&self.undecoded);
            self.undecoded.drain(..mark);
            encoding
        });
        encoding.drain(&mut self.undecoded, &mut self.decoded);
        self.decoded.retain_mut(|byte| {
            let second_half =
                std::mem::replace(&mut self.after_return, *byte == b'\r') && *byte == b'\n';
            if matches!(*byte, b'\r' | END_OF_FILE) {
                *byte = b'\n';
            }
            !second_half
        });
        Ok(read > 0)
    }
}

impl<R: Read> BufRead for TextReader<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.decoded.len() && self.refill()? {}
        Ok(&self.decoded[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: Read> Read for TextReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
