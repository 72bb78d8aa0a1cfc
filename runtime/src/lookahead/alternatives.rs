//! The ways to take a token that meets forks, narrowed down by the tokens after it.

use super::configuration::Configuration;
use super::simulator::Simulator;
use alloc::vec::Vec;
use core::ops::Range;
use sentential_format::kind::Kind;

/// One value serves a whole parse, as allocating would cost more than the simulation.
#[derive(Default)]
pub(super) struct Alternatives {
    /// Where the ways have got to, one way after another.
    pub configs: Vec<Configuration>,
    /// For each of those, its way: a stretch of `choices`.
    owners: Vec<Range<usize>>,
    choices: Vec<u16>,
}

impl Alternatives {
    /// Stands on the real stack, with no token taken.
    pub fn reset(&mut self, simulator: &Simulator) {
        self.configs.clear();
        self.configs.push(Configuration::of(simulator.stacks.real));
        self.owners.clear();
        self.choices.clear();
    }

    /// Takes the first token in every way.
    pub fn open(&mut self, simulator: &mut Simulator, token: Kind) {
        let Some(real) = self.configs.pop() else { return };
        simulator.feed(real, token, &mut |config, choices| {
            self.configs.push(config);
            self.owners.push(self.choices.len()..self.choices.len() + choices.len());
            self.choices.extend(choices);
        });
    }

    /// Takes an undecided token as each of its answers, which is then the one choice of that way.
    pub fn open_answers(&mut self, simulator: &mut Simulator, token: Kind) {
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

    /// Keeps the first `count` configurations.
    pub fn truncate(&mut self, count: usize) {
        self.configs.truncate(count);
        self.owners.truncate(count);
    }

    /// Keeps the ways that can go on with `token`. Of ways that meet, the first stays.
    pub fn narrow(&mut self, simulator: &mut Simulator, token: Kind) {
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

    pub fn is_decided(&self) -> bool {
        self.owners.first() == self.owners.last()
    }

    /// The choices of the first way that is left.
    pub fn first(&self) -> Option<&[u16]> {
        Some(&self.choices[self.owners.first()?.clone()])
    }
}
