//! How a text is indented, as evidence of the nesting that its writer meant.

/// A line is taken to have no indentation where its start or its end is further away than this.
const MAX_LINE_BYTES: usize = 1_000;
const TAB_STOP: usize = 8;

/// The indentation of the line that holds `offset`.
pub fn of_line(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(offset.saturating_sub(MAX_LINE_BYTES)..offset)?;
    let length = before.iter().rposition(|&byte| byte == b'\n').map(|at| before.len() - at - 1);
    let length = length.or((offset == before.len()).then_some(offset))?;
    Some(measure(&text[offset - length..offset]).0)
}

/// The same, if only blanks lie before `offset` in its line.
pub fn of_first_token(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(..offset)?;
    let start = before.iter().rposition(|byte| !matches!(byte, b' ' | b'\t'))?;
    (before[start] == b'\n').then(|| measure(&before[start + 1..]).0)
}

/// The indentation of the first line after that of `offset` that is not blank.
fn of_next_line(text: &[u8], offset: usize) -> Option<usize> {
    let after = text.get(offset..text.len().min(offset.saturating_add(MAX_LINE_BYTES)))?;
    after.split(|&byte| byte == b'\n').skip(1).find_map(unless_blank)
}

/// The same for the last one before it.
fn of_last_line(text: &[u8], offset: usize) -> Option<usize> {
    let before = text.get(offset.saturating_sub(MAX_LINE_BYTES)..offset)?;
    before.rsplit(|&byte| byte == b'\n').skip(1).find_map(unless_blank)
}

fn unless_blank(line: &[u8]) -> Option<usize> {
    let (width, rest) = measure(line);
    (!rest.trim_ascii().is_empty()).then_some(width)
}

/// The width of the blanks that a line starts with, and the rest of it.
fn measure(line: &[u8]) -> (usize, &[u8]) {
    let length = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let advance =
        |width: usize, &byte| (if byte == b'\t' { width | (TAB_STOP - 1) } else { width }) + 1;
    (line[..length].iter().fold(0, advance), &line[length..])
}

/// Whether the line at `offset` is indented less than one of its neighbours, as those are that open
/// or close a block.
pub fn is_at_edge_of_block(text: &[u8], offset: usize) -> bool {
    let neighbours = of_next_line(text, offset).max(of_last_line(text, offset));
    of_line(text, offset).is_some_and(|own| Some(own) < neighbours)
}
