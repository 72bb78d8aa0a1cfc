//! The cheapest inserts and deletes after which the parse goes on: CPCT+, from Diekmann and Tratt,
//! "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers" (2020).

use super::rank::Ranking;
use super::{Edit, Plan, TOKENS_TO_CONFIRM, insertions, key};
use crate::driver::{Configuration, Simulator};
use crate::map::Map;
use crate::source::{Cursor, END};
use alloc::vec::Vec;
use sentential_format::tables::Insertion;

/// Among repairs that cost the same and get as far, punctuation is sooner supplied than a token
/// is dropped, and a token is sooner dropped than a name, a number, a level of nesting or a change
/// of the lexer's mode is made up.
const INSERTING_LITERAL: u32 = 1;
const DELETING: u32 = 2;
const INSERTING_OTHER: u32 = 3;

#[derive(Clone, Copy)]
struct Candidate {
    config: Configuration,
    at: Cursor,
    /// The node before, and the step from it.
    from: Option<(usize, Edit)>,
    /// Tokens kept since the last change.
    kept: u8,
    /// Tokens of the input that were kept or deleted.
    consumed: u32,
    penalty: u32,
}

impl Candidate {
    fn has_just_deleted(&self) -> bool {
        matches!(self.from, Some((_, Edit::Delete(_))))
    }
}

/// Gives up once the simulator has made `limit` steps.
pub(super) fn cheapest(
    simulator: &mut Simulator,
    configs: &[Configuration],
    at: Cursor,
    limit: usize,
) -> Option<Plan> {
    let error_start = simulator.read(configs, at).0.start;
    let mut search =
        Search { error_start, simulator, nodes: Vec::new(), seen: Map::default(), limit };
    let root = |&config| Candidate { config, at, from: None, kept: 0, consumed: 0, penalty: 0 };
    let mut level: Vec<Candidate> = configs.iter().map(root).collect();
    while !level.is_empty() {
        let first = search.nodes.len();
        level.sort_by_key(|node| node.penalty);
        let successes = search.keep_tokens(level);
        if let Some(best) = search.best(&successes) {
            return Some(search.plan(best));
        }
        level = search.change_one_more(first)?;
    }
    None
}

struct Search<'s, 'a> {
    simulator: &'s mut Simulator<'a>,
    nodes: Vec<Candidate>,
    seen: Map,
    limit: usize,
    error_start: usize,
}

impl Search<'_, '_> {
    /// Adds the nodes of one cost and all they reach for free, and gives those that succeed.
    fn keep_tokens(&mut self, mut open: Vec<Candidate>) -> Vec<usize> {
        let mut successes = Vec::new();
        open.reverse();
        while let Some(node) = open.pop() {
            let history = node.kept << 1 | u8::from(node.has_just_deleted());
            if !self.seen.intern(key(node.config, node.at, history)).1 {
                continue;
            }
            let index = self.nodes.len();
            self.nodes.push(node);
            let (lexeme, at) = self.simulator.read(&[node.config], node.at);
            // Text that is no token gets an error of its own, unless it was skipped until this
            // repair changed the lexer's mode.
            let is_invalid = lexeme.is_faulty();
            if is_invalid && lexeme.start < self.error_start {
                continue;
            }
            if node.kept == TOKENS_TO_CONFIRM || is_invalid {
                successes.push(index);
                continue;
            }
            let from = Some((index, Edit::Keep(lexeme, node.at)));
            let (kept, consumed) =
                (node.kept + u8::from(at.position > node.at.position), node.consumed + 1);
            self.simulator.feed(node.config, lexeme.kind, &mut |config, _| match config {
                Configuration::ACCEPTED => successes.push(index),
                _ => open.push(Candidate { config, at, from, kept, consumed, ..node }),
            });
        }
        successes
    }

    /// Every way to make one more change to the nodes from `first` on.
    fn change_one_more(&mut self, first: usize) -> Option<Vec<Candidate>> {
        let tables = self.simulator.tables;
        let mut level = Vec::new();
        let mut inserted = Vec::new();
        for (index, &node) in self.nodes.iter().enumerate().skip(first) {
            if self.simulator.steps > self.limit {
                return None;
            }
            // Inserting after a deletion repeats what inserting before it does.
            if !node.has_just_deleted() {
                insertions(self.simulator, node.config, &mut |token, to| {
                    inserted.push((token, to))
                });
            }
            for (token, config) in inserted.drain(..) {
                let at = self.simulator.source.after_inserting(token, node.at);
                let is_plain = tables.insertion(token) == Insertion::Fixed
                    && !tables.nests(config.state)
                    && at.modes == node.at.modes;
                let penalty = if is_plain { INSERTING_LITERAL } else { INSERTING_OTHER };
                let (from, penalty) = (Some((index, Edit::Insert(token))), node.penalty + penalty);
                level.push(Candidate { config, at, from, kept: 0, penalty, ..node });
            }
            let (lexeme, after) = self.simulator.read(&[node.config], node.at);
            if lexeme.kind != END {
                let after = self.simulator.source.after_deleting(lexeme.kind, node.at, after);
                level.push(Candidate {
                    config: node.config,
                    // A token that is not there does not change the lexer's mode.
                    at: Cursor { modes: node.at.modes, ..after },
                    from: Some((index, Edit::Delete(lexeme))),
                    kept: 0,
                    consumed: node.consumed + 1,
                    penalty: node.penalty + DELETING,
                });
            }
        }
        Some(level)
    }

    /// The first of the successes after which the parse gets furthest.
    fn best(&mut self, successes: &[usize]) -> Option<usize> {
        if let [only] = successes {
            return Some(*only);
        }
        let mut ranking = Ranking::default();
        let mut best = None;
        for &index in successes {
            let Candidate { config, at, consumed, .. } = self.nodes[index];
            let reach = ranking.reach(self.simulator, config, at, consumed, self.limit);
            if best.is_none_or(|(_, furthest)| reach > furthest) {
                best = Some((index, reach));
            }
        }
        best.map(|(index, _)| index)
    }

    fn plan(&self, last: usize) -> Plan {
        let steps = core::iter::successors(self.nodes[last].from, |step| self.nodes[step.0].from);
        let mut edits: Vec<Edit> = steps.map(|(_, edit)| edit).collect();
        edits.reverse();
        Plan { edits, cursor: self.nodes[last].at }
    }
}
