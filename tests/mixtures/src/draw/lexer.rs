//! Draws tokens and skips from a pool in which many overlap.

use super::{below, one_in, pick};
use crate::actions::THENS;
use fastrand::Rng;
use sentential_reference::model::Matcher::{Delimited, Literal, Regex};
use sentential_reference::model::{Grammar, Guard, Layout, Matcher, ModeChange, Pattern, Role};
use std::ops::Range;

/// Every grammar has these literals first, which only brackets, operators and runs of options use.
const RESERVED: [&str; 16] =
    ["(", ")", "+", "-", "*", "^", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m"];
pub const BRACKETS: [usize; 2] = [0, 1];
pub const OPERATORS: Range<usize> = 2..6;
pub const LETTERS: Range<usize> = 6..16;

const MANY: usize = usize::MAX;
const CHARACTERS: [&str; 7] = ["a", "b", "c", "é", ",", ";", "<"];
const TOKENS: [Matcher; 15] = [
    Literal("ab"),
    Literal("<<"),
    Literal(">"),
    Literal("\n"),
    Literal("#="),
    Literal("a,"),
    Regex(&[("abcé", 1, MANY)]),
    Regex(&[("01", 1, MANY)]),
    Regex(&[("<", 1, 1), ("abc", 0, MANY)]),
    Regex(&[("ab", 1, 2), (",", 1, 1), ("01", 1, MANY)]),
    Regex(&[("\n", 1, MANY)]),
    Delimited { open: "<", close: ">", is_nested: false },
    Delimited { open: "'", close: "'", is_nested: false },
    Delimited { open: "{", close: "}", is_nested: true },
    Delimited { open: "b;", close: "c", is_nested: true },
];
const BLANKS: [Matcher; 3] = [Literal(" "), Regex(&[(" \n", 1, MANY)]), Regex(&[(" \n", 1, 1)])];
const SKIPS: [Matcher; 3] = [
    Literal("~"),
    Regex(&[("#", 1, 1), ("abc=# ", 0, MANY)]),
    Delimited { open: "#=", close: "=#", is_nested: true },
];

pub fn plain(matcher: Matcher, role: Role) -> Pattern {
    let (other_spelling, guard, has_action, then, is_soft, priority, change) = Default::default();
    Pattern {
        matcher,
        other_spelling,
        guard,
        has_action,
        then,
        role,
        is_soft,
        priority,
        modes: vec![0],
        change,
    }
}

fn guard(rng: &mut Rng) -> Option<Guard> {
    one_in(rng, 3).then(|| pick(rng, &[Guard::Short, Guard::BeforeBlank, Guard::AtEvenOffset]))
}

fn is_break(matcher: &Matcher) -> bool {
    matches!(*matcher, Literal("\n") | Regex(&[("\n" | " \n", ..)]))
}

pub fn patterns(rng: &mut Rng, grammar: &Grammar, has_layout: bool) -> Vec<Pattern> {
    let mut all: Vec<Pattern> =
        RESERVED.iter().map(|text| plain(Literal(text), Role::Undeclared)).collect();
    let mut pool: Vec<Matcher> = CHARACTERS.map(Literal).into();
    if !grammar.is_extern {
        pool.extend(TOKENS.iter().filter(|it| !(has_layout && is_break(it))));
    }
    let [has_soft, has_modes, has_guards, has_skip_actions] =
        [2, 3, 3, 3].map(|times| !grammar.is_extern && one_in(rng, times));
    for _ in 0..5 + below(rng, 3) {
        let matcher = pool.swap_remove(below(rng, pool.len()));
        let mut token = plain(matcher, pick(rng, &[Role::Named, Role::Converted]));
        if !grammar.is_extern {
            token.is_soft = has_soft && one_in(rng, 2);
            token.priority = pick(rng, &[0, 0, 0, 0, 0, 1, -1]);
            token.then =
                one_in(rng, 8).then(|| pick(rng, &THENS[..if grammar.is_bytes { 1 } else { 2 }]));
            token.guard = guard(rng).filter(|_| has_guards);
            let other = below(rng, pool.len());
            if one_in(rng, 6) && !matches!(pool[other], Delimited { .. }) {
                token.other_spelling = Some(pool.swap_remove(other));
            }
        }
        let is_plain = !token.is_soft
            && token.priority == 0
            && token.then.is_none()
            && token.guard.is_none()
            && token.other_spelling.is_none()
            && !has_modes;
        if is_plain && matches!(matcher, Literal(_)) && one_in(rng, 2) {
            token.role = Role::Undeclared;
        }
        all.push(token);
    }
    let blanks = if has_layout { &[Literal(" "), Regex(&[(" \t", 1, MANY)])][..] } else { &BLANKS };
    let blank = plain(if grammar.is_extern { BLANKS[0] } else { pick(rng, blanks) }, Role::Skip);
    all.push(Pattern { has_action: has_skip_actions && one_in(rng, 3), ..blank });
    for matcher in SKIPS.into_iter().filter(|_| !grammar.is_extern) {
        let (guard, has_action) =
            (guard(rng).filter(|_| has_guards), has_skip_actions && !one_in(rng, 4));
        let is_drawn = one_in(rng, if has_action { 2 } else { 4 });
        all.extend(is_drawn.then(|| Pattern { guard, has_action, ..plain(matcher, Role::Skip) }));
    }
    if has_modes {
        all.iter_mut()
            .take(OPERATORS.end)
            .for_each(|it| (it.role, it.modes) = (Role::Named, vec![0, 1]));
        for pattern in &mut all[RESERVED.len()..] {
            let is_blank = pattern.role == Role::Skip && !matches!(pattern.matcher, Literal("~"));
            pattern.modes = pick(rng, &[&[0, 1][..], &[0, 1], &[0, 1], &[0, 1], &[0], &[1]]).into();
            let changes =
                [ModeChange::Push(1), ModeChange::Push(1), ModeChange::Push(0), ModeChange::Pop];
            pattern.change = (!is_blank && one_in(rng, 2)).then(|| pick(rng, &changes));
        }
    }
    all
}

/// Adds one or two tokens that depend on the parser's state.
pub fn add_conditionals(rng: &mut Rng, grammar: &mut Grammar) {
    let mut bases = ordinary(grammar);
    bases.retain(|&it| grammar.patterns[it].role != Role::Undeclared);
    bases.truncate(2);
    for _ in 0..bases.len().min(1 + below(rng, 2)) {
        let base = pick(rng, &bases);
        grammar.patterns.push(plain(Matcher::Conditional(base), grammar.patterns[base].role));
    }
}

pub fn add_layout(rng: &mut Rng, grammar: &mut Grammar) {
    let mut free = ordinary(grammar);
    free.retain(|&it| {
        !matches!(grammar.patterns[it].matcher, Matcher::Conditional(_))
            && grammar.conditionals(it).is_empty()
    });
    let mut brackets = vec![BRACKETS];
    brackets.extend(one_in(rng, 3).then(|| [pick(rng, &free), pick(rng, &free)]));
    let (newline, has_blocks) = (grammar.patterns.len(), !one_in(rng, 4));
    grammar
        .patterns
        .resize(newline + if has_blocks { 3 } else { 1 }, plain(Matcher::Layout, Role::Named));
    grammar.layout = Some(Layout {
        newline,
        blocks: has_blocks.then_some([newline + 1, newline + 2]),
        brackets,
    });
}

/// Adds a literal that is in every mode, as the brackets are. No token of the pool may start as it does.
pub fn reserve(grammar: &mut Grammar, text: &'static str) -> usize {
    let bracket = grammar.patterns[BRACKETS[0]].clone();
    grammar.patterns.push(Pattern { matcher: Literal(text), ..bracket });
    grammar.patterns.len() - 1
}

/// The tokens that any arm may use.
pub fn ordinary(grammar: &Grammar) -> Vec<usize> {
    (RESERVED.len()..grammar.patterns.len())
        .filter(|&it| grammar.patterns[it].role != Role::Skip)
        .filter(|&it| grammar.layout.as_ref().is_none_or(|layout| it <= layout.newline))
        .collect()
}
