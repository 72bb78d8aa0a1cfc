//! The last resort, after Röhrich: close what is open, and skip to where the input fits again.

use super::plan::{Edit, Plan};
use super::{TOKENS_TO_CONFIRM, insertions, key};
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::source::{Context, Cursor, StackId};
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use sentential_format::kind::Kind;

/// The most tokens that are inserted before the end of the input is reached.
const MAX_CLOSERS: usize = 8;
const MAX_CLOSERS_IN_GARBAGE: usize = 2;
/// The most stacks that are tried on the way to closing one construct.
const MAX_STACKS: usize = 2_000;
/// The search for the shortest way also ends after so many steps in forks. In an ambiguous grammar,
/// its ever higher stacks would use up the budget that the rest of the parse needs.
const MAX_FORK_STEPS: usize = 100_000;

/// The input fits where `confirming` tokens in a row are taken.
///
/// Fails only if the input cannot be completed with the tokens that may be inserted.
pub(super) fn resynchronize(
    simulator: &mut Simulator,
    config: Configuration,
    mut at: Cursor,
    confirming: u8,
) -> Option<Plan> {
    let mut closing = Closing { path: Vec::new(), start: config, seen: Map::default() };
    let most = if confirming > TOKENS_TO_CONFIRM { MAX_CLOSERS_IN_GARBAGE } else { MAX_CLOSERS };
    while closing.path.len() < most && closing.extend(simulator) == Some(false) {}

    // By kind, the tokens that none of those stacks takes.
    let (mut edits, mut is_refused) =
        (Vec::new(), alloc::vec![None; simulator.tables.tokens.len()]);
    let stacks: Vec<_> = [config].into_iter().chain(closing.path.iter().map(|it| it.1)).collect();
    loop {
        let (lexeme, after) = simulator.read(&[config], at);
        if lexeme.kind == Kind::END {
            while !closing.extend(simulator)? {}
            edits.extend(closing.path.iter().map(|&(token, _)| Edit::Insert(token)));
            return Some(Plan::forward(edits, at));
        }
        let is_hopeless = lexeme.kind == Kind::INVALID && at.context.modes == StackId::EMPTY
            || is_refused.get_mut(lexeme.kind.index()).is_some_and(|known| {
                // Closers may change how a text is read, as they do in another mode or in brackets.
                at.context == Context::default()
                    && *known.get_or_insert_with(|| !simulator.takes(&stacks, lexeme.kind))
            });
        if !is_hopeless && let Some(plan) = closing.resume(simulator, at, confirming) {
            edits.extend(plan.edits);
            return Some(Plan { edits, ..plan });
        }
        edits.push(Edit::Delete(lexeme));
        at = simulator.source.after_deleting(lexeme.kind, at, after);
    }
}

/// A way from a stack towards the end of a sentence.
struct Closing {
    start: Configuration,
    /// Each token to insert, and the configuration after it.
    path: Vec<(Kind, Configuration)>,
    seen: Map,
}

impl Closing {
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

    /// The fewest closers after which the input at `at` is taken, and the tokens that confirm it.
    fn resume(&self, simulator: &mut Simulator, mut at: Cursor, confirming: u8) -> Option<Plan> {
        let mut config = self.start;
        for count in 0..=MAX_CLOSERS {
            if let Some(plan) = confirm(simulator, config, at, confirming) {
                let closers = self.path[..count].iter().map(|&(token, _)| Edit::Insert(token));
                return Some(Plan { edits: closers.chain(plan.edits).collect(), ..plan });
            }
            let &(token, next) = self.path.get(count)?;
            (config, at) = (next, simulator.source.after_inserting(token, at));
        }
        None
    }
}

fn confirm(
    simulator: &mut Simulator,
    mut config: Configuration,
    mut at: Cursor,
    count: u8,
) -> Option<Plan> {
    let (mut edits, mut kept) = (Vec::new(), 0);
    while kept < count {
        let (lexeme, after) = simulator.read(&[config], at);
        config = simulator.feed_first(config, lexeme.kind)?;
        if lexeme.kind == Kind::END {
            break;
        }
        edits.push(Edit::Keep(lexeme, at));
        kept += u8::from(after.position > at.position);
        at = after;
    }
    Some(Plan::forward(edits, at))
}
