//! The few likely things that a message names, of all the tokens that could have come.

use alloc::vec::Vec;
use core::cmp::Reverse;
use sentential_format::kind::Kind;
use sentential_format::tables::{Label, Role, Tables};

/// From this many on, operators are one entry. Fewer may as well be the starts of an operand.
const MIN_OPERATORS: usize = 4;

/// Several tokens may have one name.
pub(super) fn distinct(all: impl Iterator<Item = &'static str>) -> Vec<&'static str> {
    let mut names = Vec::new();
    for name in all {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

/// The named rules whose first tokens are all expected. The most general one comes first.
pub(super) fn expected_rules(tables: &Tables, expected: &[(Kind, Role)]) -> Vec<&'static Label> {
    let mut labels = Vec::from_iter(tables.labels);
    labels
        .retain(|(_, first, _)| first.iter().all(|token| expected.iter().any(|it| it.0 == *token)));
    labels.sort_by_key(|(_, first, _)| Reverse(first.len()));
    labels.shrink_to_fit();
    labels
}

/// Separators and closers, then the `labels` that [`expected_rules`] gives, then the rest.
pub(super) fn summarize(
    tables: &Tables,
    expected: &[(Kind, Role)],
    labels: &[&Label],
) -> Vec<&'static str> {
    let (mut entries, mut rest) = (Vec::new(), expected.to_vec());
    let is_operator = |&(_, role): &(Kind, Role)| role == Role::Operator;
    let operators = Vec::from_iter(expected.iter().filter(|it| is_operator(it)).map(|it| it.0));
    // One state may serve a token both as an operator and as the start of an operand. So no operand
    // need be complete if each operator also starts a named rule, or if nothing else can come.
    let starts_rule = |token| labels.iter().any(|(_, first, _)| first.contains(token));
    if (MIN_OPERATORS..expected.len()).contains(&operators.len())
        && !operators.iter().all(starts_rule)
    {
        rest.retain(|it| !is_operator(it));
        entries.push((Role::Operator, "an operator"));
    }
    for &&(label, first, _) in labels {
        let count = rest.len();
        rest.retain(|(token, _)| !first.contains(token));
        entries.extend((rest.len() < count).then_some((Role::Other, label)));
    }
    let rank = |token, role| if token == Kind::END { Role::Operator } else { role };
    entries.extend(rest.into_iter().map(|(token, role)| (rank(token, role), tables.shown(token))));
    entries.sort_by_key(|&(role, _)| role);
    distinct(entries.into_iter().map(|(_, name)| name))
}
