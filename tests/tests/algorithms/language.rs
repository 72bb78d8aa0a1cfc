//! Which inputs a grammar takes while it still has conflicts: those that some choice of moves does.

use sentential_core::grammar::{Grammar, RuleId, StateId, Symbol, TokenId};
use sentential_core::lr::Action;
use sentential_core::machine::Move;
use sentential_core::machine::attempt::Attempt;
use sentential_core::machine::options::Algorithm;
use std::collections::{BTreeSet, HashSet};

/// Hidden left recursion gives endlessly many stacks, and so a search that must stop somewhere.
const MAX_STACKS: usize = 1_000;

/// The sentences of `start` with up to `length` tokens, or with fewer if there are many.
pub fn short_sentences(grammar: &Grammar, start: RuleId, length: usize) -> Vec<Vec<TokenId>> {
    let mut known: Vec<BTreeSet<Vec<TokenId>>> = vec![BTreeSet::new(); grammar.rules().len()];
    let size = |known: &[BTreeSet<_>]| known.iter().map(BTreeSet::len).sum::<usize>();
    for limit in 0..=length {
        let mut old = usize::MAX;
        while std::mem::replace(&mut old, size(&known)) != size(&known) {
            for production in grammar.productions().map(|id| grammar.production(id)) {
                let mut starts = BTreeSet::from([Vec::new()]);
                for symbol in &production.symbols {
                    let ends = match *symbol {
                        Symbol::Token(token) => &BTreeSet::from([vec![token]]),
                        Symbol::Rule(rule) => &known[rule.index()],
                    };
                    let pairs =
                        starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)));
                    let fitting = pairs.filter(|(start, end)| start.len() + end.len() <= limit);
                    starts = fitting.map(|(start, end)| [&start[..], end].concat()).collect();
                }
                known[production.rule.index()].extend(starts);
            }
        }
        if size(&known) > 100 {
            break;
        }
    }
    known.swap_remove(start.index()).into_iter().collect()
}

pub struct Language<'g> {
    grammar: &'g Grammar,
    pub attempt: Attempt<'g>,
}

impl<'g> Language<'g> {
    pub fn new(grammar: &'g Grammar, algorithm: Algorithm) -> Self {
        Self { grammar, attempt: Attempt::new(grammar, algorithm) }
    }

    /// Tries one stack after another. `None` if there are too many.
    pub fn has(&self, start: RuleId, tokens: &[TokenId]) -> Option<bool> {
        let first = match &self.attempt {
            Attempt::Lr(lr) => lr.table.start(start)?,
            Attempt::Ll(ll) => {
                ll.machine.starts[self.grammar.starts().iter().position(|&it| it == start)?]
            }
            _ => return None,
        };
        let (mut pending, mut seen) = (vec![(0, vec![first])], HashSet::new());
        while let Some((read, stack)) = pending.pop() {
            if !seen.insert((read, stack.clone())) {
                continue;
            } else if seen.len() > MAX_STACKS || stack.len() > 50 {
                return None;
            }
            let token = tokens.get(read).copied().unwrap_or(TokenId::END);
            let (shift, moves) = self.moves(stack[stack.len() - 1], token);
            for step in moves {
                let (count, rule) = match step {
                    Move::Accept => return Some(true),
                    Move::Predict(state) => {
                        pending.push((read, [&stack[..], &[state]].concat()));
                        continue;
                    }
                    Move::Return(rule) => (2, rule),
                    Move::Reduce(id) => (
                        self.grammar.production(id).symbols.len(),
                        self.grammar.production(id).rule,
                    ),
                };
                let kept = &stack[..stack.len() - count];
                pending.push((read, [kept, &[self.goto(kept[kept.len() - 1], rule)?]].concat()));
            }
            pending.extend(shift.map(|state| (read + 1, [&stack[..], &[state]].concat())));
        }
        Some(false)
    }

    fn moves(&self, state: StateId, token: TokenId) -> (Option<StateId>, Vec<Move>) {
        let (mut shift, mut moves) = (None, Vec::new());
        if let Attempt::Ll(ll) = &self.attempt {
            let state = &ll.machine[state];
            shift = state.shifts.iter().find(|it| it.0 == token).map(|it| it.1);
            moves.extend(state.moves.iter().filter(|it| it.1.contains(token)).map(|it| it.0));
        } else if let Attempt::Lr(lr) = &self.attempt {
            for action in lr.table.actions(state, token) {
                match action {
                    Action::Shift(target) => shift = Some(target),
                    Action::Reduce(production) => moves.push(Move::Reduce(production)),
                    _ => moves.push(Move::Accept),
                }
            }
        }
        (shift, moves)
    }

    fn goto(&self, state: StateId, rule: RuleId) -> Option<StateId> {
        match &self.attempt {
            Attempt::Lr(lr) => lr.table.goto(state, rule),
            Attempt::Ll(ll) => ll.machine[state].goto(rule),
            _ => None,
        }
    }
}
