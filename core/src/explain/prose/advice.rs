//! Fixes as text to paste, each with what it does to the language.

use crate::diagnostic::names;
use crate::diagnostic::notation::Notation;
use crate::diagnostic::words::{Words, block, list, whole_list};
use crate::explain::{
    Edit, Evidence, Explanation, Fix, Kind, Line, Loss, Mark, Place, Restriction,
};
use crate::grammar::{Associativity, Prefer, ProductionId, RuleId};
use crate::machine::options::Algorithm;
use std::collections::BTreeSet;

pub(super) const READINGS: [&str; 2] = ["first", "second"];

pub(super) fn for_conflict(words: Words<'_>, explanation: &Explanation) -> Vec<String> {
    let Explanation { fixes, evidence, kind, .. } = explanation;
    let mut helps = for_fixes(words, fixes);
    for (help, _) in helps.iter_mut().zip(fixes).filter(|(_, fix)| fix.edit.expected.is_some()) {
        help.extend(dynamic_precedence(words, explanation));
    }
    let is_last_resort = fixes.iter().all(|fix| fix.loses_inputs() || fix.edit.forks());
    if fixes.iter().all(Fix::loses_inputs) {
        let advice = match (evidence, kind) {
            (Evidence::Ambiguous, _) => "change the rules so that only one reading is possible",
            (_, Kind::FirstFirst) => "move what the two readings share in front of the choice",
            (_, Kind::ReduceReduce) => "use one rule for both, and tell them apart in an action",
            _ => "add a token that shows where the first reading ends",
        };
        helps.push(format!("{}{advice}", if helps.is_empty() { "" } else { "or " }));
    }
    if is_last_resort && !explanation.tried_all_fixes {
        helps.push(
            "some fixes were not tried, to save time; settle other conflicts first to get them"
                .into(),
        );
    }
    helps
}

pub(super) fn for_fixes(words: Words<'_>, fixes: &[Fix]) -> Vec<String> {
    let helps = fixes.iter().enumerate().map(|(index, fix)| {
        let (or, steps) = (if index == 0 { "" } else { "or " }, steps(words, fix).join("\nand "));
        format!("{or}{steps}\n{}{}", guesses(&fix.edit), effect(words, fix))
    });
    helps.collect()
}

/// What makes Bison take the ambiguous example. It compares the arms in which the readings meet.
fn dynamic_precedence(words: Words<'_>, explanation: &Explanation) -> Option<String> {
    let [first, second] =
        explanation.derivations.each_ref().map(|side| side.derivation.spine().pop());
    let [first, second] = [first?, second?];
    (explanation.evidence == Evidence::Ambiguous && first != second).then(|| {
        let [first, second] = [first, second].map(|id| arm_list(words, &[id]));
        format!("\nto pick the first reading above, put `%dprec 2` on {first} and `%dprec 1` on {second}")
    })
}

fn effect(words: Words<'_>, fix: &Fix) -> String {
    let picks = fix.reading.map(|side| format!("picks the {} reading", READINGS[side]));
    let picks = picks.or((!fix.edit.lines.is_empty()).then(|| "picks by precedence".to_owned()));
    match (&fix.loss, picks) {
        _ if fix.edit.heeds_lines() => {
            "this picks the first reading if a line ends at •, and else the second; \
            it loses the inputs that need the other one"
                .to_owned()
        }
        _ if fix.edit.expected.is_some() => "this keeps every input that has one reading; Bison \
            refuses one that has two, unless `%dprec` or `%merge` decides"
            .to_owned(),
        (Loss::Impossible, None) => "this keeps every input".to_owned(),
        (Loss::Impossible, Some(picks)) if words.origins.notation == Notation::Macro => {
            format!("this keeps every input, and {picks} unless `#[weight]` says otherwise")
        }
        (Loss::Impossible, Some(picks)) => format!("this keeps every input, and {picks}"),
        (Loss::NotFound, None) => "a bounded search found no input that this loses".to_owned(),
        (Loss::NotFound, Some(picks)) => {
            format!("this {picks}; a bounded search found no input that it loses")
        }
        (Loss::Found(start, tokens), picks) => {
            let names: Vec<&str> = tokens.iter().map(|&token| words.grammar.name(token)).collect();
            let input = match names[..] {
                [] => "the empty one".to_owned(),
                _ => format!("`{}`", names.join(" ")),
            };
            let of = match words.grammar.starts() {
                [_] => String::new(),
                _ => format!(" of {}", words.quoted(*start)),
            };
            let picks = picks.map_or_else(String::new, |picks| picks + ", but ");
            format!("this {picks}loses inputs{of} such as {input}")
        }
    }
}

fn guesses(edit: &Edit) -> String {
    let names = edit.lines.iter().flat_map(|line| &line.guesses);
    let names: Vec<String> = names.map(|name| format!("`{name}`")).collect();
    match names.len() {
        0 => String::new(),
        1 => format!("the place of {} in this order is a guess\n", names[0]),
        _ => format!("the place of each of {} in this order is a guess\n", list(names, "and")),
    }
}

fn steps(words: Words<'_>, fix: &Fix) -> Vec<String> {
    let (edit, notation) = (&fix.edit, words.origins.notation);
    let mut steps = Vec::from_iter(edit.algorithm.map(|it| algorithm(notation, it, fix)));
    let runs = edit.lines.chunk_by(|left, right| left.place == right.place);
    steps.extend(runs.map(|run| lines(words, run)));
    steps.extend(edit.restrictions.iter().map(|(it, arm)| restriction(words, it, *arm)));
    steps.extend(edit.marks.iter().flat_map(|(name, arms)| mark(words, name, arms)));
    if !edit.inline.is_empty() {
        let purpose = match (fix.reading, &edit.lines[..]) {
            (None, []) => "the parser can decide later",
            _ => "precedence applies",
        };
        steps.push(format!("{}, so that {purpose}", inline(words, &edit.inline)));
    }
    for &token in &edit.needless_precedences {
        let (name, mark) =
            (words.quoted(token), notation.precedence_mark(words.grammar.name(token)));
        steps.push(format!("take {name} off its precedence line, with any `{mark}`"));
    }
    if !edit.needless_preferences.is_empty() {
        steps.push(format!("take `#[prefer]` off {}", arm_list(words, &edit.needless_preferences)));
    }
    steps
}

fn algorithm(notation: Notation, algorithm: Algorithm, fix: &Fix) -> String {
    let result = if fix.accepts_grammar { "accepts this grammar" } else { "lacks this conflict" };
    let name = match fix.edit.expected {
        Some(counts) => notation.general_parser(counts),
        None => notation.algorithm(&algorithm.to_string()),
    };
    match algorithm {
        Algorithm::Glr => format!("write `{name}`, to follow all readings while parsing"),
        _ if fix.edit.forks() => format!("write `{name}`"),
        Algorithm::LrK(k) | Algorithm::Ll(k) => {
            format!("write `{name}`, which looks up to {k} tokens ahead and {result}")
        }
        _ => format!("write `{name}`, which {result}"),
    }
}

/// Lines that have one place.
fn lines(words: Words<'_>, lines: &[Line]) -> String {
    let (grammar, notation) = (words.grammar, words.origins.notation);
    let has_lines = grammar.tokens().any(|token| grammar.precedence(token).is_some());
    let heading = match (lines[0].place, lines) {
        (Place::Above(token), _) => {
            format!("add above the precedence line of {}", words.quoted(token))
        }
        (Place::InsteadOf(token), _) => {
            format!("change the precedence line of {} to", words.quoted(token))
        }
        _ if has_lines => "add below the precedence lines".to_owned(),
        (_, [_]) => "declare the associativity".to_owned(),
        _ => "declare precedence (later lines bind tighter)".to_owned(),
    };
    let lines = lines.iter().map(|line| {
        let keyword = match line.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::NonAssoc => "nonassoc",
            Associativity::Unspecified => "precedence",
        };
        let names =
            line.tokens.iter().map(|&token| grammar.name(token)).chain(line.name.as_deref());
        notation.precedence_line(keyword, &names.collect::<Vec<_>>().join(" "))
    });
    format!("{heading}:{}", block(&lines.collect::<Vec<_>>()))
}

fn mark(words: Words<'_>, mark: &Mark, arms: &[ProductionId]) -> Vec<String> {
    let notation = words.origins.notation;
    let (mark, purpose) = match mark {
        Mark::Precedence(name) => (&*notation.precedence_mark(name), ""),
        Mark::Prefer(Prefer::Shift) => ("#[prefer(shift)]", ""),
        Mark::Prefer(Prefer::Reduce) => ("#[prefer(reduce)]", ""),
        Mark::Fork => ("#[fork]", ", to follow all readings while parsing"),
    };
    let name = |id: ProductionId| words.grammar.name(words.grammar.production(id).rule);
    let (actions, arms): (Vec<_>, Vec<_>) =
        arms.iter().partition(|&&id| notation.is_action(name(id)));
    let on_arms =
        (!arms.is_empty()).then(|| format!("put `{mark}` on {}{purpose}", arm_list(words, &arms)));
    let on_actions = actions.into_iter().map(|id| {
        format!("move the mid-rule action `{}` to a new rule `NAME: %empty {mark} {{ ... }};`, and use that in its place", name(id))
    });
    on_arms.into_iter().chain(on_actions).collect()
}

fn restriction(words: Words<'_>, restriction: &Restriction, arm: ProductionId) -> String {
    let (grammar, arm) = (words.grammar, arm_list(words, &[arm]));
    match restriction {
        &Restriction::NotStartingWith(token) => {
            format!("write `!{}` at the start of {arm}", grammar.name(token))
        }
        Restriction::NotBefore(tokens) => {
            let choice = Vec::from_iter(tokens.iter().map(|&it| grammar.name(it))).join(" | ");
            let choice = if tokens.len() == 1 { choice } else { format!("({choice})") };
            format!("write `!{choice}` at the end of {arm}")
        }
        &Restriction::SameLine(symbol) => {
            format!("put `#[same_line]` on `{}` in {arm}", names::declared(grammar, symbol))
        }
    }
}

fn inline(words: Words<'_>, rules: &[RuleId]) -> String {
    let notation = words.origins.notation;
    if notation == Notation::Macro {
        let mut seen = BTreeSet::new();
        let rules =
            rules.iter().map(|&it| format!("`rule {}`", names::declared(words.grammar, it)));
        let rules = rules.filter(|rule| seen.insert(rule.clone()));
        return format!("put `#[inline]` on {}", whole_list(rules.collect(), "and"));
    }
    let names = rules.iter().map(|&it| words.grammar.name(it));
    let steps = names.map(|name| match notation.is_action(name) {
        true => format!("move the mid-rule action `{name}` to the end of its arm"),
        false => format!("write the arms of `{name}` out wherever it is used"),
    });
    whole_list(steps.collect(), "and")
}

fn arm_list(words: Words<'_>, arms: &[ProductionId]) -> String {
    let noun = if arms.len() == 1 { "arm" } else { "arms" };
    let arms = arms.iter().map(|&id| format!("`{}`", words.arm(id)));
    format!("the {noun} for {}", whole_list(arms.collect(), "and"))
}
