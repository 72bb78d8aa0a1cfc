//! What a token does to the layout when it is taken or inserted, deleted, or popped by recovery.

use super::nesting::{Frame, Width};
use super::{Layout, Phase, Place, Scan};
use crate::source::{BAD_DEDENT, BAD_TABS, Cursor, END};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Newline,
    Indent,
    Dedent,
    BadIndentation,
    Other,
}

impl Layout {
    fn role(&self, kind: u16) -> Role {
        match self.tokens.blocks {
            _ if kind == self.tokens.newline => Role::Newline,
            Some((indent, _)) if kind == indent => Role::Indent,
            Some((_, dedent)) if kind == dedent => Role::Dedent,
            _ if matches!(kind, BAD_DEDENT | BAD_TABS) => Role::BadIndentation,
            _ => Role::Other,
        }
    }

    pub fn after_taking(&mut self, scan: &mut dyn Scan, kind: u16, mut at: Cursor) -> Cursor {
        let Place { mut open, mut phase } = Place::of(at);
        let top = self.nesting.split(open).0;
        match self.role(kind) {
            // A token that is inserted before a line joins it, unless that would hide its indentation.
            Role::Other if phase == Phase::LineStart => {
                let gap = self.gap(scan, at, false);
                let (aligned, verdict) = self.align(open, gap.width);
                if gap.first.kind == END {
                    phase = Phase::InLine;
                } else if verdict.is_none() {
                    (at.position, at.modes, open, phase) =
                        (gap.first.start, gap.modes, aligned, Phase::InLine);
                }
                if phase == Phase::InLine {
                    open = self.after_bracket(open, kind, self.tokens.brackets);
                }
            }
            Role::Other => {
                (open, phase) =
                    (self.after_bracket(open, kind, self.tokens.brackets), Phase::InLine)
            }
            _ if top.is_bracket() => {}
            Role::Newline => {
                let last = at.position.checked_sub(1).and_then(|it| scan.subject().bytes().get(it));
                phase = match (phase, last) {
                    (Phase::LastLine | Phase::Ended, _) => Phase::Ended,
                    (_, None | Some(b'\n' | b'\r')) => Phase::LineStart,
                    _ => Phase::Aligned,
                };
            }
            Role::Indent => {
                // An `indent` that the text lacks holds just the next line.
                let mut width = top.width().next();
                if phase == Phase::LineStart {
                    let gap = self.gap(scan, at, false);
                    if gap.first.kind != END && gap.width.wide > top.width().wide {
                        width = gap.width;
                    } else {
                        (at.position, at.modes, phase) =
                            (gap.first.start, gap.modes, Phase::Aligned);
                    }
                }
                open = self.nesting.push(open, Frame::Block(width));
            }
            Role::Dedent => open = self.without_block(open),
            // The line goes on in the block that it is in, or in a new one if it looks deeper.
            Role::BadIndentation => {
                let line = self.gap(scan, at, false).width;
                let is_deeper = line.wide > top.width().wide;
                let width = if is_deeper { Width { narrow: 0, ..top.width() } } else { line };
                open = self.nesting.push(open, Frame::Phantom(width));
            }
        }
        Place { open, phase }.put(at)
    }

    /// `after` is where the token would have led from `at`.
    pub fn after_deleting(
        &mut self,
        scan: &mut dyn Scan,
        kind: u16,
        at: Cursor,
        after: Cursor,
    ) -> Cursor {
        let (was, Place { open, phase }) = (Place::of(at), Place::of(after));
        let (top, under) = self.nesting.split(open);
        let open = match self.role(kind) {
            Role::Indent => self.nesting.push(under, Frame::Phantom(top.width())),
            // The block goes on at the line's own indentation.
            Role::Dedent if phase == Phase::LineStart => {
                let line = self.gap(scan, after, false).width;
                self.nesting.push(under, Frame::Block(line))
            }
            Role::Other if was.phase == Phase::InLine => was.open,
            Role::Other if top.is_bracket() => under,
            _ => open,
        };
        Place { open, phase }.put(after)
    }

    /// Undoes a token that was taken. Tokens are dropped from the last one on.
    pub fn after_dropping(&mut self, kind: u16, at: Cursor) -> Cursor {
        let Place { open, phase } = Place::of(at);
        let (top, under) = self.nesting.split(open);
        let pair = self.tokens.brackets.iter().find(|pair| pair.1 == kind);
        let open = match (self.role(kind), pair) {
            (Role::Other, _) if top == Frame::Bracket(kind) => under,
            (Role::Other, Some(&(opener, _))) => self.nesting.push(open, Frame::Bracket(opener)),
            _ if top.is_bracket() => open,
            (Role::Indent, _) => self.without_block(open),
            (Role::Dedent, _) => self.nesting.push(open, Frame::Block(top.width().next())),
            _ => open,
        };
        Place { open, phase }.put(at)
    }

    /// For a token within a line. Only the `pairs` that have it are needed.
    #[inline(always)]
    pub fn take_bracket(&mut self, place: &mut Place, kind: u16, pairs: &[(u16, u16)]) {
        *place = Place { open: self.after_bracket(place.open, kind, pairs), phase: Phase::InLine };
    }

    /// A closer closes only the innermost bracket, and only if they are a pair.
    #[inline(always)]
    fn after_bracket(&mut self, open: u32, kind: u16, pairs: &[(u16, u16)]) -> u32 {
        match self.nesting.split(open) {
            (Frame::Bracket(opener), under) if pairs.contains(&(opener, kind)) => under,
            _ if pairs.iter().any(|pair| pair.0 == kind) => {
                self.nesting.push(open, Frame::Bracket(kind))
            }
            _ => open,
        }
    }

    /// The parser is out of its innermost block. The text may still be in it.
    fn without_block(&mut self, open: u32) -> u32 {
        let Some(under) = self.nesting.under_block(open) else { return open };
        self.nesting.push(under, Frame::Phantom(self.nesting.split(open).0.width()))
    }
}
