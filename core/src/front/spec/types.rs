//! The Rust type of each symbol's value.

use super::{Spec, Term, TermKind, TokenKind};
use crate::grammar::{RuleId, TokenId};
use proc_macro2::TokenStream;
use quote::quote;

impl Spec {
    /// What the built-in lexer reads.
    pub fn text_type(&self) -> TokenStream {
        if self.is_bytes() {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        }
    }

    pub fn token_type(&self, token: TokenId) -> TokenStream {
        let runtime = &self.parser.runtime;
        let text = self.text_type();
        let text = quote!(&'input #text);
        match &self.tokens[token.index()].kind {
            TokenKind::End | TokenKind::PrecedenceName | TokenKind::Column => quote!(()),
            TokenKind::Error => quote!(#runtime::Span),
            TokenKind::Text { .. } => text,
            TokenKind::Converted { ty, .. } => ty.clone(),
            TokenKind::Extern(token) => match (&token.value, &token.literal) {
                (Some((ty, _)), _) => ty.clone(),
                (None, Some(_)) => text,
                (None, None) => quote!(()),
            },
        }
    }

    pub fn rule_type(&self, rule: RuleId) -> TokenStream {
        self.rules[rule.index()].ty.clone().unwrap_or_else(|| quote!(()))
    }

    /// `None` if the term holds an invalid symbol.
    pub fn term_type(&self, term: &Term) -> Option<TokenStream> {
        let runtime = &self.parser.runtime;
        Some(match &term.kind {
            TermKind::Token(token) | TermKind::Literal(token) => self.token_type(*token),
            TermKind::Rule(rule) => self.rule_type(*rule),
            TermKind::Optional(inner) => {
                let inner = self.term_type(inner)?;
                quote!(::core::option::Option<#inner>)
            }
            TermKind::List(list) => {
                let item = self.term_type(&list.item)?;
                quote!(#runtime::__private::Vec<#item>)
            }
            TermKind::Group(alternatives) => {
                let first = alternatives.first()?;
                let types = valued_terms(first, alternatives)
                    .into_iter()
                    .map(|index| self.term_type(&first[index]));
                match types.collect::<Option<Vec<_>>>()?.as_slice() {
                    [only] => only.clone(),
                    types => quote!((#(#types),*)),
                }
            }
            TermKind::Not(_) => quote!(()),
            TermKind::Invalid => return None,
        })
    }
}

/// The positions in `sequence`, one of a group's `alternatives`, whose values the group gives.
///
/// Restrictions are left out. So are literals, except that a lone literal gives its text when every alternative then
/// has a value.
pub fn valued_terms(sequence: &[Term], alternatives: &[Vec<Term>]) -> Vec<usize> {
    let symbols =
        |terms: &[Term]| Vec::from_iter((0..terms.len()).filter(|&at| !terms[at].is_restriction()));
    let without_literals = |terms: &[Term]| {
        let mut positions = symbols(terms);
        positions.retain(|&at| !matches!(terms[at].kind, TermKind::Literal(_)));
        positions
    };
    let has_value =
        |other: &Vec<Term>| symbols(other).len() == 1 || !without_literals(other).is_empty();
    let own = symbols(sequence);
    if own.len() == 1 && alternatives.iter().all(has_value) {
        own
    } else {
        without_literals(sequence)
    }
}
