//! Groups conflicts by what the user would change to be rid of them.

use super::{Decision, Kind};
use crate::collections::order_by_key;
use crate::diagnostic::origins::Origins;
use crate::diagnostic::{Site, names};
use crate::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol, TokenId};
use crate::ll::descent::{self, Choice};
use crate::lr::{self, Table};
use std::collections::{BTreeMap, BTreeSet};

/// A way on from a place in a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Item {
    /// `None` after the whole of the start rule `rule`.
    pub production: Option<ProductionId>,
    pub rule: RuleId,
    pub position: usize,
    pub step: Decision,
}

/// Two moves that compete for a token. A conflict of three moves has several item conflicts.
#[derive(Clone, Debug)]
pub(super) struct ItemConflict {
    pub kind: Kind,
    pub state: StateId,
    pub token: TokenId,
    /// The token's column in the table, where its gap matters.
    pub column: TokenId,
    /// The production that ends, if one does.
    pub first: Item,
    /// Never empty. A shift can have several ways.
    pub second: Vec<Item>,
    /// If the first way ends with an operand and the token would continue it: the operand's rule.
    pub operand: Option<RuleId>,
}

/// An item conflict in terms that survive a change to the grammar.
pub(super) type Signature = (TokenId, Site, Option<Site>);

/// Item conflicts that share one of these have the same cause. A rule is known by its site, so that
/// the instances of a template, or of a rule with flags, get one report and one fix.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Operand(Site),
    Ending(Site),
    Against(Site, Site),
    Rules(Site, Site),
    Arms(Site, Site),
    Choosing(Site, TokenId),
}

impl Item {
    fn new(grammar: &Grammar, production: ProductionId, position: usize, step: Decision) -> Self {
        Self {
            production: Some(production),
            rule: grammar.production(production).rule,
            position,
            step,
        }
    }

    pub fn end(grammar: &Grammar, production: ProductionId) -> Self {
        Self::new(grammar, production, grammar.production(production).symbols.len(), Decision::End)
    }

    pub fn symbols(self, grammar: &Grammar) -> &[Symbol] {
        self.production.map_or(&[], |production| &grammar.production(production).symbols)
    }

    pub fn site(self, origins: &Origins) -> Site {
        match self.production {
            Some(production) => origins.productions[production.index()].site,
            None => origins.rules[self.rule.index()].site,
        }
    }
}

impl ItemConflict {
    /// The productions that one of its moves would end.
    pub fn endings(&self) -> impl Iterator<Item = ProductionId> {
        let items = [self.first, self.second[0]].into_iter();
        items.filter(|item| item.step == Decision::End).filter_map(|item| item.production)
    }

    pub fn signature(&self, origins: &Origins) -> Signature {
        let (first, second) = (self.first.site(origins), self.second[0].site(origins));
        match self.kind {
            Kind::ShiftReduce | Kind::FirstFollow => (self.token, first, None),
            _ => (self.token, first.min(second), Some(first.max(second))),
        }
    }

    /// The move that a fork takes if its readings weigh the same: reading on, or else ending the
    /// earlier arm. `None` if both moves end the same arm.
    pub fn tie_winner(&self, origins: &Origins) -> Option<usize> {
        let [first, second] = [self.first, self.second[0]].map(|it| it.site(origins));
        match self.kind {
            Kind::ReduceReduce => (first != second).then_some(usize::from(second < first)),
            _ => Some(1),
        }
    }

    fn keys(&self, origins: &Origins) -> Vec<Key> {
        let (first, second) = (self.first, self.second[0]);
        let (site, other_site) = (first.site(origins), second.site(origins));
        let arms = Key::Arms(site.min(other_site), site.max(other_site));
        let declared = |rule: RuleId| origins.rules[rule.index()].site;
        let (rule, other_rule) = (declared(first.rule), declared(second.rule));
        match (self.operand, self.kind) {
            (Some(operand), _) => vec![Key::Operand(declared(operand))],
            (_, Kind::ShiftReduce | Kind::FirstFollow) => {
                vec![Key::Ending(site), Key::Against(rule, other_site)]
            }
            (_, Kind::FirstFirst) => vec![arms, Key::Choosing(rule, self.token)],
            (_, Kind::ReduceReduce) if rule == other_rule => vec![arms],
            (_, Kind::ReduceReduce) => vec![Key::Rules(rule.min(other_rule), rule.max(other_rule))],
        }
    }
}

/// The item conflicts of each cause, the causes in the order of their first production.
pub(super) fn group(
    mut item_conflicts: Vec<ItemConflict>,
    origins: &Origins,
) -> Vec<Vec<ItemConflict>> {
    item_conflicts.sort_by_key(|conflict| (conflict.first.production, conflict.token));
    let (mut causes, mut known) = (Vec::new(), BTreeMap::new());
    for conflict in item_conflicts {
        let keys = conflict.keys(origins);
        let cause = keys.iter().find_map(|key| known.get(key).copied()).unwrap_or(causes.len());
        for key in keys {
            known.entry(key).or_insert_with(|| cause);
        }
        if cause == causes.len() {
            causes.push(Vec::new());
        }
        causes[cause].push(conflict);
    }
    causes
}

/// The result of `work` for each cause, in order. It gets the cause, and how many are still to do.
/// Budgets may not last, so the causes with the most conflicts are worked on first.
pub(super) fn largest_first<T>(
    causes: &[Vec<ItemConflict>],
    mut work: impl FnMut(&[ItemConflict], usize) -> T,
) -> Vec<T> {
    let order = order_by_key(causes, |cause| std::cmp::Reverse(cause.len()));
    let mut results = Vec::new();
    for (done, place) in order.into_iter().enumerate() {
        results.push((place, work(&causes[place], causes.len() - done)));
    }
    results.sort_by_key(|&(place, _)| place);
    results.into_iter().map(|(_, result)| result).collect()
}

pub(super) fn of_lr(table: &Table<'_>, conflicts: &[lr::Conflict]) -> Vec<ItemConflict> {
    let grammar = table.grammar();
    let (mut item_conflicts, mut operands) = (Vec::new(), Operands::new(grammar));
    let end = |id| Item::end(grammar, id);
    for &lr::Conflict { state, token: column, shift, ref reductions } in conflicts {
        let token = grammar.columns().base(column);
        if shift {
            let (second, kernel) = (shift_ways(table, state, column), kernel_ways(table, state));
            item_conflicts.extend(reductions.iter().map(|&production| {
                let first = end(production);
                // The operator may be a rule of its own, whose token is shifted by the closure.
                let by_closure = second.iter().any(|way| way.position == 0);
                let mut rivals = second.iter().chain(kernel.iter().filter(|_| by_closure));
                let operand = rivals.find_map(|&rival| operands.shared(first, rival));
                ItemConflict {
                    kind: Kind::ShiftReduce,
                    state,
                    token,
                    column,
                    first,
                    second: second.clone(),
                    operand,
                }
            }));
        }
        item_conflicts.extend(reductions[1..].iter().map(|&production| {
            let (first, second) = (end(reductions[0]), vec![end(production)]);
            ItemConflict {
                kind: Kind::ReduceReduce,
                state,
                token,
                column,
                first,
                second,
                operand: None,
            }
        }));
    }
    item_conflicts
}

fn kernel_ways(table: &Table<'_>, state: StateId) -> Vec<Item> {
    let kernel = &table.cores.states[table.rows[state.index()].core].kernel;
    let ways = kernel.iter().map(|&item| {
        let place = table.cores.items.dotted[item];
        let step = if place.production.is_some() { Decision::Continue } else { Decision::Accept };
        Item { production: place.production, rule: place.rule, position: place.dot, step }
    });
    ways.collect()
}

fn shift_ways(table: &Table<'_>, state: StateId, token: TokenId) -> Vec<Item> {
    match table.action(state, token) {
        Some(lr::Action::Shift(target)) => {
            let ways = kernel_ways(table, target).into_iter();
            ways.map(|way| Item { position: way.position - 1, ..way }).collect()
        }
        _ => kernel_ways(table, state)
            .into_iter()
            .filter(|way| way.step == Decision::Accept)
            .collect(),
    }
}

pub(super) fn of_ll(grammar: &Grammar, conflicts: &[descent::Conflict]) -> Vec<ItemConflict> {
    let (mut item_conflicts, mut operands) = (Vec::new(), Operands::new(grammar));
    for &descent::Conflict { state, token: column, ref choices } in conflicts {
        let token = grammar.columns().base(column);
        let ways = choices.iter().map(|choice| match *choice {
            Choice::Read { production, position } => {
                Item::new(grammar, production, position, Decision::Continue)
            }
            Choice::Finish { production, position } => {
                Item::new(grammar, production, position, Decision::End)
            }
            Choice::Leave { production, position } => {
                let is_last = position == grammar.production(production).symbols.len();
                Item::new(
                    grammar,
                    production,
                    position,
                    if is_last { Decision::End } else { Decision::Return },
                )
            }
        });
        let ways: Vec<Item> = ways.collect();
        for &other in ways.iter().skip(1) {
            let (mut first, mut second) = (ways[0], other);
            if first.step == Decision::Continue && second.step != Decision::Continue {
                (first, second) = (second, first);
            }
            let kind = if first.step == second.step { Kind::FirstFirst } else { Kind::FirstFollow };
            let operand = operands.shared(first, second);
            item_conflicts.push(ItemConflict {
                kind,
                state,
                token,
                column,
                first,
                second: vec![second],
                operand,
            });
        }
    }
    item_conflicts
}

/// Recognises two operators that compete for one operand.
struct Operands<'a> {
    grammar: &'a Grammar,
    forms: BTreeMap<RuleId, Vec<bool>>,
}

impl<'a> Operands<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, forms: BTreeMap::new() }
    }

    /// The rule that `ending` ends with and `rival` begins with, if both are forms of that rule.
    fn shared(&mut self, ending: Item, rival: Item) -> Option<RuleId> {
        let grammar = self.grammar;
        let (&[_, .., Symbol::Rule(operand)], &[head, _, ..]) =
            (ending.symbols(grammar), rival.symbols(grammar))
        else {
            return None;
        };
        let competes =
            ending.step == Decision::End && rival.step == Decision::Continue && rival.position == 1;
        let forms = self.forms.entry(operand).or_insert_with(|| forms(grammar, operand));
        let are_forms = forms[ending.rule.index()] && forms[rival.rule.index()];
        (competes && head == operand.into() && are_forms).then_some(operand)
    }
}

/// Whether each rule is `rule`, or one that it can consist of alone, under any flags or restrictions.
pub(super) fn forms(grammar: &Grammar, rule: RuleId) -> Vec<bool> {
    let (mut found, mut pending) = (vec![false; grammar.rules().len()], vec![rule]);
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut found[rule.index()], true) {
            continue;
        }
        for &production in grammar.alternatives(rule) {
            if let [Symbol::Rule(form)] = grammar.production(production).symbols[..] {
                pending.push(form);
            }
        }
    }
    let declared = |rule: RuleId| names::declared(grammar, rule);
    if grammar.rules().any(|it| declared(it) != grammar.name(it)) {
        let known =
            BTreeSet::from_iter(grammar.rules().filter(|it| found[it.index()]).map(declared));
        grammar.rules().for_each(|it| found[it.index()] |= known.contains(&declared(it)));
    }
    found
}
