//! Panic mode: pop until `error` can be shifted, then skip until a token can follow it.

use super::plan::{Edit, Plan, after_popping};
use crate::lookahead::Simulator;
use crate::source::Cursor;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

/// So many cells under an arm are looked at for the constructs around it.
const MAX_ENCLOSING: usize = 64;
/// So many tokens are read for the end of a construct that is being skipped.
const MAX_NESTED_TOKENS: usize = 200;

pub(super) struct Arm {
    /// How many cells of the stack stay.
    pub height: usize,
    /// The start of the token at the error.
    pub start: usize,
    pub skipped: usize,
    /// The end of the last token that is skipped.
    pub skipped_to: Option<usize>,
    /// What follows the `error` symbol.
    pub rest: Plan,
}

#[derive(Default)]
pub(super) struct Arms {
    /// By token, the position up to which the input is known to lack it. Finding that out may read
    /// to the end, which cannot be afforded at every error.
    absent_until: Vec<usize>,
}

impl Arms {
    /// The innermost `error` arm, unless nothing can follow its `error` before the end of the input
    /// or of a construct around it.
    pub fn find(&mut self, simulator: &mut Simulator, mut at: Cursor) -> Option<Arm> {
        let tables = simulator.tables;
        let height = simulator.stacks.highest_taker_of_error(tables.error_token?)?;
        let mut configs = Vec::new();
        simulator.feed_all(
            &[simulator.stacks.real_config(height)],
            tables.error_token?,
            &mut configs,
        );

        self.absent_until.resize(tables.tokens.len(), 0);
        let mut followers = Vec::from_iter(tables.kinds());
        let may_come = |token: Kind| self.absent_until[token.index()] <= at.position;
        followers.retain(|&it| may_come(it) && simulator.takes(&configs, it));
        if followers.is_empty() {
            return None;
        }
        let (kept, popped) = simulator.stacks.real.split_at(height);
        let enclosing = &kept[height.saturating_sub(MAX_ENCLOSING)..];
        let mut nested = Nested { tables, openers: Vec::new() };
        popped
            .iter()
            .filter_map(|cell| tables.token(cell.state))
            .for_each(|it| _ = nested.pass(it));
        at = after_popping(tables, simulator.source, popped, at);
        let (start, popped_openers) = (simulator.read(&configs, at).0.start, nested.openers.len());
        let (mut skipped, mut skipped_to) = (0, None);
        // A follower within a construct that is being skipped does only if none comes after that.
        let mut fallback: Option<Arm> = None;
        while fallback.as_ref().is_none_or(|arm| skipped < arm.skipped + MAX_NESTED_TOKENS) {
            let (lexeme, after) = simulator.read(&configs, at);
            if simulator.takes(&configs, lexeme.kind) {
                let rest = match lexeme.kind {
                    Kind::END => Plan::forward(Vec::new(), at),
                    _ => Plan::forward([Edit::Keep(lexeme, at)].into(), after),
                };
                let arm = Arm { height, start, skipped, skipped_to, rest };
                if nested.openers.len() <= popped_openers {
                    return Some(arm);
                }
                fallback = fallback.or(Some(arm));
            }
            let is_awaited = || enclosing.iter().any(|cell| tables.awaits(cell.state, lexeme.kind));
            if lexeme.kind == Kind::END || !nested.pass(lexeme.kind) && is_awaited() {
                let until = if lexeme.kind == Kind::END { usize::MAX } else { at.position };
                let absent = followers.iter().filter(|_| fallback.is_none());
                absent.for_each(|&it| self.absent_until[it.index()] = until);
                break;
            }
            at = simulator.source.after_deleting(lexeme.kind, at, after);
            if !lexeme.kind.is_bad_indentation() {
                (skipped, skipped_to) = (skipped + 1, Some(lexeme.end));
            }
        }
        fallback
    }
}

/// The constructs that have been opened within what the `error` stands for.
struct Nested {
    tables: &'static Tables,
    openers: Vec<Kind>,
}

impl Nested {
    /// Takes a token, and tells whether it belongs to one of them.
    fn pass(&mut self, token: Kind) -> bool {
        let pairs = self.tables.pairs;
        let is_closed = |&opener: &Kind| pairs.binary_search(&(opener, token)).is_ok();
        let latest = self.openers.iter().rev().take(MAX_ENCLOSING).position(is_closed);
        if let Some(depth) = latest {
            self.openers.truncate(self.openers.len() - depth - 1);
            return true;
        }
        let is_closer = pairs.iter().any(|&(_, closer)| closer == token);
        let is_within = !self.openers.is_empty() && !is_closer;
        self.openers.extend(pairs.iter().any(|&(opener, _)| opener == token).then_some(token));
        is_within
    }
}
