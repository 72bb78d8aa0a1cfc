//! Finds a repair for an error that no `error` arm takes, and carries it out.

use super::backtrack::{Backtrack, Site};
use super::budget::Budget;
use super::cascade::Effort;
use super::plan::{Edit, Plan, pop};
use super::rank::{FAR, MIN_GAIN, next_error};
use super::search::Search;
use super::{TOKENS_TO_CONFIRM, finish, is_in_fork};
use crate::Span;
use crate::engine::{Parser, Popped};
use crate::error::{Cause, Repair, Report};
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Cursor, Source};
use crate::stack::Location;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Insertion;

/// However few steps are left, a search gets this many for each token of the grammar, which is
/// about what it takes to try every single edit.
const MIN_STEPS_PER_TOKEN: usize = 32;
const MIN_IMPROVING_STEPS: usize = 2_000;
/// Repairs that get equally far may differ by so many tokens of `layout` on the way.
const LAYOUT_SLACK: u32 = 3;
/// The most cells that a repair pops.
const MAX_POPPED: usize = 16;
/// Garbage ends where this many tokens in a row are taken.
const TOKENS_TO_END_GARBAGE: u8 = 8;
/// A message does not tell of more changes, unless they only supply tokens or only skip some.
const MAX_DESCRIBED: usize = 3;

#[derive(Default)]
pub(super) struct Repairs {
    /// For finding any repair, and for finding a better one, which must not starve that.
    finding: Budget<8>,
    improving: Budget<4>,
    /// Where the last change ends. None is undone.
    changed_until: Option<usize>,
    inserted: Vec<Inserted>,
    /// The errors before this come of a mistake that has been reported, and not repaired.
    explained_until: usize,
}

/// The best repair from the error on.
struct Forward {
    plan: Option<Plan>,
    reach: u32,
    /// Whether it takes more than one mistake.
    is_guess: bool,
}

pub(super) struct Inserted {
    pub at: usize,
    /// Whether an arm that starts there starts with it, and not with a token that it touches.
    pub leads: bool,
}

impl Repairs {
    /// All tokens that have been inserted, in order.
    pub fn inserted(&self) -> &[Inserted] {
        &self.inserted
    }

    /// Whether an earlier mistake accounts for this error. It is asked once for each.
    pub fn explains(&mut self, report: &Report) -> bool {
        // All the rest lies within such a token. It is still read, in case the opener is the mistake.
        if report.is_unended() {
            self.explained_until = usize::MAX;
        }
        report.span.start < self.explained_until && !report.is_unended()
    }

    pub fn plan(
        &mut self,
        parser: &mut Parser,
        source: &mut dyn Source,
        report: &mut Report,
        must_delete: bool,
        effort: Effort,
    ) -> Option<Plan> {
        let (mut at, before, is_in_fork) =
            (parser.lookahead.queue.cursor, parser.before, is_in_fork(parser));
        let origins = if source.bytes().is_some() { self.poppable(parser) } else { Vec::new() };
        let (mut simulator, mut configs) = parser.at_cursor(source);
        let mut edits = drop_faulty_token(&mut simulator, &mut configs, &mut at, must_delete);
        let site = Site { at, before, origins: if edits.is_empty() { &origins } else { &[] } };
        // A fork that the input has opened is settled before anything is closed or skipped.
        let single = configs.first().copied().filter(|_| !is_in_fork);
        let (found, confirming) = match effort {
            Effort::Skip if single.is_some() => (None, TOKENS_TO_END_GARBAGE),
            Effort::Full => {
                (self.search(&mut simulator, &configs, site, report), TOKENS_TO_CONFIRM)
            }
            _ => (single_edit(&mut simulator, &configs, at), TOKENS_TO_END_GARBAGE),
        };
        let plan =
            found.or_else(|| finish::resynchronize(&mut simulator, single?, at, confirming))?;
        edits.extend(plan.edits);
        Some(Plan { edits, ..plan })
    }

    /// The origins of the cells that may be popped.
    fn poppable(&self, parser: &Parser) -> Vec<Location> {
        if !parser.lookahead.queue.is_empty() {
            return Vec::new();
        }
        let is_unchanged =
            |it: &Location| it.end > 0 && self.changed_until.is_none_or(|end| end < it.before);
        let highest = parser.stack.cells()[1..].iter().rev().map(|cell| cell.origin);
        let mut origins = Vec::from_iter(highest.take(MAX_POPPED).take_while(is_unchanged));
        origins.reverse();
        origins
    }

    fn search(
        &mut self,
        simulator: &mut Simulator,
        configs: &[Configuration],
        site: Site,
        report: &mut Report,
    ) -> Option<Plan> {
        let at = site.at;
        let error = simulator.read(configs, at).0;
        let least = MIN_STEPS_PER_TOKEN * simulator.tables.tokens.len();
        let steps = self.finding.steps(at).max(least);
        let started = simulator.steps();
        let mut search = Search::new(simulator, error);
        let cheapest = search.cheapest(configs, at, steps);
        let found_at = search.steps();
        self.finding.spend(found_at - started, at);

        // Too few steps to find anything are saved up.
        let steps = self.improving.steps(at);
        if steps < least.max(MIN_IMPROVING_STEPS) {
            return cheapest.map(|cheapest| search.plan(cheapest));
        }
        let best = cheapest.map(|cheapest| search.improve(cheapest, steps / 3));
        let (mut plan, reach) = (best.map(|best| search.plan(best)), best.map_or(0, |it| it.reach));
        let is_guess = plan.as_ref().is_none_or(|plan| plan.mistakes() > 1);
        if (reach < FAR || is_guess) && error.kind != Kind::END {
            let forward = Forward { plan, reach, is_guess };
            plan = self.look_back(simulator, site, forward, steps * 2 / 3, report);
        }
        self.improving.spend(simulator.steps() - found_at, at);
        plan
    }

    /// A repair that reaches back, if it does better than the `forward` one and loses little. One that
    /// loses more still tells the cause, and which errors follow from that.
    fn look_back(
        &mut self,
        simulator: &mut Simulator,
        site: Site,
        Forward { plan, reach, is_guess }: Forward,
        steps: usize,
        report: &mut Report,
    ) -> Option<Plan> {
        let further = reach.saturating_add(MIN_GAIN);
        let mut backtrack = Backtrack::new(simulator, site, is_guess, steps);
        let dropping = (reach < FAR).then(|| backtrack.drop_symbols(further.min(FAR))).flatten();
        let least =
            if is_guess { reach.saturating_sub(LAYOUT_SLACK).max(MIN_GAIN) } else { further };
        let Some(found) = backtrack.change(least.min(FAR)) else { return dropping.or(plan) };
        report.cause = found.cause;
        let does_better = reach < FAR && found.reach >= further.min(FAR);
        let skips_more = plan
            .as_ref()
            .is_none_or(|it| it.cost() - it.inserted().count() > found.plan.edits.len());
        if found.is_cheap
            && (does_better || skips_more || matches!(found.cause, Some(Cause::Missing(..))))
        {
            return Some(found.plan);
        }
        if does_better && dropping.is_none() && report.span.start >= self.explained_until {
            self.explained_until = next_error(simulator, found.end.0, found.end.1);
        }
        dropping.or(plan)
    }

    /// `as_in_tree` is the plan as it was, if `plan` has placeholders for the tokens that it replays.
    pub fn carry_out(
        &mut self,
        plan: Plan,
        as_in_tree: Option<Plan>,
        parser: &mut Parser,
        report: &mut Report,
    ) -> Popped {
        let (end, mut popped) = (parser.before, Popped::default());
        if let Some(height) = plan.height {
            let start;
            (popped, start) = pop(parser, height);
            let start = start.filter(|&start| start < end);
            report.repairs.extend(start.map(|start| Repair::Delete { span: Span { start, end } }));
        }
        let in_tree = as_in_tree.as_ref().map(|it| it.in_tree(parser.tables, parser.before));
        (popped.replayed, report.repairs_in_tree) = in_tree.unzip();
        let supplies =
            |closer| as_in_tree.as_ref().unwrap_or(&plan).inserted().any(|it| it == closer);
        report.is_closed_later = report.opener.is_some_and(|opener| !supplies(opener.closer));

        let (tables, kinds): (_, Vec<Kind>) = (parser.tables, plan.inserted().collect());
        let is_simple = plan.cost() <= MAX_DESCRIBED || [0, plan.cost()].contains(&kinds.len());
        let is_described = is_simple && plan.height.is_none();
        plan.queue(parser, report);
        report.described = if is_described { report.repairs.len() } else { 0 };

        let places = report.repairs.iter().filter_map(|repair| match *repair {
            Repair::Insert { at, .. } => Some(at),
            Repair::Delete { .. } => None,
        });
        let read = parser.lookahead.queue.listed_tokens().filter(|token| token.read_at.is_some());
        let starts: Vec<usize> = read.map(|token| token.lexeme.start).collect();
        let leads = |at, kind| {
            tables.insertion(kind) == Insertion::Invented || starts.binary_search(&at).is_err()
        };
        self.inserted
            .extend(places.zip(kinds).map(|(at, kind)| Inserted { at, leads: leads(at, kind) }));
        self.note(report);
        popped
    }

    /// For a repair that could not be made to its end.
    pub fn forget_from(&mut self, position: usize) {
        self.inserted.truncate(self.inserted.partition_point(|it| it.at <= position));
    }

    /// For an error whose repairs have been made.
    pub fn note(&mut self, report: &Report) {
        let end = report.repairs.last().map(|repair| match *repair {
            Repair::Insert { at, .. } => at,
            Repair::Delete { span } => span.end,
        });
        self.changed_until = Some(end.unwrap_or(report.span.start));
    }
}

fn single_edit(simulator: &mut Simulator, configs: &[Configuration], at: Cursor) -> Option<Plan> {
    let (error, steps) =
        (simulator.read(configs, at).0, MIN_STEPS_PER_TOKEN * simulator.tables.tokens.len());
    let mut search = Search::new(simulator, error);
    search.cheapest(configs, at, steps).map(|found| search.plan(found))
}

/// Deletes the token at `at` if no repair can keep it. A broken token is replaced by a whole one.
fn drop_faulty_token(
    simulator: &mut Simulator,
    configs: &mut Vec<Configuration>,
    at: &mut Cursor,
    must_delete: bool,
) -> Vec<Edit> {
    let (lexeme, after) = simulator.read_run(configs, *at);
    if !lexeme.kind.is_faulty() {
        if !must_delete || lexeme.kind == Kind::END {
            return Vec::new();
        }
        *at = simulator.source.after_deleting(lexeme.kind, *at, after);
        return [Edit::Delete(lexeme)].into();
    }
    let (mut edits, tables) = (alloc::vec![Edit::Delete(lexeme)], simulator.tables);
    *at = after;
    // Only then is it known where the token was meant to end.
    let flaw = simulator.source.flaw(lexeme, after).filter(|flaw| flaw.span.end < flaw.end);
    if let Some(token) = flaw.and_then(|flaw| flaw.token)
        && tables.automaton.is_token(token)
        && tables.insertion(token) != Insertion::Impossible
        && simulator.takes(configs, token)
    {
        simulator.feed_all(&core::mem::take(configs), token, configs);
        *at = simulator.source.after_inserting(token, after);
        edits.push(Edit::Insert(token));
    }
    edits
}
