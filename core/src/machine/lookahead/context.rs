//! Whether one stack lets two choices read a given string.
//!
//! Each choice runs until it has read the string or needs a state under those that are known. The
//! stack is then lengthened downwards, a state at a time, for both together. Only the lowest state
//! and what each choice waits for matter, so the search ends although stacks have no bound.

use super::{Check, Choice, Moved, Stack, Undecided, Underflow, pushed, top};
use crate::collections::{Interner, distinct};
use crate::grammar::{StateId, TokenId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Done,
    /// With the number of tokens read.
    Waiting(Underflow, usize),
}

impl Progress {
    fn key(self) -> [usize; 3] {
        match self {
            Self::Done => [usize::MAX; 3],
            Self::Waiting(Underflow { rule, distance }, read) => [rule.index(), distance, read],
        }
    }
}

pub(super) fn rule_out(
    check: &mut Check,
    state: StateId,
    string: &[TokenId],
) -> Result<(), Undecided> {
    let mut open = Vec::new();
    let mut earlier: Vec<Progress> = Vec::new();
    for choice in check.choices(state, string[0]) {
        let ends = run(check, vec![(vec![state], 0, choice)], string)?;
        add_pairs(&mut open, state, &earlier, &ends);
        earlier.extend(ends);
    }
    let mut seen = Interner::default();
    while let Some((lowest, left, right)) = open.pop() {
        if (left, right) == (Progress::Done, Progress::Done) {
            return Err(Undecided);
        }
        if seen.insert([[lowest.index(); 3], left.key(), right.key()].as_flattened()) {
            for under in check.predecessors[lowest.index()].clone() {
                let left = resume(check, left, under, string)?;
                add_pairs(&mut open, under, &left, &resume(check, right, under, string)?);
            }
        }
    }
    Ok(())
}

fn add_pairs(
    open: &mut Vec<(StateId, Progress, Progress)>,
    lowest: StateId,
    left: &[Progress],
    right: &[Progress],
) {
    for &left in left {
        open.extend(right.iter().map(|&right| (lowest, left, right)));
    }
}

/// Goes on once `under` is known to be the next state down.
fn resume(
    check: &mut Check,
    progress: Progress,
    under: StateId,
    string: &[TokenId],
) -> Result<Vec<Progress>, Undecided> {
    check.spend()?;
    match progress {
        Progress::Done => Ok(vec![Progress::Done]),
        Progress::Waiting(Underflow { rule, distance: 1 }, read) => {
            let Some(stack) = check.goto(&[under], rule) else { return Ok(Vec::new()) };
            let open = next_choices(check, &stack, read, string).collect();
            run(check, open, string)
        }
        Progress::Waiting(Underflow { rule, distance }, read) => {
            Ok(vec![Progress::Waiting(Underflow { rule, distance: distance - 1 }, read)])
        }
    }
}

fn run(
    check: &mut Check,
    mut open: Vec<(Stack, usize, Choice)>,
    string: &[TokenId],
) -> Result<Vec<Progress>, Undecided> {
    let mut ends = Vec::new();
    while let Some((stack, read, choice)) = open.pop() {
        let (moved, read) = match choice {
            Choice::Shift(_) if read + 1 == string.len() => (Moved::Accepted, read),
            Choice::Shift(target) => (Moved::To(pushed(&stack, target)), read + 1),
            Choice::Move(step) => (check.make(step, &stack)?, read),
        };
        match moved {
            Moved::To(stack) => open.extend(next_choices(check, &stack, read, string)),
            Moved::Under(underflow) => ends.push(Progress::Waiting(underflow, read)),
            Moved::Accepted => ends.push(Progress::Done),
            Moved::Stuck => {}
        }
    }
    Ok(distinct(ends))
}

fn next_choices(
    check: &Check,
    stack: &Stack,
    read: usize,
    string: &[TokenId],
) -> impl Iterator<Item = (Stack, usize, Choice)> {
    let choices = check.choices(top(stack), string[read]);
    choices.into_iter().map(move |choice| (stack.clone(), read, choice))
}
