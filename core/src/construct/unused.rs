//! Warnings for precedences and preferences that decide nothing.

use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::explain::words::Words;
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::origins::Origins;
use std::collections::BTreeSet;

/// `settled` holds the choices between a reduction and a token that declarations made.
pub(super) fn warnings(
    grammar: &Grammar,
    analysis: &Analysis,
    origins: &Origins,
    settled: impl Iterator<Item = (ProductionId, TokenId)>,
) -> Vec<Diagnostic> {
    // What stands in an unused rule is excused: that rule has a warning of its own.
    let unreachable =
        grammar.productions().filter(|&id| !analysis.reachable(grammar.production(id).rule));
    let excused = unreachable.flat_map(|id| {
        let tokens = grammar.production(id).symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Token(token) => Some(*token),
            Symbol::Rule(_) => None,
        });
        tokens.chain([TokenId::END]).map(move |token| (id, token))
    });

    let (mut used_tokens, mut used_preferences) = (grammar.token_set(), BTreeSet::new());
    for (id, token) in settled.chain(excused) {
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
    let idle_tokens = grammar.tokens().filter(|&token| !used_tokens.contains(token));
    let idle_precedences = idle_tokens.filter_map(|token| {
        let site = origins.tokens.get(token.index())?.precedence_site?;
        let message = format!("the precedence of {} decides nothing", words.token(token));
        Some(Diagnostic::warning(site, message).help("remove it from this line"))
    });
    let preferences: BTreeSet<_> =
        origins.productions.iter().filter_map(|arm| arm.prefer_site).collect();
    let idle_preferences = preferences.difference(&used_preferences).map(|&site| {
        Diagnostic::warning(site, "this `#[prefer]` decides nothing")
            .help("remove it: the end of its arm never competes with a token")
    });
    idle_precedences.chain(idle_preferences).collect()
}
