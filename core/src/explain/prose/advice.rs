//! Fixes as text to paste.

use crate::diagnostic::words::{Words, block, list};
use crate::explain::{Evidence, Explanation, Fix, Kind, PrecedenceFix};
use crate::grammar::{Associativity, ProductionId, RuleId};
use crate::machine::options::Algorithm;

pub(super) fn for_conflict(words: Words<'_>, explanation: &Explanation) -> Vec<String> {
    if !explanation.fixes.is_empty() {
        return for_fixes(words, &explanation.fixes);
    }
    let advice = match (explanation.evidence, explanation.kind) {
        (Evidence::Ambiguous, _) => {
            "change the rules so that only one of these readings is possible"
        }
        (_, Kind::FirstFirst) => {
            "move what the two readings share in front of the choice between them"
        }
        (_, Kind::ReduceReduce) => {
            "use one rule for both readings, and tell them apart in an action"
        }
        _ => "add a token that shows where the first reading ends, or write it out in place",
    };
    let mut helps = vec![advice.to_owned()];
    if !explanation.tried_all_fixes {
        helps.push(
            "there were too many conflicts to try fixes for this one; mend the others first"
                .to_owned(),
        );
    }
    helps
}

pub(super) fn for_fixes(words: Words<'_>, fixes: &[Fix]) -> Vec<String> {
    let helps = fixes.iter().enumerate().map(|(index, fix)| {
        format!("{}{}", if index == 0 { "" } else { "or " }, advice(words, fix))
    });
    helps.collect()
}

fn advice(words: Words<'_>, fix: &Fix) -> String {
    match fix {
        Fix::Precedence(fix) => precedence(words, fix),
        Fix::Associate(token) => format!(
            "a `precedence` line leaves ties open; on that of {}, write `left` instead (or `right`, or `nonassoc`)",
            words.token(*token)
        ),
        Fix::PreferShift(arms) => {
            format!(
                "to take the second reading always, put `#[prefer(shift)]` on {}",
                arm_list(words, arms)
            )
        }
        Fix::Inline(rules) => {
            format!(
                "put `#[inline]` on {}, so that the parser can decide later",
                rule_list(words, rules)
            )
        }
        Fix::Algorithm { algorithm, accepts_grammar } => {
            let result = if *accepts_grammar {
                "accepts this grammar"
            } else {
                "does not have this conflict"
            };
            let how = match algorithm {
                Algorithm::LrK(k) | Algorithm::Ll(k) => {
                    format!("looks up to {k} tokens ahead and ")
                }
                _ => String::new(),
            };
            format!("write `#[parser({})]`, which {how}{result}", spelling(*algorithm))
        }
    }
}

fn precedence(words: Words<'_>, fix: &PrecedenceFix) -> String {
    let lines = fix.lines.iter().map(|(associativity, tokens)| {
        let keyword = if *associativity == Associativity::Right { "right" } else { "left" };
        let names: Vec<&str> = tokens.iter().map(|&token| words.grammar.name(token)).collect();
        format!("{keyword} {};", names.join(" "))
    });
    let mut lines: Vec<String> = lines.collect();
    for (name, _) in &fix.marks {
        lines.push(format!("left {name};"));
    }
    let has_lines = words.grammar.tokens().any(|token| words.grammar.precedence(token).is_some());
    let heading = match (lines.len(), has_lines) {
        (1, false) => {
            "declare the associativity (`left` takes the first reading, `right` the second)"
        }
        (_, false) => "declare precedence and associativity (later lines bind tighter)",
        (_, true) => "add to the precedence lines (later lines bind tighter)",
    };
    let mut steps = Vec::new();
    if !lines.is_empty() {
        steps.push(format!("{heading}:{}", block(&lines)));
    }
    for (name, arms) in &fix.marks {
        steps.push(format!("put `#[prec({name})]` on {}", arm_list(words, arms)));
    }
    if !fix.inline.is_empty() {
        let rules = rule_list(words, &fix.inline);
        steps.push(format!(
            "put `#[inline]` on {rules}, as an arm takes its precedence from a token of its own"
        ));
    }
    steps.join("\nand ")
}

fn arm_list(words: Words<'_>, arms: &[ProductionId]) -> String {
    let noun = if arms.len() == 1 { "arm" } else { "arms" };
    format!(
        "the {noun} for {}",
        list(arms.iter().map(|&id| format!("`{}`", words.production(id))).collect(), "and")
    )
}

fn rule_list(words: Words<'_>, rules: &[RuleId]) -> String {
    list(rules.iter().map(|&rule| format!("`rule {}`", words.grammar.name(rule))).collect(), "and")
}

fn spelling(algorithm: Algorithm) -> String {
    match algorithm {
        Algorithm::Lr0 => "lr0".to_owned(),
        Algorithm::Slr => "slr".to_owned(),
        Algorithm::Lalr => "lalr".to_owned(),
        Algorithm::Ielr => "ielr".to_owned(),
        Algorithm::Lr1 => "lr1".to_owned(),
        Algorithm::LrK(k) => format!("lr({k})"),
        Algorithm::Ll(1) => "ll1".to_owned(),
        Algorithm::Ll(k) => format!("ll({k})"),
    }
}
