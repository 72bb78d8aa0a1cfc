//! The blocks and brackets that are open, as stacks that are interned so that a number names one.

use crate::lexer::run_of;
use crate::map::Map;
use alloc::vec::Vec;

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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Frame {
    /// The bottom of every stack.
    #[default]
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

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    frame: Frame,
    below: u32,
    /// The stacks that were last made of this one, which spares most searches.
    recent: [u32; 2],
}

/// Stack zero is the empty one. It is stored once there is another.
#[derive(Debug, Default)]
pub struct Nesting {
    nodes: Vec<Node>,
    /// Numbers the others from zero.
    numbers: Map,
}

impl Nesting {
    #[inline(always)]
    fn node(&self, stack: u32) -> Node {
        self.nodes.get(stack as usize).copied().unwrap_or_default()
    }

    /// The top frame, and the stack under it.
    #[inline(always)]
    pub fn split(&self, stack: u32) -> (Frame, u32) {
        let Node { frame, below, .. } = self.node(stack);
        (frame, below)
    }

    #[inline(always)]
    pub fn push(&mut self, stack: u32, frame: Frame) -> u32 {
        let [last, earlier] = self.node(stack).recent;
        match (self.node(last).frame == frame, self.node(earlier).frame == frame) {
            (true, _) => last,
            (_, true) => earlier,
            _ => self.intern(stack, frame),
        }
    }

    #[inline(never)]
    fn intern(&mut self, below: u32, frame: Frame) -> u32 {
        let pack = |width: Width| u64::from(width.wide) << 32 | u64::from(width.narrow);
        let (tag, content) = match frame {
            Frame::Margin => return below,
            Frame::Block(width) => (0, pack(width)),
            Frame::Phantom(width) => (1, pack(width)),
            Frame::Bracket(opener) => (2, opener.into()),
        };
        let (number, is_new) = self.numbers.intern((tag << 32 | u64::from(below), content));
        if is_new {
            self.nodes.resize(number + 1, Node::default());
            self.nodes.push(Node { frame, below, recent: [0; 2] });
        }
        let recent = &mut self.nodes[below as usize].recent;
        *recent = [number as u32 + 1, recent[0]];
        recent[0]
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
