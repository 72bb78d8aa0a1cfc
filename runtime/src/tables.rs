//! The compressed tables of a parser, LL or LR, as the generator emits them.
//!
//! An action is a 16-bit code: a state's number to shift to it, then one code for each move, and
//! anything higher for an error. All numbers are little-endian.

/// Everything that the driver knows of a grammar.
#[derive(Debug)]
pub struct Tables {
    /// For each state: its row's base (32 bits), its default action, and its symbol.
    pub states: &'static [u8],
    /// The rows of actions by token and of gotos by state, overlaid: a column and its value.
    pub cells: &'static [u8],
    /// For each move: the base of its gotos or choices (32 bits), its default target, its kind, how
    /// many states it pops or choices it has, and its production.
    pub moves: &'static [u8],
    /// The actions that compete where one token does not decide.
    pub forks: &'static [u8],
    /// For each state: whether it counts towards `max_depth`, and whether it helps to finish.
    pub flags: &'static [u8],
    /// Each token as messages show it.
    pub tokens: &'static [&'static str],
    /// For each token, 1 if recovery may insert it.
    pub insertable: &'static [u8],
    /// Each `#[name]` of a rule, with the tokens that the rule can start with.
    pub labels: &'static [(&'static str, &'static [u16])],
    pub error_token: Option<u16>,
    pub max_depth: Option<usize>,
    /// How many tokens settle a fork.
    pub lookahead: usize,
}

pub(crate) const REDUCE: u16 = 0;
pub(crate) const RETURN: u16 = 1;
pub(crate) const REDUCE_EMPTY: u16 = 2;
pub(crate) const PREDICT: u16 = 3;
pub(crate) const ACCEPT: u16 = 4;

const NESTS: u8 = 1;
const FINISHES: u8 = 2;
const NO_SYMBOL: u16 = u16::MAX;

impl Tables {
    #[inline]
    pub(crate) fn automaton(&self) -> Automaton {
        Automaton {
            states: self.states.as_chunks().0,
            cells: self.cells.as_chunks().0,
            moves: self.moves.as_chunks().0,
        }
    }

    pub(crate) fn choices(&self, fork: Move) -> impl DoubleEndedIterator<Item = u16> + use<> {
        let codes = &self.forks.as_chunks().0[fork.base()..][..fork.count()];
        codes.iter().map(|&code| u16::from_le_bytes(code))
    }

    /// The symbol whose value goes with this state, if any does.
    pub(crate) fn symbol(&self, state: u16) -> Option<u16> {
        let symbol = field(&self.automaton().states[state as usize], 6);
        (symbol != NO_SYMBOL).then_some(symbol)
    }

    pub(crate) fn nests(&self, state: u16) -> bool {
        self.flags[state as usize] & NESTS != 0
    }

    pub(crate) fn finishes(&self, state: u16) -> bool {
        self.flags[state as usize] & FINISHES != 0
    }
}

/// The part of the tables that every token goes through, cut into records.
#[derive(Clone, Copy)]
pub(crate) struct Automaton {
    states: &'static [[u8; 8]],
    cells: &'static [[u8; 4]],
    moves: &'static [[u8; 12]],
}

impl Automaton {
    #[inline(always)]
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    #[inline(always)]
    pub fn action(&self, state: u16, token: u16) -> u16 {
        self.look_up(&self.states[state as usize], token)
    }

    #[inline(always)]
    pub fn is_shift(&self, action: u16) -> bool {
        (action as usize) < self.states.len()
    }

    /// The move that an action other than a shift stands for, or `None` for an error.
    #[inline(always)]
    pub fn decode(&self, action: u16) -> Option<Move> {
        self.moves.get(action as usize - self.states.len()).map(Move)
    }

    #[inline(always)]
    pub fn goto(&self, state: u16, step: Move) -> u16 {
        self.look_up(step.0, state)
    }

    /// Records of states and of moves both begin with a base and a default.
    #[inline(always)]
    fn look_up<const N: usize>(&self, record: &[u8; N], column: u16) -> u16 {
        let default = field(record, 4);
        let Some(&cell) = self.cells.get(base(record) + column as usize) else { return default };
        let cell = u32::from_le_bytes(cell);
        if cell as u16 == column { (cell >> 16) as u16 } else { default }
    }
}

/// An action that consumes no token.
#[derive(Clone, Copy)]
pub(crate) struct Move(&'static [u8; 12]);

impl Move {
    #[inline(always)]
    fn base(self) -> usize {
        base(self.0)
    }

    #[inline(always)]
    pub fn predicted(self) -> u16 {
        field(self.0, 4)
    }

    #[inline(always)]
    pub fn kind(self) -> u16 {
        field(self.0, 6)
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        field(self.0, 8) as usize
    }

    #[inline(always)]
    pub fn production(self) -> u16 {
        field(self.0, 10)
    }
}

#[inline(always)]
fn base<const N: usize>(record: &[u8; N]) -> usize {
    u32::from_le_bytes([record[0], record[1], record[2], record[3]]) as usize
}

#[inline(always)]
fn field<const N: usize>(record: &[u8; N], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}
