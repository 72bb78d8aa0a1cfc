//! Declares the tokens that depend on the parser's state.

use super::attributes::{Attributes, Host};
use super::scope::{Meaning, Scope};
use crate::diagnostic::Diagnostic;
use crate::front::spec::Condition;
use crate::front::syntax::{Conditional, File, Symbol};
use crate::grammar::TokenId;
use crate::lexer::Definition;
use crate::machine::tables::Word;
use indexmap::IndexMap;

/// The tokens with patterns must be declared, and no rule yet.
pub fn declare(file: &File, lexer: &mut Definition, scope: &mut Scope) -> Vec<Condition> {
    let (mut conditions, mut families) = (Vec::new(), IndexMap::<TokenId, Vec<TokenId>>::new());
    for Conditional { attributes, name, binding, base, condition } in &file.conditionals {
        let attributes = Attributes::read(attributes, Host::Conditional, scope.report);
        let has_pattern = |token| lexer.patterns.iter().any(|it| it.token == Some(token));
        let is_declared = file
            .rules
            .iter()
            .map(|it| &it.name)
            .chain(file.conditionals.iter().map(|it| &it.name))
            .chain(file.layouts.iter().flat_map(|it| &it.tokens).map(|it| &it.1))
            .any(|it| it.text == base.text);
        let meaning = match scope.find(&Symbol::Name(base.clone())) {
            None if !is_declared => scope.use_name(base, &[]),
            found => found.unwrap_or(Meaning::Skip),
        };
        let base = match scope.mark_used(meaning) {
            Meaning::Token(token) if has_pattern(token) => Some(token),
            Meaning::Broken => None,
            _ => {
                let message = format!("`{}` is not a token with a pattern", base.text);
                let help = "a condition picks among the matches of a `token NAME = r\"...\";`";
                scope.report.add(Diagnostic::error(base.site, message).help(help));
                None
            }
        };
        let Some(base) = base else {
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
