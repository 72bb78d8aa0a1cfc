//! Running a table on tokens.

use super::{Action, Table};
use crate::grammar::{ProductionId, RuleId, StateId, TokenId};
use crate::pushdown::run::{MAX_IDLE_STEPS, RunError};

/// The parser just before a move.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The states, from the bottom up. [`Table::symbol`] gives the symbol of each.
    pub stack: &'a [StateId],
    /// How many tokens have been consumed.
    pub position: usize,
    /// The move; `None` at a syntax error.
    pub action: Option<Action>,
}

impl Table<'_> {
    /// Parses `tokens` as a sentence of `start`, and returns the reductions in the order made.
    /// The end of input is not one of the tokens.
    ///
    /// # Errors
    /// See [`RunError`].
    pub fn run(&self, start: RuleId, tokens: &[TokenId]) -> Result<Vec<ProductionId>, RunError> {
        let mut reductions = Vec::new();
        self.trace(start, tokens, |step| {
            if let Some(Action::Reduce(production)) = step.action {
                reductions.push(production);
            }
        })?;
        Ok(reductions)
    }

    /// Parses as [`run`](Self::run) does, and shows `observe` every step.
    ///
    /// # Errors
    /// See [`RunError`].
    pub fn trace(
        &self,
        start: RuleId,
        tokens: &[TokenId],
        mut observe: impl FnMut(Step<'_>),
    ) -> Result<(), RunError> {
        let mut stack = vec![self.start(start).ok_or(RunError::NotAStart)?];
        let (mut position, mut watch) = (0, Watch::new(stack.len()));
        loop {
            let top = stack[stack.len() - 1];
            let action = match tokens.get(position) {
                Some(&TokenId::END) => None,
                token => self.action(top, token.copied().unwrap_or(TokenId::END)),
            };
            observe(Step { stack: &stack, position, action });
            match action.ok_or(RunError::Unexpected { position })? {
                Action::Accept => return Ok(()),
                Action::Shift(state) => {
                    stack.push(state);
                    (position, watch) = (position + 1, Watch::new(stack.len()));
                }
                Action::Reduce(production) => {
                    let production = self.grammar.production(production);
                    stack.truncate(stack.len() - production.symbols.len());
                    stack.extend(self.goto(stack[stack.len() - 1], production.rule));
                    if watch.is_endless(&stack) {
                        return Err(RunError::Endless { position });
                    }
                }
            }
        }
    }
}

/// Watches the reductions between two shifts for a loop.
struct Watch {
    /// How many states at the bottom of the stack they have not touched.
    floor: usize,
    /// For each height above the floor, the states put there since the one below was.
    tried: Vec<Vec<StateId>>,
    idle_steps: usize,
}

impl Watch {
    fn new(height: usize) -> Self {
        Self { floor: height, tried: Vec::new(), idle_steps: 0 }
    }

    /// Called after each reduction.
    fn is_endless(&mut self, stack: &[StateId]) -> bool {
        let top = stack.len() - 1;
        if top < self.floor {
            *self = Self::new(top);
        }
        self.idle_steps += 1;
        self.tried.resize(top - self.floor + 1, Vec::new());
        let tried = &mut self.tried[top - self.floor];
        // Either the whole stack has been seen before, or the state has led to a copy of itself.
        let repeats = tried.contains(&stack[top]) || stack[self.floor..top].contains(&stack[top]);
        tried.push(stack[top]);
        repeats || self.idle_steps > MAX_IDLE_STEPS
    }
}
