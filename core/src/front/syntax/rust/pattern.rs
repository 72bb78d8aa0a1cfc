//! The patterns of bindings, and their variables.

use super::nesting::is_shallow;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::Pat;
use syn::parse::Parser;
use syn::visit_mut::{self, VisitMut};

/// The pattern that is written as `group`, and the words in it that surely are variables.
pub fn binding_pattern(group: &Group) -> (TokenStream, Vec<Ident>) {
    let whole = TokenTree::from(group.clone());
    let read = || Pat::parse_multi_with_leading_vert.parse2(group.stream()).ok();
    let is_readable = is_shallow(std::slice::from_ref(&whole));
    let (mut tokens, mut variables) = (TokenStream::from(whole), Variables(Vec::new()));
    if is_readable && let Ok(mut pattern) = Pat::parse_multi.parse2(tokens.clone()) {
        variables.visit_pat_mut(&mut pattern);
        // The brackets in `(Point { x, y }):X` are the grammar's, and Rust would call them
        // needless.
        tokens = match read() {
            None | Some(Pat::Rest(_)) => tokens,
            Some(Pat::Or(_)) => in_parentheses(group),
            Some(_) => group.stream(),
        };
    }
    (tokens, variables.0)
}

fn in_parentheses(group: &Group) -> TokenStream {
    let mut new = Group::new(proc_macro2::Delimiter::Parenthesis, group.stream());
    new.set_span(group.span());
    TokenTree::from(new).into()
}

struct Variables(Vec<Ident>);

impl VisitMut for Variables {
    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        // A capital is more likely a constant or a variant.
        if !pattern.ident.to_string().starts_with(char::is_uppercase) {
            self.0.push(pattern.ident.clone());
        }
        visit_mut::visit_pat_ident_mut(self, pattern);
    }

    /// The cases repeat their variables.
    fn visit_pat_or_mut(&mut self, pattern: &mut syn::PatOr) {
        pattern.cases.iter_mut().take(1).for_each(|case| self.visit_pat_mut(case));
    }

    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

/// Whether `word` cannot name a variable.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const" | "continue"
            | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final" | "fn" | "for"
            | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match" | "mod" | "move" | "mut"
            | "override" | "priv" | "pub" | "ref" | "return" | "self" | "Self" | "static" | "struct"
            | "super" | "trait" | "true" | "try" | "type" | "typeof" | "unsafe" | "unsized" | "use"
            | "virtual" | "where" | "while" | "yield"
    )
}
