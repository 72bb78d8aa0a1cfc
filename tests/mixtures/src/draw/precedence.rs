//! Leaves some conflicts among operators to forks, while precedence resolves the others.

use super::lexer::OPERATORS;
use super::rules::{Drawer, has_prefix_operator};
use super::{below, one_in};
use fastrand::Rng;
use sentential_reference::model::{Associativity, Grammar, Term};

/// The grammar must have operators. `marks_forks` gives the arms that may now conflict a `#[fork]`.
pub fn leave_conflicts(rng: &mut Rng, grammar: &mut Grammar, marks_forks: bool) {
    let unranked = rng.bool().then(|| OPERATORS.start + below(rng, OPERATORS.len()));
    for (associativity, tokens) in &mut grammar.levels {
        tokens.retain(|&it| Some(it) != unranked);
        if one_in(rng, 3) {
            *associativity = Associativity::Unspecified;
        }
    }
    grammar.levels.retain(|(_, tokens)| !tokens.is_empty());

    let mut rules = grammar.rules.iter();
    let rule = rules.position(|it| it.arms.iter().any(|arm| arm.operator.is_some()));
    let rule = rule.expect("a rule with operators");
    for arm in &mut grammar.rules[rule].arms {
        let Some(operator) = &mut arm.operator else { continue };
        operator.precedence = operator.precedence.filter(|&it| Some(it) != unranked);
        if one_in(rng, 8) {
            operator.prefers_shift = Some(rng.bool());
        }
        arm.forks = marks_forks;
    }

    // The ways to group operators all weigh the same. Two arms for one operand need not.
    if rng.bool() {
        let arms = &mut grammar.rules[rule].arms;
        arms[0].forks = marks_forks;
        arms.push(arms[0].clone());
    }

    // This arm has no precedence, so it forks at each operator that lets its operand end.
    if rng.bool() && (rule > 0 || !has_prefix_operator(grammar)) {
        let mut drawer = Drawer { rng, grammar, rule, may_recurse: true };
        let terms = vec![drawer.token(), Term::Rule(rule)];
        let mut arm = drawer.arm(terms);
        arm.forks = marks_forks;
        grammar.rules[rule].arms.push(arm);
    }
}
