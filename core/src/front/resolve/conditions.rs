//! Declares the tokens that depend on the parser's state.

use super::attributes::{Attributes, Host};
use super::scope::{Meaning, Scope};
use crate::diagnostic::Diagnostic;
use crate::front::spec::Condition;
use crate::front::syntax::{Conditional, File, Name, Symbol};
use crate::grammar::TokenId;
use crate::lexer::Definition;
use crate::machine::tables::Word;
use indexmap::IndexMap;

/// The tokens with patterns must be declared, and no rule yet.
pub fn declare(file: &File, lexer: &mut Definition, scope: &mut Scope) -> Vec<Condition> {
    let (mut conditions, mut families) = (Vec::new(), IndexMap::<TokenId, Vec<TokenId>>::new());
    for Conditional { attributes, name, binding, base, condition } in &file.conditionals {
        let attributes = Attributes::read(attributes, Host::Conditional, scope.report);
        let Some(base) = find_base(base, file, lexer, scope) else {
            scope.declare_broken(&Symbol::Name(name.clone()));
            continue;
        };
        if !scope.declare(name, Meaning::Token(scope.next_token())) {
            continue;
        }
        let (kind, insertion) =
            (scope.tokens[base.index()].kind.clone(), scope.tokens[base.index()].word.insertion);
        let word = Word::new(attributes.name.as_ref().unwrap_or(&name.text), insertion);
        let token = scope.add_token(&name.text, word, name.site, kind);
        scope.used[token.index()] |= attributes.allows_unused;
        families.entry(base).or_default().push(token);
        conditions.push(Condition {
            token,
            pattern: binding.clone(),
            condition: attributes.with_lints(condition),
        });
    }
    lexer.families =
        families.into_iter().map(|(base, tokens)| [tokens, vec![base]].concat()).collect();
    conditions
}

/// Reports a name that is not that of a token with a pattern.
fn find_base(name: &Name, file: &File, lexer: &Definition, scope: &mut Scope) -> Option<TokenId> {
    let mut declared_later = (file.rules.iter().map(|it| &it.name))
        .chain(file.conditionals.iter().map(|it| &it.name))
        .chain(file.layouts.iter().flat_map(|it| &it.tokens).map(|it| &it.1));
    if !declared_later.any(|it| it.text == name.text) {
        match scope.use_name(name, &[]) {
            Meaning::Token(token) if lexer.patterns.iter().any(|it| it.token == Some(token)) => {
                return Some(token);
            }
            Meaning::Skip | Meaning::Broken => return None,
            Meaning::Token(_) | Meaning::Rule(_) => {}
        }
    }
    let message = format!("`{}` is not a token with a pattern", name.text);
    let help = "a condition picks among the matches of a `token NAME = r\"...\";`";
    scope.report.add(Diagnostic::error(name.site, message).help(help));
    None
}
