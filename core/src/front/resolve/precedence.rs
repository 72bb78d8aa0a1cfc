//! Precedence lines and `#[prec]`. These come after the arms, so that the names which only they
//! use are numbered last, and a literal that only they mention is not lexed.

use super::attributes::{Attributes, Host};
use super::rules::Rule;
use super::scope::{Meaning, Scope};
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::TokenKind;
use crate::front::syntax::{Level, Symbol, suggest};
use crate::grammar::{Precedence, TokenId};
use crate::machine::tables::{Insertion, Word};
use std::collections::BTreeMap;

pub fn resolve(levels: &[Level], rules: &mut [Rule], scope: &mut Scope) {
    let mut listed = BTreeMap::<TokenId, Site>::default();
    for (index, level) in levels.iter().enumerate() {
        let allows_unused =
            Attributes::read(&level.attributes, Host::Other, scope.report).allows_unused;
        for symbol in &level.symbols {
            let Some(id) = listed_token(symbol, scope) else { continue };
            let site = symbol.site();
            if let Some(&first) = listed.get(&id) {
                scope.report.add(super::twice(
                    symbol.spelling(),
                    "given a precedence",
                    site,
                    first,
                ));
                continue;
            }
            listed.insert(id, site);
            let token = &mut scope.tokens[id.index()];
            token.precedence = Some(Precedence::new(index as u32 + 1, level.associativity));
            token.origin.precedence_site = (!allows_unused && !scope.allows_unused).then_some(site);
            if matches!(token.kind, TokenKind::PrecedenceName) {
                scope.used[id.index()] |= allows_unused;
            }
        }
    }
    for arm in rules.iter_mut().flat_map(|rule| &mut rule.arms) {
        arm.precedence_token = arm.attributes.prec.as_ref().and_then(|symbol| prec(symbol, scope));
    }
}

fn listed_token(symbol: &Symbol, scope: &mut Scope) -> Option<TokenId> {
    let (site, spelling) = (symbol.site(), symbol.spelling());
    match scope.find(symbol) {
        Some(Meaning::Token(token)) => return Some(token),
        Some(Meaning::Broken) => return None,
        Some(Meaning::Skip) => {
            scope.report.add(super::scope::skip_as_symbol(spelling, site));
            return None;
        }
        Some(Meaning::Rule(_)) => {
            scope.report.add(
                Diagnostic::error(
                    site,
                    format!("`{spelling}` is a rule, and only tokens have a precedence"),
                )
                .help("list the rule's tokens here, and mark the rule `#[inline]`"),
            );
            return None;
        }
        None => {}
    }
    let word = Word::new(spelling, Insertion::Impossible);
    let token = scope.add_token(spelling, word, site, TokenKind::PrecedenceName);
    match symbol {
        Symbol::Name(name) => _ = scope.declare(name, Meaning::Token(token)),
        Symbol::Text(text) => scope.declare_text(text, token),
    }
    Some(token)
}

fn prec(symbol: &Symbol, scope: &mut Scope) -> Option<TokenId> {
    match scope.find(symbol).map(|meaning| scope.mark_used(meaning)) {
        Some(Meaning::Broken) => return None,
        Some(Meaning::Token(token)) if scope.tokens[token.index()].precedence.is_some() => {
            return Some(token);
        }
        _ => {}
    }
    let spelling = symbol.spelling();
    let listed = scope.tokens.iter().filter(|token| token.precedence.is_some());
    let guess = suggest(spelling, listed.map(|token| &*token.name));
    let help = match guess.filter(|_| matches!(symbol, Symbol::Name(_))) {
        Some(guess) => format!("did you mean `{guess}`?"),
        None => format!("add `precedence {spelling};` below the lines that bind less tightly"),
    };
    let message = format!("`{spelling}` is in no precedence line");
    scope.report.add(Diagnostic::error(symbol.site(), message).help(help));
    None
}
