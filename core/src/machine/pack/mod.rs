//! Compresses a machine into the byte strings that the runtime's table driver reads.
//!
//! Each state's most common move is its default, and each rule's most common goto is its default.
//! The other entries form sparse rows, which are laid over one another in a single array of cells.

mod comb;

use super::{Machine, Move, State, depth, finish};
use crate::grammar::{Grammar, ProductionId, RuleId, StateId, Symbol, TokenId};
use comb::Row;
pub use sentential_format::tables::MAX_ENTRIES;
use sentential_format::tables::{
    ACCEPT, FINISHES, FORK, MOVE_BYTES, NESTS, NONE, PREDICT, REDUCE, REDUCE_EMPTY, RETURN,
    put_record,
};
use std::collections::BTreeMap;
use std::fmt;

/// The most actions in all rows. PostgreSQL's grammar has about 400,000.
pub const MAX_CELLS: usize = 20_000_000;

/// The fields of the format's `Tables` that come from the machine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Packed {
    pub states: Vec<u8>,
    pub cells: Vec<u8>,
    pub moves: Vec<u8>,
    pub forks: Vec<u8>,
    pub weights: Vec<(u16, i32)>,
    pub flags: Vec<u8>,
}

impl Packed {
    /// The moves, without the productions that have nothing to run.
    pub fn moves_without(&self, is_idle: impl Fn(ProductionId) -> bool) -> Vec<u8> {
        let mut moves = self.moves.clone();
        for [.., low, high] in moves.as_chunks_mut::<MOVE_BYTES>().0 {
            let production = u16::from_le_bytes([*low, *high]);
            if production != NONE && is_idle(ProductionId::new(production.into())) {
                [*low, *high] = NONE.to_le_bytes();
            }
        }
        moves
    }
}

/// Something of which the tables cannot hold so many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    what: &'static str,
    count: usize,
    limit: usize,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { what, count, limit } = self;
        write!(f, "this parser needs {count} {what}, and its tables hold at most {limit}")
    }
}

fn check_size(what: &'static str, count: usize) -> Result<(), TooLarge> {
    if count > MAX_ENTRIES { Err(TooLarge { what, count, limit: MAX_ENTRIES }) } else { Ok(()) }
}

/// The limits that are known before any state is built.
pub fn check_counts(grammar: &Grammar) -> Result<(), TooLarge> {
    check_size("tokens and rules", grammar.tokens().len() + grammar.rules().len())?;
    check_size("productions", grammar.productions().len())?;
    let lengths = grammar.productions().map(|id| grammar.production(id).symbols.len());
    check_size("symbols in one arm", lengths.max().unwrap_or(0))
}

/// The grammar must have no rule that derives itself, or the driver could reduce for ever.
pub fn pack(grammar: &Grammar, machine: &Machine, has_forks: bool) -> Result<Packed, TooLarge> {
    check_counts(grammar)?;
    check_size("states", machine.states.len())?;
    let count = machine.states.iter().map(row_length).sum();
    if count > MAX_CELLS {
        return Err(TooLarge { what: "actions", count, limit: MAX_CELLS });
    }

    let mut codes = Codes { first: machine.states.len(), ..Codes::default() };
    let (mut rows, defaults): (Vec<Row>, Vec<u16>) = machine
        .states
        .iter()
        .map(|state| action_row(grammar, state, has_forks, &mut codes))
        .unzip();
    check_size("states and moves", codes.first + codes.entries.len())?;
    let name = |state: StateId| {
        let (row, default) = (&rows[state.index()], defaults[state.index()]);
        if row.is_empty() && codes.pops(grammar, default) { default } else { state.index() as u16 }
    };
    let (goto_rows, goto_defaults) = goto_rows(grammar, machine, name);
    rows.extend(goto_rows);
    let (bases, cells) = comb::overlay(&rows);
    let (state_bases, goto_bases) = bases.split_at(machine.states.len());

    let mut packed = Packed { cells, flags: flags(grammar, machine), ..Packed::default() };
    for (index, state) in machine.states.iter().enumerate() {
        let symbol = state.symbol.map_or(NONE, |symbol| symbol_number(grammar, symbol) as u16);
        put_record(&mut packed.states, state_bases[index], &[defaults[index], symbol]);
    }
    let goto = |rule: RuleId| (goto_bases[rule.index()], goto_defaults[rule.index()]);
    for (code, entry) in (codes.first as u16..).zip(&codes.entries) {
        put_entry(&mut packed, grammar, entry, goto);
        if let Entry::Move(Move::Reduce(id)) = *entry
            && grammar.production(id).weight != 0
        {
            packed.weights.push((code, grammar.production(id).weight));
        }
    }
    Ok(packed)
}

/// Tokens are numbered first, and rules after them.
pub fn symbol_number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Rule(rule) => grammar.tokens().len() + rule.index(),
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Move(Move),
    Fork(Vec<u16>),
}

/// Numbers the distinct moves, after the states.
#[derive(Default)]
struct Codes {
    first: usize,
    entries: Vec<Entry>,
    known: BTreeMap<Entry, u16>,
}

impl Codes {
    fn of(&mut self, entry: Entry) -> u16 {
        *self.known.entry(entry.clone()).or_insert_with(|| {
            self.entries.push(entry);
            (self.first + self.entries.len() - 1) as u16
        })
    }

    fn pops(&self, grammar: &Grammar, code: u16) -> bool {
        let entry = self.entries.get(usize::from(code) - self.first);
        matches!(entry, Some(Entry::Move(step)) if step.ended_rule(grammar).is_some())
    }
}

/// How many of a state's actions are not its default.
fn row_length(state: &State) -> usize {
    let lengths = state.moves.iter().map(|(_, tokens)| tokens.len());
    let moves = if state.moves.len() > 1 {
        lengths.clone().sum::<usize>() - lengths.max().unwrap_or(0)
    } else {
        0
    };
    state.shifts.len() + moves
}

/// A state's entries by token, and its default.
fn action_row(grammar: &Grammar, state: &State, has_forks: bool, codes: &mut Codes) -> (Row, u16) {
    // Accepting by default would ignore trailing input.
    let candidates = state.moves.iter().filter(|(step, _)| *step != Move::Accept);
    let default = candidates.max_by_key(|(_, tokens)| tokens.len()).filter(|(_, t)| !t.is_empty());
    // Or each reading that a token ends would first unwind all of a right recursion.
    let default = default.filter(|(step, _)| !(has_forks && ends_in_rule(grammar, *step)));
    let default_code = default.map_or(NONE, |(step, _)| codes.of(Entry::Move(*step)));

    let mut row = Row::with_capacity(state.shifts.len());
    for &(token, target) in &state.shifts {
        row.push((token.index() as u16, target.index() as u16));
    }
    for (step, tokens) in &state.moves {
        let code = codes.of(Entry::Move(*step));
        if code != default_code {
            row.extend(tokens.iter().map(|token| (token.index() as u16, code)));
        }
    }
    if !state.moves.is_empty() {
        let forks = state.forks(grammar);
        if !forks.is_empty() {
            row.retain(|&(token, _)| !forks.contains(TokenId::new(token.into())));
        }
        for token in forks.iter() {
            let shift = state.shifts.iter().find(|shift| shift.0 == token);
            let moves = state.moves.iter().filter(|(_, tokens)| tokens.contains(token));
            let moves = moves.map(|(step, _)| codes.of(Entry::Move(*step)));
            let choices = shift.map(|shift| shift.1.index() as u16).into_iter().chain(moves);
            let fork = Entry::Fork(choices.collect());
            row.push((token.index() as u16, codes.of(fork)));
        }
        if row.len() > state.shifts.len() || !forks.is_empty() {
            row.sort_unstable();
        }
    }
    if default.is_some() && !state.forbidden.is_empty() {
        row.extend(state.forbidden.iter().map(|token| (token.index() as u16, NONE)));
        row.sort_unstable();
        row.dedup_by_key(|&mut (token, _)| token);
    }
    (row, default_code)
}

/// Whether it reduces an arm that ends in a rule, and is not just one more item of a list.
fn ends_in_rule(grammar: &Grammar, step: Move) -> bool {
    let Move::Reduce(id) = step else { return false };
    let production = grammar.production(id);
    let is_list =
        |first: Symbol, last: RuleId| first == production.rule.into() && last != production.rule;
    matches!(production.symbols[..], [first, .., Symbol::Rule(last)] if !is_list(first, last))
}

/// Each rule's gotos by the state they leave, and its default. `name` gives a target's code.
fn goto_rows(
    grammar: &Grammar,
    machine: &Machine,
    name: impl Fn(StateId) -> u16,
) -> (Vec<Row>, Vec<u16>) {
    let mut rows = vec![Row::new(); grammar.rules().len()];
    // A target is entered by one rule only, so one count for each code serves all rules.
    let mut uses = vec![0_u32; usize::from(NONE)];
    for (index, state) in machine.states.iter().enumerate() {
        for &(rule, target) in &state.gotos {
            let target = name(target);
            rows[rule.index()].push((index as u16, target));
            uses[usize::from(target)] += 1;
        }
    }
    let take_default = |row: &mut Row| {
        let targets = row.iter().map(|&(_, target)| target);
        let default = targets.max_by_key(|&target| uses[target as usize]).unwrap_or(0);
        row.retain(|&(_, target)| target != default);
        default
    };
    let defaults = rows.iter_mut().map(take_default).collect();
    (rows, defaults)
}

fn flags(grammar: &Grammar, machine: &Machine) -> Vec<u8> {
    let (openers, finishing) = (depth::openers(grammar), finish::finishing(grammar, machine));
    let flags_of = |(state, finishes): (&State, bool)| {
        let nests = state.symbol.is_some_and(|symbol| openers[symbol_number(grammar, symbol)]);
        (if nests { NESTS } else { 0 }) | (if finishes { FINISHES } else { 0 })
    };
    machine.states.iter().zip(finishing).map(flags_of).collect()
}

fn put_entry(
    packed: &mut Packed,
    grammar: &Grammar,
    entry: &Entry,
    goto: impl Fn(RuleId) -> (u32, u16),
) {
    let (kind, count, production, (base, target)) = match *entry {
        Entry::Move(Move::Reduce(id)) => {
            let production = grammar.production(id);
            let kind = if production.symbols.is_empty() { REDUCE_EMPTY } else { REDUCE };
            (kind, production.symbols.len(), id.index() as u16, goto(production.rule))
        }
        Entry::Move(Move::Return(rule)) => (RETURN, 2, NONE, goto(rule)),
        Entry::Move(Move::Predict(state)) => (PREDICT, 0, NONE, (0, state.index() as u16)),
        Entry::Move(Move::Accept) => (ACCEPT, 0, NONE, (0, 0)),
        Entry::Fork(ref choices) => {
            let offset = packed.forks.len() / 2;
            for code in choices {
                packed.forks.extend_from_slice(&code.to_le_bytes());
            }
            (FORK, choices.len(), NONE, (offset as u32, 0))
        }
    };
    put_record(&mut packed.moves, base, &[target, kind, count as u16, production]);
}
