//! Whether `k` tokens resolve every choice that one token leaves open.
//!
//! The runtime tries each choice on its real stack, so a choice is resolved if no one stack lets two
//! of them read the same `k` tokens. The check has two steps. `strings` lists what two choices
//! can both read when each may have a stack of its own, which is usually nothing. For each such
//! string, `context` looks for one stack that serves both.

mod context;
mod readings;
mod strings;

pub use readings::fork_hanging_on;

use super::{Machine, Move};
use crate::grammar::{Grammar, RuleId, StateId, TokenId};

/// The most steps spent on one state and token.
const MAX_STEPS_PER_CELL: usize = 200_000;
/// The most steps spent on a whole machine.
pub const MAX_STEPS: usize = 3_000_000;

/// The states and tokens with several moves that `k` tokens, that one included, do not resolve.
/// They are in order, and those that take too long to check are among them.
pub fn undecided(grammar: &Grammar, machine: &Machine, k: usize) -> Vec<(StateId, TokenId)> {
    undecided_within(grammar, machine, k, &mut { MAX_STEPS })
}

/// The same, with the steps taken out of `total`, which several checks can share.
pub fn undecided_within(
    grammar: &Grammar,
    machine: &Machine,
    k: usize,
    total: &mut usize,
) -> Vec<(StateId, TokenId)> {
    undecided_cells(grammar, machine, k, Family::default(), total)
}

/// Tokens that lookahead cannot tell apart, as a condition does that later.
#[derive(Clone, Copy, Default)]
pub struct Family<'a> {
    pub members: &'a [TokenId],
    /// Whether a member that cannot come ends the input, as it does for a prefix.
    pub may_end_input: bool,
}

/// The first state and token where the right choice depends on which member of `family` a later
/// token is. `k` tokens must resolve all choices otherwise.
pub fn hanging_on(
    grammar: &Grammar,
    machine: &Machine,
    k: usize,
    family: Family<'_>,
) -> Option<(StateId, TokenId)> {
    undecided_cells(grammar, machine, k, family, &mut { MAX_STEPS }).first().copied()
}

fn undecided_cells(
    grammar: &Grammar,
    machine: &Machine,
    k: usize,
    family: Family<'_>,
    total: &mut usize,
) -> Vec<(StateId, TokenId)> {
    let mut check =
        Check { grammar, machine, predecessors: predecessors(machine), k, family, steps: 0 };
    let mut undecided = Vec::new();
    for (index, state) in machine.states.iter().enumerate() {
        for token in state.forks(grammar).iter() {
            let allowed = MAX_STEPS_PER_CELL.min(*total);
            check.steps = allowed;
            if strings::resolve(&mut check, StateId::new(index), token).is_err() {
                undecided.push((StateId::new(index), token));
            }
            *total -= allowed - check.steps;
        }
    }
    undecided
}

/// Two choices can read the same tokens, or there was no time to show that they cannot.
struct Undecided;

#[derive(Clone, Copy)]
enum Choice {
    Shift(StateId),
    Move(Move),
}

/// The states known to be on top of the stack. There is always one.
type Stack = Vec<StateId>;

/// A reduction that ends `distance` states under the lowest known one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Underflow {
    rule: RuleId,
    distance: usize,
}

enum Moved {
    To(Stack),
    Under(Underflow),
    Accepted,
    Stuck,
}

struct Check<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    predecessors: Vec<Vec<StateId>>,
    k: usize,
    family: Family<'a>,
    /// How many are left.
    steps: usize,
}

impl Check<'_> {
    fn spend(&mut self) -> Result<(), Undecided> {
        self.steps = self.steps.checked_sub(1).ok_or(Undecided)?;
        Ok(())
    }

    fn choices(&self, state: StateId, token: TokenId) -> Vec<Choice> {
        let state = &self.machine[state];
        let shifts = state.shifts.iter().filter(|&&(shifted, _)| shifted == token);
        let moves = state.moves.iter().filter(|(_, tokens)| tokens.contains(token));
        let shifts = shifts.map(|&(_, target)| Choice::Shift(target));
        shifts.chain(moves.map(|&(step, _)| Choice::Move(step))).collect()
    }

    fn make(&mut self, step: Move, stack: &[StateId]) -> Result<Moved, Undecided> {
        self.spend()?;
        // A state that is pushed twice between two tokens can be pushed for ever.
        let repeats = || stack.iter().filter(|&&state| state == top(stack)).count();
        if stack.len() > self.k + 1 && repeats() > self.k + 1 {
            return Err(Undecided);
        }
        let (count, rule) = match step {
            Move::Reduce(id) => {
                let production = self.grammar.production(id);
                (production.symbols.len(), production.rule)
            }
            Move::Return(rule) => (2, rule),
            Move::Predict(state) => return Ok(Moved::To(pushed(stack, state))),
            Move::Accept => return Ok(Moved::Accepted),
        };
        if count >= stack.len() {
            return Ok(Moved::Under(Underflow { rule, distance: count + 1 - stack.len() }));
        }
        let kept = &stack[..stack.len() - count];
        Ok(self.goto(kept, rule).map_or(Moved::Stuck, Moved::To))
    }

    fn goto(&self, stack: &[StateId], rule: RuleId) -> Option<Stack> {
        Some(pushed(stack, self.machine[top(stack)].goto(rule)?))
    }
}

fn top(stack: &[StateId]) -> StateId {
    stack[stack.len() - 1]
}

fn pushed(stack: &[StateId], state: StateId) -> Stack {
    let mut longer = Vec::with_capacity(stack.len() + 1);
    longer.extend_from_slice(stack);
    longer.push(state);
    longer
}

/// For each state, those that can lie directly under it.
fn predecessors(machine: &Machine) -> Vec<Vec<StateId>> {
    let mut predecessors = vec![Vec::new(); machine.states.len()];
    for (index, state) in machine.states.iter().enumerate() {
        let predicted = state.moves.iter().filter_map(|(step, _)| match step {
            Move::Predict(target) => Some(*target),
            _ => None,
        });
        let shifted = state.shifts.iter().map(|&(_, target)| target);
        for target in shifted.chain(state.gotos.iter().map(|&(_, target)| target)).chain(predicted)
        {
            predecessors[target.index()].push(StateId::new(index));
        }
    }
    predecessors
}
