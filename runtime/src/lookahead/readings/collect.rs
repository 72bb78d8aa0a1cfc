//! Drops the nodes that no reading stands on any more, so that an open fork keeps only its stacks.

use super::graph::{Frontier, Graph, Node};
use alloc::vec::Vec;

/// A graph grows by at least this many edges between collections. So many stay in the nearest cache.
const MIN_GROWTH: usize = 1 << 10;

#[derive(Default)]
pub(super) struct Collector {
    /// The edges that the last collection has left.
    kept: usize,
    /// Spare room: a bit for each edge that is reached, and for each word of those, how many are
    /// reached before it. An edge's new index follows from the two.
    reached: Vec<u64>,
    reached_before: Vec<u32>,
    open: Vec<Node>,
}

impl Collector {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.kept = 0;
    }

    /// Waiting until the graph has doubled keeps the work of all collections linear.
    #[inline(always)]
    pub fn is_due(&self, graph: &Graph) -> bool {
        graph.edges.len() > 2 * self.kept + MIN_GROWTH
    }

    /// Keeps what lies under `frontier`, in its order, and gives the frontier's new place.
    pub fn collect(&mut self, graph: &mut Graph, frontier: Frontier) -> Frontier {
        self.mark(graph, frontier);
        self.reached_before.clear();
        self.reached_before.extend(
            self.reached
                .iter()
                .scan(0, |count, word| Some(core::mem::replace(count, *count + word.count_ones()))),
        );
        self.kept = 0;
        for (word, mut bits) in self.reached.iter().copied().enumerate() {
            while bits != 0 {
                let mut edge = graph.edges[word * 64 + bits.trailing_zeros() as usize];
                edge.under = self.moved(edge.under);
                graph.edges[self.kept] = edge;
                self.kept += 1;
                bits &= bits - 1;
            }
        }
        graph.edges.truncate(self.kept);
        Frontier { first: self.moved(frontier.first), end: self.moved(frontier.end) }
    }

    fn mark(&mut self, graph: &Graph, frontier: Frontier) {
        self.reached.clear();
        self.reached.resize(graph.edges.len() / 64 + 1, 0);
        self.open.extend(graph.heads(frontier));
        while let Some(node) = self.open.pop() {
            let first = node.index();
            if node.is_shared() || self.reached[first / 64] >> (first % 64) & 1 == 1 {
                continue;
            }
            for (index, edge) in (first..).zip(graph.edges_of(node)) {
                self.reached[index / 64] |= 1 << (index % 64);
                self.open.push(edge.under);
            }
        }
    }

    fn moved(&self, node: Node) -> Node {
        if node.is_shared() {
            return node;
        }
        let (word, bit) = (node.index() / 64, node.index() % 64);
        let within = (self.reached[word] & ((1 << bit) - 1)).count_ones();
        Node::at((self.reached_before[word] + within) as usize)
    }
}
