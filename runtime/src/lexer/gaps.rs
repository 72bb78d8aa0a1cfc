//! Cuts the text between the tokens that a parser has shifted into the leaves of a syntax tree.
//!
//! A leaf's kind is a token's, or zero for text that is no token. After the tokens comes one kind
//! for skipped text that matches no skip, and then one for each pattern.

use super::input::Subject;
use super::scanner::{Query, Scanner, all_soft_tokens};
use super::stacks::Modes;
use super::{byte_at, run_of};
use crate::source::StackId;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, DEAD, Lexicon, Refusal};

pub(crate) const NO_TOKEN: u16 = 0;
const KNOWN_STATES: usize = 32;

#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    pub kind: u16,
    pub end: usize,
    /// Otherwise recovery has dropped it.
    pub is_trivia: bool,
}

pub(crate) struct Gaps<'a> {
    lexicon: &'static Lexicon,
    input: Subject<'a>,
    scanner: Scanner,
    stacks: Modes,
    modes: StackId,
    /// The kind of a run of spaces in the top mode, if that is one plain skip.
    spaces: Option<u16>,
    /// Some states, each with its plain kind.
    known: [(u16, Option<u16>); KNOWN_STATES],
    soft_tokens: Vec<Refusal>,
    /// The end of the last run of blanks that was looked at, and whether it starts its line.
    blanks: (usize, bool),
}

impl<'a> Gaps<'a> {
    pub(super) fn new(lexicon: &'static Lexicon, input: Subject<'a>) -> Self {
        let mut gaps = Self {
            lexicon,
            input,
            scanner: Scanner::default(),
            stacks: Modes::default(),
            modes: StackId::EMPTY,
            spaces: None,
            known: [(DEAD, None); KNOWN_STATES],
            soft_tokens: all_soft_tokens(lexicon),
            blanks: (0, false),
        };
        gaps.spaces = gaps.kind_of_spaces();
        gaps
    }

    /// Goes back to the point in front of the `undone` tokens, which come in reverse order.
    pub fn rewind(&mut self, undone: &[Kind]) {
        self.modes = self.stacks.rewind(self.lexicon, self.modes, undone);
        self.spaces = self.kind_of_spaces();
        self.blanks = (0, false);
    }

    /// Goes with each token that is shifted.
    #[inline(always)]
    pub fn follow(&mut self, kind: Kind) {
        self.change_mode(self.lexicon.change_of(kind));
    }

    #[inline(always)]
    fn change_mode(&mut self, change: Change) {
        if change != Change::Stay {
            self.modes = self.stacks.apply(self.modes, change);
            self.spaces = self.kind_of_spaces();
        }
    }

    #[inline(never)]
    fn kind_of_spaces(&self) -> Option<u16> {
        let state = self.next_state(self.lexicon.start(self.stacks.top(self.modes)), b' ')?;
        self.plain_kind(state).filter(|_| self.next_state(state, b' ') == Some(state))
    }

    /// The kind of the leaf, if a gap is empty or one leaf of spaces. Most are.
    #[inline(always)]
    pub fn spaces(&self, start: usize, until: usize) -> Option<u16> {
        let bytes = self.input.bytes();
        // One test for both, as a gap is empty about as often as it is one space.
        let is_short = until.wrapping_sub(start) <= usize::from(byte_at(bytes, start) == b' ');
        self.spaces.filter(|_| is_short || start < until && run_of::<b' '>(bytes, start) >= until)
    }

    /// The leaf at `start`, in a gap that ends at `until`.
    #[inline(always)]
    pub fn leaf(&mut self, start: usize, until: usize) -> Leaf {
        self.plain_skip(start, until).unwrap_or_else(|| self.any_leaf(start, until))
    }

    /// Nearly every leaf is a skip that the automaton decides alone, and that ends where it stops.
    #[inline(always)]
    fn plain_skip(&mut self, mut at: usize, until: usize) -> Option<Leaf> {
        let bytes = &self.input.bytes()[..until];
        let mut state = self.lexicon.start(self.stacks.top(self.modes));
        while let Some(&byte) = bytes.get(at) {
            match self.next_state(state, byte)? {
                DEAD => break,
                next if next != state => (state, at) = (next, at + 1),
                // In a loop no step waits for the one before.
                _ => {
                    at = if byte == b' ' { run_of::<b' '>(bytes, at) } else { at + 1 };
                    let stays = |&&byte: &&u8| self.next_state(state, byte) == Some(state);
                    at += bytes[at..].iter().take_while(stays).count();
                }
            }
        }
        let slot = usize::from(state) % KNOWN_STATES;
        if self.known[slot].0 != state {
            self.known[slot] = (state, self.plain_kind(state));
        }
        Some(Leaf { kind: self.known[slot].1?, end: at, is_trivia: true })
    }

    /// `None` beyond ASCII.
    #[inline(always)]
    fn next_state(&self, state: u16, byte: u8) -> Option<u16> {
        let class = usize::from(*self.lexicon.ascii.get(usize::from(byte))?);
        let cell = usize::from(state) * self.lexicon.class_count + class;
        Some(u16::from_le_bytes(self.lexicon.transitions.as_chunks().0[cell]))
    }

    /// The kind of what matches in `state`, if that is trivia and there is no more to it.
    #[inline]
    fn plain_kind(&self, state: u16) -> Option<u16> {
        let pattern = self.lexicon.winner(state, &[])?;
        let effect = self.lexicon.effect(pattern);
        let is_plain =
            effect.change == Change::Stay && effect.guard.is_none() && !effect.is_opener();
        self.trivia_kind(pattern).filter(|_| is_plain)
    }

    #[cold]
    fn any_leaf(&mut self, start: usize, until: usize) -> Leaf {
        let skipped = |end: usize| Leaf { kind: self.skipped(), end, is_trivia: true };
        if self.input.past_mark(start) > start {
            return skipped(self.input.past_mark(start));
        }
        if let Some(leaf) = self.matched(start, until) {
            return leaf;
        }
        let indentation = self.end_of_indentation(start).min(until);
        let is_trivia = indentation > start;
        if !is_trivia && let Some(flaw) = self.scanner.flaw(self.query(), start) {
            return Leaf { kind: NO_TOKEN, end: flaw.end.min(until), is_trivia };
        }
        let mut end = start + self.input.character(start).1;
        while end < if is_trivia { indentation } else { until } && !self.starts_match(end) {
            end += self.input.character(end).1;
        }
        Leaf { kind: if is_trivia { self.skipped() } else { NO_TOKEN }, end, is_trivia }
    }

    fn matched(&mut self, start: usize, until: usize) -> Option<Leaf> {
        let query = self.query();
        self.scanner.forget_before(start);
        let found = self.scanner.best(Query { refused: &self.soft_tokens, ..query }, start);
        let found = found.or_else(|| self.scanner.best(query, start))?;
        let piece = self.scanner.whole(query, start, found);
        if piece.kind == Some(Kind::INVALID) || piece.end > until {
            return Some(Leaf { kind: NO_TOKEN, end: piece.end.min(until), is_trivia: false });
        }
        self.change_mode(piece.change);
        let trivia = self.trivia_kind(found.pattern);
        Some(Leaf {
            kind: trivia.or(piece.kind.map(|kind| kind.0))?,
            end: piece.end,
            is_trivia: trivia.is_some(),
        })
    }

    /// A string with a mistake in it counts.
    fn starts_match(&mut self, at: usize) -> bool {
        let query = self.query();
        self.scanner.best(query, at).is_some() || self.scanner.flaw(query, at).is_some()
    }

    fn query(&self) -> Query<'a> {
        Query::new(self.lexicon, self.input, self.stacks.top(self.modes))
    }

    /// Under `layout`, the blanks that start a line need no skip.
    fn end_of_indentation(&mut self, at: usize) -> usize {
        let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t' | b'\x0C');
        if at >= self.blanks.0 && self.lexicon.layout.is_some() {
            let (before, rest) = self.input.bytes().split_at(at);
            let line = at - before.iter().rev().take_while(is_blank).count();
            let starts_line =
                line == self.input.past_mark(0) || matches!(before[line - 1], b'\n' | b'\r');
            self.blanks = (at + rest.iter().take_while(is_blank).count(), starts_line);
        }
        if self.blanks.1 { self.blanks.0 } else { at }
    }

    fn skipped(&self) -> u16 {
        self.lexicon.placeholders.len() as u16
    }

    /// `None` for the pattern of a token, unless that is a line break of `layout`.
    #[inline]
    fn trivia_kind(&self, pattern: u16) -> Option<u16> {
        match self.lexicon.effect(pattern).kind.filter(|&kind| kind.0 < self.skipped()) {
            None => Some(self.skipped() + 1 + pattern),
            Some(kind) => {
                self.lexicon.layout.filter(|it| it.newline == kind).map(|_| self.skipped())
            }
        }
    }
}
