//! The moves of any number of readings on one token.
//!
//! A reduction pops one cell at a time, and reductions that reach a node alike go on as one item, as
//! in Scott and Johnstone's BRNGLR. That keeps the work cubic. An item also waits at its node for
//! edges that come later, which is all that empty rules and hidden left recursion need. Readings are
//! weighed only afterwards, and only for what leads to a shift.

mod keep;

use super::Moves;
use super::graph::{Frontier, Graph, Node};
use super::history::Reading;
use alloc::vec::Vec;
use sentential_format::automaton::{Action, Automaton, Code};

/// The end of a linked list.
const NIL: u32 = u32::MAX;
/// A chart with more items gives its room back, which the budget does not count between tokens.
const MAX_SPARE_ITEMS: usize = 1 << 18;

/// A node of the graph, or one that this token has made.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Kept(Node),
    Fresh(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    /// The reduction with this code has yet to pop so many cells.
    Pop(Code, u16),
    /// An edge from the fresh node of this state, which a goto leads to.
    Goto(u16),
    /// An edge that a shift makes. Accepting counts as one, to a state of its own.
    Shift(u16),
}

/// Something that derives the input from the node `at` up to this token.
struct Item {
    at: Place,
    task: Task,
    /// The next item at that node, the next edge of the same fresh node, and its first derivation.
    neighbour: u32,
    sibling: u32,
    derivation: u32,
    is_visited: bool,
    /// Whether `best` is known.
    is_weighed: bool,
    best: Reading,
}

#[derive(Clone, Copy)]
enum Part {
    Edge(u32),
    Item(u32),
    /// An action, and its number if it is a choice at a fork.
    Action(Code, Option<u16>),
    Nothing,
}

#[derive(Clone, Copy)]
struct Derivation {
    parts: [Part; 2],
    next: u32,
}

struct Fresh {
    state: u16,
    /// Its latest item and its latest edge.
    item: u32,
    edge: u32,
    edge_count: u32,
    /// What it becomes in the graph, if it stays.
    kept: Option<Node>,
}

/// A chart is kept between tokens only for its room.
#[derive(Default)]
pub(super) struct Chart {
    items: Vec<Item>,
    derivations: Vec<Derivation>,
    fresh: Vec<Fresh>,
    /// By state, its fresh node. What is left here from other tokens fails a check.
    by_state: Vec<u32>,
    /// By the index of a node, and of a shared cell, its latest item. The same check holds here.
    latest_items: [Vec<u32>; 2],
    /// The fresh nodes that stay. Until the moves are over, they are those that have shifted.
    staying: Vec<u32>,
    open: Vec<u32>,
}

impl Chart {
    /// The frontier after the token, and the steps taken. It gives up past those `allowed`.
    pub fn take(
        &mut self,
        moves: &Moves,
        graph: &mut Graph,
        frontier: Frontier,
        (keeps_choices, allowed): (bool, usize),
    ) -> (Option<Frontier>, usize) {
        self.items.clear();
        self.derivations.clear();
        self.fresh.clear();
        self.staying.clear();
        let (automaton, heads) = (&moves.tables.automaton, Vec::from_iter(graph.heads(frontier)));
        let mut run =
            Run { chart: self, moves, automaton, graph, keeps_choices, steps: 0, allowed };
        heads.into_iter().for_each(|head| run.act(Place::Kept(head)));
        let mut next = 0;
        while next < run.chart.items.len() && run.steps <= allowed {
            run.process(next as u32);
            next += 1;
        }
        let goes_on = run.steps <= allowed && !run.chart.staying.is_empty();
        let (next, steps) = (goes_on.then(|| run.keep()), run.steps);
        if self.items.len() > MAX_SPARE_ITEMS {
            *self = Self::default();
        }
        (next, steps)
    }
}

struct Run<'a> {
    chart: &'a mut Chart,
    moves: &'a Moves<'a>,
    automaton: &'a Automaton,
    graph: &'a mut Graph,
    keeps_choices: bool,
    steps: usize,
    allowed: usize,
}

impl Run<'_> {
    fn item(&self, index: u32) -> &Item {
        &self.chart.items[index as usize]
    }

    /// The node's state, and its latest item.
    fn node(&mut self, at: Place) -> (u16, &mut u32) {
        match at {
            Place::Kept(node) => {
                let latest = &mut self.chart.latest_items[usize::from(node.is_shared())];
                if latest.len() <= node.index() {
                    latest.resize(node.index() + 1, NIL);
                }
                let latest = &mut latest[node.index()];
                if self.chart.items.get(*latest as usize).is_none_or(|item| item.at != at) {
                    *latest = NIL;
                }
                (self.graph.state(self.moves.cells, node), latest)
            }
            Place::Fresh(index) => {
                let node = &mut self.chart.fresh[index as usize];
                (node.state, &mut node.item)
            }
        }
    }

    /// Begins each move that the node has for the token.
    fn act(&mut self, at: Place) {
        let state = self.node(at).0;
        let code = self.moves.column.action(state);
        match self.automaton.decode(code) {
            Action::Fork(choices) => {
                (0..).zip(choices).for_each(|(choice, &code)| self.begin(at, code, Some(choice)));
            }
            _ => self.begin(at, code, None),
        }
    }

    fn begin(&mut self, at: Place, code: Code, choice: Option<u16>) {
        let parts = [Part::Nothing, Part::Action(code, choice)];
        match self.automaton.decode(code) {
            Action::Shift(state) => self.derive(at, Task::Shift(state), parts),
            Action::Accept => self.derive(at, Task::Shift(self.moves.accepted()), parts),
            Action::Reduce(reduction) => self.reduce(at, code, reduction.length() as u16, parts),
            Action::Fork(_) | Action::Error => {}
        }
    }

    fn reduce(&mut self, at: Place, action: Code, remaining: u16, parts: [Part; 2]) {
        let task = match self.automaton.reduction(action).filter(|_| remaining == 0) {
            Some(step) => {
                let state = self.node(at).0;
                Task::Goto(self.automaton.goto(state, step))
            }
            None => Task::Pop(action, remaining),
        };
        self.derive(at, task, parts);
    }

    /// Adds a derivation to the item, and the item to the chart if it is new.
    fn derive(&mut self, at: Place, task: Task, parts: [Part; 2]) {
        self.steps += 1;
        let neighbour = *self.node(at).1;
        let mut index = neighbour;
        while index != NIL && self.item(index).task != task {
            index = self.item(index).neighbour;
        }
        if index == NIL {
            index = self.chart.items.len() as u32;
            *self.node(at).1 = index;
            self.chart.items.push(Item {
                at,
                task,
                neighbour,
                sibling: NIL,
                derivation: NIL,
                is_visited: false,
                is_weighed: false,
                best: Reading::default(),
            });
        }
        let Chart { items, derivations, .. } = self.chart;
        let next =
            core::mem::replace(&mut items[index as usize].derivation, derivations.len() as u32);
        derivations.push(Derivation { parts, next });
    }

    /// Items come here in order. A reduction and a fresh edge meet when the later of them does.
    fn process(&mut self, index: u32) {
        let &Item { at, task, .. } = self.item(index);
        match (task, at) {
            (Task::Pop(action, remaining), Place::Kept(node)) if node.is_shared() => {
                let under = Graph::shared_under(self.moves.cells, node, remaining.into());
                self.reduce(Place::Kept(under), action, 0, [Part::Nothing, Part::Item(index)]);
            }
            (Task::Pop(action, remaining), Place::Kept(node)) => {
                for edge in (node.index()..).take(self.graph.edges_of(node).len()) {
                    let under = Place::Kept(self.graph.edges[edge].under);
                    let parts = [Part::Edge(edge as u32), Part::Item(index)];
                    self.reduce(under, action, remaining - 1, parts);
                }
            }
            (Task::Pop(..), Place::Fresh(node)) => {
                let mut edge = self.chart.fresh[node as usize].edge;
                while edge != NIL {
                    self.pass(index, edge);
                    edge = self.item(edge).sibling;
                }
            }
            (Task::Goto(state) | Task::Shift(state), _) => {
                let node = self.fresh_node(state, task);
                let fresh = &mut self.chart.fresh[node as usize];
                self.chart.items[index as usize].sibling =
                    core::mem::replace(&mut fresh.edge, index);
                fresh.edge_count += 1;
                let mut waiting = fresh.item;
                while waiting != NIL {
                    if waiting < index {
                        self.pass(waiting, index);
                    }
                    waiting = self.item(waiting).neighbour;
                }
            }
        }
    }

    /// Takes an item along a fresh edge, if it is a reduction.
    fn pass(&mut self, item: u32, edge: u32) {
        if let Task::Pop(action, remaining) = self.item(item).task {
            let parts = [Part::Item(edge), Part::Item(item)];
            self.reduce(self.item(edge).at, action, remaining - 1, parts);
        }
    }

    fn fresh_node(&mut self, state: u16, task: Task) -> u32 {
        let Chart { fresh, by_state, staying, .. } = self.chart;
        if by_state.len() <= usize::from(state) {
            by_state.resize(usize::from(state) + 1, NIL);
        }
        let known = &mut by_state[usize::from(state)];
        if fresh.get(*known as usize).is_some_and(|node| node.state == state) {
            return *known;
        }
        let index = fresh.len() as u32;
        *known = index;
        fresh.push(Fresh { state, item: NIL, edge: NIL, edge_count: 0, kept: None });
        match task {
            Task::Shift(_) => staying.push(index),
            _ => self.act(Place::Fresh(index)),
        }
        index
    }
}
