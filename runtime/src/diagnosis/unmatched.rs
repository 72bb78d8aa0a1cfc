//! Tells a closer for which nothing is open from one that only comes too early.

use crate::engine::Parser;
use sentential_format::kind::Kind;

/// Each stray closer looks through the stack again, so this limit keeps their sum linear. Code that
/// people write stays far below it.
const MAX_SYMBOLS: usize = 1_000;

/// Whether it is certain that no opener waits for the token.
///
/// The token closes a construct wherever the grammar has it, so each one that has been read has used
/// up one opener. A reduction takes both off the stack, and it is enough to count those that are left.
/// A token that only may be an opener counts as one, because a doubt must give `false`.
pub(super) fn closes_nothing(parser: &Parser, token: Kind) -> bool {
    let (tables, cells, queue) = (parser.tables, parser.stack.cells(), &parser.lookahead.queue);
    let first = tables.openers.partition_point(|it| it.0 < token);
    let pairs = &tables.openers[first..tables.openers.partition_point(|it| it.0 <= token)];
    if pairs.is_empty() || cells.len() + queue.len() > MAX_SYMBOLS {
        return false;
    }
    // Lookahead may have read tokens that are not on the stack yet. A fork does not list them all.
    let queued = || queue.listed_tokens().map(|it| tables.columns.base(it.lexeme.kind));
    if queued().count() < queue.len() || !queued().all(|it| tables.automaton.is_token(it)) {
        return false;
    }
    let taken =
        cells.iter().filter_map(|it| Some((tables.token(it.state)?, tables.opens(it.state))));
    let mut open = 0_usize;
    for (kind, may_open) in taken.chain(queued().map(|kind| (kind, true))) {
        if kind == token {
            open = open.saturating_sub(1);
        } else if may_open && pairs.contains(&(token, kind)) {
            open += 1;
        }
    }
    open == 0
}
