//! Remembers how short forks have ended, as the lookahead DFA of ANTLR's ALL(*) does.
//!
//! Following a fork depends only on the tokens that it reads, and on the states of the cells that its
//! gotos read. Those answers, in order, are a path in a trie that ends in the fork's route. Most forks
//! of a text repeat an earlier one, and are then decided by a few lookups.

use super::bits::Bits;
use super::route::Route;
use crate::source::{Cursor, Feed};
use crate::stack::{Cell, Stack};
use alloc::vec::Vec;
use sentential_format::kind::Kind;

/// A fork that needs more answers than this is not remembered. It would seldom recur, and each
/// attempt to find it would read its tokens once more.
const MAX_ANSWERS: usize = 16;
/// The trie's edges lie in so many slots, where a new one replaces an old one.
const SLOTS: usize = 1 << 10;
/// A short input is not worth those slots, so they are made after this many forks.
const FORKS_BEFORE_SLOTS: usize = 16;

/// What a node of the trie asks for, or else the route that it ends in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Question {
    /// The state of the cell that lies so far under the top.
    State(u32),
    NextToken,
    Route(Bits),
}

/// A node of the trie. Its number is in the upper bits, so that adding an answer gives an edge's key.
/// The roots are the states, and no number is used twice.
#[derive(Clone, Copy)]
struct Node(u64);

impl Node {
    const LAST_ROOT: u64 = u16::MAX as u64;

    #[inline(always)]
    fn numbered(number: u64) -> Self {
        Self(number << 16)
    }

    /// The key of the edge for an answer, and the slot of that edge.
    #[inline(always)]
    fn edge(self, answer: u16) -> (u64, usize) {
        let key = self.0 | u64::from(answer);
        (key, (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize)
    }
}

#[derive(Clone, Copy)]
struct Edge {
    key: u64,
    target: Node,
    question: Question,
}

#[derive(Default)]
pub(super) struct Precedents {
    slots: Vec<Edge>,
    forks: usize,
    nodes: u64,
    /// The answers of the fork that is being followed, each with its question.
    answers: Vec<(Question, u16)>,
    /// The depths of the cells among those, as bits.
    asked: u64,
    /// Whether that fork is to be remembered, as far as it has come.
    is_noting: bool,
}

impl Precedents {
    /// The route of an earlier fork that was like this one. The stack is in `state` at the cell `top`,
    /// and `token` is followed by the input from `at` on.
    #[inline(always)]
    pub fn find(
        &self,
        (stack, top, state): (&Stack, usize, u16),
        feed: &mut impl Feed,
        (token, mut at): (Kind, Cursor),
    ) -> Option<Bits> {
        let slots = self.slots.first_chunk::<SLOTS>()?;
        let (mut node, mut answer) = (Node::numbered(state.into()), token.0);
        loop {
            let (key, slot) = node.edge(answer);
            let edge = Some(&slots[slot]).filter(|edge| edge.key == key)?;
            node = edge.target;
            answer = match edge.question {
                Question::State(depth) => stack.state_at(top.wrapping_sub(depth as usize)),
                Question::NextToken => feed.peek(&mut at).0,
                Question::Route(route) => return Some(route),
            };
        }
    }

    /// Starts to note the answers of a fork.
    pub fn begin(&mut self) {
        self.answers.clear();
        // The top cell is the root, and is never asked for.
        (self.asked, self.forks) = (1, self.forks.saturating_add(1));
        self.is_noting = self.forks > FORKS_BEFORE_SLOTS;
    }

    /// Notes a token, and the cells of the `real` stack that have been read so far, by their `depths`.
    /// Without those, the fork is not remembered.
    #[inline(always)]
    pub fn note(&mut self, token: Kind, real: &[Cell], depths: impl FnOnce() -> Option<u64>) {
        let Some(depths) = self.is_noting.then(depths).flatten() else {
            self.is_noting = false;
            return;
        };
        self.answers.push((Question::NextToken, token.0));
        // Reductions only go down, so which cell is read next follows from those above it.
        while depths & !self.asked != 0 {
            let depth = (depths & !self.asked).trailing_zeros();
            let state = real[real.len() - 1 - depth as usize].state;
            self.answers.push((Question::State(depth), state));
            self.asked |= 1 << depth;
        }
        self.is_noting = self.answers.len() <= MAX_ANSWERS;
    }

    /// Remembers that the answers, from `state` on top of the stack, have led to the route.
    pub fn finish(&mut self, state: u16, route: &Route) {
        let Some(route) = route.as_word().filter(|_| self.is_noting) else { return };
        let vacant = Edge { key: u64::MAX, target: Node(0), question: Question::NextToken };
        let slots = &mut self.slots;
        slots.resize(SLOTS, vacant);
        let mut node = Node::numbered(state.into());
        for (index, &(_, answer)) in self.answers.iter().enumerate() {
            let question = self.answers.get(index + 1).map_or(Question::Route(route), |it| it.0);
            let (key, slot) = node.edge(answer);
            if slots[slot].key != key || slots[slot].question != question {
                self.nodes += 1;
                let target = Node::numbered(Node::LAST_ROOT + self.nodes);
                slots[slot] = Edge { key, target, question };
            }
            node = slots[slot].target;
        }
    }
}
