//! How far a single stack is from the end of a sentence, and which token leads there.
//!
//! The distance is the least sum of the costs of the tables' exits that pop the whole stack. It is exact
//! unless precedence bars an exit, and then it is too low. Distances are remembered for as long as their
//! cells stay, so only the cells that are new since the last question cost any work.

use super::configuration::Configuration;
use super::stacks::Stacks;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem::take;
use sentential_format::kind::Kind;
use sentential_format::tables::Exit;

/// The cheapest tokens that lead from one stack to another, or to the end of a sentence.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Distance {
    pub cost: u64,
    /// The first of the tokens, or the end of the input if there are none.
    pub first: Kind,
}

impl Distance {
    pub const ZERO: Self = Self { cost: 0, first: Kind::END };
    const ENDLESS: Self = Self { cost: u64::MAX, first: Kind::END };

    pub fn is_endless(self) -> bool {
        self.cost == Self::ENDLESS.cost
    }

    fn of(exit: Exit) -> Self {
        Self { cost: exit.cost.into(), first: exit.first.unwrap_or(Kind::END) }
    }

    fn then(self, next: Self) -> Self {
        let first = if self.cost == 0 { next.first } else { self.first };
        Self { cost: self.cost.saturating_add(next.cost), first }
    }
}

#[derive(Default)]
pub(super) struct Distances {
    known: BTreeMap<Configuration, Distance>,
    /// Spare room for the states that can take the place of a stack's top, and how far each is.
    tops: Vec<(Distance, u16)>,
}

impl Distances {
    /// Forgets the stacks that have imagined cells, or real ones above the `unchanged`.
    pub fn forget(&mut self, unchanged: usize) {
        while self.known.last_key_value().is_some_and(|(config, _)| config.below > unchanged) {
            self.known.pop_last();
        }
    }
}

impl Stacks<'_> {
    /// The distance from a single stack to the end of a sentence.
    pub fn distance(&mut self, config: Configuration) -> Distance {
        if let Some(&known) = self.memory.distances.known.get(&config) {
            return known;
        }
        // A stack waits here for the lower ones that it leads to. Recursion could overflow.
        let mut waiting = alloc::vec![config];
        let mut distance = Distance::ENDLESS;
        while let Some(&next) = waiting.last() {
            let count = waiting.len();
            distance = self.measure(next, &mut waiting);
            if waiting.len() == count {
                self.memory.distances.known.insert(next, distance);
                waiting.pop();
            }
        }
        distance
    }

    /// The stack of one of the readings of `config` that needs no token which cannot be inserted, if
    /// there is such a reading. Unlike [`Stacks::singles`] this considers all of them, at a cost of
    /// the whole graph.
    pub fn completable_single(&mut self, config: Configuration) -> Option<Configuration> {
        if !config.is_split {
            return Some(config);
        }
        let (readings, mut cells) = self.memory.readings(self.real);
        let frontier = readings.frontier(&mut cells, config);
        let descent = readings.descend(self.tables, &mut cells, frontier);
        let arrivals = descent.arrivals.iter();
        let &(way, _) = arrivals.min_by_key(|(_, rest)| rest.map(|it| self.distance(it)))?;
        Some(descent.stack(&mut self.cells(), way))
    }

    /// The distance of a stack. It is valid only if no lower stack has to be added to the `unknown`.
    ///
    /// An exit that pops one cell only replaces the top, and such exits may form cycles. So they are
    /// followed by Dijkstra's algorithm.
    fn measure(&mut self, config: Configuration, unknown: &mut Vec<Configuration>) -> Distance {
        let mut tops = take(&mut self.memory.distances.tops);
        tops.clear();
        tops.push((Distance::ZERO, config.state));
        let (mut best, mut settled) = (Distance::ENDLESS, 0);
        while let Some(nearest) = (settled..tops.len()).min_by_key(|&index| tops[index]) {
            tops.swap(settled, nearest);
            let (so_far, state) = tops[settled];
            settled += 1;
            let top = Configuration { state, ..config };
            if let Some(&rest) = self.memory.distances.known.get(&top) {
                best = best.min(so_far.then(rest));
                continue;
            }
            for exit in self.tables.exits(state) {
                self.memory.single_steps += 1;
                let so_far = so_far.then(Distance::of(exit));
                let Some(next) = self.after_exit(top, exit) else {
                    best = best.min(so_far);
                    continue;
                };
                if exit.popped == 1 {
                    match tops.iter_mut().find(|known| known.1 == next.state) {
                        Some(known) => known.0 = known.0.min(so_far),
                        None => tops.push((so_far, next.state)),
                    }
                } else if let Some(&rest) = self.memory.distances.known.get(&next) {
                    best = best.min(so_far.then(rest));
                } else {
                    unknown.push(next);
                }
            }
        }
        self.memory.distances.tops = tops;
        best
    }

    /// The stack that an exit leads to, unless it ends the sentence.
    fn after_exit(&mut self, config: Configuration, exit: Exit) -> Option<Configuration> {
        let automaton = &self.tables.automaton;
        let reduction = automaton.reduction(exit.code)?;
        let cells = self.cells();
        let first = cells.pop(config, usize::from(exit.popped) - 1);
        Some(Configuration::new(first.below, automaton.goto(cells.pop(first, 1).state, reduction)))
    }
}
