//! Gives a plain grammar the filters and columns that lowering would make of proposed restrictions.

use super::edit::expansions;
use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::diagnostic::names;
use crate::diagnostic::origins::Origins;
use crate::explain::Restriction;
use crate::grammar::{Filter, Grammar, Production, ProductionId, Symbol, TokenId, TokenSet};
use crate::lr::{DeadItems, mixed_filters};
use crate::machine::options::Algorithm;
use sentential_format::gap::Gap;

/// Productions keep their ids. `None` if an arm has no one place for its restriction, or could no
/// longer match.
pub(super) fn restrict(
    grammar: &mut Grammar,
    origins: &Origins,
    restrictions: &[(Restriction, ProductionId)],
) -> Option<()> {
    for (restriction, arm) in restrictions {
        can_be_written(grammar, restriction).then_some(())?;
        let barred: Vec<TokenId> = match restriction {
            &Restriction::NotStartingWith(token) => grammar.columns().of(token).collect(),
            Restriction::NotBefore(tokens) => {
                tokens.iter().flat_map(|&token| grammar.columns().of(token)).collect()
            }
            &Restriction::SameLine(symbol) => line_break_columns(grammar, origins, symbol)?,
        };
        let (mut productions, reached) = (productions(grammar), expansions(origins, &[*arm]));
        for &id in &reached {
            let production = &mut productions[id.index()];
            (!grammar.is_auxiliary(production.rule)).then_some(())?;
            let position = match *restriction {
                Restriction::NotStartingWith(_) => 0,
                Restriction::NotBefore(_) => production.symbols.len(),
                Restriction::SameLine(symbol) => {
                    let (name, symbols) = (names::declared(grammar, symbol), &production.symbols);
                    let is_it = |&at: &usize| names::declared(grammar, symbols[at]) == name;
                    match Vec::from_iter((0..symbols.len()).filter(is_it))[..] {
                        [] => continue,
                        [position] => position,
                        _ => return None,
                    }
                }
            };
            bar(production, position, &barred);
        }
        grammar.set_productions(productions);
        let analysis = Analysis::new(grammar);
        let can_match = |production: &Production| {
            production.filters.iter().all(|filter| {
                let mut next = TokenSet::full(grammar.tokens().len());
                analysis.narrow_to_next(production, filter.position, &mut next);
                !next.is_empty()
            })
        };
        reached.iter().all(|&id| can_match(grammar.production(id))).then_some(())?;
    }
    Some(())
}

/// Whether lowering would have to copy rules, without which the tables let barred tokens in.
pub(super) fn need_copies(grammar: &Grammar, algorithm: Algorithm) -> bool {
    let dead_items = if super::is_ll(algorithm) { DeadItems::Kept } else { DeadItems::Dropped };
    grammar.has_filters() && !mixed_filters(grammar, &Analysis::new(grammar), dead_items).is_empty()
}

/// `!` takes neither the end of input nor `error`, and a list's rule is no symbol of the source.
fn can_be_written(grammar: &Grammar, restriction: &Restriction) -> bool {
    let is_written = |token: &TokenId| *token != TokenId::END && grammar.name(*token) != "error";
    match restriction {
        Restriction::NotStartingWith(token) | Restriction::SameLine(Symbol::Token(token)) => {
            is_written(token)
        }
        Restriction::NotBefore(tokens) => tokens.iter().all(is_written),
        Restriction::SameLine(Symbol::Rule(rule)) => !grammar.is_auxiliary(*rule),
    }
}

fn productions(grammar: &Grammar) -> Vec<Production> {
    grammar.productions().map(|id| grammar.production(id).clone()).collect()
}

fn bar(production: &mut Production, position: usize, columns: &[TokenId]) {
    let filters = &mut production.filters;
    let index = filters.binary_search_by_key(&position, |it| it.position).unwrap_or_else(|index| {
        filters.insert(index, Filter { position, barred: Vec::new(), spelling: String::new() });
        index
    });
    filters[index].barred = distinct([&filters[index].barred, columns].concat());
}

/// The column after a line break of each token that `symbol` can begin with, which is added if
/// there is none. `None` if the symbol can be empty, or one of those tokens has no such gap.
fn line_break_columns(
    grammar: &mut Grammar,
    origins: &Origins,
    symbol: Symbol,
) -> Option<Vec<TokenId>> {
    let mut first = grammar.token_set();
    (!Analysis::new(grammar).add_first(&[symbol], &mut first)).then_some(())?;
    let tokens = distinct(first.iter().map(|column| grammar.columns().base(column)).collect());
    tokens.iter().all(|token| origins.line_starters.contains(token)).then_some(())?;
    let (mut productions, mut found) = (productions(grammar), Vec::new());
    for token in tokens {
        let mut columns = grammar.columns().by_gap(token);
        if columns[Gap::LineBreak as usize] == token {
            let column = grammar.add_token(grammar.name(token).to_owned());
            columns[Gap::LineBreak as usize] = column;
            let all = &mut grammar.columns.0;
            all.extend((all.len()..=column.index()).map(|index| [TokenId::new(index); 3]));
            columns.iter().for_each(|column| all[column.index()] = columns);
            let filters = productions.iter_mut().flat_map(|production| &mut production.filters);
            filters.filter(|it| it.barred.contains(&token)).for_each(|it| it.barred.push(column));
        }
        found.push(columns[Gap::LineBreak as usize]);
    }
    grammar.set_productions(productions);
    Some(found)
}
