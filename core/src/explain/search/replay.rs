//! Checks that the parser can follow a derivation.
//!
//! The searches see only the productions, so precedence may rule out a derivation that they find.
//! Here it is completed to a whole input, and its moves are made on the machine.

use super::Sentences;
use super::map::Map;
use super::routes::{Route, ways_out};
use crate::explain::{Derivation, Piece};
use crate::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol, TokenId};
use crate::machine::{Machine, Move};
use std::collections::BTreeSet;

/// The most moves in one replay. Even a shortest derivation can be exponentially large.
const MAX_MOVES: usize = 10_000;

pub(in crate::explain) struct Replayer<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    /// A map of the grammar without its `error` arms, since no input has that token.
    map: Map<'a>,
    ways_out: Vec<Route>,
}

/// One way in which the parser can read a whole input.
#[derive(Default)]
pub(in crate::explain) struct Reading {
    pub tokens: Vec<TokenId>,
    /// How many of the tokens come before the point.
    pub point: usize,
    /// Each reduction, with how many tokens are shifted before it.
    reductions: Vec<(usize, ProductionId)>,
    /// Each column that a restriction bars, with how many tokens come before that place.
    barred: BTreeSet<(usize, TokenId)>,
}

impl Reading {
    pub fn weight(&self, grammar: &Grammar) -> i64 {
        self.reductions.iter().map(|&(_, id)| i64::from(grammar.production(id).weight)).sum()
    }
}

impl<'a> Replayer<'a> {
    pub fn new(grammar: &'a Grammar, machine: &'a Machine, sentences: &'a Sentences) -> Self {
        let map = Map::new(&sentences.grammar, &sentences.analysis);
        Self { grammar, machine, ways_out: ways_out(&map), map }
    }

    /// The start rule and the readings of a shortest input around two derivations of the same
    /// symbols, with `column` after the point. `None` if the parser does not read that input in
    /// both ways, or if the input is too long.
    pub fn replay(
        &self,
        derivations: [&Derivation; 2],
        column: TokenId,
    ) -> Option<(RuleId, [Reading; 2])> {
        let [first, second] = derivations.map(|derivation| self.within_start(derivation));
        let ((start, first), (_, second)) = (first?, second?);
        let mut readings = [self.write_out(first)?, self.write_out(second)?];
        let (columns, mut tokens) = (self.grammar.columns(), readings[0].tokens.clone());
        for (index, token) in tokens.iter_mut().enumerate() {
            let is_next = index == readings[0].point && *token == columns.base(column);
            *token = columns.of(*token).find(|&it| {
                (!is_next || it == column)
                    && readings.iter().all(|reading| !reading.barred.contains(&(index, it)))
            })?;
        }
        for reading in &mut readings {
            reading.tokens.clone_from(&tokens);
            self.run(start, reading)?;
        }
        Some((start, readings))
    }

    /// A start rule, and the pieces of a derivation from it that has `derivation` as a subtree.
    fn within_start(&self, derivation: &Derivation) -> Option<(RuleId, Vec<Piece>)> {
        let items = &self.map.items;
        let leaf = |&symbol: &usize| Piece::Leaf(items.symbol(symbol));
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let mut rule = derivation.root(self.grammar)?;
        loop {
            let (_, item) = self.ways_out[rule.index()]?;
            let place = items.dotted[item];
            let Some(production) = place.production else { break };
            before.extend(items.next[item - place.dot..item].iter().rev().map(leaf));
            before.push(Piece::Open(production));
            after.extend(self.map.rest(item + 1).iter().map(leaf));
            after.push(Piece::Close);
            rule = place.rule;
        }
        before.reverse();
        Some((rule, [&before[..], &derivation.pieces, &after].concat()))
    }

    /// Gives each rule among the leaves its shortest derivation.
    fn write_out(&self, mut pending: Vec<Piece>) -> Option<Reading> {
        let analysis = self.map.analysis;
        let (mut reading, mut open) = (Reading::default(), Vec::new());
        pending.reverse();
        while let Some(piece) = pending.pop() {
            if matches!(piece, Piece::Open(_) | Piece::Close | Piece::Leaf(Symbol::Token(_)))
                && let Some((id, position)) = open.last_mut()
            {
                let barred = self.grammar.production(*id).barred(*position);
                reading.barred.extend(barred.iter().map(|&it| (reading.tokens.len(), it)));
                *position += 1;
            }
            match piece {
                _ if reading.tokens.len() + reading.reductions.len() > MAX_MOVES => return None,
                Piece::Open(id) if analysis.production_is_productive(id) => open.push((id, 0)),
                Piece::Open(_) => return None,
                Piece::Close => reading.reductions.push((reading.tokens.len(), open.pop()?.0)),
                Piece::Point => reading.point = reading.tokens.len(),
                Piece::Leaf(Symbol::Token(token)) => reading.tokens.push(token),
                Piece::Leaf(Symbol::Rule(rule)) | Piece::Empty(rule) => {
                    let id = analysis.shortest_production(rule)?;
                    let symbols = self.grammar.production(id).symbols.iter().rev();
                    pending.push(Piece::Close);
                    pending.extend(symbols.map(|&symbol| Piece::Leaf(symbol)));
                    pending.push(Piece::Open(id));
                }
            }
        }
        Some(reading)
    }

    /// Makes the reading's moves. `None` if the machine lacks one of them.
    fn run(&self, start: RuleId, reading: &Reading) -> Option<()> {
        let start = self.grammar.starts().iter().position(|&rule| rule == start)?;
        let mut stack = vec![self.machine.starts[start]];
        let mut reductions = reading.reductions.iter().peekable();
        for (index, &token) in reading.tokens.iter().chain([&TokenId::END]).enumerate() {
            while let Some(&(_, id)) = reductions.next_if(|&&(shifted, _)| shifted == index) {
                self.require(*stack.last()?, Move::Reduce(id), token)?;
                let production = self.grammar.production(id);
                stack.truncate(stack.len().checked_sub(production.symbols.len())?);
                stack.push(self.machine[*stack.last()?].goto(production.rule)?);
            }
            if token != TokenId::END {
                let shifts = &self.machine[*stack.last()?].shifts;
                stack.push(shifts[shifts.binary_search_by_key(&token, |shift| shift.0).ok()?].1);
            }
        }
        self.require(*stack.last()?, Move::Accept, TokenId::END)
    }

    fn require(&self, state: StateId, wanted: Move, token: TokenId) -> Option<()> {
        let mut moves = self.machine[state].moves.iter();
        moves.any(|(step, tokens)| *step == wanted && tokens.contains(token)).then_some(())
    }
}
