//! Does to a plain grammar what pasting a fix would do to its source.

use super::inline;
use crate::collections::distinct;
use crate::diagnostic::origins::Origins;
use crate::explain::{Fix, PrecedenceFix};
use crate::grammar::{Associativity, Grammar, Precedence, Prefer, ProductionId};

/// `None` if the fix cannot be applied.
pub(super) fn apply(grammar: &Grammar, origins: &Origins, fix: &Fix) -> Option<(Grammar, Origins)> {
    let mut edited = grammar.clone();
    match fix {
        Fix::Inline(rules) => return inline::apply(grammar, origins, rules),
        Fix::Precedence(fix) => {
            add_precedence(&mut edited, origins, fix);
            return inline::apply(&edited, origins, &fix.inline);
        }
        Fix::Associate(token) => {
            let line = grammar.precedence(*token)?;
            for token in grammar.tokens().filter(|&token| grammar.precedence(token) == Some(line)) {
                edited
                    .set_precedence(token, Some(Precedence::new(line.level, Associativity::Left)));
            }
        }
        Fix::PreferShift(arms) => {
            for production in expansions(origins, arms) {
                edited.set_prefer(production, Some(Prefer::Shift));
            }
        }
        Fix::Algorithm { .. } => {}
    }
    Some((edited, origins.clone()))
}

fn add_precedence(grammar: &mut Grammar, origins: &Origins, fix: &PrecedenceFix) {
    let mut lines = fix.lines.clone();
    for (name, arms) in &fix.marks {
        let token = grammar.add_token(name);
        lines.push((Associativity::Left, vec![token]));
        for production in expansions(origins, arms) {
            grammar.set_precedence_token(production, Some(token));
        }
    }
    let levels = grammar.tokens().filter_map(|token| grammar.precedence(token));
    let mut level = levels.map(|precedence| precedence.level).max().unwrap_or(0);
    for (associativity, tokens) in lines {
        level = level.saturating_add(1);
        for token in tokens {
            grammar.set_precedence(token, Some(Precedence::new(level, associativity)));
        }
    }
}

/// All the productions that an attribute on these productions' arms would reach.
fn expansions(origins: &Origins, arms: &[ProductionId]) -> Vec<ProductionId> {
    let sites = distinct(arms.iter().map(|arm| origins.productions[arm.index()].site).collect());
    let all = (0..origins.productions.len()).map(ProductionId::new);
    all.filter(|id| sites.binary_search(&origins.productions[id.index()].site).is_ok()).collect()
}
