//! The automaton seen byte by byte, cut into one graph for each way that a token can begin.

use super::bytes::ByteSet;
use super::finish;
use indexmap::IndexSet;
use sentential_core::grammar::TokenId;
use sentential_core::lexer::{DEAD, Lexer};

/// The most states in one scan function.
const MAX_GRAPH_STATES: usize = 400;

/// What a scan has found if it stops in some state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Nothing,
    /// A whole token, or a skip.
    Whole(Option<TokenId>),
    /// The automaton's match of this pattern, which its function in `finish` goes on from.
    Unfinished(Option<TokenId>, usize),
    /// What only the table scanner can read: a skip that changes the mode, or a soft opener.
    Special,
}

#[derive(Clone, Debug)]
pub struct ScanState {
    pub found: Found,
    /// The bytes that lead back to this node.
    pub run: ByteSet,
    pub edges: Vec<(ByteSet, usize)>,
    /// The bytes on which only the table scanner can go on.
    pub bail: ByteSet,
    /// Whether it could go on with a real `0xFF`, which direct code takes for the end.
    pub reads_last_byte: bool,
    /// A node that deals with all bytes but those of `edges`, which are then the only ones listed.
    pub otherwise: Option<usize>,
}

impl ScanState {
    pub fn successors(&self) -> impl Iterator<Item = usize> + '_ {
        self.edges.iter().map(|&(_, target)| target).chain(self.otherwise)
    }
}

/// The states that can follow a first byte. The first node is the entry.
pub struct Graph {
    /// The automaton's state at the entry.
    pub state: usize,
    /// The pattern that its function is named after: the first declared that it can find.
    pub subject: String,
    pub nodes: Vec<ScanState>,
}

impl Graph {
    /// The token, if the first byte is all of it whatever follows.
    pub fn single_byte(&self) -> Option<TokenId> {
        match &self.nodes[..] {
            [ScanState { found: Found::Whole(token), run, bail, .. }]
                if run.union(*bail).is_empty() =>
            {
                *token
            }
            _ => None,
        }
    }
}

pub struct Automaton<'a> {
    lexer: &'a Lexer,
    /// The classes that hold ASCII characters, and those characters.
    ascii: Vec<u128>,
    /// The classes that hold other characters.
    wide: Vec<usize>,
}

impl<'a> Automaton<'a> {
    pub fn new(lexer: &'a Lexer) -> Self {
        let mut ascii = Vec::new();
        for (byte, class) in lexer.alphabet.ascii_classes().into_iter().enumerate() {
            ascii.resize(ascii.len().max(class + 1), 0);
            ascii[class] |= 1 << byte;
        }
        let mut wide: Vec<usize> = lexer
            .alphabet
            .wide_runs()
            .iter()
            .filter(|run| run.0 <= 0xFF || !lexer.definition.is_bytes)
            .map(|run| run.1)
            .collect();
        wide.sort_unstable();
        wide.dedup();
        Self { lexer, ascii, wide }
    }

    pub fn found(&self, state: usize) -> Found {
        let Some(&best) = self.lexer.dfa.candidates[state].first() else { return Found::Nothing };
        let pattern = &self.lexer.definition.patterns[best];
        if pattern.token.is_none() && pattern.change.is_some()
            || pattern.soft && pattern.is_opener()
        {
            Found::Special
        } else if finish::is_needed(pattern) {
            Found::Unfinished(pattern.token, best)
        } else {
            Found::Whole(pattern.token)
        }
    }

    /// Where all characters beyond ASCII lead from `state`, if they agree.
    fn wide_target(&self, state: usize) -> Option<usize> {
        let row = self.lexer.dfa.row(state);
        let target = row[self.wide[0]];
        self.wide.iter().all(|&class| row[class] == target).then_some(target.into())
    }

    /// The moves of `state`, with states as targets and its self-loop among the edges.
    pub fn moves(&self, state: usize) -> ScanState {
        let mut edges: Vec<(ByteSet, usize)> = Vec::new();
        let mut add =
            |set: ByteSet, target: usize| match edges.iter_mut().find(|edge| edge.1 == target) {
                Some(edge) => edge.0 = edge.0.union(set),
                None => edges.push((set, target)),
            };
        for (&ascii, &target) in self.ascii.iter().zip(self.lexer.dfa.row(state)) {
            if usize::from(target) != DEAD {
                add(ByteSet { ascii, wide: false }, target.into());
            }
        }
        // An edge reads only a character's first byte, so its target must loop on the others.
        let (mut bail, is_bytes) = (ByteSet::default(), self.lexer.definition.is_bytes);
        match self.wide_target(state) {
            Some(DEAD) => {}
            Some(target) if is_bytes || self.wide_target(target) == Some(target) => {
                add(ByteSet::WIDE, target)
            }
            _ => bail = ByteSet::WIDE,
        }
        ScanState {
            found: self.found(state),
            run: ByteSet::default(),
            edges,
            bail,
            reads_last_byte: is_bytes && self.wide_target(state) != Some(DEAD),
            otherwise: None,
        }
    }

    /// Whether `state`, one character after `start`, is in a skip that may be cut anywhere.
    pub fn is_blank(&self, start: usize, state: usize) -> bool {
        let mut targets = self.lexer.dfa.row(state).iter().zip(self.lexer.dfa.row(start));
        self.found(state) == Found::Whole(None)
            && targets.all(|(&here, &from_start)| {
                usize::from(here) == DEAD || usize::from(here) == state && here == from_start
            })
    }

    /// The graph that starts at `state`, unless it is too large.
    pub fn graph(&self, state: usize) -> Option<Graph> {
        let mut states = IndexSet::from([state]);
        let mut nodes = Vec::new();
        while nodes.len() < states.len() {
            let state = states[nodes.len()];
            let mut node = self.moves(state);
            if let Some(index) = node.edges.iter().position(|edge| edge.1 == state) {
                node.run = node.edges.remove(index).0;
            }
            for (_, target) in &mut node.edges {
                *target = states.insert_full(*target).0;
            }
            nodes.push(node);
            if states.len() > MAX_GRAPH_STATES {
                return None;
            }
        }
        for index in 0..nodes.len() {
            defer_to_loop(&mut nodes, index);
        }
        let winners = states.iter().filter_map(|&state| self.lexer.dfa.candidates[state].first());
        let subject =
            winners.min().map(|&pattern| self.lexer.definition.patterns[pattern].name.clone());
        Some(Graph { state, subject: subject.unwrap_or_default(), nodes })
    }
}

/// Part of a keyword acts as the loop of identifiers does, but for the keyword's next letter.
/// So it need only test for that letter, and can leave all else to the loop.
fn defer_to_loop(nodes: &mut [ScanState], index: usize) {
    let node = &nodes[index];
    if !node.run.is_empty() || node.found == Found::Nothing {
        return;
    }
    let listed = node.edges.iter().fold(ByteSet::default(), |all, edge| all.union(edge.0));
    let stands_in = |&(set, target): &(ByteSet, usize)| {
        let other = &nodes[target];
        !other.run.is_empty()
            && (other.found, other.bail) == (node.found, node.bail)
            && other.run.without(listed.without(set)) == set
            && other.edges.iter().all(|edge| edge.0.without(listed.without(set)).is_empty())
    };
    if let Some(position) = node.edges.iter().position(stands_in) {
        let node = &mut nodes[index];
        node.otherwise = Some(node.edges.remove(position).1);
        node.bail = ByteSet::default();
    }
}
