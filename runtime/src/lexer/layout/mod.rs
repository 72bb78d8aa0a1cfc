//! `layout`: makes tokens of line breaks and indentation.
//!
//! All that it knows at a point of the input is in the [`Context`], and follows from the tokens that
//! the parser has taken. So lookahead and recovery can try readings as they do without it.

mod blocks;
mod effects;

use super::reader::{Reader, Rereading};
use super::stacks::Stacks;
use crate::source::{Context, Lexeme, Passed, Phase, StackId};
use alloc::collections::BTreeMap;
use blocks::{Blocks, Width};
use sentential_format::kind::Kind;
use sentential_format::lexicon::Layout as Tokens;

/// A gap of this many bytes is remembered, as recovery may cross it many times. Shorter ones cost
/// less to scan again than to store.
const LONG_GAP: usize = 1024;

/// A way to run the lexer under the layout, which gives each line break as a `newline`.
pub(super) trait Scan {
    /// Whether the same text may be asked for again and again.
    const REREADS: bool;

    /// The tokens of `layout`. They are constants where the scanner is compiled for one grammar.
    fn tokens(reader: &Reader<'_>) -> Tokens;

    /// The first token from `position` on. The skips before it may change `modes`.
    fn token(reader: &mut Reader<'_>, position: usize, modes: &mut StackId) -> Lexeme;
}

/// The stretch from the start of a line to the first token on it or on a later one.
#[derive(Clone, Copy, Debug)]
struct Gap {
    from: (usize, StackId),
    first: Lexeme,
    /// The stack of modes at `first`.
    modes: StackId,
    /// The start of the line of `first`. The width is measured only if the layout has blocks.
    line: usize,
    width: Width,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    blocks: Blocks,
    /// A frame is the kind of an opener.
    brackets: Stacks<u16>,
    /// The last gap in which an `indent`, a `dedent` or a fault was due. It is read again after that.
    last_gap: Option<Gap>,
    long_gaps: BTreeMap<(usize, StackId), Gap>,
}

impl Layout {
    /// The token after one that ends at `before`. `context` becomes what it is in front of it.
    pub fn read(
        &mut self,
        reader: &mut Reader<'_>,
        context: &mut Context,
        before: usize,
    ) -> Passed {
        if let Phase::InLine | Phase::Aligned = context.phase {
            let lexeme = reader.reread(before, &mut context.modes);
            return self.after_scan::<Rereading>(reader, context, lexeme, before).into();
        }
        self.read_between_lines::<Rereading>(reader, context, before).into()
    }

    /// What the parser gets where the scanner has found `lexeme` within a line.
    #[inline(always)]
    pub fn after_scan<S: Scan>(
        &mut self,
        reader: &mut Reader<'_>,
        context: &mut Context,
        lexeme: Lexeme,
        before: usize,
    ) -> Lexeme {
        let is_newline = lexeme.kind == S::tokens(reader).newline;
        if is_newline && context.is_in_brackets() {
            return self.read_joined_line::<S>(reader, context, lexeme.end).into();
        }
        if is_newline && context.phase == Phase::Aligned {
            context.phase = Phase::LineStart;
            return self.read(reader, context, lexeme.end).into();
        }
        if lexeme.kind == Kind::END && !context.is_in_brackets() {
            context.phase =
                if context.phase == Phase::InLine { Phase::LastLine } else { Phase::Ended };
            return self.read(reader, context, before).into();
        }
        lexeme
    }

    /// Where the gap before a line with bad indentation began. Reading goes on from there.
    pub fn last_gap_start(&self) -> Option<usize> {
        self.last_gap.map(|gap| gap.from.0)
    }

    #[inline(never)]
    fn read_joined_line<S: Scan>(
        &mut self,
        reader: &mut Reader<'_>,
        context: &mut Context,
        line: usize,
    ) -> Passed {
        let gap = self.gap::<S>(reader, line, context.modes);
        context.modes = gap.modes;
        gap.first.into()
    }

    /// [`Layout::read`] in any phase but [`Phase::InLine`].
    #[inline(always)]
    pub fn read_between_lines<S: Scan>(
        &mut self,
        reader: &mut Reader<'_>,
        context: &mut Context,
        before: usize,
    ) -> Lexeme {
        let tokens = S::tokens(reader);
        if context.phase == Phase::Aligned {
            return self.read(reader, context, before).into();
        }
        if context.phase == Phase::LineStart {
            let gap = self.gap::<S>(reader, before, context.modes);
            if gap.first.kind != Kind::END {
                let due;
                (context.blocks, due) = self.align(tokens, context.blocks, gap.width);
                if due.is_some() {
                    self.last_gap = Some(gap);
                }
                return match due {
                    None => {
                        (context.modes, context.phase) = (gap.modes, Phase::Aligned);
                        gap.first
                    }
                    Some(kind) if kind.is_bad_indentation() => {
                        let blanks = Width::of(&reader.input.bytes()[gap.line..]).1;
                        Lexeme { kind, start: gap.line, end: gap.line + blanks }
                    }
                    Some(kind) => Lexeme::empty(kind, before),
                };
            }
            context.phase = Phase::Ended;
        }
        match tokens.blocks {
            _ if context.phase == Phase::LastLine => Lexeme::empty(tokens.newline, before),
            Some((_, dedent)) if self.blocks.under_block(context.blocks).is_some() => {
                Lexeme::empty(dedent, before)
            }
            _ => Lexeme::empty(Kind::END, reader.input.len()),
        }
    }

    #[inline(always)]
    fn align(&self, tokens: Tokens, open: StackId, line: Width) -> (StackId, Option<Kind>) {
        match tokens.blocks {
            Some(kinds) if line != self.blocks.width(open) => self.blocks.align(open, line, kinds),
            _ => (open, None),
        }
    }

    #[inline(always)]
    fn gap<S: Scan>(&mut self, reader: &mut Reader<'_>, position: usize, modes: StackId) -> Gap {
        let from = (position, modes);
        if let Some(gap) = self.last_gap.as_ref().filter(|gap| gap.from == from) {
            return *gap;
        }
        let known = S::REREADS.then(|| self.long_gaps.get(&from).copied()).flatten();
        let gap = known.unwrap_or_else(
            #[inline(always)]
            || scan_gap::<S>(reader, from),
        );
        if S::REREADS && gap.first.start - position >= LONG_GAP {
            self.long_gaps.insert(from, gap);
        }
        gap
    }
}

#[inline(always)]
fn scan_gap<S: Scan>(reader: &mut Reader<'_>, from: (usize, StackId)) -> Gap {
    let (mut position, mut modes) = from;
    let mut line = reader.input.past_mark(position);
    // The end of the line's blanks, once that is needed.
    let mut indentation = None;
    let first = loop {
        let mut first = S::token(reader, position, &mut modes);
        if first.kind >= Kind::FIRST_UNFINISHED {
            first = reader.first_of_line(first.into(), &mut modes).into();
        }
        position = first.end;
        if first.kind == S::tokens(reader).newline {
            (line, indentation) = (first.end, None);
            continue;
        }
        // Indentation needs no skip of its own.
        let measure = || line + Width::of(&reader.input.bytes()[line..]).1;
        if first.kind != Kind::INVALID || first.end > *indentation.get_or_insert_with(measure) {
            break first;
        }
    };
    let width = match S::tokens(reader).blocks {
        Some(_) => Width::of(reader.input.bytes().get(line..).unwrap_or_default()).0,
        None => Width::default(),
    };
    Gap { from, first, modes, line, width }
}
