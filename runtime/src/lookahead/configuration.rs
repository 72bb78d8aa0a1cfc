//! Imagined stacks, which grow out of the real one and leave it untouched.

use crate::map::Map;
use crate::stack::Cell;

/// An imagined stack, or the stacks of several readings. Equal single stacks have equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Configuration {
    /// What lies under the top: up to the real stack's height, that many real cells, and past that
    /// height, an imagined cell.
    pub below: usize,
    pub state: u16,
    /// If so, `below` names a frontier of the graph of readings, and `state` is on top of the first.
    pub is_split: bool,
}

impl Configuration {
    /// What is left of a configuration that has accepted the input.
    pub const ACCEPTED: Self = Self::new(0, u16::MAX);

    #[inline(always)]
    pub const fn new(below: usize, state: u16) -> Self {
        Self { below, state, is_split: false }
    }

    /// The configuration of these real cells.
    #[inline(always)]
    pub fn of(real: &[Cell]) -> Self {
        Self::new(real.len() - 1, real[real.len() - 1].state)
    }
}

/// What single stacks are made of.
pub(crate) struct Cells<'a> {
    pub real: &'a [Cell],
    /// Each imagined cell: what is below it, and its state.
    pub imagined: &'a mut Map,
}

impl Cells<'_> {
    /// The stack that ends in the cell which `below` names.
    #[inline(always)]
    pub fn stack(&self, below: usize) -> Configuration {
        match self.real.get(below.wrapping_sub(1)) {
            Some(cell) => Configuration::new(below - 1, cell.state),
            None => {
                let (below, state) = self.imagined.key(below - self.real.len() - 1);
                Configuration::new(below as usize, state as u16)
            }
        }
    }

    /// What is left of `below` without its top `count` cells.
    #[inline(always)]
    pub fn below(&self, mut below: usize, mut count: usize) -> usize {
        while below > self.real.len() && count > 0 {
            (below, count) = (self.stack(below).below, count - 1);
        }
        below - count
    }

    #[inline(always)]
    pub fn pop(&self, config: Configuration, count: usize) -> Configuration {
        if count == 0 { config } else { self.stack(self.below(config.below, count - 1)) }
    }

    /// The `below` of whatever is pushed on `config`.
    #[inline]
    pub fn cell(&mut self, config: Configuration) -> usize {
        if self.real.get(config.below).is_some_and(|cell| cell.state == config.state) {
            return config.below + 1;
        }
        self.real.len() + 1 + self.imagined.intern((config.below as u64, config.state.into())).0
    }

    #[inline]
    pub fn push(&mut self, config: Configuration, state: u16) -> Configuration {
        Configuration::new(self.cell(config), state)
    }
}
