//! What tokens are for: separators, closers and operators. Errors and repairs rank tokens by that.
//!
//! It is read off the shape of the arms, and off the spelling of literals where shapes are alike.

mod closers;
mod inspected;
mod operators;
mod spelling;
mod steps;
mod usage;

pub use inspected::Inspection;

use super::tables::Vocabulary;
use super::{Machine, State};
use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use closers::{Opener, Opening, Pair, Pairs};
use sentential_format::tables::{BEGINS_ARM, KEYWORD, OPENS, OpenerStep, ROLE_SHIFT, Role};
use spelling::Spelling;
use std::collections::BTreeSet;
use steps::Lookup;

pub struct Roles<'g> {
    grammar: &'g Grammar,
    error_token: Option<TokenId>,
    /// By token.
    spellings: Vec<Spelling<'g>>,
    pairs: Pairs,
    lookup: Lookup,
    /// The places of operators, each as a production and how many symbols reach to it.
    operators: BTreeSet<(ProductionId, usize)>,
}

impl<'g> Roles<'g> {
    pub fn new(grammar: &'g Grammar, machine: &Machine, vocabulary: &'g Vocabulary) -> Self {
        let mut spellings: Vec<Spelling> = vocabulary.tokens.iter().map(Spelling::of).collect();
        // The tokens that stand in for faulty arms have no words.
        spellings.resize(grammar.tokens().len(), Spelling::Varying);
        let pairs = Pairs::new(grammar, &spellings);
        let lookup = Lookup::new(grammar, machine, &pairs);
        let operators = operators::places(grammar, &spellings);
        Self { grammar, error_token: vocabulary.error_token, spellings, pairs, lookup, operators }
    }

    fn spelling(&self, state: &State) -> Option<Spelling<'g>> {
        state.symbol.and_then(token).map(|token| self.spellings[token.index()])
    }

    /// The bits that roles add to the flags of the state with the number `id`.
    pub(super) fn flags(&self, id: u16, state: &State) -> u8 {
        let spelling = self.spelling(state);
        let is_closer = self.lookup.closers.binary_search_by_key(&id, |it| it.0).is_ok();
        let is_operator = |item| self.operators.contains(item);
        let role = match spelling {
            None => Role::Other,
            Some(Spelling::Separator) => Role::Separator,
            _ if is_closer => Role::Closer,
            _ if state.kernel.iter().all(is_operator) => Role::Operator,
            _ if state.kernel.iter().all(|&item| self.separates(item)) => Role::Separator,
            _ => Role::Other,
        };
        let keyword = if spelling == Some(Spelling::Keyword) { KEYWORD } else { 0 };
        let opens = if self.openings(state).next().is_some() { OPENS } else { 0 };
        let is_first = |&(id, read): &(ProductionId, usize)| {
            read == 1 && !self.grammar.is_tail(self.grammar.production(id).rule)
        };
        let begins =
            if spelling.is_some() && state.kernel.iter().any(is_first) { BEGINS_ARM } else { 0 };
        (role as u8) << ROLE_SHIFT | keyword | opens | begins
    }

    /// The ways in which the token that leads to the state may open a pair of its arm.
    fn openings(&self, state: &State) -> impl Iterator<Item = &Opening> {
        state.kernel.iter().flat_map(|&(id, read)| {
            self.pairs.openings[id.index()].iter().filter(move |it| it.position + 1 == read)
        })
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

    pub(super) fn closers(&self) -> Vec<(u16, u16)> {
        let closers = self.lookup.closers.iter();
        closers.filter_map(|&(state, distance)| Some((state, distance?))).collect()
    }

    pub(super) fn opener_steps(&self) -> Vec<(u16, (u16, OpenerStep))> {
        self.lookup.steps.iter().map(|&(state, question, step)| (state, (question, step))).collect()
    }

    /// One opener for each construct: of `while ... do ... end` it is `do`, if that opens by itself.
    pub(super) fn token_pairs(&self) -> Vec<(u16, u16)> {
        let mut pairs = Vec::new();
        for id in self.grammar.productions() {
            let symbols = &self.grammar.production(id).symbols;
            for pair in self.pairs.scans[id.index()].iter().flat_map(|scan| &scan.pairs) {
                pairs.extend(token(symbols[pair.closer]).map(|closer| (symbols, pair, closer)));
            }
        }
        let all = BTreeSet::from_iter(pairs.iter().map(|it| (it.1.opening_token, it.2)));
        let is_keyword = |token: TokenId| self.spellings[token.index()] == Spelling::Keyword;
        let is_nearest = |&(symbols, pair, closer): &(&Vec<Symbol>, &Pair, TokenId)| {
            let opener = pair.opening_token;
            let opens_too = |it| it != opener && is_keyword(it) && all.contains(&(it, closer));
            let has_nearer = match pair.opener {
                Opener::At(at) => {
                    symbols[at..=pair.closer].iter().copied().filter_map(token).any(opens_too)
                }
                // Any token may lie between an opener and the tail that has its closer.
                Opener::Inherited(_) => all.iter().map(|it| it.0).any(opens_too),
            };
            opener != closer && is_keyword(opener) == is_keyword(closer) && !has_nearer
        };
        let nearest = pairs.into_iter().filter(is_nearest);
        let numbers = nearest.map(|it| (it.1.opening_token.index() as u16, it.2.index() as u16));
        Vec::from_iter(BTreeSet::from_iter(numbers))
    }

    /// Each token that is a closer wherever the grammar has it, with each of its openers. Only such a
    /// token can be called unmatched: a `>` without a `<` may be meant as a comparison. A token that
    /// is known only by its name is left out, since the `;` of a statement then looks like a closer.
    pub(super) fn openers(&self) -> BTreeSet<(TokenId, TokenId)> {
        let mut openers = BTreeSet::new();
        let mut only_closes =
            Vec::from_iter(self.spellings.iter().map(|&it| it != Spelling::Named));
        for id in self.grammar.productions() {
            for scan in &self.pairs.scans[id.index()] {
                for (position, &symbol) in self.grammar.production(id).symbols.iter().enumerate() {
                    let Symbol::Token(token) = symbol else { continue };
                    let mut pairs = scan.pairs.iter().filter(|it| it.closer == position).peekable();
                    only_closes[token.index()] &= pairs.peek().is_some();
                    openers.extend(pairs.map(|pair| (token, pair.opening_token)));
                }
            }
        }
        openers.retain(|(closer, _)| only_closes[closer.index()]);
        openers
    }

    /// The tokens that can be all of the rule, as a name can be all of an expression. Separators are
    /// left out: who forgets a `;` does not miss an empty statement.
    pub(super) fn whole_phrases(&self, analysis: &Analysis, rule: RuleId) -> BTreeSet<TokenId> {
        let mut tokens = BTreeSet::new();
        let mut seen = BTreeSet::from([rule]);
        let mut open = vec![rule];
        while let Some(rule) = open.pop() {
            for &id in self.grammar.alternatives(rule) {
                let symbols = &self.grammar.production(id).symbols;
                let required = symbols.iter().filter(|&&it| !analysis.all_nullable(&[it]));
                let alone = match Vec::from_iter(required.take(2))[..] {
                    [] => &symbols[..],
                    [only] => std::slice::from_ref(only),
                    _ => continue,
                };
                for &symbol in alone {
                    match symbol {
                        Symbol::Token(token) => _ = tokens.insert(token),
                        Symbol::Rule(inner) => open.extend(seen.insert(inner).then_some(inner)),
                    }
                }
            }
        }
        tokens.retain(|&token| {
            self.spellings[token.index()] != Spelling::Separator && Some(token) != self.error_token
        });
        tokens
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
