//! The nondeterministic pushdown automaton of a grammar.

use crate::grammar::{Grammar, RuleId, Symbol, TokenId};
use std::collections::BTreeSet;

/// An automaton with one state, which guesses a leftmost derivation and accepts by empty stack.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pushdown {
    /// The stack begins as any one of these rules.
    pub starts: Vec<RuleId>,
    /// An expansion for each production, and then a match for each token that they use.
    pub transitions: Vec<Transition>,
}

/// A move of a [`Pushdown`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The token that it consumes. An expansion consumes none.
    pub read: Option<TokenId>,
    /// The symbol that it takes off the stack.
    pub pop: Symbol,
    /// What it puts in its place, the new top first.
    pub push: Vec<Symbol>,
}

impl Pushdown {
    /// The automaton that accepts the language of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let mut transitions = Vec::new();
        let mut used = BTreeSet::new();
        for production in grammar.productions().map(|id| grammar.production(id)) {
            let push = production.symbols.clone();
            used.extend(&push);
            transitions.push(Transition { read: None, pop: production.rule.into(), push });
        }
        for pop in used {
            if let Symbol::Token(token) = pop {
                transitions.push(Transition { read: Some(token), pop, push: Vec::new() });
            }
        }
        Self { starts: grammar.starts().to_vec(), transitions }
    }
}
