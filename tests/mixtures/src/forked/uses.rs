//! Finds the texts that need a fork and its partner at once, with the reference alone.

use crate::Mixture;
use sentential_reference::Reference;
use sentential_reference::model::Grammar;

pub fn of_conditions(Mixture { grammar, inputs, .. }: &Mixture) -> Vec<&'static str> {
    let reference = Reference::new(grammar);
    let use_of = |text: &String| {
        let Ok(success) = reference.parse(text) else {
            return reference.error_past_answer(text, false).map(|_| "error past a wrong answer");
        };
        let is_inside = Vec::from_iter(success.asked.iter().map(|it| it.before_fork.is_none()));
        let has_all =
            matches!(&is_inside[..], [false, middle @ .., false] if middle.contains(&true));
        has_all.then_some("conditions before, inside and after a fork")
    };
    inputs.iter().filter_map(use_of).collect()
}

/// Splitting counts if the text would be read otherwise where all readings get the same tokens.
pub fn of_soft_operators(Mixture { grammar, inputs, .. }: &Mixture) -> Vec<&'static str> {
    let unsplit = Grammar { split_operators: Vec::new(), ..grammar.clone() };
    let [reference, unsplit] = [grammar, &unsplit].map(Reference::new);
    let use_of = |text: &String| match (reference.parse(text), unsplit.parse(text)) {
        (own, other) if own == other => None,
        (Ok(_), Err(_)) => Some("only a split operator fits"),
        (Ok(own), Ok(other)) => (own.actions != other.actions).then_some("a split operator wins"),
        (Err(_), _) => Some("error past a split operator"),
    };
    inputs.iter().filter_map(use_of).collect()
}

/// Precedence counts if another reading would win without it. Weights count if their opposites would
/// make another win.
pub fn of_precedence(Mixture { grammar, inputs, .. }: &Mixture) -> Vec<&'static str> {
    let mut unranked = grammar.clone();
    unranked.levels.clear();
    let arms = unranked.rules.iter_mut().flat_map(|rule| &mut rule.arms);
    arms.flat_map(|arm| &mut arm.operator).for_each(|operator| operator.prefers_shift = None);
    let mut inverted = grammar.clone();
    inverted.rules.iter_mut().flat_map(|rule| &mut rule.arms).for_each(|arm| arm.weight *= -1);
    let [reference, unranked, inverted] = [grammar, &unranked, &inverted].map(Reference::new);
    let use_of = |text: &String| {
        let own = reference.parse(text).ok().filter(|it| !it.is_tied)?;
        let differs =
            |other: &Reference| other.parse(text).is_ok_and(|it| it.actions != own.actions);
        let name = if differs(&inverted) {
            "precedence and weights decide"
        } else {
            own.has_rival.then_some("precedence and ties decide")?
        };
        differs(&unranked).then_some(name)
    };
    inputs.iter().filter_map(use_of).collect()
}
