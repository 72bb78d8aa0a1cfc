//! An LR table as a machine.

use crate::diagnostic::origins::Origins;
use crate::grammar::{StateId, TokenId};
use crate::lr::{Conflict, Table};
use crate::machine::{Machine, Move, State};

/// The conflicts in `resolved`, which is in order of state, go to the shift or else the earliest
/// production. The table's other conflicts stay, as several moves on one token.
pub fn convert(table: &Table<'_>, mut resolved: &[Conflict]) -> Machine {
    let states = table.states().map(|id| {
        let here;
        (here, resolved) = resolved.split_at(resolved.partition_point(|found| found.state == id));
        state(table, id, here)
    });
    Machine {
        states: states.collect(),
        starts: table.states().take(table.grammar().starts().len()).collect(),
    }
}

/// Puts the choices at forks in the order of their arms, which is how readings of one weight rank.
/// Productions are in another: those of templates and lists come last.
pub fn order_as_written(machine: &mut Machine, origins: &Origins) {
    for state in &mut machine.states {
        state.moves.sort_by_key(|(step, _)| match step {
            Move::Reduce(id) => Some(origins.productions[id.index()].site),
            _ => None,
        });
    }
}

fn state(table: &Table<'_>, id: StateId, resolved: &[Conflict]) -> State {
    let (row, items) = (&table.rows[id.index()], &table.cores.items);
    let mut moves = Vec::new();
    for (production, tokens) in &row.reductions {
        let mut tokens = tokens.clone();
        let lost =
            resolved.iter().filter(|found| found.shift || found.reductions[0] != *production);
        for token in lost.map(|found| found.token).chain(row.forbidden.iter().copied()) {
            tokens.remove(token);
        }
        if !tokens.is_empty() {
            moves.push((Move::Reduce(*production), tokens));
        }
    }
    if row.shifted.contains(TokenId::END) {
        let mut end = table.grammar().token_set();
        end.insert(TokenId::END);
        moves.push((Move::Accept, end));
    }
    let kernel = table.cores.states[row.core].kernel.iter().map(|&item| items.dotted[item]);
    State {
        symbol: table.symbol(id),
        kernel: kernel.filter_map(|place| Some((place.production?, place.dot))).collect(),
        shifts: row.shifts.clone(),
        moves,
        forbidden: row.forbidden.clone(),
        gotos: row.gotos.clone(),
    }
}
