//! What generated code calls.

pub use super::node::{bound_elements, bound_nodes, bound_tokens};

use super::Tree;
use super::builder::Builder;
use super::drafts::{Draft, Drafts};
use super::entries::{Entries, GAP};
use crate::Span;
use crate::engine::{Failed, Nothing, Parser, Popped, Sink, Step, TableSource};
use crate::error::{Error, Report};
use crate::lexer::{Direct, NO_TOKEN, Slice, Text};
use crate::recovery::{self, Findings};
use crate::source::Lexeme;
use crate::stack::Cell;
use alloc::vec::Vec;
use core::marker::PhantomData;
use sentential_format::automaton::Reduction;
use sentential_format::kind::Kind;
use sentential_format::shape::{ERROR, Plan};
use sentential_format::tables::Tables;

/// Offsets take 32 bits.
const MAX_BYTES: usize = u32::MAX as usize;

/// What a grammar's trees are made of.
pub struct Shape<N: 'static, T: 'static> {
    /// By production.
    pub plans: &'static [Plan],
    /// The kinds of node and of leaf, by their numbers.
    pub node_kinds: &'static [N],
    pub token_kinds: &'static [T],
}

impl<N, T> Shape<N, T> {
    fn tree(&self, text: &str, entries: Entries, syntax: &[Report]) -> Tree<N, T> {
        let errors = syntax.iter().cloned().map(Report::into_tree_error).collect();
        let Self { node_kinds, token_kinds, .. } = *self;
        Tree { text: text.into(), entries, errors, node_kinds, token_kinds }
    }

    /// The tree of a text that is too long, which is one invalid token.
    fn refusal(&self, tables: &Tables, text: &str) -> Tree<N, T> {
        let mut drafts = Drafts::for_text(0);
        drafts.all.push(Draft::leaf(NO_TOKEN, 0, 0));
        drafts.insert_node((ERROR, GAP), 0..1, 0);
        let found = Lexeme::empty(Kind::INVALID, 0);
        let report = Report::unexpected(tables, found, Some(b"input of 4 GiB or more"), &[]);
        self.tree(text, drafts.finish(text.len()), &[report])
    }
}

/// The syntax tree of a text. No action runs.
#[inline]
pub fn tree<D: Direct<Input = str>, N, T>(
    tables: impl TableSource,
    start_state: u16,
    text: &mut Text<'_, D>,
    shape: &Shape<N, T>,
) -> Tree<N, T> {
    if text.input().len() > MAX_BYTES {
        return shape.refusal(tables.tables(), text.input());
    }
    let (((), entries), findings) = build(tables, start_state, text, Nothing, shape.plans);
    shape.tree(text.input(), entries, &findings.syntax)
}

type WithErrorsAndTree<Output, E, N, T> = (Output, Vec<Error<E>>, Tree<N, T>);

/// Parses past errors into `sink` and into a syntax tree at once.
#[inline]
pub fn recover_with_tree<'input, D: Direct<Input = str>, K: Sink<Slice<'input>>, N, T>(
    tables: impl TableSource,
    start_state: u16,
    text: &mut Text<'input, D>,
    sink: K,
    shape: &Shape<N, T>,
) -> WithErrorsAndTree<K::Output, K::Error, N, T> {
    if text.input().len() > MAX_BYTES {
        let (output, errors) = recovery::recover(tables, start_state, text, sink);
        return (output, errors, shape.refusal(tables.tables(), text.input()));
    }
    let ((output, entries), findings) = build(tables, start_state, text, sink, shape.plans);
    let tree = shape.tree(text.input(), entries, &findings.syntax);
    (output, findings.into_errors(), tree)
}

fn build<'input, D: Direct<Input = str>, K: Sink<Slice<'input>>>(
    tables: impl TableSource,
    start_state: u16,
    text: &mut Text<'input, D>,
    other: K,
    plans: &'static [Plan],
) -> ((K::Output, Entries), Findings<K::Error>) {
    let (parser, length) =
        (&mut Parser::new(tables.tables(), start_state, false), text.input().len());
    let builder = Builder::new(text.gaps(), length, parser.tables.error_token);
    let sink = WithTree::<K, D> { other, builder, plans, length, direct: PhantomData };
    recovery::run(tables, parser, text, sink)
}

/// The sink that builds a tree, and hands each move to another sink too.
struct WithTree<'input, K, D> {
    other: K,
    builder: Builder<'input>,
    plans: &'static [Plan],
    length: usize,
    direct: PhantomData<D>,
}

impl<Payload, K: Sink<Payload>, D: Direct> Sink<Payload> for WithTree<'_, K, D> {
    type Output = (K::Output, Entries);
    type Error = K::Error;

    const HAS_SKIP_ACTIONS: bool = K::HAS_SKIP_ACTIONS;

    #[inline(always)]
    fn shift(&mut self, token: Kind, payload: Payload, step: Step, is_inserted: bool) {
        self.builder.shift(token, step.cell, step.at.span(), is_inserted, D::HAS_MODES);
        self.other.shift(token, payload, step, is_inserted);
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: Reduction, step: Step, cells: &[Cell]) {
        match reduction.production().and_then(|it| self.plans.get(usize::from(it))) {
            Some(plan) => self.builder.reduce(plan, step.cell, reduction.length()),
            None => self.builder.reduce(&Plan::Join, step.cell, reduction.length()),
        }
        self.other.reduce(reduction, step, cells);
    }

    fn pop(&mut self, popped: &Popped) {
        self.builder.pop(popped);
        self.other.pop(popped);
    }

    #[inline]
    fn answer(&self, kind: Kind, payload: &Payload) -> Option<Kind> {
        self.other.answer(kind, payload)
    }

    fn skip(&mut self, action: u16, payload: Payload, at: Span) {
        self.other.skip(action, payload, at);
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        false
    }

    fn take_failures(&mut self) -> Vec<Failed<K::Error>> {
        self.other.take_failures()
    }

    fn finish(self, is_accepted: bool) -> Self::Output {
        (self.other.finish(is_accepted), self.builder.finish(self.length, is_accepted))
    }
}
