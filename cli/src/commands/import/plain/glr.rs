//! Where forks and weights mean something else than Bison's GLR parser does.

use super::Import;
use crate::commands::import::draft::{Draft, Place};
use crate::read::bison::Details;
use sentential_core::grammar::{Grammar, ProductionId, Symbol};

const AMBIGUITY: &str = "Expect a value where Bison reports \"syntax is ambiguous\": the reading \
    of the greatest weight wins, then the one that reads on, then the earlier arm.";
const FEWER_FORKS: &str =
    "To have new conflicts reported, remove `glr` and put `#[fork]` where the errors say.";
const NESTED: &str = "`%dprec` compares only the arms at which two readings meet, but weights add \
    up over all of a reading. This arm can hold other weighted arms, which may outvote it.";
const MERGE: &str = "`%merge` is gone, as only one reading's actions run. Choose that one with \
    `#[weight]`.";
const PREDICATE: &str = "The predicate `%?{ }` is gone, so it refuses no reading. A token with a \
    condition on `self` can take its place.";

impl<'a> Import<'a> {
    pub fn note_glr(&self, draft: &mut Draft<'a>, details: &Details) {
        let grammar = &self.model.grammar;
        if self.has_forks {
            draft.advise(AMBIGUITY);
            draft.advise(FEWER_FORKS);
        }
        let holds_weight = rules_with_weights(grammar);
        let is_weighted =
            |symbol: &Symbol| matches!(symbol, Symbol::Rule(rule) if holds_weight[rule.index()]);
        for (id, marks) in grammar.productions().zip(&details.productions) {
            let is_nested = grammar.production(id).symbols.iter().any(is_weighted);
            let dprec = marks.dprec.as_ref().and_then(|(_, range)| match self.has_forks {
                true => is_nested.then_some((range, NESTED)),
                false => Some((range, "`%dprec` is left out, as the parser never forks.")),
            });
            let merge = marks.merge.as_ref().map(|range| (range, MERGE));
            let action = marks.action.as_ref();
            let predicate = action.filter(|it| self.source.text[it.start..].starts_with('%'));
            let predicate = predicate.map(|range| (range, PREDICATE));
            for (range, note) in [dprec, merge, predicate].into_iter().flatten() {
                draft.note_at(Place::new(self.source, range.start), note);
            }
        }
    }

    /// The `#[weight]` of an arm.
    pub fn weight(&self, production: ProductionId) -> Option<String> {
        let weight = self.model.grammar.production(production).weight;
        (self.has_forks && weight != 0).then(|| format!("#[weight({weight})]"))
    }
}

/// For each rule, whether a derivation from it can use a production that has a weight.
fn rules_with_weights(grammar: &Grammar) -> Vec<bool> {
    let (mut users, mut pending) = (vec![Vec::new(); grammar.rules().len()], Vec::new());
    for production in grammar.productions().map(|id| grammar.production(id)) {
        pending.extend((production.weight != 0).then_some(production.rule));
        for symbol in &production.symbols {
            if let Symbol::Rule(rule) = symbol {
                users[rule.index()].push(production.rule);
            }
        }
    }
    let mut holds_weight = vec![false; users.len()];
    while let Some(rule) = pending.pop() {
        holds_weight[rule.index()] = true;
        pending.append(&mut users[rule.index()]);
    }
    holds_weight
}
