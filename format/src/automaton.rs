//! The actions and gotos of a parser, LL or LR. All numbers are little-endian.

use crate::kind::Kind;
use crate::unlikely;

/// The most symbols, productions, or states and moves together. Higher numbers are markers.
pub const MAX_ENTRIES: usize = 0xFFFD;

/// An action as a table stores it.
///
/// The codes come in this order: a shift to each state, the certain reductions, the doubtful
/// reductions, the forks, [`Code::ACCEPT`] and [`Code::ERROR`]. A reduction is *certain* if its
/// token is shifted in the end, whatever lies on the stack. One reduction may have a code of
/// each sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Code(pub u16);

impl Code {
    pub const ACCEPT: Self = Self(u16::MAX - 1);
    pub const ERROR: Self = Self(u16::MAX);
}

/// What a [`Code`] stands for.
#[derive(Clone, Copy)]
pub enum Action {
    Shift(u16),
    Reduce(Reduction),
    /// The actions that compete where one token does not decide.
    Fork(&'static [Code]),
    Accept,
    Error,
}

/// A move that pops some states and pushes a goto.
///
/// An LL machine's moves have this form too, without a production. Predicting a rule pops nothing,
/// and returning from it pops two states.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reduction(&'static [u8; REDUCTION_BYTES]);

const REDUCTION_BYTES: usize = 10;
const NO_PRODUCTION: u16 = u16::MAX;

/// Where the gotos of a rule are in [`Automaton::gotos`].
#[derive(Clone, Copy, Default)]
pub struct Gotos {
    pub base: u32,
    /// A rule that leads to the same state from everywhere has a single cell. Direct code counts on
    /// that, for it does not write the states that such a goto leaves.
    pub depends_on_state: bool,
}

impl Reduction {
    pub fn encode(gotos: Gotos, length: u16, production: Option<u16>) -> [u8; REDUCTION_BYTES] {
        let mask = if gotos.depends_on_state { u16::MAX } else { 0 };
        let mut record = [0; REDUCTION_BYTES];
        record[..4].copy_from_slice(&gotos.base.to_le_bytes());
        record[4..6].copy_from_slice(&length.to_le_bytes());
        record[6..8].copy_from_slice(&production.unwrap_or(NO_PRODUCTION).to_le_bytes());
        record[8..].copy_from_slice(&mask.to_le_bytes());
        record
    }

    /// How many states it pops.
    #[inline(always)]
    pub fn length(self) -> usize {
        field(self.0, 4).into()
    }

    /// Whether its goto may differ with the state that it uncovers.
    #[inline(always)]
    pub fn depends_on_state(self) -> bool {
        field(self.0, 8) != 0
    }

    #[inline(always)]
    pub fn production(self) -> Option<u16> {
        Some(field(self.0, 6)).filter(|&production| production != NO_PRODUCTION)
    }
}

/// A record of [`Automaton::rows`]: where a state's row starts, and the action for each token that
/// has no cell in it.
pub fn row(base: u32, default: Code) -> [u8; ROW_BYTES] {
    (u64::from(base) | u64::from(default.0) << 32).to_le_bytes()
}

const ROW_BYTES: usize = 8;

#[inline(always)]
pub(crate) fn field<const N: usize>(record: &[u8; N], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}

/// The offset with which a row or a reduction starts.
#[inline(always)]
fn base<const N: usize>(record: &[u8; N]) -> usize {
    u32::from_le_bytes([record[0], record[1], record[2], record[3]]) as usize
}

/// The part of the tables that every token goes through.
#[derive(Clone, Copy, Debug)]
pub struct Automaton {
    pub token_count: u16,
    pub state_count: u16,
    pub first_doubtful: Code,
    /// For each token, its action in each state. Where that would be too large, each state has a
    /// sparse row instead. The rows are laid over one another, and a cell is a token and its action.
    pub actions: &'static [u8],
    /// For each state, its [`row`]. It is empty if the actions are not compressed.
    pub rows: &'static [u8],
    /// For each code of a reduction, its [`Reduction`].
    pub reductions: &'static [u8],
    /// For each rule, a row of its gotos by state. The rows are laid over one another. A cell needs
    /// no mark of its row, because a goto that does not exist is never asked for.
    pub gotos: &'static [u8],
    pub forks: &'static [&'static [Code]],
}

/// The actions for one token. The loop finds them once, however many reductions the token causes.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    automaton: &'a Automaton,
    token: Kind,
    /// By state, where the actions are not compressed.
    cells: &'a [[u8; 2]],
}

impl Column<'_> {
    #[inline(always)]
    pub fn action(self, state: u16) -> Code {
        let Automaton { actions, rows, .. } = self.automaton;
        if rows.is_empty() {
            return Code(u16::from_le_bytes(self.cells[usize::from(state)]));
        }
        let row = &rows.as_chunks::<ROW_BYTES>().0[usize::from(state)];
        match actions.as_chunks::<4>().0.get(base(row) + self.token.index()) {
            Some(cell) if field(cell, 0) == self.token.0 => Code(field(cell, 2)),
            _ => {
                // This keeps the choice a branch. A conditional move would wait for the cell.
                unlikely();
                Code(field(row, 4))
            }
        }
    }
}

impl Automaton {
    #[inline(always)]
    pub fn is_token(&self, kind: Kind) -> bool {
        kind.0 < self.token_count
    }

    /// The actions for a kind, unless it is no token of the grammar.
    #[inline(always)]
    pub fn column(&self, token: Kind) -> Option<Column<'_>> {
        if !self.is_token(token) {
            return None;
        }
        let (count, first) = match self.rows {
            [] => (self.state_count.into(), token.index() * usize::from(self.state_count)),
            _ => (0, 0),
        };
        let cells = self.actions.as_chunks().0.get(first..first + count)?;
        Some(Column { automaton: self, token, cells })
    }

    /// The action for a kind that is no token of the grammar is an error.
    #[inline(always)]
    pub fn action(&self, state: u16, kind: Kind) -> Code {
        self.column(kind).map_or(Code::ERROR, |column| column.action(state))
    }

    /// The state to push once `reduction` has uncovered `state`.
    #[inline(always)]
    pub fn goto(&self, state: u16, reduction: Reduction) -> u16 {
        let column = usize::from(state) & usize::from(field(reduction.0, 8));
        field(&self.gotos.as_chunks::<2>().0[base(reduction.0) + column], 0)
    }

    #[inline(always)]
    pub fn is_shift(&self, code: Code) -> bool {
        code.0 < self.state_count
    }

    /// Whether the code is a shift, or a reduction that is sure to lead to one.
    #[inline(always)]
    pub fn is_certain(&self, code: Code) -> bool {
        code < self.first_doubtful
    }

    #[inline(always)]
    pub fn reduction(&self, code: Code) -> Option<Reduction> {
        let index = usize::from(code.0.wrapping_sub(self.state_count));
        self.reductions.get(index * REDUCTION_BYTES..)?.first_chunk().map(Reduction)
    }

    #[inline(always)]
    pub fn decode(&self, code: Code) -> Action {
        if self.is_shift(code) {
            return Action::Shift(code.0);
        }
        if let Some(reduction) = self.reduction(code) {
            return Action::Reduce(reduction);
        }
        let first_fork = usize::from(self.state_count) + self.reductions.len() / REDUCTION_BYTES;
        match self.forks.get(usize::from(code.0) - first_fork) {
            Some(choices) => Action::Fork(choices),
            None if code == Code::ACCEPT => Action::Accept,
            None => Action::Error,
        }
    }
}
