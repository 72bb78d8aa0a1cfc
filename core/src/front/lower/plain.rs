//! `#[inline]` for a grammar that is plain already, so that a proposed fix is checked with the very
//! code that would apply it. The grammar is turned back into a `Spec`, and lowered again.

use super::{TailEnd, lower};
use crate::diagnostic::origins::Origins;
use crate::front::spec::{
    Arm, Input, ParserStruct, Part, Rule, Spec, Term, TermKind, Token, TokenKind, UserCode,
};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::lexer::Definition;
use crate::machine::options::{Algorithm, Options};
use crate::machine::tables::{Insertion, Word};
use proc_macro2::{Ident, Span, TokenStream};

/// Tokens and rules keep their ids. `None` if lowering refuses the result.
pub fn inline(
    grammar: &Grammar,
    origins: &Origins,
    rules: &[RuleId],
    algorithm: Algorithm,
) -> Option<(Grammar, Origins)> {
    let token = |id: TokenId| Token {
        name: grammar.name(id).to_owned(),
        word: Word::new("", Insertion::Impossible),
        // A proposed precedence name has no origin yet.
        origin: origins.tokens.get(id.index()).cloned().unwrap_or_default(),
        precedence: grammar.precedence(id),
        kind: TokenKind::PrecedenceName,
    };
    let rule = |id: RuleId| Rule {
        name: grammar.name(id).to_owned(),
        declared: None,
        docs: TokenStream::new(),
        site: origins.rules[id.index()].site,
        kind: origins.rules[id.index()].kind,
        entry: None,
        ty: None,
        inline: rules.contains(&id),
        label: None,
        arms: grammar.alternatives(id).iter().map(|&it| arm(grammar, origins, it)).collect(),
    };
    let (item, conditions, runtime, generics) = Default::default();
    let spec = Spec {
        parser: ParserStruct {
            item,
            conditions,
            name: Ident::new("P", Span::call_site()),
            generics,
            runtime,
        },
        options: Options { algorithm, ..Options::default() },
        error_type: None,
        input: Input::Text { lexer: Definition::default(), code: UserCode::default() },
        tokens: grammar.tokens().map(token).collect(),
        rules: grammar.rules().map(rule).collect(),
        tree: None,
    };
    let mut errors = Vec::new();
    let mut lowered = lower(&spec, TailEnd::Arm, &mut errors);
    lowered.grammar.keeps_earliest_reduction = grammar.keeps_earliest_reduction;
    grammar.starts().iter().for_each(|&start| lowered.grammar.add_start(start));
    errors.is_empty().then_some((lowered.grammar, lowered.origins))
}

fn arm(grammar: &Grammar, origins: &Origins, id: ProductionId) -> Arm {
    let (production, origin) = (grammar.production(id), &origins.productions[id.index()]);
    let mut last_token = None;
    let part = |&symbol: &Symbol| {
        let kind = match symbol {
            Symbol::Token(token) => TermKind::Token(*last_token.insert(token)),
            Symbol::Rule(rule) => TermKind::Rule(rule),
        };
        Part {
            pattern: None,
            name: None,
            span_binding: None,
            term: Term { site: origin.site, kind },
        }
    };
    let parts = production.symbols.iter().map(part).collect();
    Arm {
        site: origin.site,
        lints: TokenStream::new(),
        span_binding: None,
        parts,
        repeats_a_name: false,
        action: None,
        precedence_token: production.precedence_token.filter(|&token| Some(token) != last_token),
        prefer: production.prefer,
        prefer_site: origin.prefer_site,
        fork: production.forks.then_some((origin.site, true)),
        weight: production.weight,
        weight_site: None,
        catches: production.catches,
        node: None,
        docs: TokenStream::new(),
    }
}
