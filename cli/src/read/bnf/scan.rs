//! Splits textbook BNF into lexemes.

use crate::read::Findings;
use crate::source::Source;
use std::ops::Range;

const ARROWS: [&str; 5] = ["-->", "->", "::=", "→", "⟶"];
const EMPTIES: [&str; 4] = ["ε", "ϵ", "epsilon", "%empty"];
const DIRECTIVES: [&str; 6] = ["%start", "%left", "%right", "%nonassoc", "%precedence", "%prec"];
/// A run of these is one token, such as `<=`. Any other punctuation stands alone.
const OPERATORS: &str = "+-*/<>=!&:.^~?%";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule if it is defined anywhere, and otherwise a token.
    Bare,
    /// A rule in angle brackets.
    Angled,
    /// A token in quotes, with its escapes resolved.
    Quoted(String),
    Arrow,
    Bar,
    Open,
    Close,
    Empty,
    Directive,
}

#[derive(Clone, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: Range<usize>,
    pub begins_line: bool,
}

pub fn scan<'a>(source: &'a Source, findings: &mut Findings) -> Option<Vec<Lexeme<'a>>> {
    let (text, mut at, mut begins_line) = (source.text.as_str(), 0, true);
    let mut lexemes = Vec::new();
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        if first.is_whitespace() {
            begins_line |= first == '\n';
            at += first.len_utf8();
        } else if rest.starts_with("//") || (begins_line && first == '#') {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if is_invisible(first) && source.guessed.binary_search(&at).is_err() {
            let message = format!("unexpected invisible character `{}`", first.escape_unicode());
            findings.error(at..at + first.len_utf8(), message);
            return None;
        } else if let Some((kind, length)) = next(rest) {
            let range = at..at + length;
            findings.require_utf8(source, &range);
            if findings.has_errors() {
                return None;
            }
            lexemes.push(Lexeme { kind, text: &rest[..length], range, begins_line });
            (at, begins_line) = (at + length, false);
        } else {
            let error = findings.error_at(at..at + first.len_utf8(), "this quote is never closed");
            findings.push(error.help(r#"a quote that is itself a token is written "'" or '"'"#));
            return None;
        }
    }
    Some(lexemes)
}

/// Text pasted from a terminal or a web page has these, and each would silently be a token.
fn is_invisible(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Whether `name` reads back as one symbol of this kind.
pub fn is_single(name: &str, kind: Kind) -> bool {
    !name.starts_with(['#', ' '])
        && !name.starts_with("//")
        && next(name) == Some((kind, name.len()))
}

fn next(rest: &str) -> Option<(Kind, usize)> {
    let first = rest.chars().next()?;
    if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
        return Some((Kind::Arrow, arrow.len()));
    }
    let word = if first == '%' { &rest[..1 + name(&rest[1..])] } else { &rest[..name(rest)] };
    Some(match first {
        _ if EMPTIES.contains(&word) => (Kind::Empty, word.len()),
        _ if DIRECTIVES.contains(&word) => (Kind::Directive, word.len()),
        _ if first != '%' && !word.is_empty() => (Kind::Bare, word.len()),
        '"' | '\'' | '“' | '‘' => quoted(rest, first)?,
        '|' if rest.starts_with("||") => (Kind::Bare, 2),
        '|' => (Kind::Bar, 1),
        '{' => (Kind::Open, 1),
        '}' => (Kind::Close, 1),
        _ => {
            angled(rest).map_or_else(|| (Kind::Bare, operator(rest, first)), |n| (Kind::Angled, n))
        }
    })
}

/// Letters, digits and `_`; and after the first of those, primes.
fn name(rest: &str) -> usize {
    let ends = |&(at, c): &(usize, char)| {
        !(c.is_alphanumeric() || c == '_' || (at > 0 && matches!(c, '\'' | '′' | '’')))
    };
    rest.char_indices().find(ends).map_or(rest.len(), |(at, _)| at)
}

/// `<a name>`, which `a < b > c` is not.
fn angled(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('<')?;
    let end = inside.find(|c: char| !(c.is_alphanumeric() || " _-'.".contains(c)))?;
    let is_name = name(inside) > 0 && !inside[..end].ends_with([' ', '-']);
    (is_name && inside[end..].starts_with('>')).then_some(end + 2)
}

fn operator(rest: &str, first: char) -> usize {
    if !OPERATORS.contains(first) {
        return first.len_utf8();
    }
    let ends = |&(at, c): &(usize, char)| !OPERATORS.contains(c) || angled(&rest[at..]).is_some();
    rest.char_indices().skip(1).find(ends).map_or(rest.len(), |(at, _)| at)
}

fn quoted(rest: &str, open: char) -> Option<(Kind, usize)> {
    // Word processors curl their quotes.
    let close = match open {
        '“' => '”',
        '‘' => '’',
        straight => straight,
    };
    let (mut text, mut characters) = (String::new(), rest.char_indices().skip(1));
    loop {
        match characters.next()? {
            (_, '\n') => return None,
            (at, c) if c == close => {
                let kind = if text.is_empty() { Kind::Empty } else { Kind::Quoted(text) };
                return Some((kind, at + c.len_utf8()));
            }
            (_, '\\') => text.push(match characters.next()?.1 {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                other => other,
            }),
            (_, c) => text.push(c),
        }
    }
}
