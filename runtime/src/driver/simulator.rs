//! Tries tokens on imagined stacks, without actions.

use super::configuration::{Cells, Configuration};
use super::readings::Readings;
use super::token_cache::TokenCache;
use crate::map::Map;
use crate::source::{Cursor, END, FlawKind, INVALID, Lexeme, Source};
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem::take;
use sentential_format::tables::{ACCEPT, Automaton, Move, PREDICT, REDUCE_EMPTY, RETURN, Tables};

/// A chain of reductions looks for a shortcut each time it has gone this many cells down.
const SHORTCUT_SPACING: usize = 32;

/// What outlasts one simulation.
#[derive(Default)]
pub(crate) struct Memory {
    cells: Map,
    /// Made at the first fork that may stay open.
    readings: Option<Box<Readings>>,
    /// Where a token's reductions lead from a configuration of real cells. Without them, each token
    /// that fails at the bottom of a deep stack would cost the whole depth again.
    shortcuts: BTreeMap<(Configuration, u16), Configuration>,
    tokens: TokenCache,
    /// An undecided token whose answer has been asked, with the position that it is read at.
    pub answered: Option<(usize, Lexeme)>,
    /// Spare room for `branch`: the choices so far, and those that are still to be tried, each with
    /// where it starts, its fork, and how many forks came before.
    trail: Vec<u16>,
    open: Vec<(Configuration, Move, u16, usize)>,
    /// No stack of up to this many real cells can take the `error` token.
    unguarded: usize,
    /// The moves of all simulations.
    pub steps: usize,
}

impl Memory {
    /// Forgets what rests on cells from `intact` up, and the tokens before `at`.
    pub fn forget(&mut self, intact: usize, at: Cursor) {
        self.cells.clear();
        self.readings.iter_mut().for_each(|readings| readings.clear());
        self.unguarded = self.unguarded.min(intact);
        while self.shortcuts.last_key_value().is_some_and(|((from, _), _)| from.below > intact) {
            self.shortcuts.pop_last();
        }
        self.tokens.forget_before(at);
    }

    pub fn is_too_ambiguous(&self) -> bool {
        self.readings.as_ref().is_some_and(|readings| readings.budget.is_exhausted())
    }

    pub fn forget_tokens(&mut self) {
        self.tokens = TokenCache::default();
    }
}

/// A cell of the real stack by its index, or the state of another.
#[derive(Clone, Copy)]
pub(super) enum Cell {
    Real(usize),
    Imagined(u16),
}

enum Halt {
    Took(Configuration),
    Fork(Configuration, Move),
    Failed,
}

pub(crate) struct Simulator<'a> {
    pub tables: &'static Tables,
    pub source: &'a mut dyn Source,
    /// The moves made so far, which budgets are counted in.
    pub steps: usize,
    automaton: Automaton,
    real: &'a [u16],
    memory: &'a mut Memory,
}

impl<'a> Simulator<'a> {
    pub fn new(
        tables: &'static Tables,
        real: &'a [u16],
        memory: &'a mut Memory,
        source: &'a mut dyn Source,
    ) -> Self {
        Self { tables, source, steps: 0, automaton: tables.automaton(), real, memory }
    }

    /// The real states from this height up.
    pub fn states_from(&self, height: usize) -> &'a [u16] {
        &self.real[height..]
    }

    pub fn height(&self) -> usize {
        self.real.len()
    }

    /// The configuration of the lowest `height` real cells.
    pub fn real_config(&self, height: usize) -> Configuration {
        Configuration::new(height - 1, self.real[height - 1])
    }

    /// How many real cells lie under the top of a single stack, and how many imagined ones.
    pub fn footing(&mut self, mut config: Configuration) -> (usize, usize) {
        let mut imagined = 0;
        while config.below > self.real.len() {
            (config, imagined) = (self.cells().pop(config), imagined + 1);
        }
        (config.below, imagined)
    }

    /// The cell that lies so far under the top of a single stack.
    pub(super) fn cell_under(&mut self, mut config: Configuration, distance: usize) -> Cell {
        let mut is_real = false;
        for _ in 0..distance {
            (is_real, config) = (config.below <= self.real.len(), self.cells().pop(config));
        }
        if is_real { Cell::Real(config.below) } else { Cell::Imagined(config.state) }
    }

    /// The token at `at` as these configurations read it: a soft token gives way unless one can
    /// take it.
    pub fn read(&mut self, configs: &[Configuration], at: Cursor) -> (Lexeme, Cursor) {
        let best = self.memory.tokens.read(self.source, at);
        self.settle(configs, at, best)
    }

    fn settle(
        &mut self,
        configs: &[Configuration],
        at: Cursor,
        (mut lexeme, mut after): (Lexeme, Cursor),
    ) -> (Lexeme, Cursor) {
        let mut refused = Vec::new();
        while let Some(soft) = self.source.soft_token(lexeme.kind)
            && !refused.contains(&soft)
            && !self.takes(configs, soft)
        {
            refused.push(soft);
            (lexeme, after) = self.source.read(at, &refused);
        }
        (lexeme, after) = self.source.finish(lexeme, after);
        // An inserted token may move the position in a text. Another lexer's spans may all be alike.
        let is_this = |&(position, answered): &(usize, Lexeme)| {
            (answered.start, answered.end) == (lexeme.start, lexeme.end)
                && (position == at.position || self.source.text(lexeme).is_some())
                && self.source.answers(lexeme.kind).contains(&answered.kind)
        };
        (self.memory.answered.filter(is_this).map_or(lexeme, |answered| answered.1), after)
    }

    /// The same, but a run of characters that begin no token is read as one. Other invalid tokens
    /// stay apart: an opener that is never closed, and each error from another lexer.
    pub fn read_run(&mut self, configs: &[Configuration], at: Cursor) -> (Lexeme, Cursor) {
        let (mut run, mut after) = self.read(configs, at);
        if self.is_stray(run, after) {
            loop {
                let (piece, next) = self.source.read(after, &[]);
                if piece.start != run.end || !self.is_stray(piece, next) {
                    break;
                }
                (run.end, after) = (piece.end, next);
            }
        }
        (run, after)
    }

    fn is_stray(&mut self, lexeme: Lexeme, after: Cursor) -> bool {
        lexeme.kind == INVALID
            && self.source.bytes().is_some()
            && self.source.flaw(lexeme, after).is_none_or(|it| it.kind == FlawKind::Refused)
    }

    /// The most real cells on top of which the `error` token can be shifted.
    pub fn highest_taker_of_error(&mut self, error: u16) -> Option<usize> {
        let mut heights = self.memory.unguarded + 1..=self.real.len();
        let found = heights.rfind(|&height| self.takes(&[self.real_config(height)], error));
        if found.is_none() {
            self.memory.unguarded = self.real.len();
        }
        found
    }

    pub fn takes(&mut self, configs: &[Configuration], token: u16) -> bool {
        let mut takes = false;
        for &config in configs {
            self.feed(config, token, &mut |_, _| takes = true);
        }
        // Then the parse must go on to that error, and not find another way round it.
        takes || self.memory.is_too_ambiguous()
    }

    /// Replaces the contents of `next` by what the configurations become with the token.
    pub fn feed_all(
        &mut self,
        configs: &[Configuration],
        token: u16,
        next: &mut Vec<Configuration>,
    ) {
        next.clear();
        for &config in configs {
            self.feed(config, token, &mut |config, _| {
                if !next.contains(&config) {
                    next.push(config);
                }
            });
        }
    }

    /// Reports each way to take the token: the configuration after it, and the choices at forks.
    /// An undecided token is taken as each of its answers.
    pub fn feed(
        &mut self,
        config: Configuration,
        token: u16,
        found: &mut dyn FnMut(Configuration, &[u16]),
    ) {
        if usize::from(token) < self.tables.tokens.len() || self.source.answers(token).is_empty() {
            return self.feed_exactly(config, token, found);
        }
        for index in 0..self.source.answers(token).len() {
            self.feed_exactly(config, self.source.answers(token)[index], found);
        }
    }

    #[inline]
    fn feed_exactly(
        &mut self,
        config: Configuration,
        token: u16,
        found: &mut dyn FnMut(Configuration, &[u16]),
    ) {
        if self.tables.is_general() {
            let Some(next) = self.advance(config, token) else { return };
            return match next.is_split && self.readings().0.is_single(next) {
                true if token == END => found(Configuration::ACCEPTED, &[]),
                true => self.stacks(next, &mut |only| found(only, &[])),
                false => found(next, &[]),
            };
        }
        match self.run(config, self.automaton.action(config.state, token), token) {
            Halt::Took(next) => found(next, &[]),
            Halt::Fork(config, fork) => self.branch(config, fork, token, found),
            Halt::Failed => {}
        }
    }

    /// Takes the token in all ways at once. After a fork the result is split, and knows the choices.
    pub(super) fn advance(
        &mut self,
        mut config: Configuration,
        token: u16,
    ) -> Option<Configuration> {
        if !config.is_split {
            config = match self.run(config, self.automaton.action(config.state, token), token) {
                Halt::Took(next) => return Some(next),
                Halt::Fork(config, _) => config,
                Halt::Failed => return None,
            };
        }
        let (tables, (readings, cells)) = (self.tables, self.readings());
        let (next, steps) = readings.take(tables, &cells, config, token);
        self.steps += steps;
        self.memory.steps += steps;
        next
    }

    /// A single stack for each state that the readings of `config` are in.
    pub fn stacks(&mut self, config: Configuration, found: &mut dyn FnMut(Configuration)) {
        if !config.is_split {
            return found(config);
        }
        let (readings, mut cells) = self.readings();
        readings.stacks(&mut cells, config, found);
    }

    fn branch(
        &mut self,
        config: Configuration,
        fork: Move,
        token: u16,
        found: &mut dyn FnMut(Configuration, &[u16]),
    ) {
        // There may be a fork at each cell of a deep stack, so paths share their beginnings.
        let (mut trail, mut open) = (take(&mut self.memory.trail), take(&mut self.memory.open));
        let choices = |config, fork: Move, forks_before| {
            (0..fork.count() as u16).rev().map(move |index| (config, fork, index, forks_before))
        };
        open.extend(choices(config, fork, 0));
        while let Some((config, fork, index, forks_before)) = open.pop() {
            trail.truncate(forks_before);
            trail.push(index);
            match self.run(config, self.automaton.choice(fork, index), token) {
                Halt::Took(next) => found(next, &trail),
                Halt::Fork(config, fork) => open.extend(choices(config, fork, trail.len())),
                Halt::Failed => {}
            }
        }
        (self.memory.trail, self.memory.open) = (trail, open);
    }

    /// Makes `action` and the moves after it, as far as they are certain.
    fn run(&mut self, mut config: Configuration, mut action: u16, token: u16) -> Halt {
        let mut passed = Vec::new();
        let mut lowest = Configuration { below: config.below.min(self.real.len()), ..config };
        let mut rise = 0;
        let halt = loop {
            self.steps += 1;
            self.memory.steps += 1;
            if self.automaton.is_shift(action) {
                break Halt::Took(self.cells().push(config, action));
            }
            let Some(step) = self.automaton.decode(action) else { break Halt::Failed };
            config = match step.kind() {
                ..=RETURN => {
                    rise -= (step.count() - 1).min(rise);
                    self.reduce(config, step)
                }
                REDUCE_EMPTY | PREDICT if rise > self.automaton.state_count() => {
                    break Halt::Failed;
                }
                REDUCE_EMPTY => {
                    rise += 1;
                    let state = self.automaton.goto(config.state, step);
                    self.cells().push(config, state)
                }
                PREDICT => {
                    rise += 1;
                    self.cells().push(config, step.predicted())
                }
                ACCEPT => break Halt::Took(Configuration::ACCEPTED),
                _ => break Halt::Fork(config, step),
            };
            if config.below < lowest.below {
                if config.below / SHORTCUT_SPACING < lowest.below / SHORTCUT_SPACING {
                    match self.memory.shortcuts.get(&(config, token)) {
                        Some(&end) => config = end,
                        None => passed.push(config),
                    }
                }
                lowest = config;
            }
            action = self.automaton.action(config.state, token);
        };
        for from in passed {
            if from.below - lowest.below >= SHORTCUT_SPACING {
                self.memory.shortcuts.insert((from, token), lowest);
            }
        }
        halt
    }

    fn reduce(&mut self, mut config: Configuration, step: Move) -> Configuration {
        for _ in 1..step.count() {
            config = self.cells().pop(config);
        }
        let under = self.cells().pop(config);
        Configuration::new(config.below, self.automaton.goto(under.state, step))
    }

    #[inline]
    fn cells(&mut self) -> Cells<'_> {
        Cells { real: self.real, imagined: &mut self.memory.cells }
    }

    pub(super) fn readings(&mut self) -> (&mut Readings, Cells<'_>) {
        let Memory { readings, cells, .. } = self.memory;
        (readings.get_or_insert_default(), Cells { real: self.real, imagined: cells })
    }
}
