//! The reductions for one token, made on a stack that is not changed by them.

use super::configuration::{Cells, Configuration};
use alloc::vec::Vec;
use sentential_format::automaton::{Automaton, Reduction};

pub(crate) struct Trial<'a> {
    pub(super) cells: Cells<'a>,
    /// The stack is this configuration, with `pushed` on top of it.
    pub(super) base: Configuration,
    pub(super) pushed: &'a mut Vec<u16>,
}

impl<'a> Trial<'a> {
    #[inline(always)]
    pub(super) fn new(cells: Cells<'a>, base: Configuration, pushed: &'a mut Vec<u16>) -> Self {
        pushed.clear();
        Self { cells, base, pushed }
    }

    #[inline(always)]
    pub fn state(&self) -> u16 {
        self.pushed.last().copied().unwrap_or(self.base.state)
    }

    #[inline(always)]
    pub fn reduce(&mut self, automaton: &Automaton, reduction: Reduction) {
        let Some(from_base) = reduction.length().checked_sub(self.pushed.len() + 1) else {
            self.pushed.truncate(self.pushed.len() - reduction.length());
            let state = automaton.goto(self.state(), reduction);
            self.pushed.push(state);
            return;
        };
        self.pushed.clear();
        let first = self.cells.pop(self.base, from_base);
        let under = self.cells.pop(first, 1);
        self.base = Configuration::new(first.below, automaton.goto(under.state, reduction));
    }

    /// The configuration that the trial has come to.
    pub(super) fn configuration(&mut self) -> Configuration {
        self.pushed.iter().fold(self.base, |config, &state| self.cells.push(config, state))
    }
}
