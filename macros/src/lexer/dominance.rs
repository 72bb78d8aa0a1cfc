//! The facts about a graph that its code needs: order, dominators, and what to do at a dead end.

use super::graph::{Found, Graph, ScanState};

pub struct Dominance {
    /// The nodes in reverse postorder.
    pub order: Vec<usize>,
    /// Each node's place in `order`.
    ranks: Vec<usize>,
    /// Each node's immediate dominator, going by forward edges.
    pub dominators: Vec<usize>,
    /// How many forward edges enter each node.
    pub entries: Vec<usize>,
    /// Whether an edge from a node that it dominates comes back to each node.
    pub is_loop: Vec<bool>,
    /// For each node, what a scan that stops there has matched and how many bytes ago, if that is
    /// the same on all paths.
    pub matches: Vec<Option<(Found, usize)>>,
}

impl Dominance {
    pub fn of(graph: &Graph) -> Self {
        let nodes = &graph.nodes;
        let mut order = Vec::new();
        postorder(nodes, 0, &mut vec![false; nodes.len()], &mut order);
        order.reverse();
        let mut ranks = vec![0; nodes.len()];
        for (rank, &node) in order.iter().enumerate() {
            ranks[node] = rank;
        }
        let mut dominance = Self {
            order,
            ranks,
            dominators: vec![0; nodes.len()],
            entries: vec![0; nodes.len()],
            is_loop: vec![false; nodes.len()],
            matches: vec![None; nodes.len()],
        };
        for source in dominance.order.clone() {
            dominance.leave(nodes, source);
        }
        dominance
    }

    /// Follows the edges of `source`, all of whose forward predecessors have been left.
    fn leave(&mut self, nodes: &[ScanState], source: usize) {
        let node = &nodes[source];
        let is_reentered = || {
            let later = &self.order[self.ranks[source]..];
            later.iter().any(|&other| nodes[other].successors().any(|target| target == source))
        };
        self.matches[source] = match node.found {
            Found::Whole(_) | Found::Unfinished(..) => Some((node.found, 0)),
            Found::Nothing if node.run.is_empty() && !is_reentered() => self.matches[source],
            Found::Nothing | Found::Special => None,
        };
        let inherited = self.matches[source].map(|(found, distance)| (found, distance + 1));
        for target in node.successors() {
            if !self.is_forward(source, target) {
                self.is_loop[target] |= self.dominates(target, source);
                continue;
            }
            if self.entries[target] == 0 {
                (self.dominators[target], self.matches[target]) = (source, inherited);
            }
            while !self.dominates(self.dominators[target], source) {
                self.dominators[target] = self.dominators[self.dominators[target]];
            }
            self.matches[target] = inherited.filter(|_| self.matches[target] == inherited);
            self.entries[target] += 1;
        }
    }

    pub fn is_forward(&self, source: usize, target: usize) -> bool {
        self.ranks[source] < self.ranks[target]
    }

    pub fn dominates(&self, dominator: usize, mut node: usize) -> bool {
        while self.ranks[node] > self.ranks[dominator] {
            node = self.dominators[node];
        }
        node == dominator
    }

    /// Whether a scan can pass a match, go on for any distance and find no other. Doing so for
    /// each token would take quadratic time.
    pub fn can_back_up_far(&self, nodes: &[ScanState]) -> bool {
        let is_bare = |node: usize| nodes[node].found == Found::Nothing;
        let (mut seen, mut after_match) = (vec![false; nodes.len()], Vec::new());
        for node in (0..nodes.len()).filter(|&node| !is_bare(node)) {
            postorder(nodes, node, &mut seen, &mut after_match);
        }
        after_match.into_iter().filter(|&node| is_bare(node)).any(|node| {
            !nodes[node].run.is_empty()
                || nodes[node]
                    .successors()
                    .any(|next| is_bare(next) && !self.is_forward(node, next))
        })
    }
}

fn postorder(nodes: &[ScanState], node: usize, seen: &mut [bool], order: &mut Vec<usize>) {
    if !std::mem::replace(&mut seen[node], true) {
        for target in nodes[node].successors() {
            postorder(nodes, target, seen, order);
        }
        order.push(node);
    }
}
