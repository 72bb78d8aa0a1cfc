//! A single stack for each head, which errors and repairs need. It is the lowest of the head's
//! stacks, as that is the nearest to an end of the sentence.

use super::graph::{Graph, Node};
use crate::lookahead::configuration::{Cells, Configuration};
use alloc::vec::Vec;

/// The cells of a stack, and how many of them are not real. Stacks of one height are told apart by the
/// latter, so that the order of the edges has no say in an error's opener.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Height(u32, u32);

impl Height {
    fn with_one_more(self) -> Self {
        Self(self.0 + 1, self.1 + 1)
    }
}

/// Following a fork never asks for these, so the tables here are filled only on demand.
#[derive(Default)]
pub(super) struct LowestStacks {
    /// For each imagined cell, the height of its stack.
    imagined_heights: Vec<Height>,
    /// For each node, the height of its lowest stack.
    heights: Vec<Height>,
    /// For each node, the cell that stands for it in a single stack, or zero if it has none yet.
    cells: Vec<u32>,
    path: Vec<Node>,
}

impl LowestStacks {
    pub fn clear(&mut self) {
        self.imagined_heights.clear();
        self.heights.clear();
        self.cells.clear();
    }

    pub fn of(&mut self, graph: &Graph, cells: &mut Cells, head: Node) -> Configuration {
        self.catch_up(graph, cells);
        let mut node = self.lowest_under(graph, cells, head);
        while !node.is_shared() && self.cells[node.index()] == 0 {
            self.path.push(node);
            node = self.lowest_under(graph, cells, node);
        }
        let mut below =
            if node.is_shared() { node.index() } else { self.cells[node.index()] as usize };
        while let Some(node) = self.path.pop() {
            below = cells.cell(Configuration::new(below, graph.state(cells, node)));
            self.cells[node.index()] = below as u32;
        }
        Configuration::new(below, graph.state(cells, head))
    }

    /// Measures what has been added since the last call.
    fn catch_up(&mut self, graph: &Graph, cells: &Cells) {
        for index in self.imagined_heights.len()..cells.imagined.len() {
            let under = Node::shared(cells.below(cells.real.len() + 1 + index, 1));
            self.imagined_heights.push(self.height(cells, under).with_one_more());
        }
        while self.heights.len() < graph.edges.len() {
            let node = Node::at(self.heights.len());
            let height = self.height(cells, self.lowest_under(graph, cells, node)).with_one_more();
            self.heights.resize(node.index() + graph.edges_of(node).len(), height);
        }
        self.cells.resize(graph.edges.len(), 0);
    }

    fn height(&self, cells: &Cells, node: Node) -> Height {
        match (node.is_shared(), node.index().checked_sub(cells.real.len() + 1)) {
            (true, Some(imagined)) => self.imagined_heights[imagined],
            (true, None) => Height(node.index() as u32, 0),
            (false, _) => self.heights[node.index()],
        }
    }

    /// Edges to newer nodes are left out, as they may form cycles.
    fn lowest_under(&self, graph: &Graph, cells: &Cells, node: Node) -> Node {
        let unders = graph.edges_of(node).iter().map(|edge| edge.under);
        let older = unders.filter(|&under| under.is_shared() || under < node);
        older.min_by_key(|&under| self.height(cells, under)).unwrap_or(node)
    }
}
