//! Byte ranges of the input.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::{Index, Range};

/// A range of byte offsets in the input.
///
/// ```
/// let span = sentential::Span::from(4..7);
/// assert_eq!(&"one two"[span], "two");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset just past the last byte.
    pub end: usize,
}

impl From<Range<usize>> for Span {
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.start..span.end
    }
}

impl Index<Span> for str {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self[span.start..span.end]
    }
}

impl Index<Span> for String {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self.as_str()[span]
    }
}

impl Index<Span> for [u8] {
    type Output = [u8];

    fn index(&self, span: Span) -> &[u8] {
        &self[span.start..span.end]
    }
}

impl Index<Span> for Vec<u8> {
    type Output = [u8];

    fn index(&self, span: Span) -> &[u8] {
        &self.as_slice()[span]
    }
}
