//! The conditions that the lexical grammar puts on the text around a token.

use super::checks::Mistake;
use super::grammar::JavaScript;
use sentential::Span;

/// The characters that the escapes stand for must make a name too.
pub fn check_escaped_name(text: &str) -> Result<(), Mistake> {
    let is_name = |name: String| {
        JavaScript::default().parse_plain_name(&name) == Ok(Span { start: 0, end: name.len() })
    };
    if unescape(text).is_some_and(is_name) { Ok(()) } else { Err("a name cannot have this escape") }
}

fn unescape(name: &str) -> Option<String> {
    let mut parts = name.split("\\u");
    let mut plain = parts.next()?.to_owned();
    for part in parts {
        let (digits, rest) = match part.strip_prefix('{') {
            Some(braced) => braced.split_once('}')?,
            None => part.split_at_checked(4)?,
        };
        plain.push(char::from_u32(u32::from_str_radix(digits, 16).ok()?)?);
        plain.push_str(rest);
    }
    // A backslash would start another escape.
    (!plain.contains('\\')).then_some(plain)
}

/// `3in` is not a number and a keyword.
pub fn ends_number(input: &str, at: Span) -> bool {
    let is_name_part = |c: char| c.is_alphanumeric() || matches!(c, '$' | '_' | '\\');
    !input[at.end..].starts_with(is_name_part)
}

/// `a?.5:b` is a conditional.
pub fn no_digit_follows(input: &str, at: Span) -> bool {
    !input[at.end..].starts_with(|c: char| c.is_ascii_digit())
}

pub fn starts_input(input: &str, at: Span) -> bool {
    matches!(&input[..at.start], "" | "\u{feff}")
}

/// Whether only blanks and block comments stand in front of `at` in its line.
pub fn starts_line(input: &str, at: Span) -> bool {
    let is_break = |c: char| matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}');
    let is_blank = |c: char| c == '\u{feff}' || c.is_whitespace() && !is_break(c);
    let mut before = input[..at.start].trim_end_matches(is_blank);
    while let Some(comment) = before.strip_suffix("*/") {
        let mut earlier = comment.char_indices().rev();
        match earlier.find(|&(index, c)| is_break(c) || comment[index..].starts_with("/*")) {
            Some((start, '/')) => before = comment[..start].trim_end_matches(is_blank),
            // The comment has begun in an earlier line.
            _ => return true,
        }
    }
    before.is_empty() || before.ends_with(is_break)
}
