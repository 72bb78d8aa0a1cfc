//! Stacks of lexer modes, interned so that a cursor names one with a number.

use alloc::vec::Vec;
use sentential_format::lexicon::Change;

/// A stack, in a tree of all that have occurred. Links are indices, and zero ends a list.
#[derive(Clone, Copy, Debug, Default)]
struct Frame {
    mode: u16,
    below: u32,
    first_above: u32,
    /// Another stack with the same one below.
    sibling: u32,
}

/// Stack zero holds only the default mode. It is stored once there is another.
#[derive(Debug, Default)]
pub(super) struct Stacks {
    frames: Vec<Frame>,
}

impl Stacks {
    #[inline(always)]
    fn frame(&self, stack: u32) -> Frame {
        self.frames.get(stack as usize).copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn top(&self, stack: u32) -> u16 {
        self.frame(stack).mode
    }

    /// The stack after `change`. A pop leaves the bottom mode in place.
    #[inline(always)]
    pub fn apply(&mut self, stack: u32, change: Change) -> u32 {
        match change {
            Change::Stay => stack,
            Change::Pop => self.frame(stack).below,
            Change::Push(mode) => {
                let mut above = self.frame(stack).first_above;
                while above != 0 && self.top(above) != mode {
                    above = self.frame(above).sibling;
                }
                if above == 0 { self.add(stack, mode) } else { above }
            }
        }
    }

    #[cold]
    fn add(&mut self, below: u32, mode: u16) -> u32 {
        self.frames.resize(self.frames.len().max(1), Frame::default());
        let name = self.frames.len() as u32;
        let sibling = core::mem::replace(&mut self.frames[below as usize].first_above, name);
        self.frames.push(Frame { mode, below, first_above: 0, sibling });
        name
    }
}
