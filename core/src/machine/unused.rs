//! Warnings for precedences, preferences, forks and weights that decide nothing.

use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::origins::Origins;
use crate::diagnostic::words::Words;
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::lr::Conflict;

/// `resolved` holds the choices between a reduction and a token that declarations made.
pub fn warnings(
    grammar: &Grammar,
    analysis: &Analysis,
    origins: &Origins,
    mut resolved: Vec<(ProductionId, TokenId)>,
) -> Vec<Diagnostic> {
    // What stands in an unused rule is excused: that rule has a warning of its own.
    for id in grammar.productions() {
        let production = grammar.production(id);
        if !analysis.reachable(production.rule) {
            resolved.push((id, TokenId::END));
            for symbol in &production.symbols {
                if let Symbol::Token(token) = *symbol {
                    resolved.push((id, token));
                }
            }
        }
    }

    let (mut used_tokens, mut used_preferences) = (grammar.token_set(), Vec::new());
    for (id, token) in resolved {
        let production = grammar.production(id);
        if production.prefer.is_some() {
            used_preferences.extend(origins.productions[id.index()].prefer_site);
        } else {
            // A comparison needs both of its sides.
            used_tokens.insert(grammar.columns().base(token));
            used_tokens.insert(production.precedence_token.unwrap_or(token));
        }
    }

    let words = Words { grammar, origins };
    let mut warnings = Vec::new();
    for (token, origin) in grammar.tokens().zip(&origins.tokens) {
        if let Some(site) = origin.precedence_site
            && !used_tokens.contains(token)
        {
            let message = format!("the precedence of {} decides nothing", words.token(token));
            warnings.push(Diagnostic::warning(site, message).help("remove it from this line"));
        }
    }
    let used_preferences = distinct(used_preferences);
    let preferences = origins.productions.iter().filter_map(|arm| arm.prefer_site);
    for site in distinct(preferences.collect()) {
        if used_preferences.binary_search(&site).is_err() {
            warnings.push(
                Diagnostic::warning(site, "this `#[prefer]` decides nothing")
                    .help("remove it: the end of its arm never competes with a token"),
            );
        }
    }
    warnings
}

/// `forked` holds the conflicts that are left to parse time.
pub fn fork_warnings(
    grammar: &Grammar,
    analysis: &Analysis,
    origins: &Origins,
    forked: &[Conflict],
) -> Vec<Diagnostic> {
    let is_excused = |id: ProductionId| !analysis.reachable(grammar.production(id).rule);
    let mut is_used: Vec<bool> = grammar.productions().map(is_excused).collect();
    forked.iter().flat_map(|it| &it.reductions).for_each(|id| is_used[id.index()] = true);
    let mut warnings = Vec::new();
    for fork in origins.forks.iter().filter(|fork| !fork.allows_unused) {
        if !fork.productions.iter().any(|id| is_used[id.index()]) {
            warnings.push(
                Diagnostic::warning(fork.site, "this `#[fork]` decides nothing")
                    .help("remove it: no conflict is left where its arm ends"),
            );
        }
    }
    for site in distinct(origins.weights.clone()).into_iter().filter(|_| forked.is_empty()) {
        warnings.push(
            Diagnostic::warning(site, "this `#[weight]` decides nothing")
                .help("remove it: without a fork, no input has two readings to weigh"),
        );
    }
    warnings
}
