//! Completes a stack with missing tokens, after Röhrich, "Methods for the Automatic Construction of
//! Error Correcting Parsers" (1980).
//!
//! The tables tell how far a stack is from the end of a sentence, and which token leads there. Mostly
//! that token is simply fed. A search is needed only at a fork, to find the choices that the tables had
//! in mind, and where precedence bars their way. Each move must bring the stack nearer, so closing ends.

use super::trying::key;
use super::tuning::{DETOUR_STEPS, WHOLE_WAY_STEPS, WHOLE_WAY_STEPS_PER_CELL};
use crate::lookahead::{Configuration, Distance, Halt, Simulator};
use crate::map::Map;
use crate::source::Cursor;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use sentential_format::automaton::Code;
use sentential_format::kind::Kind;
use sentential_format::tables::{ERROR_COST, Insertion, TOKEN_COST};

/// The tokens that recovery may insert do not complete the stack.
pub(super) struct NoWay;

/// A way from a stack towards the end of a sentence. It is worked out only as far as it is asked for.
pub(super) struct Closing {
    start: Configuration,
    /// Each token to insert, and the single stack after it. A complete way ends in [`Kind::END`].
    path: Vec<(Kind, Configuration)>,
    /// Whether the `error` symbol may be inserted, where an arm cannot be finished without it.
    inserts_error: bool,
    /// Whether the way is known not to go on after `path`.
    is_stuck: bool,
}

impl Closing {
    /// If `start` has several readings, the way is that of the one which is nearest to an end.
    pub fn new(start: Configuration) -> Self {
        Self { start, path: Vec::new(), inserts_error: false, is_stuck: false }
    }

    /// The token to insert at `index` of the way, and the configuration after it. Gives
    /// `Ok(None)` if the sentence is complete before that.
    pub fn step(
        &mut self,
        simulator: &mut Simulator,
        index: usize,
    ) -> Result<Option<(Kind, Configuration)>, NoWay> {
        while self.path.len() <= index && !self.is_complete() {
            self.is_stuck = self.is_stuck || self.extend(simulator).is_none();
            if self.is_stuck {
                return Err(NoWay);
            }
        }
        Ok(self.path.get(index).copied().filter(|&(token, _)| token != Kind::END))
    }

    /// All the tokens that complete the sentence, with the `error` symbol where nothing else does.
    pub fn complete(mut self, simulator: &mut Simulator) -> Option<Vec<Kind>> {
        self.inserts_error = true;
        self.is_stuck = false;
        if self.step(simulator, usize::MAX).is_err() {
            // Precedence can make a dead end of a stack that looks near, so no step so far is trusted.
            self.path.clear();
            let start = self.last_stack(simulator)?;
            let steps = WHOLE_WAY_STEPS + WHOLE_WAY_STEPS_PER_CELL * simulator.stacks.real.len();
            self.path = Search::new(simulator, true).run(start, None, steps)?;
        }
        self.path.pop();
        Some(self.path.into_iter().map(|(token, _)| token).collect())
    }

    fn is_complete(&self) -> bool {
        self.path.last().is_some_and(|&(token, _)| token == Kind::END)
    }

    /// The single stack that the way has come to.
    fn last_stack(&self, simulator: &mut Simulator) -> Option<Configuration> {
        let last = self.path.last().map_or(self.start, |&(_, config)| config);
        if !last.is_split {
            return Some(last);
        }
        let mut singles = Vec::new();
        simulator.stacks.singles(last, &mut |single| singles.push(single));
        singles.into_iter().min_by_key(|&single| simulator.stacks.distance(single))
    }

    /// Adds tokens until the stack is nearer to the end by at least one of them.
    fn extend(&mut self, simulator: &mut Simulator) -> Option<()> {
        let from = self.last_stack(simulator)?;
        let distance = simulator.stacks.distance(from);
        let token = distance.first;
        if distance.is_endless() || cost(simulator, token, self.inserts_error).is_none() {
            return None;
        }
        let goal = distance.cost.checked_sub(TOKEN_COST.into());
        match simulator.stacks.start(from, token) {
            Halt::Took(next) if arrives(simulator, next, goal) => self.path.push((token, next)),
            _ => {
                let search = Search::new(simulator, self.inserts_error);
                self.path.extend(search.run(from, goal, DETOUR_STEPS)?);
            }
        }
        Some(())
    }
}

/// The least that inserting the token costs, if it may be inserted. The end of the input is free.
fn cost(simulator: &Simulator, token: Kind, inserts_error: bool) -> Option<u32> {
    match simulator.tables.insertion(token) {
        _ if token == Kind::END => Some(0),
        _ if Some(token) == simulator.tables.error_token => inserts_error.then_some(ERROR_COST),
        Insertion::Impossible => None,
        Insertion::Fixed | Insertion::Invented => Some(TOKEN_COST),
    }
}

/// Whether the stack has accepted the input, or is no further from that than the `goal`, if there is one.
fn arrives(simulator: &mut Simulator, config: Configuration, goal: Option<u64>) -> bool {
    config == Configuration::ACCEPTED
        || goal.is_some_and(|goal| simulator.stacks.distance(config).cost <= goal)
}

/// An A* search over single stacks, whose estimate is their distance.
///
/// It follows the choices at a fork one by one. On the graph of readings, it would spend the budget that
/// the rest of the parse needs, and would have to pick a stack out of the graph afterwards.
struct Search<'a, 's> {
    simulator: &'a mut Simulator<'s>,
    inserts_error: bool,
    nodes: Vec<Node>,
    open: BinaryHeap<Reverse<Task>>,
    /// The stacks that have been reached, and those at forks together with their tokens.
    seen: Map,
}

/// A stack that the search has reached.
#[derive(Clone, Copy)]
struct Node {
    config: Configuration,
    /// The index of the node before, and the token between the two.
    parent: usize,
    token: Kind,
    /// The cost of all tokens since the start.
    spent: u64,
}

/// Work that is still to be done. The least is done first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    /// The least that a whole way through here can cost.
    estimate: u64,
    /// The part of that cost which lies ahead. Among equal ways, the one that has come furthest goes on.
    ahead: u64,
    node: usize,
    work: Work,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Work {
    /// Feed the node the token that the tables suggest.
    Suggested(Kind),
    /// Try the choices of a fork, which a token has met on its way from the node.
    Fork(Kind, Configuration, &'static [Code]),
    /// Feed the node all tokens but the suggested one.
    Others(Kind),
}

impl<'a, 's> Search<'a, 's> {
    fn new(simulator: &'a mut Simulator<'s>, inserts_error: bool) -> Self {
        let (nodes, open) = (Vec::new(), BinaryHeap::new());
        Self { simulator, inserts_error, nodes, open, seen: Map::default() }
    }

    /// The way to a stack that [`arrives`] at the `goal`, if one is found within so many steps.
    fn run(
        mut self,
        from: Configuration,
        goal: Option<u64>,
        steps: usize,
    ) -> Option<Vec<(Kind, Configuration)>> {
        self.add_node(Node { config: from, parent: 0, token: Kind::END, spent: 0 });
        let last_step = self.simulator.steps().saturating_add(steps);
        while self.simulator.steps() <= last_step {
            let known = self.nodes.len();
            let Reverse(task) = self.open.pop()?;
            self.carry_out(task);
            let mut added = known..self.nodes.len();
            if let Some(last) =
                added.find(|&it| arrives(self.simulator, self.nodes[it].config, goal))
            {
                return Some(self.way_to(last));
            }
        }
        None
    }

    fn carry_out(&mut self, Task { node, work, .. }: Task) {
        match work {
            Work::Suggested(token) => self.feed(node, token),
            Work::Fork(token, config, choices) => {
                for &code in choices {
                    let halt = self.simulator.stacks.run(config, code, token);
                    self.note(node, token, halt);
                }
            }
            Work::Others(suggested) => {
                for token in self.simulator.tables.kinds().filter(|&it| it != suggested) {
                    self.feed(node, token);
                }
            }
        }
    }

    fn feed(&mut self, node: usize, token: Kind) {
        if cost(self.simulator, token, self.inserts_error).is_some() {
            let halt = self.simulator.stacks.start(self.nodes[node].config, token);
            self.note(node, token, halt);
        }
    }

    /// Notes where the moves on a token from the node `parent` have ended.
    fn note(&mut self, parent: usize, token: Kind, halt: Halt) {
        match halt {
            Halt::Took(config) => {
                let cost = cost(self.simulator, token, true).map_or(0, u64::from);
                self.add_node(Node {
                    config,
                    parent,
                    token,
                    spent: self.nodes[parent].spent + cost,
                });
            }
            Halt::Fork(config, choices) => {
                if self.seen.intern(key(config, Cursor::at(token.index()), 1)).1 {
                    let distance = self.simulator.stacks.distance(config);
                    self.add_task(parent, distance, Work::Fork(token, config, choices));
                }
            }
            Halt::Failed => {}
        }
    }

    fn add_node(&mut self, node: Node) {
        if !self.seen.intern(key(node.config, Cursor::default(), 0)).1 {
            return;
        }
        let index = self.nodes.len();
        self.nodes.push(node);
        if node.config != Configuration::ACCEPTED {
            let distance = self.simulator.stacks.distance(node.config);
            self.add_task(index, distance, Work::Suggested(distance.first));
            // The other tokens wait until the suggested one has turned out worse than it looked.
            let worse = Distance { cost: distance.cost.saturating_add(1), ..distance };
            self.add_task(index, worse, Work::Others(distance.first));
        }
    }

    fn add_task(&mut self, node: usize, distance: Distance, work: Work) {
        if !distance.is_endless() {
            let estimate = self.nodes[node].spent.saturating_add(distance.cost);
            self.open.push(Reverse(Task { estimate, ahead: distance.cost, node, work }));
        }
    }

    fn way_to(&self, mut index: usize) -> Vec<(Kind, Configuration)> {
        let mut way = Vec::new();
        while index > 0 {
            let Node { config, parent, token, .. } = self.nodes[index];
            way.push((token, config));
            index = parent;
        }
        way.reverse();
        way
    }
}
