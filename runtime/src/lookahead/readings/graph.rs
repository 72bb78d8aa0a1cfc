//! The stacks of the readings that have taken a token. At the bottom they join a single stack.

use super::history::{Histories, Reading};
use crate::lookahead::configuration::Cells;
use alloc::vec::Vec;

/// A cell of one or more stacks. It is the index of its first [`Edge`], or else a *shared* cell of the
/// single stack, which it names as the `below` of a configuration does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Node(u32);

impl Node {
    /// The bit that marks a shared cell. A stack with so many cells would take 64 GiB.
    const SHARED: u32 = 1 << 31;

    #[inline(always)]
    pub fn at(edge: usize) -> Self {
        Self(edge as u32)
    }

    #[inline(always)]
    pub fn shared(below: usize) -> Self {
        Self(below as u32 | Self::SHARED)
    }

    #[inline(always)]
    pub fn is_shared(self) -> bool {
        self.0 >= Self::SHARED
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 & !Self::SHARED) as usize
    }

    /// The same node without its first edge, if it has more.
    #[inline(always)]
    pub fn rest(self) -> Self {
        Self(self.0 + 1)
    }
}

/// A node's symbol, in the best way that it derives the input since the node `under`.
///
/// The edges of a node lie in a row. The first leads to an older node, and others may form cycles of
/// empty rules.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub reading: Reading,
    pub under: Node,
    /// The state of the node that the edge belongs to.
    pub state: u16,
    /// Whether the next edge belongs to the same node.
    pub has_next: bool,
    /// On a first edge, whether only one path leads down from the node.
    pub is_single: bool,
}

/// The top nodes of all readings, which are called heads. They lie in a row, unless there is only a
/// shared cell.
#[derive(Clone, Copy)]
pub(in crate::lookahead) struct Frontier {
    pub(super) first: Node,
    pub(super) end: Node,
}

impl Frontier {
    #[inline(always)]
    pub(super) fn of(node: Node) -> Self {
        Self { first: node, end: node.rest() }
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub edges: Vec<Edge>,
    pub histories: Histories,
}

impl Graph {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.edges.clear();
        self.histories.clear();
    }

    #[inline(always)]
    pub fn bytes(&self) -> usize {
        size_of_val(self.edges.as_slice()) + self.histories.bytes()
    }

    /// The node's first edge, unless it is a shared cell.
    #[inline(always)]
    pub fn first_edge(&self, node: Node) -> Option<&Edge> {
        self.edges.get(node.0 as usize)
    }

    /// The node's edges. A shared cell has none.
    pub fn edges_of(&self, node: Node) -> &[Edge] {
        let edges = self.edges.get(node.0 as usize..).unwrap_or_default();
        &edges[..edges.iter().position(|edge| !edge.has_next).map_or(0, |last| last + 1)]
    }

    /// The heads of a frontier.
    pub fn heads(&self, Frontier { first, end }: Frontier) -> impl Iterator<Item = Node> {
        let after = |head: &Node| Some(Node(head.0 + self.edges_of(*head).len().max(1) as u32));
        core::iter::successors(Some(first), after).take_while(move |&head| head < end)
    }

    #[inline(always)]
    pub fn state(&self, cells: &Cells, node: Node) -> u16 {
        match self.first_edge(node) {
            Some(edge) => edge.state,
            None => cells.stack(node.index()).state,
        }
    }

    /// The shared cell that lies `count` cells under another.
    #[inline(always)]
    pub fn shared_under(cells: &Cells, node: Node, count: usize) -> Node {
        Node::shared(cells.below(node.index(), count))
    }

    #[inline(always)]
    pub fn is_single(&self, node: Node) -> bool {
        self.first_edge(node).is_none_or(|edge| edge.is_single)
    }

    /// Adds a node with one edge.
    #[inline(always)]
    pub fn add(&mut self, state: u16, under: Node, reading: Reading) -> Node {
        let is_single = self.is_single(under);
        self.edges.push(Edge { reading, under, state, has_next: false, is_single });
        Node::at(self.edges.len() - 1)
    }

    /// Makes a frontier of `heads` and empties them. It gives `None` if there are none.
    #[inline(always)]
    pub fn add_frontier(&mut self, heads: &mut Heads) -> Option<Frontier> {
        let first = Node::at(self.edges.len());
        let mut has_previous = false;
        for (index, &Head { state, under, reading }) in heads.0.iter().enumerate() {
            let has_next = heads.0.get(index + 1).is_some_and(|next| next.state == state);
            let is_single = !(has_previous || has_next) && self.is_single(under);
            self.edges.push(Edge { reading, under, state, has_next, is_single });
            has_previous = has_next;
        }
        heads.clear();
        Some(Frontier { first, end: Node::at(self.edges.len()) }).filter(|it| it.first < it.end)
    }

    /// The best among the paths that take any edge of a head, and first edges from there on. At the end
    /// of the input those are all paths: each state that accepts has one node, on the lowest cell.
    #[inline(always)]
    pub fn best_reading(&mut self, frontier: Frontier) -> Reading {
        let mut best = self.reading_along_first_edges(frontier.first);
        for edge in frontier.first.rest().0..frontier.end.0 {
            let (reading, none) = (self.reading_along_first_edges(Node(edge)), Reading::default());
            if self.histories.compare([reading, none], [best, none], &mut 0).is_lt() {
                best = reading;
            }
        }
        best
    }

    #[inline(always)]
    fn reading_along_first_edges(&mut self, mut node: Node) -> Reading {
        let mut reading = Reading::default();
        while let Some(&edge) = self.first_edge(node) {
            (node, reading) = (edge.under, self.histories.join(edge.reading, reading));
        }
        reading
    }
}

/// The edges of a frontier that is being gathered. Those of one state lie in a row, and form one node.
#[derive(Default)]
pub(super) struct Heads(Vec<Head>);

#[derive(Clone, Copy)]
struct Head {
    state: u16,
    under: Node,
    reading: Reading,
}

impl Heads {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds an edge, unless one of its state leads to the same node.
    #[inline(always)]
    pub fn add(&mut self, state: u16, under: Node, reading: Reading) {
        let mut place = self.0.len();
        for (index, known) in self.0.iter().enumerate().filter(|(_, it)| it.state == state) {
            if known.under == under {
                return;
            }
            place = index + 1;
        }
        self.0.push(Head { state, under, reading });
        if place + 1 < self.0.len() {
            self.0[place..].rotate_right(1);
        }
    }
}
