//! The variables that bindings inside groups give to an action.
//!
//! Options and choices around a binding make one `Option`, and each list makes a `Vec`.

use super::{Spec, Term, TermKind};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

#[derive(Clone)]
pub struct Variable {
    pub name: Ident,
    pub pattern: TokenStream,
    /// Its type, but for the `Option` that `is_optional` adds.
    pub inner_type: TokenStream,
    pub is_optional: bool,
}

impl Variable {
    pub fn ty(&self) -> TokenStream {
        let inner = &self.inner_type;
        if self.is_optional { quote!(::core::option::Option<#inner>) } else { inner.clone() }
    }
}

impl Term {
    /// Whether a symbol within it is bound to a variable. It then gives those variables, and no value of its own.
    pub fn has_variables(&self) -> bool {
        let is_variable = |term: &Self| {
            term.binding.as_ref().is_some_and(|it| it.pattern.is_some() || it.span.is_some())
        };
        self.children().any(|child| is_variable(child) || child.has_variables())
    }
}

impl Spec {
    /// The variables within a term. `None` if one of them is bound to an invalid symbol.
    pub fn variables(&self, term: &Term) -> Option<Vec<Variable>> {
        let runtime = &self.parser.runtime;
        Some(match &term.kind {
            TermKind::Optional(inner) => self
                .variables(inner)?
                .into_iter()
                .map(|it| Variable { is_optional: true, ..it })
                .collect(),
            TermKind::List(list) => {
                let collected = |variable: Variable| {
                    let item = variable.ty();
                    Variable {
                        inner_type: quote!(#runtime::__private::Vec<#item>),
                        is_optional: false,
                        ..variable
                    }
                };
                self.variables(&list.item)?.into_iter().map(collected).collect()
            }
            TermKind::Group(alternatives) => {
                let each = alternatives.iter().map(|terms| self.variables_of_sequence(terms));
                merge(&each.collect::<Option<Vec<_>>>()?)
            }
            _ => Vec::new(),
        })
    }

    /// The variables of one alternative of a group. A symbol's value comes before its span.
    pub fn variables_of_sequence(&self, terms: &[Term]) -> Option<Vec<Variable>> {
        let (runtime, mut variables) = (&self.parser.runtime, Vec::new());
        for term in terms {
            variables.extend(self.variables(term)?);
            let Some(binding) = &term.binding else { continue };
            let mut add = |name: &Ident, pattern, inner_type| {
                variables.push(Variable {
                    name: name.clone(),
                    pattern,
                    inner_type,
                    is_optional: false,
                })
            };
            if let (Some((name, _)), Some(pattern)) = (&binding.name, &binding.pattern) {
                add(name, pattern.clone(), self.term_type(term)?);
            }
            if let Some(name) = &binding.span {
                add(name, name.to_token_stream(), quote!(#runtime::Span));
            }
        }
        Some(variables)
    }
}

/// A name that each alternative binds is not optional. Its first binding gives its type.
fn merge(alternatives: &[Vec<Variable>]) -> Vec<Variable> {
    let mut merged: Vec<Variable> = Vec::new();
    for variable in alternatives.iter().flatten() {
        if merged.iter().all(|known| known.name != variable.name) {
            let is_sure = |own: &Vec<Variable>| {
                own.iter().any(|it| it.name == variable.name && !it.is_optional)
            };
            merged.push(Variable {
                is_optional: !alternatives.iter().all(is_sure),
                ..variable.clone()
            });
        }
    }
    merged
}
