//! The ways to take a token that meets forks, narrowed down by the tokens after it.

use super::Blocked;
use super::configuration::Configuration;
use super::queue::{Entry, Queue};
use super::route::Route;
use super::simulator::Simulator;
use crate::source::Cursor;
use alloc::vec::Vec;
use core::ops::Range;
use sentential_format::kind::Kind;

/// Where no condition can be asked, the answer that gets furthest within this many tokens stands.
/// That is past the end of most declarations.
const GUESS_HORIZON: usize = 256;
/// The most stacks that a guess follows. Each further undecided token may double them.
const MAX_GUESSED_STACKS: usize = 32;

/// One value serves a whole parse, as allocating would cost more than the simulation.
#[derive(Default)]
pub(super) struct Alternatives {
    /// Where the ways have got to, one way after another.
    configs: Vec<Configuration>,
    /// For each of those, its way: a stretch of `choices`.
    owners: Vec<Range<usize>>,
    choices: Vec<u16>,
}

impl Alternatives {
    /// Reads up to `count` tokens, until one way to take the first is left, and routes that token.
    /// Tells whether it is sure to be taken.
    pub fn choose(
        &mut self,
        simulator: &mut Simulator,
        queue: &mut Queue,
        count: usize,
        route: &mut Route,
    ) -> Result<bool, Blocked> {
        self.reset(simulator);
        for index in 0..if queue.is_draining { queue.len() } else { count } {
            let (token, after) = simulator.queued(queue, &self.configs, index)?;
            let kind = token.lexeme.kind;
            match index {
                0 => self.open(simulator, kind),
                _ => self.narrow(simulator, kind),
            }
            if self.first().is_none() {
                queue.refuse(index);
                return Err(Blocked::Error);
            }
            queue.keep(index, token, after);
            // The forks of an undecided token are decided once its answer is known.
            if index == 0 && !simulator.source.answers(kind).is_empty() {
                return Ok(false);
            }
            if self.is_decided() || kind == Kind::END {
                break;
            }
        }
        let choices = self.first().ok_or(Blocked::Error)?;
        choices.iter().rev().for_each(|&choice| route.prepend_choice(choice));
        Ok(true)
    }

    /// The answer for an undecided token after which the parse gets furthest: through the tokens that
    /// lead the queue, and then through the source. That goes on at `after`, or at a stretch.
    pub fn guess(
        &mut self,
        simulator: &mut Simulator,
        queue: &Queue,
        (kind, mut after): (Kind, Cursor),
    ) -> Option<Kind> {
        self.open_answers(simulator, kind);
        let (mut best, mut entries) = (None, queue.entries.range(..));
        for _ in 0..GUESS_HORIZON {
            best = self.first().map(|choices| Kind(choices[0])).or(best);
            if self.is_decided() {
                break;
            }
            let next = match entries.next() {
                Some(Entry::Token(token)) => token.lexeme,
                entry => {
                    if let Some(Entry::Stretch(stretch)) = entry {
                        (after, entries) = (stretch.from, queue.entries.range(..0));
                    }
                    let lexeme;
                    (lexeme, after) = simulator.read(&self.configs, after);
                    lexeme
                }
            };
            self.narrow(simulator, next.kind);
            self.configs.truncate(MAX_GUESSED_STACKS);
            self.owners.truncate(MAX_GUESSED_STACKS);
        }
        best
    }

    /// Stands on the real stack, with no token taken.
    fn reset(&mut self, simulator: &Simulator) {
        self.configs.clear();
        self.configs.push(Configuration::of(simulator.stacks.real));
        self.owners.clear();
        self.choices.clear();
    }

    /// Takes the first token in every way.
    fn open(&mut self, simulator: &mut Simulator, token: Kind) {
        let Some(real) = self.configs.pop() else { return };
        simulator.feed(real, token, &mut |config, choices| {
            self.configs.push(config);
            self.owners.push(self.choices.len()..self.choices.len() + choices.len());
            self.choices.extend(choices);
        });
    }

    /// Takes an undecided token as each of its answers, which is then the one choice of that way.
    fn open_answers(&mut self, simulator: &mut Simulator, token: Kind) {
        self.reset(simulator);
        let Some(real) = self.configs.pop() else { return };
        self.choices.extend(simulator.source.answers(token).iter().map(|answer| answer.0));
        for (index, &answer) in self.choices.iter().enumerate() {
            simulator.feed(real, Kind(answer), &mut |config, _| {
                self.configs.push(config);
                self.owners.push(index..index + 1);
            });
        }
    }

    /// Keeps the ways that can go on with `token`. Of ways that meet, the first stays.
    fn narrow(&mut self, simulator: &mut Simulator, token: Kind) {
        let count = self.configs.len();
        for index in 0..count {
            simulator.feed(self.configs[index], token, &mut |config, _| {
                if !self.configs[count..].contains(&config) {
                    self.configs.push(config);
                    self.owners.push(self.owners[index].clone());
                }
            });
        }
        self.configs.drain(..count);
        self.owners.drain(..count);
    }

    fn is_decided(&self) -> bool {
        self.owners.first() == self.owners.last()
    }

    /// The choices of the first way that is left.
    fn first(&self) -> Option<&[u16]> {
        Some(&self.choices[self.owners.first()?.clone()])
    }
}
