//! Runs the loop over a stretch of the input for a second time, without actions.
//!
//! An error may show that a mistake lies far before it. No action may run twice, but a tree can be
//! built again from the moves of a second reading.

use super::sink::{Failed, Popped, Sink, Step};
use crate::Span;
use crate::source::{Cursor, Feed, Lexeme, Source, Token};
use crate::stack::Cell;
use alloc::vec::Vec;
use core::convert::Infallible;
use sentential_format::automaton::Reduction;
use sentential_format::kind::Kind;

/// A sink that can take back what it has made.
pub trait Revisable {
    /// Sets the coming moves aside, until [`Revisable::release`].
    fn hold(&mut self);

    /// Makes the moves of the `rereading` if there is one, and otherwise those that were set aside.
    fn release(&mut self, rereading: Option<Rereading>);
}

/// Another way from one of the stack's cells to the stack as it is.
pub struct Rereading {
    /// The lowest cell that is read again, and the end of the token before it.
    pub(crate) first_cell: usize,
    pub(crate) before: usize,
    /// The tokens that were on the stack from that cell on, the last one first.
    pub(crate) undone: Vec<Kind>,
    pub(crate) moves: Vec<Move>,
}

/// A call of a [`Sink`], for later.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    Shift { token: Kind, cell: usize, span: Span, is_inserted: bool },
    Reduce { reduction: Reduction, cell: usize },
    Pop { first_cell: usize },
}

/// The sink that lists the moves.
impl Sink<()> for Vec<Move> {
    type Output = ();
    type Error = Infallible;

    const HAS_SKIP_ACTIONS: bool = false;

    fn shift(&mut self, token: Kind, (): (), Step { cell, at }: Step, is_inserted: bool) {
        self.push(Move::Shift { token, cell, span: at.span(), is_inserted });
    }

    fn reduce(&mut self, reduction: Reduction, Step { cell, .. }: Step, _: &[Cell]) {
        self.push(Move::Reduce { reduction, cell });
    }

    fn pop(&mut self, popped: &Popped) {
        self.extend(popped.first_cell.map(|first_cell| Move::Pop { first_cell }));
    }

    fn as_revisable(&mut self) -> Option<&mut dyn Revisable> {
        None
    }

    fn answer(&self, _: Kind, (): &()) -> Option<Kind> {
        None
    }

    fn skip(&mut self, _: u16, (): (), _: Span) {}

    fn is_done(&self) -> bool {
        false
    }

    fn take_failures(&mut self) -> Vec<Failed<Infallible>> {
        Vec::new()
    }

    fn finish(self, _: bool) {}
}

/// A feed without payloads, which reads nothing by itself: each token is presented to it.
pub(crate) struct Presented<'a>(pub &'a mut dyn Source);

impl Feed for Presented<'_> {
    type Payload = ();

    fn source(&mut self) -> &mut dyn Source {
        self.0
    }

    fn present(&mut self, _: Token, _: Cursor) -> bool {
        false
    }

    fn next(&mut self, before: usize) -> Lexeme {
        Lexeme::empty(Kind::BAIL, before)
    }

    fn peek(&mut self, _: &mut Cursor) -> Kind {
        Kind::BAIL
    }

    fn inspect<T>(&self, _: Lexeme, look: impl FnOnce(&()) -> T) -> T {
        look(&())
    }

    fn take(&mut self, _: Lexeme) {}

    fn put_back(&mut self, _: Lexeme) {}

    fn cursor(&self, before: usize) -> Cursor {
        Cursor::at(before)
    }

    fn next_skip(&mut self, _: usize) -> Option<(u16, Span, ())> {
        None
    }

    fn pass(&mut self, _: Lexeme) {}

    fn has_skips(&self) -> bool {
        false
    }
}
