//! The ACTION and GOTO table.

use super::cores::Cores;
use crate::grammar::{
    Grammar, ProductionId, Resolution, RuleId, StateId, Symbol, TokenId, TokenSet,
};
use std::sync::Arc;

/// An LR automaton with its ACTION and GOTO table. The [module](super) has an example.
///
/// Each start rule `S` has an added production `S' → S` that accepts at the end of input, so a
/// table has one state fewer than Bison's.
#[derive(Clone, Debug)]
pub struct Table<'g> {
    pub(crate) grammar: &'g Grammar,
    pub(crate) cores: Arc<Cores>,
    pub(crate) rows: Vec<Row>,
    pub(crate) conflicts: Vec<Conflict>,
    pub(crate) settled: Vec<Settled>,
    /// The reductions that a preference made win over others, with the token.
    pub(crate) preferred: Vec<(ProductionId, TokenId)>,
    /// Those of `conflicts` that are left to parse time.
    pub(crate) forks: Vec<Conflict>,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub core: usize,
    /// The lookaheads of the core's slots. The other fields are as precedence left them.
    #[cfg_attr(not(feature = "textbook"), expect(dead_code, reason = "only items show them"))]
    pub slots: Vec<TokenSet>,
    /// The tokens of `shifts`, and the end of input if the state accepts.
    pub shifted: TokenSet,
    pub shifts: Vec<(TokenId, StateId)>,
    pub gotos: Vec<(RuleId, StateId)>,
    pub reductions: Vec<(ProductionId, TokenSet)>,
    pub forbidden: Vec<TokenId>,
}

impl Row {
    pub fn reductions_on(&self, token: TokenId) -> impl Iterator<Item = ProductionId> {
        let reductions = self.reductions.iter().filter(move |(_, tokens)| tokens.contains(token));
        reductions.map(|&(production, _)| production)
    }
}

/// An entry of the ACTION table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// Consume the token and go to this state.
    Shift(StateId),
    /// Replace the production's symbols by its rule.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
}

/// A state and a token with several actions, which precedence did not settle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Where the choice is made.
    pub state: StateId,
    /// The next token.
    pub token: TokenId,
    /// Whether one action is to shift the token, or to accept.
    pub shift: bool,
    /// The productions that could be reduced, in order.
    pub reductions: Vec<ProductionId>,
}

/// A choice between a shift and a reduction that precedence or a preference settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settled {
    /// Where the choice is made.
    pub state: StateId,
    /// The token that could be shifted.
    pub token: TokenId,
    /// The production that could be reduced.
    pub production: ProductionId,
    /// What was chosen.
    pub resolution: Resolution,
}

impl<'g> Table<'g> {
    /// The grammar that the table was built from.
    pub fn grammar(&self) -> &'g Grammar {
        self.grammar
    }

    /// All states, the start states first.
    pub fn states(
        &self,
    ) -> impl ExactSizeIterator<Item = StateId> + DoubleEndedIterator + Clone + use<> {
        (0..self.rows.len()).map(StateId::new)
    }

    /// The state in which parsing `rule` begins, if it is a start rule.
    pub fn start(&self, rule: RuleId) -> Option<StateId> {
        self.grammar.starts().iter().position(|&start| start == rule).map(StateId::new)
    }

    /// The symbol that leads to `state`. Start states have none.
    pub fn symbol(&self, state: StateId) -> Option<Symbol> {
        let items = &self.cores.items;
        let item = self.cores.states[self.rows[state.index()].core].kernel[0];
        (items.dotted[item].dot > 0).then(|| items.symbol(items.next[item - 1]))
    }

    /// What the parser does in `state` on `token`; `None` is a syntax error. In a conflict a shift
    /// wins, and then the earliest production.
    pub fn action(&self, state: StateId, token: TokenId) -> Option<Action> {
        self.actions(state, token).next()
    }

    /// The actions that precedence leaves in `state` on `token`: more than one in a conflict.
    pub fn actions(&self, state: StateId, token: TokenId) -> impl Iterator<Item = Action> {
        let row = &self.rows[state.index()];
        let shift = row.shifted.contains(token).then(|| {
            let index = row.shifts.binary_search_by_key(&token, |&(token, _)| token);
            index.map_or(Action::Accept, |index| Action::Shift(row.shifts[index].1))
        });
        let allowed = !row.forbidden.contains(&token);
        let reductions = row.reductions_on(token).filter(move |_| allowed);
        shift.into_iter().chain(reductions.map(Action::Reduce))
    }

    /// The state that follows `state` once `rule` has been read.
    pub fn goto(&self, state: StateId, rule: RuleId) -> Option<StateId> {
        let gotos = self.gotos(state);
        Some(gotos[gotos.binary_search_by_key(&rule, |&(rule, _)| rule).ok()?].1)
    }

    /// The shifts of `state`, in order of token.
    pub fn shifts(&self, state: StateId) -> &[(TokenId, StateId)] {
        &self.rows[state.index()].shifts
    }

    /// The gotos of `state`, in order of rule.
    pub fn gotos(&self, state: StateId) -> &[(RuleId, StateId)] {
        &self.rows[state.index()].gotos
    }

    /// The conflicts, in order of state and token.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// How many of the conflicts are left to parse time, by `glr` or `#[fork]`.
    #[cfg(feature = "generator")]
    #[doc(hidden)]
    pub fn fork_count(&self) -> usize {
        self.forks.len()
    }

    /// The choices that precedence or a preference settled, in order of state.
    pub fn settled(&self) -> &[Settled] {
        &self.settled
    }

    /// Bison's count of shift/reduce conflicts: one for each conflict that has a shift.
    pub fn shift_reduce_count(&self) -> usize {
        self.conflicts.iter().filter(|conflict| conflict.shift).count()
    }

    /// Bison's count of reduce/reduce conflicts: the reductions after the first in each conflict.
    pub fn reduce_reduce_count(&self) -> usize {
        self.conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum()
    }
}
