//! `#[inline]` for a grammar that is plain already, so that a proposed fix is checked with the very
//! code that would apply it. The grammar is turned back into a `Spec`, and lowered again.

use super::{TailEnd, lower};
use crate::diagnostic::Site;
use crate::diagnostic::origins::Origins;
use crate::front::spec::{
    Arm, GapRule, Input, ParserStruct, Part, Rule, Spec, Term, TermKind, Token, TokenKind, UserCode,
};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::lexer::Definition;
use crate::machine::options::{Algorithm, Options};
use crate::machine::tables::{Insertion, Word};
use proc_macro2::{Ident, Span, TokenStream};
use sentential_format::gap::Gap;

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
        any_of: None,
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
        columns: grammar.columns().clone(),
        implied: Vec::new(),
        flags: Vec::new(),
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
    let term = |kind| Term::new(origin.site, kind);
    let mut terms = Vec::new();
    for position in 0..=production.symbols.len() {
        let barred = production
            .barred(position)
            .iter()
            .map(|&column| vec![column_term(grammar, column, origin.site)]);
        if barred.len() > 0 {
            terms.push(term(TermKind::Not(Box::new(term(TermKind::Group(barred.collect()))))));
        }
        terms.extend(production.symbols.get(position).map(|&symbol| match symbol {
            Symbol::Token(token) => term(TermKind::Token(*last_token.insert(token))),
            Symbol::Rule(rule) => term(TermKind::Rule(rule)),
        }));
    }
    Arm {
        precedence_token: production.precedence_token.filter(|&token| Some(token) != last_token),
        prefer: production.prefer,
        prefer_site: origin.prefer_site,
        fork: production.forks.then_some((origin.site, true)),
        weight: production.weight,
        catches: production.catches,
        ..Arm::plain(origin.site, terms.into_iter().map(Part::unbound).collect())
    }
}

/// The token of a column, with the gap attributes that leave just that column.
fn column_term(grammar: &Grammar, column: TokenId, site: Site) -> Term {
    let columns = grammar.columns();
    let others = Gap::ALL.into_iter().filter(|&gap| columns.by_gap(column)[gap as usize] != column);
    let gaps = others.fold(GapRule::default(), |rule, gap| rule.and(GapRule::all_but(gap)));
    Term { gaps, ..Term::new(site, TermKind::Token(columns.base(column))) }
}
