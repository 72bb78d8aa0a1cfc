//! Terms as text: names for the rules that lowering makes, and keys for sharing them.

use crate::front::spec::{List, Spec, Term, TermKind};

/// The term as the user would write it.
pub(super) fn spell(spec: &Spec, term: &Term) -> String {
    match &term.kind {
        TermKind::Token(token) | TermKind::Literal(token) => {
            spec.tokens[token.index()].name.clone()
        }
        TermKind::Rule(rule) => spec.rules[rule.index()].name.clone(),
        TermKind::Optional(inner) => format!("{}?", spell(spec, inner)),
        TermKind::List(list) => spell_list(spec, list),
        TermKind::Group(alternatives) => {
            let alternatives: Vec<String> =
                alternatives.iter().map(|terms| spell_all(spec, terms)).collect();
            format!("({})", alternatives.join(" | "))
        }
        TermKind::Invalid => "_".to_owned(),
    }
}

pub(super) fn spell_all<'a>(spec: &Spec, terms: impl IntoIterator<Item = &'a Term>) -> String {
    terms.into_iter().map(|term| spell(spec, term)).collect::<Vec<_>>().join(" ")
}

pub(super) fn spell_list(spec: &Spec, list: &List) -> String {
    let item = spell(spec, &list.item);
    let sign = if list.may_be_empty { '*' } else { '+' };
    let trailing = if list.allows_trailing { "?" } else { "" };
    match &list.separator {
        Some(separator) => format!("({item} {sign}{sign}{trailing} {})", spell(spec, separator)),
        None => format!("{item}{sign}"),
    }
}

/// Text that two terms share only if they match the same input and give the same value.
pub(super) fn key(term: &Term) -> String {
    match &term.kind {
        TermKind::Token(token) | TermKind::Literal(token) => format!("t{}", token.index()),
        TermKind::Rule(rule) => format!("r{}", rule.index()),
        TermKind::Optional(inner) => format!("{}?", key(inner)),
        TermKind::List(list) => list_key(list),
        TermKind::Group(alternatives) => match alternatives.as_slice() {
            [terms] if terms.len() == 1 => key(&terms[0]),
            _ => {
                // Within a group, a token written as a literal is left out of the value.
                let inner = |term: &Term| match term.kind {
                    TermKind::Literal(_) => format!("'{} ", key(term)),
                    _ => format!("{} ", key(term)),
                };
                let alternatives: Vec<String> =
                    alternatives.iter().map(|terms| terms.iter().map(inner).collect()).collect();
                format!("({})", alternatives.join("|"))
            }
        },
        TermKind::Invalid => String::new(),
    }
}

pub(super) fn list_key(list: &List) -> String {
    let separator = list.separator.as_ref().map(key).unwrap_or_default();
    format!("[{},{separator},{},{}]", key(&list.item), list.may_be_empty, list.allows_trailing)
}
