//! The blocks and brackets that are open, as stacks that are interned so that a number names one.

use crate::map::Map;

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
    /// That of the blanks that `line` starts with, and their length.
    pub fn of(line: &[u8]) -> (Self, usize) {
        let mut width = Self::default();
        for (length, byte) in line.iter().enumerate() {
            width = match byte {
                b' ' => width.next(),
                b'\t' => Self { wide: width.wide | (TAB_STOP - 1), ..width }.next(),
                b'\x0C' => Self::default(),
                _ => return (width, length),
            };
        }
        (width, line.len())
    }

    pub fn next(self) -> Self {
        Self { wide: self.wide.saturating_add(1), narrow: self.narrow.saturating_add(1) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    /// The bottom of every stack.
    Margin,
    /// A block that the parser has had an `indent` for.
    Block(Width),
    /// One that only the text has, after a repair or a `dedent`. It ends without a token.
    Phantom(Width),
    /// With the kind of its opener.
    Bracket(u16),
}

impl Frame {
    pub fn width(self) -> Width {
        if let Self::Block(width) | Self::Phantom(width) = self { width } else { Width::default() }
    }

    pub fn is_bracket(self) -> bool {
        matches!(self, Self::Bracket(_))
    }
}

/// Stack zero is the empty one.
#[derive(Debug, Default)]
pub struct Nesting(Map);

impl Nesting {
    /// The top frame, and the stack under it.
    #[inline]
    pub fn split(&self, stack: u32) -> (Frame, u32) {
        let Some(number) = stack.checked_sub(1) else { return (Frame::Margin, 0) };
        let (link, content) = self.0.key(number as usize);
        let width = Width { wide: (content >> 32) as u32, narrow: content as u32 };
        let frame = match link >> 32 {
            0 => Frame::Block(width),
            1 => Frame::Phantom(width),
            _ => Frame::Bracket(content as u16),
        };
        (frame, link as u32)
    }

    pub fn push(&mut self, stack: u32, frame: Frame) -> u32 {
        let pack = |width: Width| u64::from(width.wide) << 32 | u64::from(width.narrow);
        let (tag, content) = match frame {
            Frame::Margin => return stack,
            Frame::Block(width) => (0, pack(width)),
            Frame::Phantom(width) => (1, pack(width)),
            Frame::Bracket(opener) => (2, opener.into()),
        };
        self.0.intern((tag << 32 | u64::from(stack), content)).0 as u32 + 1
    }

    /// The stack under the innermost block that the parser knows of, if there is one.
    pub fn under_block(&self, mut stack: u32) -> Option<u32> {
        loop {
            match self.split(stack) {
                (Frame::Phantom(_), below) => stack = below,
                (Frame::Block(_), below) => return Some(below),
                (Frame::Margin | Frame::Bracket(_), _) => return None,
            }
        }
    }
}
