//! Spreads a demand on several symbols over the single symbols, in each way that can meet it.

use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::grammar::{Grammar, Symbol, TokenId, TokenSet};
use std::ops::Range;

/// How many tokens something matches.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Length {
    #[default]
    Any,
    Zero,
    One,
    AtLeastOne,
}

/// The part of a rule's sentences that a copy of it matches. The default is all of them. Tokens are sorted columns.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub length: Length,
    /// The tokens that the input must go on with where the rule begins, even if it matches nothing.
    pub ahead: Option<Vec<TokenId>>,
    /// The pairs that the input must not go on with there. The first of each is a token of the rule.
    pub pairs: Vec<[TokenId; 2]>,
}

/// One of the productions that a production is split into.
#[derive(Clone)]
pub(super) struct Case<'a> {
    pub symbols: &'a [Symbol],
    /// By symbol.
    pub shapes: Vec<Shape>,
    /// By position, up to the end: the columns that are barred there.
    pub barred: Vec<Vec<TokenId>>,
}

#[derive(Clone, Copy)]
pub(super) struct Splitter<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
}

impl<'a> Case<'a> {
    pub fn new(symbols: &'a [Symbol]) -> Self {
        Self {
            symbols,
            shapes: vec![Shape::default(); symbols.len()],
            barred: vec![Vec::new(); symbols.len() + 1],
        }
    }

    pub fn bar(mut self, position: usize, tokens: &[TokenId]) -> Self {
        self.barred[position].extend(tokens);
        self
    }
}

impl<'a> Splitter<'a> {
    fn may_be_empty(self, case: &Case<'_>, at: usize) -> bool {
        self.analysis.all_nullable(&case.symbols[at..=at])
            && matches!(case.shapes[at].length, Length::Any | Length::Zero)
    }

    /// Whether any token is left that could come at `position`.
    pub fn can_go_on(self, case: &Case<'_>, position: usize) -> bool {
        let mut next = self.grammar.token_set();
        if self.analysis.add_first(&case.symbols[position..], &mut next) {
            next = TokenSet::full(self.grammar.tokens().len());
        }
        next.remove_all(&case.barred[position]);
        !next.is_empty()
    }

    /// The case in which the symbols match nothing, if they can.
    pub fn empty(self, mut case: Case<'a>, symbols: Range<usize>) -> Option<Case<'a>> {
        for at in symbols {
            self.may_be_empty(&case, at).then_some(())?;
            case.shapes[at].length = Length::Zero;
        }
        Some(case)
    }

    /// A case for each of the symbols that can be the first to match something, with its position.
    fn by_first_token(self, case: &Case<'a>, symbols: Range<usize>) -> Vec<(Case<'a>, usize)> {
        let cases = symbols
            .clone()
            .map_while(|at| Some((self.empty(case.clone(), symbols.start..at)?, at)));
        let cases = cases.filter(|(case, at)| case.shapes[*at].length != Length::Zero).map(
            |(mut case, at)| {
                if self.may_be_empty(&case, at) {
                    case.shapes[at].length = Length::AtLeastOne;
                }
                (case, at)
            },
        );
        cases.collect()
    }

    /// The cases in which the symbols match something.
    pub fn not_empty(self, case: Case<'a>, symbols: Range<usize>) -> Vec<Case<'a>> {
        if !symbols.clone().all(|at| self.may_be_empty(&case, at)) {
            return vec![case];
        }
        self.by_first_token(&case, symbols).into_iter().map(|(case, _)| case).collect()
    }

    /// The cases in which the symbols match just one token.
    pub fn one_token(self, case: &Case<'a>, symbols: Range<usize>) -> Vec<Case<'a>> {
        let cases =
            self.by_first_token(case, symbols.clone()).into_iter().filter_map(|(mut case, at)| {
                case.shapes[at].length = Length::One;
                self.empty(case, at + 1..symbols.end)
            });
        cases.collect()
    }

    /// The case in which one of `tokens` comes at `position`. A rule there becomes a copy for just those tokens.
    pub fn ahead(self, mut case: Case<'a>, position: usize, tokens: &[TokenId]) -> Case<'a> {
        if let Some(shape) = case.shapes.get_mut(position) {
            shape.ahead.get_or_insert_with(|| tokens.to_vec()).retain(|it| tokens.contains(it));
        }
        let others = Vec::from_iter(self.grammar.tokens().filter(|it| !tokens.contains(it)));
        case.bar(position, &others)
    }

    /// The cases in which the symbols match something, and the input does not go on with one of `pairs` where they begin.
    pub fn without_pairs(
        self,
        case: &Case<'a>,
        symbols: Range<usize>,
        pairs: &[[TokenId; 2]],
    ) -> Vec<Case<'a>> {
        let mut cases = Vec::new();
        for (mut case, at) in self.by_first_token(case, symbols) {
            let Symbol::Token(token) = case.symbols[at] else {
                case.shapes[at].pairs.extend(pairs);
                cases.push(case);
                continue;
            };
            let columns = Vec::from_iter(self.grammar.columns().of(token));
            for seconds in distinct(columns.iter().map(|&it| seconds(pairs, it)).collect()) {
                let others = Vec::from_iter(
                    columns.iter().copied().filter(|&it| self::seconds(pairs, it) != seconds),
                );
                cases.push(case.clone().bar(at, &others).bar(at + 1, &seconds));
            }
        }
        cases
    }

    /// The cases in which what the symbols match does not begin with one of `pairs`.
    pub fn not_beginning_with(
        self,
        case: Case<'a>,
        symbols: Range<usize>,
        pairs: &[[TokenId; 2]],
    ) -> Vec<Case<'a>> {
        let (start, firsts) = (symbols.start, distinct(pairs.iter().map(|pair| pair[0]).collect()));
        let mut cases = Vec::from_iter(self.empty(case.clone(), symbols.clone()));
        cases.extend(self.not_empty(case.clone().bar(start, &firsts), symbols.clone()));
        cases.extend(self.without_pairs(
            &self.ahead(case.clone(), start, &firsts),
            symbols.clone(),
            pairs,
        ));
        // The second token of a pair may still come, if the symbols have ended in front of it.
        for first in firsts {
            for single in
                self.one_token(&self.ahead(case.clone(), start, &[first]), symbols.clone())
            {
                cases.push(self.ahead(single, symbols.end, &seconds(pairs, first)));
            }
        }
        cases
    }
}

/// The tokens that make a pair with `first`.
fn seconds(pairs: &[[TokenId; 2]], first: TokenId) -> Vec<TokenId> {
    distinct(pairs.iter().filter(|pair| pair[0] == first).map(|pair| pair[1]).collect())
}
