//! Checks the variables of an arm.

use crate::diagnostic::Diagnostic;
use crate::front::syntax::{Arm, Binding, Name, Report};
use proc_macro2::TokenTree;

pub fn variables(arm: &Arm) -> impl Iterator<Item = &Name> {
    let bindings = arm.parts.iter().filter_map(|part| part.binding.as_ref());
    let names = bindings.flat_map(|binding| binding.names.iter().chain(&binding.span));
    arm.span_binding.iter().chain(names)
}

/// The variable of `x` or `mut x`.
pub fn only_variable(binding: &Binding) -> Option<&Name> {
    let last = binding.pattern.clone()?.into_iter().last()?;
    binding.names.first().filter(|_| matches!(last, TokenTree::Ident(_)))
}

/// Reports bindings that nothing can use or that clash, and then gives `false`.
pub fn check(arm: &Arm, has_tree: bool, report: &mut Report) -> bool {
    if arm.action.is_none() && !has_tree {
        let mut bindings = arm.parts.iter().filter_map(|part| Some(part.binding.as_ref()?.site));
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
    // Variables from different `macro_rules!` expansions may share a name, and only the compiler
    // can tell them apart. The generator leaves that to it.
    if proc_macro::is_available() {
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
