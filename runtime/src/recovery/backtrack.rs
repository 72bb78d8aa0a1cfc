//! Looks for a mistake that lies before its error, as a missing bracket may.
//!
//! A repair pops the symbols since then. Their actions must not run again, so it supplies their tokens
//! anew as placeholders, which is worth it only for a few. A tree takes the tokens themselves.

use super::plan::{Edit, Plan, after_popping};
use super::rank::{FAR, Ranking};
use super::{insertions, key, without_token};
use crate::error::Cause;
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::source::{Cursor, Lexeme};
use crate::stack::Location;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{Insertion, Role};

/// The most tokens before an error that are read again, that are supplied anew, and that are dropped.
const MAX_READ: usize = 2_000;
const MAX_SUPPLIED: usize = 16;
const MAX_DROPPED: usize = 64;
/// Further back than this, only a closer is looked for that is missing or extra.
const MAX_ANY_CHANGE: usize = 64;

/// Where the parser stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub at: Cursor,
    /// The end of the last token that was shifted.
    pub before: usize,
    /// The origins of the highest cells, which may be popped.
    pub origins: &'a [Location],
}

/// One change before the error.
pub(super) struct Finding {
    /// It reads the popped tokens again.
    pub plan: Plan,
    /// Whether carrying it out loses little.
    pub is_cheap: bool,
    pub cause: Option<Cause>,
    /// Where it leads, just before the error.
    pub end: Point,
    pub reach: u32,
}

/// A stack, and the point of the input that it stands at.
pub(super) type Point = (Configuration, Cursor);

/// An insertion, a deletion, or both.
type Change = [Option<Edit>; 2];

/// A cell of the stack, as it is read again.
struct Cell {
    /// How many stay if it is popped, and where that leads with no token taken back.
    height: usize,
    popped: Point,
    /// Its tokens, each with the point before it.
    tokens: Vec<(Point, Lexeme)>,
    /// How many tokens popping it loses, or `usize::MAX` if a statement ends among them.
    loss: usize,
}

pub(super) struct Backtrack<'s, 'a> {
    simulator: &'s mut Simulator<'a>,
    ranking: Ranking,
    /// It gives up once the simulator has made this many steps.
    limit: usize,
    before: usize,
    /// Whether an opener may replace a token. That can make two mistakes look like one.
    may_open: bool,
    /// The highest first.
    cells: Vec<Cell>,
}

impl<'s, 'a> Backtrack<'s, 'a> {
    pub fn new(simulator: &'s mut Simulator<'a>, site: Site, may_open: bool, steps: usize) -> Self {
        let (ranking, limit) = (Ranking::default(), simulator.steps() + steps);
        let mut this =
            Self { simulator, ranking, limit, before: site.before, may_open, cells: Vec::new() };
        this.read_cells(site);
        this
    }

    /// It stops at a cell that changes the lexer's mode, which cannot be undone.
    fn read_cells(&mut self, site: Site) -> Option<()> {
        let (tables, real) = (self.simulator.tables, self.simulator.stacks.real);
        let (mut until, mut count, mut ends_statement) = (site.before, 0, false);
        for (height, origin) in (0..real.len()).rev().zip(site.origins.iter().rev()) {
            let at = after_popping(tables, self.simulator.source, &real[height..], site.at);
            let (config, mut tokens) = (self.simulator.stacks.real_config(height), Vec::new());
            let start = (config, Cursor { position: origin.before, ..at });
            let (last, end) = self.walk(start, until, &mut |point, lexeme| {
                tokens.push((point, lexeme));
                count + tokens.len() <= MAX_READ
            })?;
            if end.context.modes != at.context.modes {
                break;
            }
            let taken = tokens.iter().skip(1).map(|((config, _), _)| config).chain([&last]);
            ends_statement |= tokens.iter().zip(taken).any(|((_, lexeme), config)| {
                !config.is_split
                    && tables.role(config.state) == Role::Separator
                    && !tables.separates_within_statement(lexeme.kind)
            });
            (until, count) = (origin.before, count + tokens.len());
            let loss = if ends_statement { usize::MAX } else { count };
            self.cells.push(Cell { height, popped: (config, at), tokens, loss });
        }
        Some(())
    }

    /// Takes the tokens that start before `until`, for as long as `visit` agrees.
    fn walk(
        &mut self,
        (mut config, mut at): Point,
        until: usize,
        visit: &mut dyn FnMut(Point, Lexeme) -> bool,
    ) -> Option<Point> {
        let tables = self.simulator.tables;
        loop {
            let (lexeme, after) = self.simulator.read(&[config], at);
            if lexeme.start >= until || lexeme.kind == Kind::END {
                return Some((config, at));
            }
            let can_be_supplied = tables.automaton.is_token(lexeme.kind)
                && tables.insertion(lexeme.kind) != Insertion::Impossible;
            if !can_be_supplied || !visit((config, at), lexeme) {
                return None;
            }
            (config, at) = (self.simulator.feed_first(config, lexeme.kind)?, after);
        }
    }

    /// The nearest of the changes after which the parse gets furthest, if that is `least` tokens
    /// past the error.
    pub fn change(&mut self, mut least: u32) -> Option<Finding> {
        let (mut best, mut seen, cells) = (None, Map::default(), core::mem::take(&mut self.cells));
        let places =
            cells.iter().flat_map(|cell| (0..cell.tokens.len()).rev().map(move |at| (cell, at)));
        let tables = self.simulator.tables;
        let mut closers: Vec<Kind> =
            tables.closers.iter().filter_map(|it| tables.token(it.0)).collect();
        closers.sort_unstable();
        closers.dedup();
        for (distance, (cell, index)) in places.enumerate() {
            if least > FAR || self.simulator.steps() > self.limit {
                break;
            }
            for (change, start, cause) in
                self.changes(cell.tokens[index], (distance > MAX_ANY_CHANGE).then_some(&closers))
            {
                let earlier = cell.tokens[..index].iter().map(|&((_, at), it)| Edit::Keep(it, at));
                let mut later = Vec::new();
                // A change that comes to a point that another has passed does no better than that.
                let end = self.walk(start, self.before, &mut |(config, at), lexeme| {
                    later.push(Edit::Keep(lexeme, at));
                    seen.intern(key(config, at, 0)).1
                });
                let Some(end) = end else { continue };
                let reach = self.reach(end);
                if reach >= least {
                    let edits = earlier.chain(change.into_iter().flatten()).chain(later).collect();
                    let plan =
                        Plan { height: Some(cell.height), replays: true, edits, cursor: end.1 };
                    let is_cheap = cell.loss <= MAX_SUPPLIED;
                    (best, least) =
                        (Some(Finding { plan, is_cheap, cause, end, reach }), reach + 1);
                }
            }
        }
        self.cells = cells;
        best
    }

    /// Each way to insert a token here, delete this one or replace it. Closers come first.
    fn changes(
        &mut self,
        ((config, at), lexeme): (Point, Lexeme),
        only_closers: Option<&[Kind]>,
    ) -> Vec<(Change, Point, Option<Cause>)> {
        let (tables, mut inserted) = (self.simulator.tables, Vec::new());
        let mut note = |token, next| inserted.push((token, next));
        match only_closers {
            Some(all) => all
                .iter()
                .for_each(|&it| self.simulator.feed(config, it, &mut |next, _| note(it, next))),
            None => insertions(self.simulator, config, &mut note),
        }
        let closes = |next: &Configuration| tables.role(next.state) == Role::Closer;
        let is_closer = inserted.iter().any(|(token, next)| *token == lexeme.kind && closes(next));
        let extra = Cause::Extra(tables.shown(lexeme.kind), lexeme.span());
        let (deletion, deleted) = (Some(Edit::Delete(lexeme)), self.after_deleting((config, at)));
        let mut changes = alloc::vec![([None, deletion], deleted, is_closer.then_some(extra))];
        let mut replacements = Vec::new();
        for (token, next) in inserted {
            let start = (next, self.simulator.source.after_inserting(token, at));
            let cause = closes(&next).then(|| Cause::Missing(tables.shown(token), at.position));
            let insertion = Some(Edit::Insert(token));
            changes.push(([insertion, None], start, cause));
            if only_closers.is_none() && (self.may_open || !tables.opens(next.state)) {
                replacements.push(([insertion, deletion], self.after_deleting(start), None));
            }
        }
        changes.sort_by_key(|(.., cause)| cause.is_none());
        changes.retain(|(.., cause)| only_closers.is_none() || cause.is_some());
        changes.append(&mut replacements);
        changes
    }

    /// Drops the fewest symbols, and perhaps the token at the error, to get `least` tokens past it.
    pub fn drop_symbols(&mut self, least: u32) -> Option<Plan> {
        let cheap = self.cells.iter().take_while(|cell| cell.loss <= MAX_DROPPED);
        let cheap: Vec<_> = cheap.map(|cell| (cell.height, cell.popped)).collect();
        cheap.into_iter().find_map(|(height, popped)| {
            let lexeme = self.simulator.read(&[popped.0], popped.1).0;
            let ways = [(None, popped), (Some(Edit::Delete(lexeme)), self.after_deleting(popped))];
            let (edit, (_, cursor)) =
                ways.into_iter().find(|&(_, point)| self.reach(point) >= least)?;
            Some(Plan { height: Some(height), ..Plan::forward(Vec::from_iter(edit), cursor) })
        })
    }

    fn after_deleting(&mut self, (config, at): Point) -> Point {
        let (lexeme, after) = self.simulator.read(&[config], at);
        (config, without_token(self.simulator, lexeme.kind, at, after))
    }

    fn reach(&mut self, (config, at): Point) -> u32 {
        self.ranking.reach(self.simulator, config, at, 0, self.limit).min(FAR)
    }
}
