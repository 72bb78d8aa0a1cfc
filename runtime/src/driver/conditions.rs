//! Tokens that depend on the parser's state.
//!
//! The lexer gives such a token an undecided kind. The moves that all its viable answers share are
//! tried and their actions run; then the condition is asked, and the token is taken as its answer.
//! The states move only then, so that a wrong answer is described from the stack as it was.

use super::marks::{Origin, note_origins};
use super::parser::{Path, Token};
use super::{Parser, Stop};
use crate::actions::{Actions, Location, run_skips};
use crate::source::{Cursor, END, Payloads, Source};
use sentential_format::tables::{ACCEPT, NONE};

/// Where no condition can be asked, the answer that gets furthest within this many tokens stands.
const GUESS_HORIZON: usize = 256;
/// The most stacks that are followed meanwhile.
const MAX_GUESSED_STACKS: usize = 32;

/// The moves that the viable answers of a token share.
#[derive(Clone, Copy, Default)]
pub struct Shared {
    /// One of those answers.
    pub kind: u16,
    /// Where they part, which is the first time that the moves come to this state.
    pub state: u16,
    /// Whether each is shifted there, so that the actions of skips are shared as well.
    pub ends_in_shift: bool,
    pub(super) reductions: usize,
}

/// The answer for the token at `place`, or `None` if no answer could come. The point after the token
/// is `after`.
#[inline(never)]
pub(super) fn ask<S: Payloads, A: Actions<S::Payload>>(
    parser: &mut Parser,
    source: &mut S,
    actions: &mut A,
    (kind, payload): (u16, &S::Payload),
    (place, after): (Location, Cursor),
) -> Result<Option<u16>, Stop<A::Error>> {
    let has_skips = A::HAS_SKIP_ACTIONS && source.has_skips();
    let Some(shared) = parser.share(source, kind, has_skips) else { return Ok(None) };
    for &production in &parser.stack.reductions[..shared.reductions] {
        actions.reduce(production, place).map_err(Stop::Rule)?;
    }
    if has_skips && shared.ends_in_shift {
        run_skips(source, actions, place.start).map_err(Stop::Token)?;
    }
    parser.shared = shared;
    Ok(actions.answer(kind, payload).or_else(|| parser.guess(source, kind, after)))
}

impl Parser {
    /// `None` if no answer is viable. The moves are taken back, and their reductions left in the
    /// stack's list. `ends_in_shift` is right only if it is `wanted`.
    pub(super) fn share(
        &mut self,
        source: &mut dyn Source,
        kind: u16,
        wanted: bool,
    ) -> Option<Shared> {
        // Mostly the moves end where one answer is shifted, which shows that it is viable.
        if !(wanted || self.is_prefix || self.has_been_costly) {
            let shared = self.try_shared(source.answers(kind));
            if shared.kind != NONE {
                return Some(shared);
            }
        }
        let mut viable = core::mem::take(&mut self.viable);
        viable.clear();
        viable.extend(source.answers(kind));
        let count = viable.len();
        viable.retain(|&answer| self.takes(source, answer));
        let first = viable.first().copied();
        // A prefix ends in front of a wrong answer.
        if self.is_prefix && viable.len() < count && self.takes(source, END) {
            viable.push(END);
        }
        let shared = first.map(|kind| Shared { kind, ..self.try_shared(&viable) });
        self.viable = viable;
        shared
    }

    /// Its kind is `NONE` unless the moves show that an answer is viable.
    fn try_shared(&mut self, answers: &[u16]) -> Shared {
        let (automaton, mut shared) = (self.tables.automaton(), Shared::default());
        let mut has_lost_one = false;
        let moves = self.stack.try_moves(&automaton, self.stack.top(), |state| {
            (shared.kind, shared.state, shared.ends_in_shift) = (NONE, state, true);
            let (mut agreed, mut parts, mut loses_one) = (NONE, false, false);
            for &answer in answers {
                let action = automaton.action(state, answer);
                if automaton.is_shift(action) {
                    parts = true;
                    shared.kind = if has_lost_one { NONE } else { answer };
                    continue;
                }
                shared.ends_in_shift = false;
                let Some(step) = automaton.decode(action) else {
                    loses_one = true;
                    continue;
                };
                parts |= step.kind() >= ACCEPT || agreed != NONE && agreed != action;
                agreed = action;
            }
            has_lost_one |= loses_one;
            if parts { NONE } else { agreed }
        });
        if shared.kind == NONE {
            self.take_back(moves);
        } else {
            self.stack.take_back(moves);
        }
        Shared { reductions: moves.reductions, ..shared }
    }

    pub(crate) fn is_at_wrong_answer(&self) -> bool {
        self.memory.answered.is_some_and(|(position, _)| position == self.cursor.position)
    }

    /// Makes the states catch up with the actions that ran for a token whose answer was wrong, and
    /// which starts at `start`.
    pub(crate) fn make_shared_moves(&mut self, start: usize) {
        let Shared { kind, state: last, reductions, .. } = core::mem::take(&mut self.shared);
        if reductions == 0 {
            return;
        }
        let automaton = self.tables.automaton();
        let action_in = |state| if state == last { NONE } else { automaton.action(state, kind) };
        let moves = self.stack.try_moves(&automaton, self.stack.top(), action_in);
        self.stack.set_top(moves.top);
        if self.notes_shifts {
            let origin = Origin { before: self.before, start, end: start };
            note_origins(&mut self.origins, moves.lowest, moves.top.index, origin);
        }
    }

    /// Leaves a token that has been asked about to the slow path.
    #[cold]
    pub(super) fn take_again(&mut self, token: Token, after: Cursor) {
        self.memory.answered = token.read_at.map(|at| (at.position, token.lexeme));
        self.queue.push_front(token);
        (self.cursor, self.planned) = (after, 0);
        if self.path == Path::Fast {
            self.path = Path::Slow;
        }
    }

    /// The answer after which the parse gets furthest: through the queue, and then from `at` on.
    #[cold]
    fn guess(&mut self, source: &mut dyn Source, kind: u16, mut at: Cursor) -> Option<u16> {
        let (queue, mut ways) = (core::mem::take(&mut self.queue), core::mem::take(&mut self.ways));
        let mut simulator = self.simulator(source);
        ways.reset(&simulator);
        ways.open_answers(&mut simulator, kind);
        let mut best = None;
        for index in 0..GUESS_HORIZON {
            best = ways.first().map(|choices| choices[0]).or(best);
            if ways.is_decided() {
                break;
            }
            let next = queue.get(index).map(|token| token.lexeme).unwrap_or_else(|| {
                let lexeme;
                (lexeme, at) = simulator.read(&ways.configs, at);
                lexeme
            });
            ways.narrow(&mut simulator, next.kind);
            ways.truncate(MAX_GUESSED_STACKS);
        }
        (self.queue, self.ways) = (queue, ways);
        best
    }
}
