//! Everything that the runtime knows of a grammar: its automaton, and what errors and repairs need.

use crate::automaton::{Automaton, Code, field};
use crate::gap::{Columns, Implied};
use crate::kind::Kind;
use core::ops::Range;

#[derive(Debug)]
pub struct Tables {
    pub automaton: Automaton,
    /// For each state, in 16 bits, the symbol that leads to it plus one, or zero if none does.
    pub symbols: &'static [u8],
    /// For each code of a reduction, in 32 bits, its weight. The zeros at the end are left out.
    pub weights: &'static [u8],
    /// For each state: whether it counts towards `max_depth`, its other flags, and its [`Role`].
    pub flags: &'static [u8],
    /// For each state, the [`Exit::row`] that says where its exits are. This and the next are empty
    /// in the tables of direct code, which never recovers.
    pub exit_rows: &'static [u8],
    /// The records of each [`Exit`].
    pub exits: &'static [u8],
    /// Each state that a closer leads to, in order, with how many cells further down its opener is.
    pub closers: &'static [(u16, u16)],
    /// Each state and question, in order, with an [`OpenerStep`]. Only an arm with tails has any.
    pub opener_steps: &'static [u8],
    /// Each opener with a closer. This and the next are there only for `error` arms.
    pub pairs: &'static [(Kind, Kind)],
    /// Each token that does nothing but close constructs, in order, with each token that opens one.
    pub openers: &'static [(Kind, Kind)],
    /// Each state within a construct, in order, with a token that the construct goes on or ends with.
    pub awaited: &'static [(u16, Kind)],
    /// Each token as `Error::expected` and `Repair` name it.
    pub tokens: &'static [&'static str],
    /// The tokens that messages show as their literal instead, in order.
    pub literals: &'static [(Kind, &'static str)],
    /// For each token, the bytes of its first literal. They are empty unless it has only literals.
    pub texts: &'static [&'static [u8]],
    /// For each token, its [`Insertion`].
    pub insertions: &'static [u8],
    pub labels: &'static [Label],
    pub columns: Columns,
    /// In the order of their declarations.
    pub implied: &'static [Implied],
    pub error_token: Option<Kind>,
    pub max_depth: Option<usize>,
    pub lookahead: Lookahead,
    /// Whether any entry point has `#[prefix]`.
    pub has_prefixes: bool,
    /// Whether any token depends on the parser's state.
    pub has_conditions: bool,
}

/// The `#[name]` of a rule, the tokens that the rule can start with, and those of them that can be all
/// of it. A separator is never among the latter.
pub type Label = (&'static str, &'static [Kind], &'static [Kind]);

/// How far a parser reads ahead to decide at a fork.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookahead {
    Tokens(usize),
    /// It follows all readings until one is left.
    Unbounded,
}

// The flags of a state.
pub const NESTS: u8 = 1;
/// The token that leads to it is a keyword.
pub const KEYWORD: u8 = 4;
/// That token may open a pair of its arm.
pub const OPENS: u8 = 8;
/// On some stack, nothing but the end of the input may be able to follow it.
pub const MAY_BE_LAST: u8 = 16;
/// The token that leads to it may be the first symbol of an arm.
pub const BEGINS_ARM: u8 = 32;
/// The bits from this one on are the role.
pub const ROLE_SHIFT: u8 = 6;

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
    /// The distance to the opener, unless an earlier or a later step gives it.
    pub opener: Option<u16>,
    /// The distance to the state that is asked next.
    pub under: u16,
    /// What that state is asked, unless the opener is now certain. If the state has no step for the
    /// question, there is no opener this way.
    pub question: Option<u16>,
}

impl OpenerStep {
    /// A record of [`Tables::opener_steps`].
    pub fn encode(self, state: u16, question: u16) -> impl Iterator<Item = u8> {
        let [opener, next] = [self.opener, self.question].map(|it| it.map_or(0, |it| it + 1));
        [state, question, opener, self.under, next].into_iter().flat_map(u16::to_le_bytes)
    }
}

/// What an inserted token adds to the cost of an [`Exit`], at the least. Less likely tokens cost up to
/// four more, so length decides first unless a way has over sixty tokens.
pub const TOKEN_COST: u32 = 1 << 8;
/// The cost of the `error` symbol, which is more than that of any exit of ordinary tokens.
pub const ERROR_COST: u32 = 1 << 22;
/// The cost of a token that cannot be inserted. It is finite, so that the constructs above one that
/// needs such a token can still be closed.
pub const IMPOSSIBLE_COST: u32 = 1 << 27;

/// The cheapest tokens that finish one of the arms which a state is in, and the move after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    pub cost: u32,
    /// The first of the tokens, unless none is needed.
    pub first: Option<Kind>,
    /// How many cells the move pops, counted from that of the state down.
    pub popped: u16,
    /// A reduction that has the same gotos as the move, or else [`Code::ACCEPT`].
    pub code: Code,
}

const EXIT_BYTES: usize = 10;
const EXIT_ROW_BYTES: usize = 6;

impl Exit {
    /// A record of [`Tables::exits`].
    pub fn encode(self) -> impl Iterator<Item = u8> {
        let fields = [self.first.unwrap_or(Kind::END).0, self.popped, self.code.0];
        self.cost.to_le_bytes().into_iter().chain(fields.into_iter().flat_map(u16::to_le_bytes))
    }

    /// A record of [`Tables::exit_rows`], for the exits in these bytes of [`Tables::exits`].
    pub fn row(bytes: Range<usize>) -> impl Iterator<Item = u8> {
        let (first, count) = (bytes.start / EXIT_BYTES, bytes.len() / EXIT_BYTES);
        (first as u32).to_le_bytes().into_iter().chain((count as u16).to_le_bytes())
    }
}

/// The 32 bits with which a record starts.
fn wide_field<const N: usize>(record: &[u8; N]) -> u32 {
    u32::from(field(record, 0)) | u32::from(field(record, 2)) << 16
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

impl Tables {
    /// The kinds of all the grammar's tokens, of which the end of the input is the first.
    pub fn kinds(&self) -> impl DoubleEndedIterator<Item = Kind> + use<> {
        (0..self.automaton.token_count).map(Kind)
    }

    /// The symbol whose value goes with this state, if any does. Tokens are numbered first, and
    /// rules after them.
    pub fn symbol(&self, state: u16) -> Option<u16> {
        u16::from_le_bytes(self.symbols.as_chunks().0[usize::from(state)]).checked_sub(1)
    }

    /// The token that leads to this state, unless a rule or nothing does.
    pub fn token(&self, state: u16) -> Option<Kind> {
        self.symbol(state).map(Kind).filter(|&kind| self.automaton.is_token(kind))
    }

    #[inline(always)]
    pub fn is_implied(&self, token: Kind) -> bool {
        self.implied.iter().any(|implied| implied.token == token)
    }

    /// Whether forks may stay open for any number of tokens.
    #[inline]
    pub fn is_general(&self) -> bool {
        self.lookahead == Lookahead::Unbounded
    }

    #[inline(always)]
    pub fn weight(&self, action: Code) -> i32 {
        let index = usize::from(action.0.wrapping_sub(self.automaton.state_count));
        self.weights.as_chunks().0.get(index).map_or(0, |&bytes| i32::from_le_bytes(bytes))
    }

    #[inline]
    pub fn may_be_last(&self, state: u16) -> bool {
        self.flags[state as usize] & MAY_BE_LAST != 0
    }

    #[inline]
    pub fn nests(&self, state: u16) -> bool {
        self.flags[state as usize] & NESTS != 0
    }

    /// The ways to get the state off the stack by inserting tokens.
    pub fn exits(&self, state: u16) -> impl Iterator<Item = Exit> + use<> {
        let row = self.exit_rows.as_chunks::<EXIT_ROW_BYTES>().0.get(usize::from(state));
        let (first, count) = row.map_or((0, 0), |row| (wide_field(row) as usize, field(row, 4)));
        let records = &self.exits.as_chunks::<EXIT_BYTES>().0[first..][..count.into()];
        records.iter().map(|record| Exit {
            cost: wide_field(record),
            first: Some(Kind(field(record, 4))).filter(|&token| token != Kind::END),
            popped: field(record, 6),
            code: Code(field(record, 8)),
        })
    }

    pub fn begins_arm(&self, state: u16) -> bool {
        self.flags[state as usize] & BEGINS_ARM != 0
    }

    pub fn is_keyword(&self, state: u16) -> bool {
        self.flags[state as usize] & KEYWORD != 0
    }

    #[inline]
    pub fn opens(&self, state: u16) -> bool {
        self.flags[state as usize] & OPENS != 0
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
        Some(self.closers[index].1.into())
    }

    /// The steps with which the state answers the question, one for each arm that it may be in.
    pub fn opener_steps(&self, state: u16, question: u16) -> impl Iterator<Item = OpenerStep> {
        let records: &[[u8; 10]] = self.opener_steps.as_chunks().0;
        let key = |record: &[u8; 10]| (field(record, 0), field(record, 2));
        let first = records.partition_point(|record| key(record) < (state, question));
        let own = records[first..].iter().take_while(move |it| key(it) == (state, question));
        own.map(|record| OpenerStep {
            opener: field(record, 4).checked_sub(1),
            under: field(record, 6),
            question: field(record, 8).checked_sub(1),
        })
    }

    pub fn awaits(&self, state: u16, token: Kind) -> bool {
        self.awaited.binary_search(&(state, token)).is_ok()
    }

    #[inline]
    pub fn insertion(&self, token: Kind) -> Insertion {
        use Insertion::{Fixed, Impossible, Invented};
        [Impossible, Fixed, Invented][self.insertions[token.index()] as usize]
    }

    /// The bytes of the token's literal, whatever its name is. They are empty if it has none.
    pub fn text(&self, token: Kind) -> &'static [u8] {
        self.texts.get(token.index()).copied().unwrap_or_default()
    }

    /// Whether a token that is a separator parts the items of a list, and so ends no statement.
    pub fn separates_within_statement(&self, token: Kind) -> bool {
        self.text(token) == b","
    }

    /// The token as the text of a message shows it.
    pub fn shown(&self, token: Kind) -> &'static str {
        match self.literals.binary_search_by_key(&token, |&(token, _)| token) {
            Ok(index) => self.literals[index].1,
            Err(_) => self.tokens.get(token.index()).copied().unwrap_or_default(),
        }
    }
}
