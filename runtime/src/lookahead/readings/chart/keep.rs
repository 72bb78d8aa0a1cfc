//! What stays of a chart: the nodes under a shift, and the best reading of each of their edges.

use super::{Chart, NIL, Part, Place, Run};
use crate::lookahead::readings::graph::{Edge, Frontier, Node};
use crate::lookahead::readings::history::Reading;

/// An edge that stays costs as many steps as this, so that the budget bounds memory too.
const STEPS_PER_EDGE: usize = 4;

impl Run<'_> {
    /// Moves the nodes that have shifted into the graph, after the fresh ones under them.
    pub(super) fn keep(&mut self) -> Frontier {
        let heads = self.chart.staying.len();
        self.find_staying();
        // In the order of their making, a node comes after the one that its first edge leads to.
        self.chart.staying[heads..].sort_unstable();
        self.chart.staying.rotate_left(heads);
        let mut end = self.graph.edges.len();
        for index in 0..self.chart.staying.len() {
            let fresh = &mut self.chart.fresh[self.chart.staying[index] as usize];
            fresh.kept = Some(Node::at(end));
            end += fresh.edge_count as usize;
        }
        for index in 0..self.chart.staying.len() {
            self.add_edges(self.chart.staying[index]);
        }
        let first_head = self.chart.staying[self.chart.staying.len() - heads];
        Frontier { first: self.kept_as(Place::Fresh(first_head)), end: Node::at(end) }
    }

    /// Adds to `staying` the fresh nodes under those that are there.
    fn find_staying(&mut self) {
        let Chart { items, fresh, staying, .. } = self.chart;
        let mut next = 0;
        while let Some(&node) = staying.get(next) {
            let mut edge = fresh[node as usize].edge;
            while let Some(item) = items.get(edge as usize) {
                if let Place::Fresh(under) = item.at
                    && fresh[under as usize].kept.replace(Node::at(0)).is_none()
                {
                    staying.push(under);
                }
                edge = item.sibling;
            }
            next += 1;
        }
    }

    fn add_edges(&mut self, node: u32) {
        let fresh = &self.chart.fresh[node as usize];
        let (state, mut edge, first) = (fresh.state, fresh.edge, self.graph.edges.len());
        while edge != NIL {
            let (under, reading) = (self.kept_as(self.item(edge).at), self.weigh(edge));
            // The edges come latest first, and are reversed below.
            let has_next = self.graph.edges.len() > first;
            edge = self.item(edge).sibling;
            let is_single = !has_next && edge == NIL && self.graph.is_single(under);
            self.graph.edges.push(Edge { reading, under, state, has_next, is_single });
            self.steps += STEPS_PER_EDGE;
        }
        self.graph.edges[first..].reverse();
    }

    /// The node that a place is or will be in the graph.
    fn kept_as(&self, at: Place) -> Node {
        match at {
            Place::Kept(node) => node,
            Place::Fresh(node) => self.chart.fresh[node as usize].kept.unwrap_or(Node::at(0)),
        }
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
                if !self.item(index).is_weighed {
                    let best = self.best_derivation(index);
                    let item = &mut self.chart.items[index as usize];
                    (item.best, item.is_weighed) = (best, true);
                }
            }
        }
        self.item(root).best
    }

    fn best_derivation(&mut self, item: u32) -> Reading {
        let (mut best, mut next) = (None, self.item(item).derivation);
        while let Some(&derivation) = self.chart.derivations.get(next as usize) {
            let parts = derivation.parts.map(|part| self.reading(part));
            let histories = &mut self.graph.histories;
            if best.is_none_or(|best| histories.compare(parts, best, &mut self.steps).is_lt()) {
                best = Some(parts);
            }
            next = if self.steps > self.allowed { NIL } else { derivation.next };
        }
        let [left, right] = best.unwrap_or_default();
        self.graph.histories.join(left, right)
    }

    fn reading(&mut self, part: Part) -> Reading {
        match part {
            Part::Nothing => Reading::default(),
            Part::Edge(edge) => self.graph.edges[edge as usize].reading,
            Part::Item(item) => self.item(item).best,
            Part::Action(action, choice) => {
                let chosen =
                    choice.filter(|_| self.keeps_choices).map(|it| self.graph.histories.choice(it));
                chosen.unwrap_or_default().plus(self.moves.tables.weight(action))
            }
        }
    }
}
