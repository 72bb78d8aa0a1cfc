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
    #[inline(always)]
    pub fn pop(&self, config: Configuration, mut count: usize) -> Configuration {
        let mut config = config;
        while config.below > self.real.len() && count > 0 {
            let (below, state) = self.imagined.key(config.below - self.real.len() - 1);
            (config, count) = (Configuration::new(below as usize, state as u16), count - 1);
        }
        if count == 0 { config } else { Configuration::of(&self.real[..=config.below - count]) }
    }

    #[inline]
    pub fn push(&mut self, config: Configuration, state: u16) -> Configuration {
        if self.real.get(config.below).is_some_and(|cell| cell.state == config.state) {
            return Configuration::new(config.below + 1, state);
        }
        let (cell, _) = self.imagined.intern((config.below as u64, config.state.into()));
        Configuration::new(self.real.len() + 1 + cell, state)
    }
}
