//! The state of a parse, and the slow way to take a token: soft tokens, forks, repairs and errors.

use super::conditions::Shared;
use super::direct::Place;
use super::marks::{Depths, Origin, Tally};
use super::openers::Misfit;
use super::simulator::{Memory, Simulator};
use super::stack::{Moves, Outcome, Stack, Top};
use super::ways::Ways;
use crate::source::{Cursor, Lexeme, Payloads, SKIP, Source};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use sentential_format::tables::Tables;

/// Once this many moves have been taken back at a time, tokens are simulated first.
const COSTLY_REFUSAL: usize = 64;

/// A token that is to be shifted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub lexeme: Lexeme,
    /// Where it was read, unless recovery made it up.
    pub read_at: Option<Cursor>,
}

impl Token {
    #[inline(always)]
    pub(super) fn payload<S: Payloads>(self, source: &mut S) -> S::Payload {
        match self.read_at {
            Some(at) => source.take(self.lexeme, at),
            None => S::placeholder(source.placeholders(), self.lexeme.kind),
        }
    }
}

/// How the next token is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Path {
    /// On the real stack at once, and taken back if it is refused.
    Fast,
    /// After a simulation.
    Slow,
    /// The same, but the queue alone must decide forks, because the token after it is an error.
    Draining,
}

/// Why the driver's loop has been left.
#[derive(Clone, Copy)]
pub(super) enum Pause {
    /// The next token is still to be read.
    Next,
    /// The token from `cursor` up to this point was refused, or met a fork.
    NotTaken(Outcome, Lexeme, Cursor),
    Accepted,
}

pub struct Parser {
    pub(crate) tables: &'static Tables,
    pub(crate) stack: Stack,
    /// Tokens to take before any is read at `cursor`.
    pub(crate) queue: VecDeque<Token>,
    /// How many of those have their choices on the stack already.
    pub(super) planned: usize,
    pub(crate) cursor: Cursor,
    /// The end of the last token that was shifted.
    pub(crate) before: usize,
    pub(crate) path: Path,
    /// By cell. They are kept for `error` arms, and from the first error on, so that valid input does
    /// not pay. A text is then read again for them, and other sources have had their openers noted.
    pub(crate) origins: Vec<Origin>,
    pub(crate) notes_shifts: bool,
    /// `None` until a text's first error.
    pub(super) misfits: Option<Vec<Misfit>>,
    pub(crate) tally: Tally,
    /// What had come of the token in front of which an action failed.
    pub(crate) interrupted: Option<(Outcome, Token)>,
    pub(super) place: Place,
    pub(super) memory: Memory,
    pub(super) ways: Ways,
    /// Whether the input ends, for this parse, at a token that cannot go on.
    pub(super) is_prefix: bool,
    /// The moves for the next token whose actions have run already, and spare room for finding them.
    pub(super) shared: Shared,
    pub(super) viable: Vec<u16>,
    depths: Depths,
    pub(super) has_been_costly: bool,
    /// The cells under this index are as `memory` knows them.
    remembered: usize,
}

impl Parser {
    pub fn new(tables: &'static Tables, start: u16) -> Self {
        Self {
            tables,
            stack: Stack::new(start),
            queue: VecDeque::new(),
            planned: 0,
            cursor: Cursor::default(),
            before: 0,
            path: Path::Fast,
            origins: Vec::new(),
            notes_shifts: false,
            misfits: None,
            tally: Tally::default(),
            interrupted: None,
            place: Place::default(),
            memory: Memory::default(),
            ways: Ways::default(),
            is_prefix: false,
            shared: Shared::default(),
            viable: Vec::new(),
            depths: Depths::default(),
            has_been_costly: false,
            remembered: 0,
        }
    }

    pub fn for_prefix(tables: &'static Tables, start: u16) -> Self {
        Self { is_prefix: true, ..Self::new(tables, start) }
    }

    /// The moves that were tried, and those that were made without actions.
    pub(crate) fn steps(&self) -> usize {
        self.memory.steps
    }

    /// Passes on which cells have changed to all that keeps notes on them.
    fn catch_up(&mut self) {
        let intact = self.stack.take_intact();
        self.remembered = self.remembered.min(intact);
        self.depths.forget(intact);
    }

    #[cold]
    pub(super) fn depth(&mut self, top: Top) -> usize {
        self.stack.set_top(top);
        self.catch_up();
        self.depths.of(self.tables, self.stack.states())
    }

    pub(crate) fn simulator<'a>(&'a mut self, source: &'a mut dyn Source) -> Simulator<'a> {
        self.catch_up();
        let intact = core::mem::replace(&mut self.remembered, self.stack.states().len());
        self.memory.forget(intact, self.cursor);
        Simulator::new(self.tables, self.stack.states(), &mut self.memory, source)
    }

    #[inline(always)]
    pub(super) fn take_back(&mut self, moves: Moves) {
        let count = self.stack.take_back(moves);
        self.memory.steps += count;
        self.has_been_costly |= count > COSTLY_REFUSAL && moves.outcome != Outcome::Shifted;
    }

    /// Whether the token could come next.
    #[inline]
    pub(super) fn takes(&mut self, source: &mut dyn Source, kind: u16) -> bool {
        if usize::from(kind) >= self.tables.tokens.len() {
            return (0..source.answers(kind).len()).any(|index| {
                let answer = source.answers(kind)[index];
                self.takes(source, answer)
            });
        }
        if !self.has_been_costly {
            let moves = self.stack.try_up_to_fork(&self.tables.automaton(), self.stack.top(), kind);
            self.take_back(moves);
            if moves.outcome != Outcome::Forked {
                return moves.outcome != Outcome::Refused;
            }
        }
        let mut simulator = self.simulator(source);
        simulator.takes(&[simulator.real_config(simulator.height())], kind)
    }

    /// The token to try next, and the point after it. A refused soft token whose fallback is known
    /// needs no simulation.
    pub(super) fn next_token(
        &mut self,
        source: &mut dyn Source,
        pause: Pause,
    ) -> Option<(Token, Cursor)> {
        let (lexeme, after) = if let Pause::NotTaken(Outcome::Refused, soft, after) = pause
            && let Some(other) = source.fallback(soft).filter(|_| !self.has_been_costly)
        {
            let after = Cursor { position: other.end, ..after };
            if other.kind == SKIP { source.read(after, &[]) } else { (other, after) }
        } else if let (Pause::Next, Path::Fast) = (pause, self.path) {
            source.read(self.cursor, &[])
        } else {
            return self.take_slowly(source).map(|token| (token, self.cursor));
        };
        Some((Token { lexeme, read_at: Some(self.cursor) }, after))
    }

    /// Takes the next token, or gives `None` if there is a syntax error at `cursor`. Past a fork
    /// that may be some tokens ahead, and the queue then holds those before it.
    #[cold]
    fn take_slowly(&mut self, source: &mut dyn Source) -> Option<Token> {
        if self.planned == 0 {
            self.choose(source)?;
        }
        self.planned = self.planned.saturating_sub(1);
        let token = self.queue.pop_front()?;
        self.path = match (self.path, self.queue.is_empty()) {
            (Path::Draining, false) => Path::Draining,
            (_, true) if !self.has_been_costly => Path::Fast,
            _ => Path::Slow,
        };
        Some(token)
    }
}
