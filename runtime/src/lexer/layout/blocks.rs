//! Indented blocks, and how a line fits those that are open.

use crate::lexer::run_of;
use crate::lexer::stacks::{Frame, Stacks};
use crate::source::StackId;
use core::cmp::Ordering;
use sentential_format::kind::Kind;

const TAB_STOP: u32 = 8;

/// A line's indentation, measured twice as Python does. If the two measures order two lines
/// differently, the meaning depends on the width of a tab.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Width {
    /// With tab stops every eight columns.
    pub wide: u32,
    /// With a tab as one column.
    pub narrow: u32,
}

impl Width {
    /// The width of the blanks that `line` starts with, and their length in bytes.
    #[inline]
    pub fn of(line: &[u8]) -> (Self, usize) {
        let spaces = run_of::<b' '>(line, 0);
        let columns = u32::try_from(spaces).unwrap_or(u32::MAX);
        let mut width = Self { wide: columns, narrow: columns };
        if !matches!(line.get(spaces), Some(b'\t' | b'\x0C')) {
            return (width, spaces);
        }
        for (length, byte) in line.iter().enumerate().skip(spaces) {
            width = match byte {
                b' ' => width.next(),
                b'\t' => Self { wide: width.wide | (TAB_STOP - 1), ..width }.next(),
                b'\x0C' => Self::default(),
                _ => return (width, length),
            };
        }
        (width, line.len())
    }

    #[inline]
    pub fn next(self) -> Self {
        Self { wide: self.wide.saturating_add(1), narrow: self.narrow.saturating_add(1) }
    }
}

/// An open block. The default stands for the left margin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub width: Width,
    /// A phantom is a block that the text has and the parser does not, after a repair or a `dedent`.
    /// It ends without a token.
    pub is_phantom: bool,
}

impl Frame for Block {
    fn key(self) -> (u32, u64) {
        (self.is_phantom.into(), u64::from(self.width.wide) << 32 | u64::from(self.width.narrow))
    }
}

pub(super) type Blocks = Stacks<Block>;

impl Blocks {
    #[inline(always)]
    pub fn width(&self, open: StackId) -> Width {
        self.top(open).width
    }

    pub fn with_block(&mut self, open: StackId, width: Width) -> StackId {
        self.push(open, Block { width, is_phantom: false }, 0)
    }

    pub fn with_phantom(&mut self, open: StackId, width: Width) -> StackId {
        self.push(open, Block { width, is_phantom: true }, 1)
    }

    /// The stack under the innermost block that the parser knows of, if there is one.
    pub fn under_block(&self, mut open: StackId) -> Option<StackId> {
        while self.top(open).is_phantom {
            open = self.pop(open);
        }
        (open != StackId::EMPTY).then(|| self.pop(open))
    }

    /// The stack once the parser is out of its innermost block. The text may still be in it.
    pub fn without_block(&mut self, open: StackId) -> StackId {
        self.under_block(open).map_or(open, |under| self.with_phantom(under, self.width(open)))
    }

    /// The stack without the phantoms that a line has left, and what must come before the line's
    /// first token: one of the two `tokens`, which are `indent` and `dedent`, or a fault.
    #[inline]
    pub fn align(
        &self,
        mut open: StackId,
        line: Width,
        (indent, dedent): (Kind, Kind),
    ) -> (StackId, Option<Kind>) {
        loop {
            let Block { width: top, is_phantom } = self.top(open);
            if line == top {
                return (open, None);
            }
            let below = self.width(self.pop(open));
            // A phantom for a bad dedent lies left of the block under it.
            let has_left = line == below
                || line.wide < top.wide && line.wide <= below.wide
                || top.wide < below.wide && below.wide <= line.wide;
            if has_left && is_phantom {
                open = self.pop(open);
                continue;
            }
            let kind = match line.wide.cmp(&top.wide) {
                Ordering::Greater if line.narrow > top.narrow => indent,
                Ordering::Greater | Ordering::Equal => Kind::BAD_TABS,
                Ordering::Less if line.wide > below.wide => Kind::BAD_DEDENT,
                Ordering::Less => dedent,
            };
            return (open, Some(kind));
        }
    }
}
