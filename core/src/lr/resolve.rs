//! From an automaton and its lookaheads to a table: precedence, pruning, and what conflicts remain.

use super::automaton::{Automaton, Lookaheads, NOWHERE, State};
use super::cores::{Core, Cores};
use super::limit::Budget;
use super::table::{Conflict, Row, Settled, Table};
use crate::grammar::{Grammar, Resolution, RuleId, StateId, TokenId, TokenSet};
use std::sync::Arc;

/// Also returns the automaton without the shifts that precedence removed, if it removed any.
/// `None` past the size limit, against which each choice between moves counts as an item.
pub(super) fn table<'g>(
    grammar: &'g Grammar,
    cores: Arc<Cores>,
    automaton: &Automaton,
    lookaheads: Lookaheads,
) -> Option<(Table<'g>, Option<Automaton>)> {
    let (mut rows, mut pruned) = (Vec::new(), Automaton { states: Vec::new() });
    let (mut any_removed, mut budget) = (false, Budget::new());
    for (state, slots) in automaton.states.iter().zip(lookaheads) {
        let core = &cores.states[state.core];
        let (row, settled) = apply_precedence(grammar, state.core, core, slots);
        budget.spend(settled.len())?;
        let mut targets = state.targets.clone();
        for choice in settled.iter().filter(|choice| choice.resolution != Resolution::Shift) {
            let symbol = choice.token.index();
            if let Ok(index) = core.transitions.binary_search_by_key(&symbol, |next| next.symbol) {
                targets[index] = NOWHERE;
                any_removed = true;
            }
        }
        rows.push((row, settled));
        pruned.states.push(State { core: state.core, targets });
    }

    let reachable = pruned.reachable(&cores);
    let mut ids = Vec::new();
    let mut count = 0;
    for &reached in &reachable {
        ids.push(StateId::new(count));
        count += usize::from(reached);
    }
    let mut table = Table {
        grammar,
        cores,
        rows: Vec::new(),
        conflicts: Vec::new(),
        settled: Vec::new(),
        preferred: Vec::new(),
        forks: Vec::new(),
    };
    for (index, (mut row, settled)) in rows.into_iter().enumerate() {
        if reachable[index] {
            let state = ids[index];
            link(&mut row, &table.cores, &pruned.states[index].targets, &ids);
            table.settled.extend(settled.into_iter().map(|choice| Settled { state, ..choice }));
            let conflicts = conflicts(&row, state);
            budget.spend(conflicts.iter().map(|conflict| conflict.reductions.len()).sum())?;
            table.conflicts.extend(conflicts);
            table.rows.push(row);
        }
    }
    Some((table, any_removed.then_some(pruned)))
}

/// Accepting counts as a shift of the end of input, as it does in Bison.
pub(super) fn shifted_or_accepted(core: &Core) -> TokenSet {
    let mut shifted = core.shifted.clone();
    if core.accepts {
        shifted.insert(TokenId::END);
    }
    shifted
}

/// Applies precedence as Bison does: reductions go in order, and later ones no longer see a shift
/// that an earlier one removed.
fn apply_precedence(
    grammar: &Grammar,
    index: usize,
    core: &Core,
    slots: Vec<TokenSet>,
) -> (Row, Vec<Settled>) {
    let mut shifted = shifted_or_accepted(core);
    let (mut reductions, mut forbidden, mut settled) = (Vec::new(), Vec::new(), Vec::new());
    for &(production, slot) in &core.reductions {
        let mut lookaheads = core.reducing((production, slot), &slots);
        for token in shifted.overlaps([&lookaheads]).iter() {
            let Some(resolution) = grammar.resolve(production, token) else { continue };
            if resolution != Resolution::Shift {
                shifted.remove(token);
            }
            if resolution != Resolution::Reduce {
                lookaheads.remove(token);
            }
            if resolution == Resolution::Error {
                forbidden.push(token);
            }
            settled.push(Settled { state: StateId::new(0), token, production, resolution });
        }
        reductions.push((production, lookaheads));
    }
    // A default reduction must not take what a filter bars.
    for (_, barred) in &core.barred {
        let mut refused = barred.clone();
        refused.subtract(&shifted);
        reductions.iter().for_each(|(_, tokens)| refused.subtract(tokens));
        forbidden.extend(refused.iter());
    }
    forbidden.sort();
    forbidden.dedup();
    let (shifts, gotos) = (Vec::new(), Vec::new());
    (Row { core: index, slots, shifted, shifts, gotos, reductions, forbidden }, settled)
}

fn link(row: &mut Row, cores: &Cores, targets: &[usize], ids: &[StateId]) {
    let (core, token_count) = (&cores.states[row.core], cores.items.token_count);
    let (transitions, mut index) = (core.transitions.as_slice(), 0);
    row.shifts.reserve_exact(core.shift_count());
    while index < targets.len() {
        let (symbol, target) = (transitions[index].symbol, targets[index]);
        if symbol >= token_count {
            row.gotos.push((RuleId::new(symbol - token_count), ids[target]));
        } else if target == NOWHERE {
            row.shifted.remove(TokenId::new(symbol));
        } else {
            row.shifts.push((TokenId::new(symbol), ids[target]));
        }
        index += 1;
    }
}

fn conflicts(row: &Row, state: StateId) -> Vec<Conflict> {
    let tokens = row.shifted.overlaps(row.reductions.iter().map(|(_, tokens)| tokens));
    let conflicts = tokens.iter().map(|token| Conflict {
        state,
        token,
        shift: row.shifted.contains(token),
        reductions: row.reductions_on(token).collect(),
    });
    conflicts.collect()
}
