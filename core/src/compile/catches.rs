//! A `#[catch]` arm stands for a construct whose values are lost, so it must be able to do without.

use crate::diagnostic::Diagnostic;
use crate::diagnostic::origins::Origins;
use crate::grammar::{Grammar, Symbol};
use crate::machine::tables::{Insertion, Vocabulary};

pub(super) fn check(
    grammar: &Grammar,
    origins: &Origins,
    vocabulary: &Vocabulary,
) -> Vec<Diagnostic> {
    let error = vocabulary.error_token.map(Symbol::Token);
    let is_fixed = |symbol: &&Symbol| {
        matches!(symbol, Symbol::Token(token)
            if vocabulary.tokens.get(token.index()).is_some_and(|it| it.insertion == Insertion::Fixed))
    };
    let mut faulty = Vec::new();
    for id in grammar.productions().filter(|&id| grammar.catches(id)) {
        let symbols = grammar.production(id).symbols.iter();
        let mut after = symbols.skip_while(|&&symbol| Some(symbol) != error).skip(1);
        let site = origins.productions[id.index()].site;
        faulty.extend(after.find(|symbol| !is_fixed(symbol)).map(|&symbol| (site, symbol)));
    }
    faulty.dedup_by_key(|(site, _)| *site);
    let error = |(site, symbol)| {
        let name = grammar.name(symbol);
        Diagnostic::error(site, format!("with `#[catch]`, `{name}` cannot come after `error`"))
            .note("no action runs between a failure and the end of the construct that catches it")
            .help("put only literals after `error`, in an arm of a rule that is not `#[inline]`")
    };
    faulty.into_iter().map(error).collect()
}
