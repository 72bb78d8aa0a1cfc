//! The tokens that can follow a rule wherever it is used.
//!
//! Canonical LR lets a reduction win over a token only where that token really can follow it. An
//! LL function serves all its callers, so it may do so only for these tokens.

use super::is_left_recursive;
use crate::analysis::Analysis;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId, TokenSet};

/// The tokens with which the left-recursive productions of `rule` go on.
pub(super) fn operators(grammar: &Grammar, analysis: &Analysis, rule: RuleId) -> TokenSet {
    let mut set = grammar.token_set();
    for &production in grammar.alternatives(rule) {
        if is_left_recursive(grammar, production) {
            let mut first = grammar.token_set();
            analysis.narrow_to_next(grammar.production(production), 1, &mut first);
            set.union_with(&first);
        }
    }
    set
}

/// By `RuleId`: the greatest fixed point, reached by shrinking FOLLOW.
pub(super) fn followers(
    grammar: &Grammar,
    analysis: &Analysis,
    operators: &[TokenSet],
) -> Vec<TokenSet> {
    let mut sets: Vec<TokenSet> =
        grammar.rules().map(|rule| analysis.follow(rule).clone()).collect();
    for start in grammar.starts() {
        sets[start.index()] = operators[start.index()].clone();
        sets[start.index()].insert(TokenId::END);
    }
    let mut pending: Vec<RuleId> =
        grammar.rules().filter(|&rule| analysis.reachable(rule)).collect();
    while let Some(user) = pending.pop() {
        for &production in grammar.alternatives(user) {
            let symbols = &grammar.production(production).symbols;
            let first = usize::from(is_left_recursive(grammar, production));
            for (position, symbol) in symbols.iter().enumerate().skip(first) {
                let Symbol::Rule(rule) = *symbol else { continue };
                let mut here = sets[user.index()].clone();
                analysis.narrow_to_next(grammar.production(production), position + 1, &mut here);
                here.union_with(&operators[rule.index()]);
                here.intersect_with(&sets[rule.index()]);
                if here != sets[rule.index()] {
                    sets[rule.index()] = here;
                    pending.push(rule);
                }
            }
        }
    }
    sets
}
