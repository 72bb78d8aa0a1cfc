//! Constructs that have taken in lines which, by their indentation, come after them.
//!
//! A missing closer shows only when something cannot be inside its construct, which may be at the end
//! of the file. The construct is closed in front of the first line that is not its own.

use super::amendment::Amendment;
use super::trail::{Author, Change, Site, Trail};
use crate::Span;
use crate::error::Cause;
use crate::lookahead::Simulator;
use crate::recovery::closing::Closing;
use crate::recovery::evidence::lines::{ends_line, separators};
use crate::recovery::evidence::margins::{Fit, LineStart, Margins};
use crate::recovery::plan::Edit;
use crate::recovery::rank::Point;
use crate::recovery::tuning::{
    MAX_COMPLETION, MAX_EARLIER_COMPLETIONS, MAX_OPEN_CELLS, MAX_SUSPECTS,
};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

/// Ends constructs where the indentation does. The one in `cell` has taken in a line that is not its
/// own. The error's label blames the `opener`, so the lines after that are tried first.
pub(in crate::recovery) fn close_by_indentation(
    simulator: &mut Simulator,
    site: Site,
    cell: usize,
    opener: Option<Span>,
) -> Option<Amendment> {
    let trail = Trail::read(simulator, site, cell)?;
    let from = opener.map_or(0, |opener| opener.end);
    let mut suspects = nested_lines(simulator, site, &trail, from);
    if from > 0 {
        let earlier = nested_lines(simulator, site, &trail, 0).into_iter();
        suspects.extend(earlier.filter(|it| trail.steps[it.0].point.1.position < from));
    }
    let mut first = None;
    for (index, margins) in suspects {
        match close_from(simulator, site, &trail, index, &margins) {
            Some(sound) if sound.is_sound() => return Some(sound),
            other => first = first.or(other),
        }
    }
    first
}

/// Completes the line at the step `index`, and as many other nested ones as it takes to pass the error.
fn close_from(
    simulator: &mut Simulator,
    site: Site,
    trail: &Trail,
    index: usize,
    margins: &Margins,
) -> Option<Amendment> {
    let (mut amended, cause) = complete_line(simulator, site, trail, index, margins)?;
    for _ in 0..MAX_EARLIER_COMPLETIONS {
        if amended.has_passed {
            return Amendment::judge(simulator, site, amended, cause);
        }
        let mut suspects = nested_lines(simulator, site, &amended, 0).into_iter();
        let next = suspects
            .find_map(|(index, margins)| complete_line(simulator, site, &amended, index, &margins));
        amended = match next {
            Some((next, _)) => next,
            // The rest may be missing at the error itself, if that is now less than it was.
            None => {
                let (completed, count) = complete_at_error(simulator, site, &amended)?;
                let (_, former_count) = complete_at_error(simulator, site, trail)?;
                (count < former_count).then_some(completed)?
            }
        };
    }
    None
}

/// The trail with the line in front of the error completed, and how many tokens that takes.
fn complete_at_error(
    simulator: &mut Simulator,
    site: Site,
    trail: &Trail,
) -> Option<(Trail, usize)> {
    let index = ends_line(simulator, site.error).then_some(trail.steps.len())?;
    let margins = trail.margins(simulator, site, index, &mut |_, _| {});
    let (completed, _) = complete_line(simulator, site, trail, index, &margins)?;
    let count =
        completed.steps[index..].iter().filter(|step| step.author == Author::Change).count();
    Some((completed, count))
}

/// The first few lines from a position on that are taken into a construct which should have ended.
fn nested_lines(
    simulator: &mut Simulator,
    site: Site,
    trail: &Trail,
    from: usize,
) -> Vec<(usize, Margins)> {
    let mut lines = Vec::new();
    trail.margins(simulator, site, trail.steps.len(), &mut |index, margins| {
        if lines.len() < MAX_SUSPECTS && trail.steps[index].point.1.position >= from {
            lines.push((index, margins.clone()));
        }
    });
    lines
}

/// Completes as little as it takes for the line at the step `index` to fit the `margins`, and for
/// the parse to get at least to the error.
pub(in crate::recovery) fn complete_line(
    simulator: &mut Simulator,
    site: Site,
    trail: &Trail,
    index: usize,
    margins: &Margins,
) -> Option<(Trail, Option<Cause>)> {
    let (start, mut after) = trail.point_at(index);
    let mut closing = Closing::new(start);
    let (tables, position, mut edits, mut closer) =
        (simulator.tables, after.position, Vec::new(), None);
    while edits.len() < MAX_COMPLETION {
        let (token, config) = closing.step(simulator, edits.len()).ok()??;
        after = simulator.source.after_inserting(token, after);
        edits.push(Edit::Insert(token));
        closer = closer.or((tables.role(config.state) == Role::Closer).then_some(token));
        let next = simulator.read(&[config], after).0;
        let separators = separators(simulator, config, next).into_iter().map(Some);
        let completed = [None].into_iter().chain(separators).find_map(|separator| {
            let (mut edits, mut point) = (edits.clone(), (config, after));
            if let Some(separator) = separator {
                edits.push(Edit::Insert(separator));
                point = (
                    simulator.feed_first(config, separator)?,
                    simulator.source.after_inserting(separator, after),
                );
            }
            next_line_fits(simulator, point, margins).then_some(())?;
            trail.with(simulator, site, Change { index, edits: &edits, after: point.1 }, None)
        });
        if let Some(trail) = completed {
            let missing = tables.shown(closer.unwrap_or(token));
            return Some((trail, Some(Cause::Missing(missing, position))));
        }
    }
    None
}

/// Whether the tokens of `layout` at a point are taken, and after them the end of the input, or a line
/// that agrees with the `margins`.
fn next_line_fits(
    simulator: &mut Simulator,
    (mut config, mut at): Point,
    margins: &Margins,
) -> bool {
    for _ in 0..MAX_OPEN_CELLS {
        let (lexeme, after) = simulator.read(&[config], at);
        match simulator.feed_first(config, lexeme.kind) {
            Some(next) if lexeme.kind != Kind::END => config = next,
            end => return end.is_some(),
        }
        if let Some(line) = LineStart::of(simulator, lexeme, at, config) {
            return matches!(margins.fit(simulator, line), Fit::Unknown | Fit::Sibling);
        }
        at = after;
    }
    false
}
