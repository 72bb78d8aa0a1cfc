//! Repairs for a mistake that lies before its error, as a missing bracket may.
//!
//! The symbols since then have had their actions, which must not run again. So they are popped, and
//! their tokens are supplied anew as placeholders.

use super::plan::{Edit, Plan, after_popping};
use super::rank::{FAR, Ranking};
use super::{insertions, key};
use crate::driver::{Configuration, Origin, Simulator};
use crate::map::Map;
use crate::source::{Cursor, END, Lexeme};
use alloc::vec::Vec;
use sentential_format::tables::{Insertion, Role};

/// The most tokens before an error that are read again.
const MAX_TOKENS: usize = 200;

/// Where the parser stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub at: Cursor,
    /// The end of the last token that was shifted.
    pub before: usize,
    /// Those of the highest cells, which may be popped.
    pub origins: &'a [Origin],
}

pub(super) struct Backtrack<'s, 'a> {
    pub simulator: &'s mut Simulator<'a>,
    pub ranking: Ranking,
    /// It gives up once the simulator has made this many steps.
    pub limit: usize,
    /// How many tokens after the error a repair must get past.
    pub reach: u32,
}

/// A stack, and the point of the input that it stands at.
type Point = (Configuration, Cursor);

impl Backtrack<'_, '_> {
    /// The nearest single change after which the parse gets furthest. Failing that, the symbols
    /// before the error are dropped.
    pub fn find(&mut self, site: Site) -> Option<Plan> {
        let (mut best, mut seen, mut count) = (None, Map::default(), 0);
        let roots = self.roots(site);
        let mut until = site.before;
        for (&(height, (config, at)), origin) in roots.iter().zip(site.origins.iter().rev()) {
            let start = (config, Cursor { position: origin.before, ..at });
            let mut path = Vec::new();
            let is_read = self.simulator.source.bytes().is_some()
                && self
                    .walk(start, until, &mut |point, lexeme| {
                        path.push((point, lexeme));
                        count + path.len() <= MAX_TOKENS
                    })
                    .is_some();
            if !is_read || self.is_done() {
                break;
            }
            (until, count) = (origin.before, count + path.len());
            while let Some((point, lexeme)) = path.pop().filter(|_| !self.is_done()) {
                if let Some((rest, hint)) = self.change(point, lexeme, site.before, &mut seen) {
                    let kinds = path.iter().map(|(_, lexeme)| Edit::Insert(lexeme.kind));
                    let edits = kinds.chain(rest.edits).collect();
                    let missing = hint.map(|closer| (closer, point.1.position));
                    best = Some(Plan { height: Some(height), edits, missing, ..rest });
                }
            }
        }
        for (height, point) in roots {
            best = self.drop_symbols(point).map(|it| Plan { height: Some(height), ..it }).or(best);
        }
        best
    }

    fn is_done(&self) -> bool {
        self.reach > FAR || self.simulator.steps > self.limit
    }

    /// The stacks that popping leaves, the highest first. None lacks a token that changes the mode.
    fn roots(&mut self, Site { at, origins, .. }: Site) -> Vec<(usize, Point)> {
        let (simulator, mut roots) = (&mut *self.simulator, Vec::new());
        let tables = simulator.tables;
        for height in (simulator.height() - origins.len()..simulator.height()).rev() {
            let states = simulator.states_from(height);
            let token =
                tables.symbol(states[0]).filter(|&it| usize::from(it) < tables.tokens.len());
            if token.is_some_and(|it| simulator.source.after_inserting(it, at).modes != at.modes) {
                break;
            }
            let at = after_popping(tables, simulator.source, states, at);
            roots.push((height, (simulator.real_config(height), at)));
        }
        roots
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
            if lexeme.start >= until || lexeme.kind == END {
                return Some((config, at));
            }
            let can_be_supplied = usize::from(lexeme.kind) < tables.tokens.len()
                && tables.insertion(lexeme.kind) != Insertion::Impossible;
            if !can_be_supplied || !visit((config, at), lexeme) {
                return None;
            }
            let mut taken = None;
            self.simulator.feed(config, lexeme.kind, &mut |next, _| taken = taken.or(Some(next)));
            (config, at) = (taken?, after);
        }
    }

    /// The best change in front of `lexeme`, if it is the best so far, with the closer that it is.
    fn change(
        &mut self,
        (config, at): Point,
        lexeme: Lexeme,
        before: usize,
        seen: &mut Map,
    ) -> Option<(Plan, Option<u16>)> {
        let (tables, mut inserted) = (self.simulator.tables, Vec::new());
        insertions(self.simulator, config, &mut |token, next| inserted.push((token, next)));
        inserted.sort_by_key(|(_, next)| tables.role(next.state) != Role::Closer);
        let (after, source) = (self.simulator.read(&[config], at).1, &mut *self.simulator.source);
        let deleted = Cursor { modes: at.modes, ..source.after_deleting(lexeme.kind, at, after) };
        let mut changes: Vec<(Option<u16>, Point)> = Vec::new();
        changes.extend(
            inserted.iter().map(|&(it, next)| (Some(it), (next, source.after_inserting(it, at)))),
        );
        changes.push((None, (config, deleted)));

        let mut best = None;
        for (token, start) in changes {
            let mut edits = Vec::from_iter(token.map(Edit::Insert));
            // A change that has come to a point that another has passed does no better than that.
            let end = self.walk(start, before, &mut |(config, at), lexeme| {
                edits.push(Edit::Insert(lexeme.kind));
                seen.intern(key(config, at, 0)).1
            });
            if let Some((_, at)) = end.filter(|&end| self.is_best(end, 0)) {
                let closer = token.filter(|_| tables.role(start.0.state) == Role::Closer);
                best = Some((Plan::forward(edits, at), closer));
            }
        }
        best
    }

    /// Goes on from a popped stack, with the token at the error or without it.
    fn drop_symbols(&mut self, (config, at): Point) -> Option<Plan> {
        let (lexeme, after) = self.simulator.read(&[config], at);
        let keeping = self.is_best((config, at), 0).then(|| Plan::forward(Vec::new(), at));
        let after = Cursor {
            modes: at.modes,
            ..self.simulator.source.after_deleting(lexeme.kind, at, after)
        };
        let is_better = lexeme.kind != END && self.is_best((config, after), 1);
        is_better.then(|| Plan::forward([Edit::Delete(lexeme)].into(), after)).or(keeping)
    }

    fn is_best(&mut self, (config, at): Point, consumed: u32) -> bool {
        if self.is_done() {
            return false;
        }
        let reach = self.ranking.reach(self.simulator, config, at, consumed, self.limit).min(FAR);
        let is_best = reach >= self.reach;
        self.reach = self.reach.max(reach + 1);
        is_best
    }
}
