//! The moves of a few readings on one token, followed one path at a time.
//!
//! Most forks have two or three readings. Each is then followed as a plain parser would: the top
//! state stays in a register through a chain of reductions, and only a state that shifts or forks
//! becomes a node. Paths that meet repeat one another's work, so where they multiply the `chart`
//! takes over.

use super::Moves;
use super::graph::{Frontier, Graph, Heads, Node};
use super::history::Reading;
use alloc::vec::Vec;
use sentential_format::automaton::{Action, Code};

/// The most paths for one token. A path starts at each reduction of a node, and at each further edge.
/// This also ends the endless empty reductions of hidden left recursion.
const MAX_PATHS: usize = 48;

/// A reduction that has yet to pop so many cells from the node `at` down.
#[derive(Clone, Copy)]
struct Path {
    /// That of the symbols which it has popped.
    reading: Reading,
    at: Node,
    code: Code,
    remaining: u16,
}

/// The walk has given up, and has left the graph's edges as they were.
#[derive(Clone, Copy)]
pub(in crate::lookahead) struct TooMuchWork;

/// The frontier after a token, if any reading takes it.
pub(in crate::lookahead) type Walked = Result<Option<Frontier>, TooMuchWork>;

/// A walk is kept between tokens only for its room.
#[derive(Default)]
pub(super) struct Walk {
    untried: Vec<Path>,
    heads: Heads,
    /// The real cells whose states a goto has read, as a bit for each depth. The highest bit stands
    /// for all the deeper ones.
    pub depths_read: u64,
}

impl Walk {
    /// Takes a token. `steps` counts up to `allowed`.
    #[inline(always)]
    pub fn take(
        &mut self,
        moves: &Moves,
        graph: &mut Graph,
        frontier: Frontier,
        (steps, allowed): (&mut usize, usize),
    ) -> Walked {
        let first_new = graph.edges.len();
        let mut head = frontier.first;
        while head < frontier.end {
            let code = moves.column.action(graph.state(moves.cells, head));
            self.begin(moves, graph, head, code);
            while graph.first_edge(head).is_some_and(|edge| edge.has_next) {
                head = head.rest();
            }
            head = head.rest();
            *steps += 1;
        }
        let mut paths = 0;
        while let Some(path) = self.untried.pop() {
            paths += 1;
            if paths > MAX_PATHS || !self.follow(moves, graph, path, first_new, (steps, allowed)) {
                self.untried.clear();
                self.heads.clear();
                graph.edges.truncate(first_new);
                return Err(TooMuchWork);
            }
        }
        let next = graph.add_frontier(&mut self.heads);
        if next.is_none() {
            graph.edges.truncate(first_new);
        }
        Ok(next)
    }

    /// Begins the action `code` of a node, which may be a fork.
    #[inline(always)]
    fn begin(&mut self, moves: &Moves, graph: &mut Graph, node: Node, code: Code) {
        if code == Code::ERROR {
            return;
        }
        match moves.tables.automaton.decode(code) {
            Action::Fork(choices) => {
                for (choice, &code) in choices.iter().enumerate() {
                    let reading = graph.histories.choice(choice as u16);
                    let action = moves.tables.automaton.decode(code);
                    self.begin_one(moves, node, (code, action), reading);
                }
            }
            action => self.begin_one(moves, node, (code, action), Reading::default()),
        }
    }

    #[inline(always)]
    fn begin_one(
        &mut self,
        moves: &Moves,
        at: Node,
        (code, action): (Code, Action),
        reading: Reading,
    ) {
        match action {
            Action::Shift(state) => self.heads.add(state, at, reading),
            Action::Accept => self.heads.add(moves.accepted(), at, reading),
            Action::Reduce(reduction) => {
                self.untried.push(Path { reading, at, code, remaining: reduction.length() as u16 });
            }
            Action::Fork(_) | Action::Error => {}
        }
    }

    /// Follows a chain of reductions up to its end, unless the steps run out. The edges from
    /// `first_new` on are this token's.
    #[inline(always)]
    fn follow(
        &mut self,
        moves: &Moves,
        graph: &mut Graph,
        Path { mut reading, mut at, mut code, mut remaining }: Path,
        first_new: usize,
        (steps, allowed): (&mut usize, usize),
    ) -> bool {
        let automaton = &moves.tables.automaton;
        let Some(mut reduction) = automaton.reduction(code) else { return true };
        let state = loop {
            *steps += 1 + usize::from(remaining);
            if *steps > allowed {
                return false;
            }
            while remaining > 0 {
                let Some(&edge) = graph.first_edge(at) else {
                    at = Graph::shared_under(moves.cells, at, remaining.into());
                    break;
                };
                if edge.has_next {
                    self.untried.push(Path { reading, at: at.rest(), code, remaining });
                }
                reading = graph.histories.join(edge.reading, reading);
                (at, remaining) = (edge.under, remaining - 1);
            }
            reading = reading.plus(moves.tables.weight(code));
            if at.is_shared() && reduction.depends_on_state() {
                self.depths_read |= 1 << moves.cells.real.len().wrapping_sub(at.index()).min(63);
            }
            let state = automaton.goto(graph.state(moves.cells, at), reduction);
            code = moves.column.action(state);
            match automaton.reduction(code).filter(|next| next.length() > 0) {
                Some(next) => (reduction, remaining) = (next, next.length() as u16 - 1),
                None => break state,
            }
        };
        if code != Code::ERROR
            && let Some(node) = keep_best(graph, first_new, (state, at, reading), steps)
        {
            self.begin(moves, graph, node, code);
        }
        true
    }
}

/// This token's node of `state` on `under`, unless it has a better reading already. With a reading
/// that is no worse its moves are made again, as the earlier ones have the old reading in them.
#[inline(always)]
fn keep_best(
    graph: &mut Graph,
    first_new: usize,
    (state, under, reading): (u16, Node, Reading),
    steps: &mut usize,
) -> Option<Node> {
    let new_edges = &mut graph.edges[first_new..];
    let Some(index) = new_edges.iter().position(|it| it.state == state && it.under == under) else {
        return Some(graph.add(state, under, reading));
    };
    let (known, none) = (&mut new_edges[index].reading, Reading::default());
    graph.histories.compare([reading, none], [*known, none], steps).is_le().then(|| {
        *known = reading;
        Node::at(first_new + index)
    })
}
