//! What all searches need to try an edit on an imagined stack.

use super::plan::Edit;
use super::tuning::TOKENS_TO_CHOOSE_WAY;
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Context, Cursor};
use alloc::vec::Vec;
use core::cmp::Reverse;
use sentential_format::kind::Kind;
use sentential_format::tables::{Insertion, Role, Tables};

/// The configurations that inserting each token leads to, for the tokens that recovery may insert.
pub(super) fn insertions(
    simulator: &mut Simulator,
    config: Configuration,
    found: &mut dyn FnMut(Kind, Configuration),
) {
    let tables = simulator.tables;
    // Of two equal repairs the first wins, and a token that the writer can type is the better one.
    let written = tables.kinds().filter(|&token| !tables.is_implied(token));
    for token in written.chain(tables.implied.iter().map(|it| it.token)) {
        if tables.insertion(token) != Insertion::Impossible {
            simulator.feed(config, token, &mut |next, _| found(token, next));
        }
    }
}

/// What a token leads to. Where `ll(k)` or `lr(k)` has several ways to take it, the tokens after it
/// choose: those of the `edits`, and then those of the text from `at`.
#[inline]
pub(super) fn take_one_way(
    simulator: &mut Simulator,
    config: Configuration,
    token: Kind,
    (edits, at): (&[Edit], Cursor),
) -> Option<Configuration> {
    let (mut first, mut others) = (None, Vec::new());
    simulator.feed(config, token, &mut |next, _| match first {
        None => first = Some(next),
        Some(_) => others.push(next),
    });
    if others.is_empty() {
        return first;
    }
    let ways = first.into_iter().chain(others);
    ways.min_by_key(|&way| Reverse(count_taken(simulator, way, edits, at)))
}

/// How many of the next few tokens a stack takes.
fn count_taken(
    simulator: &mut Simulator,
    config: Configuration,
    edits: &[Edit],
    mut at: Cursor,
) -> usize {
    let (mut configs, mut next) = (alloc::vec![config], Vec::new());
    let mut edited = edits.iter().filter_map(|edit| edit.token());
    for count in 0..TOKENS_TO_CHOOSE_WAY {
        let token = edited.next().unwrap_or_else(|| {
            let (lexeme, after) = simulator.read(&configs, at);
            at = after;
            lexeme.kind
        });
        simulator.feed_all(&configs, token, &mut next);
        if next.is_empty() {
            return count;
        }
        if token == Kind::END {
            break;
        }
        core::mem::swap(&mut configs, &mut next);
    }
    TOKENS_TO_CHOOSE_WAY
}

/// Tells the insertions at one place that stand for their like from the rest. One infix operator or
/// one name does as well as another.
#[derive(Default)]
pub(super) struct Representatives {
    has_operator: bool,
    has_name: bool,
}

impl Representatives {
    /// Whether an earlier insertion stands for that of `token`, which leads to `state`.
    pub fn cover(&mut self, tables: &Tables, token: Kind, state: u16) -> bool {
        // An operator that does not nest, such as `.`, is followed by less than an operand.
        if tables.role(state) == Role::Operator && tables.nests(state) && !tables.opens(state) {
            return core::mem::replace(&mut self.has_operator, true);
        }
        tables.insertion(token) != Insertion::Fixed && core::mem::replace(&mut self.has_name, true)
    }
}

/// The point after deleting a token from `at` to `after`, as if the text had never had it. It then
/// does not change the lexer's mode either.
pub(super) fn without_token(
    simulator: &mut Simulator,
    kind: Kind,
    at: Cursor,
    after: Cursor,
) -> Cursor {
    let mut after = simulator.source.after_deleting(kind, at, after);
    after.context.modes = at.context.modes;
    after
}

/// The key of a configuration at a point of the input, with room for four more bits.
pub(super) fn key(config: Configuration, at: Cursor, extra: u8) -> (u64, u64) {
    let stack = (config.below as u64) << 20
        | u64::from(config.state) << 4
        | u64::from(extra)
        | u64::from(config.is_split) << 63;
    // A cursor does not fit in 64 bits. If two meet, a search only misses one repair.
    let Context { modes, blocks, brackets, phase, follows_implied } = at.context;
    let phase = phase as u32 | u32::from(follows_implied) << 8;
    let mix = |hash: u64, part: u32| (hash ^ u64::from(part)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (stack, at.position as u64 ^ [modes.0, blocks.0, brackets.0, phase].into_iter().fold(0, mix))
}
