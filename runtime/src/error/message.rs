//! The one line that describes an error.

use super::Repair;
use super::report::{Found, Report};
use crate::source::FlawKind;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

/// Longer tokens are cut short.
const MAX_QUOTED_CHARS: usize = 32;
/// Longer lists of expected or missing tokens end in a count.
const MAX_LISTED: usize = 8;

/// Bytes that are not UTF-8 are escaped.
pub(super) fn quote(text: &[u8]) -> String {
    let enough = &text[..text.len().min(4 * MAX_QUOTED_CHARS + 1)];
    let mut units = enough
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().map(Err)));
    let mut quoted = String::from("`");
    for unit in units.by_ref().take(MAX_QUOTED_CHARS) {
        match unit {
            Ok(c) => push_visibly(&mut quoted, c),
            Err(byte) => quoted += &alloc::format!("\\x{byte:02X}"),
        }
    }
    quoted + if units.next().is_some() { "...`" } else { "`" }
}

/// Escapes what a terminal would obey or hide: controls, and marks of direction and of no width.
pub(super) fn push_visibly(text: &mut String, c: char) {
    let is_hidden = matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}' | '\u{feff}');
    if c.is_control() || is_hidden {
        text.extend(c.escape_default());
    } else {
        text.push(c);
    }
}

impl Display for Report {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.found {
            Found::Token(text) if text.is_empty() => f.write_str("unexpected token")?,
            // Any list of tokens would have this one in it, and any repair would put it back.
            Found::Token(text) if self.wrong_gap.is_some() => {
                write!(f, "unexpected {text}")?;
                return self.wrong_gap.iter().try_for_each(|gap| write!(f, "; {}", gap.clause()));
            }
            Found::Token(text) if self.is_unmatched() => {
                write!(f, "unmatched {text}")?;
                // If the input is right without the token, nothing else was meant in its place.
                if self.repairs[..self.described] == [Repair::Delete { span: self.span }] {
                    return self.describe_repairs(f);
                }
            }
            Found::Token(text) => write!(f, "unexpected {text}")?,
            Found::Invalid(text) if text.is_empty() => f.write_str("invalid token")?,
            Found::Invalid(text) => write!(f, "invalid token {text}")?,
            // The repair is the token as it was meant, so there is no more to say.
            Found::Flawed(kind, name, text) => {
                return match kind {
                    FlawKind::Mistake => write!(f, "invalid {text} in {name}"),
                    FlawKind::Malformed | FlawKind::Refused => {
                        write!(f, "malformed {name} that starts with {text}")
                    }
                    _ => write!(f, "unclosed {name} that starts with {text}"),
                };
            }
            Found::End => f.write_str("unexpected end of input")?,
            Found::TooDeep(limit) => write!(f, "nesting is deeper than the limit of {limit}")?,
            Found::TooAmbiguous => {
                f.write_str("the input from here on can be read in too many ways")?;
            }
            Found::BadDedent => {
                f.write_str("this line's indentation matches no enclosing block")?
            }
            Found::BadTabs => {
                f.write_str("this line's indentation depends on the width of a tab")?;
            }
        }
        if let Some((last, others)) = self.summary.split_last() {
            f.write_str(", expected ")?;
            let listed = &others[..others.len().min(MAX_LISTED - 1)];
            match (listed.join(", "), self.summary.len() - listed.len()) {
                (_, 1) if listed.is_empty() => f.write_str(last)?,
                (listed, 1) => write!(f, "{listed} or {last}")?,
                (listed, rest) => write!(f, "{listed} or one of {rest} more")?,
            }
        }
        self.describe_repairs(f)
    }
}

impl Report {
    fn describe_repairs(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(cause) = self.cause {
            return write!(f, "; {}", cause.clause());
        }
        if self.described == 0 {
            return Ok(());
        }
        match self.skipped {
            0 => {}
            1 if self.repairs.contains(&Repair::Delete { span: self.span }) => {
                f.write_str("; skipped it")?;
            }
            1 => f.write_str("; skipped 1 token")?,
            count => write!(f, "; skipped {count} tokens")?,
        }
        self.describe_missing(f)
    }

    /// Lists the missing tokens in the order of the input. One that repeats is named once, with a count.
    fn describe_missing(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let runs = Vec::from_iter(self.missing.chunk_by(|a, b| a == b).take(MAX_LISTED));
        let unlisted = self.missing.len() - runs.iter().map(|run| run.len()).sum::<usize>();
        for (index, run) in runs.iter().enumerate() {
            let lead = match index {
                0 => "; missing",
                _ if index + 1 == runs.len() && unlisted == 0 => " and",
                _ => ",",
            };
            write!(f, "{lead} {}", run[0])?;
            match run.len() {
                1 => {}
                2 => f.write_str(" (twice)")?,
                count => write!(f, " ({count} times)")?,
            }
        }
        if unlisted > 0 {
            write!(f, " and {unlisted} more")?;
        }
        Ok(())
    }
}
