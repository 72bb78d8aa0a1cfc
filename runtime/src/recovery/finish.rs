//! The last resort: close what is open, and skip to where the input fits again.

use super::closing::Closing;
use super::plan::{Edit, Plan};
use super::tuning::{MAX_CLOSERS, MAX_CLOSERS_IN_GARBAGE, TOKENS_TO_CONFIRM};
use crate::engine::Parser;
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Context, Cursor, Source, StackId};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{IMPOSSIBLE_COST, Insertion, Tables};

/// The input fits where `confirming` tokens in a row are taken.
///
/// Fails only if none of the input fits, and the tokens that may be inserted do not complete the stack.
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
            edits.extend(closing.complete(simulator)?.into_iter().map(Edit::Insert));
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

/// Completes an input from another lexer that ends while several readings are open, if the grammar has
/// tokens without a placeholder. Otherwise recovery may settle on the best reading so far, and that may
/// be one which needs such a token.
pub(super) fn complete_open_readings(parser: &mut Parser, source: &mut dyn Source) -> Option<Plan> {
    if parser.lookahead.queue.is_empty() || source.bytes().is_some() {
        return None;
    }
    let at = parser.lookahead.queue.cursor;
    let (mut simulator, configs) = parser.at_cursor(source);
    if simulator.read(&configs, at).0.kind != Kind::END || !lacks_placeholders(simulator.tables) {
        return None;
    }
    let mut singles = Vec::new();
    for config in configs {
        simulator.stacks.singles(config, &mut |single| singles.push(single));
        singles.extend(simulator.stacks.completable_single(config));
    }
    let nearest = singles.into_iter().min_by_key(|&single| simulator.stacks.distance(single))?;
    let closers = Closing::new(nearest).complete(&mut simulator)?;
    Some(Plan::forward(closers.into_iter().map(Edit::Insert).collect(), at))
}

/// Whether any arm has a token that cannot be inserted, other than the `error` symbol.
fn lacks_placeholders(tables: &Tables) -> bool {
    let mut tokens = (0..tables.automaton.state_count).filter_map(|state| tables.token(state));
    tokens.any(|it| tables.insertion(it) == Insertion::Impossible && Some(it) != tables.error_token)
}

/// Skips the rest of the input, and pops cells until the stack can be completed. This is for a stack that
/// [`resynchronize`] has failed on: precedence can let a parser read its way into a dead end.
///
/// Fails if the stack lacks only tokens of another lexer that have no placeholder, as those would
/// complete it without a loss.
pub(super) fn leave_dead_end(simulator: &mut Simulator, mut at: Cursor) -> Option<Plan> {
    let mut height = simulator.stacks.real.len();
    let distance = simulator.stacks.distance(simulator.stacks.real_config(height));
    let needs_impossible = distance.cost >= IMPOSSIBLE_COST.into() && !distance.is_endless();
    if needs_impossible && simulator.source.bytes().is_none() {
        return None;
    }
    // Each try may cost the whole height, so each pops twice as many cells as the one before.
    let mut count = 1;
    let closers = loop {
        if height == 1 {
            return None;
        }
        height = height.saturating_sub(count).max(1);
        count *= 2;
        let closing = Closing::new(simulator.stacks.real_config(height));
        if let Some(closers) = closing.complete(simulator) {
            break closers;
        }
    };
    let mut edits = Vec::new();
    loop {
        let (lexeme, after) = simulator.read(&[], at);
        if lexeme.kind == Kind::END {
            edits.extend(closers.into_iter().map(Edit::Insert));
            return Some(Plan { height: Some(height), ..Plan::forward(edits, at) });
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
