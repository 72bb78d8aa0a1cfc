//! Panic mode: pop until `error` can be shifted, then skip until a token can follow it.
//!
//! An arm may turn out not to apply, and then the cells above it stay on the stack. Looking at all of
//! them again at each error would be quadratic, so what is learnt of a cell is kept while it is there.

use super::plan::{Edit, Plan, after_popping};
use super::tuning::{
    FREE_POPS, MAX_ENCLOSING, MAX_NESTED_TOKENS, POPPING_SPACING, POPS_PER_POSITION,
};
use crate::indentation;
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Context, Cursor, Lexeme, Phase, StackId};
use crate::stack::Cell;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::lexicon::Layout;
use sentential_format::tables::Tables;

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
    /// For each cell of the stack that an error has looked at, the innermost arm at or under it.
    innermost: Vec<Option<Innermost>>,
    openers: Openers,
    /// By height, what was open under `layout` before and after popping from there down to the arm.
    popped_layouts: BTreeMap<usize, [OpenLayout; 2]>,
    /// The cells that have been popped on trial.
    pops: usize,
}

/// The innermost `error` arm of a stack.
#[derive(Clone, Copy, Default)]
struct Innermost {
    /// How many cells stay under the `error` symbol, or zero if the stack has no arm.
    height: usize,
    /// The constructs that the cells above those have opened.
    nesting: Nesting,
}

/// The open blocks and brackets, which are all of a cursor that popping a token changes.
type OpenLayout = (StackId, StackId);

impl Arms {
    /// The innermost `error` arm, unless nothing can follow its `error` before the end of the input
    /// or of a construct around it.
    pub fn find(&mut self, simulator: &mut Simulator, at: Cursor) -> Option<Arm> {
        let tables = simulator.tables;
        let error = tables.error_token?;
        let innermost = self.innermost(simulator, error)?;
        let mut configs = Vec::new();
        simulator.feed_all(&[simulator.stacks.real_config(innermost.height)], error, &mut configs);

        self.absent_until.resize(tables.tokens.len(), 0);
        let mut followers = Vec::from_iter(tables.kinds());
        let may_come = |token: Kind| self.absent_until[token.index()] <= at.position;
        followers.retain(|&it| may_come(it) && simulator.takes(&configs, it));
        if followers.is_empty() {
            return None;
        }
        let popped_at = self.after_popping(simulator, innermost.height, at)?;
        let opener_count = self.openers.0.len();
        let skipped = self.skip(simulator, &configs, innermost, popped_at, at.context.brackets);
        self.openers.0.truncate(opener_count);
        let until = match skipped {
            Ok(arm) => return Some(arm),
            Err(until) => until,
        };
        followers.iter().for_each(|&it| self.absent_until[it.index()] = until);
        None
    }

    /// The innermost arm of the real stack. Only the cells that are new since the last call are visited.
    fn innermost(&mut self, simulator: &mut Simulator, error: Kind) -> Option<Innermost> {
        let (stacks, tables) = (&mut simulator.stacks, simulator.tables);
        let (cells, unchanged) = (stacks.real, stacks.take_unchanged());
        self.innermost.truncate(unchanged);
        self.innermost.resize(cells.len(), None);
        self.popped_layouts.split_off(&(unchanged + 1));

        let (mut height, mut found) = (cells.len(), Innermost::default());
        while height > 0 {
            let known = &mut self.innermost[height - 1];
            if known.is_none() && stacks.takes(&[stacks.real_config(height)], error) {
                *known = Some(Innermost { height, nesting: Nesting::default() });
            }
            if let Some(known) = *known {
                found = known;
                break;
            }
            height -= 1;
        }
        stacks.count_steps(cells.len() - height);
        for (cell, known) in cells[height..].iter().zip(&mut self.innermost[height..]) {
            if let Some(token) = tables.token(cell.state).filter(|_| found.height > 0) {
                self.openers.pass(tables, &mut found.nesting, token);
            }
            *known = Some(found);
        }
        Some(found).filter(|found| found.height > 0)
    }

    /// What becomes of `at` when the stack is popped down to `height`, unless that cannot be afforded.
    fn after_popping(
        &mut self,
        simulator: &mut Simulator,
        height: usize,
        mut at: Cursor,
    ) -> Option<Cursor> {
        if self.pops > POPS_PER_POSITION.saturating_mul(at.position).saturating_add(FREE_POPS) {
            return None;
        }
        let open = |at: Cursor| (at.context.blocks, at.context.brackets);
        let cells = simulator.stacks.real;
        let (mut top, mut passed) = (cells.len(), Vec::new());
        while top > height {
            if top % POPPING_SPACING == 0 {
                match self.popped_layouts.get(&top) {
                    Some(&[before, after]) if before == open(at) => {
                        (at.context.blocks, at.context.brackets) = after;
                        break;
                    }
                    _ => passed.push((top, open(at))),
                }
            }
            let bottom = height.max((top - 1) / POPPING_SPACING * POPPING_SPACING);
            at = after_popping(simulator.tables, simulator.source, &cells[bottom..top], at);
            top = bottom;
        }
        self.pops += cells.len() - top;
        simulator.stacks.count_steps(cells.len() - top);
        for (top, before) in passed {
            self.popped_layouts.insert(top, [before, open(at)]);
        }
        Some(at)
    }

    /// Skips from `at` to a token that the `configs` take, or else gives the position up to which there
    /// is none. `brackets` are those that were open under `layout` before the cells were popped.
    fn skip(
        &mut self,
        simulator: &mut Simulator,
        configs: &[Configuration],
        Innermost { height, mut nesting }: Innermost,
        mut at: Cursor,
        brackets: StackId,
    ) -> Result<Arm, usize> {
        let tables = simulator.tables;
        let (kept, popped) = simulator.stacks.real.split_at(height);
        let enclosing = &kept[height.saturating_sub(MAX_ENCLOSING)..];
        let start = simulator.read(configs, at).0.start;
        let mut lines =
            JoinedLines::new(simulator, brackets, first_offset(popped).unwrap_or(start));
        let popped_depth = nesting.depth;
        let (mut skipped, mut skipped_to) = (0, None);
        // A follower within a construct that is being skipped does only if none comes after that.
        let mut fallback: Option<Arm> = None;
        while fallback.as_ref().is_none_or(|arm| skipped < arm.skipped + MAX_NESTED_TOKENS) {
            let Read { lexeme, read_at, after } = lines.read(simulator, configs, at);
            if simulator.takes(configs, lexeme.kind) {
                let rest = match lexeme.kind {
                    Kind::END => Plan::forward(Vec::new(), at),
                    _ => Plan::forward([Edit::Keep(lexeme, read_at)].into(), after),
                };
                let arm = Arm { height, start, skipped, skipped_to, rest };
                if nesting.depth <= popped_depth {
                    return Ok(arm);
                }
                fallback = fallback.or(Some(arm));
            }
            if lexeme.kind == Kind::END {
                return fallback.ok_or(usize::MAX);
            }
            let kind = tables.columns.base(lexeme.kind);
            let is_awaited = || enclosing.iter().any(|cell| tables.awaits(cell.state, kind));
            if !self.openers.pass(tables, &mut nesting, kind) && is_awaited() {
                break;
            }
            at = simulator.source.after_deleting(lexeme.kind, at, after);
            if !kind.is_bad_indentation() && !tables.is_implied(kind) {
                (skipped, skipped_to) = (skipped + 1, Some(lexeme.end));
            }
        }
        fallback.ok_or(at.position)
    }
}

/// Where the text of these cells starts. An empty symbol in front of it may lie on an earlier line.
fn first_offset(cells: &[Cell]) -> Option<usize> {
    let mut origins = cells.iter().take(MAX_ENCLOSING).map(|cell| cell.origin);
    origins.find(|origin| origin.start < origin.end).map(|origin| origin.start)
}

/// Reads what an `error` stands for under `layout`, where a bracket in it may go on over several lines.
///
/// The parser's cursor no longer has such a bracket, since it is popped or skipped, and so gives a
/// `newline` at each line break. Whether the bracket is ever closed is not known, so the indentation of
/// the next line tells whether that is still within it.
struct JoinedLines {
    layout: Option<Layout>,
    /// The brackets that are open in the text.
    brackets: StackId,
    /// The indentation of the line in which the `error` starts.
    margin: Option<usize>,
}

/// A token, with the points in front of it and after it.
struct Read {
    lexeme: Lexeme,
    read_at: Cursor,
    after: Cursor,
}

impl JoinedLines {
    /// The `error` starts at the offset `start`.
    fn new(simulator: &mut Simulator, brackets: StackId, start: usize) -> Self {
        let layout = simulator.source.lexer().and_then(|lexer| lexer.layout());
        let text = simulator.source.bytes().filter(|_| layout.is_some());
        Self { layout, brackets, margin: text.and_then(|text| indentation::of_line(text, start)) }
    }

    /// The token at `at`, or the one after it if that is a line break within an open bracket.
    fn read(&mut self, simulator: &mut Simulator, configs: &[Configuration], at: Cursor) -> Read {
        let (lexeme, after) = simulator.read(configs, at);
        let mut read = Read { lexeme, read_at: at, after };
        let Some(layout) = self.layout else { return read };
        if simulator.tables.columns.base(lexeme.kind) == layout.newline
            && self.brackets != StackId::EMPTY
        {
            let read_at = with_brackets(at, self.brackets);
            let (first, mut after) = simulator.read(configs, read_at);
            if self.is_within(simulator, layout, first) {
                after.context.brackets = brackets_after(simulator, first.kind, at);
                read = Read { lexeme: first, read_at, after };
            } else {
                self.brackets = StackId::EMPTY;
            }
        }
        let kind = simulator.tables.columns.base(read.lexeme.kind);
        if layout.brackets.iter().any(|&(opener, closer)| kind == opener || kind == closer) {
            self.brackets = brackets_after(simulator, kind, with_brackets(at, self.brackets));
        }
        read
    }

    /// Whether a line that starts with the token `first` is still within the open brackets.
    fn is_within(&self, simulator: &Simulator, layout: Layout, first: Lexeme) -> bool {
        let width = simulator.source.bytes().and_then(|it| indentation::of_line(it, first.start));
        let is_deeper = self.margin.zip(width).is_some_and(|(margin, width)| width > margin);
        let kind = simulator.tables.columns.base(first.kind);
        let is_closer = layout.brackets.iter().any(|&(_, closer)| closer == kind);
        first.kind != Kind::END && (is_deeper || is_closer)
    }
}

fn with_brackets(at: Cursor, brackets: StackId) -> Cursor {
    Cursor { context: Context { brackets, ..at.context }, ..at }
}

/// The brackets that are open after a token which is taken at `at`.
fn brackets_after(simulator: &mut Simulator, token: Kind, mut at: Cursor) -> StackId {
    // At the start of a line, the layout would first look at the indentation.
    at.context.phase = Phase::InLine;
    simulator.source.after_inserting(token, at).context.brackets
}

/// The constructs that are open at some point within what an `error` stands for.
#[derive(Clone, Copy, Default)]
struct Nesting {
    depth: usize,
    /// The index of the innermost one among the [`Openers`], unless the depth is zero.
    innermost: usize,
}

/// Openers, each with the nesting around it. The nestings of all cells share them.
#[derive(Default)]
struct Openers(Vec<(Kind, Nesting)>);

impl Openers {
    /// Moves `nesting` past a token, and tells whether the token belongs to one of its constructs.
    fn pass(&mut self, tables: &Tables, nesting: &mut Nesting, token: Kind) -> bool {
        let pairs = tables.pairs;
        let innermost = |nesting: Nesting| (nesting.depth > 0).then(|| self.0[nesting.innermost]);
        let outwards = core::iter::successors(innermost(*nesting), |&(_, outer)| innermost(outer));
        let is_closed = |&(opener, _): &(Kind, _)| pairs.binary_search(&(opener, token)).is_ok();
        if let Some((_, outer)) = outwards.take(MAX_ENCLOSING).find(is_closed) {
            *nesting = outer;
            return true;
        }
        let is_closer = pairs.iter().any(|&(_, closer)| closer == token);
        let is_within = nesting.depth > 0 && !is_closer;
        if pairs.iter().any(|&(opener, _)| opener == token) {
            self.0.push((token, *nesting));
            *nesting = Nesting { depth: nesting.depth + 1, innermost: self.0.len() - 1 };
        }
        is_within
    }
}
