//! Draws the attributes of arms: forks, weights and nodes.

use super::{below, one_in};
use fastrand::Rng;
use sentential_reference::model::{Arm, Grammar, Rule, Term};

/// Few enough for arms to share them.
const NODE_KINDS: usize = 5;

fn arms(grammar: &mut Grammar) -> impl Iterator<Item = &mut Arm> {
    grammar.rules.iter_mut().flat_map(|rule| &mut rule.arms)
}

pub fn add_forks(rng: &mut Rng, grammar: &mut Grammar) {
    arms(grammar).for_each(|arm| arm.forks |= rng.bool());
}

pub fn add_weights(rng: &mut Rng, grammar: &mut Grammar) {
    arms(grammar).for_each(|arm| arm.weight = if one_in(rng, 4) { 0 } else { rng.i32(-9..10) });
}

/// A rule that is not hidden has a mark on no arm, or is made a choice.
pub fn add_tree(rng: &mut Rng, grammar: &mut Grammar) {
    grammar.has_tree = true;
    let hidden = Vec::from_iter(grammar.rules.iter().map(Rule::is_hidden));
    for (rule, &is_hidden) in grammar.rules.iter_mut().zip(&hidden) {
        let has_marks = rng.bool();
        for arm in rule.arms.iter_mut().filter(|_| has_marks) {
            let symbols =
                arm.parts.iter().map(|it| it.term.bare()).filter(|it| !matches!(it, Term::Not(_)));
            let is_one_node =
                matches!(Vec::from_iter(symbols)[..], [&Term::Rule(it)] if !hidden[it]);
            let is_marked = !is_hidden && !is_one_node || rng.bool();
            arm.node = is_marked.then(|| below(rng, NODE_KINDS));
        }
    }
}
