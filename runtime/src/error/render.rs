//! An error with its place in the source and an underlined excerpt.

use super::Error;
use super::message::push_visibly;
use crate::Span;
use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt::{self, Display, Formatter};
use unicode_width::UnicodeWidthStr;

/// How many characters of a long line are shown before the error, and from its start on.
const MAX_CHARS_BEFORE: usize = 60;
const MAX_CHARS_AFTER: usize = 60;
const TAB: &str = "    ";
const ELLIPSIS: &str = "...";

impl<E: Display> Error<E> {
    /// The message with `file:line:column`, and the line of `source` with the span underlined.
    ///
    /// Lines and columns count from one, and a column is a character. A long line is cut around the
    /// error, and control characters are escaped. A `source` other than the one that was parsed
    /// gives a wrong excerpt, but no panic.
    pub fn render<'a>(
        &'a self,
        file_name: impl Display + 'a,
        source: &'a str,
    ) -> impl Display + 'a {
        Rendered { error: self, file_name, source: Cow::Borrowed(source), span: self.span() }
    }

    /// The same for a parser of bytes. A byte that is not UTF-8 takes one column, and shows as `�`.
    pub fn render_bytes<'a>(
        &'a self,
        file_name: impl Display + 'a,
        source: &[u8],
    ) -> impl Display + 'a {
        let (mut text, mut offset, mut span) = (String::new(), 0, self.span());
        for chunk in source.utf8_chunks() {
            text += chunk.valid();
            offset += chunk.valid().len();
            for _ in chunk.invalid() {
                text.push(char::REPLACEMENT_CHARACTER);
                let growth = |at: usize| {
                    if offset < at { char::REPLACEMENT_CHARACTER.len_utf8() - 1 } else { 0 }
                };
                span.start += growth(self.span().start);
                span.end += growth(self.span().end);
                offset += 1;
            }
        }
        Rendered { error: self, file_name, source: Cow::Owned(text), span }
    }
}

struct Rendered<'a, E, N> {
    error: &'a Error<E>,
    file_name: N,
    source: Cow<'a, str>,
    /// The error's place in `source`.
    span: Span,
}

impl<E: Display, N: Display> Display for Rendered<'_, E, N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write(f, self.error, &self.file_name, &self.source, self.span)
    }
}

fn write(
    f: &mut Formatter<'_>,
    message: &dyn Display,
    file_name: &dyn Display,
    source: &str,
    span: Span,
) -> fmt::Result {
    let start = boundary(source, span.start);
    let (before, after) = source.split_at(start);
    let line = before.bytes().filter(|&byte| byte == b'\n').count() + 1;
    let before = match before.rsplit_once('\n') {
        Some((_, in_line)) => in_line,
        None => before.strip_prefix('\u{feff}').unwrap_or(before),
    };
    let after = if start == 0 { after.strip_prefix('\u{feff}').unwrap_or(after) } else { after };
    let length = boundary(source, span.end).saturating_sub(source.len() - after.len());
    let excerpt = Excerpt::new(before, after, length);

    // An action's message may quote the input.
    let mut heading = String::new();
    for c in alloc::format!("{message}").chars() {
        if c == '\n' { heading.push(c) } else { push_visibly(&mut heading, c) }
    }
    let (column, gutter) = (before.chars().count() + 1, line.ilog10() as usize + 1);
    writeln!(f, "error: {heading}")?;
    writeln!(f, "{:gutter$}--> {file_name}:{line}:{column}", "")?;
    writeln!(f, "{:gutter$} |", "")?;
    writeln!(f, "{line} |{}{}", if excerpt.text.is_empty() { "" } else { " " }, excerpt.text)?;
    let Excerpt { indent, underlined, .. } = excerpt;
    write!(f, "{0:gutter$} | {0:indent$}{0:^<underlined$}", "")
}

/// The nearest place at or before `offset` where the source can be cut.
fn boundary(source: &str, offset: usize) -> usize {
    (0..=offset.min(source.len())).rev().find(|&at| source.is_char_boundary(at)).unwrap_or(0)
}

struct Excerpt {
    text: String,
    /// In terminal columns.
    indent: usize,
    underlined: usize,
}

impl Excerpt {
    /// `before` starts a line, and the span is the first `length` bytes of `after`.
    fn new(before: &str, after: &str, length: usize) -> Self {
        let mut text = String::new();
        let cut = before.char_indices().rev().nth(MAX_CHARS_BEFORE - 1).map_or(0, |(at, _)| at);
        if cut > 0 {
            text += ELLIPSIS;
        }
        before[cut..].chars().for_each(|c| show(&mut text, c));

        let (span_start, mut span_end) = (text.len(), text.len());
        for (count, (at, c)) in after.char_indices().enumerate() {
            if c == '\n' || after[at..].starts_with("\r\n") {
                break;
            }
            if count == MAX_CHARS_AFTER {
                text += ELLIPSIS;
                break;
            }
            show(&mut text, c);
            if at < length {
                span_end = text.len();
            }
        }
        let (indent, underlined) = (text[..span_start].width(), text[span_start..span_end].width());
        Self { text, indent, underlined: underlined.max(1) }
    }
}

fn show(text: &mut String, c: char) {
    if c == '\t' { *text += TAB } else { push_visibly(text, c) }
}
