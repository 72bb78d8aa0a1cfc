//! Draws tokens that depend on the parser's state before, inside and after a fork.

use super::lexer::reserve;
use super::twins::{Twins, add_arm};
use super::{one_in, pick};
use fastrand::Rng;
use sentential_reference::model::{Grammar, Role, Term};

/// The grammar must have conditions. The fork may yet hang on one, which the caller finds out.
pub fn add_fork_among_conditions(rng: &mut Rng, grammar: &mut Grammar, marks_forks: bool) {
    let mut bases = Vec::from_iter(0..grammar.patterns.len());
    bases.retain(|&it| !grammar.conditionals(it).is_empty());
    // With one closer for both arms, the fork stays open until they end and their weights decide.
    let is_ambiguous = one_in(rng, 4);
    let [before, inside, after] =
        [!one_in(rng, 8), false, !is_ambiguous && !one_in(rng, 8)].map(|takes_any| {
            let base = pick(rng, &bases);
            let answers = [grammar.conditionals(base), vec![base]].concat();
            if takes_any {
                Term::Group(answers.into_iter().map(|it| vec![Term::Token(it)]).collect())
            } else {
                // Of two conditions on one token, one always holds.
                Term::Token(pick(rng, &answers[..2]))
            }
        });
    let twins = Twins::add(rng, grammar, 2, false, marks_forks);
    let [lead, first, second] = ["u", "p", "q"].map(|it| Term::Literal(reserve(grammar, it)));
    // Conditions count the actions of tokens, so this option lets a text have either answer.
    let switch = reserve(grammar, "w");
    grammar.patterns[switch].role = Role::Converted;
    let switch = Term::Optional(Box::new(Term::Token(switch)));
    let closers = [first.clone(), if is_ambiguous { first } else { second }];
    for (twin, closer) in closers.into_iter().enumerate() {
        let start = vec![lead.clone(), switch.clone(), before.clone()];
        let end = vec![inside.clone(), closer, after.clone()];
        add_arm(rng, grammar, [start, twins.opening(twin), end].concat(), marks_forks);
    }
}
