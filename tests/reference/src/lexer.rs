//! The lexer's rules: longest match, priorities, soft tokens, delimiters, `then` and modes.

use crate::model::{Grammar, Matcher, ModeChange, Pattern, Role, Term};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy)]
pub enum Lexed {
    Token(usize),
    /// A token of another lexer for which the grammar has no pattern.
    Unknown,
    Invalid,
    End,
}

pub struct Lexer<'a> {
    grammar: &'a Grammar,
    /// The patterns that the lexer has.
    present: Vec<usize>,
    text: &'a str,
    at: usize,
    pushed: Vec<usize>,
}

impl<'a> Lexer<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str) -> Self {
        let exists = |&index: &usize| {
            grammar.patterns[index].role != Role::Undeclared
                || grammar.mentions(&Term::Literal(index))
        };
        let present = (0..grammar.patterns.len()).filter(exists).collect();
        let at = if !grammar.is_extern && text.starts_with('\u{feff}') { 3 } else { 0 };
        Self { grammar, present, text, at, pushed: Vec::new() }
    }

    /// The next token, for a parser that can take those in `wanted`.
    pub fn next(&mut self, wanted: &BTreeSet<usize>) -> (Lexed, Range<usize>) {
        let (start, patterns) = (self.at, &self.grammar.patterns);
        let Some(first) = self.text[start..].chars().next() else {
            let end =
                if self.grammar.is_extern { self.text.trim_end_matches(' ').len() } else { start };
            return (Lexed::End, end..end);
        };
        let matches = self.matches(start);
        let can_stand =
            |&&(index, _): &&(usize, usize)| !patterns[index].is_soft || wanted.contains(&index);
        let Some(&(index, opener)) = matches.iter().find(can_stand).or(matches.first()) else {
            if self.grammar.is_extern {
                return (
                    if first == '?' { Lexed::Invalid } else { Lexed::Unknown },
                    start..start + first.len_utf8(),
                );
            }
            let mut places = (start..self.text.len()).filter(|&at| self.text.is_char_boundary(at));
            let end = places.find(|&at| !self.matches(at).is_empty()).unwrap_or(self.text.len());
            return (Lexed::Invalid, start..end);
        };
        let Some(end) = self.end_of(&patterns[index], start, opener) else {
            return (Lexed::Invalid, start..opener);
        };
        self.at = end;
        match patterns[index].change {
            Some(ModeChange::Push(mode)) => self.pushed.push(mode),
            Some(ModeChange::Pop) => drop(self.pushed.pop()),
            None => {}
        }
        if patterns[index].role == Role::Skip {
            self.next(wanted)
        } else {
            (Lexed::Token(index), start..end)
        }
    }

    /// Each pattern that matches at `start`, with each end that it can have, the best first.
    fn matches(&self, start: usize) -> Vec<(usize, usize)> {
        let (patterns, mode) = (&self.grammar.patterns, self.pushed.last().unwrap_or(&0));
        let is_regex = |index: usize| matches!(patterns[index].matcher, Matcher::Regex(_));
        let mut all = Vec::new();
        for &index in self.present.iter().filter(|&&index| patterns[index].modes.contains(mode)) {
            let ends = match patterns[index].matcher {
                Matcher::Literal(text) | Matcher::Delimited { open: text, .. } => {
                    Vec::from_iter(self.after(text, start))
                }
                Matcher::Regex(sets) => self.regex_ends(sets, start),
            };
            all.extend(ends.into_iter().map(|end| (index, end)));
        }
        all.sort_by_key(|&(it, end)| {
            (Reverse(end), Reverse(patterns[it].priority), is_regex(it), !patterns[it].is_soft, it)
        });
        // Where an opener wins, no regex goes on unless its priority is higher.
        for end in start..=self.text.len() {
            let winner = all
                .iter()
                .find(|&&(it, at)| at == end && !patterns[it].is_soft)
                .map(|it| &patterns[it.0]);
            if let Some(Pattern { matcher: Matcher::Delimited { .. }, priority, .. }) = winner {
                all.retain(|&(it, at)| {
                    at <= end || !is_regex(it) || patterns[it].priority > *priority
                });
            }
        }
        all
    }

    fn regex_ends(&self, sets: &[(&str, usize, usize)], start: usize) -> Vec<usize> {
        let Some((&(set, least, most), rest)) = sets.split_first() else { return vec![start] };
        let run = self.text[start..].char_indices().take_while(|&(_, letter)| set.contains(letter));
        let ends =
            [start].into_iter().chain(run.map(|(at, letter)| start + at + letter.len_utf8()));
        ends.take(most.saturating_add(1))
            .skip(least)
            .flat_map(|end| self.regex_ends(rest, end))
            .collect()
    }

    /// Where `literal` ends, if it stands at `start`.
    fn after(&self, literal: &str, start: usize) -> Option<usize> {
        let found = self.text.get(start..start + literal.len())?;
        let is_same =
            found == literal || self.grammar.ignore_case && found.to_lowercase() == literal;
        is_same.then_some(start + literal.len())
    }

    fn end_of(&self, pattern: &Pattern, start: usize, mut end: usize) -> Option<usize> {
        if let Matcher::Delimited { open, close, is_nested } = pattern.matcher {
            let mut depth = 1;
            while depth > 0 {
                (end, depth) = match (self.after(close, end), self.after(open, end)) {
                    (Some(after), _) => (after, depth - 1),
                    (None, Some(after)) if is_nested => (after, depth + 1),
                    _ => (end + self.text[end..].chars().next()?.len_utf8(), depth),
                };
            }
        }
        if let Some((_, then)) = pattern.then {
            end += then(&self.text[start..end], &self.text[end..])?;
        }
        self.text.is_char_boundary(end).then_some(end)
    }
}
