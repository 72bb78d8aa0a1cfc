//! The automaton on imagined stacks. It knows tokens only by their kinds.

use super::configuration::{Cells, Configuration};
use super::distance::Distances;
use super::readings::{Moves, Readings};
use super::trial::Trial;
use crate::map::Map;
use crate::stack::Cell;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::mem::take;
use sentential_format::automaton::{Action, Code};
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

/// A chain of reductions looks for a shortcut each time it has gone this many cells down. Ordinary
/// stacks are lower than that, so they never need one.
const SHORTCUT_SPACING: usize = 32;

/// What outlasts one simulation.
#[derive(Default)]
pub(super) struct Memory {
    imagined: Map,
    /// Made at the first fork.
    readings: Option<Box<Readings>>,
    /// Where a token's reductions lead from a configuration of real cells. Without them, each token
    /// that fails at the bottom of a deep stack would cost the whole depth again.
    shortcuts: BTreeMap<(Configuration, Kind), Configuration>,
    pub distances: Distances,
    /// The real cells that have not changed since the last call of [`Stacks::take_unchanged`].
    unchanged: usize,
    /// The moves on single stacks.
    pub single_steps: usize,
    /// Spare room for a trial, and for `branch`.
    pushed: Vec<u16>,
    trail: Vec<u16>,
    untried: Vec<Untried>,
}

/// A choice at a fork that is still to be tried.
struct Untried {
    config: Configuration,
    choice: u16,
    code: Code,
    forks_before: usize,
}

impl Memory {
    /// Forgets all imagined cells, and what rests on real ones above the `unchanged`.
    pub fn forget(&mut self, unchanged: usize) {
        self.imagined.clear();
        self.readings.iter_mut().for_each(|readings| readings.forget(unchanged));
        self.distances.forget(unchanged);
        self.unchanged = self.unchanged.min(unchanged);
        while self.shortcuts.last_key_value().is_some_and(|((from, _), _)| from.below > unchanged) {
            self.shortcuts.pop_last();
        }
    }

    /// The moves of all simulations, which budgets are counted in.
    pub fn steps(&self) -> usize {
        self.single_steps + self.readings.as_ref().map_or(0, |readings| readings.steps)
    }

    /// The graph of readings, and the cells under it.
    #[inline(always)]
    pub fn readings<'a>(&'a mut self, real: &'a [Cell]) -> (&'a mut Readings, Cells<'a>) {
        (self.readings.get_or_insert_default(), Cells { real, imagined: &mut self.imagined })
    }

    pub fn is_too_ambiguous(&self) -> bool {
        self.readings.as_ref().is_some_and(|readings| readings.budget.is_exhausted())
    }

    #[inline(always)]
    pub fn trial<'a>(&'a mut self, real: &'a [Cell]) -> Trial<'a> {
        let from = Configuration::of(real);
        Trial::new(Cells { real, imagined: &mut self.imagined }, from, &mut self.pushed)
    }
}

/// A cell under the top of a configuration.
#[derive(Clone, Copy)]
pub(crate) enum Under {
    /// A cell of the real stack, by its index.
    Real(usize),
    /// An imagined cell, by its state.
    Imagined(u16),
}

/// Where the moves of a single stack on one token end.
pub(crate) enum Halt {
    Took(Configuration),
    Fork(Configuration, &'static [Code]),
    Failed,
}

/// Gets each way to take a token: the configuration after it, and the choices made at forks.
pub(crate) type Found<'a> = &'a mut dyn FnMut(Configuration, &[u16]);

pub(crate) struct Stacks<'a> {
    pub(super) tables: &'static Tables,
    pub real: &'a [Cell],
    pub(super) memory: &'a mut Memory,
}

impl Stacks<'_> {
    /// The configuration of the lowest `height` real cells.
    pub fn real_config(&self, height: usize) -> Configuration {
        Configuration::of(&self.real[..height])
    }

    /// How many real cells lie under the top of a single stack, and how many imagined ones.
    pub fn footing(&mut self, mut config: Configuration) -> (usize, usize) {
        let mut imagined = 0;
        while config.below > self.real.len() {
            (config, imagined) = (self.cells().pop(config, 1), imagined + 1);
        }
        (config.below, imagined)
    }

    /// A single stack without its top cell, which must not be its only one.
    pub fn pop(&mut self, config: Configuration) -> Configuration {
        self.cells().pop(config, 1)
    }

    /// The cell that lies `distance` under the top of a single stack, which is at least one.
    pub fn cell_under(&mut self, config: Configuration, distance: usize) -> Under {
        let above = self.cells().pop(config, distance - 1);
        let cell = self.cells().pop(above, 1);
        match above.below <= self.real.len() {
            true => Under::Real(cell.below),
            false => Under::Imagined(cell.state),
        }
    }

    /// How many of the lowest real cells are as they were at the last call. The search for `error`
    /// arms relies on being the only caller.
    pub fn take_unchanged(&mut self) -> usize {
        core::mem::replace(&mut self.memory.unchanged, self.real.len())
    }

    /// Counts other work on the cells as so many moves, so that budgets and tests see it.
    pub fn count_steps(&mut self, steps: usize) {
        self.memory.single_steps += steps;
    }

    /// Whether any of the configurations can go on with the token.
    pub fn takes(&mut self, configs: &[Configuration], token: Kind) -> bool {
        let mut takes = false;
        for &config in configs {
            self.feed(config, token, &mut |_, _| takes = true);
        }
        // The parse must then go on to that error, and not find another way round it.
        takes || self.memory.is_too_ambiguous()
    }

    pub(super) fn feed(&mut self, config: Configuration, token: Kind, found: Found) {
        if self.tables.is_general() {
            return self.feed_readings(config, token, found);
        }
        match self.start(config, token) {
            Halt::Took(next) => found(next, &[]),
            Halt::Fork(config, choices) => self.branch(config, choices, token, found),
            Halt::Failed => {}
        }
    }

    /// Takes the token in all ways at once. The result is split while several readings are left.
    fn feed_readings(&mut self, mut config: Configuration, token: Kind, found: Found) {
        if !config.is_split {
            config = match self.start(config, token) {
                Halt::Took(next) => return found(next, &[]),
                Halt::Fork(config, _) => config,
                Halt::Failed => return,
            };
        }
        let (readings, mut cells) = self.memory.readings(self.real);
        let frontier = readings.frontier(&mut cells, config);
        let moves = Moves::on(token, self.tables, &cells);
        match moves.and_then(|moves| readings.take(&moves, frontier)) {
            Some(_) if token == Kind::END => found(Configuration::ACCEPTED, &[]),
            Some(next) if readings.is_single(next) => {
                readings.stacks(&mut cells, next, &mut |only| found(only, &[]));
            }
            Some(next) => found(readings.configuration(&cells, next), &[]),
            None => {}
        }
    }

    /// The readings of the fork that an error has blocked, if there is one.
    pub(super) fn blocked_readings(&mut self) -> Option<Configuration> {
        let (frontier, _) = self.memory.readings.as_ref()?.blocked?;
        let (readings, cells) = self.memory.readings(self.real);
        Some(readings.configuration(&cells, frontier))
    }

    /// Gives a single stack for each state that the readings of `config` are in.
    pub fn singles(&mut self, config: Configuration, found: &mut dyn FnMut(Configuration)) {
        if !config.is_split {
            return found(config);
        }
        let (readings, mut cells) = self.memory.readings(self.real);
        let frontier = readings.frontier(&mut cells, config);
        readings.stacks(&mut cells, frontier, found);
    }

    fn branch(&mut self, config: Configuration, choices: &[Code], token: Kind, found: Found) {
        // There may be a fork at each cell of a deep stack, so paths share their beginnings.
        let (mut trail, mut untried) =
            (take(&mut self.memory.trail), take(&mut self.memory.untried));
        let add = |untried: &mut Vec<Untried>, config, choices: &[Code], forks_before| {
            for (choice, &code) in choices.iter().enumerate().rev() {
                untried.push(Untried { config, choice: choice as u16, code, forks_before });
            }
        };
        add(&mut untried, config, choices, 0);
        while let Some(Untried { config, choice, code, forks_before }) = untried.pop() {
            trail.truncate(forks_before);
            trail.push(choice);
            match self.run(config, code, token) {
                Halt::Took(next) => found(next, &trail),
                Halt::Fork(config, choices) => add(&mut untried, config, choices, trail.len()),
                Halt::Failed => {}
            }
        }
        (self.memory.trail, self.memory.untried) = (trail, untried);
    }

    /// Makes the moves of a single stack, up to a shift, an error or a fork.
    #[inline]
    pub fn start(&mut self, config: Configuration, token: Kind) -> Halt {
        match self.tables.automaton.action(config.state, token) {
            Code::ERROR => {
                self.memory.single_steps += 1;
                Halt::Failed
            }
            code => self.run(config, code, token),
        }
    }

    /// Makes the move `code` and those after it, up to a shift, an error or a fork.
    pub fn run(&mut self, config: Configuration, mut code: Code, token: Kind) -> Halt {
        let automaton = &self.tables.automaton;
        let Memory { imagined, pushed, shortcuts, single_steps, .. } = self.memory;
        let mut trial = Trial::new(Cells { real: self.real, imagined }, config, pushed);
        let mut lowest = Configuration { below: config.below.min(self.real.len()), ..config };
        let mut passed = Vec::new();
        let halt = loop {
            *single_steps += 1;
            match automaton.decode(code) {
                Action::Reduce(reduction) => trial.reduce(automaton, reduction),
                Action::Shift(state) => {
                    let config = trial.configuration();
                    break Halt::Took(trial.cells.push(config, state));
                }
                Action::Fork(choices) => break Halt::Fork(trial.configuration(), choices),
                Action::Accept => break Halt::Took(Configuration::ACCEPTED),
                Action::Error => break Halt::Failed,
            }
            // Rising by more cells than there are states repeats one, and would never end.
            if trial.pushed.len() > automaton.state_count.into() {
                break Halt::Failed;
            }
            if trial.base.below < lowest.below {
                if trial.base.below / SHORTCUT_SPACING < lowest.below / SHORTCUT_SPACING {
                    match shortcuts.get(&(trial.base, token)) {
                        Some(&end) => trial.base = end,
                        None => passed.push(trial.base),
                    }
                }
                lowest = trial.base;
            }
            code = automaton.action(trial.state(), token);
        };
        for from in passed {
            if from.below - lowest.below >= SHORTCUT_SPACING {
                shortcuts.insert((from, token), lowest);
            }
        }
        halt
    }

    #[inline]
    pub(super) fn cells(&mut self) -> Cells<'_> {
        Cells { real: self.real, imagined: &mut self.memory.imagined }
    }
}
