//! Looks for an input that a fix loses.
//!
//! Only a choice that declarations make can lose one. So the search takes sentences whose
//! derivations need the move that such a choice drops, in several contexts and with more and more
//! of their rules written out in other than the shortest way, and runs both machines on each.

use super::map::Map;
use super::routes::{Route, Routes, ways_out};
use super::sketch::Spine;
use super::{Budget, Recogniser, contexts};
use crate::analysis::Analysis;
use crate::collections::Interner;
use crate::explain::causes::Item;
use crate::grammar::{Grammar, Prefer, ProductionId, Resolution, RuleId, Symbol, TokenId};
use std::collections::BTreeMap;

/// How many contexts are tried for one choice, and about how many for all together.
const CONTEXTS_PER_CHOICE: usize = 16;
const CONTEXTS: usize = 128;
/// How many other ways of coming to the next token are tried in one context.
const DETOURS: usize = 8;

/// A start rule, and symbols that it derives, the first one last.
type Form = (RuleId, Vec<Symbol>);

/// What inputs are drawn from. It serves all edits that leave the productions as they are.
pub(in crate::explain) struct Sentences {
    pub(super) grammar: Grammar,
    pub(super) analysis: Analysis,
}

impl Sentences {
    pub fn of(grammar: &Grammar) -> Self {
        let grammar = without_error_arms(grammar);
        Self { analysis: Analysis::new(&grammar), grammar }
    }
}

/// An input that `before` accepts and `after` does not. `choices` are those over a reduction
/// before a token that the declarations of `after` make, the most suspect first. `beginnings`
/// are the productions that may no longer begin with a token.
pub(in crate::explain) fn lost_input(
    [before, after]: [Recogniser<'_>; 2],
    Sentences { grammar, analysis }: &Sentences,
    choices: &[(ProductionId, TokenId)],
    beginnings: &[(ProductionId, TokenId)],
    budget: &mut Budget,
) -> Option<(RuleId, Vec<TokenId>)> {
    let map = Map::new(grammar, analysis);
    let mut forms = match beginnings {
        [] => budget.lend_half(|budget| through_choices(&map, after.grammar, choices, budget)),
        _ => beginnings.iter().filter_map(|&it| beginning_with(&map, it)).flatten().collect(),
    };
    let (mut seen, mut variations) = (Interner::default(), Vec::new());
    while !forms.is_empty() {
        let mut sentences = Vec::new();
        budget.lend_half(|budget| {
            forms.iter().try_for_each(|form| {
                sentences.push((form.0, write_out(&map, form, None, budget)?));
                Some(())
            })
        });
        sentences.sort_by_key(|(_, tokens)| tokens.len());
        for (start, tokens) in sentences {
            let key = tokens.iter().map(|token| token.index()).chain([start.index()]);
            if seen.insert(&key.collect::<Vec<_>>())
                && !after.accepts(start, &tokens, budget)?
                && before.accepts(start, &tokens, budget)?
            {
                return Some((start, tokens));
            }
        }
        budget.lend_half(|budget| {
            let mut vary = |form| write_out(&map, form, Some(&mut variations), budget).map(drop);
            forms.iter().try_for_each(&mut vary)
        });
        forms = std::mem::take(&mut variations);
    }
    None
}

/// The same productions, but those with `error` derive nothing, since no input has that token.
fn without_error_arms(grammar: &Grammar) -> Grammar {
    let mut copy = grammar.clone();
    let error = grammar.tokens().find(|&token| grammar.name(token) == "error").map(Symbol::Token);
    let nothing = Symbol::Rule(copy.add_rule(""));
    let mut productions =
        Vec::from_iter(grammar.productions().map(|id| grammar.production(id).clone()));
    for symbol in productions.iter_mut().flat_map(|production| &mut production.symbols) {
        if Some(*symbol) == error {
            *symbol = nothing;
        }
    }
    copy.set_productions(productions);
    copy
}

/// Forms in which the production begins with the token.
fn beginning_with(
    map: &Map<'_>,
    (production, token): (ProductionId, TokenId),
) -> Option<Vec<Form>> {
    map.analysis.production_is_productive(production).then_some(())?;
    let item = map.item(Item { position: 0, ..Item::end(map.grammar, production) });
    let (start, before, after) = around(map, &ways_out(map), vec![item])?;
    let (routes, mut detours) = (Routes::new(map, token), Vec::new());
    let direct = led_by_token(map, &routes, after, Some(&mut detours));
    let detours = detours.into_iter().take(DETOURS).map(|it| led_by_token(map, &routes, it, None));
    let form = |after: Vec<usize>| {
        let symbols = after.iter().chain(&before).map(|&it| map.items.symbol(it));
        (start, symbols.filter(|&it| it != TokenId::END.into()).collect())
    };
    Some([direct].into_iter().chain(detours).map(form).collect())
}

/// Forms whose derivations make the moves that the declarations of `edited` drop: first those that
/// come to the next token in the cheapest way, and then those with a detour.
fn through_choices(
    map: &Map<'_>,
    edited: &Grammar,
    choices: &[(ProductionId, TokenId)],
    budget: &mut Budget,
) -> Vec<Form> {
    let (ways_out, mut routes) = (ways_out(map), BTreeMap::new());
    let mut forms = [Vec::new(), Vec::new()];
    let count = (CONTEXTS / choices.len().max(1)).clamp(1, CONTEXTS_PER_CHOICE);
    let end_of = |production| map.item(Item::end(edited, production));
    for &(production, token) in choices {
        if budget.0 == 0 || !map.analysis.production_is_productive(production) {
            continue;
        }
        let routes = &*routes.entry(token).or_insert_with(|| {
            budget.spend(map.grammar.rules().len());
            Routes::new(map, token)
        });
        let (ending, mut rivals) = (end_of(production), map.uses(routes.token.into()).to_vec());
        if edited.production(production).prefer == Some(Prefer::Reduce) {
            let can_end = |&id: &ProductionId| {
                map.analysis.production_is_productive(id)
                    && map.analysis.follow(edited.production(id).rule).contains(token)
            };
            rivals.extend(edited.productions().filter(can_end).map(end_of));
        }
        budget.spend(rivals.len());
        rivals.retain(|&rival| rival != ending && map.walk_back([ending, rival]).is_some());
        let mut pairs = budget
            .lend_half(|budget| contexts::shared(map, routes, (ending, &rivals), count, budget));
        // An algorithm that merges contexts makes the choice where only one move is right, too.
        if pairs.is_empty() {
            let apart = |&rival| [ending, rival].map(|item| contexts::separate(map, routes, item));
            pairs.extend(rivals.iter().take(count).map(apart));
        }
        let dropped = match edited.resolve(production, token) {
            Some(Resolution::Shift) => 0..1,
            Some(Resolution::Reduce) => 1..2,
            _ => 0..2,
        };
        for spine in pairs.iter().flat_map(|pair| &pair[dropped.clone()]) {
            let Some((start, before, after)) = around(map, &ways_out, spine.clone()) else {
                continue;
            };
            let mut detours = Vec::new();
            let direct = led_by_token(map, routes, after, Some(&mut detours));
            let detours =
                detours.into_iter().take(DETOURS).map(|it| led_by_token(map, routes, it, None));
            for (index, after) in [direct].into_iter().chain(detours).enumerate() {
                budget.spend(before.len() + after.len());
                let symbols = after.iter().chain(&before).map(|&it| map.items.symbol(it));
                forms[index.min(1)]
                    .push((start, symbols.filter(|&it| it != TokenId::END.into()).collect()));
            }
        }
    }
    forms.concat()
}

/// A start rule, and the symbols that it has before and after the point, the first one last.
fn around(
    map: &Map<'_>,
    ways_out: &[Route],
    mut spine: Spine,
) -> Option<(RuleId, Vec<usize>, Vec<usize>)> {
    while let Some(rule) = map.rule(spine[spine.len() - 1]) {
        spine.push(ways_out[rule.index()]?.1);
    }
    let before =
        spine.iter().flat_map(|&item| map.items.next[item - map.dot(item)..item].iter().rev());
    let rests =
        spine.iter().enumerate().map(|(depth, item)| map.rest(item + usize::from(depth > 0)));
    let start = map.items.dotted[spine[spine.len() - 1]].rule;
    Some((start, before.copied().collect(), rests.flatten().rev().copied().collect()))
}

/// Expands the first of `symbols`, which are reversed, until it is the token of `routes`. Adds to
/// `detours` what each step would give with another production.
fn led_by_token(
    map: &Map<'_>,
    routes: &Routes,
    mut symbols: Vec<usize>,
    mut detours: Option<&mut Vec<Vec<usize>>>,
) -> Vec<usize> {
    while let Some(Symbol::Rule(rule)) = symbols.last().map(|&symbol| map.items.symbol(symbol)) {
        let Some((_, item)) = routes.begin[rule.index()] else {
            if !map.analysis.nullable(rule) {
                break;
            }
            symbols.pop();
            continue;
        };
        symbols.pop();
        if let Some(detours) = detours.as_mut().filter(|detours| detours.len() < DETOURS) {
            let leads =
                map.items.initial[rule.index()].iter().filter_map(|&it| routes.lead(map, it));
            for (_, other) in leads.filter(|lead| lead.1 != item) {
                detours.push(symbols.iter().chain(map.rest(other).iter().rev()).copied().collect());
            }
        }
        symbols.extend(map.rest(item).iter().rev());
    }
    symbols
}

/// The shortest sentence of `form`. Adds to `variations` the forms that leave its derivation at
/// one step.
fn write_out(
    map: &Map<'_>,
    (start, symbols): &Form,
    mut variations: Option<&mut Vec<Form>>,
    budget: &mut Budget,
) -> Option<Vec<TokenId>> {
    let (mut tokens, mut pending) = (Vec::new(), symbols.clone());
    let reversed = |id| map.grammar.production(id).symbols.iter().rev().copied();
    while let Some(symbol) = pending.pop() {
        budget.spend(1)?;
        let rule = match symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Token(token) => {
                tokens.push(token);
                continue;
            }
        };
        let shortest = map.analysis.shortest_production(rule)?;
        if let Some(variations) = &mut variations {
            for &other in map.grammar.alternatives(rule) {
                if other != shortest && map.analysis.production_is_productive(other) {
                    budget.spend(1 + pending.len() + tokens.len())?;
                    let read = tokens.iter().rev().map(|&token| Symbol::Token(token));
                    let form = pending.iter().copied().chain(reversed(other)).chain(read);
                    variations.push((*start, form.collect()));
                }
            }
        }
        pending.extend(reversed(shortest));
    }
    Some(tokens)
}
