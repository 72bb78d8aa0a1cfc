//! What tokens are for: separators, closers and operators. Errors and repairs rank tokens by that.
//!
//! It is read off the shape of the arms, and off the spelling of literals where shapes are alike.

mod closers;
mod operators;
mod spelling;

use super::tables::Vocabulary;
use super::{Machine, State};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use closers::Pair;
use sentential_format::tables::{KEYWORD, OPENS, ROLE_SHIFT, Role};
use spelling::Spelling;
use std::collections::BTreeSet;

pub struct Roles<'g> {
    grammar: &'g Grammar,
    error_token: Option<TokenId>,
    /// By token.
    spellings: Vec<Spelling<'g>>,
    /// By production.
    pairs: Vec<Vec<Pair>>,
    /// The places of operators, each as a production and how many symbols reach to it.
    operators: BTreeSet<(ProductionId, usize)>,
}

impl<'g> Roles<'g> {
    pub fn new(grammar: &'g Grammar, vocabulary: &'g Vocabulary) -> Self {
        let mut spellings: Vec<Spelling> = vocabulary.tokens.iter().map(Spelling::of).collect();
        // The tokens that stand in for faulty arms have no words.
        spellings.resize(grammar.tokens().len(), Spelling::Varying);
        let pairs = closers::pairs(grammar, &spellings);
        let operators = operators::places(grammar, &spellings);
        Self { grammar, error_token: vocabulary.error_token, spellings, pairs, operators }
    }

    /// The bits that roles add to a state's flags.
    pub(super) fn flags(&self, state: &State) -> u8 {
        let spelling = state.symbol.and_then(token).map(|token| self.spellings[token.index()]);
        let is_operator = |item| self.operators.contains(item);
        let role = match spelling {
            None => Role::Other,
            Some(Spelling::Separator) => Role::Separator,
            _ if self.distance_to_opener(state).is_some() => Role::Closer,
            _ if state.kernel.iter().all(is_operator) => Role::Operator,
            _ if state.kernel.iter().all(|&item| self.separates(item)) => Role::Separator,
            _ => Role::Other,
        };
        let keyword = if spelling == Some(Spelling::Keyword) { KEYWORD } else { 0 };
        (role as u8) << ROLE_SHIFT | keyword | if self.opens(state) { OPENS } else { 0 }
    }

    /// Whether the item is `list → list token • item`.
    fn separates(&self, (id, read): (ProductionId, usize)) -> bool {
        let production = self.grammar.production(id);
        let is_first_item = |&other: &ProductionId| {
            self.grammar.production(other).symbols == production.symbols[read..]
        };
        read == 2
            && production.symbols.len() > 2
            && production.symbols[0] == production.rule.into()
            && self.grammar.alternatives(production.rule).iter().any(is_first_item)
    }

    /// Whether the token that leads to the state may turn out to be an opener.
    fn opens(&self, state: &State) -> bool {
        let opens = |&(id, read): &(ProductionId, usize)| {
            self.pairs[id.index()].iter().any(|pair| pair.opener + 1 == read)
        };
        state.kernel.iter().any(opens)
    }

    fn distance_to_opener(&self, state: &State) -> Option<usize> {
        let distance = |&(id, read): &(ProductionId, usize)| {
            let pair = self.pairs[id.index()].iter().find(|pair| pair.closer + 1 == read)?;
            Some(pair.closer - pair.opener)
        };
        state.kernel.iter().filter_map(distance).min()
    }

    pub(super) fn closers(&self, machine: &Machine) -> Vec<(u16, u16)> {
        let entry = |(id, state)| Some((id, self.distance_to_opener(state)? as u16));
        (0..).zip(&machine.states).filter_map(entry).collect()
    }

    /// One opener for each construct: of `while ... do ... end` it is `do`, if that opens by itself.
    pub(super) fn token_pairs(&self) -> Vec<(u16, u16)> {
        let number = |symbol: &Symbol| token(*symbol).map_or(0, |token| token.index() as u16);
        let stretches = || {
            self.grammar.productions().flat_map(|id| {
                let symbols = &self.grammar.production(id).symbols;
                self.pairs[id.index()].iter().map(|pair| &symbols[pair.opener..=pair.closer])
            })
        };
        let ends = |symbols: &[Symbol]| (number(&symbols[0]), number(&symbols[symbols.len() - 1]));
        let all: BTreeSet<(u16, u16)> = stretches().map(ends).collect();
        let is_nearest = |symbols: &&[Symbol]| {
            let (opener, closer) = ends(symbols);
            let is_keyword = |token: u16| self.spellings[usize::from(token)] == Spelling::Keyword;
            let opens_too = |it: u16| it != opener && is_keyword(it) && all.contains(&(it, closer));
            opener != closer
                && is_keyword(opener) == is_keyword(closer)
                && !symbols.iter().map(number).any(opens_too)
        };
        Vec::from_iter(stretches().filter(is_nearest).map(ends).collect::<BTreeSet<_>>())
    }

    /// For each state in front of a rule, in an arm with a token on each side of that: the next
    /// token of the arm, and its last.
    pub(super) fn awaited(&self, machine: &Machine) -> Vec<(u16, u16)> {
        let mut awaited = BTreeSet::new();
        for (id, state) in (0..).zip(&machine.states) {
            let parts = |&(id, read): &(ProductionId, usize)| {
                self.grammar.production(id).symbols.split_at(read)
            };
            let error = self.error_token.map(Symbol::Token);
            // The other arms here are rivals of the `error` arm, and not around it.
            if state.kernel.iter().map(parts).any(|(_, rest)| rest.first() == error.as_ref()) {
                continue;
            }
            for (read, rest) in state.kernel.iter().map(parts) {
                if matches!(rest, [Symbol::Rule(_), ..])
                    && read.iter().copied().any(|it| token(it).is_some())
                {
                    let tokens = || rest.iter().copied().filter_map(token);
                    let ends = tokens().next().into_iter().chain(tokens().next_back());
                    let ends = ends.filter(|it| self.spellings[it.index()] != Spelling::Varying);
                    awaited.extend(ends.map(|token| (id, token.index() as u16)));
                }
            }
        }
        Vec::from_iter(awaited)
    }
}

fn token(symbol: Symbol) -> Option<TokenId> {
    if let Symbol::Token(token) = symbol { Some(token) } else { None }
}
