//! Where a parser gets its tokens: the built-in lexer, or the user's iterator.
//!
//! A source is read in two ways. The engine's loop takes one token after another from a [`Feed`],
//! which is compiled for each grammar. Lookahead and recovery go back and forth in a [`Source`],
//! which they see as a trait object, so that they are compiled once.

use crate::Span;
use sentential_format::gap::Gap;
use sentential_format::kind::Kind;
use sentential_format::lexicon::Layout;

/// A token's kind and its bytes. Outside the lexer, the kind is the column for the token's gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    #[inline(always)]
    pub(crate) fn empty(kind: Kind, at: usize) -> Self {
        Self { kind, start: at, end: at }
    }

    #[inline(always)]
    pub(crate) fn span(self) -> Span {
        Span { start: self.start, end: self.end }
    }
}

/// A [`Lexeme`] as it crosses a call on the hot path, which it does through memory. If this were the
/// same type, the optimiser would send the lexemes of the paths without a call through memory too.
#[derive(Clone, Copy)]
pub(crate) struct Passed(Kind, usize, usize);

impl From<Lexeme> for Passed {
    #[inline(always)]
    fn from(Lexeme { kind, start, end }: Lexeme) -> Self {
        Self(kind, start, end)
    }
}

impl From<Passed> for Lexeme {
    #[inline(always)]
    fn from(Passed(kind, start, end): Passed) -> Self {
        Self { kind, start, end }
    }
}

/// A token that waits to be shifted.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    /// Where it was read, or `None` if recovery has inserted it.
    pub read_at: Option<Cursor>,
}

/// A point between tokens, from which the input can be read again. The default is its start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// A byte offset in a text, or a count of tokens from an iterator.
    pub position: usize,
    pub context: Context,
}

impl Cursor {
    /// The point at `position`, in the default mode and with nothing open.
    #[inline(always)]
    pub fn at(position: usize) -> Self {
        Self { position, context: Context::default() }
    }
}

/// All that the built-in lexer remembers of the tokens before a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    pub modes: StackId,
    /// The indented blocks and the brackets that are open under `layout`.
    pub blocks: StackId,
    pub brackets: StackId,
    pub phase: Phase,
    /// Whether an implied token has been supplied at this point, so that no other may be. Reading clears it.
    pub follows_implied: bool,
}

impl Context {
    /// Whether `layout` passes over the line breaks here.
    #[inline(always)]
    pub(crate) fn is_in_brackets(self) -> bool {
        self.brackets != StackId::EMPTY
    }
}

/// The name of an interned stack. Equal stacks have equal names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct StackId(pub(crate) u32);

impl StackId {
    pub(crate) const EMPTY: Self = Self(0);
}

/// How far `layout` has come in a line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    /// The next line that has a token is still to be measured.
    #[default]
    LineStart,
    /// The line fits the open blocks, and has had no token yet.
    Aligned,
    InLine,
    /// The input has stopped within a line, whose `newline` is due.
    LastLine,
    /// Only the ends of blocks are left.
    Ended,
}

/// Tells whether the parser could go on with a token.
pub type Takes<'a> = &'a mut dyn FnMut(Kind) -> bool;

/// Tokens that can be read again, so that lookahead and recovery can try several readings.
pub trait Source {
    /// The token at `at`, and the point after it. A soft token gives way unless the parser `takes` it.
    fn read(&mut self, at: Cursor, takes: Takes) -> (Lexeme, Cursor);

    /// Reads as [`Source::read`] does and moves `at` past the token, for a reader that passes through
    /// the input only a few times. The source then need not prepare for reading the token again.
    fn read_ahead(&mut self, at: &mut Cursor, takes: Takes) -> Lexeme;

    /// The memory that the source keeps for the tokens that have been read ahead.
    fn held_bytes(&self) -> usize;

    /// The tokens that an undecided kind may turn out to be. It is empty for any other kind.
    fn answers(&self, kind: Kind) -> &[Kind];

    /// The whole input, if it is a text.
    fn bytes(&self) -> Option<&[u8]>;

    /// The built-in lexer, if the input is a text.
    fn lexer(&mut self) -> Option<&mut dyn Lexical>;
}

/// What errors and repairs ask of the built-in lexer.
pub trait Lexical {
    /// The best match at `at` whether or not the parser could take it, and the point after it.
    fn peek(&mut self, at: Cursor) -> (Lexeme, Cursor);

    /// What is wrong with an invalid lexeme that begins as a token does. It was read up to `after`.
    fn flaw(&mut self, lexeme: Lexeme, after: Cursor) -> Option<Flaw>;

    /// Whether more text could make all from `start` on one skip or wanted token, in the mode `at`.
    fn is_cut_off(&mut self, start: usize, at: Cursor, is_wanted: &dyn Fn(Kind) -> bool) -> bool;

    /// Whether a match of this kind is a soft token, or the start of one.
    fn is_soft(&self, kind: Kind) -> bool;

    /// The tokens of `layout`, if the grammar has one.
    fn layout(&self) -> Option<Layout>;

    /// What becomes of the point `at` when recovery changes a token there.
    fn after_edit(&mut self, kind: Kind, edit: TokenEdit, at: Cursor) -> Cursor;

    /// The point at the earlier `position`, as it was when it was passed. `shifted` are the tokens
    /// since then that are still on the stack, the last one first.
    fn rewind(&mut self, at: Cursor, shifted: &[Kind], position: usize) -> Cursor;

    /// The point in front of the first token of the line at `at`, which is put in a `block` whatever its
    /// indentation is. Gives `None` unless `layout` is about to measure a line.
    fn realign(&mut self, at: Cursor, block: BlockChoice) -> Option<Cursor>;
}

/// The block that a wrongly indented line is put in.
#[derive(Clone, Copy)]
pub enum BlockChoice {
    Innermost,
    /// A new one that is so many columns deeper.
    Deeper(usize),
    /// A new one that is as deep as the lines after it.
    AsLinesAfter,
}

/// A change to one token, which may have an effect on the lexer's mode and on the layout.
#[derive(Clone, Copy)]
pub enum TokenEdit {
    Insert,
    /// The token is passed over. Taking it would have led to `after`.
    Delete {
        after: Cursor,
    },
    /// The token is popped off the parser's stack.
    Pop,
}

impl dyn Source + '_ {
    /// The gap in front of a lexeme that was read at `at`, as far as implied tokens ask for it.
    pub(crate) fn gap(&self, at: Cursor, lexeme: Lexeme) -> Gap {
        self.bytes().map_or(Gap::WithinLine, |text| Gap::of_text(text, at.position, lexeme.start))
    }

    pub(crate) fn after_inserting(&mut self, kind: Kind, mut at: Cursor) -> Cursor {
        at.context.follows_implied = false;
        self.lexer().map_or(at, |lexer| lexer.after_edit(kind, TokenEdit::Insert, at))
    }

    pub(crate) fn after_deleting(&mut self, kind: Kind, at: Cursor, after: Cursor) -> Cursor {
        self.lexer().map_or(after, |lexer| lexer.after_edit(kind, TokenEdit::Delete { after }, at))
    }

    pub(crate) fn after_popping(&mut self, kind: Kind, at: Cursor) -> Cursor {
        self.lexer().map_or(at, |lexer| lexer.after_edit(kind, TokenEdit::Pop, at))
    }

    pub(crate) fn flaw(&mut self, lexeme: Lexeme, after: Cursor) -> Option<Flaw> {
        self.lexer()?.flaw(lexeme, after)
    }

    /// What a message quotes of the lexeme. A `newline` is better described by its name.
    pub(crate) fn text(&mut self, lexeme: Lexeme) -> Option<&[u8]> {
        let is_newline = self.lexer()?.layout().is_some_and(|it| it.newline == lexeme.kind);
        self.bytes()?.get(lexeme.start..lexeme.end).filter(|_| !is_newline)
    }
}

/// What is wrong with an invalid token that begins as a proper one does.
#[derive(Clone, Copy, Debug)]
pub struct Flaw {
    pub kind: FlawKind,
    /// What it was meant to be, or `None` for a skip.
    pub token: Option<Kind>,
    /// The mistake, or else the opener.
    pub span: Span,
    /// The end of the whole token.
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    Mistake,
    /// The token's line or the input ends before the token does.
    Unclosed,
    /// The token's closer or its `then` function finds no end.
    Unended,
    /// The token's `then` function rejected what comes after the match.
    Malformed,
    /// The token's guard rejected the match.
    Refused,
}

/// Hands the engine's loop one token after another. The last one handed over is *current*.
pub trait Feed {
    /// What a token's value is made from: its text, or the user's own token.
    type Payload;

    fn source(&mut self) -> &mut dyn Source;

    /// Makes a token current that was found by way of the [`Source`]. Tells whether it ends at
    /// `next`, so that [`Feed::next`] can go on from it.
    fn present(&mut self, token: Token, next: Cursor) -> bool;

    /// Reads the best match after the current token, which ends at `before`.
    fn next(&mut self, before: usize) -> Lexeme;

    /// The kind of the best match at `at`, which moves past it. The current token stays as it is.
    fn peek(&mut self, at: &mut Cursor) -> Kind;

    /// Lends out the payload of the current token.
    fn inspect<T>(&self, current: Lexeme, look: impl FnOnce(&Self::Payload) -> T) -> T;

    /// Gives the payload of the current token, which is being shifted.
    fn take(&mut self, current: Lexeme) -> Self::Payload;

    /// Returns the current token to the input, as the parser has not taken it.
    fn put_back(&mut self, current: Lexeme);

    /// The point after the last token that was taken, which ends at `before`.
    fn cursor(&self, before: usize) -> Cursor;

    /// The next skip with an action that ends by `until`: the action's number, the skip's span and
    /// its text.
    fn next_skip(&mut self, until: usize) -> Option<(u16, Span, Self::Payload)>;

    /// Tells [`Feed::next_skip`] that a token has been shifted.
    fn pass(&mut self, token: Lexeme);

    /// Whether [`Feed::next_skip`] may find anything.
    fn has_skips(&self) -> bool;
}

/// What direct code asks of its feed when it turns to the tables. It keeps no cursor of its own.
pub trait DirectFeed: Feed {
    /// Returns the last token to the input, and gives the point in front of it.
    fn unread(&mut self, last: Lexeme) -> Cursor;

    /// The point after the last token, which has been read and not shifted.
    fn cursor_after(&mut self, last: Lexeme) -> Cursor;
}

/// How direct code reads the tokens of another lexer, whose payloads it keeps in its own locals.
pub trait ExternFeed: DirectFeed {
    /// The iterator's next token, after one that ends at `last_end`. Direct code that never looks
    /// ahead needs no more than this.
    fn pull(&mut self, last_end: usize) -> (Lexeme, Self::Payload);

    /// The next token, which may have been read ahead.
    fn advance(&mut self) -> (Lexeme, Self::Payload);
}
