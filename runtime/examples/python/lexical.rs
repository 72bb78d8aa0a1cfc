//! The guards and the `then` function of Python's tokens.

use sentential::Span;

/// Python allows no more brackets than this in one another.
const MAX_BRACKETS: usize = 200;
/// Each joined line could start with `match`, so the search for the end of them all is bounded.
const MAX_JOINED_LINES: usize = 1_000;

/// A backslash cannot join the last line to nothing.
pub fn has_next_line(input: &str, at: Span) -> bool {
    at.end < input.len()
}

/// No letter may touch a number, but for the keywords that can follow one in an expression.
pub fn ends_number(input: &str, at: Span) -> bool {
    let rest = &input[at.end..];
    let keywords = ["and", "else", "for", "if", "in", "is", "not", "or"];
    !rest.starts_with(|next: char| next.is_alphanumeric() || next == '_')
        || keywords.iter().any(|keyword| rest.starts_with(keyword))
            && !(&input[at] == "0" && rest.starts_with('o'))
}

pub fn close_long_string(opener: &str, rest: &str) -> Option<usize> {
    string_length(&opener.as_bytes()[opener.len() - 3..], rest.as_bytes())
}

/// The length of the rest of a string, up to and including its `quotes`.
pub fn string_length(quotes: &[u8], rest: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += rest.get(at..)?.iter().position(|&byte| byte == quotes[0] || byte == b'\\')?;
        if rest[at..].starts_with(quotes) {
            return Some(at + quotes.len());
        }
        at += if rest[at] == b'\\' { 2 } else { 1 };
    }
}

/// The quotes that `text` starts with: three or one.
pub fn quotes_of(text: &[u8]) -> &[u8] {
    &text[..if text.starts_with(&[text[0]; 3]) { 3 } else { 1 }]
}

/// Whether the word starts a logical line that ends with a colon. No simple statement does.
pub fn heads_a_block(input: &str, at: Span) -> bool {
    let before = input[..at.start].trim_end_matches([' ', '\t', '\x0C', '\u{feff}']);
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
    starts_line && last_of_line(&input.as_bytes()[at.end..]) == Some(b':')
}

fn last_of_line(mut rest: &[u8]) -> Option<u8> {
    let (mut last, mut depth, mut joins) = (None, 0_usize, 0);
    while depth <= MAX_BRACKETS && joins <= MAX_JOINED_LINES {
        let mut length = 1;
        match *rest {
            [] => break,
            [b'\n' | b'\r', ..] if depth == 0 => break,
            [b' ' | b'\t' | b'\x0C', ..] => {}
            [b'\\', b'\r', b'\n', ..] => (length, joins) = (3, joins + 1),
            [b'\\', _, ..] => (length, joins) = (2, joins + 1),
            [b'#', ..] => {
                length = rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len())
            }
            [byte, ..] => {
                last = Some(byte);
                match byte {
                    b'(' | b'[' | b'{' => depth += 1,
                    b')' | b']' | b'}' => depth = depth.checked_sub(1)?,
                    b'"' | b'\'' => {
                        let quotes = quotes_of(rest);
                        length = quotes.len() + string_length(quotes, &rest[quotes.len()..])?;
                    }
                    _ => {}
                }
            }
        }
        rest = &rest[length..];
    }
    last
}
