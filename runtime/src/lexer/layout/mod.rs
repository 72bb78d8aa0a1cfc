//! `layout`: makes tokens of line breaks and indentation.
//!
//! All that it knows at a point of the input is in the cursor, and follows from the tokens that the
//! parser has taken. So lookahead and recovery can try readings as they do without it.

mod effects;
mod nesting;

pub(super) use nesting::Width;

use super::input::Subject;
use crate::source::{BAD_DEDENT, BAD_TABS, Cursor, END, INVALID, Lexeme};
use alloc::collections::BTreeMap;
use core::cmp::Ordering;
use nesting::{Frame, Nesting};
use sentential_format::lexicon::Layout as Tokens;

/// A gap of this many bytes is remembered, as recovery may cross it many times.
const LONG_GAP: usize = 1024;

/// The lexer under the layout, which gives each line break as a `newline`.
pub(super) trait Scan {
    fn subject(&self) -> Subject<'_>;

    /// The token at `at`, and the stack of modes after the skips before it.
    fn token(&mut self, at: Cursor, refused: &[u16], is_for_good: bool) -> (Lexeme, u32);
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Phase {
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

/// What a cursor's `layout` stands for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    /// A stack of the `Nesting`.
    open: u32,
    pub phase: Phase,
}

impl Place {
    #[inline(always)]
    pub fn of(at: Cursor) -> Self {
        let phase = match at.layout & 7 {
            0 => Phase::LineStart,
            1 => Phase::Aligned,
            2 => Phase::InLine,
            3 => Phase::LastLine,
            _ => Phase::Ended,
        };
        Self { open: at.layout >> 3, phase }
    }

    #[inline(always)]
    pub fn put(self, at: Cursor) -> Cursor {
        Cursor { layout: self.open << 3 | self.phase as u32, ..at }
    }

    #[inline(always)]
    pub fn in_phase(at: Cursor, phase: Phase) -> Cursor {
        Self { open: at.layout >> 3, phase }.put(at)
    }
}

/// From the start of a line to the first token on it or on a later one.
#[derive(Clone, Copy, Debug)]
struct Gap {
    first: Lexeme,
    modes: u32,
    /// The blanks that the token's line starts with.
    blanks: (usize, usize),
    width: Width,
}

#[derive(Debug)]
pub(super) struct Layout {
    tokens: Tokens,
    nesting: Nesting,
    /// By position and modes. Each `indent` and `dedent` is followed by the same gap again.
    last_gap: Option<((usize, u32), Gap)>,
    long_gaps: BTreeMap<(usize, u32), Gap>,
}

/// What a read is asked.
pub(super) struct Request<'a> {
    /// The end of the token before, where the empty tokens lie.
    pub before: usize,
    pub refused: &'a [u16],
    pub is_for_good: bool,
}

impl Layout {
    pub fn new(tokens: Tokens) -> Self {
        Self { tokens, nesting: Nesting::default(), last_gap: None, long_gaps: BTreeMap::new() }
    }

    #[inline(always)]
    pub fn is_newline(&self, kind: u16) -> bool {
        kind == self.tokens.newline
    }

    #[inline(always)]
    pub fn is_in_brackets(&self, at: Cursor) -> bool {
        self.nesting.split(Place::of(at).open).0.is_bracket()
    }

    /// The token at `at`, and the point at its end as it is until the token is taken.
    pub fn read(
        &mut self,
        scan: &mut dyn Scan,
        mut at: Cursor,
        request: Request,
    ) -> (Lexeme, Cursor) {
        let Request { mut before, refused, is_for_good } = request;
        loop {
            let Place { open, phase } = Place::of(at);
            let empty = |kind, at| {
                (Lexeme { kind, start: before, end: before }, Cursor { position: before, ..at })
            };
            match (phase, self.tokens.blocks) {
                (Phase::LastLine, _) => return empty(self.tokens.newline, at),
                (Phase::Ended, Some((_, dedent))) if self.nesting.under_block(open).is_some() => {
                    return empty(dedent, at);
                }
                (Phase::Ended, _) => {
                    let end = scan.subject().len();
                    return (Lexeme { kind: END, start: end, end }, Cursor { position: end, ..at });
                }
                (Phase::LineStart, _) => {
                    let gap = self.gap(scan, at, is_for_good);
                    if gap.first.kind == END {
                        at = Place::in_phase(at, Phase::Ended);
                        continue;
                    }
                    let (open, verdict) = self.align(open, gap.width);
                    at = Place { open, phase }.put(at);
                    match verdict {
                        Some(kind @ (BAD_DEDENT | BAD_TABS)) => {
                            return (Lexeme { kind, start: gap.blanks.0, end: gap.blanks.1 }, at);
                        }
                        Some(kind) => return empty(kind, at),
                        None => {
                            at = Place::in_phase(Cursor { modes: gap.modes, ..at }, Phase::Aligned)
                        }
                    }
                    if refused.is_empty() {
                        return (gap.first, Cursor { position: gap.first.end, ..at });
                    }
                    at.position = gap.first.start;
                }
                (Phase::Aligned | Phase::InLine, _) => {
                    let (lexeme, modes) = scan.token(at, refused, is_for_good);
                    at = Cursor { position: lexeme.end, modes, ..at };
                    if !self.is_newline(lexeme.kind) && lexeme.kind != END {
                        return (lexeme, at);
                    }
                    match (lexeme.kind, self.is_in_brackets(at), phase) {
                        (END, true, _) => return (lexeme, at),
                        (END, _, Phase::InLine) => at = Place::in_phase(at, Phase::LastLine),
                        (END, ..) => at = Place::in_phase(at, Phase::Ended),
                        (_, true, _) => {
                            let Gap { first, modes, .. } = self.gap(scan, at, is_for_good);
                            if refused.is_empty() {
                                return (first, Cursor { position: first.end, modes, ..at });
                            }
                            at = Cursor { position: first.start, modes, ..at };
                        }
                        (_, _, Phase::InLine) => return (lexeme, at),
                        _ => (at, before) = (Place::in_phase(at, Phase::LineStart), lexeme.end),
                    }
                }
            }
        }
    }

    fn gap(&mut self, scan: &mut dyn Scan, from: Cursor, is_for_good: bool) -> Gap {
        let key = (from.position, from.modes);
        let last = self.last_gap.filter(|last| last.0 == key).map(|last| last.1);
        if let Some(gap) = last.or_else(|| self.long_gaps.get(&key).copied()) {
            return gap;
        }
        let (mut at, mut line) = (from, scan.subject().past_mark(from.position));
        let gap = 'lines: loop {
            let (width, length) = Width::of(scan.subject().bytes().get(line..).unwrap_or_default());
            loop {
                let (first, modes) = scan.token(at, &[], is_for_good);
                at = Cursor { position: first.end, modes, ..at };
                if first.kind == self.tokens.newline {
                    line = first.end;
                    break;
                }
                // Indentation needs no skip of its own.
                if first.kind != INVALID || first.end > line + length {
                    break 'lines Gap { first, modes, blanks: (line, line + length), width };
                }
            }
        };
        if !is_for_good && gap.first.start - from.position >= LONG_GAP {
            self.long_gaps.insert(key, gap);
        }
        self.last_gap = Some((key, gap));
        gap
    }

    /// What must come before the first token of a line, and the stack without the phantoms that
    /// the line has left.
    fn align(&self, mut open: u32, line: Width) -> (u32, Option<u16>) {
        let Some((indent, dedent)) = self.tokens.blocks else { return (open, None) };
        loop {
            let (frame, under) = self.nesting.split(open);
            let top = frame.width();
            if line == top {
                return (open, None);
            }
            let below = self.nesting.split(under).0.width();
            // A phantom for a bad dedent lies left of the block under it.
            let has_left = line == below
                || line.wide < top.wide && line.wide <= below.wide
                || top.wide < below.wide && below.wide <= line.wide;
            let kind = match line.wide.cmp(&top.wide) {
                _ if has_left && matches!(frame, Frame::Phantom(_)) => {
                    open = under;
                    continue;
                }
                Ordering::Greater if line.narrow > top.narrow => indent,
                Ordering::Greater | Ordering::Equal => BAD_TABS,
                Ordering::Less if line.wide > below.wide => BAD_DEDENT,
                Ordering::Less => dedent,
            };
            return (open, Some(kind));
        }
    }
}
