//! Text files, decoded as people save them.

use crate::failure::Failure;
use crate::text::printable;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::ops::Range;
use std::path::Path;

/// A text, and the name that messages call it by.
pub struct Source {
    /// The name with its control characters escaped, so that it is safe to print.
    pub name: String,
    /// The name as it was given, which a program can open.
    pub path: String,
    pub text: String,
    /// The offsets of the characters that were not UTF-8, and were read as Windows-1252.
    pub guessed: Vec<usize>,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: String) -> Self {
        let line_starts = line_starts(text.as_bytes()).collect();
        let path = name.into();
        Self { name: printable(&path), path, text, guessed: Vec::new(), line_starts }
    }

    /// A grammar file. Its line ends become `\n`, and stray bytes are noted in `guessed`.
    pub fn of_grammar(path: &Path) -> Result<Self, Failure> {
        let name = shown(path);
        let bytes = to_utf8(&name, read(path)?)?;
        if bytes.contains(&0) {
            return Err(Failure::usage(format!("{name} holds NUL bytes, so it is not a text")));
        }
        let (mut text, mut guessed) = (String::new(), Vec::new());
        for chunk in bytes.utf8_chunks() {
            text += &chunk.valid().replace("\r\n", "\n").replace('\r', "\n");
            for character in WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.chars() {
                guessed.push(text.len());
                text.push(character);
            }
        }
        // The end-of-file mark of DOS editors.
        text.truncate(text.trim_end_matches('\x1a').len());
        Ok(Self { guessed, ..Self::new(path.display().to_string(), text) })
    }

    /// A text to parse. Every character counts there, so none is guessed or changed.
    pub fn of_input(path: &str, bytes: Vec<u8>) -> Result<Self, Failure> {
        let name = printable(path);
        match String::from_utf8(to_utf8(&name, bytes)?) {
            Ok(text) => Ok(Self::new(path, text)),
            Err(error) => {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                let line = line_starts(valid).count();
                Err(Failure::fault(format!("{name}:{line}: this line is not UTF-8"))
                    .help("save the input as UTF-8"))
            }
        }
    }

    /// The input of a parser of bytes, with each as the character of that number.
    pub fn of_bytes(name: &str, bytes: &[u8]) -> Self {
        Self::new(name, bytes.iter().copied().map(char::from).collect())
    }

    /// The line and the column of a byte offset, both from one. Columns count characters.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        (line, self.text[self.line_starts[line - 1]..offset].chars().count() + 1)
    }

    /// The whole lines that `range` touches, without the last line end.
    pub fn lines_around(&self, range: &Range<usize>) -> Range<usize> {
        let start = self.line_starts[self.position(range.start).0 - 1];
        let end =
            self.text[range.end..].find(['\n', '\r']).map_or(self.text.len(), |n| range.end + n);
        start..end
    }

    /// The text at `range` with `\n` for each lone `\r`, for a renderer that ends lines only at `\n`.
    /// All offsets stay the same.
    pub fn with_line_feeds(&self, range: Range<usize>) -> String {
        let convert = |(offset, character): (usize, char)| {
            if ends_line(self.text.as_bytes(), range.start + offset) { '\n' } else { character }
        };
        self.text[range.clone()].char_indices().map(convert).collect()
    }
}

/// Whether the byte at `offset` is the last of a line break: `\n`, `\r\n` or a lone `\r`.
fn ends_line(text: &[u8], offset: usize) -> bool {
    match text[offset] {
        b'\r' => text.get(offset + 1) != Some(&b'\n'),
        byte => byte == b'\n',
    }
}

fn line_starts(text: &[u8]) -> impl Iterator<Item = usize> {
    (0..=text.len()).filter(|&start| start == 0 || ends_line(text, start - 1))
}

/// A path as messages show it, with its control characters escaped.
pub fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    std::fs::read(path)
        .map_err(|error| Failure::usage(format!("cannot read {}: {error}", shown(path))))
}

/// Drops a byte-order mark, and converts UTF-16. Anything else passes unchecked.
fn to_utf8(name: &str, mut bytes: Vec<u8>) -> Result<Vec<u8>, Failure> {
    let refuse = |what: &str| Failure::usage(format!("{name} is {what}")).help("save it as UTF-8");
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(refuse("UTF-32"));
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((unmarked_encoding(&bytes), 0));
    if encoding == UTF_8 {
        return Ok(bytes.split_off(mark));
    }
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        Some(text) => Ok(text.into_owned().into_bytes()),
        None => Err(refuse("damaged UTF-16")),
    }
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let is_mostly_zero = |first: usize| {
        bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > bytes.len()
    };
    match (is_mostly_zero(0), is_mostly_zero(1)) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ => UTF_8,
    }
}
