//! Runs a machine that still has conflicts, by making all its moves on a graph-structured stack.

use super::Budget;
use crate::grammar::{Grammar, RuleId, StateId, TokenId};
use crate::machine::{Machine, Move};

#[derive(Clone, Copy)]
pub(in crate::explain) struct Recogniser<'a> {
    pub grammar: &'a Grammar,
    pub machine: &'a Machine,
}

struct Stacks {
    /// A state, and the nodes that lie directly under it.
    nodes: Vec<(StateId, Vec<usize>)>,
    /// The nodes from here on were pushed since the last token.
    tops: usize,
}

impl Recogniser<'_> {
    /// Whether some choice of moves accepts the input; `None` when the budget is spent.
    pub(super) fn accepts(
        self,
        start: RuleId,
        tokens: &[TokenId],
        budget: &mut Budget,
    ) -> Option<bool> {
        let start = self.grammar.starts().iter().position(|&rule| rule == start)?;
        let mut stacks = Stacks { nodes: vec![(self.machine.starts[start], Vec::new())], tops: 0 };
        for &token in tokens {
            self.make_moves(&mut stacks, token, budget)?;
            let tops = stacks.tops..stacks.nodes.len();
            stacks.tops = tops.end;
            for node in tops {
                let shifts = &self.machine[stacks.nodes[node].0].shifts;
                if let Ok(index) = shifts.binary_search_by_key(&token, |shift| shift.0) {
                    stacks.push(shifts[index].1, node);
                }
            }
        }
        self.make_moves(&mut stacks, TokenId::END, budget)
    }

    /// Makes every move that consumes nothing, and tells whether one accepts.
    fn make_moves(self, stacks: &mut Stacks, token: TokenId, budget: &mut Budget) -> Option<bool> {
        let (mut node, mut has_joined) = (stacks.tops, false);
        while node < stacks.nodes.len() {
            for (step, tokens) in &self.machine[stacks.nodes[node].0].moves {
                let (count, rule) = match *step {
                    _ if !tokens.contains(token) => continue,
                    Move::Accept => return Some(true),
                    Move::Predict(state) => {
                        has_joined |= stacks.push(state, node);
                        continue;
                    }
                    Move::Return(rule) => (2, rule),
                    Move::Reduce(id) => {
                        let production = self.grammar.production(id);
                        (production.symbols.len(), production.rule)
                    }
                };
                for base in stacks.under(node, count, budget)? {
                    if let Some(state) = self.machine[stacks.nodes[base].0].goto(rule) {
                        has_joined |= stacks.push(state, base);
                    }
                }
            }
            budget.spend(1)?;
            node += 1;
            // A node that has gained a stack gives the moves made so far more to pop.
            if node == stacks.nodes.len() && std::mem::take(&mut has_joined) {
                node = stacks.tops;
            }
        }
        Some(false)
    }
}

impl Stacks {
    /// Tells whether this joins a further stack to a node that was there.
    fn push(&mut self, state: StateId, base: usize) -> bool {
        for (known, bases) in &mut self.nodes[self.tops..] {
            if *known == state {
                let is_new = !bases.contains(&base);
                bases.extend(is_new.then_some(base));
                return is_new;
            }
        }
        self.nodes.push((state, vec![base]));
        false
    }

    fn under(&self, node: usize, count: usize, budget: &mut Budget) -> Option<Vec<usize>> {
        let mut level = vec![node];
        for _ in 0..count {
            budget.spend(level.len())?;
            let mut next = Vec::new();
            for &node in &level {
                for base in &self.nodes[node].1 {
                    if !next.contains(base) {
                        next.push(*base);
                    }
                }
            }
            level = next;
        }
        Some(level)
    }
}
