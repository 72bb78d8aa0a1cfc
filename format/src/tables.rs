//! The compressed tables of a parser, LL or LR.
//!
//! An action is a 16-bit code: a state's number to shift to it, then one code for each move, and
//! anything higher for an error. A goto to a state that can only pop itself holds the code of that
//! move, which stands for the state and is its action on every token. All numbers are little-endian.

/// Everything that the driver knows of a grammar.
#[derive(Debug)]
pub struct Tables {
    /// For each state: its row's base (32 bits), its default action, and its symbol.
    pub states: &'static [u8],
    /// The rows of actions by token and of gotos by state, overlaid: a column and its value.
    pub cells: &'static [u8],
    /// For each move: the base of its gotos or choices (32 bits), its default target, its kind, how
    /// many states it pops or choices it has, and its production unless that has nothing to run.
    pub moves: &'static [u8],
    /// The actions that compete where one token does not decide.
    pub forks: &'static [u8],
    /// The moves that have a weight, by their codes, in order.
    pub weights: &'static [(u16, i32)],
    /// For each state: whether it counts towards `max_depth`, whether it helps to finish, and its
    /// [`Role`].
    pub flags: &'static [u8],
    /// Each state that a closer leads to, in order, with how many cells further down its opener is.
    /// The distance is [`NONE`] if only `opener_steps` can tell.
    pub closers: &'static [(u16, u16)],
    /// Each state and question, in order, with an [`OpenerStep`]. Only an arm with tails has any.
    pub opener_steps: &'static [u8],
    /// Each opener with a closer. This and the next are there only for `error` arms.
    pub pairs: &'static [(u16, u16)],
    /// Each state within a construct, in order, with a token that the construct goes on or ends with.
    pub awaited: &'static [(u16, u16)],
    /// Each token as `Error::expected` and `Repair` name it.
    pub tokens: &'static [&'static str],
    /// The tokens that messages show as their literal instead, in order.
    pub literals: &'static [(u16, &'static str)],
    /// For each token, the bytes of its literal. They are empty unless it is declared as one literal.
    pub texts: &'static [&'static [u8]],
    /// For each token, its [`Insertion`].
    pub insertions: &'static [u8],
    /// Each `#[name]` of a rule, with the tokens that the rule can start with.
    pub labels: &'static [(&'static str, &'static [u16])],
    pub error_token: Option<u16>,
    pub max_depth: Option<usize>,
    /// How many tokens settle a fork, or [`UNBOUNDED`].
    pub lookahead: usize,
}

/// The lookahead of a parser that follows all readings until one is left.
pub const UNBOUNDED: usize = 0;

/// The most symbols, productions, or states and moves together. Higher numbers are markers.
pub const MAX_ENTRIES: usize = 0xFFFD;
/// The action for an error, and the symbol or production of a record that has none.
pub const NONE: u16 = u16::MAX;
/// The size of a record of `moves`.
pub const MOVE_BYTES: usize = 12;

// The kinds of move. Those that pop come first and those that push next, so one comparison tells.
pub const REDUCE: u16 = 0;
pub const RETURN: u16 = 1;
pub const REDUCE_EMPTY: u16 = 2;
pub const PREDICT: u16 = 3;
pub const ACCEPT: u16 = 4;
pub const FORK: u16 = 5;

// The flags of a state.
pub const NESTS: u8 = 1;
pub const FINISHES: u8 = 2;
/// The token that leads to it is a keyword.
pub const KEYWORD: u8 = 4;
/// That token may turn out to be an opener.
pub const OPENS: u8 = 8;
/// That token may open a pair of its own arm, and is not just the keyword under a bracket.
pub const OPENS_OWN_ARM: u8 = 16;
/// The bits from this one on are the role.
pub const ROLE_SHIFT: u8 = 5;

/// What the token that leads to a state does there. Messages name expected tokens in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Separator,
    Closer,
    Other,
    /// It extends an operand that is complete, as `+` or the `(` of a call does.
    Operator,
}

/// When a keyword closes a bracket, the opener is the nearest keyword among this many symbols
/// under the bracket. Six reach over the name, generics and modifiers of a function.
pub const MAX_SYMBOLS_TO_KEYWORD: usize = 6;
/// The question that the search for an opener starts with, in the state that the closer leads to.
pub const CLOSER_QUESTION: u16 = 0;

/// A step of the search for the opener of a closer that lies in a tail. Distances count cells down
/// from that of the state which has the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct OpenerStep {
    /// The distance to the opener, or [`NONE`] if an earlier or a later step gives it.
    pub opener: u16,
    /// The distance to the state that is asked next.
    pub under: u16,
    /// What that state is asked, or [`NONE`] if the opener is now certain. If the state has no step
    /// for the question, there is no opener this way.
    pub question: u16,
}

impl OpenerStep {
    /// A record of `opener_steps`.
    pub fn record(self, state: u16, question: u16) -> impl Iterator<Item = u8> {
        let fields = [state, question, self.opener, self.under, self.question];
        fields.into_iter().flat_map(u16::to_le_bytes)
    }
}

/// What it means for recovery to supply a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Insertion {
    Impossible,
    /// A keyword or punctuation, which is the same wherever it stands.
    Fixed,
    /// A name, a number or their like, which has to be made up.
    Invented,
}

/// Adds a record of `states` or of `moves`.
pub fn put_record(table: &mut impl Extend<u8>, base: u32, fields: &[u16]) {
    table.extend(base.to_le_bytes());
    for field in fields {
        table.extend(field.to_le_bytes());
    }
}

/// A record of `cells`.
#[inline(always)]
pub fn cell(column: u16, value: u16) -> [u8; 4] {
    (column as u32 | (value as u32) << 16).to_le_bytes()
}

impl Tables {
    #[inline]
    pub fn automaton(&self) -> Automaton {
        Automaton {
            states: self.states.as_chunks().0,
            cells: self.cells.as_chunks().0,
            moves: self.moves.as_chunks().0,
            forks: self.forks.as_chunks().0,
        }
    }

    /// The symbol whose value goes with this state, if any does.
    pub fn symbol(&self, state: u16) -> Option<u16> {
        let symbol = field(&self.automaton().states[state as usize], 6);
        (symbol != NONE).then_some(symbol)
    }

    /// Whether forks may stay open for any number of tokens.
    #[inline]
    pub fn is_general(&self) -> bool {
        self.lookahead == UNBOUNDED
    }

    #[inline]
    pub fn weight(&self, action: u16) -> i32 {
        let found = self.weights.binary_search_by_key(&action, |&(action, _)| action);
        found.map_or(0, |index| self.weights[index].1)
    }

    #[inline]
    pub fn nests(&self, state: u16) -> bool {
        self.flags[state as usize] & NESTS != 0
    }

    pub fn finishes(&self, state: u16) -> bool {
        self.flags[state as usize] & FINISHES != 0
    }

    pub fn is_keyword(&self, state: u16) -> bool {
        self.flags[state as usize] & KEYWORD != 0
    }

    #[inline]
    pub fn opens(&self, state: u16) -> bool {
        self.flags[state as usize] & OPENS != 0
    }

    pub fn opens_own_arm(&self, state: u16) -> bool {
        self.flags[state as usize] & OPENS_OWN_ARM != 0
    }

    #[inline]
    pub fn role(&self, state: u16) -> Role {
        use Role::{Closer, Operator, Other, Separator};
        let role =
            |flags: &u8| [Separator, Closer, Other, Operator][usize::from(flags >> ROLE_SHIFT)];
        self.flags.get(usize::from(state)).map_or(Other, role)
    }

    /// How many cells under this state the opener lies, if a closer leads to it and the two are in
    /// one production.
    #[inline]
    pub fn distance_to_opener(&self, state: u16) -> Option<usize> {
        let index = self.closers.binary_search_by_key(&state, |&(state, _)| state).ok()?;
        let distance = self.closers[index].1;
        (distance != NONE).then_some(distance.into())
    }

    /// The steps with which the state answers the question, one for each arm that it may be in.
    pub fn opener_steps(&self, state: u16, question: u16) -> impl Iterator<Item = OpenerStep> {
        let records: &[[u8; 10]] = self.opener_steps.as_chunks().0;
        let key = |record: &[u8; 10]| (field(record, 0), field(record, 2));
        let first = records.partition_point(|record| key(record) < (state, question));
        let own = records[first..].iter().take_while(move |it| key(it) == (state, question));
        own.map(|it| OpenerStep {
            opener: field(it, 4),
            under: field(it, 6),
            question: field(it, 8),
        })
    }

    pub fn awaits(&self, state: u16, token: u16) -> bool {
        self.awaited.binary_search(&(state, token)).is_ok()
    }

    #[inline]
    pub fn insertion(&self, token: u16) -> Insertion {
        use Insertion::{Fixed, Impossible, Invented};
        [Impossible, Fixed, Invented][self.insertions[token as usize] as usize]
    }

    /// The bytes of the token's literal, whatever its name is. They are empty if it has none.
    pub fn text(&self, token: u16) -> &'static [u8] {
        self.texts.get(usize::from(token)).copied().unwrap_or_default()
    }

    /// Whether a token that is a separator parts the items of a list, and so ends no statement.
    pub fn separates_within_statement(&self, token: u16) -> bool {
        self.text(token) == b","
    }

    /// The token as the text of a message shows it.
    pub fn shown(&self, token: u16) -> &'static str {
        match self.literals.binary_search_by_key(&token, |&(token, _)| token) {
            Ok(index) => self.literals[index].1,
            Err(_) => self.tokens.get(token as usize).copied().unwrap_or_default(),
        }
    }
}

/// The part of the tables that every token goes through, cut into records.
#[derive(Clone, Copy)]
pub struct Automaton {
    states: &'static [[u8; 8]],
    cells: &'static [[u8; 4]],
    moves: &'static [[u8; MOVE_BYTES]],
    forks: &'static [[u8; 2]],
}

impl Automaton {
    #[inline(always)]
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    #[inline(always)]
    pub fn action(&self, state: u16, token: u16) -> u16 {
        self.states.get(state as usize).map_or(state, |record| self.look_up(record, token))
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

    /// One of the `fork.count()` actions that compete.
    #[inline]
    pub fn choice(&self, fork: Move, index: u16) -> u16 {
        u16::from_le_bytes(self.forks[fork.base() + usize::from(index)])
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
pub struct Move(&'static [u8; MOVE_BYTES]);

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
