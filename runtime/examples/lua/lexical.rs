//! The parts of Lua's lexical rules that regular expressions state badly or not at all.

use std::fmt;

/// Stands in for a byte that is not UTF-8. Like that byte, it is legal only in strings and comments.
const SUBSTITUTE: char = '\x1A';

/// A file's bytes as text for the parser, with a first `#` line blanked.
///
/// Every offset is kept, so a string's span gives its true bytes in any encoding.
pub fn source_text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| SUBSTITUTE));
    }
    let start = if text.starts_with('\u{FEFF}') { '\u{FEFF}'.len_utf8() } else { 0 };
    if text[start..].starts_with('#') {
        let end = text.find('\n').unwrap_or(text.len());
        text.replace_range(start..end, &" ".repeat(end - start));
    }
    text
}

/// The length of `rest` up to and including the bracket that has as many `=` as the opener.
pub fn close_bracket(opener: &str, rest: &str) -> Option<usize> {
    let level = opener.bytes().filter(|&byte| byte == b'=').count();
    rest.match_indices(']').find_map(|(start, _)| {
        let after = &rest.as_bytes()[start + 1..];
        let signs = after.iter().take_while(|&&byte| byte == b'=').count();
        (signs == level && after.get(level) == Some(&b']')).then_some(start + level + 2)
    })
}

/// Refuses a numeral that runs into more text: to Lua, `3x` and `1..2` are not two tokens.
pub fn end_numeral(_numeral: &str, rest: &str) -> Option<usize> {
    match rest.as_bytes().first() {
        Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.') => None,
        _ => Some(0),
    }
}

/// Passes a quoted string through if all of its escapes are legal.
pub fn check_escapes(string: &str) -> Result<&str, Mistake> {
    let mut rest = string;
    while let Some((_, escape)) = rest.split_once('\\') {
        check_escape(escape)?;
        rest = &escape[1..];
    }
    Ok(string)
}

/// `escape` starts just after a backslash, and runs to the end of the string.
fn check_escape(escape: &str) -> Result<(), Mistake> {
    let require = |legal: bool, mistake| if legal { Ok(()) } else { Err(mistake) };
    match escape.chars().next().unwrap_or_default() {
        'a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' | 'z' | '\\' | '"' | '\'' | '\n' | '\r' => Ok(()),
        '0'..='9' => {
            let digits = escape.bytes().take(3).take_while(u8::is_ascii_digit).count();
            require(escape[..digits].parse::<u8>().is_ok(), Mistake::DecimalEscape)
        }
        'x' => require(escape.get(1..3).and_then(hexadecimal).is_some(), Mistake::HexEscape),
        'u' => {
            let braced = escape.strip_prefix("u{").and_then(|rest| rest.split_once('}'));
            let code = braced.and_then(|(digits, _)| hexadecimal(digits));
            require(code.is_some_and(|code| code < 1 << 31), Mistake::UnicodeEscape)
        }
        other => Err(Mistake::UnknownEscape(other)),
    }
}

fn hexadecimal(digits: &str) -> Option<u32> {
    u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
}

/// A fault within a token. The parser adds the place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mistake {
    UnknownEscape(char),
    DecimalEscape,
    HexEscape,
    UnicodeEscape,
    UnknownAttribute,
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownEscape(letter) => {
                write!(f, "unknown escape `\\{}`", letter.escape_debug())
            }
            Self::DecimalEscape => f.write_str("a decimal escape must be at most 255"),
            Self::HexEscape => f.write_str("`\\x` needs two hexadecimal digits"),
            Self::UnicodeEscape => f.write_str("`\\u` needs a code from `{0}` to `{7FFFFFFF}`"),
            Self::UnknownAttribute => f.write_str("an attribute must be `const` or `close`"),
        }
    }
}

impl std::error::Error for Mistake {}
