//! Stacks of modes, blocks or brackets, interned so that a cursor names one with a number.

use crate::map::Map;
use crate::source::StackId;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::lexicon::{Change, Lexicon};

/// How many of the stacks that were made of a stack it remembers. Most languages have no more
/// kinds of bracket, so a push hardly ever needs the hash table.
const SHORTCUTS: usize = 4;

/// What a stack holds. The default is the top of the empty stack.
pub(super) trait Frame: Copy + Default + PartialEq {
    /// Numbers that no other frame has.
    fn key(self) -> (u32, u64);
}

impl Frame for u16 {
    fn key(self) -> (u32, u64) {
        (0, self.into())
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Node<T> {
    top: T,
    below: StackId,
    above: [StackId; SHORTCUTS],
}

#[derive(Debug, Default)]
pub(super) struct Stacks<T> {
    /// By `StackId`. The empty stack is stored once there is another.
    nodes: Vec<Node<T>>,
    /// Numbers the other stacks from zero.
    numbers: Map,
}

impl<T: Frame> Stacks<T> {
    #[inline(always)]
    pub fn top(&self, stack: StackId) -> T {
        self.nodes.get(stack.0 as usize).map_or_else(T::default, |node| node.top)
    }

    /// Popping the empty stack leaves it as it is.
    #[inline(always)]
    pub fn pop(&self, stack: StackId) -> StackId {
        self.nodes.get(stack.0 as usize).map_or(StackId::EMPTY, |node| node.below)
    }

    /// Frames that take turns on one stack are found soonest if their `hint`s differ.
    #[inline(always)]
    pub fn push(&mut self, stack: StackId, frame: T, hint: usize) -> StackId {
        let shortcut = hint % SHORTCUTS;
        match self.nodes.get(stack.0 as usize).map(|node| node.above[shortcut]) {
            Some(known) if known != StackId::EMPTY && self.top(known) == frame => known,
            _ => self.intern(stack, frame, shortcut),
        }
    }

    #[cold]
    #[inline(never)]
    fn intern(&mut self, below: StackId, top: T, shortcut: usize) -> StackId {
        let (tag, content) = top.key();
        let (number, is_new) =
            self.numbers.intern((u64::from(tag) << 32 | u64::from(below.0), content));
        if is_new {
            self.nodes.resize(number + 1, Node::default());
            self.nodes.push(Node { top, below, ..Node::default() });
        }
        let stack = StackId(number as u32 + 1);
        self.nodes[below.0 as usize].above[shortcut] = stack;
        stack
    }
}

/// The stacks of lexer modes. The default mode is the top of the empty one.
pub(super) type Modes = Stacks<u16>;

impl Modes {
    #[inline(always)]
    pub fn apply(&mut self, stack: StackId, change: Change) -> StackId {
        match change {
            Change::Stay => stack,
            Change::Pop => self.pop(stack),
            Change::Push(mode) => self.push(stack, mode, mode.into()),
            Change::Switch(mode) => self.switch(stack, mode),
        }
    }

    /// The stack as it was before the `shifted` tokens, which come in reverse order. It takes back each push
    /// that no later one of them has popped. A mode that was popped or switched away is not brought back.
    pub fn rewind(&self, lexicon: &Lexicon, mut stack: StackId, shifted: &[Kind]) -> StackId {
        let mut pops = 0_usize;
        for &kind in shifted {
            match lexicon.change_of(kind) {
                Change::Pop => pops += 1,
                Change::Push(_) if pops > 0 => pops -= 1,
                Change::Push(_) => stack = self.pop(stack),
                Change::Stay | Change::Switch(_) => {}
            }
        }
        stack
    }

    #[inline(never)]
    fn switch(&mut self, stack: StackId, mode: u16) -> StackId {
        match self.pop(stack) {
            below if below != stack => self.push(below, mode, mode.into()),
            _ if mode == 0 => StackId::EMPTY,
            _ => self.bottom(mode),
        }
    }

    /// The stack of just this mode. Like the empty stack, it stays as it is when it is popped.
    fn bottom(&mut self, top: u16) -> StackId {
        let (number, is_new) = self.numbers.intern((u64::MAX, top.into()));
        let stack = StackId(number as u32 + 1);
        if is_new {
            self.nodes.resize(number + 1, Node::default());
            self.nodes.push(Node { top, below: stack, ..Node::default() });
        }
        stack
    }
}
