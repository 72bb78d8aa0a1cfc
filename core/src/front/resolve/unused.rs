//! Warnings about what is declared and never used.

use super::rules::{Rule, ShapeKind};
use super::scope::Scope;
use crate::diagnostic::Diagnostic;
use crate::front::spec::TokenKind;
use std::collections::BTreeSet;

const HOW_TO_ALLOW: &str = "remove it, or put `#[allow(unused)]` on";

/// `disabled` has the symbols of arms that `#[cfg]` has taken out.
pub fn warnings(rules: &[Rule], disabled: &BTreeSet<String>, scope: &mut Scope) -> Vec<Diagnostic> {
    let mut warnings = std::mem::take(&mut scope.warnings);
    if scope.allows_unused {
        return warnings;
    }
    warnings.extend(scope.flags.warnings(|name| disabled.contains(name)));
    for (index, token) in scope.tokens.iter_mut().enumerate() {
        let mut spellings = scope.literal_spellings[index].iter().chain([&token.name]);
        if spellings.any(|spelling| disabled.contains(spelling)) {
            (scope.used[index], token.origin.precedence_site) = (true, None);
        }
    }
    for (token, _) in scope.tokens.iter_mut().zip(&scope.used).filter(|(_, used)| !**used) {
        // One warning is enough for a token that is also in a precedence line.
        token.origin.precedence_site = None;
        let name = &token.name;
        let (message, item) = match token.kind {
            TokenKind::PrecedenceName => {
                (format!("no arm uses the precedence of `{name}`"), "its line")
            }
            _ => (format!("token `{name}` is never used"), "it"),
        };
        let help = format!("{HOW_TO_ALLOW} {item}");
        warnings.push(Diagnostic::warning(token.origin.site, message).help(help));
    }
    for (rule, _) in rules.iter().zip(reachable(rules, disabled)).filter(|(_, reached)| !reached) {
        let name = &rule.syntax.name;
        let kind = if rule.syntax.parameters.is_empty() { "rule" } else { "template" };
        let message = format!("{kind} `{}` is never used by a public rule", name.text);
        warnings.push(Diagnostic::warning(name.site, message).help(format!("{HOW_TO_ALLOW} it")));
    }
    warnings
}

/// As for Rust's dead code, what an allowed rule uses counts as used.
fn reachable(rules: &[Rule], disabled: &BTreeSet<String>) -> Vec<bool> {
    let is_root = |rule: &Rule| {
        rule.syntax.visibility.is_some()
            || rule.attributes.allows_unused
            || disabled.contains(&rule.syntax.name.text)
    };
    let mut reached: Vec<bool> = rules.iter().map(is_root).collect();
    let mut pending: Vec<usize> = (0..rules.len()).filter(|&index| reached[index]).collect();
    while let Some(index) = pending.pop() {
        rules[index].walk(&mut |shape| {
            if let ShapeKind::Rule(used) = shape.kind
                && !std::mem::replace(&mut reached[used], true)
            {
                pending.push(used);
            }
        });
    }
    reached
}
