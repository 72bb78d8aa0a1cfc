//! Writes the grammar out with filters in place of its restrictions, and with the copies of rules that those need.

use super::shape::{Case, Length, Shape, Splitter};
use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::front::lower::restrictions::Restriction;
use crate::grammar::{Filter, Grammar, Production, ProductionId, RuleId, Symbol, TokenId};
use indexmap::IndexSet;
use std::collections::{BTreeMap, BTreeSet};

/// The most productions that splitting may add. JavaScript needs about 1,000.
const MAX_ADDED: usize = 50_000;

/// By production, the places at which it is to be split by whether one of some tokens comes next.
pub(super) type Splits = BTreeMap<ProductionId, BTreeSet<(usize, Vec<TokenId>)>>;

/// How far apart the two halves of a split are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halves {
    /// They use the original rules where they can, which makes for the fewest copies and conflicts.
    Sharing,
    /// Each has copies of its own of all the rules that it can begin with.
    Apart,
}

pub(super) struct Written {
    /// The old rules keep their ids, and the copies come after them.
    pub grammar: Grammar,
    /// By copy, the rule that it is a copy of.
    pub originals: Vec<RuleId>,
    /// By production, the old one that it comes from.
    pub sources: Vec<ProductionId>,
    /// The old productions that their own restrictions have left with nothing to match.
    pub ruled_out: BTreeSet<ProductionId>,
}

struct Writer<'a> {
    splitter: Splitter<'a>,
    restrictions: &'a [Vec<Restriction>],
    splits: &'a Splits,
    halves: Halves,
    copies: IndexSet<(RuleId, Shape)>,
    productions: Vec<Production>,
    sources: Vec<ProductionId>,
}

/// `None` past the limit. `restrictions` has those of each production.
pub(super) fn write_out(
    grammar: &Grammar,
    analysis: &Analysis,
    restrictions: &[Vec<Restriction>],
    splits: &Splits,
    halves: Halves,
) -> Option<Written> {
    let mut writer = Writer {
        splitter: Splitter { grammar, analysis },
        restrictions,
        splits,
        halves,
        copies: IndexSet::new(),
        productions: Vec::new(),
        sources: Vec::new(),
    };
    let mut ruled_out = BTreeSet::new();
    for id in grammar.productions() {
        let count = writer.productions.len();
        writer.add(id, grammar.production(id).rule, &Shape::default())?;
        ruled_out.extend((writer.productions.len() == count).then_some(id));
    }
    let (mut written, mut originals) = (grammar.clone(), Vec::new());
    while let Some((original, shape)) = writer.copies.get_index(originals.len()).cloned() {
        let name = format!("{}'", grammar.name(original));
        let copy = match () {
            _ if grammar.is_tail(original) => written.add_tail(name),
            _ if grammar.is_auxiliary(original) => written.add_auxiliary(name),
            _ => written.add_rule(name),
        };
        originals.push(original);
        grammar.alternatives(original).iter().try_for_each(|&id| writer.add(id, copy, &shape))?;
    }
    written.set_productions(writer.productions);
    Some(Written { grammar: written, originals, sources: writer.sources, ruled_out })
}

impl<'a> Writer<'a> {
    /// Adds to `rule` the part of the old production that has this shape.
    fn add(&mut self, id: ProductionId, rule: RuleId, shape: &Shape) -> Option<()> {
        let production = self.splitter.grammar.production(id);
        for case in self.cases(id, shape)? {
            let filters = self.filters(id, &case);
            let Some(symbols) = self.symbols(case) else { continue };
            self.productions.push(Production { rule, symbols, filters, ..production.clone() });
            self.sources.push(id);
        }
        (self.productions.len() <= self.restrictions.len() + MAX_ADDED).then_some(())
    }

    fn cases(&self, id: ProductionId, shape: &Shape) -> Option<Vec<Case<'a>>> {
        let splitter = self.splitter;
        let symbols = &splitter.grammar.production(id).symbols;
        let (mut cases, all) = (vec![Case::new(symbols)], 0..symbols.len());
        let mut refine = |split: &dyn Fn(Case<'a>) -> Vec<Case<'a>>| {
            cases = std::mem::take(&mut cases).into_iter().flat_map(split).collect();
            (cases.len() <= MAX_ADDED).then_some(())
        };
        if let Some(tokens) = &shape.ahead {
            refine(&|case| vec![splitter.ahead(case, 0, tokens)])?;
        }
        match shape.length {
            Length::Any => {}
            Length::Zero => refine(&|case| Vec::from_iter(splitter.empty(case, all.clone())))?,
            Length::One => refine(&|case| splitter.one_token(&case, all.clone()))?,
            Length::AtLeastOne => refine(&|case| splitter.not_empty(case, all.clone()))?,
        }
        if !shape.pairs.is_empty() {
            refine(&|case| splitter.without_pairs(&case, all.clone(), &shape.pairs))?;
        }
        for Restriction { symbols, ban, .. } in &self.restrictions[id.index()] {
            refine(&|case| vec![case.bar(symbols.start, &ban.next)])?;
            if !ban.first.is_empty() {
                refine(&|case| {
                    let mut cases = splitter
                        .not_empty(case.clone().bar(symbols.start, &ban.first), symbols.clone());
                    cases.extend(splitter.empty(case, symbols.clone()));
                    cases
                })?;
            }
            if !ban.pairs.is_empty() {
                refine(&|case| splitter.not_beginning_with(case, symbols.clone(), &ban.pairs))?;
            }
        }
        for (position, tokens) in self.splits.get(&id).into_iter().flatten() {
            let others =
                Vec::from_iter(splitter.grammar.tokens().filter(|it| !tokens.contains(it)));
            // Most splits at one place exclude each other, and would else double the cases each.
            refine(&|case| {
                let without = match self.halves {
                    Halves::Sharing => case.clone().bar(*position, tokens),
                    Halves::Apart => splitter.ahead(case.clone(), *position, &others),
                };
                let mut halves = vec![without, splitter.ahead(case, *position, tokens)];
                halves.retain(|half| splitter.can_go_on(half, *position));
                halves
            })?;
        }
        Some(cases)
    }

    fn filters(&self, id: ProductionId, case: &Case<'_>) -> Vec<Filter> {
        let places = case.barred.iter().enumerate().filter(|(_, barred)| !barred.is_empty());
        let filter = |(position, barred): (usize, &Vec<TokenId>)| {
            let written =
                self.restrictions[id.index()].iter().filter(|it| it.symbols.start == position);
            let spelling = Vec::from_iter(written.map(|it| &*it.ban.spelling)).join(" ");
            Filter { position, barred: distinct(barred.clone()), spelling }
        };
        places.map(filter).collect()
    }

    /// The symbols of the case, with copies where a shape asks for them. `None` if it plainly matches nothing.
    fn symbols(&mut self, Case { symbols, shapes, barred }: Case<'_>) -> Option<Vec<Symbol>> {
        let Splitter { grammar, analysis } = self.splitter;
        let mut resolved = Vec::new();
        for ((&symbol, mut shape), barred) in symbols.iter().zip(shapes).zip(barred) {
            if shape != Shape::default() || !barred.is_empty() {
                let mut first = grammar.token_set();
                let is_nullable = analysis.add_first(&[symbol], &mut first);
                let can_come = |token: &TokenId| {
                    !barred.contains(token) && (is_nullable || first.contains(*token))
                };
                grammar.tokens().find(can_come)?;
                // Equal parts of a rule must have equal shapes, or their copies would conflict.
                shape.ahead.iter_mut().for_each(|tokens| tokens.retain(can_come));
                if self.halves == Halves::Sharing {
                    shape.ahead.take_if(|tokens| !is_nullable && tokens.len() == first.len());
                }
                shape.pairs = distinct(
                    shape
                        .pairs
                        .into_iter()
                        .filter(|pair| first.contains(pair[0]) && can_come(&pair[0]))
                        .collect(),
                );
            }
            resolved.push((symbol, shape));
        }
        let copy = |(symbol, shape)| match symbol {
            Symbol::Rule(rule) if shape != Shape::default() => Symbol::Rule(RuleId::new(
                grammar.rules().len() + self.copies.insert_full((rule, shape)).0,
            )),
            _ => symbol,
        };
        Some(resolved.into_iter().map(copy).collect())
    }
}
