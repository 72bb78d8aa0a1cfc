//! Tells comments from tokens. `#` and `--` may be either, so the words after them decide.

use super::lexeme::is_letter;
use super::scan::is_empty_word;
use std::collections::HashSet;

const MARKERS: [&str; 2] = ["#", "--"];

/// The words of a file's rules, which a comment's prose is not made of.
pub struct Vocabulary<'a> {
    words: HashSet<&'a str>,
    /// The markers that begin a line somewhere.
    established: Vec<&'static str>,
}

pub enum Remark {
    /// With its length.
    Comment(usize),
    /// A token, which may have been meant to begin a comment.
    Doubtful,
    Unclosed,
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_letter(c)).filter(|word| !word.is_empty())
}

impl<'a> Vocabulary<'a> {
    pub fn of(text: &'a str) -> Self {
        let code = |line: &'a str| {
            let starts = ["#", "-- ", "//", "/*", "(*"].map(|marker| line.find(marker));
            let code = &line[..starts.into_iter().flatten().min().unwrap_or(line.len())];
            if code.trim_start().starts_with([';', '%']) { "" } else { code }
        };
        let begins_line =
            |marker: &&str| text.lines().any(|line| line.trim_start().starts_with(marker));
        let established = MARKERS.into_iter().filter(begins_line).collect();
        Self { words: text.lines().map(code).flat_map(words).collect(), established }
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.contains(word)
    }

    /// What `rest` begins with, after `before` on its line. `None` for a plain symbol.
    pub fn remark(&self, before: &str, rest: &str, follows_symbol: bool) -> Option<Remark> {
        let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
        let begins_line = || before.trim_end().is_empty();
        let is_comment = match rest.as_bytes() {
            [b'/', b'/', ..] => true,
            [b'/', b'*', ..] => {
                return Some(block(rest, None, "*/").map_or(Remark::Unclosed, Remark::Comment));
            }
            // `(* | /)` is a choice of two signs.
            [b'(', b'*', ..] if !rest[2..].trim_start_matches(' ').starts_with(['|', ')']) => {
                return block(rest, Some("(*"), "*)")
                    .or_else(|| block(rest, None, "*)"))
                    .filter(|&length| !spans_two_pairs(&rest[2..length - 2]))
                    .map(Remark::Comment);
            }
            [b'[', ..] => return constraint(rest).map(Remark::Comment),
            [b'-', b'-', b'>', ..] => false,
            [b'#', ..] | [b'`', b'`', b'`', ..] if begins_line() => true,
            [b';' | b'%', b' ' | b';', ..] if begins_line() => {
                words(line()).any(|word| self.is_prose(word))
            }
            [b'-', b'-', ..]
                if begins_line()
                    && (follows_symbol || words(line()).all(|word| !self.has(word))) =>
            {
                true
            }
            [b'#', ..] | [b'-', b'-', ..] if begins_line() || before.ends_with([' ', '\t']) => {
                return self.trailing(before, line(), follows_symbol);
            }
            _ => false,
        };
        is_comment.then(|| Remark::Comment(line().len()))
    }

    fn is_prose(&self, word: &str) -> bool {
        word.chars().count() > 1 && !self.has(word)
    }

    fn trailing(&self, before: &str, line: &str, follows_symbol: bool) -> Option<Remark> {
        let words: Vec<&str> = words(line).collect();
        let prose = words.iter().filter(|word| self.is_prose(word)).count();
        let is_set_off =
            before.trim_end().is_empty() || before.ends_with("  ") || before.ends_with('\t');
        let is_usual =
            before.contains(['"', '\'']) || self.established.iter().any(|it| line.starts_with(it));
        let is_comment = match words[..] {
            [] => false,
            [only] if is_empty_word(only) => true,
            _ if line.contains('|') && prose < 2 => return None,
            _ if is_set_off => follows_symbol || prose > 0,
            _ if line.contains('|') && !is_usual => false,
            _ => follows_symbol && prose > 0 && (words.len() > 1 || is_usual),
        };
        match is_comment {
            true => Some(Remark::Comment(line.len())),
            false => (follows_symbol && prose > 0).then_some(Remark::Doubtful),
        }
    }
}

/// The length of the comment that `rest` begins with. It nests if `opener` is given.
fn block(rest: &str, opener: Option<&str>, closer: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        let end = at + rest[at..].find(closer)?;
        depth += opener.map_or(0, |opener| rest[at..end].matches(opener).count());
        (at, depth) = (end + closer.len(), depth - 1);
    }
    Some(at)
}

/// `(* D ) | ( D *)` is two pairs of parentheses, as in C's declarators.
fn spans_two_pairs(inside: &str) -> bool {
    let mut parentheses = inside.matches(['(', ')']);
    (parentheses.next(), parentheses.next_back()) == (Some(")"), Some("("))
}

/// The length of W3C's `[ wfc: ... ]` or `[ vc: ... ]`, which say nothing about the syntax.
fn constraint(rest: &str) -> Option<usize> {
    let inside = rest[1..].trim_start_matches(' ');
    let has_label =
        |label: &str| inside.get(..label.len()).is_some_and(|it| it.eq_ignore_ascii_case(label));
    ["wfc:", "vc:"].into_iter().any(has_label).then(|| Some(rest.find(']')? + 1))?
}
