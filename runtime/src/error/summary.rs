//! The few likely things that a message names, of all the tokens that could have come.

use alloc::vec::Vec;
use core::cmp::Reverse;
use sentential_format::kind::Kind;
use sentential_format::tables::{Role, Tables};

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

/// Separators and closers, then the rules whose first tokens are all expected, then the rest.
pub(super) fn summarize(tables: &Tables, expected: &[(Kind, Role)]) -> Vec<&'static str> {
    let mut labels = tables.labels.to_vec();
    labels.retain(|(_, first, _)| first.iter().all(|token| expected.iter().any(|it| it.0 == *token)));
    labels.sort_by_key(|(_, first, _)| Reverse(first.len()));
    let (mut entries, mut rest) = (Vec::new(), expected.to_vec());
    let is_operator = |&(_, role): &(Kind, Role)| role == Role::Operator;
    // A state may serve a token both as an operator and as the start of an operand. So the tokens that
    // start a named rule here do not prove that an operand is complete.
    let starts_rule = |token| labels.iter().any(|(_, first, _)| first.contains(token));
    let certain = expected.iter().filter(|it| is_operator(it) && !starts_rule(&it.0)).count();
    // Where nothing but operators can come, no operand is complete either.
    if certain >= MIN_OPERATORS && !expected.iter().all(is_operator) {
        rest.retain(|it| !is_operator(it));
        entries.push((Role::Operator, "an operator"));
    }
    for (label, first, _) in labels {
        let count = rest.len();
        rest.retain(|(token, _)| !first.contains(token));
        entries.extend((rest.len() < count).then_some((Role::Other, label)));
    }
    let rank = |token, role| if token == Kind::END { Role::Operator } else { role };
    entries.extend(rest.into_iter().map(|(token, role)| (rank(token, role), tables.shown(token))));
    entries.sort_by_key(|&(role, _)| role);
    distinct(entries.into_iter().map(|(_, name)| name))
}
