//! The last resort: close what is open, and skip to where the input fits again.

use super::TOKENS_TO_CONFIRM;
use super::closing::Closing;
use super::plan::{Edit, Plan};
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Context, Cursor, StackId};
use alloc::vec::Vec;
use sentential_format::kind::Kind;

/// The most tokens that are inserted before the end of the input is reached.
const MAX_CLOSERS: usize = 8;
const MAX_CLOSERS_IN_GARBAGE: usize = 2;
/// The input fits where `confirming` tokens in a row are taken.
///
/// Fails only if the input cannot be completed with the tokens that may be inserted.
pub(super) fn resynchronize(
    simulator: &mut Simulator,
    config: Configuration,
    mut at: Cursor,
    confirming: u8,
) -> Option<Plan> {
    let mut closing = Closing::new(config);
    let most = if confirming > TOKENS_TO_CONFIRM { MAX_CLOSERS_IN_GARBAGE } else { MAX_CLOSERS };
    let closers = Vec::from_iter((0..most).map_while(|index| closing.step(simulator, index).ok()?));

    // By kind, the tokens that none of those stacks takes.
    let (mut edits, mut is_refused) =
        (Vec::new(), alloc::vec![None; simulator.tables.tokens.len()]);
    let stacks: Vec<_> = [config].into_iter().chain(closers.iter().map(|it| it.1)).collect();
    loop {
        let (lexeme, after) = simulator.read(&[config], at);
        if lexeme.kind == Kind::END {
            let deleted = edits.len();
            while let Some((token, _)) = closing.step(simulator, edits.len() - deleted).ok()? {
                edits.push(Edit::Insert(token));
            }
            return Some(Plan::forward(edits, at));
        }
        let is_hopeless = lexeme.kind == Kind::INVALID && at.context.modes == StackId::EMPTY
            || is_refused.get_mut(lexeme.kind.index()).is_some_and(|known| {
                // Closers may change how a text is read, as they do in another mode or in brackets.
                at.context == Context::default()
                    && *known.get_or_insert_with(|| !simulator.takes(&stacks, lexeme.kind))
            });
        if !is_hopeless && let Some(plan) = resume(simulator, config, &closers, at, confirming) {
            edits.extend(plan.edits);
            return Some(Plan { edits, ..plan });
        }
        edits.push(Edit::Delete(lexeme));
        at = simulator.source.after_deleting(lexeme.kind, at, after);
    }
}

/// The fewest closers after which the input at `at` is taken, and the tokens that confirm it.
fn resume(
    simulator: &mut Simulator,
    mut config: Configuration,
    closers: &[(Kind, Configuration)],
    mut at: Cursor,
    confirming: u8,
) -> Option<Plan> {
    for count in 0..=closers.len() {
        if let Some(plan) = confirm(simulator, config, at, confirming) {
            let closers = closers[..count].iter().map(|&(token, _)| Edit::Insert(token));
            return Some(Plan { edits: closers.chain(plan.edits).collect(), ..plan });
        }
        let &(token, next) = closers.get(count)?;
        (config, at) = (next, simulator.source.after_inserting(token, at));
    }
    None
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
