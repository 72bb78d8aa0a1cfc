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
    let notation = words.origins.notation;
    match fix {
        Fix::Precedence(fix) => precedence(words, fix),
        Fix::Associate(token) => {
            let [open, left, right, nonassoc] =
                ["precedence", "left", "right", "nonassoc"].map(|it| notation.keyword(it));
            let token = words.token(*token);
            format!(
                "a `{open}` line leaves ties open; on that of {token}, write `{left}` instead (or `{right}`, or `{nonassoc}`)"
            )
        }
        Fix::PreferShift(arms) => {
            let ((mark, remark), arms) = (notation.prefer_shift(), arm_list(words, arms));
            format!("to take the second reading always, put `{mark}` on {arms}{remark}")
        }
        Fix::Inline(rules) => {
            let (rules, remark) = (rule_list(words, rules), notation.inline_remark());
            format!("put `#[inline]` on {rules}, so that the parser can decide later{remark}")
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
            format!("write `{}`, which {how}{result}", notation.algorithm(&algorithm.to_string()))
        }
    }
}

fn precedence(words: Words<'_>, fix: &PrecedenceFix) -> String {
    let notation = words.origins.notation;
    let lines = fix.lines.iter().map(|(associativity, tokens)| {
        let keyword = if *associativity == Associativity::Right { "right" } else { "left" };
        let names: Vec<&str> = tokens.iter().map(|&token| words.grammar.name(token)).collect();
        notation.precedence_line(keyword, &names.join(" "))
    });
    let mut lines: Vec<String> = lines.collect();
    for (name, _) in &fix.marks {
        lines.push(notation.precedence_line("left", name));
    }
    let has_lines = words.grammar.tokens().any(|token| words.grammar.precedence(token).is_some());
    let [left, right] = ["left", "right"].map(|keyword| notation.keyword(keyword));
    let heading = match (lines.len(), has_lines) {
        (1, false) => &format!(
            "declare the associativity (`{left}` takes the first reading, `{right}` the second)"
        ),
        (_, false) => "declare precedence and associativity (later lines bind tighter)",
        (_, true) => "add to the precedence lines (later lines bind tighter)",
    };
    let mut steps = Vec::new();
    if !lines.is_empty() {
        steps.push(format!("{heading}:{}", block(&lines)));
    }
    for (name, arms) in &fix.marks {
        steps.push(format!(
            "put `{}` on {}",
            notation.precedence_mark(name),
            arm_list(words, arms)
        ));
    }
    if !fix.inline.is_empty() {
        let rules = rule_list(words, &fix.inline);
        steps.push(format!(
            "put `#[inline]` on {rules}, as an arm takes its precedence from a token of its own{}",
            notation.inline_remark()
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
    list(
        rules
            .iter()
            .map(|&rule| format!("`{}`", words.origins.notation.rule(words.grammar.name(rule))))
            .collect(),
        "and",
    )
}
