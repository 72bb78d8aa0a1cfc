//! What direct code asks of the driver. The two share the stack of states.
//!
//! Direct code writes only the cells that a goto depends on, which are all that the tables look at
//! under the top. It makes each move at once, so it marks where it stands when it reads a token. An
//! error is then described from that mark, without the moves that the wrong token caused.

use super::conditions::Shared;
use super::{Parser, Stop, Token, Top};
use crate::error::{Error, Report};
use crate::lexer::{Direct, Text};
use crate::source::{END, Lexeme, Payloads, Source};
use sentential_format::tables::NONE;

/// What direct code needs too seldom to spend registers on.
#[derive(Default)]
pub(super) struct Place {
    /// The highest cell that it has counted. Those of the symbols in its locals lie above.
    top: usize,
    mark: Mark,
    /// How many cells it has written over since the mark.
    overwritten: usize,
}

/// Where it stood when it read its last token: in `state`, whose cell is `top + above`.
#[derive(Clone, Copy, Default)]
struct Mark {
    top: usize,
    above: u16,
    state: u16,
    /// That of the token.
    start: usize,
}

impl Mark {
    fn top(self) -> Top {
        Top { index: self.top + usize::from(self.above), state: self.state }
    }
}

impl Parser {
    #[inline(always)]
    pub fn push(&mut self, cells: usize) {
        self.place.top += cells;
    }

    /// Gives the state that is then on top.
    #[inline(always)]
    pub fn pop(&mut self, cells: usize) -> u16 {
        self.place.top -= cells;
        self.stack.state_at(self.place.top)
    }

    /// Writes the top cell.
    #[inline(always)]
    pub fn put(&mut self, state: u16) {
        self.stack.put(Top { index: self.place.top, state });
    }

    /// The same, for a cell that may lie under the mark.
    #[inline(always)]
    pub fn overwrite(&mut self, state: u16) {
        self.stack.overwrite(Top { index: self.place.top, state }, &mut self.place.overwritten);
    }

    /// Goes with each write, in a parser that asks the driver before an error.
    #[inline(always)]
    pub fn touch(&mut self) {
        self.stack.touch(self.place.top);
    }

    #[inline(always)]
    pub fn mark(&mut self, above: u16, state: u16, start: usize) {
        self.place.mark = Mark { top: self.place.top, above, state, start };
    }

    /// For the last token, whose cell lies `above` the counted ones.
    #[inline(always)]
    pub fn note_opener(&mut self, above: usize, start: usize, end: usize) {
        self.note_opener_at(self.place.top + above, start, end);
    }

    /// Goes with each mark, in a parser that calls `overwrite`.
    #[inline(always)]
    pub fn keep_overwritten(&mut self) {
        self.place.overwritten = 0;
    }

    /// The token that stands at the mark, where `lexeme` is the best match and may be soft. The token
    /// before it ends at `before`.
    #[inline(never)]
    pub fn settle<D: Direct>(
        &mut self,
        text: &mut Text<'_, D>,
        lexeme: Lexeme,
        before: usize,
    ) -> Lexeme {
        let covered = self.stack.cover(self.place.mark.top());
        let lexeme = text.settle(lexeme, before, |text, soft| self.takes(text, soft));
        self.stack.set_top(covered);
        lexeme
    }

    /// The moves from the mark on that the answers of an undecided token share. If none is viable,
    /// the token keeps its kind.
    #[inline(never)]
    pub fn share_moves(&mut self, source: &mut dyn Source, kind: u16, has_skips: bool) -> Shared {
        let covered = self.stack.cover(self.place.mark.top());
        let shared = self.share(source, kind, has_skips);
        self.stack.set_top(covered);
        shared.unwrap_or(Shared { kind, state: NONE, ..Shared::default() })
    }

    #[inline(always)]
    pub fn is_prefix(&self) -> bool {
        self.is_prefix
    }

    /// Whether a prefix can go on with the token, in `state`.
    #[cold]
    pub fn goes_on(
        &mut self,
        source: &mut dyn Source,
        above: usize,
        state: u16,
        kind: u16,
    ) -> bool {
        let covered = self.stack.cover(Top { index: self.place.top + above, state });
        let mut simulator = self.simulator(source);
        let takes = simulator.takes(&[simulator.real_config(simulator.height())], kind);
        self.stack.set_top(covered);
        takes
    }

    /// Notes where the last token of the parse ends.
    #[inline(always)]
    pub fn accept(&mut self, end: usize) {
        self.before = end;
    }

    pub fn accepted_end(&self) -> usize {
        self.before
    }

    /// The choice to make at a fork in `state`, or `NONE` if a syntax error lies ahead.
    #[cold]
    pub fn decide(
        &mut self,
        source: &mut dyn Source,
        above: usize,
        state: u16,
        next: Lexeme,
    ) -> u16 {
        // One look ahead decides all the forks that this token meets, or that the readings do.
        if self.stack.choices.is_empty() {
            let covered = self.stack.cover(Top { index: self.place.top + above, state });
            self.queue.push_back(Token { lexeme: next, read_at: None });
            self.cursor = source.after_inserting(next.kind, source.cursor(next.end));
            self.choose(source);
            self.queue.clear();
            self.stack.set_top(covered);
        }
        self.stack.choices.pop().unwrap_or(NONE)
    }

    /// The error for a `stop` in front of the marked token, which is of this kind and has this end.
    #[cold]
    pub fn stopped<S: Payloads, E>(
        &mut self,
        source: &mut S,
        (kind, end): (u16, usize),
        stop: Stop<E>,
    ) -> Error<E> {
        if let Stop::TooDeep(_) | Stop::Token(_) = stop {
            return stop.into_error(self, source);
        }
        let next = Lexeme { kind, start: self.place.mark.start, end };
        self.cursor = source.cursor(next.start);
        source.put_back(self.cursor, next, S::placeholder(&[], END));
        self.memory.answered = Some((self.cursor.position, next));
        // A rule's action may have run only because a wrong token reduced by default.
        match (self.error_at_mark(source), stop) {
            (Some(report), _) => report.into_error(),
            (None, Stop::Rule(failure)) => Error::user(failure),
            (None, _) => Report::inconsistent().into_error(),
        }
    }

    fn error_at_mark(&mut self, source: &mut dyn Source) -> Option<Report> {
        self.stack.restore(self.place.overwritten);
        self.stack.set_top(self.place.mark.top());
        self.stack.touch(0);
        self.memory.forget_tokens();
        self.choose(source).is_none().then(|| self.report(source))
    }
}
