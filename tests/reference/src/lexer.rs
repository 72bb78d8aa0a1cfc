//! The lexer's rules: longest match, priorities, soft tokens, guards, delimiters, `then` and modes.

use crate::model::{Grammar, Guard, Matcher, ModeChange, Pattern, Role, Term};
use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexed {
    Token(usize),
    /// A token of another lexer for which the grammar has no pattern.
    Unknown,
    Invalid,
    BadIndentation,
    End,
}

/// Whether the parser can take a token that starts at an offset.
pub type Wanted<'a> = &'a dyn Fn(usize, usize) -> bool;

/// The literal tokens that `any<NAME>` matches beside `name`.
pub fn keywords(grammar: &Grammar, name: usize) -> Vec<usize> {
    let spellings = |it: &Pattern| [it.matcher].into_iter().chain(it.other_spelling);
    let own = &grammar.patterns[name];
    let is_name = |matcher: Matcher| {
        let Matcher::Literal(text) = matcher else { return false };
        let lexer = Lexer::new(grammar, text);
        spellings(own).any(|it| matches!(it, Matcher::Regex(sets) if lexer.regex_ends(sets, 0).contains(&text.len())))
    };
    let is_keyword = |&token: &usize| {
        let pattern = &grammar.patterns[token];
        pattern.role != Role::Skip
            && pattern.then.is_none()
            && pattern.modes.iter().any(|mode| own.modes.contains(mode))
            && spellings(pattern).all(is_name)
    };
    Lexer::new(grammar, "").present.into_iter().filter(is_keyword).collect()
}

/// A pattern, the end of its match, and the spelling that matches.
type Match = (usize, usize, Matcher);

#[derive(Clone)]
pub struct Lexer<'a> {
    grammar: &'a Grammar,
    /// The patterns that the lexer has.
    present: Vec<usize>,
    text: &'a str,
    pub at: usize,
    /// It is never empty.
    modes: Vec<usize>,
    /// Where the last line break that was read ends.
    pub line: usize,
    /// The skips with actions that have been passed.
    pub skips: Vec<(usize, Range<usize>)>,
}

impl<'a> Lexer<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str) -> Self {
        let exists = |&index: &usize| {
            grammar.patterns[index].role != Role::Undeclared
                || grammar.mentions(&Term::Literal(index))
                || grammar.layout.iter().any(|it| it.brackets.as_flattened().contains(&index))
        };
        let present = (0..grammar.patterns.len()).filter(exists).collect();
        let has_mark = !grammar.is_extern && !grammar.is_bytes && text.starts_with('\u{feff}');
        let at = if has_mark { 3 } else { 0 };
        Self { grammar, present, text, at, modes: vec![0], line: at, skips: Vec::new() }
    }

    /// The next token, for a parser that can take those in `wanted`, or else any. A line break is
    /// a `newline`.
    pub fn next(&mut self, wanted: Option<Wanted>) -> (Lexed, Range<usize>) {
        let (start, patterns) = (self.at, &self.grammar.patterns);
        let Some(first) = self.text[start..].chars().next() else {
            let end =
                if self.grammar.is_extern { self.text.trim_end_matches(' ').len() } else { start };
            return (Lexed::End, end..end);
        };
        let matches = self.matches(start);
        let is_wanted = |base: usize| {
            let mut answers = self.grammar.conditionals(base).into_iter().chain([base]);
            wanted.is_none_or(|wanted| answers.any(|it| wanted(it, start)))
        };
        let can_stand = |found: &&Match| !patterns[found.0].is_soft || is_wanted(found.0);
        let Some(&(index, opener, matcher)) = matches.iter().find(can_stand).or(matches.first())
        else {
            if self.grammar.is_extern {
                return (
                    if first == '?' { Lexed::Invalid } else { Lexed::Unknown },
                    start..start + first.len_utf8(),
                );
            }
            let is_indentation =
                self.text.as_bytes()[self.line..=start].iter().all(|it| b" \t\x0C".contains(it));
            if self.grammar.layout.is_some() && is_indentation {
                self.at += 1;
                return self.next(wanted);
            }
            let mut places = (start..self.text.len()).filter(|&at| self.text.is_char_boundary(at));
            let end = places.find(|&at| !self.matches(at).is_empty()).unwrap_or(self.text.len());
            return (Lexed::Invalid, start..end);
        };
        let Some(end) = self.end_of(&patterns[index], matcher, start, opener) else {
            return (Lexed::Invalid, start..opener);
        };
        self.at = end;
        match patterns[index].change {
            Some(ModeChange::Push(mode)) => self.modes.push(mode),
            Some(ModeChange::Pop) => self.modes.truncate(1.max(self.modes.len() - 1)),
            Some(ModeChange::Switch(mode)) => *self.modes.last_mut().expect("a mode") = mode,
            None => {}
        }
        if self.grammar.layout.as_ref().is_some_and(|layout| layout.newline == index) {
            self.line = end;
        }
        if patterns[index].role == Role::Skip {
            self.skips.extend(patterns[index].has_action.then_some((index, start..end)));
            self.next(wanted)
        } else {
            (Lexed::Token(index), start..end)
        }
    }

    /// The token that starts at `at` in the present mode, and its end.
    pub fn token_at(&self, at: usize, wanted: &BTreeSet<usize>) -> Option<(usize, usize)> {
        let (Lexed::Token(token), span) =
            Self { at, ..self.clone() }.next(Some(&|it, _| wanted.contains(&it)))
        else {
            return None;
        };
        (span.start == at).then_some((token, span.end))
    }

    /// Each pattern that matches at `start`, with each end that it can have, the best first.
    fn matches(&self, start: usize) -> Vec<Match> {
        let (patterns, mode) = (&self.grammar.patterns, self.modes.last().expect("a mode"));
        let is_regex = |matcher: Matcher| matches!(matcher, Matcher::Regex(_));
        let is_firm = |index: usize| !patterns[index].is_soft && patterns[index].guard.is_none();
        let mut all = Vec::new();
        for &index in self.present.iter().filter(|&&index| patterns[index].modes.contains(mode)) {
            for matcher in
                [patterns[index].matcher].into_iter().chain(patterns[index].other_spelling)
            {
                let ends = match matcher {
                    Matcher::Literal(text) | Matcher::Delimited { open: text, .. } => {
                        Vec::from_iter(self.after(text, start))
                    }
                    Matcher::Regex(sets) => self.regex_ends(sets, start),
                    Matcher::Layout
                        if self.grammar.layout.as_ref().is_some_and(|it| it.newline == index) =>
                    {
                        ["\n", "\r\n", "\r"].iter().filter_map(|it| self.after(it, start)).collect()
                    }
                    Matcher::Layout | Matcher::Conditional(_) | Matcher::Implied(_) => Vec::new(),
                };
                all.extend(ends.into_iter().map(|end| (index, end, matcher)));
            }
        }
        all.sort_by_key(|&(it, end, matcher)| {
            (Reverse(end), Reverse(patterns[it].priority), is_regex(matcher), is_firm(it), it)
        });
        // Where an opener wins, no regex goes on unless its priority is higher.
        for end in start..=self.text.len() {
            let winner = all.iter().find(|&&(it, at, _)| at == end && is_firm(it));
            if let Some(&(winner, _, Matcher::Delimited { .. })) = winner {
                all.retain(|&(it, at, matcher)| {
                    at <= end
                        || !is_regex(matcher)
                        || patterns[it].priority > patterns[winner].priority
                });
            }
        }
        // A guard is asked about its pattern's best match alone.
        let best_end = |index: usize| all.iter().find(|it| it.0 == index).map_or(start, |it| it.1);
        let passes = |found: &&Match| {
            patterns[found.0].guard.is_none_or(|it| self.passes(it, start, best_end(found.0)))
        };
        all.iter().filter(passes).copied().collect()
    }

    fn passes(&self, guard: Guard, start: usize, end: usize) -> bool {
        match guard {
            Guard::Short => end - start < 3,
            Guard::BeforeBlank => self.text[end..].starts_with(' '),
            Guard::AtEvenOffset => start.is_multiple_of(2),
        }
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
        let grammar = self.grammar;
        let is_same = match (grammar.ignore_case, grammar.is_bytes) {
            (false, _) => found == literal,
            (true, false) => found.to_lowercase() == literal,
            (true, true) => grammar.encode(found).eq_ignore_ascii_case(&grammar.encode(literal)),
        };
        is_same.then_some(start + literal.len())
    }

    fn end_of(
        &self,
        pattern: &Pattern,
        matcher: Matcher,
        start: usize,
        mut end: usize,
    ) -> Option<usize> {
        if let Matcher::Delimited { open, close, is_nested } = matcher {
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
