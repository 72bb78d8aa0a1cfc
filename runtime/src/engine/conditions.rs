//! Tokens that depend on the parser's state.
//!
//! The lexer gives such a token an undecided kind. The sink gets the reductions that all the token's
//! viable answers share. Then the conditions are asked, and the token is taken as their answer. The
//! stack changes only then, so that a wrong answer is described from the stack as it was.

use super::parser::{Parser, TableSource};
use super::sink::{Sink, Step};
use super::tokens::{Standing, cursor_after, run_skips};
use crate::lookahead::correction::MAX_CHECKED_REDUCTIONS;
use crate::source::{Feed, Lexeme, Source};
use crate::stack::Location;
use alloc::vec::Vec;
use sentential_format::automaton::Action;
use sentential_format::kind::Kind;

/// The moves that the viable answers of a token share.
#[derive(Clone, Copy, Default)]
pub struct Shared {
    /// One of those answers.
    pub kind: Kind,
    /// The state in which they part, the first time that the moves come to it.
    pub state: u16,
    /// Whether each is shifted there, so that the actions of skips are shared as well.
    pub ends_in_shift: bool,
    reductions: usize,
}

#[derive(Default)]
pub(crate) struct Conditions {
    /// The moves for the next token that the sink has had, and the stack has not.
    ahead: Shared,
    /// The last undecided token, and its answer.
    asked: Option<(Lexeme, Kind)>,
    /// Spare room for the answers that may be viable.
    candidates: Vec<Kind>,
}

impl Conditions {
    /// Counts off one reduction, if the sink has had it already.
    #[inline(always)]
    pub(super) fn skip_reduction(&mut self) -> bool {
        let is_ahead = self.ahead.reductions > 0;
        self.ahead.reductions -= usize::from(is_ahead);
        is_ahead
    }

    /// Whether the sink has had reductions that the stack has not.
    pub(crate) fn is_ahead(&self) -> bool {
        self.ahead.reductions > 0
    }

    /// What `lexeme` has turned out to be, if it is the last one that was asked about.
    pub(super) fn take_answer(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        let (_, kind) = self.asked.take().filter(|&(asked, _)| asked == lexeme)?;
        Some(Lexeme { kind, ..lexeme })
    }
}

/// The answer for the feed's current token, which keeps its kind if no answer could come. The token
/// before it ends at `before`.
#[inline(never)]
pub(super) fn ask<F: Feed, K: Sink<F::Payload>>(
    tables: impl TableSource,
    parser: &mut Parser,
    feed: &mut F,
    sink: &mut K,
    (lexeme, standing): (Lexeme, Standing),
    before: usize,
) -> Kind {
    parser.conditions.asked = None;
    let has_skips = K::HAS_SKIP_ACTIONS && feed.has_skips();
    let Some(shared) = parser.share(tables, feed.source(), lexeme.kind, has_skips) else {
        return lexeme.kind;
    };
    let (automaton, at) =
        (&tables.tables().automaton, Location { before, start: lexeme.start, end: lexeme.end });
    let mut trial = parser.lookahead.trial_on(parser.stack.cells());
    let (mut cell, mut real) = (parser.stack.top(), parser.stack.cells().len());
    for _ in 0..shared.reductions {
        if let Some(reduction) = automaton.reduction(automaton.action(trial.state(), shared.kind)) {
            trial.reduce(automaton, reduction);
            cell = cell + 1 - reduction.length();
            // The stack lags behind. It has none of the empty symbols that this token has caused.
            sink.reduce(
                reduction,
                Step { cell, at },
                parser.stack.cells().get(cell..real).unwrap_or(&[]),
            );
            real = real.min(cell + usize::from(reduction.length() > 0));
        }
    }
    if has_skips && shared.ends_in_shift {
        run_skips(feed, sink, lexeme.start);
    }
    parser.conditions.ahead = shared;

    let answer = feed.inspect(lexeme, |payload| sink.answer(lexeme.kind, payload));
    // The sink knows nothing of gaps.
    let columns = tables.tables().columns;
    let answer = answer.map(|answer| {
        let is_its_column = |it: &&Kind| columns.base(**it) == columns.base(answer);
        feed.source().answers(lexeme.kind).iter().find(is_its_column).copied().unwrap_or(answer)
    });
    let answer = answer.or_else(|| {
        let after = cursor_after(parser, feed, lexeme, standing);
        let Parser { tables, stack, lookahead, .. } = parser;
        // A guess would read on for a sink that wants no more.
        let is_wanted = !sink.is_done();
        is_wanted.then(|| lookahead.guess(tables, stack, feed.source(), (lexeme.kind, after)))?
    });
    parser.conditions.asked = answer.map(|answer| (lexeme, answer));
    answer.unwrap_or(lexeme.kind)
}

impl Parser {
    /// `None` if no answer of `kind` is viable. [`Shared::ends_in_shift`] is right only if `has_skips`.
    pub(crate) fn share(
        &mut self,
        tables: impl TableSource,
        source: &mut dyn Source,
        kind: Kind,
        has_skips: bool,
    ) -> Option<Shared> {
        let (answers, is_prefix) = (source.answers(kind), self.lookahead.queue.is_prefix);
        let mut candidates = core::mem::take(&mut self.conditions.candidates);
        candidates.clear();
        // Mostly the moves end where one answer is shifted, which shows that it is viable.
        let mut shared = None;
        if !has_skips && !is_prefix {
            candidates.extend(answers);
            let (found, is_viable) =
                self.follow_together(tables, &mut candidates, MAX_CHECKED_REDUCTIONS);
            shared = is_viable.then_some(found);
        }
        if shared.is_none() {
            candidates.clear();
            candidates.extend(answers.iter().filter(|&&answer| self.takes(answer)));
            let first = candidates.first().copied();
            // A prefix ends in front of a wrong answer.
            if is_prefix && candidates.len() < answers.len() && self.takes(Kind::END) {
                candidates.push(Kind::END);
            }
            shared = first.map(|kind| Shared {
                kind,
                ..self.follow_together(tables, &mut candidates, usize::MAX).0
            });
        }
        self.conditions.candidates = candidates;
        shared
    }

    /// Tries up to `limit` reductions on which the candidates agree, and drops those that are refused
    /// on the way. Tells whether the moves end in a shift of the kind that it gives.
    fn follow_together(
        &mut self,
        tables: impl TableSource,
        candidates: &mut Vec<Kind>,
        limit: usize,
    ) -> (Shared, bool) {
        let automaton = &tables.tables().automaton;
        let mut trial = self.lookahead.trial_on(self.stack.cells());
        let mut reductions = 0;
        loop {
            let state = trial.state();
            let (mut shifted, mut agreed, mut only_shifts, mut part) = (None, None, true, false);
            let mut index = 0;
            while let Some(&answer) = candidates.get(index) {
                let action = automaton.decode(automaton.action(state, answer));
                match action {
                    Action::Shift(_) => (shifted, part) = (Some(answer), true),
                    Action::Reduce(reduction) => {
                        part |= *agreed.get_or_insert(reduction) != reduction
                    }
                    Action::Fork(_) | Action::Accept => part = true,
                    Action::Error => {}
                }
                only_shifts &= matches!(action, Action::Shift(_));
                match action {
                    Action::Error => _ = candidates.remove(index),
                    _ => index += 1,
                }
            }
            match agreed.filter(|_| !part && reductions < limit) {
                Some(reduction) => trial.reduce(automaton, reduction),
                None => {
                    let kind = shifted.unwrap_or_default();
                    let shared = Shared { kind, state, ends_in_shift: only_shifts, reductions };
                    return (shared, shifted.is_some());
                }
            }
            reductions += 1;
        }
    }

    /// Makes the stack catch up with the reductions that the sink has had for a token whose answer
    /// was wrong, and which starts at `start`.
    pub(crate) fn make_shared_moves(&mut self, start: usize) {
        let Shared { kind, reductions, .. } = core::mem::take(&mut self.conditions.ahead);
        let automaton = &self.tables.automaton;
        for _ in 0..reductions {
            let top = self.stack.top();
            let code = automaton.action(self.stack.state_at(top), kind);
            let Some(reduction) = automaton.reduction(code) else { break };
            let under = top - reduction.length();
            let target = automaton.goto(self.stack.state_at(under), reduction);
            let origin = Location { before: self.before, start, end: start };
            self.stack.put_goto(under + 1, target, (under == top).then_some(origin));
            self.stack.set_top(under + 1);
        }
    }
}
