//! Tries each single change in front of an error, where nothing shows which token is the mistake.

use super::amendment::Amendment;
use super::nesting::complete_line;
use super::trail::{Author, Change, Site, Trail};
use crate::error::Cause;
use crate::lookahead::{Configuration, Simulator};
use crate::map::Map;
use crate::recovery::evidence::lines::rest_of_line;
use crate::recovery::evidence::margins::Margins;
use crate::recovery::evidence::spelling::meant_keywords;
use crate::recovery::plan::{Edit, Plan, after_popping};
use crate::recovery::rank::{Point, Progress, Ranking};
use crate::recovery::trying::{Representatives, insertions, without_token};
use crate::recovery::tuning::{
    FAR, MAX_ANY_CHANGE, MAX_DROPPED, MAX_SKIPPED_IN_LINE, NEARBY_BYTES,
};
use crate::source::{Cursor, Lexeme};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

/// An insertion, a deletion or both, the point after them, and what they would show.
struct SingleChange {
    edits: Vec<Edit>,
    after: Cursor,
    cause: Option<Cause>,
}

/// The nearest of the changes after which the parse gets furthest, if that is `least` tokens past
/// the error. Unless it `may_open`, no opener replaces a token, which can make two mistakes look
/// like one.
pub(in crate::recovery) fn change(
    simulator: &mut Simulator,
    site: Site,
    trail: &Trail,
    mut least: u32,
    may_open: bool,
) -> Option<Amendment> {
    let (tables, mut best, mut seen) = (simulator.tables, None, Map::default());
    let mut closers = Vec::new();
    for (distance, (index, step)) in trail.steps.iter().enumerate().rev().enumerate() {
        let (Edit::Keep(lexeme, _), Author::Text) = (step.edit, step.author) else { continue };
        let is_far = distance > MAX_ANY_CHANGE;
        if is_far && closers.is_empty() {
            closers.extend(tables.closers.iter().filter_map(|it| tables.token(it.0)));
            closers.sort_unstable();
            closers.dedup();
        }
        let mut found = Vec::new();
        if !is_far && trail.line_at(simulator, index).is_some() {
            found.extend(complete_line(simulator, site, trail, index, &Margins::default()));
        }
        let changes = changes(simulator, step.point, lexeme, is_far.then_some(&closers), may_open);
        let mut changes = changes.into_iter();
        while let Some((trail, cause)) = found.pop().or_else(|| {
            changes.find_map(|SingleChange { edits, after, cause }| {
                let change = Change { index, edits: &edits, after };
                Some((trail.with(simulator, site, change, Some(&mut seen))?, cause))
            })
        }) {
            let amendment = Amendment::judge(simulator, site, trail, cause);
            match amendment.filter(|it| it.outlook.reach >= least || it.is_sound()) {
                Some(sound) if sound.is_sound() => return Some(sound),
                Some(better) => (least, best) = (better.outlook.reach + 1, Some(better)),
                None => {}
            }
        }
        if !site.has_steps(simulator) {
            break;
        }
    }
    best
}

/// Each way to insert a token at a point, to delete the one there or to replace it. Those that show
/// a cause come first.
fn changes(
    simulator: &mut Simulator,
    (config, at): Point,
    lexeme: Lexeme,
    only_closers: Option<&[Kind]>,
    may_open: bool,
) -> Vec<SingleChange> {
    let (tables, mut inserted) = (simulator.tables, Vec::new());
    let mut note = |token, next| inserted.push((token, next));
    match only_closers {
        Some(all) => {
            all.iter().for_each(|&it| simulator.feed(config, it, &mut |next, _| note(it, next)))
        }
        None => insertions(simulator, config, &mut note),
    }
    let closes = |next: &Configuration| tables.role(next.state) == Role::Closer;
    let is_closer = inserted.iter().any(|(token, next)| *token == lexeme.kind && closes(next));
    let cause = is_closer.then(|| Cause::Extra(tables.shown(lexeme.kind), lexeme.span()));
    let after = after_deleting(simulator, (config, at));
    let mut changes =
        alloc::vec![SingleChange { edits: [Edit::Delete(lexeme)].into(), after, cause }];
    let text = simulator.source.bytes().filter(|_| only_closers.is_none());
    let (meant, mut replacements) = (meant_keywords(tables, text, lexeme), Vec::new());
    let mut representatives = Representatives::default();
    inserted.retain(|&(token, next)| {
        meant.contains(&token) || !representatives.cover(tables, token, next.state)
    });
    for (token, next) in inserted {
        let after = simulator.source.after_inserting(token, at);
        let cause = closes(&next).then(|| Cause::Missing(tables.shown(token), at.position));
        changes.push(SingleChange { edits: [Edit::Insert(token)].into(), after, cause });
        let cause =
            meant.contains(&token).then(|| Cause::Misspelt(tables.shown(token), lexeme.span()));
        if only_closers.is_none() && (may_open || cause.is_some() || !tables.opens(next.state)) {
            let edits = [Edit::Insert(token), Edit::Delete(lexeme)].into();
            replacements.push(SingleChange {
                edits,
                after: after_deleting(simulator, (next, after)),
                cause,
            });
        }
    }
    changes.append(&mut replacements);
    changes.sort_by_key(|change| change.cause.is_none());
    changes.retain(|change| only_closers.is_none() || change.cause.is_some());
    changes
}

/// Drops the line that starts in this cell. A half-typed statement may be one that cannot stand there
/// however it ends, as a `return` in the middle of a Lua block.
pub(in crate::recovery) fn drop_line(
    simulator: &mut Simulator,
    site: Site,
    cell: usize,
) -> Option<Amendment> {
    let origin = simulator.stacks.real[cell].origin;
    (site.error.start.saturating_sub(origin.start) <= NEARBY_BYTES).then_some(())?;
    let trail = Trail::read(simulator, site, cell)?;
    let index = trail.token_ending_at(origin.end)?;
    let line = rest_of_line(simulator, trail.point_at(index), MAX_SKIPPED_IN_LINE)?;
    let edits = &Vec::from_iter(line.tokens.iter().map(|&(token, _)| Edit::Delete(token)));
    let change = Change { index, edits, after: line.tokens.last()?.1 };
    let trail = trail.with(simulator, site, change, None)?;
    Amendment::judge(simulator, site, trail, None).filter(Amendment::is_sound)
}

/// Drops the fewest symbols, and perhaps the token at the error, to get `least` tokens past it.
pub(in crate::recovery) fn drop_symbols(
    simulator: &mut Simulator,
    site: Site,
    trail: &Trail,
    least: u32,
) -> Option<Plan> {
    let (tables, real) = (simulator.tables, simulator.stacks.real);
    let (margins, _) = Margins::of_stack(simulator, real.len(), site.at);
    let mut ranking = Ranking::new(margins, site.error.start);
    for &(height, index) in trail.starts.iter().rev() {
        if !trail.is_expendable(tables, index..trail.steps.len(), MAX_DROPPED) {
            break;
        }
        let config = simulator.stacks.real_config(height);
        let at = after_popping(tables, simulator.source, &real[height..], site.at);
        let deletion = Edit::Delete(simulator.read(&[config], at).0);
        for (edit, cursor) in
            [(None, at), (Some(deletion), after_deleting(simulator, (config, at)))]
        {
            let outlook = ranking.outlook(simulator, (config, cursor), Progress::START, site.limit);
            if outlook.reach >= least.min(FAR) && !outlook.has_misfit {
                return Some(Plan {
                    height: Some(height),
                    ..Plan::forward(Vec::from_iter(edit), cursor)
                });
            }
        }
    }
    None
}

fn after_deleting(simulator: &mut Simulator, (config, at): Point) -> Cursor {
    let (lexeme, after) = simulator.read(&[config], at);
    without_token(simulator, lexeme.kind, at, after)
}
