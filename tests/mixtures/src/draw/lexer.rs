//! Draws tokens and skips from a pool in which many overlap.

use super::{below, one_in, pick};
use crate::actions::THENS;
use fastrand::Rng;
use sentential_reference::model::Matcher::{Delimited, Literal, Regex};
use sentential_reference::model::{Grammar, Matcher, ModeChange, Pattern, Role};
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

fn plain(matcher: Matcher, role: Role) -> Pattern {
    Pattern { matcher, then: None, role, is_soft: false, priority: 0, modes: vec![0], change: None }
}

pub fn patterns(rng: &mut Rng, grammar: &Grammar) -> Vec<Pattern> {
    let mut all: Vec<Pattern> =
        RESERVED.iter().map(|text| plain(Literal(text), Role::Undeclared)).collect();
    let mut pool: Vec<Matcher> = CHARACTERS.map(Literal).into();
    if !grammar.is_extern {
        pool.extend(TOKENS);
    }
    let [has_soft, has_modes] = [2, 3].map(|times| !grammar.is_extern && one_in(rng, times));
    for _ in 0..5 + below(rng, 3) {
        let matcher = pool.swap_remove(below(rng, pool.len()));
        let mut token = plain(matcher, pick(rng, &[Role::Named, Role::Converted]));
        if !grammar.is_extern {
            token.is_soft = has_soft && one_in(rng, 2);
            token.priority = pick(rng, &[0, 0, 0, 0, 0, 1, -1]);
            token.then = one_in(rng, 8).then(|| pick(rng, &THENS));
        }
        let is_plain = !token.is_soft && token.priority == 0 && token.then.is_none() && !has_modes;
        if is_plain && matches!(matcher, Literal(_)) && one_in(rng, 2) {
            token.role = Role::Undeclared;
        }
        all.push(token);
    }
    all.push(plain(if grammar.is_extern { BLANKS[0] } else { pick(rng, &BLANKS) }, Role::Skip));
    all.extend(
        SKIPS
            .iter()
            .filter(|_| !grammar.is_extern && one_in(rng, 4))
            .map(|&it| plain(it, Role::Skip)),
    );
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

/// The tokens that any arm may use.
pub fn ordinary(grammar: &Grammar) -> Vec<usize> {
    (RESERVED.len()..grammar.patterns.len())
        .filter(|&it| grammar.patterns[it].role != Role::Skip)
        .collect()
}
