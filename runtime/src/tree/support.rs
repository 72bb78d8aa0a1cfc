//! What generated code calls.

pub use super::node::{bound_elements, bound_nodes, bound_tokens};

use super::Tree;
use super::builder::Builder;
use super::drafts::{Draft, Drafts};
use super::entries::{Entries, GAP};
use crate::Span;
use crate::engine::{
    Failed, Move, Nothing, Parser, Popped, Rereading, Revisable, Sink, Step, TableSource,
};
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
    let sink = WithTree::<K, D> {
        other,
        tree: TreeSink { builder, plans, active_plans: plans },
        length,
        direct: PhantomData,
    };
    recovery::run(tables, parser, text, sink)
}

/// The sink that builds a tree, and hands each move to another sink too.
struct WithTree<'input, K, D> {
    other: K,
    tree: TreeSink<'input>,
    length: usize,
    direct: PhantomData<D>,
}

impl<Payload, K: Sink<Payload>, D: Direct> Sink<Payload> for WithTree<'_, K, D> {
    type Output = (K::Output, Entries);
    type Error = K::Error;

    const HAS_SKIP_ACTIONS: bool = K::HAS_SKIP_ACTIONS;

    #[inline(always)]
    fn shift(&mut self, token: Kind, payload: Payload, step: Step, is_inserted: bool) {
        self.tree.builder.shift(token, step.cell, step.at.span(), is_inserted, D::HAS_MODES);
        self.other.shift(token, payload, step, is_inserted);
    }

    #[inline(always)]
    fn reduce(&mut self, reduction: Reduction, step: Step, cells: &[Cell]) {
        self.tree.reduce(reduction, step.cell);
        self.other.reduce(reduction, step, cells);
    }

    fn pop(&mut self, popped: &Popped) {
        if let Some(first_cell) = popped.first_cell {
            self.tree.builder.pop(first_cell);
        }
        self.other.pop(popped);
    }

    fn as_revisable(&mut self) -> Option<&mut dyn Revisable> {
        Some(&mut self.tree)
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
        (self.other.finish(is_accepted), self.tree.builder.finish(self.length, is_accepted))
    }
}

/// The part of [`WithTree`] that is the same for all grammars.
struct TreeSink<'input> {
    builder: Builder<'input>,
    plans: &'static [Plan],
    /// The `plans`, or none while moves are held. That spares each reduction a test for it.
    active_plans: &'static [Plan],
}

impl TreeSink<'_> {
    #[inline(always)]
    fn reduce(&mut self, reduction: Reduction, cell: usize) {
        match reduction.production().and_then(|it| self.active_plans.get(usize::from(it))) {
            Some(plan) => self.builder.reduce(plan, cell, reduction.length()),
            None if self.builder.set_aside(Move::Reduce { reduction, cell }) => {}
            None => self.builder.reduce(&Plan::Join, cell, reduction.length()),
        }
    }
}

impl Revisable for TreeSink<'_> {
    fn hold(&mut self) {
        self.builder.hold();
        self.active_plans = &[];
    }

    fn release(&mut self, rereading: Option<Rereading>) {
        let mut moves = self.builder.release();
        self.active_plans = self.plans;
        if let Some(rereading) = rereading {
            self.builder.rewind(rereading.first_cell, &rereading.undone, rereading.before);
            moves = rereading.moves;
        }
        for next in moves {
            match next {
                Move::Shift { token, cell, span, is_inserted } => {
                    self.builder.shift(token, cell, span, is_inserted, true);
                }
                Move::Reduce { reduction, cell } => self.reduce(reduction, cell),
                Move::Pop { first_cell } => self.builder.pop(first_cell),
            }
        }
    }
}
