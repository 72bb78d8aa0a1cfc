//! Finds the literal tokens that a token's pattern would match, which `any<NAME>` stands for too.

use super::expression::{Expression, Sets};
use super::{Definition, Matcher, Pattern};
use crate::grammar::TokenId;
use std::collections::BTreeSet;

impl Definition {
    /// The other tokens whose spellings are all literals that a pattern of `name` matches, in a mode that they share.
    pub fn keywords_of(&self, name: TokenId) -> Vec<TokenId> {
        let mut sets = Sets::new(self);
        // A faulty pattern is reported when the lexer is built.
        let own = self.patterns.iter().filter(|it| it.token == Some(name) && !it.is_opener());
        let own =
            Vec::from_iter(own.filter_map(|it| {
                Some((it, Expression::read(it, self.ignore_case, &mut sets).ok()?))
            }));
        let is_keyword = |pattern: &Pattern| {
            let Matcher::Literal(text) = &pattern.matcher else { return false };
            let text = Vec::from_iter(text.chars().map(u32::from));
            !pattern.is_opener()
                && own.iter().any(|(name, expression)| {
                    name.modes.iter().any(|mode| pattern.modes.contains(mode))
                        && ends(expression, &sets, &text, BTreeSet::from([0])).contains(&text.len())
                })
        };
        let (mut keywords, mut others) = (BTreeSet::new(), BTreeSet::from([name]));
        for pattern in &self.patterns {
            if is_keyword(pattern) { &mut keywords } else { &mut others }.extend(pattern.token);
        }
        keywords.difference(&others).copied().collect()
    }
}

/// The positions in `text` at which a match of the expression can end, if it starts at one of `starts`.
fn ends(
    expression: &Expression,
    sets: &Sets,
    text: &[u32],
    starts: BTreeSet<usize>,
) -> BTreeSet<usize> {
    match expression {
        _ if starts.is_empty() => starts,
        Expression::Set(set) => {
            let is_in_set = |&code: &u32| {
                sets.ranges()[*set].iter().any(|&(first, last)| (first..=last).contains(&code))
            };
            starts
                .into_iter()
                .filter(|&at| text.get(at).is_some_and(is_in_set))
                .map(|at| at + 1)
                .collect()
        }
        Expression::Sequence(parts) => {
            parts.iter().fold(starts, |at, part| ends(part, sets, text, at))
        }
        Expression::Choice(parts) => {
            parts.iter().flat_map(|part| ends(part, sets, text, starts.clone())).collect()
        }
        Expression::Repeat { body, min, max } => {
            // More rounds than the text has characters can only add empty matches.
            let required = (*min as usize).min(text.len() + 1);
            let mut all = (0..required).fold(starts, |at, _| ends(body, sets, text, at));
            let (mut latest, mut rounds) = (all.clone(), *min);
            while !latest.is_empty() && max.is_none_or(|max| rounds < max) {
                latest = &ends(body, sets, text, latest) - &all;
                all.extend(&latest);
                rounds = rounds.saturating_add(1);
            }
            all
        }
    }
}
