//! Algorithms on a directed graph, given as the successors of each node. None recurses.

use crate::grammar::{Grammar, TokenId, TokenSet};

/// Calls `visit` on each strongly connected component, after all those that it leads to (Tarjan).
pub fn components(edges: &[Vec<usize>], mut visit: impl FnMut(&[usize])) {
    tarjan(edges, &mut visit);
}

fn tarjan(edges: &[Vec<usize>], visit: &mut dyn FnMut(&[usize])) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    // A node, its height on `open`, and its next edge.
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        if low[root] == UNSEEN {
            open.push(root);
            low[root] = open.len();
            path.push((root, open.len(), 0));
        }
        while let Some((node, height, mut edge)) = path.pop() {
            let successors = &edges[node][..];
            while edge < successors.len() && low[successors[edge]] != UNSEEN {
                if low[successors[edge]] < low[node] {
                    low[node] = low[successors[edge]];
                }
                edge += 1;
            }
            if edge < successors.len() {
                open.push(successors[edge]);
                low[successors[edge]] = open.len();
                path.push((node, height, edge));
                path.push((successors[edge], open.len(), 0));
            } else if low[node] == height {
                visit(&open[height - 1..]);
                while open.len() >= height {
                    low[open[open.len() - 1]] = DONE;
                    open.pop();
                }
            }
        }
    }
}

/// Adds to each node's set those of all the nodes it leads to (DeRemer and Pennello's "digraph").
pub(crate) fn propagate(edges: &[Vec<usize>], sets: &mut [TokenSet]) {
    components(edges, |members| {
        if edges[members[0]].is_empty() {
            return;
        }
        // In a cycle each member is another's successor, so this gathers their own sets too.
        let mut union = std::mem::replace(&mut sets[members[0]], TokenSet::new(0));
        for &member in members {
            let (successors, mut edge) = (&edges[member][..], 0);
            while edge < successors.len() {
                if successors[edge] != members[0] {
                    union.union_with(&sets[successors[edge]]);
                }
                edge += 1;
            }
        }
        for &member in &members[1..] {
            sets[member] = union.clone();
        }
        sets[members[0]] = union;
    });
}

/// An edge that only some tokens pass.
pub(crate) struct NarrowEdge {
    pub from: usize,
    pub to: usize,
    pub passed: TokenSet,
}

impl NarrowEdge {
    /// An edge that all tokens pass but the `barred` ones.
    pub fn without(grammar: &Grammar, from: usize, to: usize, barred: &[TokenId]) -> Self {
        let mut passed = TokenSet::full(grammar.tokens().len());
        passed.remove_all(barred);
        Self { from, to, passed }
    }
}

/// Does what [`propagate`] does, in a graph that also has a few `narrow` edges.
pub(crate) fn propagate_narrowly(
    edges: &[Vec<usize>],
    narrow: &[NarrowEdge],
    sets: &mut [TokenSet],
) {
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        propagate(edges, sets);
        for NarrowEdge { from, to, passed } in narrow {
            let mut arriving = sets[*to].clone();
            arriving.intersect_with(passed);
            has_grown |= sets[*from].union_with(&arriving);
        }
    }
}
