//! The strings that two choices can both read, if each may assume any stack under the known one.

use super::{Check, Choice, Family, Moved, Stack, Undecided, Underflow, context, pushed, top};
use crate::collections::{Interner, distinct};
use crate::grammar::{StateId, TokenId, TokenSet};
use std::collections::BTreeMap;

/// The stacks that each token leads to, some more than once.
type Successors = BTreeMap<TokenId, Vec<Stack>>;

pub(super) fn resolve(check: &mut Check, state: StateId, token: TokenId) -> Result<(), Undecided> {
    let mut only = check.grammar.token_set();
    only.insert(token);
    let mut sides = Vec::new();
    for choice in check.choices(state, token) {
        let mut closure = Closure::default();
        closure.choose(check, choice, &[state], &only)?;
        sides.push(closure.finish(check)?);
    }
    extend(check, state, &mut Vec::new(), &sides, false)
}

/// Follows each token that two of the `sides` can read after `string`. That `is_blurred` if it
/// stands for several strings that look alike.
fn extend(
    check: &mut Check,
    state: StateId,
    string: &mut Vec<TokenId>,
    sides: &[Successors],
    is_blurred: bool,
) -> Result<(), Undecided> {
    let mut tokens = check.grammar.token_set();
    for side in sides {
        for &token in side.keys() {
            tokens.insert(token);
        }
    }
    let family = check
        .family
        .members
        .iter()
        .copied()
        .filter(|&it| !string.is_empty() && tokens.contains(it));
    let family: Vec<TokenId> = family.collect();
    if !family.is_empty() && answer_chooses(check.family, sides) {
        return Err(Undecided);
    }
    for token in tokens.iter().filter(|token| !family.iter().skip(1).any(|it| it == token)) {
        let alike = if family.contains(&token) { &family[..] } else { &[token] };
        let is_blurred = is_blurred || alike.len() > 1;
        let stacks_of = |side: &Successors| {
            let found: Vec<&Vec<Stack>> = alike.iter().filter_map(|it| side.get(it)).collect();
            (!found.is_empty()).then(|| found.into_iter().flatten().cloned().collect::<Vec<_>>())
        };
        let alive: Vec<_> = sides.iter().filter_map(stacks_of).collect();
        if alive.len() < 2 {
            continue;
        }
        string.push(token);
        if string.len() >= check.k || token == TokenId::END {
            if is_blurred {
                return Err(Undecided);
            }
            context::rule_out(check, state, string)?;
        } else {
            let next: Result<Vec<_>, _> = alive.iter().map(|side| read_any(check, side)).collect();
            extend(check, state, string, &next?, is_blurred)?;
        }
        string.pop();
    }
    Ok(())
}

/// Whether one side takes some members of the family, and another could go on with the rest.
fn answer_chooses(family: Family, sides: &[Successors]) -> bool {
    sides.iter().enumerate().any(|(index, side)| {
        let mut lacking = family.members.iter().filter(|member| !side.contains_key(member));
        let serves = |member: &TokenId| {
            let mut others = sides.iter().enumerate().filter(|other| other.0 != index);
            others.any(|(_, it)| {
                it.contains_key(member) || family.may_end_input && it.contains_key(&TokenId::END)
            })
        };
        family.members.iter().any(|member| side.contains_key(member)) && lacking.any(serves)
    })
}

fn read_any(check: &mut Check, stacks: &[Stack]) -> Result<Successors, Undecided> {
    let mut any = check.grammar.token_set();
    for token in check.grammar.tokens() {
        any.insert(token);
    }
    let open = distinct(stacks.to_vec()).into_iter().map(|stack| (stack, any.clone())).collect();
    Closure { open, ..Closure::default() }.finish(check)
}

/// Makes the moves for many tokens at once, up to their shifts.
#[derive(Default)]
struct Closure {
    open: Vec<(Stack, TokenSet)>,
    stacks: Interner,
    /// The tokens that each of `stacks` has been given.
    seen: Vec<TokenSet>,
    successors: Successors,
}

impl Closure {
    fn finish(mut self, check: &mut Check) -> Result<Successors, Undecided> {
        while let Some((stack, mut tokens)) = self.open.pop() {
            let key: Vec<usize> = stack.iter().map(|state| state.index()).collect();
            let index = self.stacks.intern(&key);
            if index == self.seen.len() {
                self.seen.push(check.grammar.token_set());
            }
            let seen = &mut self.seen[index];
            tokens.subtract(seen);
            if !seen.union_with(&tokens) {
                continue;
            }
            let state = &check.machine[top(&stack)];
            for &(token, target) in state.shifts.iter().filter(|shift| tokens.contains(shift.0)) {
                check.spend()?;
                self.successors.entry(token).or_default().push(pushed(&stack, target));
            }
            for (step, lookahead) in state.moves.iter().filter(|step| step.1.intersects(&tokens)) {
                let mut tokens = tokens.clone();
                tokens.intersect_with(lookahead);
                self.choose(check, Choice::Move(*step), &stack, &tokens)?;
            }
        }
        Ok(self.successors)
    }

    fn choose(
        &mut self,
        check: &mut Check,
        choice: Choice,
        stack: &[StateId],
        tokens: &TokenSet,
    ) -> Result<(), Undecided> {
        let moved = match choice {
            Choice::Move(step) => check.make(step, stack)?,
            Choice::Shift(target) => {
                for token in tokens.iter() {
                    self.successors.entry(token).or_default().push(pushed(stack, target));
                }
                return Ok(());
            }
        };
        match moved {
            Moved::To(stack) => self.open.push((stack, tokens.clone())),
            Moved::Under(Underflow { rule, distance }) => {
                for uncovered in states_under(check, stack[0], distance)? {
                    self.open.extend(check.goto(&[uncovered], rule).map(|s| (s, tokens.clone())));
                }
            }
            Moved::Accepted => _ = self.successors.entry(TokenId::END).or_default(),
            Moved::Stuck => {}
        }
        Ok(())
    }
}

fn states_under(
    check: &mut Check,
    state: StateId,
    distance: usize,
) -> Result<Vec<StateId>, Undecided> {
    let mut states = vec![state];
    for _ in 0..distance {
        let mut lower = Vec::new();
        for state in states {
            check.spend()?;
            lower.extend_from_slice(&check.predecessors[state.index()]);
        }
        states = distinct(lower);
    }
    Ok(states)
}
