//! All readings of a fork at once, on a graph-structured stack after Tomita.
//!
//! Readings that are in one state after the same tokens share a node. A token never changes the
//! nodes that exist, so a frontier of them can be given any token any number of times, as a single
//! stack can. That is all that lookahead, expected sets and recovery ask for.
//!
//! A token's moves are made by the `walk`, which is quick while there are few paths. Where it gives
//! up, they are made by the `chart`, which is polynomial. Both add to the same `graph`.

mod budget;
mod chart;
mod collect;
mod completable;
mod graph;
mod history;
mod lowest;
mod refusers;
mod walk;

pub(super) use budget::Budget;
pub(super) use graph::Frontier;
pub(super) use walk::{TooMuchWork, Walked};

use super::configuration::{Cells, Configuration};
use super::route::Route;
use alloc::vec::Vec;
use chart::Chart;
use collect::Collector;
use completable::Descent;
use graph::{Graph, Node};
use lowest::LowestStacks;
use sentential_format::automaton::Column;
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;
use walk::Walk;

/// The most that a step keeps: a rope in the walk, and an item with its derivation in the chart.
const BYTES_PER_WALK_STEP: usize = 16;
const BYTES_PER_CHART_STEP: usize = 72;
/// What an edge adds when the graph is made into single stacks: an imagined cell, and its height.
const BYTES_PER_SINGLE_CELL: usize = 72;

/// What the moves on one token are read from.
pub(super) struct Moves<'a> {
    tables: &'a Tables,
    column: Column<'a>,
    cells: &'a Cells<'a>,
}

impl<'a> Moves<'a> {
    /// A kind that is no token of the grammar has no moves.
    #[inline(always)]
    pub fn on(token: Kind, tables: &'a Tables, cells: &'a Cells<'a>) -> Option<Self> {
        Some(Self { tables, column: tables.automaton.column(token)?, cells })
    }

    /// Accepting counts as a shift to this state, which is past all others.
    #[inline(always)]
    fn accepted(&self) -> u16 {
        self.tables.automaton.state_count
    }
}

/// A token that takes up to this many steps is not charged for them. The longest chains of unit rules
/// have a fraction of this.
const QUICK_STEPS: usize = 256;

#[derive(Default)]
pub(super) struct Readings {
    pub budget: Budget,
    /// The steps of all tokens so far.
    pub steps: usize,
    graph: Graph,
    /// What the source held at the last collection, which counts as the fork's memory too.
    source_bytes: usize,
    /// The frontier of each split configuration.
    frontiers: Vec<Frontier>,
    /// The readings of a fork that is blocked by an error, and the height of the real stack under them.
    pub blocked: Option<(Frontier, usize)>,
    walk: Walk,
    chart: Chart,
    collector: Collector,
    lowest: LowestStacks,
}

impl Readings {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.graph.clear();
        self.collector.clear();
        (self.source_bytes, self.walk.depths_read, self.blocked) = (0, 0, None);
        self.frontiers.clear();
        self.lowest.clear();
    }

    /// Drops all readings but the blocked ones, and those too unless their cells are `unchanged`.
    pub fn forget(&mut self, unchanged: usize) {
        let Some((frontier, _)) = self.blocked.filter(|&(_, height)| height <= unchanged) else {
            return self.clear();
        };
        self.graph.edges.truncate(frontier.end.index());
        self.frontiers.clear();
        self.lowest.clear();
    }

    /// The frontier that is just the `real` stack of this height.
    #[inline(always)]
    pub fn real_frontier(height: usize) -> Frontier {
        Frontier::of(Node::shared(height))
    }

    pub fn frontier(&self, cells: &mut Cells, config: Configuration) -> Frontier {
        match config.is_split {
            true => self.frontiers[config.below],
            false => Frontier::of(Node::shared(cells.cell(config))),
        }
    }

    /// The configuration of a frontier, which is split even if only one reading is left.
    pub fn configuration(&mut self, cells: &Cells, frontier: Frontier) -> Configuration {
        self.budget.check_memory(self.bytes());
        self.frontiers.push(frontier);
        let state = self.graph.state(cells, frontier.first);
        Configuration { below: self.frontiers.len() - 1, state, is_split: true }
    }

    /// What the readings of `frontier` become with a token, if any takes it within the budget.
    pub fn take(&mut self, moves: &Moves, frontier: Frontier) -> Option<Frontier> {
        self.take_quickly(moves, frontier).unwrap_or_else(|_| self.take_slowly(moves, frontier))
    }

    /// Takes a token if that needs no budget.
    #[inline(always)]
    pub fn take_quickly(&mut self, moves: &Moves, frontier: Frontier) -> Walked {
        self.budget.count_token();
        self.take_by_walk(moves, frontier, QUICK_STEPS)
    }

    #[inline(never)]
    fn take_by_walk(&mut self, moves: &Moves, frontier: Frontier, allowed: usize) -> Walked {
        let mut steps = 0;
        let walked = self.walk.take(moves, &mut self.graph, frontier, (&mut steps, allowed));
        self.steps += steps;
        walked
    }

    /// Takes a token that [`Readings::take_quickly`] has given up on.
    #[cold]
    pub fn take_slowly(&mut self, moves: &Moves, frontier: Frontier) -> Option<Frontier> {
        self.earn(moves);
        // The walk needs no memory for a long chain of reductions. Its paths may repeat that chain,
        // so half of the steps are left for the chart.
        let allowed = self.budget.allowed(self.bytes(), BYTES_PER_WALK_STEP);
        let before = self.steps;
        let walked = self.take_by_walk(moves, frontier, allowed / 2);
        self.budget.spend((self.steps - before).saturating_sub(QUICK_STEPS), allowed);
        walked.unwrap_or_else(|_| self.take_by_chart(moves, frontier, true))
    }

    /// Takes a token that only tells which readings live. Its choices are left out of their histories.
    pub fn take_without_choices(&mut self, moves: &Moves, frontier: Frontier) -> Option<Frontier> {
        self.earn(moves);
        self.take_by_chart(moves, frontier, false)
    }

    fn take_by_chart(
        &mut self,
        moves: &Moves,
        frontier: Frontier,
        keeps_choices: bool,
    ) -> Option<Frontier> {
        let allowed = self.budget.allowed(self.bytes(), BYTES_PER_CHART_STEP);
        let (next, steps) =
            self.chart.take(moves, &mut self.graph, frontier, (keeps_choices, allowed));
        self.steps += steps;
        self.budget.spend(steps, allowed);
        self.walk.depths_read = u64::MAX;
        next.filter(|_| !self.budget.is_exhausted())
    }

    /// The depths of the real cells whose states have been read, as bits, if they are all known.
    #[inline(always)]
    pub fn depths_read(&self) -> Option<u64> {
        Some(self.walk.depths_read).filter(|depths| depths.leading_zeros() > 0)
    }

    /// Brings the budget up to date, before steps are charged to it.
    fn earn(&mut self, moves: &Moves) {
        self.budget.earn(self.graph.edges.len() + moves.cells.real.len());
    }

    #[inline(always)]
    fn bytes(&self) -> usize {
        self.graph.bytes() + self.source_bytes
    }

    /// Frees what `frontier` does not stand on, if that is due. No other frontier may be in use.
    #[inline(always)]
    pub fn tidy(&mut self, frontier: Frontier, source_bytes: impl FnOnce() -> usize) -> Frontier {
        let mut frontier = frontier;
        if self.collector.is_due(&self.graph) {
            self.source_bytes = source_bytes();
            frontier = self.collector.collect(&mut self.graph, frontier);
        }
        self.budget.check_memory(self.bytes());
        frontier
    }

    /// Whether one reading is left.
    #[inline(always)]
    pub fn is_single(&self, frontier: Frontier) -> bool {
        frontier.first.rest() == frontier.end && self.graph.is_single(frontier.first)
    }

    /// Gives a single stack for each head of a frontier that has taken a token, within the budget.
    pub fn stacks(
        &mut self,
        cells: &mut Cells,
        frontier: Frontier,
        found: &mut dyn FnMut(Configuration),
    ) {
        self.budget.check_memory(self.bytes() + self.graph.edges.len() * BYTES_PER_SINGLE_CELL);
        for head in self.graph.heads(frontier).filter(|_| !self.budget.is_exhausted()) {
            found(self.lowest.of(&self.graph, cells, head));
        }
    }

    /// The ways down from a frontier that need only tokens which recovery can insert.
    pub fn descend(&mut self, tables: &Tables, cells: &mut Cells, frontier: Frontier) -> Descent {
        let descent = Descent::new(tables, &self.graph, cells, frontier);
        self.steps += descent.steps;
        descent
    }

    /// Makes the choices of the best reading those of an empty route.
    #[inline(always)]
    pub fn lay_out(&mut self, frontier: Frontier, route: &mut Route) {
        let reading = self.graph.best_reading(frontier);
        self.graph.histories.lay_out(reading, route);
    }
}
