//! Finds a reading that recovery can complete, where others need a token that it cannot insert.
//!
//! The graph may hold exponentially many stacks. So the exits of the tables are followed down its edges,
//! and ways that come to one node with the same thing left to do are followed as one.

use super::graph::{Frontier, Graph, Node};
use crate::lookahead::configuration::{Cells, Configuration};
use crate::map::Map;
use alloc::vec::Vec;
use sentential_format::automaton::Code;
use sentential_format::tables::{IMPOSSIBLE_COST, Tables};

/// The most steps of one descent. Each keeps up to about a hundred bytes, and this keeps them all well
/// under what the graph itself may take.
const MAX_STEPS: usize = 1 << 20;

/// What is left to do on top of a node.
#[derive(Clone, Copy)]
enum Goal {
    /// Take an exit of this state.
    Leave(u16),
    /// Pop so many cells, and then take the goto of this reduction.
    Pop(u16, Code),
}

#[derive(Clone, Copy)]
struct Point {
    node: Node,
    goal: Goal,
    /// The index of the point before, unless this one lies just under a head.
    parent: Option<usize>,
    /// The state of the graph's cell that was passed on the way from there, if one was.
    passed: Option<u16>,
}

/// The ways from the heads of a frontier down to the single stack under the graph.
#[derive(Default)]
pub(in crate::lookahead) struct Descent {
    points: Vec<Point>,
    seen: Map,
    pub steps: usize,
    /// Each way that has come to the single stack: its number, and the stack that is then left to be
    /// completed, unless the way ends the sentence.
    pub arrivals: Vec<(usize, Option<Configuration>)>,
}

impl Descent {
    pub(super) fn new(tables: &Tables, graph: &Graph, cells: &mut Cells, from: Frontier) -> Self {
        let mut descent = Self::default();
        for head in graph.heads(from) {
            descent.pass(graph, head, Goal::Leave(graph.state(cells, head)), None);
        }
        let mut index = 0;
        while index < descent.points.len() && descent.steps < MAX_STEPS {
            descent.follow(tables, graph, cells, index);
            index += 1;
        }
        descent
    }

    fn follow(&mut self, tables: &Tables, graph: &Graph, cells: &mut Cells, index: usize) {
        let Point { node, goal, .. } = self.points[index];
        let in_place = |goal| Point { node, goal, parent: Some(index), passed: None };
        let goto = |state, code| {
            let reduction = tables.automaton.reduction(code)?;
            Some(tables.automaton.goto(state, reduction))
        };
        match goal {
            Goal::Leave(state) if node.is_shared() => {
                self.arrivals.push((index, Some(Configuration::new(node.index(), state))));
            }
            Goal::Pop(count, code) if node.is_shared() => {
                let under = cells.pop(cells.stack(node.index()), count.into());
                self.arrivals
                    .push((index, goto(under.state, code).map(|it| cells.push(under, it))));
            }
            Goal::Leave(state) => {
                for exit in tables.exits(state).filter(|exit| exit.cost < IMPOSSIBLE_COST) {
                    self.add(in_place(Goal::Pop(exit.popped - 1, exit.code)));
                }
            }
            Goal::Pop(0, code) => {
                if let Some(state) = goto(graph.state(cells, node), code) {
                    self.add(in_place(Goal::Leave(state)));
                }
            }
            Goal::Pop(count, code) => {
                self.pass(graph, node, Goal::Pop(count - 1, code), Some(index))
            }
        }
    }

    /// Goes on to each node under `node`.
    fn pass(&mut self, graph: &Graph, node: Node, goal: Goal, parent: Option<usize>) {
        for edge in graph.edges_of(node) {
            self.add(Point { node: edge.under, goal, parent, passed: Some(edge.state) });
        }
    }

    fn add(&mut self, point: Point) {
        self.steps += 1;
        let node = (point.node.index() as u64) << 1 | u64::from(point.node.is_shared());
        let goal = match point.goal {
            Goal::Leave(state) => u64::from(state),
            Goal::Pop(count, code) => 1 << 32 | u64::from(count) << 16 | u64::from(code.0),
        };
        if self.seen.intern((node, goal)).1 {
            self.points.push(point);
        }
    }

    /// The stack of the reading that the way with this number has gone down.
    pub fn stack(&self, cells: &mut Cells, way: usize) -> Configuration {
        let bottom = self.points[way];
        let upwards = core::iter::successors(Some(bottom), |it| Some(self.points[it.parent?]));
        let states = upwards.filter_map(|point| point.passed);
        states.fold(cells.stack(bottom.node.index()), |config, state| cells.push(config, state))
    }
}
