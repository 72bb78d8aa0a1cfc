//! All readings of a fork at once, on a graph-structured stack after Tomita.
//!
//! Readings that are in one state after the same tokens share a node. A token never changes the
//! nodes that exist, so a frontier of them can be given any token any number of times, as a single
//! stack can. That is all that lookahead, expected sets and recovery ask for.

mod budget;
mod chart;
mod graph;
mod history;

use super::configuration::{Cells, Configuration};
use alloc::vec::Vec;
use budget::Budget;
use chart::Chart;
use graph::Graph;
use history::History;
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

#[derive(Default)]
pub(super) struct Readings {
    pub budget: Budget,
    graph: Graph,
    chart: Chart,
}

impl Readings {
    pub fn clear(&mut self) {
        self.graph.clear();
    }

    /// What the readings of `config` become with the token, which is split even if one is left.
    /// Also gives the steps that it took.
    pub fn take(
        &mut self,
        tables: &Tables,
        cells: &Cells,
        config: Configuration,
        token: Kind,
    ) -> (Option<Configuration>, usize) {
        let heads = self.graph.heads(config);
        let allowed = self.budget.earn(self.graph.size(), cells.real.len());
        let (next, steps) = self.chart.take(tables, cells, &mut self.graph, heads, token, allowed);
        self.budget.spend(steps, allowed);
        (next.filter(|_| !self.budget.is_exhausted()), steps)
    }

    /// Whether `config` has one reading.
    pub fn is_single(&self, config: Configuration) -> bool {
        !config.is_split || self.graph.is_single(config)
    }

    pub fn stacks(
        &mut self,
        cells: &mut Cells,
        config: Configuration,
        found: &mut dyn FnMut(Configuration),
    ) {
        for head in self.graph.heads(config) {
            found(self.graph.stack(cells, head));
        }
    }

    /// Pays back what has been spent since the budget was `before`. A fork that ends in an error is
    /// followed again, a few times at most, and only the last time counts.
    pub fn refund(&mut self, before: Budget) {
        if !self.budget.is_exhausted() {
            self.budget = before;
        }
    }

    /// A point in time, for leaving out the choices made after it.
    pub fn now(&self) -> History {
        self.graph.histories.next()
    }

    /// Adds the choices of a reading that were made before `until`, the last one first.
    pub fn choices(&mut self, config: Configuration, until: History, choices: &mut Vec<u16>) {
        if config.is_split {
            let reading = self.graph.best_reading(config);
            self.graph.histories.list_backwards(reading.history, until, choices);
        }
    }
}
