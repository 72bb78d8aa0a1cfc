//! Completes a stack with missing tokens, after Röhrich, "Methods for the Automatic Construction of
//! Error Correcting Parsers" (1980).

use super::{insertions, key};
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::source::Cursor;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use sentential_format::kind::Kind;

/// The most stacks that are tried on the way to closing one construct.
const MAX_STACKS: usize = 2_000;
/// The search for the shortest way also ends after so many steps in forks. In an ambiguous grammar,
/// its ever higher stacks would use up the budget that the rest of the parse needs.
const MAX_FORK_STEPS: usize = 100_000;

/// The tokens that recovery may insert do not complete the stack.
pub(super) struct NoWay;

/// A way from a stack towards the end of a sentence.
pub(super) struct Closing {
    start: Configuration,
    /// Each token to insert, and the configuration after it.
    path: Vec<(Kind, Configuration)>,
    seen: Map,
}

impl Closing {
    pub fn new(start: Configuration) -> Self {
        Self { start, path: Vec::new(), seen: Map::default() }
    }

    /// The token to insert at `index` of the way, and the configuration after it. Gives
    /// `Ok(None)` if the sentence is complete before that.
    pub fn step(
        &mut self,
        simulator: &mut Simulator,
        index: usize,
    ) -> Result<Option<(Kind, Configuration)>, NoWay> {
        while self.path.len() <= index {
            if self.extend(simulator).ok_or(NoWay)? {
                return Ok(None);
            }
        }
        Ok(Some(self.path[index]))
    }

    /// Goes on until one more real cell is popped, or tells that the sentence is complete.
    fn extend(&mut self, simulator: &mut Simulator) -> Option<bool> {
        let last = self.path.last().map_or(self.start, |&(_, config)| config);
        if simulator.takes(&[last], Kind::END) {
            return Some(true);
        }
        // The shortest way may be barred by precedence, need a token that cannot be inserted, or be
        // too long to find. Then any way will do, and the lowest stacks are tried first.
        self.search(simulator, last, true).or_else(|| self.search(simulator, last, false))?;
        Some(false)
    }

    fn search(
        &mut self,
        simulator: &mut Simulator,
        from: Configuration,
        shortest: bool,
    ) -> Option<()> {
        let (tables, footing) = (simulator.tables, simulator.stacks.footing(from).0);
        self.seen.clear();
        // Each with the index of the one before, and the token between them.
        let mut stacks = alloc::vec![(from, 0, Kind::END)];
        let (mut open, mut inserted) = (BinaryHeap::from([Reverse((0, 0))]), Vec::new());
        let (mut tries, mut queued) = (0..MAX_STACKS, 1);
        let last_fork_step = simulator.stacks.fork_steps().saturating_add(MAX_FORK_STEPS);
        let mut index = loop {
            let (Reverse((_, index)), _) = open.pop().zip(tries.next())?;
            let config = stacks[index].0;
            let has_popped = simulator.stacks.footing(config).0 < footing;
            if index > 0 && (has_popped || simulator.takes(&[config], Kind::END)) {
                break index;
            }
            if shortest && simulator.stacks.fork_steps() > last_fork_step {
                return None;
            }
            insertions(simulator, config, &mut |token, next| inserted.push((token, next)));
            for (token, next) in inserted.drain(..) {
                simulator.stacks.singles(next, &mut |next| {
                    let is_wanted = !shortest || tables.finishes(next.state);
                    if is_wanted && self.seen.intern(key(next, Cursor::default(), 0)).1 {
                        stacks.push((next, index, token));
                    }
                });
            }
            for (index, &(config, ..)) in stacks.iter().enumerate().skip(queued) {
                let (real, imagined) = simulator.stacks.footing(config);
                open.push(Reverse((if shortest { 0 } else { real + imagined }, index)));
            }
            queued = stacks.len();
        };
        let length = self.path.len();
        while index > 0 {
            let (config, before, token) = stacks[index];
            self.path.push((token, config));
            index = before;
        }
        self.path[length..].reverse();
        Some(())
    }
}
