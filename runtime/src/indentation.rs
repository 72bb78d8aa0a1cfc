//! How a text is indented, as evidence of the nesting that its writer meant.

/// A line is taken to have no indentation where its start is further away than this.
const MAX_LINE_BYTES: usize = 1_000;
const TAB_STOP: usize = 8;

/// The indentation of the line that holds `offset`.
pub fn of_line(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(offset.saturating_sub(MAX_LINE_BYTES)..offset)?;
    let length = before.iter().rposition(|&byte| byte == b'\n').map(|at| before.len() - at - 1);
    let length = length.or((offset == before.len()).then_some(offset))?;
    Some(measure(&text[offset - length..offset]))
}

/// The indentation of the line that holds `offset`, if only blanks lie before that in the line.
pub fn of_first_token(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(..offset)?;
    let start = before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'))?;
    (before[start] == b'\n').then(|| measure(&before[start + 1..]))
}

/// Where the blanks end that start the first line after `offset`, and how wide they are.
pub fn next_line(text: &[u8], offset: usize) -> Option<(usize, usize)> {
    let start = offset + text.get(offset..)?.iter().position(|&byte| byte == b'\n')? + 1;
    let length = text[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    Some((start + length, measure(&text[start..])))
}

/// The width of the blanks that a line starts with.
fn measure(line: &[u8]) -> usize {
    let length = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let advance =
        |width: usize, &byte| (if byte == b'\t' { width | (TAB_STOP - 1) } else { width }) + 1;
    line[..length].iter().fold(0, advance)
}
