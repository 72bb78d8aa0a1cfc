//! What direct code asks of the runtime. It runs on the engine's stack, by the states of its own
//! tables, from which no unit reduction is eliminated.
//!
//! Direct code writes only the cells that a goto or an error depends on. It makes each move without
//! checking the token first, so it marks where it stands when it reads one. An error is then
//! described from that mark, without the moves that the wrong token caused.

use crate::Span;
use crate::actions::Failure;
use crate::diagnosis::Diagnosis;
use crate::engine::{Parser, Shared};
use crate::error::{Error, Report};
use crate::lexer::{Direct, Text};
use crate::lookahead::Configuration;
use crate::source::{Cursor, DirectFeed, Feed, Lexeme, Source, Token};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

/// Why direct code has ended before its input did.
pub enum Exit<E> {
    Syntax,
    TooDeep(Lexeme),
    /// The action of a rule has failed.
    Rule(Failure<E>),
    /// The action of a token or of a skip has failed.
    Token(Failure<E>),
}

/// What direct code needs too seldom to spend registers on.
pub struct DirectParser {
    parser: Parser,
    /// The highest cell that it has counted. Those of the symbols in its locals lie above.
    top: usize,
    mark: Mark,
    /// The states that it has written over since the mark, each with its cell.
    overwritten: Vec<(usize, u16)>,
    /// The latest token that may be the start of a longer one which the end of the input cut off.
    last_token: Span,
}

/// Where direct code stood when it read its last token: in `state`, whose cell is `top + above`.
#[derive(Clone, Copy, Default)]
struct Mark {
    top: usize,
    above: u16,
    state: u16,
    /// The start of the token.
    start: usize,
}

impl DirectParser {
    pub fn new(tables: &'static Tables, start: u16, is_prefix: bool) -> Self {
        Self {
            parser: Parser::new(tables, start, is_prefix),
            top: 0,
            mark: Mark::default(),
            overwritten: Vec::new(),
            last_token: Span::default(),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, cells: usize) {
        self.top += cells;
    }

    /// Gives the state that is then on top.
    #[inline(always)]
    pub fn pop(&mut self, cells: usize) -> u16 {
        self.top -= cells;
        self.parser.stack.state_at(self.top)
    }

    /// Writes the top cell.
    #[inline(always)]
    pub fn put(&mut self, state: u16) {
        self.parser.stack.cell_mut(self.top).state = state;
    }

    /// Writes the top cell, where that may lie under the mark.
    #[inline(always)]
    pub fn overwrite(&mut self, state: u16) {
        let old = core::mem::replace(&mut self.parser.stack.cell_mut(self.top).state, state);
        self.overwritten.push((self.top, old));
    }

    /// Goes with each write, in a parser that asks the tables before an error.
    #[inline(always)]
    pub fn touch(&mut self) {
        self.parser.stack.touch(self.top);
    }

    #[inline(always)]
    pub fn mark(&mut self, above: u16, state: u16, start: usize) {
        self.mark = Mark { top: self.top, above, state, start };
    }

    /// Goes with each mark, in a parser that calls `overwrite`.
    #[inline(always)]
    pub fn keep_overwritten(&mut self) {
        self.overwritten.clear();
    }

    /// Notes the span of the last token, whose cell lies `above` the counted ones.
    #[inline(always)]
    pub fn note_opener(&mut self, above: usize, start: usize, end: usize) {
        let origin = &mut self.parser.stack.cell_mut(self.top + above).origin;
        (origin.start, origin.end) = (start, end);
    }

    /// Notes the span of the last token, which more text could have made a longer one.
    #[inline(always)]
    pub fn note_extensible(&mut self, start: usize, end: usize) {
        self.last_token = Span { start, end };
    }

    /// Runs `ask` with the stack ending in `state` at the cell `top`, which is put back afterwards.
    #[inline(always)]
    fn standing_in<T>(&mut self, top: usize, state: u16, ask: impl FnOnce(&mut Parser) -> T) -> T {
        let covered = self.parser.stack.replace_top(top, state);
        let answer = ask(&mut self.parser);
        self.parser.stack.replace_top(top, covered);
        answer
    }

    #[inline(always)]
    fn at_mark<T>(&mut self, ask: impl FnOnce(&mut Parser) -> T) -> T {
        self.standing_in(self.mark.top + usize::from(self.mark.above), self.mark.state, ask)
    }

    /// The token that stands at the mark, where `best` is the best match and may be soft. The token
    /// before it ends at `before`.
    #[inline(never)]
    pub fn resolve_soft<D: Direct>(
        &mut self,
        text: &mut Text<'_, D>,
        best: Lexeme,
        before: usize,
    ) -> Lexeme {
        self.at_mark(|parser| text.resolve_soft(best, before, &mut |soft| parser.takes(soft)))
    }

    /// The moves from the mark on that the answers of an undecided token share, if any is viable.
    #[inline(never)]
    pub fn share_moves(&mut self, feed: &mut impl Feed, kind: Kind) -> Option<Shared> {
        let has_skips = feed.has_skips();
        self.at_mark(|parser| parser.share(parser.tables, feed.source(), kind, has_skips))
    }

    #[inline(always)]
    pub fn is_prefix(&self) -> bool {
        self.parser.lookahead.queue.is_prefix
    }

    /// Whether a prefix can go on with the token, in `state`.
    #[cold]
    pub fn goes_on(&mut self, feed: &mut impl Feed, above: usize, state: u16, kind: Kind) -> bool {
        self.standing_in(self.top + above, state, |parser| {
            let config = Configuration::of(parser.stack.cells());
            parser.simulator(feed.source()).takes(&[config], kind)
        })
    }

    /// Whether this is a prefix that ends in `state`, whatever the next token is.
    #[inline]
    pub fn is_over(&mut self, feed: &mut impl Feed, above: usize, state: u16) -> bool {
        self.is_prefix()
            && self.standing_in(self.top + above, state, |it| it.is_over(feed.source()))
    }

    /// Notes where the last token of the parse ends.
    #[inline(always)]
    pub fn accept(&mut self, end: usize) {
        self.parser.before = end;
    }

    pub fn accepted_end(&self) -> usize {
        self.parser.before
    }

    /// The choice to make at a fork in `state`, unless a syntax error lies ahead.
    #[inline(always)]
    pub fn decide(
        &mut self,
        feed: &mut impl DirectFeed,
        above: usize,
        state: u16,
        next: Lexeme,
    ) -> Option<u16> {
        // One look ahead decides all the forks that the winning reading meets.
        let (top, Lexeme { kind, start, end }) = (self.top + above, next);
        self.parser
            .lookahead
            .route
            .pop()
            .or_else(|| self.find_route(feed, (top, state), kind, (start, end)))
    }

    /// Gives the route's first choice. The token comes in parts, which are passed in registers.
    #[inline(never)]
    fn find_route(
        &mut self,
        feed: &mut impl DirectFeed,
        (top, state): (usize, u16),
        kind: Kind,
        (start, end): (usize, usize),
    ) -> Option<u16> {
        let (lexeme, Parser { stack, lookahead, .. }) =
            (Lexeme { kind, start, end }, &mut self.parser);
        let after = feed.cursor_after(lexeme);
        if !lookahead.recall((stack, top, state), feed, (kind, after)) {
            self.look_ahead(feed.source(), (top, state), Lexeme { kind, start, end }, after);
        }
        self.parser.lookahead.route.pop()
    }

    /// At an error the route stays empty, and direct code finds out from that.
    fn look_ahead(
        &mut self,
        source: &mut dyn Source,
        (top, state): (usize, u16),
        lexeme: Lexeme,
        after: Cursor,
    ) {
        self.standing_in(top, state, |parser| {
            let Parser { tables, stack, lookahead, .. } = parser;
            if lookahead.look_ahead(tables, stack.cells(), source, (lexeme.kind, after)).is_none() {
                lookahead.queue.push_back(Token { lexeme, read_at: None });
                lookahead.queue.cursor = after;
                _ = lookahead.choose(tables, stack, source);
                lookahead.queue.clear();
            }
        });
    }

    /// The error for an `exit` in front of the marked token, which is of this kind and has this end.
    #[cold]
    pub fn stopped<E>(
        &mut self,
        feed: &mut impl DirectFeed,
        (kind, end): (u16, usize),
        exit: Exit<E>,
    ) -> Error<E> {
        let failure = match exit {
            Exit::TooDeep(lexeme) => {
                return Report::too_deep(self.parser.tables, lexeme).into_error();
            }
            Exit::Token(failure) => return Error::user(failure),
            Exit::Rule(failure) => Some(failure),
            Exit::Syntax => None,
        };
        let next = Lexeme { kind: Kind(kind), start: self.mark.start, end };
        let cursor = feed.unread(next);
        // A rule's action may have run only because a wrong token reduced by default.
        match (self.error_at_mark(feed.source(), next, cursor), failure) {
            (Some(report), _) => report.into_error(),
            (None, Some(failure)) => Error::user(failure),
            (None, None) => Report::inconsistent().into_error(),
        }
    }

    fn error_at_mark(
        &mut self,
        source: &mut dyn Source,
        next: Lexeme,
        at: Cursor,
    ) -> Option<Report> {
        let parser = &mut self.parser;
        for &(cell, state) in self.overwritten.iter().rev() {
            parser.stack.cell_mut(cell).state = state;
        }
        parser.stack.replace_top(self.mark.top + usize::from(self.mark.above), self.mark.state);
        parser.stack.touch(0);
        parser.lookahead.queue.cursor = at;
        parser.lookahead.note_answer(at, next);
        parser.choose(source).err()?;
        Some(Diagnosis::default().report_after(self.last_token, parser, source))
    }
}
