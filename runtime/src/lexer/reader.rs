//! The tokens of a text before `layout` has its say: by direct code if it can, else by the tables.

use super::BAIL;
use super::input::{Functions, Input, Subject};
use super::layout::Scan;
use super::modes::Stacks;
use super::scanner::{Query, Scanner, skip_action};
use crate::source::{Cursor, Lexeme};
use core::marker::PhantomData;
use sentential_format::lexicon::Lexicon;

/// A direct-coded scanner. Its constants let the optimiser drop what the grammar does not use.
pub trait Direct {
    type Input: Input + ?Sized;

    /// Whether there is any mode but the default.
    const HAS_MODES: bool;
    const HAS_LAYOUT: bool;
    const HAS_SKIP_ACTIONS: bool;

    /// The kind, start and end of the first token from `position` on, or of a skip that has an
    /// action. The kind is [`BAIL`] if the tables must go on from that start.
    fn token(input: &Self::Input, position: usize, mode: u16) -> (u16, usize, usize);
}

/// No direct code: the tables read everything.
pub struct NoDirect<I: ?Sized>(PhantomData<I>);

impl<I: Input + ?Sized> Direct for NoDirect<I> {
    type Input = I;

    const HAS_MODES: bool = true;
    const HAS_LAYOUT: bool = true;
    const HAS_SKIP_ACTIONS: bool = true;

    #[inline]
    fn token(_: &I, position: usize, _: u16) -> (u16, usize, usize) {
        (BAIL, position, position)
    }
}

/// Each way to read gives a token, and the stack of modes after the skips before it.
pub(super) struct Reader<'input, D: Direct> {
    pub lexicon: &'static Lexicon,
    pub functions: &'static Functions<D::Input>,
    pub input: &'input D::Input,
    pub scanner: Scanner,
    pub stacks: Stacks,
}

impl<'input, D: Direct> Reader<'input, D> {
    pub fn query<'a>(&self, mode: u16, refused: &'a [u16]) -> Query<'a>
    where
        'input: 'a,
    {
        Query { lexicon: self.lexicon, input: self.input.subject(self.functions), mode, refused }
    }

    #[inline(always)]
    pub fn mode_at(&self, at: Cursor) -> u16 {
        if D::HAS_MODES { self.stacks.top(at.modes) } else { 0 }
    }

    #[inline(always)]
    fn by_direct_code(&mut self, mut position: usize, mode: u16) -> Lexeme {
        loop {
            let (kind, start, end) = D::token(self.input, position, mode);
            if !D::HAS_SKIP_ACTIONS || skip_action(kind).is_none() {
                return Lexeme { kind, start, end };
            }
            self.scanner.noted_until = self.scanner.noted_until.max(end);
            position = end;
        }
    }

    /// For a parser that will not come back to any point before `at`.
    #[inline(always)]
    pub fn for_good(&mut self, at: Cursor, mode: u16) -> (Lexeme, u32) {
        let mut position = at.position;
        if position >= self.scanner.horizon {
            let lexeme = self.by_direct_code(position, mode);
            if lexeme.kind != BAIL {
                return (lexeme, at.modes);
            }
            position = lexeme.start;
        }
        let (lexeme, modes) = self.by_tables_for_good(position, at.modes);
        (lexeme, if D::HAS_MODES { modes } else { at.modes })
    }

    /// For one that may read the same stretch many times.
    pub fn ahead(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, u32) {
        let mut position = at.position;
        if refused.is_empty() && position >= self.scanner.horizon {
            let lexeme = self.by_direct_code(position, self.mode_at(at));
            self.scanner.note_scan(position, lexeme.end);
            if lexeme.kind != BAIL {
                return (lexeme, at.modes);
            }
            position = lexeme.start;
        }
        self.by_tables(position, at.modes, refused)
    }

    #[cold]
    #[inline(never)]
    fn by_tables_for_good(&mut self, position: usize, modes: u32) -> (Lexeme, u32) {
        self.scanner.forget_before(position);
        self.by_tables(position, modes, &[])
    }

    pub fn by_tables(
        &mut self,
        mut position: usize,
        mut modes: u32,
        refused: &[u16],
    ) -> (Lexeme, u32) {
        loop {
            let query = self.query(self.stacks.top(modes), refused);
            let piece = self.scanner.after_skips(query, position);
            if let Some(lexeme) = piece.lexeme() {
                return (lexeme, modes);
            }
            (position, modes) = (piece.end, self.stacks.apply(modes, piece.change));
        }
    }
}

impl<D: Direct> Scan for Reader<'_, D> {
    fn subject(&self) -> Subject<'_> {
        self.input.subject(self.functions)
    }

    fn token(&mut self, at: Cursor, refused: &[u16], is_for_good: bool) -> (Lexeme, u32) {
        if is_for_good { self.for_good(at, self.mode_at(at)) } else { self.ahead(at, refused) }
    }
}
