//! Assembles the tables that the runtime reads, for the macro, the command and the tests.

mod facts;
mod vocabulary;

pub use super::finish::Exits;
pub use super::roles::Inspection;
pub use facts::{Facts, StateFacts};
pub use sentential_format::tables::{Insertion, Lookahead};
pub use vocabulary::{Form, ImpliedToken, Vocabulary, Word};

use super::options::Optimize;
use super::pack::{Packed, Rows, check_machine, pack, symbol_number};
use super::units::{Merged, Merger};
use super::{Machine, depth};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use facts::kind;
use sentential_format::gap::{Columns, Implied};
use sentential_format::tables::Tables;

/// Up to this many pairs of a state and a token, the rows are exact. Python has 120,000, and
/// JavaScript 1,650,000. With `optimize = size` the limit is lower, where exact rows add only a few kilobytes.
const MAX_EXACT_CELLS: usize = 2_000_000;
const MAX_EXACT_CELLS_FOR_SIZE: usize = 4_000;
/// Eliminating unit reductions may double the states and the shifts, or add this many if that is more.
const MIN_SPARE_STATES: usize = 2_000;
const MIN_SPARE_SHIFTS: usize = 100_000;

/// A packed machine. With the [`Facts`] of its grammar, it makes the format's [`Tables`].
pub struct MachineTables {
    pub packed: Packed,
    pub states: StateFacts,
    pub exits: Exits,
    /// The first state for each of the grammar's start rules.
    pub starts: Vec<u16>,
}

impl Facts {
    /// The machine as it is: each reduction is made, and the states keep their numbers.
    pub fn plain_tables(&self, grammar: &Grammar, machine: &Machine) -> MachineTables {
        // Without forks these tables are read only at an error, where speed does not matter.
        let has_forks = machine.has_forks(grammar);
        let rows = if has_forks { self.fastest_rows(grammar, machine) } else { Rows::Compact };
        self.pack(grammar, machine, self.states.clone(), rows)
    }

    /// The tables that the engine's loop is fastest on. They leave out the unit reductions that
    /// `is_idle`, which are those that no sink has any use for.
    pub fn fast_tables(
        &self,
        grammar: &Grammar,
        machine: &Machine,
        is_idle: impl Fn(ProductionId) -> bool,
    ) -> MachineTables {
        let merged = self.without_units(grammar, machine, is_idle);
        let (machine, states) = match &merged {
            Some(Merged { machine, members }) => (machine, self.states.of_merged(members)),
            None => (machine, self.states.clone()),
        };
        self.pack(grammar, machine, states, self.fastest_rows(grammar, machine))
    }

    fn fastest_rows(&self, grammar: &Grammar, machine: &Machine) -> Rows {
        let limit = match self.optimize {
            Some(Optimize::Size) => MAX_EXACT_CELLS_FOR_SIZE,
            _ => MAX_EXACT_CELLS,
        };
        let is_small = machine.states.len() * grammar.tokens().len() <= limit;
        if is_small { Rows::Exact } else { Rows::Compact }
    }

    fn without_units(
        &self,
        grammar: &Grammar,
        machine: &Machine,
        is_idle: impl Fn(ProductionId) -> bool,
    ) -> Option<Merged> {
        let openers = self.max_depth.map(|_| depth::openers(grammar));
        let nests = |symbol| openers.as_ref().is_some_and(|it| it[symbol_number(grammar, symbol)]);
        // A merged state has the flags of its first member. Errors and repairs read those of keywords
        // and punctuation from cells under the top, which must be the cells of such tokens.
        let is_plain = |symbol: Symbol| match symbol {
            Symbol::Token(it) => {
                self.insertions[it.index()] != Insertion::Fixed as u8
                    && self.texts[it.index()].is_empty()
                    && Some(kind(it)) != self.error_token
            }
            Symbol::Rule(_) => true,
        };
        let can_go = |id: ProductionId| {
            let production = grammar.production(id);
            let [symbol] = production.symbols[..] else { return false };
            is_plain(symbol)
                && !(nests(symbol) || nests(production.rule.into()))
                && production.weight == 0
                && is_idle(id)
        };
        let is_idle = Vec::from_iter(grammar.productions().map(can_go));
        let shifts: usize = machine.states.iter().map(|state| state.shifts.len()).sum();
        let spare = (machine.states.len().max(MIN_SPARE_STATES), shifts.max(MIN_SPARE_SHIFTS));
        let error_token = self.error_token.map(|kind| TokenId::new(kind.index()));
        let merged = Merger::new(grammar, machine, &is_idle, error_token, spare).merge()?;
        check_machine(grammar, &merged.machine).is_ok().then_some(merged)
    }

    fn pack(
        &self,
        grammar: &Grammar,
        machine: &Machine,
        states: StateFacts,
        style: Rows,
    ) -> MachineTables {
        let packed = pack(grammar, machine, style, self.lookahead == Lookahead::Unbounded);
        MachineTables {
            exits: Exits::new(grammar, machine, &self.cheapest, &packed.rule_codes),
            packed,
            states,
            starts: machine.starts.iter().map(|start| start.index() as u16).collect(),
        }
    }

    /// The tables for running a parser without compiling it. Errors keep the names in them for good,
    /// so they are never freed.
    pub fn leak(&self, tables: MachineTables) -> &'static Tables {
        let MachineTables { packed, states, exits, .. } = tables;
        let facts = self.clone();
        let literals = facts.literals.into_iter().map(|(token, text)| (token, &*text.leak()));
        let labels = facts
            .labels
            .into_iter()
            .map(|(label, first, whole)| (&*label.leak(), &*first.leak(), &*whole.leak()));
        let implied = facts.implied.into_iter().map(|it| Implied {
            token: kind(it.token),
            at_new_line: it.at_new_line,
            before: it.before.map(|tokens| &*Vec::from_iter(tokens.into_iter().map(kind)).leak()),
        });
        Box::leak(Box::new(Tables {
            weights: packed.weights.clone().leak(),
            automaton: packed.leak(),
            opener_steps: states.encode_opener_steps().leak(),
            symbols: states.symbols.leak(),
            flags: states.flags.leak(),
            exit_rows: exits.rows.leak(),
            exits: exits.records.leak(),
            closers: states.closers.leak(),
            awaited: states.awaited.leak(),
            pairs: facts.pairs.leak(),
            openers: facts.openers.leak(),
            tokens: Vec::from_iter(facts.tokens.into_iter().map(|name| &*name.leak())).leak(),
            literals: Vec::from_iter(literals).leak(),
            texts: Vec::from_iter(facts.texts.into_iter().map(|text| &*text.leak())).leak(),
            insertions: facts.insertions.leak(),
            labels: Vec::from_iter(labels).leak(),
            columns: Columns(facts.columns.leak()),
            implied: Vec::from_iter(implied).leak(),
            error_token: facts.error_token,
            max_depth: facts.max_depth,
            lookahead: facts.lookahead,
            has_prefixes: facts.has_prefixes,
            has_conditions: facts.has_conditions,
        }))
    }
}
