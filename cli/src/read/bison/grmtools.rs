//! What grmtools' dialect of yacc spells in its own way.

use super::scan::Kind;
use std::collections::HashMap;
use std::ops::Range;

/// The declarations that take the rest of their line.
const LINES: [&str; 3] = ["%actiontype", "%parse-param", "%parse-generics"];
const SIGNS: [&str; 5] = ["%grmtools", "%actiontype", "%avoid_insert", "%epp", "%expect-unused"];

#[derive(Clone, Default)]
pub struct Grmtools {
    /// By the names of the rules.
    pub types: HashMap<String, String>,
    /// What `%actiontype`, `%parse-param` and `%parse-generics` say, by the directive.
    pub settings: HashMap<String, String>,
    /// What errors call a token, by its name.
    pub labels: HashMap<String, String>,
    /// The Rust code after the rules.
    pub programs: Range<usize>,
}

/// Whether a file that is not Bison's looks like one of grmtools.
pub fn has_signs(text: &str) -> bool {
    let is_name =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_');
    text.lines().any(|line| {
        SIGNS.iter().any(|sign| line.trim_start().starts_with(sign))
            || line.split_once("->").is_some_and(|(name, _)| is_name(name.trim_end()))
    })
}

/// What `rest` begins with and its length, where that is not as in Bison.
pub fn next(rest: &str) -> Option<(Kind, usize)> {
    let line = || rest.lines().next().unwrap_or_default();
    if let Some(name) = LINES.iter().find(|name| rest.starts_with(**name)) {
        return Some((Kind::Directive((*name).to_owned()), line().len()));
    }
    match rest.as_bytes() {
        [b'-', b'>', ..] => {
            let is_alone =
                |&at: &usize| !rest[..at].ends_with(':') && !rest[at..].starts_with("::");
            Some((Kind::Type, rest.match_indices(':').map(|it| it.0).find(is_alone)?))
        }
        // A name in quotes has no escapes, and its first character may be a quote.
        [quote @ (b'"' | b'\''), ..] => {
            let end = line().bytes().skip(2).position(|byte| byte == *quote)? + 2;
            Some((Kind::String(rest[1..end].to_owned()), end + 1))
        }
        // Braces count even in strings and comments.
        [b'{', ..] => {
            let mut depth = 0;
            let closes = |byte: u8| {
                depth += isize::from(byte == b'{') - isize::from(byte == b'}');
                depth == 0
            };
            Some((Kind::Code, rest.bytes().position(closes)? + 1))
        }
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.".contains(byte);
            Some((Kind::Name, rest.bytes().take_while(is_part).count()))
        }
        _ => None,
    }
}
