//! What the `!X` and the gap attributes in an example bar in front of each of its symbols.

use super::search::Budget;
use super::{Derivation, Piece};
use crate::analysis::Analysis;
use crate::diagnostic::names;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The steps for writing out the rules of one example.
const MAX_SPELLING_STEPS: usize = 50_000;

pub(super) struct Bars<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    leaves: Vec<Symbol>,
    /// How many of the leaves come before the point.
    point: usize,
    /// The columns that cannot come in front of each leaf, and then after the last.
    barred: Vec<Vec<TokenId>>,
}

/// A sentence that is partly written out.
#[derive(Clone, Default)]
struct Draft<'a> {
    /// Each token with what is barred in front of it.
    tokens: Vec<(TokenId, Vec<TokenId>)>,
    barred: Vec<TokenId>,
    /// What is barred next, and the symbol after that. The next one is last.
    pending: Vec<(&'a [TokenId], Option<Symbol>)>,
}

impl<'a> Bars<'a> {
    /// The bars of all the derivations together, which must have the same leaves.
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, derivations: &[&Derivation]) -> Self {
        let (before, after) = derivations[0].leaves();
        let (point, leaves) = (before.len(), [before, after].concat());
        let barred = vec![Vec::new(); leaves.len() + 1];
        let mut bars = Self { grammar, analysis, leaves, point, barred };
        derivations.iter().for_each(|derivation| bars.add(derivation));
        bars
    }

    fn add(&mut self, derivation: &Derivation) {
        let (grammar, mut open, mut leaf) = (self.grammar, Vec::new(), 0);
        for &piece in derivation.pieces.iter().filter(|&&piece| piece != Piece::Point) {
            let if_empty =
                if let Piece::Empty(rule) = piece { self.after_empty(rule) } else { None };
            let Some(barred) = self.barred.get_mut(leaf) else { return };
            barred.extend(if_empty.into_iter().flatten());
            if let Some((id, position)) = open.last_mut() {
                barred.extend(grammar.production(*id).barred(*position));
                *position += 1;
            }
            match piece {
                Piece::Open(id) => open.push((id, 0)),
                Piece::Close => _ = open.pop(),
                Piece::Leaf(_) => leaf += 1,
                _ => {}
            }
        }
    }

    /// What each arm of the rule that can be empty bars.
    fn after_empty(&self, rule: RuleId) -> Option<Vec<TokenId>> {
        let arms = self.grammar.alternatives(rule).iter().map(|&id| self.grammar.production(id));
        arms.filter(|arm| self.analysis.all_nullable(&arm.symbols))
            .map(|arm| Vec::from_iter(arm.filters.iter().flat_map(|it| &it.barred).copied()))
            .reduce(|all, own| all.into_iter().filter(|it| own.contains(it)).collect())
    }

    /// Leaves just `columns` to the token after the point.
    pub fn with_next(mut self, token: TokenId, columns: &[TokenId]) -> Self {
        let others = self.grammar.columns().of(token).filter(|it| !columns.contains(it));
        self.barred[self.point].extend(others);
        self
    }

    /// Whether `column` can come after the point, and each leaf where it is.
    pub fn allow(&self, column: TokenId) -> bool {
        !self.barred[self.point].contains(&column)
            && self.leaves.iter().zip(&self.barred).all(|(&leaf, bars)| self.can_come(leaf, bars))
    }

    fn can_come(&self, symbol: Symbol, barred: &[TokenId]) -> bool {
        barred.is_empty() || {
            let mut first = self.grammar.token_set();
            self.analysis.add_first(&[symbol], &mut first)
                || first.iter().any(|column| !barred.contains(&column))
        }
    }

    /// The name of each leaf, and for a token the gap that it must have.
    pub fn labels(&self) -> Vec<String> {
        let label = |(&leaf, barred): (&Symbol, &Vec<TokenId>)| match leaf {
            Symbol::Token(token) => names::with_gap(self.grammar, token, barred),
            Symbol::Rule(_) => names::written(self.grammar, leaf).to_owned(),
        };
        self.leaves.iter().zip(&self.barred).map(label).collect()
    }

    /// The tokens of a shortest sentence of the leaves that heeds all restrictions, with their
    /// gaps. `None` if a bounded search finds none of up to `limit` tokens.
    pub fn sentence(&self, limit: usize) -> Option<Vec<String>> {
        let symbols = self.leaves.iter().copied().map(Some).chain([None]);
        let mut pending = Vec::from_iter(self.barred.iter().map(Vec::as_slice).zip(symbols));
        pending.reverse();
        let mut drafts = vec![Draft { pending, ..Draft::default() }];
        // Of equally short drafts the latest goes on, so that one gets finished.
        let (mut queue, mut budget) =
            (BinaryHeap::from([(Reverse(0), 0)]), Budget(MAX_SPELLING_STEPS));
        while let Some((_, index)) = queue.pop() {
            let mut draft = std::mem::take(&mut drafts[index]);
            let Some(next) = self.advance(&mut draft) else { continue };
            let Some(rule) = next else {
                let label =
                    |(token, barred): &(_, Vec<_>)| names::with_gap(self.grammar, *token, barred);
                return Some(draft.tokens.iter().map(label).collect());
            };
            let mut arms = self.grammar.alternatives(rule).to_vec();
            arms.reverse();
            arms.sort_by_key(|&id| Some(id) == self.analysis.shortest_production(rule));
            for production in arms.into_iter().map(|id| self.grammar.production(id)) {
                budget.spend(1 + draft.pending.len() + production.symbols.len())?;
                let mut draft = draft.clone();
                let places = (0..=production.symbols.len()).rev();
                draft.pending.extend(
                    places.map(|at| (production.barred(at), production.symbols.get(at).copied())),
                );
                if let Some(length) = self.length(&draft).filter(|&length| length <= limit) {
                    queue.push((Reverse(length), drafts.len()));
                    drafts.push(draft);
                }
            }
        }
        None
    }

    /// Goes on to the draft's next rule, if it has one. `None` if a symbol on the way is barred.
    fn advance(&self, draft: &mut Draft<'_>) -> Option<Option<RuleId>> {
        while let Some((barred, symbol)) = draft.pending.pop() {
            draft.barred.extend(barred);
            match symbol {
                Some(symbol) if !self.can_come(symbol, &draft.barred) => return None,
                Some(Symbol::Rule(rule)) => return Some(Some(rule)),
                Some(Symbol::Token(token)) => {
                    draft.tokens.push((token, std::mem::take(&mut draft.barred)));
                }
                None => {}
            }
        }
        Some(None)
    }

    /// The fewest tokens that the draft can end with.
    fn length(&self, draft: &Draft<'_>) -> Option<usize> {
        let mut symbols = draft.pending.iter().filter_map(|&(_, symbol)| symbol);
        symbols.try_fold(draft.tokens.len(), |sum, symbol| match symbol {
            Symbol::Token(_) => sum.checked_add(1),
            Symbol::Rule(rule) => sum.checked_add(self.analysis.shortest_length(rule)?),
        })
    }
}
