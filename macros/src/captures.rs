//! Names the cure for an action that uses a local of the function around the macro.
//!
//! rustc refuses such an action and advises a closure, which cannot be written here. No code can
//! add to its message, so the macro looks for the locals in its source file. That is only a good
//! guess at name resolution, and so gives a warning.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::front::lower::Action;
use sentential_core::front::spec::Sites;
use sentential_core::front::syntax::{MAX_NESTING, is_shallow};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};

/// Put into the file's text where the macro is called.
const MARKER: &str = "__sentential_call";

/// The calling file with the marker in it, unless the call is not indented and so in no function.
pub fn marked_source(call: proc_macro::Span) -> Option<String> {
    let column = call.column().checked_sub(1).filter(|&column| column > 0)?;
    let text = std::fs::read_to_string(call.local_file()?).ok()?;
    let line: usize =
        text.split_inclusive('\n').take(call.line().checked_sub(1)?).map(str::len).sum();
    let (before, after) = text.split_at(line + text[line..].char_indices().nth(column)?.0);
    // An editor's buffer and a doc test are not what the file holds.
    let is_current = after.starts_with(call.source_text()?.lines().next()?);
    is_current.then(|| format!("{before} {MARKER}!{{}} {after}"))
}

pub fn warnings(source: &str, actions: &[Action], sites: &mut Sites) -> Vec<Diagnostic> {
    let locals = locals(source).unwrap_or_default();
    if locals.is_empty() {
        return Vec::new();
    }
    let mut captured: Vec<Ident> = Vec::new();
    for name in actions.iter().flat_map(free_variables) {
        if locals.contains(&name) && !captured.contains(&name) {
            captured.push(name);
        }
    }
    let warning = |name: Ident| {
        let message = format!("an action cannot use `{name}`, a local of the function around it");
        Diagnostic::warning(sites.add(name.span(), name.span()), message)
            .help(format!("make it a field of the parser struct, and write `self.{name}`"))
    };
    captured.into_iter().map(warning).collect()
}

/// The variables that are in scope at the marker.
fn locals(source: &str) -> Option<Vec<Ident>> {
    let mut scopes = Scopes::default();
    scopes.visit_file_mut(&mut syn::parse2(path_to_marker(source.parse().ok()?, 0)?).ok()?);
    Some(scopes.variables)
}

/// The tokens with all braces emptied but those around the marker, which spares syn most of the
/// file.
fn path_to_marker(tokens: TokenStream, depth: usize) -> Option<TokenStream> {
    let (mut trees, mut has_marker): (Vec<TokenTree>, bool) = (tokens.into_iter().collect(), false);
    for tree in &mut trees {
        match tree {
            TokenTree::Ident(word) => has_marker |= word == MARKER,
            TokenTree::Group(group) => {
                let is_open = !has_marker && depth < MAX_NESTING;
                let inner = is_open.then(|| path_to_marker(group.stream(), depth + 1)).flatten();
                has_marker |= inner.is_some();
                if inner.is_some() || group.delimiter() == Delimiter::Brace {
                    *group = Group::new(group.delimiter(), inner.unwrap_or_default());
                }
            }
            _ => {}
        }
    }
    has_marker.then(|| trees.into_iter().collect())
}

#[derive(Default)]
struct Scopes {
    variables: Vec<Ident>,
    is_at_marker: bool,
}

impl Scopes {
    fn scope(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.variables.len();
        visit(self);
        if !self.is_at_marker {
            self.variables.truncate(outer);
        }
    }
}

impl VisitMut for Scopes {
    fn visit_item_mut(&mut self, item: &mut syn::Item) {
        self.scope(|scopes| visit_mut::visit_item_mut(scopes, item));
    }

    fn visit_impl_item_mut(&mut self, item: &mut syn::ImplItem) {
        self.scope(|scopes| visit_mut::visit_impl_item_mut(scopes, item));
    }

    fn visit_expr_mut(&mut self, expression: &mut syn::Expr) {
        self.scope(|scopes| visit_mut::visit_expr_mut(scopes, expression));
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scope(|scopes| visit_mut::visit_arm_mut(scopes, arm));
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        if !self.is_at_marker && !pattern.ident.to_string().starts_with(char::is_uppercase) {
            self.variables.push(pattern.ident.clone());
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.is_at_marker |= call.path.is_ident(MARKER);
    }
}

/// The single names that the action uses and nowhere binds.
fn free_variables(action: &Action) -> Vec<Ident> {
    let (patterns, body) = (action.parameters.iter().map(|(pattern, _)| pattern), &action.body);
    let mut names = Names::default();
    names.visit_expressions(code!(|#(#patterns),*| #body));
    names.used.retain(|name| !names.bound.contains(name));
    names.used
}

#[derive(Default)]
struct Names {
    bound: Vec<Ident>,
    used: Vec<Ident>,
}

impl Names {
    fn visit_expressions(&mut self, tokens: TokenStream) {
        if is_shallow(&Vec::from_iter(tokens.clone())) {
            let parsed = Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated.parse2(tokens);
            parsed
                .into_iter()
                .flatten()
                .for_each(|mut expression| self.visit_expr_mut(&mut expression));
        }
    }
}

impl VisitMut for Names {
    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        self.bound.push(pattern.ident.clone());
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        self.bound.push(signature.ident.clone());
        visit_mut::visit_signature_mut(self, signature);
    }

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        self.used.extend(path.path.get_ident().cloned());
    }

    /// Other macros may bind what looks like a use, as `matches!` does.
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        if ["vec", "format", "assert", "assert_eq"].iter().any(|name| call.path.is_ident(name)) {
            self.visit_expressions(call.tokens.clone());
        }
    }
}
