//! What an algorithm makes of a grammar, in the terms in which a fix is judged.

use crate::analysis::{Analysis, cycles};
use crate::collections::distinct;
use crate::explain::Kind;
use crate::explain::causes::{self, ItemConflict};
use crate::grammar::{Grammar, ProductionId, Resolution, TokenId};
use crate::ll::descent::Descent;
use crate::lr::{Conflict, Construction, Table};
use crate::machine::attempt::{Attempt, LrAttempt};
use crate::machine::lookahead::{Family, fork_hanging_on, hanging_on};
use crate::machine::options::{Algorithm, Options};
use crate::machine::quiet::counts;
use crate::machine::{Machine, Move, from_lr};

/// What a production, an item conflict or a state of an LL machine adds to the cost, in items.
const OVERHEAD: usize = 10;
/// The same for a choice between moves that IELR traces back. Unoptimised, awk's grammar takes
/// eight times as long under IELR as under LALR, with about the same states.
const TRACING: usize = 150;

#[derive(Clone)]
pub(in crate::explain) struct Build {
    /// It has all the moves of each conflict.
    pub machine: Machine,
    pub conflicts: Vec<ItemConflict>,
    /// The shift/reduce and reduce/reduce conflicts, as Bison counts them.
    pub counts: (usize, usize),
    /// The choices over a reduction before a token that declarations make, in order.
    pub choices: Vec<(ProductionId, TokenId)>,
    /// The productions whose reduction is left to parse time.
    pub forked: Vec<ProductionId>,
    /// Whether it could reduce for ever, however its conflicts were settled.
    pub is_endless: bool,
    /// The work of building it, in items.
    pub cost: usize,
}

impl Build {
    /// `None` for any fault that is worse than conflicts. `steps` are for looking further ahead.
    pub fn new(grammar: &Grammar, options: &Options, steps: &mut usize) -> Option<Self> {
        let analysis = Analysis::new(grammar);
        if !cycles(grammar, &analysis).is_empty() {
            return None;
        }
        match Attempt::within(grammar, options.algorithm, steps) {
            Attempt::Lr(LrAttempt { table, conflicts }) => {
                let build = Self::of_lr(&table, &analysis, &conflicts, options.algorithm);
                let hangs = !options.families.is_empty()
                    && hangs_on_condition(grammar, &from_lr::convert(&table, &conflicts), options);
                (!build.is_endless && !hangs).then_some(build)
            }
            Attempt::Ll(descent) => {
                let hangs = descent.conflicts.is_empty()
                    && hangs_on_condition(grammar, &descent.machine, options);
                (!hangs).then(|| Self::of_ll(grammar, &descent))
            }
            Attempt::LeftRecursive(_) | Attempt::TooLarge(_) => None,
        }
    }

    pub fn of_lr(
        table: &Table<'_>,
        analysis: &Analysis,
        conflicts: &[Conflict],
        algorithm: Algorithm,
    ) -> Self {
        let item_conflicts = causes::of_lr(table, conflicts);
        let settled = table.settled().iter().map(|choice| (choice.production, choice.token));
        let items = table.rows.iter().map(|row| table.cores.states[row.core].item_count());
        let traced = match algorithm.construction() {
            Construction::Ielr => table.settled().len() + table.conflicts().len(),
            _ => 0,
        };
        Self {
            machine: from_lr::convert(table, &[]),
            counts: counts(conflicts),
            choices: distinct(settled.chain(table.preferred.iter().copied()).collect()),
            forked: table.forks.iter().flat_map(|fork| &fork.reductions).copied().collect(),
            is_endless: table.endless_reduction(analysis, conflicts).is_some(),
            cost: items.sum::<usize>()
                + OVERHEAD * (table.grammar().productions().len() + item_conflicts.len())
                + TRACING * traced,
            conflicts: item_conflicts,
        }
    }

    pub fn of_ll(grammar: &Grammar, descent: &Descent) -> Self {
        let conflicts = causes::of_ll(grammar, &descent.conflicts);
        let size = grammar.productions().len() + descent.machine.states.len() + conflicts.len();
        Self {
            machine: descent.machine.clone(),
            conflicts,
            counts: (0, 0),
            choices: distinct(descent.resolved.clone()),
            forked: Vec::new(),
            is_endless: false,
            cost: OVERHEAD * size,
        }
    }

    /// Where LL builds no machine, IELR's shows what the declarations make of the language.
    pub fn in_place_of_ll(grammar: &Grammar, analysis: &Analysis) -> Option<Self> {
        let table = Table::new(grammar, Construction::Ielr).ok()?;
        Some(Self::of_lr(&table, analysis, table.conflicts(), Algorithm::Ielr))
    }

    /// The same LR states, with the conflicts settled that `declared` has new declarations for. It
    /// leaves those with several reductions, and those where a reduction of nothing would win,
    /// which might then never end.
    pub fn settled(&self, declared: &Grammar, analysis: &Analysis) -> Self {
        let mut build = self.clone();
        build.conflicts.retain(|conflict| {
            let (state, token) =
                (&mut build.machine.states[conflict.state.index()], conflict.column);
            let mut moves = state.moves.iter_mut().filter(|(_, tokens)| tokens.contains(token));
            let (Kind::ShiftReduce, Some((Move::Reduce(id), tokens)), None) =
                (conflict.kind, moves.next(), moves.next())
            else {
                return true;
            };
            match declared.resolve(*id, token) {
                Some(Resolution::Shift) => tokens.remove(token),
                Some(Resolution::Reduce) if !analysis.nullable(conflict.first.rule) => {
                    state.shifts.retain(|shift| shift.0 != token);
                }
                _ => return true,
            }
            build.choices.push((*id, token));
            build.counts.0 -= 1;
            false
        });
        Self { choices: distinct(build.choices), ..build }
    }
}

fn hangs_on_condition(grammar: &Grammar, machine: &Machine, options: &Options) -> bool {
    options.families.iter().any(|members| {
        let family = Family { members, may_end_input: options.has_prefixes };
        match options.algorithm.lookahead() {
            _ if options.algorithm.has_forks(grammar) => {
                fork_hanging_on(grammar, machine, family).is_some()
            }
            k => k > 1 && hanging_on(grammar, machine, k, family).is_some(),
        }
    })
}
