//! Finds where a table could reduce for ever without consuming a token.
//!
//! A grammar without cycles can only do so by piling up empty rules, when a conflict in hidden left
//! recursion has been resolved in favour of the empty rule.

use super::{Action, Conflict, Table};
use crate::analysis::{Analysis, graph::components};
use crate::grammar::{ProductionId, RuleId, StateId, TokenId};
use std::collections::BTreeMap;

/// How the reductions that begin with a state on top of the stack end.
#[derive(Clone, Copy)]
enum Fate {
    /// They are being followed: meeting this state again is a loop.
    Open,
    Stops,
    /// A reduction to the rule pops the state, and this many under it.
    Pops(RuleId, usize),
}

impl Table<'_> {
    /// An empty production that would be reduced for ever, and the next token when that happens.
    /// The grammar must have no cycle. The conflicts in `open` count as forks.
    pub(crate) fn endless_reduction(
        &self,
        analysis: &Analysis,
        open: &[Conflict],
    ) -> Option<(ProductionId, TokenId)> {
        let empty_gotos = self.rows.iter().map(|row| {
            let gotos = row.gotos.iter().filter(|&&(rule, _)| analysis.nullable(rule));
            gotos.map(|(_, target)| target.index()).collect()
        });
        let empty_gotos: Vec<Vec<usize>> = empty_gotos.collect();
        let mut suspects = Vec::new();
        components(&empty_gotos, |members| {
            if members.len() > 1 || empty_gotos[members[0]].contains(&members[0]) {
                suspects.extend(members.iter().map(|&state| StateId::new(state)));
            }
        });
        self.grammar.tokens().find_map(|token| {
            let mut fates = BTreeMap::new();
            let looping =
                suspects.iter().find_map(|&state| self.follow(state, token, open, &mut fates))?;
            match self.action(looping, token)? {
                Action::Reduce(production) => Some((production, token)),
                _ => None,
            }
        })
    }

    /// Readings share their stacks, so a loop through a fork ends.
    fn certain_action(&self, state: StateId, token: TokenId, open: &[Conflict]) -> Option<Action> {
        let is_in = |cells: &[Conflict]| {
            cells.binary_search_by_key(&(state, token), |it| (it.state, it.token)).is_ok()
        };
        self.action(state, token).filter(|_| !is_in(&self.forks) && !is_in(open))
    }

    /// Records the fate of `state`, or returns a state that leads to a copy of itself.
    fn follow(
        &self,
        state: StateId,
        token: TokenId,
        open: &[Conflict],
        fates: &mut BTreeMap<StateId, Fate>,
    ) -> Option<StateId> {
        let mut stack = vec![state];
        while let Some(&top) = stack.last() {
            let mut fate = match (fates.get(&top), self.certain_action(top, token, open)) {
                (Some(Fate::Open), _) => return Some(top),
                (Some(&fate), _) => fate,
                (None, Some(Action::Reduce(production))) => {
                    let production = self.grammar.production(production);
                    let Some(under) = production.symbols.len().checked_sub(1) else {
                        fates.insert(top, Fate::Open);
                        stack.push(self.goto(top, production.rule)?);
                        continue;
                    };
                    Fate::Pops(production.rule, under)
                }
                (None, _) => Fate::Stops,
            };
            while let Some(done) = stack.pop() {
                fates.insert(done, fate);
                match (fate, stack.last()) {
                    (Fate::Pops(rule, 0), Some(&below)) => {
                        stack.push(self.goto(below, rule)?);
                        break;
                    }
                    (Fate::Pops(rule, under), Some(_)) => fate = Fate::Pops(rule, under - 1),
                    _ => {}
                }
            }
        }
        None
    }
}
