//! Breaks paragraphs into lines.

use unicode_width::UnicodeWidthStr;

/// The columns of a paragraph. With what the compiler or the command puts before it, that is 100.
pub const PARAGRAPH_WIDTH: usize = 86;

/// Breaks the lines that are too wide at blanks, and outside backticks where it can.
pub fn wrap(paragraph: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for line in paragraph.split('\n') {
        let indent = &line[..line.len() - line.trim_start().len()];
        let (room, mut rest) = (PARAGRAPH_WIDTH.saturating_sub(indent.len()), line.trim_start());
        let mut is_quoted = false;
        while let Some(end) = line_end(rest, room, is_quoted) {
            lines.push(format!("{indent}{}", &rest[..end]));
            is_quoted ^= rest[..end].matches('`').count() % 2 == 1;
            rest = &rest[end + 1..];
        }
        lines.push(format!("{indent}{rest}"));
    }
    lines.join("\n")
}

/// The blank at which to break `text`, if it needs more than `room`.
fn line_end(text: &str, room: usize, mut is_quoted: bool) -> Option<usize> {
    let (mut start, mut width, mut any, mut unquoted) = (0, 0, None, None);
    for word in text.split(' ') {
        width += word.width();
        if width > room && any.is_some() {
            return unquoted.or(any);
        }
        is_quoted ^= word.matches('`').count() % 2 == 1;
        any = Some(start + word.len());
        unquoted = if is_quoted { unquoted } else { any };
        (start, width) = (start + word.len() + 1, width + 1);
    }
    None
}
