//! Errors with their places in the source and underlined excerpts.

use super::message::push_visibly;
use super::position::{Decoded, Position};
use super::{Error, Recovered};
use crate::Span;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::slice;
use unicode_width::UnicodeWidthStr;

/// How many characters of a long line are shown before the error, and from its start on.
const MAX_CHARS_BEFORE: usize = 60;
const MAX_CHARS_AFTER: usize = 60;
const TAB: &str = "    ";
const ELLIPSIS: &str = "...";

impl<E> Error<E> {
    /// Where the error starts in `source`, as [`render`](Self::render) counts: from one, and a
    /// column is a character.
    pub fn line_column(&self, source: &str) -> (usize, usize) {
        let position = Decoded::of_text(source).positions(&[self.span().start])[0];
        (position.line, position.column)
    }
}

impl<E: Display> Error<E> {
    /// The message with `file:line:column`, and the line of `source` with the span underlined. A
    /// construct that is not closed gets a second label, at its [`opener`](Self::opener).
    ///
    /// Lines and columns count from one, and a column is a character. A line ends at `\n`, `\r\n` or a
    /// lone `\r`. A long line is cut around the error, and control characters are escaped, in the
    /// file's name too. A `source` other than the one that was parsed gives a wrong excerpt, but no
    /// panic.
    pub fn render<'a>(
        &'a self,
        file_name: impl Display + 'a,
        source: &'a str,
    ) -> impl Display + 'a {
        render_all(slice::from_ref(self), file_name, source)
    }

    /// The same for a parser of bytes. A byte that is not UTF-8 takes one column, and shows as `�`.
    pub fn render_bytes<'a>(
        &'a self,
        file_name: impl Display + 'a,
        source: &[u8],
    ) -> impl Display + 'a {
        Rendered { errors: slice::from_ref(self), file_name, source: Decoded::of_bytes(source) }
    }
}

impl<T, E: Display> Recovered<T, E> {
    /// All errors as [`Error::render`] shows them, with a blank line between two. The time is linear
    /// in the source and the output, which it is not for rendering them one by one.
    pub fn render<'a>(
        &'a self,
        file_name: impl Display + 'a,
        source: &'a str,
    ) -> impl Display + 'a {
        render_all(&self.errors, file_name, source)
    }

    /// The same for a parser of bytes.
    pub fn render_bytes<'a>(
        &'a self,
        file_name: impl Display + 'a,
        source: &[u8],
    ) -> impl Display + 'a {
        Rendered { errors: &self.errors, file_name, source: Decoded::of_bytes(source) }
    }
}

pub(crate) fn render_all<'a, E: Display>(
    errors: &'a [Error<E>],
    file_name: impl Display + 'a,
    source: &'a str,
) -> impl Display + 'a {
    Rendered { errors, file_name, source: Decoded::of_text(source) }
}

struct Rendered<'a, E, N> {
    errors: &'a [Error<E>],
    file_name: N,
    source: Decoded<'a>,
}

impl<E: Display, N: Display> Display for Rendered<'_, E, N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let entries: Vec<Entry> = self.errors.iter().map(Entry::of).collect();
        write_all(f, &entries, &self.file_name, &self.source)
    }
}

/// An error without its type, so that the rest is compiled once.
struct Entry<'a> {
    message: &'a dyn Display,
    span: Span,
    second: Option<(Span, String)>,
}

impl<'a> Entry<'a> {
    fn of<E: Display>(error: &'a Error<E>) -> Self {
        Self { message: error, span: error.span(), second: error.0.report.second_label() }
    }
}

fn write_all(
    f: &mut Formatter<'_>,
    entries: &[Entry],
    file_name: &dyn Display,
    source: &Decoded,
) -> fmt::Result {
    // Whoever wrote the input may also have chosen its name.
    let mut shown_name = String::new();
    alloc::format!("{file_name}").chars().for_each(|c| push_visibly(&mut shown_name, c));
    let starts =
        |entry: &Entry| [entry.span.start, entry.second.as_ref().map_or(0, |it| it.0.start)];
    let positions = source.positions(&entries.iter().flat_map(starts).collect::<Vec<_>>());
    for (index, (entry, &[at, second])) in entries.iter().zip(positions.as_chunks().0).enumerate() {
        // An action's message may quote the input.
        let mut heading = String::new();
        for c in alloc::format!("{}", entry.message).chars() {
            if c == '\n' { heading.push(c) } else { push_visibly(&mut heading, c) }
        }
        writeln!(f, "{}error: {heading}", if index == 0 { "" } else { "\n\n" })?;

        let gutter = at.line.max(second.line).ilog10() as usize + 1;
        let quote = |f: &mut Formatter<'_>, arrow: &str, at: Position, text: &str| {
            let (Position { line, column, .. }, blank) =
                (at, if text.is_empty() { "" } else { " " });
            writeln!(f, "{:gutter$}{arrow} {shown_name}:{line}:{column}", "")?;
            writeln!(f, "{:gutter$} |\n{line:gutter$} |{blank}{text}", "")
        };
        let Excerpt { text, indent, width } = Excerpt::new(source, at, entry.span);
        quote(f, "-->", at, &text)?;
        write!(f, "{0:gutter$} | {0:indent$}{0:^<width$}", "")?;

        let Some((span, label)) = &entry.second else { continue };
        let Excerpt { text: its_text, indent, width } = Excerpt::new(source, second, *span);
        writeln!(f)?;
        if second.line != at.line || at.column > MAX_CHARS_BEFORE + 1 {
            quote(f, ":::", second, &its_text)?;
        }
        write!(f, "{0:gutter$} | {0:indent$}{0:-<width$} {label}", "")?;
    }
    Ok(())
}

struct Excerpt {
    text: String,
    /// Of the underline, in terminal columns.
    indent: usize,
    width: usize,
}

impl Excerpt {
    /// `span` starts `at` this position.
    fn new(source: &Decoded, at: Position, span: Span) -> Self {
        let (before, after) = (&source.text[at.line_start..at.offset], &source.text[at.offset..]);
        let length = source.boundary(span.end).saturating_sub(at.offset);
        let mut text = String::new();
        let cut = before.char_indices().rev().nth(MAX_CHARS_BEFORE - 1).map_or(0, |(at, _)| at);
        if cut > 0 {
            text += ELLIPSIS;
        }
        before[cut..].chars().for_each(|c| show(&mut text, c));

        let (span_start, mut span_end) = (text.len(), text.len());
        for (count, (at, c)) in after.char_indices().enumerate() {
            if matches!(c, '\n' | '\r') {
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
        let (indent, width) = (text[..span_start].width(), text[span_start..span_end].width());
        Self { text, indent, width: width.max(1) }
    }
}

fn show(text: &mut String, c: char) {
    if c == '\t' { *text += TAB } else { push_visibly(text, c) }
}
