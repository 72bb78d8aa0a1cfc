//! Seeded patterns and texts over a few characters, so that they meet often.

use crate::support::{definition, delimited, literal, regex};
use sentential_core::lexer::{Definition, ModeChange, Pattern};
use sentential_tests::random::Rng;

pub const LETTERS: &[&str] = &["a", "a", "a", "b", "b", "c", " ", "é", "世", "😀", "\u{feff}"];

/// Up to `parts` of the `pieces`, some repeated, as the scanner treats long stretches differently.
pub fn text(rng: &mut Rng, pieces: &[&str], parts: usize) -> String {
    let mut text = String::new();
    for _ in 0..rng.below(parts + 1) {
        let part: String = (0..=rng.below(2)).map(|_| rng.pick(pieces)).collect();
        text += &part.repeat(if rng.below(6) == 0 { rng.below(24) } else { 1 });
    }
    text
}

fn word(rng: &mut Rng) -> String {
    (0..=rng.below(2)).map(|_| rng.pick(LETTERS)).collect()
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    const SETS: &[&str] = &["[ab]", "[a-c]", "[^a]", "[^bc]", ".", "[aé]", "[b-世]", "[ ac]"];
    let choice = rng.below(if depth == 0 { 2 } else { 8 });
    match choice {
        0 => rng.pick(LETTERS).into(),
        1 => rng.pick(SETS).into(),
        2..=4 => expression(rng, depth - 1) + &expression(rng, depth - 1),
        5 => format!("({}|{})", expression(rng, depth - 1), expression(rng, depth - 1)),
        _ => {
            let repeat = rng.pick(&["*", "*", "+", "+", "?", "{2}", "{1,3}", "{2,}"]);
            format!("({}){repeat}", expression(rng, depth - 1))
        }
    }
}

fn pattern(rng: &mut Rng) -> Pattern {
    let mut pattern = match rng.below(8) {
        0 | 1 => literal(&word(rng)),
        2 => delimited(&word(rng), &word(rng), rng.below(3) > 0),
        _ => regex(&expression(rng, 3)),
    };
    pattern.priority = rng.below(3) as i32 - 1;
    pattern.scanner = Some(rng.below(16)).filter(|&scanner| scanner < 2);
    pattern.modes = [&[0][..], &[0], &[0, 1], &[0, 1], &[1]][rng.below(5)].to_vec();
    pattern.change = match rng.below(12) {
        0 => Some(ModeChange::Pop),
        mode @ (1 | 2) => Some(ModeChange::Push(mode - 1)),
        _ => None,
    };
    match rng.below(5) {
        0 => pattern.token = None,
        1 => pattern.soft = true,
        _ => {}
    }
    pattern
}

/// A lexer that may have faults.
pub fn lexer(rng: &mut Rng) -> Definition {
    definition((0..2 + rng.below(4)).map(|_| pattern(rng)).collect::<Vec<_>>())
}
