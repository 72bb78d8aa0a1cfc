//! `!X` and `#[same_line]`, which take one reading out of the language.

use super::{Checker, arms, edit, inlining};
use crate::collections::distinct;
use crate::diagnostic::names;
use crate::diagnostic::notation::Notation;
use crate::explain::causes::{Item, ItemConflict};
use crate::explain::search::Example;
use crate::explain::{
    Decision, Derivation, Edit, Evidence, Fix, ItemDerivation, Kind, Piece, Restriction,
};
use crate::grammar::{Prefer, ProductionId, Symbol, TokenId};
use std::collections::BTreeSet;

/// The most tokens in one proposed `!X`, and the most symbols that get `#[same_line]`.
const MAX_NAMED: usize = 4;

impl Checker<'_> {
    /// `has_remedy` tells whether a fix is known that loses no input and costs nothing at parse time.
    pub(super) fn by_restriction(
        &mut self,
        cause: &[ItemConflict],
        example: &Example<'_>,
        has_remedy: bool,
    ) -> Option<Fix> {
        // A conflict that such a fix settles is no reason to change the language.
        let is_wanted = example.evidence == Evidence::Ambiguous || !has_remedy;
        if !is_wanted || self.origins.notation != Notation::Macro {
            return None;
        }
        self.by_trailing_ban(cause)
            .or_else(|| self.by_leading_ban(cause, example))
            .or_else(|| self.by_same_line(cause, example))
    }

    /// For the dangling `else`: an arm ends where a longer one goes on with the token.
    fn by_trailing_ban(&mut self, cause: &[ItemConflict]) -> Option<Fix> {
        let grammar = self.grammar;
        let dangles = |it: &ItemConflict| {
            let goes_on = |way: &Item| way.position > 1 && self.extends(*way, it.first);
            it.operand.is_none() && it.second.iter().any(goes_on)
        };
        cause.iter().all(dangles).then_some(())?;
        let tokens = distinct(cause.iter().map(|it| it.token).collect());
        let endings = distinct(cause.iter().flat_map(ItemConflict::endings).collect());
        let arms = arms(grammar, self.origins, endings.clone());
        // After an option that has the token, the restriction would bar a second one too.
        let length = |id: &ProductionId| grammar.production(*id).symbols.len();
        let reached = edit::expansions(self.origins, &arms);
        let is_exact = reached.iter().all(|id| endings.iter().any(|it| length(it) == length(id)));
        (is_exact && tokens.len() <= MAX_NAMED).then_some(())?;
        let restrictions = arms.into_iter().map(|id| (Restriction::NotBefore(tokens.clone()), id));
        let edit = Edit { restrictions: restrictions.collect(), ..Edit::default() };
        let fix = self.check_extra(edit, cause).filter(|fix| !fix.loses_inputs())?;
        Some(Fix { reading: Some(1), ..fix })
    }

    /// Whether `way` has read just what `ending` consists of, and goes on.
    fn extends(&self, way: Item, ending: Item) -> bool {
        (ending.step, way.step) == (Decision::End, Decision::Continue)
            && way.rule == ending.rule
            && way.symbols(self.grammar)[..way.position] == *ending.symbols(self.grammar)
    }

    /// For a block against an object: two arms of a rule begin with one token, and the one that
    /// has it from a rule can begin otherwise too.
    fn by_leading_ban(&mut self, cause: &[ItemConflict], example: &Example<'_>) -> Option<Fix> {
        let (grammar, origins) = (self.grammar, self.origins);
        // Where one token is all of both arms, the restriction would only undo one of them.
        let is_one_token = |it: &ItemDerivation| it.step == Decision::End && it.position == 1;
        (!example.derivations.iter().all(is_one_token)).then_some(())?;
        let token = example.conflict.token;
        let sides = example.derivations.each_ref().map(|it| beginnings(&it.derivation, token));
        let site = |id: ProductionId| origins.productions[id.index()].site;
        let rule = |id: ProductionId| grammar.production(id).rule;
        [0, 1].into_iter().find_map(|side| {
            let others = &sides[1 - side];
            let &(arm, _, token) = sides[side].iter().find(|&&(id, distance, _)| {
                let mut rivals =
                    others.iter().filter(|it| (rule(it.0), it.1) == (rule(id), distance));
                matches!(grammar.production(id).symbols[..], [Symbol::Rule(first), ..] if !self.analysis.nullable(first))
                    && !origins.is_list(grammar, id)
                    && rivals.clone().next().is_some()
                    && rivals.all(|it| site(it.0) != site(id))
            })?;
            // Many causes lead to one arm, and share a rebuild if they name it alike.
            let arm = *edit::expansions(origins, &[arm]).first()?;
            let restrictions = vec![(Restriction::NotStartingWith(token), arm)];
            let fix = self.check_extra(Edit { restrictions, ..Edit::default() }, cause)?;
            Some(Fix { reading: Some(1 - side), ..fix })
        })
    }

    /// For a postfix operator or `"return" expr?`, where no terminator need come: the token either
    /// goes on with a statement or begins the next.
    fn by_same_line(&mut self, cause: &[ItemConflict], example: &Example<'_>) -> Option<Fix> {
        let (grammar, ending) = (self.grammar, &example.derivations[0].derivation);
        let is_item = |&id: &ProductionId| {
            let production = grammar.production(id);
            self.origins.is_list(grammar, id)
                || production.symbols.len() == 2
                    && production.symbols.contains(&production.rule.into())
        };
        let begun = inlining::entered_after_point(ending);
        let is_fit = matches!(example.conflict.kind, Kind::ShiftReduce | Kind::FirstFollow)
            && example.evidence == Evidence::Ambiguous
            && cause.iter().all(|it| it.operand.is_none())
            && !begun.is_empty()
            && ending.spine().iter().chain(&begun).any(is_item)
            && self.options.families.is_empty();
        is_fit.then_some(())?;

        let mut places = Vec::new();
        for conflict in cause {
            let arms = grammar.alternatives(conflict.first.rule).iter();
            let position = conflict.first.position;
            let goes_on_with_token = |&&id: &&ProductionId| {
                matches!(grammar.production(id).symbols.get(position),
                    Some(&Symbol::Rule(next)) if self.analysis.first(next).contains(conflict.column))
            };
            let longer = arms.filter(goes_on_with_token).map(|&id| Item {
                production: Some(id),
                step: Decision::Continue,
                ..conflict.first
            });
            let longer = longer.filter(|&way| self.extends(way, conflict.first));
            let begins = conflict.second.iter().any(|way| way.position == 0);
            let ways = conflict.second.iter().copied().chain(longer.filter(|_| begins));
            for way in ways.filter(|way| way.position > 0 && way.step == Decision::Continue) {
                places.push((way.production?, *way.symbols(grammar).get(way.position)?));
            }
        }
        let mut seen = BTreeSet::new();
        places = distinct(places);
        places.retain(|&(id, symbol)| {
            let name = names::declared(grammar, symbol);
            seen.insert((self.origins.productions[id.index()].site, name))
        });
        (1..=MAX_NAMED).contains(&places.len()).then_some(())?;
        let restrictions =
            places.into_iter().map(|(id, symbol)| (Restriction::SameLine(symbol), id));
        let alone = Edit { restrictions: restrictions.collect(), ..Edit::default() };
        // Within a line both readings are left, unless the next statement must begin a line.
        let endings = distinct(cause.iter().flat_map(ItemConflict::endings).collect());
        let preference = self.prefer(Prefer::Shift, &endings);
        let with_preference = preference.map(|edit| Edit { marks: edit.marks, ..alone.clone() });
        [alone].into_iter().chain(with_preference).find_map(|edit| self.check_extra(edit, cause))
    }
}

/// The productions around the point that begin with a token, the outermost first. Each comes with
/// how many of its leaves lie before the point, and that token. `next` is the one after the point.
fn beginnings(derivation: &Derivation, next: TokenId) -> Vec<(ProductionId, usize, TokenId)> {
    let (before, _) = derivation.leaves();
    let (mut open, mut leaves) = (Vec::new(), 0);
    for piece in &derivation.pieces[..derivation.point()] {
        match *piece {
            Piece::Open(id) => open.push((id, leaves)),
            Piece::Close => _ = open.pop(),
            Piece::Leaf(_) => leaves += 1,
            _ => {}
        }
    }
    let with_token = |(id, start): (ProductionId, usize)| match before.get(start) {
        Some(&Symbol::Token(token)) => Some((id, before.len() - start, token)),
        Some(Symbol::Rule(_)) => None,
        None => Some((id, 0, next)),
    };
    open.into_iter().filter_map(with_token).collect()
}
