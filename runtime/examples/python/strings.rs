//! The insides of strings: escapes, and the fields of formatted strings.

use super::checks::{Mistake, require};
use super::grammar::Python;
use super::lexical::{quotes_of, string_length};

const UNCLOSED_FIELD: Mistake = "a field of this f-string is not closed";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StringKind {
    Text,
    Bytes,
}

pub fn check_joined(parts: &[StringKind]) -> Result<(), Mistake> {
    require(parts.iter().all(|&part| part == parts[0]), "bytes and text cannot be joined")
}

/// `literal` has its prefix and its quotes.
pub fn check_string(literal: &str) -> Result<StringKind, Mistake> {
    let (prefix, quoted) = literal.split_at(literal.find(['"', '\'']).unwrap_or(0));
    let has = |letter: u8| prefix.bytes().any(|it| it.eq_ignore_ascii_case(&letter));
    let quotes = quotes_of(quoted.as_bytes()).len();
    let mut body = Body {
        rest: &quoted[quotes..quoted.len() - quotes],
        kind: if has(b'b') { StringKind::Bytes } else { StringKind::Text },
        is_raw: has(b'r'),
    };
    require(!has(b'b') || body.rest.is_ascii(), "bytes can hold only ASCII characters")?;
    if has(b'f') {
        body.formatted(0)?;
    }
    while let Some((_, after)) = body.rest.split_once('\\').filter(|_| !body.is_raw) {
        body.rest = after;
        body.escape()?;
    }
    Ok(body.kind)
}

struct Body<'a> {
    rest: &'a str,
    kind: StringKind,
    is_raw: bool,
}

impl Body<'_> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    /// Passes what follows a backslash. Unknown escapes are allowed.
    fn escape(&mut self) -> Result<(), Mistake> {
        let is_text = self.kind == StringKind::Text;
        let digits = match self.rest.as_bytes().first() {
            Some(b'x') => 2,
            Some(b'u') if is_text => 4,
            Some(b'U') if is_text => 8,
            Some(b'N') if is_text => {
                let name = self.rest.strip_prefix("N{").and_then(|rest| rest.split_once('}'));
                self.rest =
                    name.filter(|it| !it.0.is_empty()).ok_or("`\\N` needs a name in braces")?.1;
                return Ok(());
            }
            _ => {
                self.eat("\\");
                return Ok(());
            }
        };
        let digits =
            self.rest.get(1..=digits).filter(|it| it.bytes().all(|it| it.is_ascii_hexdigit()));
        let code = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        require(code.is_some_and(|code| code <= char::MAX.into()), "an escape has wrong digits")
    }

    /// Passes text with fields. At a `depth` above zero it is a format, and ends before a `}`.
    fn formatted(&mut self, depth: usize) -> Result<(), Mistake> {
        while let Some(at) = self.rest.find(['{', '}', '\\']) {
            self.rest = &self.rest[at..];
            if self.eat("\\") {
                if !self.is_raw {
                    self.escape()?;
                }
            } else if depth == 0 && (self.eat("{{") || self.eat("}}")) {
            } else if self.eat("{") {
                self.field(depth)?;
            } else {
                return require(depth > 0, "a `}` in an f-string must be doubled");
            }
        }
        self.rest = "";
        Ok(())
    }

    fn field(&mut self, depth: usize) -> Result<(), Mistake> {
        require(depth < 2, "the fields of this f-string nest too deeply")?;
        let expression;
        (expression, self.rest) = self.rest.split_at(expression_length(self.rest.as_bytes())?);
        require(!expression.trim_ascii().is_empty(), "a field of this f-string is empty")?;
        require(!expression.contains('\\'), "a field of an f-string cannot hold a backslash")?;
        let is_valid = Python.parse_field(&format!("({expression})")).is_ok();
        require(is_valid, "a field of this f-string is no expression")?;
        if self.eat("=") {
            self.rest = self.rest.trim_ascii_start();
        }
        if self.eat("!") {
            require(
                self.eat("s") || self.eat("r") || self.eat("a"),
                "a conversion is `!s`, `!r` or `!a`",
            )?;
        }
        if self.eat(":") {
            self.formatted(depth + 1)?;
        }
        require(self.eat("}"), UNCLOSED_FIELD)
    }
}

/// A field's expression ends at the first `=`, `!`, `:` or `}` that is in no bracket or operator.
fn expression_length(field: &[u8]) -> Result<usize, Mistake> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match field[at..] {
            [] => return Err(UNCLOSED_FIELD),
            [b'#', ..] => return Err("a field of an f-string cannot hold a comment"),
            [b'=' | b'!' | b'<' | b'>', b'=', ..] => at += 1,
            [b'=' | b'!' | b':' | b'}', ..] if depth == 0 => return Ok(at),
            [b'(' | b'[' | b'{', ..] => depth += 1,
            [b')' | b']' | b'}', ..] => depth = depth.checked_sub(1).ok_or(UNCLOSED_FIELD)?,
            [b'"' | b'\'', ..] => {
                let quotes = quotes_of(&field[at..]);
                at += quotes.len();
                at += string_length(quotes, &field[at..]).ok_or(UNCLOSED_FIELD)? - 1;
            }
            _ => {}
        }
        at += 1;
    }
}
