//! Declares the tokens of an `extern` block.

use super::attributes::{Attributes, Host};
use super::options::Settings;
use super::scope::{Meaning, Scope, display, form};
use super::twice;
use crate::front::spec::{ExternToken, Input, Token, TokenKind};
use crate::front::syntax::{self, ExternBlock, File, Symbol, uses_self};
use crate::grammar::TokenId;
use crate::machine::tables::{Form, Insertion, Word};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// `block` is the first of the file's.
pub fn declare(block: &ExternBlock, file: &File, settings: &Settings, scope: &mut Scope) -> Input {
    for second in &file.externs[1..] {
        scope.report.add(twice("extern", "declared", second.site, block.site));
        second.tokens.iter().for_each(|token| scope.declare_broken(&token.symbol));
    }
    let misplaced =
        (file.lexemes.iter().map(|it| (it.site, if it.is_skip { "skip" } else { "token" })))
            .chain(file.conditionals.iter().map(|it| (it.name.site, "token")))
            .chain(file.pieces.iter().map(|it| (it.name.site, "pattern")))
            .chain(file.layouts.iter().map(|it| (it.site, "layout")))
            .chain(settings.ignore_case_site.map(|site| (site, "ignore_case")))
            .chain(settings.bytes_site.map(|site| (site, "bytes")));
    for (site, word) in misplaced {
        let message =
            format!("`{word}` is for the built-in lexer, and this grammar has `extern` tokens");
        scope.report.error(site, message);
    }
    let names = (file.lexemes.iter().filter_map(|it| it.name.as_ref()))
        .chain(file.conditionals.iter().map(|it| &it.name))
        .chain(file.layouts.iter().flat_map(|it| &it.tokens).map(|it| &it.1));
    names.for_each(|name| scope.declare_broken(&Symbol::Name(name.clone())));
    extern_block(block, scope)
}

fn extern_block(block: &ExternBlock, scope: &mut Scope) -> Input {
    let allows_unused =
        Attributes::read(&block.attributes, Host::Other, scope.report).allows_unused;
    for token in &block.tokens {
        if let Some(token) = extern_token(token, scope) {
            scope.used[token.index()] |= allows_unused;
        }
    }
    let token_type = block.token_type.clone().unwrap_or_else(|| quote!(()));
    Input::Extern { token_type, lex_error: None }
}

fn extern_token(token: &syntax::ExternToken, scope: &mut Scope) -> Option<TokenId> {
    let attributes = Attributes::read(&token.attributes, Host::ExternToken, scope.report);
    let site = token.symbol.site();
    let (literal, shown) = match &token.symbol {
        Symbol::Name(name) => {
            scope.declare(name, Meaning::Token(scope.next_token())).then_some(())?;
            (None, name.text.clone())
        }
        Symbol::Text(text) if text.is_regex => {
            scope
                .report
                .error(site, "an `extern` token is called by a literal or a name, not a regex");
            scope.declare_broken(&token.symbol);
            return None;
        }
        Symbol::Text(text) => {
            if let Some(Meaning::Token(first)) = scope.find_text(text) {
                let first = scope.tokens[first.index()].origin.site;
                let help = "join the patterns with `|`";
                scope.report.add(twice(&text.spelling, "declared", site, first).help(help));
                return None;
            }
            scope.check_text(text);
            (Some(text), display(text))
        }
    };
    if attributes.placeholder_value.is_some() && token.value.is_none() {
        scope.report.error(site, "this token has no value, so it needs no `#[placeholder]`");
    }
    let insertion = match (&token.value, &attributes.placeholder_value) {
        (Some(_), None) => Insertion::Impossible,
        (Some(_), Some(_)) if literal.is_none() => Insertion::Invented,
        _ => Insertion::Fixed,
    };
    let kind = TokenKind::Extern(Box::new(ExternToken {
        pattern: token.pattern.clone(),
        guard: token.guard.clone(),
        is_conditional: token.guard.as_ref().is_some_and(uses_self),
        value: attributes.linted(token.value.as_ref()),
        literal: literal.map(|text| text.value.clone()),
        placeholder: attributes.placeholder_value,
    }));
    let form = literal.map_or(Form::Unknown, form);
    let word = Word { form, ..Word::new(attributes.name.unwrap_or(shown), insertion) };
    let id = scope.add_token(token.symbol.spelling(), word, site, kind);
    scope.used[id.index()] |= attributes.allows_unused;
    if let Some(text) = literal {
        scope.declare_text(text, id);
    }
    Some(id)
}

/// Each token that has a condition, and then the later ones that could match where it fails.
pub fn families(tokens: &[Token]) -> Vec<Vec<TokenId>> {
    let arm = |(index, token): (usize, &Token)| match &token.kind {
        TokenKind::Extern(it) => Some((TokenId::new(index), it.is_conditional, head(&it.pattern))),
        _ => None,
    };
    let arms: Vec<_> = tokens.iter().enumerate().filter_map(arm).collect();
    let family = |first: usize| {
        let own = &arms[first].2;
        let rivals =
            arms[first..].iter().filter(|it| own.is_none() || it.2.is_none() || it.2 == *own);
        rivals.map(|it| it.0).collect()
    };
    (0..arms.len()).filter(|&index| arms[index].1).map(family).collect()
}

/// The variant or the literal that a pattern is for, if it is plainly for one.
fn head(pattern: &TokenStream) -> Option<String> {
    let mut head = None;
    for tree in pattern.clone() {
        match tree {
            TokenTree::Punct(punct) if punct.as_char() == '@' => head = None,
            TokenTree::Punct(punct) if matches!(punct.as_char(), '|' | '.') => return None,
            TokenTree::Ident(_) | TokenTree::Literal(_) => head = Some(tree.to_string()),
            TokenTree::Punct(_) | TokenTree::Group(_) => {}
        }
    }
    head.filter(|head| !head.starts_with(|first: char| first.is_lowercase() || first == '_'))
}
