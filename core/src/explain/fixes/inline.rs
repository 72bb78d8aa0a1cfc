//! `#[inline]`, by substitution.

use crate::diagnostic::origins::{Origins, RuleKind};
use crate::grammar::{Grammar, Production, RuleId, Symbol};

/// The most productions that inlining may make of one. More would be poor advice.
const MAX_WAYS: usize = 256;

pub(super) fn is_possible(grammar: &Grammar, origins: &Origins, rule: RuleId) -> bool {
    let contains_itself = |&id| grammar.production(id).symbols.contains(&rule.into());
    origins.rules[rule.index()].kind == RuleKind::Named
        && !grammar.starts().contains(&rule)
        && !grammar.alternatives(rule).iter().any(contains_itself)
}

/// `None` if a rule cannot be inlined, or the result is too large.
pub(super) fn apply(
    grammar: &Grammar,
    origins: &Origins,
    rules: &[RuleId],
) -> Option<(Grammar, Origins)> {
    let mut edited = (grammar.clone(), origins.clone());
    // The attribute of a template reaches all its instances.
    let site = |rule: RuleId| origins.rules[rule.index()].site;
    let marked =
        grammar.rules().filter(|&rule| rules.iter().any(|&other| site(other) == site(rule)));
    for rule in marked {
        if !is_possible(&edited.0, origins, rule) {
            return None;
        }
        edited = substitute(&edited.0, &edited.1, rule)?;
    }
    Some(edited)
}

fn substitute(grammar: &Grammar, origins: &Origins, rule: RuleId) -> Option<(Grammar, Origins)> {
    let (mut edited, mut edited_origins) = (without_productions(grammar), origins.clone());
    edited_origins.productions.clear();
    for id in grammar.productions().filter(|&id| grammar.production(id).rule != rule) {
        for way in ways(grammar, grammar.production(id), rule)? {
            let added = edited.add_production(way.rule, way.symbols);
            edited.set_precedence_token(added, way.precedence_token);
            edited.set_prefer(added, way.prefer);
            edited_origins.productions.push(origins.productions[id.index()].clone());
        }
    }
    Some((edited, edited_origins))
}

/// `host` with each use of `rule` written out. Its settings are those that lowering would give it.
fn ways(grammar: &Grammar, host: &Production, rule: RuleId) -> Option<Vec<Production>> {
    let mut ways =
        vec![Production { symbols: Vec::new(), precedence_token: None, prefer: None, ..*host }];
    let mut last_token = None;
    for &symbol in &host.symbols {
        let mut own =
            Production { symbols: vec![symbol], precedence_token: None, prefer: None, ..*host };
        if let Symbol::Token(token) = symbol {
            (own.precedence_token, last_token) = (Some(token), Some(token));
        }
        let mut parts = vec![&own];
        if symbol == rule.into() {
            parts = grammar.alternatives(rule).iter().map(|&id| grammar.production(id)).collect();
        }
        if ways.len() * parts.len() > MAX_WAYS {
            return None;
        }
        for way in std::mem::take(&mut ways) {
            for part in &parts {
                ways.push(joined(&way, part));
            }
        }
    }
    for way in &mut ways {
        way.prefer = host.prefer.or(way.prefer);
        if host.precedence_token != last_token {
            way.precedence_token = host.precedence_token;
        }
    }
    Some(ways)
}

fn joined(left: &Production, right: &Production) -> Production {
    Production {
        rule: left.rule,
        symbols: [&left.symbols[..], &right.symbols].concat(),
        precedence_token: right.precedence_token.or(left.precedence_token),
        prefer: right.prefer.or(left.prefer.filter(|_| right.symbols.is_empty())),
    }
}

fn without_productions(grammar: &Grammar) -> Grammar {
    let mut copy = Grammar::new();
    for token in grammar.tokens().skip(1) {
        copy.add_token("");
        copy.set_precedence(token, grammar.precedence(token));
    }
    grammar.rules().for_each(|_| _ = copy.add_rule(""));
    grammar.starts().iter().for_each(|&rule| copy.add_start(rule));
    copy
}
