//! Checks the variables of an arm.

use crate::diagnostic::Diagnostic;
use crate::front::syntax::{Arm, Binding, Name, Report, Term, TermKind};
use proc_macro2::TokenTree;

pub fn variables(arm: &Arm) -> impl Iterator<Item = &Name> {
    let parts = arm
        .parts
        .iter()
        .flat_map(|part| part.binding.iter().flat_map(names).chain(variables_in(&part.term)));
    arm.span_binding.iter().chain(parts)
}

fn names(binding: &Binding) -> impl Iterator<Item = &Name> {
    binding.names.iter().chain(&binding.span)
}

/// The variables of a term and of all within it. The alternatives of a choice may share a name, which is then listed once.
fn variables_in(term: &Term) -> Vec<&Name> {
    let mut all = Vec::from_iter(term.binding.iter().flat_map(names));
    let TermKind::Group(alternatives) = &term.kind else {
        all.extend(term.children().into_iter().flat_map(variables_in));
        return all;
    };
    let first = all.len();
    for terms in alternatives {
        let mut shared = Vec::from_iter(all[first..].iter().map(|name| &name.text));
        for name in terms.iter().flat_map(variables_in) {
            match shared.iter().position(|&text| *text == name.text) {
                Some(index) => _ = shared.swap_remove(index),
                None => all.push(name),
            }
        }
    }
    all
}

/// A binding inside a group that is a pattern, which could not take the `Option` or the `Vec` around its value.
fn inner_pattern(term: &Term) -> Option<&Binding> {
    let own =
        term.binding.as_ref().filter(|it| it.pattern.is_some() && only_variable(it).is_none());
    own.or_else(|| term.children().into_iter().find_map(inner_pattern))
}

/// The variable of `x` or `mut x`.
pub fn only_variable(binding: &Binding) -> Option<&Name> {
    let last = binding.pattern.clone()?.into_iter().last()?;
    binding.names.first().filter(|_| matches!(last, TokenTree::Ident(_)))
}

/// Reports bindings that nothing can use or that clash, and then gives `false`.
pub fn check(arm: &Arm, has_tree: bool, report: &mut Report) -> bool {
    if arm.action.is_none() && !has_tree {
        let mut bindings = arm
            .parts
            .iter()
            .filter_map(|part| Some(part.binding.as_ref().or(part.term.first_binding())?.site));
        let Some(site) = arm.span_binding.as_ref().map(|name| name.site).or(bindings.next()) else {
            return true;
        };
        report.add(
            Diagnostic::error(site, "this arm has a binding but no action")
                .help("add `=> expression`, or remove the binding to pass the value on")
                .help("a comma ends an arm; to match one, quote it: `\",\"`"),
        );
        return false;
    }
    if let Some(binding) = arm.parts.iter().find_map(|part| inner_pattern(&part.term)) {
        let error = Diagnostic::error(
            binding.site,
            "a binding inside a group is one variable, and no pattern",
        );
        report.add(error.help("bind each symbol by itself, as in `(a:A b:B)?`"));
        return false;
    }
    // Variables from different `macro_rules!` expansions may share a name, and only the compiler
    // can tell them apart. The generator leaves that to it, unless groups must match them up by name.
    if proc_macro::is_available()
        && arm.parts.iter().all(|part| part.term.first_binding().is_none())
    {
        return true;
    }
    let mut seen: Vec<&Name> = Vec::new();
    for name in variables(arm) {
        if let Some(first) = seen.iter().find(|first| first.text == name.text) {
            // Worded as the compiler does, so that `check` and a build agree.
            let message =
                format!("identifier `{}` is bound more than once in the same pattern", name.text);
            report.add(Diagnostic::error(name.site, message).label(first.site, "first bound here"));
            return false;
        }
        seen.push(name);
    }
    true
}

pub fn repeats_a_name(arm: &Arm) -> bool {
    variables(arm)
        .enumerate()
        .any(|(index, name)| variables(arm).take(index).any(|it| it.text == name.text))
}
