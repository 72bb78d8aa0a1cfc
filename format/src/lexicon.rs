//! A lexer's tables. Numbers are little-endian, and of 16 bits unless a field says otherwise.

use crate::gap::Columns;
use crate::kind::Kind;
use core::ops::Range;

/// The state from which nothing matches.
pub const DEAD: u16 = 0;
/// Ends a list of candidates.
pub const NO_PATTERN: u16 = u16::MAX;

// The flags of a kind.
pub const SOFT: u16 = 1;
/// `layout` names it.
pub const LAID_OUT: u16 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    /// The class of each ASCII character, in 8 bits.
    pub ascii: &'static [u8],
    /// The other characters, as sorted runs: the first code point in 32 bits, then the class.
    pub runs: &'static [u8],
    pub class_count: usize,
    /// For each state, the target for each class.
    pub transitions: &'static [u8],
    /// For each mode, its start state.
    pub starts: &'static [u8],
    /// For each state, in 32 bits, where its list starts in `candidates`; zero if it is empty.
    pub accepts: &'static [u8],
    /// Lists of patterns, best first, each ended by [`NO_PATTERN`].
    pub candidates: &'static [u8],
    /// For each pattern, its [`Effect`].
    pub patterns: &'static [u8],
    /// For each kind: its flags, its mode change, and its [`Fallback`].
    pub tokens: &'static [u8],
    /// The opener, the closer, and whether they nest.
    pub delimiters: &'static [(&'static [u8], &'static [u8], bool)],
    /// For each kind, the text that recovery inserts.
    pub placeholders: &'static [&'static [u8]],
    /// The last kinds are undecided: conditions on the parser's state say what they are. For each,
    /// the tokens that it may turn out to be.
    pub answers: &'static [&'static [Kind]],
    pub columns: Columns,
    pub layout: Option<Layout>,
    pub ignore_case: bool,
}

/// The tokens of `layout`. The automaton reads each line break as a `newline`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub newline: Kind,
    /// `indent` and `dedent`.
    pub blocks: Option<(Kind, Kind)>,
    pub brackets: &'static [(Kind, Kind)],
}

/// What a match does to the stack of modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Change {
    #[default]
    Stay,
    Pop,
    Push(u16),
    /// Puts this mode in the place of the top one.
    Switch(u16),
}

impl Change {
    pub fn encode(self) -> u16 {
        match self {
            Self::Stay => 0,
            Self::Pop => 1,
            Self::Push(mode) => 2 * mode + 2,
            Self::Switch(mode) => 2 * mode + 3,
        }
    }

    #[inline]
    fn decode(code: u16) -> Self {
        match code {
            0 => Self::Stay,
            1 => Self::Pop,
            _ if code.is_multiple_of(2) => Self::Push(code / 2 - 1),
            _ => Self::Switch(code / 2 - 1),
        }
    }
}

/// What follows from a pattern's match.
#[derive(Clone, Copy)]
pub struct Effect {
    /// `None` for a skip without an action.
    pub kind: Option<Kind>,
    pub change: Change,
    /// Its index in `delimiters`.
    pub delimiter: Option<u16>,
    /// The numbers of its `then` function and of its guard.
    pub scanner: Option<u16>,
    pub guard: Option<u16>,
}

impl Effect {
    pub fn encode(self) -> [u16; 5] {
        let [delimiter, scanner, guard] =
            [self.delimiter, self.scanner, self.guard].map(|index| index.map_or(0, |it| it + 1));
        [self.kind.map_or(0, |kind| kind.0), self.change.encode(), delimiter, scanner, guard]
    }

    /// Whether the automaton matches only the opener, and a closer or a function gives the rest.
    #[inline]
    pub fn is_opener(self) -> bool {
        self.delimiter.is_some() || self.scanner.is_some()
    }
}

/// Why some patterns are out at one place of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The parser cannot take this soft token.
    Token(Kind),
    /// The guard with this number has rejected its match.
    Guard(u16),
}

/// The next best match wherever a soft token is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    /// It depends on the text.
    Unknown,
    /// It depends on the text, but there is one, and it has at most so many bytes.
    Within(u16),
    Nothing,
    /// A token, or for `None` a skip, that is not soft and leaves the mode alone. A `length` of zero
    /// stands for that of the soft token.
    Match {
        kind: Option<Kind>,
        length: u16,
    },
}

impl Fallback {
    pub fn encode(self) -> [u16; 2] {
        match self {
            Self::Within(length) => [0, length],
            Self::Unknown => [0, 0],
            Self::Nothing => [1, 0],
            Self::Match { kind, length } => [kind.map_or(0, |kind| kind.0) + 2, length],
        }
    }
}

/// The number at `index`, or zero beyond the table.
#[inline]
fn number(table: &[u8], index: usize) -> u16 {
    table.as_chunks().0.get(index).map_or(0, |&bytes| u16::from_le_bytes(bytes))
}

impl Lexicon {
    #[inline]
    pub fn start(&self, mode: u16) -> u16 {
        number(self.starts, mode.into())
    }

    /// Where a class of characters leads from a state.
    pub fn target(&self, state: u16, class: usize) -> u16 {
        number(self.transitions, usize::from(state) * self.class_count + class)
    }

    pub fn after(&self, state: u16, character: char) -> u16 {
        let ascii = self.ascii.get(character as usize).filter(|_| character.is_ascii());
        self.target(state, ascii.map_or_else(|| self.run_of(character).1, |&class| class.into()))
    }

    /// The run that holds a character beyond ASCII, and its class.
    pub fn run_of(&self, character: char) -> (Range<u32>, usize) {
        let runs = self.runs.as_chunks().0;
        let first = |&[a, b, c, d, _, _]: &[u8; 6]| u32::from_le_bytes([a, b, c, d]);
        let after = runs.partition_point(|run| first(run) <= character.into());
        // The first run starts at U+0080, so there is one before `after`.
        let (run, end) = (&runs[after - 1], runs.get(after).map_or(u32::MAX, first));
        (first(run)..end, number(run, 2).into())
    }

    /// The best pattern that matches in `state` and is not `refused`.
    #[inline]
    pub fn winner(&self, state: u16, refused: &[Refusal]) -> Option<u16> {
        let at = 2 * usize::from(state);
        let mut index =
            number(self.accepts, at) as usize | (number(self.accepts, at + 1) as usize) << 16;
        loop {
            let pattern = number(self.candidates, index);
            if pattern == NO_PATTERN {
                return None;
            }
            if refused.is_empty() || !self.is_refused(pattern, refused) {
                return Some(pattern);
            }
            index += 1;
        }
    }

    fn is_refused(&self, pattern: u16, refused: &[Refusal]) -> bool {
        let Effect { kind, guard, .. } = self.effect(pattern);
        kind.is_some_and(|kind| refused.contains(&Refusal::Token(kind)))
            || guard.is_some_and(|guard| refused.contains(&Refusal::Guard(guard)))
    }

    #[inline]
    pub fn effect(&self, pattern: u16) -> Effect {
        let field = |index: usize| number(self.patterns, 5 * usize::from(pattern) + index);
        Effect {
            kind: Some(Kind(field(0))).filter(|&kind| kind != Kind::END),
            change: Change::decode(field(1)),
            delimiter: field(2).checked_sub(1),
            scanner: field(3).checked_sub(1),
            guard: field(4).checked_sub(1),
        }
    }

    #[inline]
    pub fn is_soft(&self, kind: Kind) -> bool {
        number(self.tokens, 4 * kind.index()) & SOFT != 0
    }

    /// The soft token that a match of this kind is, or is the unfinished start of.
    #[inline]
    pub fn soft_token(&self, kind: Kind) -> Option<Kind> {
        match kind.unfinished_pattern() {
            Some(pattern) => self.effect(pattern).kind,
            None => self.is_soft(kind).then_some(kind),
        }
    }

    #[inline]
    pub fn is_laid_out(&self, kind: Kind) -> bool {
        number(self.tokens, 4 * kind.index()) & LAID_OUT != 0
    }

    /// Empty unless the kind is undecided.
    #[inline]
    pub fn answers(&self, kind: Kind) -> &'static [Kind] {
        let first = self.placeholders.len() - self.answers.len();
        self.answers.get(kind.index().wrapping_sub(first)).copied().unwrap_or_default()
    }

    #[inline]
    pub fn change_of(&self, kind: Kind) -> Change {
        Change::decode(number(self.tokens, 4 * kind.index() + 1))
    }

    #[inline]
    pub fn fallback(&self, kind: Kind) -> Fallback {
        let field = |index: usize| number(self.tokens, 4 * kind.index() + index);
        match field(2) {
            0 if field(3) == 0 => Fallback::Unknown,
            0 => Fallback::Within(field(3)),
            1 => Fallback::Nothing,
            code => Fallback::Match { kind: (code > 2).then(|| Kind(code - 2)), length: field(3) },
        }
    }
}
