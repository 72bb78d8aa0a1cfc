//! Declares the implied tokens, and looks up their conditions.

use super::attributes::{Attributes, Host};
use super::scope::{Meaning, Scope};
use crate::diagnostic::Diagnostic;
use crate::front::spec::TokenKind;
use crate::front::syntax::{File, Symbol};
use crate::grammar::TokenId;
use crate::machine::tables::{Form, ImpliedToken, Insertion, Word};

/// An implied token, and its conditions as they are written.
pub type Declared = (TokenId, Vec<Symbol>);

fn is_word(symbol: &Symbol, word: &str) -> bool {
    matches!(symbol, Symbol::Name(name) if name.text == word)
}

pub fn declare(file: &File, scope: &mut Scope) -> Vec<Declared> {
    let mut declared = Vec::new();
    for item in &file.implied {
        let attributes = Attributes::read(&item.attributes, Host::Implied, scope.report);
        if !scope.declare(&item.name, Meaning::Token(scope.next_token())) {
            continue;
        }
        // Messages name it only where recovery has had to insert it.
        let at_new_line = attributes.implied.iter().any(|it| is_word(it, "new_line"));
        let word = Word {
            shown: (at_new_line && attributes.name.is_none()).then(|| "line break".to_owned()),
            form: if at_new_line { Form::EndOfLine } else { Form::Unknown },
            ..Word::new(attributes.name.as_ref().unwrap_or(&item.name.text), Insertion::Fixed)
        };
        let kind = TokenKind::Text { fixed: Some(String::new()) };
        let token = scope.add_token(&item.name.text, word, item.name.site, kind);
        scope.used[token.index()] |= attributes.allows_unused;
        declared.push((token, attributes.implied));
    }
    declared
}

/// This comes after the arms, which declare the literals.
pub fn resolve(declared: &[Declared], is_extern: bool, scope: &mut Scope) -> Vec<ImpliedToken> {
    let resolve = |(token, conditions): &Declared| {
        let (mut at_new_line, mut before) = (false, Vec::new());
        for symbol in conditions {
            if is_word(symbol, "end") {
                before.push(TokenId::END);
            } else if !is_word(symbol, "new_line") {
                before.extend(listed_token(symbol, declared, scope));
            } else if is_extern {
                scope.report.add(super::gaps::needs_text("`new_line`", symbol.site()));
            } else {
                at_new_line = true;
            }
        }
        ImpliedToken {
            token: *token,
            at_new_line,
            before: (!conditions.is_empty()).then_some(before),
        }
    };
    declared.iter().map(resolve).collect()
}

fn listed_token(symbol: &Symbol, declared: &[Declared], scope: &mut Scope) -> Option<TokenId> {
    let fault = match scope.find(symbol) {
        Some(Meaning::Broken) => return None,
        Some(Meaning::Token(token)) if declared.iter().any(|it| it.0 == token) => {
            "is implied itself"
        }
        Some(Meaning::Token(token))
            if !matches!(scope.tokens[token.index()].kind, TokenKind::Error) =>
        {
            return Some(token);
        }
        Some(_) | None => "is no token of this grammar",
    };
    let message =
        format!("`{}` {fault}, so no token can be implied in front of it", symbol.spelling());
    scope.report.add(
        Diagnostic::error(symbol.site(), message)
            .help("list tokens that arms use, `new_line` or `end`"),
    );
    None
}
