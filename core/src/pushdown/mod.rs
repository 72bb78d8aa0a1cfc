//! The pushdown machine that LL and LR construction both end in, and all back ends start from.
//!
//! Its stack holds a state for each symbol that has been read and not yet reduced. An LL machine
//! also holds one for each rule that it has predicted.

#[cfg(feature = "textbook")]
pub mod run;

use crate::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol, TokenId, TokenSet};

#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: Vec<State>,
    /// The first state for each of the grammar's start rules, in their order.
    pub starts: Vec<StateId>,
}

impl Machine {
    /// Whether any state leaves a choice to later tokens, under `lr(k)` as under `#[fork]`.
    pub fn has_forks(&self, grammar: &Grammar) -> bool {
        self.states.iter().any(|state| !state.forks(grammar).is_empty())
    }
}

/// A token may have several moves only at a fork, where the tokens after it decide.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The symbol that leads here. Start states and predicted states have none, and so no value.
    pub symbol: Option<Symbol>,
    /// The productions in progress, each with how many of its symbols are on the stack (not zero).
    pub kernel: Vec<(ProductionId, usize)>,
    /// Consume the token and push the state. Sorted by token.
    pub shifts: Vec<(TokenId, StateId)>,
    /// The moves that consume nothing, each with the tokens that call for it.
    pub moves: Vec<(Move, TokenSet)>,
    /// Tokens that `nonassoc` made errors here. A default move must not take them.
    pub forbidden: Vec<TokenId>,
    /// Sorted by rule.
    pub gotos: Vec<(RuleId, StateId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// Pop a state for each symbol, run the action, and push the goto on the production's rule.
    Reduce(ProductionId),
    /// LL only: push the state in which a rule begins.
    Predict(StateId),
    /// LL only: pop the finished rule's state and the predicted state under it, and push the goto
    /// on the rule. Values stay as they are.
    Return(RuleId),
    /// The start rule's value is the only one left.
    Accept,
}

impl Move {
    /// The rule whose goto follows the move, if the move pops anything.
    pub fn ended_rule(self, grammar: &Grammar) -> Option<RuleId> {
        match self {
            Self::Reduce(id) => {
                Some(grammar.production(id)).filter(|it| !it.symbols.is_empty()).map(|it| it.rule)
            }
            Self::Return(rule) => Some(rule),
            Self::Predict(_) | Self::Accept => None,
        }
    }
}

impl State {
    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        let index = self.gotos.binary_search_by_key(&rule, |&(rule, _)| rule).ok()?;
        Some(self.gotos[index].1)
    }

    pub fn shifted(&self, grammar: &Grammar) -> TokenSet {
        let mut tokens = grammar.token_set();
        self.shifts.iter().for_each(|&(token, _)| _ = tokens.insert(token));
        tokens
    }

    /// The tokens that it has a shift or a move for.
    pub fn tokens(&self, grammar: &Grammar) -> TokenSet {
        let mut tokens = self.shifted(grammar);
        self.moves.iter().for_each(|(_, set)| _ = tokens.union_with(set));
        tokens
    }

    /// The tokens that it has several choices for. These are numbered with the shift first, and
    /// then the moves in their order.
    pub fn forks(&self, grammar: &Grammar) -> TokenSet {
        self.shifted(grammar).overlaps(self.moves.iter().map(|(_, tokens)| tokens))
    }
}

impl std::ops::Index<StateId> for Machine {
    type Output = State;

    fn index(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }
}
