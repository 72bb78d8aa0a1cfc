//! Does to a plain grammar what pasting a fix would do to its source.

use crate::collections::distinct;
use crate::diagnostic::origins::{Origins, RuleKind};
use crate::explain::{Fix, PrecedenceFix};
use crate::front::lower;
use crate::grammar::{Associativity, Grammar, Precedence, Prefer, ProductionId, RuleId, Symbol};
use crate::machine::options::Algorithm;

/// The most productions that inlining may make of one. More would be poor advice.
const MAX_WAYS: usize = 256;

/// `None` if the fix cannot be applied.
pub(super) fn apply(
    grammar: &Grammar,
    origins: &Origins,
    fix: &Fix,
    algorithm: Algorithm,
) -> Option<(Grammar, Origins)> {
    let mut edited = grammar.clone();
    match fix {
        Fix::Inline(rules) => return inline(grammar, origins, rules, algorithm),
        Fix::Precedence(fix) => {
            add_precedence(&mut edited, origins, fix);
            return inline(&edited, origins, &fix.inline, algorithm);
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

pub(super) fn can_inline(grammar: &Grammar, origins: &Origins, rule: RuleId) -> bool {
    let contains_itself = |&id| grammar.production(id).symbols.contains(&rule.into());
    origins.rules[rule.index()].kind == RuleKind::Named
        && !grammar.starts().contains(&rule)
        && !grammar.alternatives(rule).iter().any(contains_itself)
}

fn inline(
    grammar: &Grammar,
    origins: &Origins,
    rules: &[RuleId],
    algorithm: Algorithm,
) -> Option<(Grammar, Origins)> {
    if rules.is_empty() {
        return Some((grammar.clone(), origins.clone()));
    }
    // The attribute of a template reaches all its instances.
    let site = |rule: RuleId| origins.rules[rule.index()].site;
    let is_marked = |&rule: &RuleId| {
        !grammar.alternatives(rule).is_empty()
            && rules.iter().any(|&other| site(other) == site(rule))
    };
    let marked: Vec<RuleId> = grammar.rules().filter(is_marked).collect();
    let ways = |symbol: &Symbol| match *symbol {
        Symbol::Rule(rule) if marked.contains(&rule) => grammar.alternatives(rule).len(),
        _ => 1,
    };
    let is_modest = |id| {
        grammar.production(id).symbols.iter().map(ways).fold(1, usize::saturating_mul) <= MAX_WAYS
    };
    let is_fit = marked.iter().all(|&rule| can_inline(grammar, origins, rule))
        && grammar.productions().all(is_modest);
    is_fit.then(|| lower::inline(grammar, origins, &marked, algorithm))?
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
