//! The tokens of a text before `layout` has its say: by direct code if it can, else by the tables.

use super::input::{Input, Subject};
use super::layout::Scan;
use super::scanner::{Guards, Piece, Query, Scanner};
use super::stacks::Modes;
use crate::source::{Lexeme, Passed, StackId};
use core::marker::PhantomData;
use sentential_format::gap::Columns;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, Fallback, Layout, Lexicon};

/// A direct-coded scanner. Its constants let the optimiser drop what the grammar does not use.
pub trait Direct {
    type Input: Input + ?Sized;

    /// Whether there is any mode but the default.
    const HAS_MODES: bool;
    const HAS_SKIP_ACTIONS: bool;

    /// The lexicon's layout, as a constant if that is possible.
    fn layout(lexicon: &Lexicon) -> Option<Layout>;

    /// The lexicon's columns, likewise.
    fn columns(lexicon: &Lexicon) -> Columns;

    /// Whether a token of this kind may change the mode or the layout, as the end of the input does.
    fn has_effect(kind: Kind) -> bool;

    /// The first token from `position` on, or the first skip that has an action. The kind is
    /// [`Kind::BAIL`] if the tables must go on from the lexeme's start.
    fn token(input: &Self::Input, position: usize, mode: u16) -> Lexeme;
}

/// No direct code: the tables read everything.
pub struct NoDirect<I: ?Sized>(PhantomData<I>);

impl<I: Input + ?Sized> Direct for NoDirect<I> {
    type Input = I;

    const HAS_MODES: bool = true;
    const HAS_SKIP_ACTIONS: bool = true;

    fn layout(lexicon: &Lexicon) -> Option<Layout> {
        lexicon.layout
    }

    fn columns(lexicon: &Lexicon) -> Columns {
        lexicon.columns
    }

    fn has_effect(_: Kind) -> bool {
        true
    }

    fn token(_: &I, position: usize, _: u16) -> Lexeme {
        Lexeme::empty(Kind::BAIL, position)
    }
}

/// [`Direct::token`] for code that is compiled only once. It gives the lexeme's kind and end, which fit
/// in registers, and moves the position to its start.
type DirectScan = fn(&Subject, &mut usize, u16) -> (Kind, usize);

fn scan_subject<D: Direct>(subject: &Subject, position: &mut usize, mode: u16) -> (Kind, usize) {
    let Some(input) = D::Input::of(*subject) else { return (Kind::BAIL, *position) };
    let lexeme = D::token(input, *position, mode);
    *position = lexeme.start;
    (lexeme.kind, lexeme.end)
}

pub(super) struct Reader<'input> {
    pub lexicon: &'static Lexicon,
    pub input: Subject<'input>,
    direct: DirectScan,
    pub scanner: Scanner,
    pub modes: Modes,
    /// Whether the reader passes through the text only a few times. Long tokens then stay with direct
    /// code, and out of the scanner's memo.
    pub is_passing: bool,
}

impl<'input> Reader<'input> {
    #[inline]
    pub fn new<D: Direct>(lexicon: &'static Lexicon, input: Subject<'input>) -> Self {
        Self {
            lexicon,
            input,
            direct: scan_subject::<D>,
            scanner: Scanner::default(),
            modes: Modes::default(),
            is_passing: false,
        }
    }

    pub fn query(&self, modes: StackId) -> Query<'input> {
        Query::new(self.lexicon, self.input, self.modes.top(modes))
    }

    /// The first token from `position` on, for a parser that will not come back to any point
    /// before. The skips in front of the token may change `modes`.
    #[inline(always)]
    pub fn read_once<D: Direct>(
        &mut self,
        input: &D::Input,
        mut position: usize,
        modes: &mut StackId,
    ) -> Lexeme {
        let mode = if D::HAS_MODES { self.modes.top(*modes) } else { 0 };
        while position >= self.scanner.horizon {
            let lexeme = D::token(input, position, mode);
            if lexeme.kind == Kind::BAIL {
                position = lexeme.start;
                break;
            }
            if !D::HAS_SKIP_ACTIONS || !self.note_acting_skip(lexeme) {
                return lexeme;
            }
            position = lexeme.end;
        }
        self.read_once_by_tables(position, modes).into()
    }

    #[cold]
    #[inline(never)]
    fn read_once_by_tables(&mut self, position: usize, modes: &mut StackId) -> Passed {
        self.scanner.forget_before(position);
        self.read_by_tables(position, modes, Guards::Deferred).into()
    }

    /// The first token from `from` on, for a parser that may read the same stretch many times.
    #[inline]
    pub fn reread(&mut self, from: usize, modes: &mut StackId) -> Lexeme {
        if from < self.scanner.horizon {
            return self.reread_by_tables(from, modes).into();
        }
        let mode = self.modes.top(*modes);
        let mut lexeme = self.scan_directly(from, mode);
        while self.note_acting_skip(lexeme) {
            lexeme = self.scan_directly(lexeme.end, mode);
        }
        if !self.is_passing {
            self.scanner.note_scan(from, lexeme.end);
        }
        match lexeme.kind {
            Kind::BAIL => self.reread_by_tables(lexeme.start, modes).into(),
            _ => lexeme,
        }
    }

    #[inline(always)]
    fn scan_directly(&self, mut start: usize, mode: u16) -> Lexeme {
        let (kind, end) = (self.direct)(&self.input, &mut start, mode);
        Lexeme { kind, start, end }
    }

    #[inline(never)]
    fn reread_by_tables(&mut self, position: usize, modes: &mut StackId) -> Passed {
        self.read_by_tables(position, modes, Guards::Deferred).into()
    }

    /// Tells whether the lexeme is a skip with an action, which is then noted for its turn.
    #[inline(always)]
    fn note_acting_skip(&mut self, lexeme: Lexeme) -> bool {
        let is_skip = lexeme.kind.skip_action().is_some();
        if is_skip {
            self.scanner.noted_until = self.scanner.noted_until.max(lexeme.end);
        }
        is_skip
    }

    fn read_by_tables(
        &mut self,
        mut position: usize,
        modes: &mut StackId,
        guards: Guards,
    ) -> Lexeme {
        loop {
            let piece = self.scanner.after_skips(Query { guards, ..self.query(*modes) }, position);
            if let Some(lexeme) = piece.lexeme() {
                return lexeme;
            }
            position = piece.end;
            *modes = self.modes.apply(*modes, piece.change);
        }
    }

    /// The piece itself if it is a token, and otherwise the first token after it.
    pub fn token_from(&mut self, piece: Piece, modes: &mut StackId) -> Lexeme {
        piece.lexeme().unwrap_or_else(|| {
            self.scanner.note_skip(piece);
            if piece.change != Change::Stay {
                *modes = self.modes.apply(*modes, piece.change);
            }
            self.reread(piece.end, modes)
        })
    }

    /// The first token of a line, where `found` may be a soft token whose guard has not been called.
    /// If that guard could leave the line blank, the layout must know before the parser is asked.
    #[cold]
    pub fn first_of_line(&mut self, found: Passed, modes: &mut StackId) -> Passed {
        let found = Lexeme::from(found);
        let Some(pattern) = found.kind.unfinished_pattern() else { return found.into() };
        let effect = self.lexicon.effect(pattern);
        let fallback = effect.kind.map(|soft| self.lexicon.fallback(soft));
        if effect.guard.is_none() || matches!(fallback, Some(Fallback::Match { kind: Some(_), .. }))
        {
            return found.into();
        }
        self.read_by_tables(found.start, modes, Guards::Called).into()
    }
}

/// How lookahead and recovery scan under the layout.
pub(super) struct Rereading;

impl Scan for Rereading {
    const REREADS: bool = true;

    fn tokens(reader: &Reader<'_>) -> Layout {
        reader.lexicon.layout.unwrap_or_default()
    }

    fn token(reader: &mut Reader<'_>, position: usize, modes: &mut StackId) -> Lexeme {
        reader.reread(position, modes)
    }
}

/// How the engine's loop and direct code scan under the layout.
pub(super) struct ReadingOnce<D>(PhantomData<D>);

impl<D: Direct> Scan for ReadingOnce<D> {
    const REREADS: bool = false;

    #[inline(always)]
    fn tokens(reader: &Reader<'_>) -> Layout {
        D::layout(reader.lexicon).unwrap_or_default()
    }

    #[inline(always)]
    fn token(reader: &mut Reader<'_>, position: usize, modes: &mut StackId) -> Lexeme {
        match D::Input::of(reader.input) {
            Some(input) => reader.read_once::<D>(input, position, modes),
            None => reader.read_once_by_tables(position, modes).into(),
        }
    }
}
