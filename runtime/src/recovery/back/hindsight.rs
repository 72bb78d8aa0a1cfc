//! Mistakes before their error that the look of the text gives away: a line out of its block, a
//! misspelt keyword, or quotes that do not pair up. Each needs only a few readings to be confirmed.

use super::amendment::Amendment;
use super::trail::{Change, Site, Trail};
use crate::Span;
use crate::error::Cause;
use crate::indentation;
use crate::lookahead::Simulator;
use crate::recovery::evidence::quotes::{Quotes, Unpaired, line_ends};
use crate::recovery::evidence::realign::{block_tokens, ways};
use crate::recovery::evidence::spelling::meant_keywords;
use crate::recovery::plan::Edit;
use crate::recovery::trying::{insertions, without_token};
use crate::recovery::tuning::{MAX_POPPED, NEARBY_BYTES};
use crate::source::{Cursor, Lexeme};
use crate::stack::Cell;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

/// Under `layout`, moves the line that starts at the position `line` to another block.
pub(in crate::recovery) fn realign(
    simulator: &mut Simulator,
    site: Site,
    line: usize,
) -> Option<Amendment> {
    let cell =
        simulator.stacks.real.iter().rposition(|it| it.origin.start < line.min(it.origin.end))?;
    let trail = Trail::read(simulator, site, cell)?;
    let index = trail.steps.iter().position(|step| step.point.1.position == line)?;
    let mut ways = ways(simulator, trail.steps[index].point);
    // The nearer a level is to the one that the line has, the likelier it was meant.
    let (_, dedent) = block_tokens(simulator)?;
    let dedents =
        trail.steps[index..].iter().take_while(|it| it.edit.token() == Some(dedent)).count();
    let is_between_levels = site.error.kind.is_bad_indentation() && line == site.at.position;
    if !is_between_levels {
        ways.sort_by_key(|way| way.edits.len().abs_diff(dedents));
    }
    ways.into_iter().find_map(|way| {
        let (config, after) = way.end;
        let cause = Cause::Misindented(simulator.read(&[config], after).0.span());
        let trail =
            trail.with(simulator, site, Change { index, edits: &way.edits, after }, None)?;
        Amendment::judge(simulator, site, trail, Some(cause)).filter(Amendment::is_sound)
    })
}

/// Replaces the word just before the error by a keyword that it is a misspelling of.
pub(in crate::recovery) fn respell(simulator: &mut Simulator, site: Site) -> Option<Amendment> {
    let (tables, top) = (simulator.tables, simulator.stacks.real.len() - 1);
    let origin = simulator.stacks.real[top].origin;
    let word = Lexeme { kind: Kind::INVALID, start: origin.start, end: origin.end };
    let keywords = meant_keywords(tables, simulator.source.bytes(), word);
    let is_suspect = origin.end == site.at.position && !keywords.is_empty();
    let trail = is_suspect.then(|| Trail::read(simulator, site, top))??;
    let index = trail.steps.len().checked_sub(1)?;
    let (config, at) = trail.steps[index].point;
    keywords.into_iter().find_map(|keyword| {
        let at = simulator.source.after_inserting(keyword, at);
        let (word, after) = simulator.read(&[config], at);
        let after = without_token(simulator, word.kind, at, after);
        let edits = &[Edit::Insert(keyword), Edit::Delete(word)];
        let trail = trail.with(simulator, site, Change { index, edits, after }, None)?;
        let cause = Cause::Misspelt(tables.shown(keyword), word.span());
        Amendment::judge(simulator, site, trail, Some(cause)).filter(Amendment::is_sound)
    })
}

/// Closes a bracket in front of the mark that ends a line, such as the `:` of a header. Inside the
/// bracket, that mark has passed for something else.
pub(in crate::recovery) fn close_before_line_end(
    simulator: &mut Simulator,
    site: Site,
) -> Option<Amendment> {
    let (tables, real, text) = (simulator.tables, simulator.stacks.real, simulator.source.bytes()?);
    let is_bracket = |cell: &Cell| tables.opens(cell.state) && !tables.is_keyword(cell.state);
    let bracket = real.len() - 1 - real.iter().rev().take(MAX_POPPED).position(is_bracket)?;
    let opener = real[bracket].origin.end;
    let before_error = text.get(opener..site.error.start).filter(|it| it.len() <= NEARBY_BYTES)?;
    let length = before_error.iter().position(indentation::is_break)?;
    let line = before_error[..length].trim_ascii_end();
    // Most lines in brackets end in an operand or a comma, and need not be read again.
    line.last().filter(|mark| mark.is_ascii_punctuation() && !b",()[]{}\"'".contains(mark))?;
    let end = opener + line.len();
    let trail = Trail::read(simulator, site, bracket)?;
    let index = trail.token_ending_at(end)?;
    let ((config, at), mut inserted) = (trail.steps[index].point, Vec::new());
    insertions(simulator, config, &mut |token, next| inserted.push((token, next.state)));
    inserted.retain(|&(_, state)| tables.role(state) == Role::Closer);
    inserted.into_iter().find_map(|(closer, _)| {
        let after = simulator.source.after_inserting(closer, at);
        let change = Change { index, edits: &[Edit::Insert(closer)], after };
        let trail = trail.with(simulator, site, change, None)?;
        Amendment::judge(
            simulator,
            site,
            trail,
            Some(Cause::Missing(tables.shown(closer), at.position)),
        )
    })
}

/// Ends a token with one of its lines, where it has run on to the quotes that start the next one.
pub(in crate::recovery) fn end_long_token(
    simulator: &mut Simulator,
    site: Site,
    quotes: &Quotes,
) -> Option<Amendment> {
    let real = simulator.stacks.real;
    // Prose soon leads to an error, so the token ends shortly before it.
    let is_near = |&cell: &usize| real[cell].origin.end + NEARBY_BYTES >= site.error.start;
    let mut cells = (1..real.len()).rev().take(MAX_POPPED / 2).take_while(is_near);
    let (cell, Unpaired { opener, horizon }) = cells
        .find_map(|cell| Some((cell, quotes.unpaired(simulator, real[cell].origin.span())?)))?;
    let ends = line_ends(simulator, Span { start: opener.end, end: real[cell].origin.end });
    let trail = Trail::read(simulator, site, cell)?;
    let span = real[cell].origin.span();
    let index = trail.token_ending_at(span.end)?;
    let token = Lexeme { kind: trail.steps[index].edit.token()?, start: span.start, end: span.end };
    let context = trail.point_at(index + 1).1.context;
    let site = Site { horizon, ..site };
    ends.into_iter().find_map(|end| {
        let edits = &[Edit::Delete(Lexeme { end, ..token }), Edit::Insert(token.kind)];
        let after = Cursor { position: end, context };
        let trail = trail.with(simulator, site, Change { index, edits, after }, None)?;
        let cause = Cause::Unclosed(simulator.tables.shown(token.kind), opener);
        Amendment::judge(simulator, site, trail, Some(cause)).filter(Amendment::is_sound)
    })
}
