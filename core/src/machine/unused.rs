//! Warnings for precedences and preferences that decide nothing.

use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::diagnostic::Diagnostic;
use crate::diagnostic::origins::Origins;
use crate::diagnostic::words::Words;
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};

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
            used_tokens.insert(token);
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
