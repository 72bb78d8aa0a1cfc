//! What generated code calls.

pub use super::node::{bound_elements, bound_nodes, bound_tokens};

use super::builder::Builder;
use super::chain::{Chain, HEAD};
use super::entries::{Entries, GAP};
use super::{Tree, valid};
use crate::error::{Error, Report};
use crate::lexer::{Direct, Functions, NO_TOKEN, Text};
use crate::recovery::recover;
use crate::source::{INVALID, Lexeme};
use alloc::boxed::Box;
use alloc::vec::Vec;
use sentential_format::dense::Dense;
use sentential_format::lexicon::Lexicon;
use sentential_format::shape::{ERROR, Plan};
use sentential_format::tables::Tables;

/// Offsets take 32 bits.
const MAX_BYTES: usize = u32::MAX as usize;

/// All that a tree is built by, apart from the lexer's direct code.
#[derive(Clone, Copy)]
pub struct Blueprint {
    /// With the productions that have a plan to carry out.
    pub tables: &'static Tables,
    pub dense: Option<Dense>,
    pub lexicon: &'static Lexicon,
    pub functions: &'static Functions<str>,
    /// By production.
    pub plans: &'static [Plan],
}

/// `entry` is the start rule's place among the entry points, and its state. `kinds` has those of
/// nodes and of leaves, by their numbers. It is inlined so that the dense tables are constants.
#[inline(always)]
pub fn tree<D: Direct<Input = str>, N, T>(
    blueprint: &Blueprint,
    (entry, start_state): (u16, u16),
    (node_kinds, token_kinds): (&'static [N], &'static [T]),
    input: &str,
) -> Tree<N, T> {
    // Parsing the copy lets a token's text be told from a placeholder by its address.
    let text = Box::<str>::from(input);
    let (entries, errors) = if text.len() > MAX_BYTES {
        refusal(blueprint, text.len())
    } else if let Some(dense) = &blueprint.dense
        && let Some(entries) = valid::build::<D>(blueprint, dense, entry, &text)
    {
        (entries, Vec::new())
    } else {
        by_driver::<D>(blueprint, start_state, &text)
    };
    Tree { text, entries, errors: errors.into(), node_kinds, token_kinds }
}

#[inline(never)]
fn by_driver<D: Direct<Input = str>>(
    blueprint: &Blueprint,
    start_state: u16,
    text: &str,
) -> (Entries, Vec<Error>) {
    let source = &mut Text::<D>::with_direct(blueprint.lexicon, blueprint.functions, text);
    let mut builder = Builder::new(blueprint, text);
    let (is_accepted, errors) = recover(blueprint.tables, start_state, source, &mut builder);
    (builder.finish(is_accepted), errors)
}

/// A text that is too long is one invalid token.
fn refusal(blueprint: &Blueprint, length: usize) -> (Entries, Vec<Error>) {
    let mut chain = Chain::new(0);
    chain.push_token(NO_TOKEN, 0, length);
    chain.node(ERROR, GAP, HEAD, chain.last);
    let found = Lexeme { kind: INVALID, start: 0, end: 0 };
    let report = Report::unexpected(blueprint.tables, found, Some(b"input of 4 GiB or more"), &[]);
    (chain.finish(), [report.into_error()].into())
}
