//! What stays of a chart: the nodes under a shift, and the best reading of each of their edges.

use super::{Chart, Fresh, NIL, Part, Place, Run};
use crate::lookahead::configuration::Configuration;
use crate::lookahead::readings::graph::{Edge, Graph};
use crate::lookahead::readings::history::Reading;

/// An edge that stays costs as many steps as this, so that the budget bounds memory too.
const STEPS_PER_EDGE: usize = 4;

impl Run<'_> {
    /// Moves the nodes that have shifted into the graph, with the fresh ones under them.
    pub(super) fn keep(&mut self) -> Configuration {
        let first = self.graph.nodes.len() as u32;
        let heads = first..first + self.chart.staying.len() as u32;
        for (kept, &node) in heads.clone().zip(&self.chart.staying) {
            self.chart.fresh[node as usize].kept = kept;
        }
        let mut next = 0;
        while let Some(&node) = self.chart.staying.get(next) {
            let Fresh { state, mut edge, .. } = self.chart.fresh[node as usize];
            let first_edge = self.graph.edges.len();
            while edge != NIL {
                let (under, reading) = (self.kept_as(self.item(edge).at, first), self.weigh(edge));
                self.graph.edges.push(Edge { under, reading });
                self.steps += STEPS_PER_EDGE;
                edge = self.item(edge).sibling;
            }
            self.graph.edges[first_edge..].reverse();
            self.graph.add_node(state, first_edge);
            next += 1;
        }
        // In the order of their making, a node comes after the one that its first edge leads to.
        for fresh in self.chart.fresh.iter().filter(|fresh| fresh.kept != NIL) {
            let lowest = self.graph.lowest_under(fresh.kept);
            let Graph { nodes, edges, .. } = self.graph;
            nodes[fresh.kept as usize].height = nodes[lowest as usize].height + 1;
            let own = nodes[fresh.kept as usize].edges.clone();
            nodes[fresh.kept as usize].is_single =
                own.len() == 1 && nodes[edges[own.start as usize].under as usize].is_single;
        }
        self.graph.add_frontier(heads)
    }

    /// The number that a node has or will have in the graph, where this token's start at `first`.
    fn kept_as(&mut self, at: Place, first: u32) -> u32 {
        let node = match at {
            Place::Kept(node) => return node,
            Place::Fresh(node) => node,
        };
        let Chart { fresh, staying, .. } = self.chart;
        if fresh[node as usize].kept == NIL {
            fresh[node as usize].kept = first + staying.len() as u32;
            staying.push(node);
        }
        fresh[node as usize].kept
    }

    /// The item's best derivation. No rule derives itself, so no item is a part of itself.
    fn weigh(&mut self, root: u32) -> Reading {
        self.chart.open.push(root);
        while let Some(&index) = self.chart.open.last() {
            let Chart { items, derivations, open, .. } = self.chart;
            let item = &mut items[index as usize];
            let (mut next, height) = (item.derivation, open.len());
            if !core::mem::replace(&mut item.is_visited, true) {
                while let Some(derivation) = derivations.get(next as usize) {
                    open.extend(derivation.parts.iter().filter_map(|part| match *part {
                        Part::Item(part) if !items[part as usize].is_visited => Some(part),
                        _ => None,
                    }));
                    next = derivation.next;
                }
            }
            if open.len() == height {
                open.pop();
                let best = self.item(index).best.unwrap_or_else(|| self.best_derivation(index));
                self.chart.items[index as usize].best = Some(best);
            }
        }
        self.item(root).best.unwrap_or_default()
    }

    fn best_derivation(&mut self, item: u32) -> Reading {
        let (mut best, mut next) = (None, self.item(item).derivation);
        while let Some(&derivation) = self.chart.derivations.get(next as usize) {
            let parts = derivation.parts.map(|part| self.reading(part));
            if best.is_none_or(|best| self.graph.histories.wins(parts, best, &mut self.steps)) {
                best = Some(parts);
            }
            next = if self.steps > self.allowed { NIL } else { derivation.next };
        }
        self.graph.histories.join(best.unwrap_or_default())
    }

    fn reading(&mut self, part: Part) -> Reading {
        match part {
            Part::Nothing => Reading::default(),
            Part::Edge(edge) => self.graph.edges[edge as usize].reading,
            Part::Item(item) => self.item(item).best.unwrap_or_default(),
            Part::Action(action, choice) => {
                let history = choice.map(|choice| self.graph.histories.choice(choice));
                let weight = self.tables.weight(action).into();
                Reading { weight, history: history.unwrap_or_default() }
            }
        }
    }
}
