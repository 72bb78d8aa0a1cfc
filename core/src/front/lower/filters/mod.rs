//! Makes [`Filter`](crate::grammar::Filter)s of the restrictions, and drops what flags and restrictions have
//! left unable to match.
//!
//! A filter bars some tokens at one place of a production. That says all of most restrictions, and costs
//! no state. Three cases need more: two tokens after `!`, a gap attribute on symbols that may be empty, and
//! a *mixed* state (see `lr::filters`). For those, `copies` splits a production into several, over copies of
//! rules that match only a part of what their originals do.

mod arms;
mod copies;
mod prune;
mod shape;

use super::Lowered;
use super::restrictions::Restriction;
use crate::analysis::Analysis;
use crate::diagnostic::Diagnostic;
use crate::front::spec::Spec;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId};
use crate::lr::{DeadItems, Mixed, mixed_filters};
use crate::machine::options::Algorithm;
use copies::{Halves, Splits, Written};
use std::collections::BTreeSet;

/// Each round of splitting resolves one class of tokens in each mixed state. Real grammars need one or two.
const MAX_ROUNDS: usize = 64;

/// `restrictions` has those of each production.
pub(super) fn apply(
    spec: &Spec,
    lowered: &mut Lowered,
    restrictions: &[Vec<Restriction>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_ll = matches!(spec.options.algorithm, Algorithm::Ll(_));
    let dead_items = if is_ll { DeadItems::Kept } else { DeadItems::Dropped };
    let (analysis, mut splits) = (Analysis::new(&lowered.grammar), Splits::new());
    let mut halves = Halves::Sharing;
    for _ in 0..MAX_ROUNDS {
        let Some(mut written) =
            copies::write_out(&lowered.grammar, &analysis, restrictions, &splits, halves)
        else {
            break;
        };
        prune::drop_dead_productions(spec, lowered, &mut written);
        let known = splits.clone();
        if !add_splits(&written, dead_items, halves, &mut splits) {
            diagnostics.extend(prune::errors(lowered, restrictions, &written));
            return adopt(spec, lowered, written);
        }
        // A rule that both halves of a split lead to can keep a state mixed: if it may be empty, if dead
        // items are kept, or if it is a start rule that begins with itself.
        if splits == known && std::mem::replace(&mut halves, Halves::Apart) == Halves::Apart {
            break;
        }
    }
    let site = restrictions.iter().flatten().next().map(|it| it.ban.site).unwrap_or_default();
    diagnostics.push(
        Diagnostic::error(
            site,
            "the `!` and the gap attributes of this grammar need too many copies of its rules",
        )
        .help("put them in front of tokens, or of rules that cannot be empty"),
    );
}

/// Notes how to split the productions of the mixed states, and tells whether there are any.
fn add_splits(
    written: &Written,
    dead_items: DeadItems,
    halves: Halves,
    splits: &mut Splits,
) -> bool {
    let grammar = &written.grammar;
    if !grammar.productions().any(|id| filters_a_rule(grammar, id)) {
        return false;
    }
    let mixed = mixed_filters(grammar, &Analysis::new(grammar), dead_items);
    for Mixed { kernel, tokens } in &mixed {
        let tokens: Vec<TokenId> = tokens.iter().collect();
        for place in kernel {
            // Nothing lies around a start rule, so its own productions are split.
            let (productions, position) = match &place.production {
                Some(id) => (std::slice::from_ref(id), place.dot),
                None => (grammar.alternatives(place.rule), 0),
            };
            for &id in productions {
                let is_own_start = |rule: RuleId| {
                    halves == Halves::Sharing && place.production.is_none() && rule == place.rule
                };
                if matches!(grammar.production(id).symbols.get(position), Some(&Symbol::Rule(rule)) if !is_own_start(rule))
                {
                    splits
                        .entry(written.sources[id.index()])
                        .or_default()
                        .insert((position, tokens.clone()));
                }
            }
        }
    }
    !mixed.is_empty()
}

fn filters_a_rule(grammar: &Grammar, id: ProductionId) -> bool {
    let production = grammar.production(id);
    production
        .filters
        .iter()
        .any(|it| matches!(production.symbols.get(it.position), Some(Symbol::Rule(_))))
}

/// Puts the new grammar in place of the old, and gives each copy the side tables of its original.
fn adopt(
    spec: &Spec,
    lowered: &mut Lowered,
    Written { mut grammar, originals, sources, .. }: Written,
) {
    let written = lowered.grammar.written.as_ref();
    grammar.written = written.map(|written| arms::for_copies(written, &grammar, &originals));
    for original in originals {
        lowered.rule_types.push(lowered.rule_types[original.index()]);
        lowered.origins.rules.push(lowered.origins.rules[original.index()].clone());
    }
    fn of_sources<T: Clone>(table: &[T], sources: &[ProductionId]) -> Vec<T> {
        sources.iter().filter_map(|source| table.get(source.index()).cloned()).collect()
    }
    let kept = BTreeSet::from_iter(&sources);
    lowered.origins.has_dropped_arms =
        kept.len() < lowered.grammar.productions().len() || !spec.flags.is_empty();
    lowered.recipes = of_sources(&lowered.recipes, &sources);
    lowered.plans = of_sources(&lowered.plans, &sources);
    lowered.origins.productions = of_sources(&lowered.origins.productions, &sources);
    for fork in &mut lowered.origins.forks {
        let old = crate::collections::distinct(std::mem::take(&mut fork.productions));
        fork.productions.extend(
            grammar.productions().filter(|id| old.binary_search(&sources[id.index()]).is_ok()),
        );
    }
    lowered.grammar = grammar;
}
