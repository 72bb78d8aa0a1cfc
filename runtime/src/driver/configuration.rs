//! Imagined stacks, which grow out of the real one and leave it untouched.

use crate::map::Map;

/// An imagined stack, or the stacks of several readings. Equal single stacks have equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Configuration {
    /// Up to the real stack's height, that many real cells. Past it, an imagined cell.
    pub below: usize,
    pub state: u16,
    /// If so, `below` names a frontier of the graph of readings, and `state` is on top of the first.
    pub is_split: bool,
}

impl Configuration {
    /// What is left of a configuration that has accepted the input.
    pub const ACCEPTED: Self = Self::new(0, u16::MAX);

    pub const fn new(below: usize, state: u16) -> Self {
        Self { below, state, is_split: false }
    }
}

/// What single stacks are made of.
pub(super) struct Cells<'a> {
    pub real: &'a [u16],
    /// Each imagined cell: what is below it, and its state.
    pub imagined: &'a mut Map,
}

impl Cells<'_> {
    /// The configuration of the lowest `height` real cells.
    #[inline]
    pub fn real_config(&self, height: usize) -> Configuration {
        Configuration::new(height - 1, self.real[height - 1])
    }

    #[inline]
    pub fn pop(&self, config: Configuration) -> Configuration {
        if config.below <= self.real.len() {
            return self.real_config(config.below);
        }
        let (below, state) = self.imagined.key(config.below - self.real.len() - 1);
        Configuration::new(below as usize, state as u16)
    }

    #[inline]
    pub fn push(&mut self, config: Configuration, state: u16) -> Configuration {
        if self.real.get(config.below) == Some(&config.state) {
            return Configuration::new(config.below + 1, state);
        }
        let (cell, _) = self.imagined.intern((config.below as u64, config.state.into()));
        Configuration::new(self.real.len() + 1 + cell, state)
    }
}
