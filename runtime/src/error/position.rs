//! Lines and columns, found for many offsets in one pass over the source.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A source in which each byte that is not UTF-8 has become one character.
pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// The offsets of those bytes.
    replaced: Vec<usize>,
}

/// A place in a [`Decoded`] text.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub offset: usize,
    pub line_start: usize,
    pub line: usize,
    pub column: usize,
}

impl<'a> Decoded<'a> {
    pub fn of_text(text: &'a str) -> Self {
        Self { text: Cow::Borrowed(text), replaced: Vec::new() }
    }

    pub fn of_bytes(source: &[u8]) -> Self {
        let (mut text, mut replaced, mut offset) = (String::new(), Vec::new(), 0);
        for chunk in source.utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().map(|_| char::REPLACEMENT_CHARACTER));
            offset += chunk.valid().len();
            replaced.extend(offset..offset + chunk.invalid().len());
            offset += chunk.invalid().len();
        }
        Self { text: Cow::Owned(text), replaced }
    }

    /// The nearest place at or before an offset of the source where the text can be cut.
    pub fn boundary(&self, offset: usize) -> usize {
        let replaced = self.replaced.partition_point(|&at| at < offset);
        let offset = offset.saturating_add(replaced * (char::REPLACEMENT_CHARACTER.len_utf8() - 1));
        (0..=offset.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at)).unwrap_or(0)
    }

    /// The position of each offset of the source, in their order.
    pub fn positions(&self, offsets: &[usize]) -> Vec<Position> {
        let start =
            if self.text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len_utf8() } else { 0 };
        let mut at = Position { offset: start, line_start: start, line: 1, column: 1 };
        let mut positions = alloc::vec![at; offsets.len()];
        let mut order: Vec<usize> = (0..offsets.len()).collect();
        order.sort_by_key(|&index| offsets[index]);
        for index in order {
            let offset = self.boundary(offsets[index]).max(start);
            for end in (at.offset..offset).filter(|&it| ends_line(self.text.as_bytes(), it)) {
                at.line += 1;
                at.line_start = end + 1;
                at.column = 1;
            }
            at.column += self.text[at.offset.max(at.line_start)..offset].chars().count();
            at.offset = offset;
            positions[index] = at;
        }
        positions
    }
}

/// Whether the byte at `offset` is the last of a line break: `\n`, `\r\n` or a lone `\r`. The lexer's
/// `layout` takes the same three.
fn ends_line(text: &[u8], offset: usize) -> bool {
    match text[offset] {
        b'\r' => text.get(offset + 1) != Some(&b'\n'),
        byte => byte == b'\n',
    }
}
