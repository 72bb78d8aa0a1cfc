//! Picks out the stacks that refuse a token, where others that share nodes with them take it.
//!
//! There may be exponentially many stacks. But whether one takes the token depends, at each of its
//! nodes, only on the reductions that arrive there from above. So a node is visited once for each set
//! of those, and each visit becomes a copy of the node with the edges that lead to a refusal.

mod crossing;

use super::graph::{Edge, Frontier, Graph, Heads, Node};
use super::{Moves, Readings};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use crossing::{Reductions, cross};

/// A visit is charged as so many steps, which also pay for its memory.
const STEPS_PER_VISIT: usize = 8;

struct Visit {
    node: Node,
    /// The edges that reductions go on along, each with the visit that it leads to.
    edges: Vec<(Edge, usize)>,
    /// The node that has the refusing stacks among its own, once it is known that there are any.
    refusers: Option<Node>,
}

impl Readings {
    /// A frontier of just those stacks of `frontier` that refuse a token, if any do.
    pub fn refusers(&mut self, moves: &Moves, frontier: Frontier) -> Option<Frontier> {
        self.earn(moves);
        let heads = Vec::from_iter(self.graph.heads(frontier));
        let mut visits = self.visit_all(moves, &heads)?;
        self.copy_refusers(&mut visits, heads.len());
        let mut refusers = Heads::default();
        for Visit { node, edges, refusers: all } in &visits[..heads.len()] {
            let kept = edges.iter().filter_map(|&(edge, to)| Some((edge, visits[to].refusers?)));
            let whole = self.graph.edges_of(*node).iter().filter(|_| all.is_some());
            for (edge, under) in kept.chain(whole.map(|&edge| (edge, edge.under))) {
                refusers.add(edge.state, under, edge.reading);
            }
        }
        self.graph.add_frontier(&mut refusers)
    }

    /// The visits to the `heads`, and then all that those lead to, unless the budget runs out.
    fn visit_all(&mut self, moves: &Moves, heads: &[Node]) -> Option<Vec<Visit>> {
        let mut arrivals = Vec::from_iter(heads.iter().map(|&head| (head, None)));
        let (mut known, mut visits, mut held) = (BTreeMap::new(), Vec::new(), 0);
        while let Some((node, arriving)) = arrivals.get_mut(visits.len()) {
            let (node, arriving) = (*node, arriving.take());
            let mut visit = Visit { node, edges: Vec::new(), refusers: None };
            match self.leaving(moves, node, arriving) {
                None => {}
                Some(leaving) if leaving.is_empty() => visit.refusers = Some(node),
                Some(leaving) => {
                    visit.edges.extend(self.graph.edges_of(node).iter().map(|&edge| {
                        let to = known.entry((edge.under, leaving.clone())).or_insert_with(|| {
                            arrivals.push((edge.under, Some(leaving.clone())));
                            arrivals.len() - 1
                        });
                        (edge, *to)
                    }))
                }
            }
            let steps = STEPS_PER_VISIT + visit.edges.len();
            self.charge(steps, held);
            held += steps;
            if self.budget.is_exhausted() {
                return None;
            }
            visits.push(visit);
        }
        Some(visits)
    }

    /// The reductions that go on under a node, or `None` if all its stacks take the token. A shared
    /// cell has one stack, which is followed to the end.
    fn leaving(
        &mut self,
        moves: &Moves,
        mut node: Node,
        mut arriving: Option<Reductions>,
    ) -> Option<Reductions> {
        loop {
            let leaving = cross(moves, self.graph.state(moves.cells, node), arriving.as_ref())?;
            if !node.is_shared() || leaving.is_empty() {
                return Some(leaving);
            }
            self.charge(1, 0);
            (node, arriving) = (Graph::shared_under(moves.cells, node, 1), Some(leaving));
        }
    }

    /// Gives a node to each visit after the first `heads` that leads to a refusal.
    fn copy_refusers(&mut self, visits: &mut [Visit], heads: usize) {
        // Older nodes come first, so only a cycle of empty rules takes more than one round.
        let mut open =
            Vec::from_iter((heads..visits.len()).filter(|&it| !visits[it].edges.is_empty()));
        open.sort_by_key(|&index| visits[index].node);
        let (mut copied, mut count) = (Vec::new(), usize::MAX);
        while core::mem::replace(&mut count, copied.len()) != copied.len() {
            open.retain(|&index| {
                let edges = &visits[index].edges;
                let found = edges.iter().position(|&(_, to)| visits[to].refusers.is_some());
                // The first edge must lead to an older node. The visit's own stands in until it has a copy.
                if let Some(first) = found {
                    visits[index].edges.swap(0, first);
                    visits[index].refusers = Some(visits[index].node);
                    copied.push(index);
                }
                found.is_none()
            });
        }
        let mut end = self.graph.edges.len();
        for &index in &copied {
            let mut edges = core::mem::take(&mut visits[index].edges);
            edges.retain(|&(_, to)| visits[to].refusers.is_some());
            (visits[index].refusers, end) = (Some(Node::at(end)), end + edges.len());
            visits[index].edges = edges;
        }
        for Visit { edges, .. } in copied.iter().map(|&index| &visits[index]) {
            for (place, &(edge, to)) in edges.iter().enumerate() {
                let under = visits[to].refusers.unwrap_or(edge.under);
                let is_single = edges.len() == 1 && self.graph.is_single(under);
                self.graph.edges.push(Edge {
                    under,
                    has_next: place + 1 < edges.len(),
                    is_single,
                    ..edge
                });
            }
        }
    }

    /// The stacks of both frontiers, which have taken the same text.
    pub fn unite(&mut self, frontiers: [Option<Frontier>; 2]) -> Option<Frontier> {
        if let [only, None] | [None, only] = frontiers {
            return only;
        }
        let mut heads = Heads::default();
        for Frontier { first, end } in frontiers.into_iter().flatten() {
            for edge in &self.graph.edges[first.index()..end.index()] {
                heads.add(edge.state, edge.under, edge.reading);
            }
        }
        self.graph.add_frontier(&mut heads)
    }

    /// Pays for `steps`, while the memory of so many earlier ones is still `held`.
    fn charge(&mut self, steps: usize, held: usize) {
        let bytes = self.bytes() + held * super::BYTES_PER_CHART_STEP;
        self.steps += steps;
        self.budget.spend(steps, self.budget.allowed(bytes, super::BYTES_PER_CHART_STEP));
    }
}
