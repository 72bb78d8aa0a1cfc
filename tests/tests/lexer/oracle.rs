//! The lexer's rules, stated as plainly as possible: the `regex` crate tries every prefix.

use crate::support::SCANNERS;
use regex::Regex;
use sentential::__private::{Kind, Lexeme};
use sentential_core::lexer::{Definition, Matcher, ModeChange, Pattern};
use std::cmp::Reverse;

pub struct Oracle {
    patterns: Vec<(Pattern, Regex)>,
}

/// A position, and the modes pushed on the default one.
pub type Point = (usize, Vec<usize>);

impl Oracle {
    pub fn new(definition: &Definition) -> Self {
        let compile = |pattern: &Pattern| {
            let source = match &pattern.matcher {
                Matcher::Regex(regex) => regex.clone(),
                Matcher::Literal(open) | Matcher::Delimited { open, .. } => regex::escape(open),
            };
            (pattern.clone(), Regex::new(&format!("^(?:{source})$")).unwrap())
        };
        Self { patterns: definition.patterns.iter().map(compile).collect() }
    }

    /// Whether pattern `index`, or its opener, matches all of `text`.
    pub fn matches(&self, index: usize, text: &str) -> bool {
        self.patterns[index].1.is_match(text)
    }

    /// Checks all lexemes before the end, invalid ones too.
    pub fn check_all(&self, input: &str, lexemes: &[Lexeme]) {
        let end = Lexeme { kind: Kind::END, start: input.len(), end: input.len() };
        let check = |at, &found| self.check(input, at, &[], found).expect(input);
        lexemes.iter().chain([&end]).fold(Point::default(), check);
    }

    /// Gives the point after `found`, or what was wanted. Where nothing matches, an invalid lexeme
    /// may go on past its first character, to the end of a broken token.
    pub fn check(
        &self,
        input: &str,
        at: Point,
        refused: &[u16],
        found: Lexeme,
    ) -> Result<Point, Lexeme> {
        let (wanted, (_, modes)) = self.read(input, at, refused);
        let mode = modes.last().copied().unwrap_or(0);
        let is_broken =
            wanted.kind == Kind::INVALID && self.best(&input[wanted.start..], mode, &[]).is_none();
        let end = if is_broken { found.end.max(wanted.end) } else { wanted.end };
        if found == (Lexeme { end, ..wanted }) { Ok((end, modes)) } else { Err(wanted) }
    }

    pub fn read(&self, input: &str, (start, mut modes): Point, refused: &[u16]) -> (Lexeme, Point) {
        let start = if start == 0 && input.starts_with('\u{feff}') { 3 } else { start };
        let (rest, mode) = (&input[start..], modes.last().copied().unwrap_or(0));
        let result = |kind, length, modes| {
            (Lexeme { kind, start, end: start + length }, (start + length, modes))
        };
        let Some(first) = rest.chars().next() else { return result(Kind::END, 0, modes) };
        let best = self.best(rest, mode, refused).or_else(|| self.best(rest, mode, &[]));
        let Some((pattern, opener)) = best else {
            return result(Kind::INVALID, first.len_utf8(), modes);
        };
        let Some(length) = extend(pattern, rest, opener) else {
            return result(Kind::INVALID, opener, modes);
        };
        match pattern.change {
            Some(ModeChange::Push(mode)) => modes.push(mode),
            Some(ModeChange::Pop) => drop(modes.pop()),
            Some(ModeChange::Switch(_)) => unreachable!("the mixtures draw these"),
            None => {}
        }
        match pattern.token {
            Some(token) => result(Kind(token.index() as u16), length, modes),
            None => self.read(input, (start + length, modes), refused),
        }
    }

    fn best(&self, text: &str, mode: usize, refused: &[u16]) -> Option<(&Pattern, usize)> {
        let is_regex = |pattern: &Pattern| matches!(pattern.matcher, Matcher::Regex(_));
        let is_refused = |pattern: &Pattern| {
            pattern.soft && refused.contains(&(pattern.token.unwrap().index() as u16))
        };
        let mut running: Vec<_> =
            self.patterns.iter().filter(|(pattern, _)| pattern.modes.contains(&mode)).collect();
        let mut best = None;
        for length in (1..=text.len()).filter(|&length| text.is_char_boundary(length)) {
            let matching = running.iter().filter(|(_, regex)| regex.is_match(&text[..length]));
            let mut ranked: Vec<&Pattern> = matching.map(|(pattern, _)| pattern).collect();
            ranked.sort_by_key(|it| (Reverse(it.priority), is_regex(it), !it.soft));
            best = ranked.iter().find(|it| !is_refused(it)).map(|&it| (it, length)).or(best);
            if let Some(top) = ranked.iter().find(|it| !it.soft)
                && matches!(top.matcher, Matcher::Delimited { .. })
            {
                running.retain(|(it, _)| !is_regex(it) || it.priority > top.priority);
            }
        }
        best
    }
}

fn extend(pattern: &Pattern, text: &str, mut length: usize) -> Option<usize> {
    if let Matcher::Delimited { open, close, nested } = &pattern.matcher {
        let mut depth = 1;
        while depth > 0 {
            let rest = &text[length..];
            if rest.starts_with(close) {
                (length, depth) = (length + close.len(), depth - 1);
            } else if *nested && rest.starts_with(open) {
                (length, depth) = (length + open.len(), depth + 1);
            } else {
                length += rest.chars().next()?.len_utf8();
            }
        }
    }
    if let Some(scanner) = pattern.scanner {
        length += SCANNERS[scanner](&text[..length], &text[length..])?;
    }
    text.is_char_boundary(length).then_some(length)
}
