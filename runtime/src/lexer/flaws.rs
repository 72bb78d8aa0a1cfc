//! What is wrong with text that begins a token and does not end as one.
//!
//! Strings and comments have a body, in which nearly any character may come. After a mistake the
//! automaton goes on from the body, so that it finds the end that the writer meant.

use super::scanner::{Query, Scanner};
use crate::Span;
use crate::source::{Flaw, FlawKind, Lexeme};
use alloc::collections::{BTreeSet, VecDeque};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{DEAD, Lexicon, Refusal};

/// A state is a body if it takes all but two of these.
const SAMPLE: [char; 8] = ['a', 'Z', '0', ' ', '!', ';', '(', '~'];
/// A token that is never closed may be followed to the end of the input, which for many of them
/// would be quadratic. So all walks here share this many steps, plus some for each byte.
const FIRST_STEPS: usize = 1 << 22;
const STEPS_PER_BYTE: usize = 4;

impl Scanner {
    fn can_diagnose(&self, query: Query<'_>) -> bool {
        self.diagnosed
            < FIRST_STEPS.saturating_add(STEPS_PER_BYTE.saturating_mul(query.input.len()))
    }

    /// For text at `start` that no pattern matches. `None` if it has no body.
    #[cold]
    pub(super) fn flaw(&mut self, query: Query<'_>, start: usize) -> Option<Flaw> {
        // A token must read the same again when the steps are used up.
        if let Some(&known) = self.flaws.get(&(start, query.mode)) {
            return Some(known);
        }
        let flaw = self.can_diagnose(query).then(|| self.walk_past_mistakes(query, start))??;
        self.flaws.insert((start, query.mode), flaw);
        Some(flaw)
    }

    fn walk_past_mistakes(&mut self, query: Query<'_>, start: usize) -> Option<Flaw> {
        let Query { lexicon, input, .. } = query;
        let (mut state, mut at) = (lexicon.start(query.mode), start);
        // The last state in the body with its place, and where the body began.
        let (mut body, mut body_start) = (None, None);
        let (mut mistake, mut line_end) = (None, None);
        while at < input.len() {
            self.diagnosed += 1;
            let (character, length) = input.character(at);
            let ends_line = matches!(character, '\n' | '\r');
            line_end = line_end.or(ends_line.then_some(at));
            let mut next = lexicon.after(state, character);
            if next == DEAD {
                let (resumed, from) = body?;
                // A body of one character may have one mistake, or no end would be too far for it.
                let is_single = !loops(lexicon, resumed);
                if is_single && (mistake.is_some() || ends_line) {
                    return None;
                }
                if ends_line {
                    line_end = Some(at);
                    break;
                }
                next = lexicon.after(resumed, character);
                // The opener may as well be a closer, with marks between it and the next token.
                if is_single && next == state && !character.is_alphanumeric() {
                    return None;
                }
                // The mistake is all since the body, with this character unless that has a meaning.
                let is_part = next == DEAD
                    || is_body(lexicon, next)
                    || is_single && lexicon.winner(next, &[]).is_none();
                let start = if next == state { at } else { from };
                mistake.get_or_insert(Span { start, end: if is_part { at + length } else { at } });
                next = if next == DEAD { resumed } else { next };
            }
            (state, at) = (next, at + length);
            if let Some(pattern) = lexicon.winner(state, &[]) {
                let token = token_of(lexicon, pattern);
                return Some(Flaw { kind: FlawKind::Mistake, token, span: mistake?, end: at });
            }
            if body.is_some_and(|(known, _)| known == state) || is_body(lexicon, state) {
                (body, body_start) = (Some((state, at)), body_start.or(Some(at)));
            }
        }
        let (body, _) = body.filter(|&(state, _)| loops(lexicon, state))?;
        let token = token_of(lexicon, self.pattern_ahead(lexicon, body, &|_| true)?);
        let span = Span { start, end: body_start? };
        let end = line_end.unwrap_or(at).max(span.end);
        Some(Flaw { kind: FlawKind::Unclosed, token, span, end })
    }

    /// For an opener whose closer or function has given no end.
    pub(super) fn flaw_after_opener(&mut self, query: Query<'_>, opener: Lexeme) -> Option<Flaw> {
        let (Lexeme { start, end, .. }, mut refused) = (opener, Vec::new());
        // Longer soft tokens may have given way to it.
        let found = loop {
            let found = self.best(Query { refused: &refused, ..query }, start)?;
            let soft = query.lexicon.effect(found.pattern).kind;
            match soft.filter(|&kind| query.lexicon.is_soft(kind)).map(Refusal::Token) {
                Some(soft) if found.end > end && !refused.contains(&soft) => refused.push(soft),
                _ => break found,
            }
        };
        let (effect, span) = (query.lexicon.effect(found.pattern), Span { start, end: found.end });
        // A function that accepts the opener alone has not missed an end.
        let is_whole = effect.delimiter.is_none()
            && effect.scanner.is_none_or(|then| query.input.then_takes_alone(then, span));
        let kind = if is_whole { FlawKind::Malformed } else { FlawKind::Unended };
        Some(Flaw { kind, token: token_of(query.lexicon, found.pattern), span, end: found.end })
    }

    /// For text that only a token matches whose guard has refused it.
    pub(super) fn refusal(&mut self, query: Query<'_>, text: Lexeme) -> Option<Flaw> {
        let token = token_of(query.lexicon, self.longest(query, text.start)?.pattern)?;
        let span = Span { start: text.start, end: text.end };
        Some(Flaw { kind: FlawKind::Refused, token: Some(token), span, end: text.end })
    }

    /// Whether all the text from `start` on begins a longer match of a skip or a wanted token.
    pub(super) fn is_cut_off(
        &mut self,
        query: Query<'_>,
        start: usize,
        is_wanted: &dyn Fn(Kind) -> bool,
    ) -> bool {
        let Query { lexicon, input, .. } = query;
        let (mut state, mut at) = (lexicon.start(query.mode), start);
        if start >= input.len() || !self.can_diagnose(query) {
            return false;
        }
        while at < input.len() && state != DEAD {
            let (character, length) = input.character(at);
            (state, at) = (lexicon.after(state, character), at + length);
        }
        self.diagnosed += at - start;
        let fits = |pattern| token_of(lexicon, pattern).is_none_or(is_wanted);
        state != DEAD && self.pattern_ahead(lexicon, state, &fits).is_some()
    }

    /// The nearest pattern that fits among those that more characters lead to.
    fn pattern_ahead(
        &mut self,
        lexicon: &Lexicon,
        from: u16,
        fits: &dyn Fn(u16) -> bool,
    ) -> Option<u16> {
        let (mut open, mut seen) = (VecDeque::from([from]), BTreeSet::new());
        while let Some(state) = open.pop_front() {
            self.diagnosed += lexicon.class_count / 8;
            for next in (0..lexicon.class_count).map(|class| lexicon.target(state, class)) {
                if next != DEAD && open.back() != Some(&next) && seen.insert(next) {
                    match lexicon.winner(next, &[]) {
                        Some(pattern) if fits(pattern) => return Some(pattern),
                        _ => open.push_back(next),
                    }
                }
            }
        }
        None
    }
}

fn is_body(lexicon: &Lexicon, state: u16) -> bool {
    SAMPLE.iter().filter(|&&character| lexicon.after(state, character) == DEAD).count() <= 2
}

fn loops(lexicon: &Lexicon, body: u16) -> bool {
    is_body(lexicon, lexicon.after(body, 'a'))
}

/// `None` for a skip.
fn token_of(lexicon: &Lexicon, pattern: u16) -> Option<Kind> {
    lexicon.effect(pattern).kind.filter(|&kind| kind.skip_action().is_none())
}
