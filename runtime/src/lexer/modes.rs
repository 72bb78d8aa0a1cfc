//! Stacks of lexer modes, interned so that a cursor names one with a number.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use sentential_format::lexicon::Change;

/// Stack zero holds only the default mode. Stack `n + 1` is `frames[n]`.
#[derive(Debug, Default)]
pub(super) struct Stacks {
    /// The stack below, and the mode on top of it.
    frames: Vec<(u32, u16)>,
    names: BTreeMap<(u32, u16), u32>,
}

impl Stacks {
    #[inline]
    fn frame(&self, stack: u32) -> (u32, u16) {
        self.frames.get((stack as usize).wrapping_sub(1)).copied().unwrap_or((0, 0))
    }

    #[inline]
    pub fn top(&self, stack: u32) -> u16 {
        self.frame(stack).1
    }

    /// The stack after `change`. A pop leaves the bottom mode in place.
    pub fn apply(&mut self, stack: u32, change: Change) -> u32 {
        match change {
            Change::Stay => stack,
            Change::Pop => self.frame(stack).0,
            Change::Push(mode) => *self.names.entry((stack, mode)).or_insert_with(|| {
                self.frames.push((stack, mode));
                self.frames.len() as u32
            }),
        }
    }
}
