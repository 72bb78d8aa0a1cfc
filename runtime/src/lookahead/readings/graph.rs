//! The stacks of the readings that have taken a token. At the bottom they join a single stack.

use super::history::{Histories, Reading};
use crate::lookahead::configuration::{Cells, Configuration};
use alloc::vec::Vec;
use core::ops::Range;

pub(super) struct Node {
    pub state: u16,
    /// Whether one path leads down from it.
    pub is_single: bool,
    /// Whether it is a cell of the single stack. It gets its edge when that is first wanted.
    is_shared: bool,
    /// The first leads to an older node. Others may form cycles of empty rules.
    pub edges: Range<u32>,
    /// The chart's latest item here, if that is still of this node.
    pub item: u32,
    /// That of its lowest stack, counted from where the readings part.
    pub height: i32,
    /// That stack, once it is known.
    stack: Option<Configuration>,
}

/// The symbol of a node, in the best way that it derives the input since the node `under`.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub under: u32,
    pub reading: Reading,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub histories: Histories,
    /// The top nodes of each split configuration.
    frontiers: Vec<Range<u32>>,
    path: Vec<u32>,
}

impl Graph {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.edges.clear();
        self.histories.clear();
        self.frontiers.clear();
    }

    pub fn size(&self) -> usize {
        self.nodes.len().max(self.edges.len()) + self.histories.len()
    }

    /// It has the edges from `first_edge` on.
    pub fn add_node(&mut self, state: u16, first_edge: usize) {
        let edges = first_edge as u32..self.edges.len() as u32;
        let (is_single, is_shared, stack) = (false, false, None);
        self.nodes.push(Node {
            state,
            is_single,
            is_shared,
            edges,
            item: 0,
            height: i32::MAX,
            stack,
        });
    }

    pub fn add_frontier(&mut self, heads: Range<u32>) -> Configuration {
        let state = self.nodes[heads.start as usize].state;
        self.frontiers.push(heads);
        Configuration { below: self.frontiers.len() - 1, state, is_split: true }
    }

    fn share(&mut self, config: Configuration, height: i32) -> u32 {
        let (state, stack) = (config.state, Some(config));
        let (is_single, is_shared) = (true, true);
        self.nodes.push(Node { state, is_single, is_shared, edges: 0..0, item: 0, height, stack });
        self.nodes.len() as u32 - 1
    }

    pub fn heads(&mut self, config: Configuration) -> Range<u32> {
        if config.is_split {
            return self.frontiers[config.below].clone();
        }
        let head = self.share(config, 0);
        head..head + 1
    }

    pub fn edges_of(&mut self, cells: &Cells, index: u32) -> Range<u32> {
        let node = &self.nodes[index as usize];
        if let Some(config) = node.stack.filter(|_| node.edges.is_empty()) {
            let (under, edge) =
                (self.share(cells.pop(config, 1), node.height - 1), self.edges.len() as u32);
            self.edges.push(Edge { under, reading: Reading::default() });
            self.nodes[index as usize].edges = edge..edge + 1;
        }
        self.nodes[index as usize].edges.clone()
    }

    fn first_edge(&self, node: u32) -> Edge {
        self.edges[self.nodes[node as usize].edges.start as usize]
    }

    pub fn is_single(&self, split: Configuration) -> bool {
        let heads = &self.frontiers[split.below];
        heads.len() == 1 && self.nodes[heads.start as usize].is_single
    }

    /// The node under this one that has the lowest stack.
    pub fn lowest_under(&self, node: u32) -> u32 {
        let unders =
            self.nodes[node as usize].edges.clone().map(|it| self.edges[it as usize].under);
        unders.min_by_key(|&under| self.nodes[under as usize].height).unwrap_or(node)
    }

    /// The lowest stack under `head`, which is the nearest to an end of the sentence.
    pub fn stack(&mut self, cells: &mut Cells, head: u32) -> Configuration {
        let mut node = head;
        let mut config = loop {
            if let Some(config) = self.nodes[node as usize].stack {
                break config;
            }
            self.path.push(node);
            node = self.lowest_under(node);
        };
        while let Some(node) = self.path.pop() {
            let node = &mut self.nodes[node as usize];
            config = cells.push(config, node.state);
            node.stack = Some(config);
        }
        config
    }

    /// The best among the paths along first edges. Only recovery asks where there are several.
    pub fn best_reading(&mut self, split: Configuration) -> Reading {
        let mut best = None;
        for mut node in self.heads(split) {
            let mut reading = Reading::default();
            while !self.nodes[node as usize].is_shared {
                let edge = self.first_edge(node);
                (node, reading) = (edge.under, self.histories.join([edge.reading, reading]));
            }
            let whole = |reading| [reading, Reading::default()];
            if best.is_none_or(|best| self.histories.wins(whole(reading), whole(best), &mut 0)) {
                best = Some(reading);
            }
        }
        best.unwrap_or_default()
    }
}
