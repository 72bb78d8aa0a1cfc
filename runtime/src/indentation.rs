//! How a text is indented, as evidence of the nesting that its writer meant.

/// A line is taken to have no indentation where its start is further away than this. Without a
/// limit, each error in a text of one long line would search back to its start.
const MAX_LINE_BYTES: usize = 1_000;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
pub const TAB_STOP: usize = 8;

#[derive(Clone, Copy)]
pub struct Line {
    pub start: usize,
    /// The end of the blanks that the line starts with.
    pub first: usize,
}

impl Line {
    pub fn width(self, text: &[u8]) -> usize {
        measure(&text[self.start..self.first])
    }

    /// Where the line before this one ends, in front of its line break.
    pub fn end_before(self, text: &[u8]) -> usize {
        self.start - if text[..self.start].ends_with(b"\r\n") { 2 } else { 1 }
    }

    pub fn is_blank(self, text: &[u8]) -> bool {
        text.get(self.first).is_none_or(is_break)
    }
}

pub fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// The indentation of the line that holds `offset`.
pub fn of_line(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(offset.saturating_sub(MAX_LINE_BYTES)..offset)?;
    let length = before.iter().rposition(is_break).map(|at| before.len() - at - 1);
    let length = length.or((offset == before.len()).then_some(offset))?;
    Some(measure(&text[offset - length..offset]))
}

/// The indentation of the line that holds `offset`, if only blanks lie before that in the line.
pub fn of_first_token(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(offset.saturating_sub(MAX_LINE_BYTES)..offset)?;
    match before.iter().rposition(|byte| !is_blank(byte)) {
        Some(last) => {
            let (earlier, blanks) = before.split_at(last + 1);
            (is_break(&before[last]) || earlier == BYTE_ORDER_MARK).then(|| measure(blanks))
        }
        None => (before.len() == offset).then(|| measure(before)),
    }
}

/// Where the white space starts that lies in front of `offset`.
pub fn gap_before(text: &[u8], offset: usize) -> usize {
    let before = text[..offset].iter().rev().take(MAX_LINE_BYTES);
    offset - before.take_while(|it| is_blank(it) || is_break(it)).count()
}

/// Whether a blank line lies just before the line that starts with the token at `offset`.
pub fn follows_blank_line(text: &[u8], offset: usize) -> bool {
    lines_after(&text[gap_before(text, offset)..offset], 0).nth(1).is_some()
}

/// Whether the next line that is not blank is deeper than the one that holds `offset`.
pub fn has_body(text: &[u8], offset: usize) -> bool {
    let nearby = &text[..text.len().min(offset + MAX_LINE_BYTES)];
    let next = lines_after(nearby, offset).find(|line| !line.is_blank(nearby));
    next.is_some_and(|line| Some(line.width(text)) > of_line(text, offset))
}

/// The lines that start after `offset`.
pub fn lines_after(text: &[u8], offset: usize) -> impl Iterator<Item = Line> {
    let line_after = move |offset: usize| {
        let end = offset + text.get(offset..)?.iter().position(is_break)?;
        let start = end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 };
        Some(Line {
            start,
            first: start + text[start..].iter().take_while(|it| is_blank(it)).count(),
        })
    };
    // Each line is looked for only when it is asked for, as it may be far away.
    let mut position = offset;
    core::iter::from_fn(move || line_after(position).inspect(|line| position = line.first))
}

/// Where the blanks end that start the first line after `offset`, and how wide they are.
pub fn next_line(text: &[u8], offset: usize) -> Option<(usize, usize)> {
    lines_after(text, offset).next().map(|line| (line.first, line.width(text)))
}

/// The width of the blanks that a line starts with.
fn measure(line: &[u8]) -> usize {
    let advance =
        |width: usize, &byte| (if byte == b'\t' { width | (TAB_STOP - 1) } else { width }) + 1;
    line.iter().take_while(|byte| is_blank(byte)).fold(0, advance)
}
