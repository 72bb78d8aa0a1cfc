//! Packs a machine into the byte strings that the runtime reads as an `Automaton`.
//!
//! Each state has a row of actions and each rule a row of gotos. Sparse rows are laid over one
//! another in a single array of cells.

mod codes;
mod comb;

use super::certain::certain_tokens;
use super::{Machine, Move, State};
use crate::grammar::{Grammar, RuleId, StateId, Symbol, TokenId, TokenSet};
use codes::Codes;
use comb::Entries;
use sentential_format::automaton::{Automaton, Code, Gotos, Reduction, row};
use sentential_format::kind::Kind;
use std::collections::BTreeMap;
use std::fmt;

pub use sentential_format::automaton::MAX_ENTRIES;

/// The most actions in all rows. PostgreSQL's grammar has about 400,000.
pub const MAX_CELLS: usize = 20_000_000;

/// The fields of the format's [`Automaton`], owned, and the weights that go with its codes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packed {
    pub token_count: u16,
    pub state_count: u16,
    pub first_doubtful: Code,
    pub actions: Vec<u8>,
    pub rows: Vec<u8>,
    pub reductions: Vec<u8>,
    pub gotos: Vec<u8>,
    pub forks: Vec<Vec<Code>>,
    pub weights: Vec<u8>,
    /// For each rule, the code of a move that ends it, or [`Code::ERROR`] if no move does.
    pub rule_codes: Vec<Code>,
}

impl Packed {
    pub(super) fn leak(self) -> Automaton {
        Automaton {
            token_count: self.token_count,
            state_count: self.state_count,
            first_doubtful: self.first_doubtful,
            actions: self.actions.leak(),
            rows: self.rows.leak(),
            reductions: self.reductions.leak(),
            gotos: self.gotos.leak(),
            forks: Vec::from_iter(self.forks.into_iter().map(|codes| &*codes.leak())).leak(),
        }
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
    let (count, limit) = (grammar.tokens().len(), Kind::FIRST_MARKER.index());
    if count > limit {
        return Err(TooLarge { what: "tokens", count, limit });
    }
    check_size("tokens and rules", grammar.tokens().len() + grammar.rules().len())?;
    check_size("productions", grammar.productions().len())?;
    let lengths = grammar.productions().map(|id| grammar.production(id).symbols.len());
    check_size("symbols in one arm", lengths.max().unwrap_or(0))
}

/// All the limits of the tables, for a machine that has been built.
pub fn check_machine(grammar: &Grammar, machine: &Machine) -> Result<(), TooLarge> {
    check_counts(grammar)?;
    check_size("states", machine.states.len())?;
    let count = machine.states.iter().map(row_length).sum();
    if count > MAX_CELLS {
        return Err(TooLarge { what: "actions", count, limit: MAX_CELLS });
    }
    check_size("states and moves", Codes::new(grammar, machine, &[]).count())
}

/// How the rows of actions are made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rows {
    /// Each token has a cell in each state, which tells whether a reduction is certain.
    Exact,
    /// Rows are sparse. A state's commonest reduction is its default, and none is known to be certain.
    Compact,
}

/// The machine must pass [`check_machine`], and its grammar have no rule that derives itself. `is_general`
/// tells whether forks may stay open.
pub fn pack(grammar: &Grammar, machine: &Machine, style: Rows, is_general: bool) -> Packed {
    let certain = if style == Rows::Exact { certain_tokens(grammar, machine) } else { Vec::new() };
    let mut codes = Codes::new(grammar, machine, &certain);
    if codes.count() > MAX_ENTRIES {
        codes = Codes::new(grammar, machine, &[]);
    }
    let mut rows = Vec::new();
    for (index, state) in machine.states.iter().enumerate() {
        let default = default_move(grammar, state, is_general).filter(|_| style == Rows::Compact);
        rows.push(action_row(grammar, state, &codes, certain.get(index), default));
    }
    let (rows, defaults): (Vec<Entries>, Vec<Code>) = rows.into_iter().unzip();
    let (actions, rows) = match style {
        Rows::Exact => (uncompressed(&rows, grammar.tokens().len()), Vec::new()),
        Rows::Compact => compressed(&rows, &defaults),
    };

    let (subjects, goto_rows): (Vec<Subject>, Vec<Entries>) =
        goto_rows(machine).into_iter().unzip();
    let (bases, gotos) = comb::overlay(&goto_rows);
    let gotos_of = |subject| match subjects.binary_search(&subject) {
        Ok(index) => Gotos { base: bases[index], depends_on_state: goto_rows[index].len() > 1 },
        Err(_) => Gotos::default(),
    };
    let (mut reductions, mut weights) = (Vec::new(), Vec::new());
    let mut rule_codes = vec![Code::ERROR; grammar.rules().len()];
    for (code, step) in codes.reductions() {
        if let Some(rule) = step.ended_rule(grammar) {
            rule_codes[rule.index()] = code;
        }
        reductions.extend(match step {
            Move::Reduce(id) => {
                let production = grammar.production(id);
                if production.weight != 0 {
                    weights.resize((usize::from(code.0) - machine.states.len()) * 4, 0);
                    weights.extend(production.weight.to_le_bytes());
                }
                let (length, number) = (production.symbols.len() as u16, id.index() as u16);
                Reduction::encode(gotos_of(Subject::Rule(production.rule)), length, Some(number))
            }
            Move::Return(rule) => Reduction::encode(gotos_of(Subject::Rule(rule)), 2, None),
            Move::Predict(root) => Reduction::encode(gotos_of(Subject::Prediction(root)), 0, None),
            Move::Accept => unreachable!("accepting has a code of its own"),
        });
    }
    Packed {
        token_count: grammar.tokens().len() as u16,
        state_count: machine.states.len() as u16,
        first_doubtful: codes.first_doubtful(),
        actions,
        rows,
        reductions,
        gotos: gotos.iter().flat_map(|&(_, target)| target.to_le_bytes()).collect(),
        forks: codes.forks(),
        weights,
        rule_codes,
    }
}

/// The format's `actions` with a cell for each token in each state.
fn uncompressed(rows: &[Entries], token_count: usize) -> Vec<u8> {
    let mut bytes = Code::ERROR.0.to_le_bytes().repeat(token_count * rows.len());
    let cells = bytes.as_chunks_mut().0;
    for (state, row) in rows.iter().enumerate() {
        for &(token, code) in row {
            cells[token as usize * rows.len() + state] = code.to_le_bytes();
        }
    }
    bytes
}

/// The format's `actions` and `rows`.
fn compressed(rows: &[Entries], defaults: &[Code]) -> (Vec<u8>, Vec<u8>) {
    let (bases, cells) = comb::overlay(rows);
    let mut actions = Vec::with_capacity(cells.len() * 4);
    for &(token, code) in &cells {
        actions.extend_from_slice(&(token as u32 | (code as u32) << 16).to_le_bytes());
    }
    (actions, bases.iter().zip(defaults).flat_map(|(&base, &default)| row(base, default)).collect())
}

/// Tokens are numbered first, and rules after them.
pub fn symbol_number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Token(token) => token.index(),
        Symbol::Rule(rule) => grammar.tokens().len() + rule.index(),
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

/// The state's commonest move, if that may be made on any token that has no other.
fn default_move(grammar: &Grammar, state: &State, is_general: bool) -> Option<Move> {
    // Accepting by default would ignore trailing input.
    let candidates = state.moves.iter().filter(|(step, _)| *step != Move::Accept);
    let &(step, _) = candidates.max_by_key(|(_, it)| it.len()).filter(|(_, it)| !it.is_empty())?;
    // Under GLR, a right-recursive rule gets no default reduction: a dying branch would unwind the
    // whole recursion, which is quadratic.
    (!(is_general && ends_in_rule(grammar, step))).then_some(step)
}

/// A state's entries by token, and the code of its default.
fn action_row(
    grammar: &Grammar,
    state: &State,
    codes: &Codes,
    certain: Option<&TokenSet>,
    default: Option<Move>,
) -> (Entries, Code) {
    let mut row = Entries::with_capacity(state.shifts.len());
    for &(token, target) in &state.shifts {
        row.push((token.index() as u16, target.index() as u16));
    }
    if state.moves.is_empty() {
        return (row, Code::ERROR);
    }
    for (step, tokens) in state.moves.iter().filter(|(step, _)| Some(*step) != default) {
        let (doubtful, sure) = (codes.of(*step, false), codes.of(*step, true));
        for token in tokens.iter() {
            let code = if certain.is_some_and(|it| it.contains(token)) { sure } else { doubtful };
            row.push((token.index() as u16, code.0));
        }
    }
    let forks = state.forks(grammar);
    if !forks.is_empty() {
        row.retain(|&(token, _)| !forks.contains(TokenId::new(token.into())));
        row.extend(forks.iter().map(|token| (token.index() as u16, codes.of_fork(state, token).0)));
    }
    if default.is_some() {
        row.extend(state.forbidden.iter().map(|token| (token.index() as u16, Code::ERROR.0)));
    }
    if row.len() > state.shifts.len() || !forks.is_empty() {
        row.sort_unstable();
        row.dedup_by_key(|&mut (token, _)| token);
    }
    (row, default.map_or(Code::ERROR, |step| codes.of(step, false)))
}

/// Whether it reduces an arm that ends in a rule, and is not just one more item of a list.
fn ends_in_rule(grammar: &Grammar, step: Move) -> bool {
    let Move::Reduce(id) = step else { return false };
    let production = grammar.production(id);
    let is_list =
        |first: Symbol, last: RuleId| first == production.rule.into() && last != production.rule;
    matches!(production.symbols[..], [first, .., Symbol::Rule(last)] if !is_list(first, last))
}

/// What a row of gotos is for. An LL machine's prediction is a goto to the predicted state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Rule(RuleId),
    Prediction(StateId),
}

/// The gotos of each subject, by the state that they leave. Where all agree, one entry is left.
fn goto_rows(machine: &Machine) -> BTreeMap<Subject, Entries> {
    let mut rows = BTreeMap::<Subject, Entries>::new();
    for (index, state) in machine.states.iter().enumerate() {
        let predictions = state.moves.iter().filter_map(|&(step, _)| match step {
            Move::Predict(root) => Some((Subject::Prediction(root), root)),
            _ => None,
        });
        let gotos = state.gotos.iter().map(|&(rule, target)| (Subject::Rule(rule), target));
        for (subject, target) in gotos.chain(predictions) {
            rows.entry(subject).or_default().push((index as u16, target.index() as u16));
        }
    }
    for row in rows.values_mut().filter(|row| row.iter().all(|entry| entry.1 == row[0].1)) {
        *row = vec![(0, row[0].1)];
    }
    rows
}
