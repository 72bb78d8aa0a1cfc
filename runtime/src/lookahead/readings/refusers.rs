//! Picks out the stacks that refuse a token, where others that share nodes with them take it.

use super::graph::{Edge, Frontier, Heads, Node};
use super::{Moves, Readings};
use alloc::vec::Vec;

/// The most groups of stacks that are tried for one token. Any others count as taking it.
const MAX_GROUPS: usize = 256;

impl Readings {
    /// A frontier of just those stacks of `frontier` that refuse a token, if any do.
    ///
    /// A group is all stacks that start with one path of edges. A copy of that path is given the
    /// token. If some of the group take it and others may not, the path is made longer.
    pub fn refusers(&mut self, moves: &Moves, frontier: Frontier) -> Option<Frontier> {
        let mut groups =
            Vec::from_iter(self.edges_of(frontier).iter().map(|&edge| Vec::from([edge])));
        let mut refusers = Heads::default();
        for _ in 0..MAX_GROUPS {
            let Some(mut path) = groups.pop() else { break };
            let (size, head) = (self.graph.edges.len(), self.copy(&path));
            self.walk.has_met_merge = false;
            if self.take(moves, Frontier::of(head)).is_none() {
                let Edge { state, under, reading, .. } = self.graph.edges[head.index()];
                refusers.add(state, under, reading);
                continue;
            }
            self.graph.edges.truncate(size);
            let mut under = path[path.len() - 1].under;
            while self.walk.has_met_merge && !self.graph.is_single(under) {
                let edges = self.graph.edges_of(under);
                let &[only] = edges else {
                    groups.extend(edges.iter().map(|edge| [&path[..], &[*edge]].concat()));
                    self.charge(path.len() * edges.len());
                    break;
                };
                path.push(only);
                under = only.under;
            }
            if self.budget.is_exhausted() {
                return None;
            }
        }
        self.graph.add_frontier(&mut refusers)
    }

    /// The stacks of both frontiers, which have read the same text.
    pub fn unite(&mut self, frontiers: [Option<Frontier>; 2]) -> Option<Frontier> {
        if let [only, None] | [None, only] = frontiers {
            return only;
        }
        let mut heads = Heads::default();
        for frontier in frontiers.into_iter().flatten() {
            for edge in self.edges_of(frontier) {
                heads.add(edge.state, edge.under, edge.reading);
            }
        }
        self.graph.add_frontier(&mut heads)
    }

    fn edges_of(&self, frontier: Frontier) -> &[Edge] {
        let edges = frontier.first.index()..frontier.end.index();
        if frontier.first.is_shared() { &[] } else { &self.graph.edges[edges] }
    }

    /// Adds a node for each edge of a path that goes downwards, and gives the highest.
    fn copy(&mut self, path: &[Edge]) -> Node {
        path.iter().rev().fold(path[path.len() - 1].under, |under, edge| {
            self.graph.add(edge.state, under, edge.reading)
        })
    }
}
