//! The state of a parse, and the slow way to take a token: soft tokens, forks, repairs and errors.

use super::simulator::{Configuration, Memory, Simulator};
use super::stack::{Outcome, Stack};
use crate::error::Report;
use crate::source::{Cursor, END, Lexeme, Source};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use sentential_format::tables::Tables;

/// Once this many reductions have been taken back, tokens are simulated first.
const COSTLY_REFUSAL: usize = 64;

/// A token that is to be shifted.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub lexeme: Lexeme,
    /// Where it was read, unless recovery made it up.
    pub read_at: Option<Cursor>,
}

/// What is known of a cell of the stack besides its state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    /// The end of the token before it.
    pub before: usize,
    /// The start of its first token, or of the token after it if it is empty.
    pub start: usize,
    /// The nesting of the stack up to here.
    depth: usize,
}

/// How the next token is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Path {
    /// On the real stack at once, and taken back if it is refused.
    Fast,
    /// The same, but the stack lacks its bottom, so a refusal is final.
    FastOnly,
    /// After a simulation.
    Slow,
    /// The same, but the queue alone must decide forks, because the token after it is an error.
    Draining,
}

pub(crate) struct Parser {
    pub tables: &'static Tables,
    pub stack: Stack,
    /// Tokens to take before any is read at `cursor`.
    pub queue: VecDeque<Token>,
    pub cursor: Cursor,
    /// The end of the last token that was shifted.
    pub before: usize,
    pub path: Path,
    /// One for each cell, if they are kept at all.
    pub marks: Vec<Mark>,
    /// What had come of the token in front of which a rule's action failed.
    pub interrupted: Option<(Outcome, Lexeme)>,
    pub silent_moves: usize,
    has_been_costly: bool,
    memory: Memory,
    /// The cells under this index are as `memory` knows them.
    remembered: usize,
}

impl Parser {
    pub fn new(tables: &'static Tables, start: u16) -> Self {
        let mut parser = Self {
            tables,
            stack: Stack::new(start),
            queue: VecDeque::new(),
            cursor: Cursor::default(),
            before: 0,
            path: Path::Fast,
            marks: Vec::new(),
            interrupted: None,
            silent_moves: 0,
            has_been_costly: false,
            memory: Memory::default(),
            remembered: 0,
        };
        if tables.max_depth.is_some() {
            parser.keep_marks();
        }
        parser
    }

    /// The moves that were tried, and those that were made without actions.
    pub fn steps(&self) -> usize {
        self.memory.steps + self.silent_moves
    }

    pub fn keep_marks(&mut self) {
        self.marks.resize(1, Mark::default());
    }

    /// Brings the marks up to date after a shift, and checks the depth.
    pub fn mark(&mut self, before: usize, start: usize) -> Outcome {
        let intact = self.stack.take_intact();
        self.remembered = self.remembered.min(intact);
        // The lowest changed cell begins where it did. Those above it began with this token.
        let mut mark = self.marks[intact];
        self.marks.truncate(intact);
        mark.depth = self.marks.last().map_or(0, |under| under.depth);
        for &state in &self.stack.states()[intact..] {
            mark.depth += usize::from(self.tables.nests(state));
            self.marks.push(mark);
            (mark.before, mark.start) = (before, start);
        }
        match self.tables.max_depth {
            Some(limit) if mark.depth > limit => Outcome::TooDeep,
            _ => Outcome::Shifted,
        }
    }

    pub fn simulator<'a>(&'a mut self, source: &'a mut dyn Source) -> Simulator<'a> {
        let height = self.stack.states().len();
        let intact = core::mem::replace(&mut self.remembered, height);
        self.memory.forget(intact.min(self.stack.take_intact()), self.cursor);
        Simulator::new(self.tables, self.stack.states(), &mut self.memory, source)
    }

    /// Takes the next token, or gives `None` if there is a syntax error at `cursor`. Under `ll(k)`
    /// and `lr(k)` that may be some tokens ahead, and the queue then holds those before it.
    #[cold]
    pub fn take_slowly(&mut self, source: &mut dyn Source) -> Option<(Token, Outcome)> {
        if self.path == Path::FastOnly {
            return None;
        }
        let taken_back = if self.path == Path::Fast { self.stack.reductions.len() } else { 0 };
        self.memory.steps += taken_back;
        self.has_been_costly |= taken_back > COSTLY_REFUSAL;
        self.stack.choices = self.choose(source)?;
        self.stack.choices.reverse();
        let token = self.queue.pop_front()?;
        self.path = match (self.path, self.queue.is_empty()) {
            (Path::Draining, false) => Path::Draining,
            (_, true) if !self.has_been_costly => Path::Fast,
            _ => Path::Slow,
        };
        Some((token, self.stack.step(&self.tables.automaton(), token.lexeme.kind)))
    }

    /// Reads ahead until one way to take the next token is left, and gives its choices at forks.
    fn choose(&mut self, source: &mut dyn Source) -> Option<Vec<u16>> {
        let (mut queue, mut cursor) = (core::mem::take(&mut self.queue), self.cursor);
        let horizon = if self.path == Path::Draining { queue.len() } else { self.tables.lookahead };
        let mut simulator = self.simulator(source);
        let mut configs = alloc::vec![simulator.real_config(simulator.height())];
        let mut ways: Vec<(Vec<u16>, Vec<Configuration>)> = Vec::new();
        for index in 0..horizon {
            let (token, after) =
                queue.get(index).map(|&token| (token, cursor)).unwrap_or_else(|| {
                    let (lexeme, after) = simulator.read(&configs, cursor);
                    (Token { lexeme, read_at: Some(cursor) }, after)
                });
            let kind = token.lexeme.kind;
            if index == 0 {
                let mut add = |next, choices: &[u16]| ways.push((choices.into(), [next].into()));
                simulator.feed(configs[0], kind, &mut add);
            } else {
                ways.retain_mut(|(_, alive)| {
                    simulator.feed_all(&core::mem::take(alive), kind, alive);
                    !alive.is_empty()
                });
            }
            if !ways.is_empty() && index == queue.len() {
                queue.push_back(token);
                cursor = after;
            }
            if ways.len() <= 1 || kind == END {
                break;
            }
            configs = ways.iter().flat_map(|(_, alive)| alive).copied().collect();
        }
        (self.queue, self.cursor) = (queue, cursor);
        ways.into_iter().next().map(|(choices, _)| choices)
    }

    /// A simulator, and the configurations that stand at `cursor` once the queue is taken.
    pub fn look_ahead<'a>(
        &'a mut self,
        source: &'a mut dyn Source,
    ) -> (Simulator<'a>, Vec<Configuration>) {
        let queued: Vec<u16> = self.queue.iter().map(|token| token.lexeme.kind).collect();
        let mut simulator = self.simulator(source);
        let mut configs = alloc::vec![simulator.real_config(simulator.height())];
        for kind in queued {
            simulator.feed_all(&core::mem::take(&mut configs), kind, &mut configs);
        }
        (simulator, configs)
    }

    /// Describes the syntax error at `cursor`.
    pub fn report(&mut self, source: &mut dyn Source) -> Report {
        let (tables, cursor) = (self.tables, self.cursor);
        let (mut simulator, configs) = self.look_ahead(source);
        let (found, _) = simulator.read_run(&configs, cursor);
        let expected: Vec<u16> = (1..tables.tokens.len() as u16)
            .chain([END])
            .filter(|&token| Some(token) != tables.error_token && simulator.takes(&configs, token))
            .collect();
        let (first_piece, after) = simulator.read(&configs, cursor);
        let is_opener = !source.is_stray(first_piece, after) && !source.text().is_empty();
        let report = Report::unexpected(tables, found, source.text(), &expected);
        if is_opener { report.unfinished() } else { report }
    }
}
