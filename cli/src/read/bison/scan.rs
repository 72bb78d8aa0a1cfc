//! Splits a Bison file into lexemes, up to its epilogue.

use super::grmtools;
use crate::read::Findings;
use crate::source::Source;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// With its escapes resolved.
    Char(String),
    /// With its escapes resolved. `_("text")` is one too.
    String(String),
    /// `%token`, with `-` for each `_`.
    Directive(String),
    /// `{ ... }` or `%?{ ... }`.
    Code,
    /// `%{ ... %}`.
    Prologue,
    /// `<type>`.
    Tag,
    /// grmtools' `-> Type`.
    Type,
    /// `[name]`.
    Reference,
    /// `%%`.
    Divider,
    Punctuation(char),
    End,
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub range: Range<usize>,
}

/// The lexemes, of which the last is `End`; or `None` after an error.
pub fn scan(source: &Source, is_grmtools: bool, findings: &mut Findings) -> Option<Vec<Lexeme>> {
    let (text, mut at, mut dividers) = (source.text.as_str(), 0, 0);
    let mut lexemes = Vec::new();
    while at < text.len() {
        let own = is_grmtools.then(|| grmtools::next(&text[at..])).flatten();
        let (kind, length) =
            match own.map_or_else(|| next(&text[at..]), |it| Ok((Some(it.0), it.1))) {
                Ok(found) => found,
                Err(message) => {
                    let length = text[at..].chars().next().map_or(0, char::len_utf8);
                    findings.require_utf8(source, &(at..at + length));
                    findings.error(at..at + length, message);
                    return None;
                }
            };
        let range = at..at + length;
        dividers += usize::from(kind == Some(Kind::Divider));
        if dividers == 2 {
            break;
        }
        if let Some(Kind::Char(_) | Kind::String(_)) = kind {
            findings.require_utf8(source, &range);
        }
        lexemes.extend(kind.map(|kind| Lexeme { kind, range }));
        at += length;
    }
    let end = text[..at].trim_end().len();
    lexemes.push(Lexeme { kind: Kind::End, range: end..end });
    Some(lexemes)
}

/// What `rest` begins with, and its length. Blanks and comments have no kind.
fn next(rest: &str) -> Result<(Option<Kind>, usize), String> {
    let word = |from: usize| {
        let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
        from + rest.bytes().skip(from).take_while(is_part).count()
    };
    let unclosed = |what: &str| format!("this {what} is never closed");
    let first = rest.chars().next().unwrap_or(' ');
    let (kind, length) = match rest.as_bytes() {
        _ if first.is_whitespace() || first == ',' => return Ok((None, first.len_utf8())),
        _ if rest.starts_with("//") || rest.starts_with("#line ") => {
            return Ok((None, rest.find('\n').unwrap_or(rest.len())));
        }
        [b'/', b'*', ..] => return Ok((None, comment(rest).ok_or_else(|| unclosed("comment"))?)),
        [b'%', b'%', ..] => (Kind::Divider, 2),
        [b'%', b'{', ..] => (Kind::Prologue, prologue(rest).ok_or_else(|| unclosed("`%{`"))?),
        [b'%', b'?', ..] | [b'{', ..] => (Kind::Code, code(rest).ok_or_else(|| unclosed("`{`"))?),
        [b'%', ..] => (Kind::Directive(rest[..word(1)].replace('_', "-")), word(1)),
        [b'<', ..] => (Kind::Tag, tag(rest).ok_or_else(|| unclosed("type tag"))?),
        [b'[', ..] => {
            let end = rest.find([']', '\n']).filter(|&end| rest[end..].starts_with(']'));
            (Kind::Reference, end.ok_or_else(|| unclosed("`[`"))? + 1)
        }
        [b'_', b'(', b'"', ..] => {
            let end = quoted(&rest[2..]).map(|length| length + 2);
            let end = end.filter(|&end| rest[end..].starts_with(')'));
            let end = end.ok_or_else(|| unclosed("translated string"))?;
            (Kind::String(unescape(&rest[3..end - 1])?), end + 1)
        }
        [b'"', ..] => {
            let length = quoted(rest).ok_or_else(|| unclosed("string"))?;
            (Kind::String(unescape(&rest[1..length - 1])?), length)
        }
        [b'\'', ..] => {
            let length = quoted(rest).ok_or_else(|| unclosed("character literal"))?;
            let text = unescape(&rest[1..length - 1])?;
            if text.chars().count() != 1 {
                return Err("a character literal holds exactly one character".into());
            }
            (Kind::Char(text), length)
        }
        [b'0'..=b'9', ..] => (Kind::Number, word(1)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => (Kind::Name, word(1)),
        [b':' | b';' | b'|' | b'=', ..] => (Kind::Punctuation(first), 1),
        _ => return Err(format!("unexpected character `{}`", first.escape_debug())),
    };
    Ok((Some(kind), length))
}

fn comment(rest: &str) -> Option<usize> {
    Some(rest[2..].find("*/")? + 4)
}

/// The length of a string or a character literal, if it ends on its line.
fn quoted(rest: &str) -> Option<usize> {
    let (bytes, mut at) = (rest.as_bytes(), 1);
    loop {
        match *bytes.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The offset of the first character of C, outside comments and literals, where `is_end` holds.
fn find_in_c(rest: &str, mut is_end: impl FnMut(&str) -> bool) -> Option<usize> {
    let mut at = 0;
    loop {
        let here = &rest[at..];
        at += match here.as_bytes() {
            [b'/', b'*', ..] => comment(here)?,
            [b'/', b'/', ..] => {
                let mut ends = here.match_indices('\n').map(|(end, _)| end);
                ends.find(|&end| !here[..end].ends_with('\\'))?
            }
            // A lone quote is a digit separator, or a lifetime in a host language other than C.
            [b'"' | b'\'', ..] => quoted(here).unwrap_or(1),
            _ if is_end(here) => return Some(at),
            _ => here.chars().next()?.len_utf8(),
        };
    }
}

fn prologue(rest: &str) -> Option<usize> {
    Some(find_in_c(rest, |here| here.starts_with("%}"))? + 2)
}

fn code(rest: &str) -> Option<usize> {
    let mut depth = 0_isize;
    let closes = |here: &str| {
        depth += isize::from(here.starts_with('{')) - isize::from(here.starts_with('}'));
        depth == 0 && here.starts_with('}')
    };
    Some(find_in_c(rest, closes)? + 1)
}

fn tag(rest: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if !rest[..at].ends_with('-') => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return Some(at + 1);
        }
    }
    None
}

/// Resolves the escapes of C.
fn unescape(mut rest: &str) -> Result<String, String> {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let number = |skip: usize, radix: u32, most: usize| {
            let digits = after[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
            let code = u32::from_str_radix(&after[skip..skip + digits], radix).ok()?;
            Some((char::from_u32(code)?, skip + digits))
        };
        let letter = after.chars().next().unwrap_or('\\');
        let escape = match letter {
            '0'..='7' => number(0, 8, 3),
            'x' | 'U' => number(1, 16, 8),
            'u' => number(1, 16, 4),
            '\\' | '\'' | '"' | '?' => Some((letter, 1)),
            _ => "abtnvfr".find(letter).map(|index| (char::from(7 + index as u8), 1)),
        };
        let (character, length) =
            escape.ok_or_else(|| format!("invalid escape `\\{}`", letter.escape_debug()))?;
        text.push(character);
        rest = after.get(length..).unwrap_or_default();
    }
    Ok(text + rest)
}
