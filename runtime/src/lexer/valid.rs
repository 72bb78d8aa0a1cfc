//! The tokens of a text that is read once and has no errors.
//!
//! No point is ever gone back to, so the open blocks and brackets of `layout` are plain stacks.

use super::input::{Functions, Input};
use super::layout::Width;
use super::reader::Direct;
use super::text::Text;
use crate::source::{END, INVALID, Lexeme};
use alloc::vec::Vec;
use core::marker::PhantomData;
use sentential_format::lexicon::{Layout, Lexicon};

/// Reads each line break as a token.
struct WithoutLayout<D>(PhantomData<D>);

impl<D: Direct> Direct for WithoutLayout<D> {
    type Input = D::Input;

    const HAS_MODES: bool = D::HAS_MODES;
    const HAS_LAYOUT: bool = false;
    const HAS_SKIP_ACTIONS: bool = D::HAS_SKIP_ACTIONS;

    #[inline(always)]
    fn token(input: &Self::Input, position: usize, mode: u16) -> (u16, usize, usize) {
        D::token(input, position, mode)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    InLine,
    LineStart,
    /// The line's first token has been read, and waits for those of the layout.
    Waiting,
}

/// Each method that needs the lexicon takes it, so that it can be a constant.
pub(crate) struct ValidText<'a, D: Direct> {
    text: Text<'a, WithoutLayout<D>>,
    phase: Phase,
    waiting: Lexeme,
    /// The indentation of the last line, and where that ends.
    line: (Width, usize),
    /// That of the innermost block, and of those around it.
    block: Width,
    outer_blocks: Vec<Width>,
    brackets: Vec<u16>,
}

impl<'a, D: Direct> ValidText<'a, D> {
    pub fn new(
        lexicon: &'static Lexicon,
        functions: &'static Functions<D::Input>,
        input: &'a D::Input,
    ) -> Self {
        let (line, block, outer_blocks, brackets) = Default::default();
        let (text, waiting) =
            (Text::with_direct(lexicon, functions, input), Lexeme { kind: END, start: 0, end: 0 });
        let mut this =
            Self { text, phase: Phase::LineStart, waiting, line, block, outer_blocks, brackets };
        this.measure(input.subject(functions).past_mark(0));
        this
    }

    #[inline(always)]
    fn measure(&mut self, line: usize) {
        let (width, length) = Width::of(&self.text.input().bytes()[line..]);
        self.line = (width, line + length);
    }

    /// The best match after the token that ends at `before`. It is invalid if the layout is.
    #[inline(always)]
    pub fn next(&mut self, lexicon: &Lexicon, before: usize) -> (u16, usize, usize) {
        let mut at = before;
        while lexicon.layout.is_none() || self.phase != Phase::Waiting {
            let Lexeme { kind, start, end } = self.text.token(at);
            let Some(layout) = &lexicon.layout else { return (kind, start, end) };
            at = end;
            if kind == layout.newline {
                self.measure(end);
                if self.phase == Phase::InLine && self.brackets.is_empty() {
                    self.phase = Phase::LineStart;
                    return (kind, start, end);
                }
            } else if self.phase == Phase::InLine && !matches!(kind, END | INVALID) {
                return (kind, start, end);
            } else if kind == END {
                let phase = core::mem::replace(&mut self.phase, Phase::Waiting);
                (self.waiting, self.line.0) = (Lexeme { kind, start, end }, Width::default());
                if phase == Phase::InLine {
                    let kind = if self.brackets.is_empty() { layout.newline } else { INVALID };
                    return (kind, before, before);
                }
            } else if kind != INVALID {
                (self.phase, self.waiting) = (Phase::Waiting, Lexeme { kind, start, end });
            } else if end > self.line.1 {
                // Only indentation needs no skip.
                return (kind, start, end);
            }
        }
        if let Some(Layout { blocks: Some(tokens), .. }) = lexicon.layout
            && self.line.0 != self.block
        {
            return (self.open_or_close(tokens), before, before);
        }
        self.phase = Phase::InLine;
        (self.waiting.kind, self.waiting.start, self.waiting.end)
    }

    #[inline(always)]
    fn open_or_close(&mut self, (indent, dedent): (u16, u16)) -> u16 {
        let (line, block) = (self.line.0, self.block);
        if line.wide > block.wide && line.narrow > block.narrow {
            self.outer_blocks.push(core::mem::replace(&mut self.block, line));
            return indent;
        }
        self.block = self.outer_blocks.pop().unwrap_or(block);
        if line.wide < block.wide && line.wide <= self.block.wide { dedent } else { INVALID }
    }

    /// The token that stands where `lexeme` may be soft. It is `None` if that could change the layout.
    pub fn settle(
        &mut self,
        lexicon: &Lexicon,
        lexeme: Lexeme,
        before: usize,
        mut takes: impl FnMut(u16) -> bool,
    ) -> Option<Lexeme> {
        let found = self.text.settle(lexeme, before, |_, soft| takes(soft));
        let is_in_place = |layout: Layout| {
            found.start == lexeme.start && ![END, layout.newline].contains(&found.kind)
        };
        lexicon.layout.is_none_or(is_in_place).then_some(found)
    }

    /// Goes with each token that is shifted.
    #[inline(always)]
    pub fn follow(&mut self, lexicon: &Lexicon, kind: u16) {
        if D::HAS_MODES {
            self.text.change_mode(lexicon.change_of(kind));
        }
        let Some(Layout { brackets: pairs, .. }) = lexicon.layout else { return };
        if !pairs.iter().any(|pair| pair.0 == kind || pair.1 == kind) {
            return;
        }
        match self.brackets.last() {
            Some(&opener) if pairs.contains(&(opener, kind)) => _ = self.brackets.pop(),
            _ if pairs.iter().any(|pair| pair.0 == kind) => self.brackets.push(kind),
            _ => {}
        }
    }
}
