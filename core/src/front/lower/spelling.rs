//! Terms as text: names for the rules that lowering makes, and keys for sharing them.

use super::Lowering;
use crate::front::spec::{FlagSet, GapRule, List, Spec, Term, TermKind};
use proc_macro2::Ident;
use sentential_format::shape::NO_FIELD;

/// The term as the user would write it.
pub(super) fn spell(spec: &Spec, term: &Term) -> String {
    let symbol = term.flags.spell(&spell_kind(spec, term), &spec.flags);
    if term.gaps == GapRule::default() { symbol } else { format!("{} {symbol}", term.gaps) }
}

fn spell_kind(spec: &Spec, term: &Term) -> String {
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
        TermKind::Not(inner) => format!("!{}", spell(spec, inner)),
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

impl Lowering<'_> {
    /// Text that two terms share only if they match the same input and give the same values and fields.
    /// `flags` are those around the term.
    fn key(&self, term: &Term, flags: FlagSet) -> String {
        let flags = term.flags.apply(flags);
        let mut key = match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => format!("t{}", token.index()),
            TermKind::Rule(rule) => {
                format!("r{}/{}", rule.index(), flags & self.relevant[rule.index()])
            }
            TermKind::Optional(inner) => format!("{}?", self.key(inner, flags)),
            TermKind::Not(inner) => format!("!{}", self.key(inner, flags)),
            TermKind::List(list) => self.list_key(list, flags),
            TermKind::Group(alternatives) => match alternatives.as_slice() {
                [terms] if terms.len() == 1 => self.key(&terms[0], flags),
                _ => {
                    // Within a group, a token written as a literal is left out of the value.
                    let inner = |term: &Term| match term.kind {
                        TermKind::Literal(_) => format!("'{} ", self.key(term, flags)),
                        _ => format!("{} ", self.key(term, flags)),
                    };
                    let alternatives: Vec<String> = alternatives
                        .iter()
                        .map(|terms| terms.iter().map(inner).collect())
                        .collect();
                    format!("({})", alternatives.join("|"))
                }
            },
            TermKind::Invalid => String::new(),
        };
        if term.gaps != GapRule::default() {
            key = format!("({} {key})", term.gaps);
        }
        if let Some(binding) = term.binding.as_deref() {
            let name =
                binding.pattern.as_ref().and(binding.name.as_ref()).map(|it| it.0.to_string());
            let span = binding.span.as_ref().map(Ident::to_string);
            if name.is_some() || span.is_some() || binding.field != NO_FIELD {
                key = format!("({name:?} {span:?} {} {key})", binding.field);
            }
        }
        key
    }

    pub(super) fn list_key(&self, list: &List, flags: FlagSet) -> String {
        let separator = list.separator.as_ref().map(|it| self.key(it, flags)).unwrap_or_default();
        format!(
            "[{},{separator},{},{}]",
            self.key(&list.item, flags),
            list.may_be_empty,
            list.allows_trailing
        )
    }
}
