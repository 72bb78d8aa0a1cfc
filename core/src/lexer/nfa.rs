//! Thompson's construction, for all patterns side by side.

use super::Definition;
use super::expression::{Expression, Sets};
use crate::diagnostic::Diagnostic;

/// The most parts in one pattern, with its counted repeats written out.
pub const MAX_PATTERN_SIZE: usize = 50_000;

pub enum NfaState {
    Read { set: usize, next: usize },
    Fork(Vec<usize>),
    Accept,
}

#[derive(Default)]
pub struct Nfa {
    /// The nodes of one pattern are adjacent.
    pub nodes: Vec<NfaState>,
    /// The pattern of each node.
    pub owners: Vec<usize>,
    /// The first node of each pattern, or `None` for a faulty one.
    pub entries: Vec<Option<usize>>,
}

impl Nfa {
    /// Faulty patterns are reported and left out, so that the others are still checked.
    pub fn build(
        definition: &Definition,
        sets: &mut Sets,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut nfa = Self::default();
        for (index, pattern) in definition.patterns.iter().enumerate() {
            let entry = Expression::read(pattern, definition.ignore_case, sets).and_then(|read| {
                let (accept, mut budget) = (nfa.push(NfaState::Accept), MAX_PATTERN_SIZE);
                nfa.add(&read, accept, &mut budget).ok_or_else(|| {
                    nfa.nodes.truncate(accept);
                    Diagnostic::error(pattern.site, format!("{} is too large", pattern.name))
                        .note(format!("written out, it has more than {MAX_PATTERN_SIZE} parts"))
                        .help("repeat with `+` or `*`, and check the length in the token's action")
                        .into()
                })
            });
            nfa.owners.resize(nfa.nodes.len(), index);
            nfa.entries.push(entry.map_err(|error| diagnostics.push(*error)).ok());
        }
        nfa
    }

    fn push(&mut self, node: NfaState) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The entry of nodes that match `expression` and go on to `next`.
    fn add(&mut self, expression: &Expression, next: usize, budget: &mut usize) -> Option<usize> {
        *budget = budget.checked_sub(1)?;
        match expression {
            Expression::Set(set) => Some(self.push(NfaState::Read { set: *set, next })),
            Expression::Sequence(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.add(part, next, budget))
            }
            Expression::Choice(parts) => {
                let entries = parts.iter().map(|part| self.add(part, next, budget));
                let fork = NfaState::Fork(entries.collect::<Option<_>>()?);
                Some(self.push(fork))
            }
            Expression::Repeat { body, min, max: None } => {
                let fork = self.push(NfaState::Fork(Vec::new()));
                let last = self.add(body, fork, budget)?;
                self.nodes[fork] = NfaState::Fork(vec![last, next]);
                let entry = if *min == 0 { fork } else { last };
                (1..*min).try_fold(entry, |next, _| self.add(body, next, budget))
            }
            Expression::Repeat { body, min, max: Some(max) } => {
                let mut entry = next;
                for _ in *min..*max {
                    let more = self.add(body, entry, budget)?;
                    entry = self.push(NfaState::Fork(vec![more, next]));
                }
                (0..*min).try_fold(entry, |next, _| self.add(body, next, budget))
            }
        }
    }
}
