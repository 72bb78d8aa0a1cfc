//! Under `layout`: which line has a wrong indentation, and to which block it belongs.
//!
//! Several moves of one line often repair the same error. The habits of the text tell them apart:
//! by how much it indents a block, and where it leaves blank lines.

use super::margins::Margins;
use crate::indentation::{self, Line, follows_blank_line};
use crate::lookahead::{Configuration, Simulator};
use crate::recovery::back::trail::Site;
use crate::recovery::plan::Edit;
use crate::recovery::rank::Point;
use crate::recovery::tuning::{
    MAX_LINES_OF_HEADER, MAX_REALIGNED_LEVELS, MAX_SUSPECTS, NEARBY_BYTES, evidence,
};
use crate::source::BlockChoice::{self, AsLinesAfter, Deeper, Innermost};
use crate::source::{Context, Cursor, Lexeme, Phase};
use crate::stack::Location;
use alloc::vec::Vec;
use core::cmp::{Ordering, Reverse};
use sentential_format::kind::Kind;

/// A way to take a line as though it were indented otherwise.
pub(in crate::recovery) struct Realignment {
    pub edits: Vec<Edit>,
    /// The point in front of the line's first token.
    pub end: Point,
    /// Whether the line becomes the body of a header although nothing speaks for that.
    pub is_adopted: bool,
}

/// The tokens `indent` and `dedent`, if the grammar has them.
pub(in crate::recovery) fn block_tokens(simulator: &mut Simulator) -> Option<(Kind, Kind)> {
    simulator.source.lexer()?.layout()?.blocks
}

fn realign(simulator: &mut Simulator, at: Cursor, block: BlockChoice) -> Option<Cursor> {
    simulator.source.lexer()?.realign(at, block)
}

/// Only a line that starts after this position shows that a repair for the error is sound. The line
/// of a wrong indentation does not.
pub(in crate::recovery) fn horizon(simulator: &mut Simulator, error: Lexeme, at: Cursor) -> usize {
    let is_indent = block_tokens(simulator).is_some_and(|(indent, _)| indent == error.kind);
    let line =
        (is_indent || error.kind.is_bad_indentation()).then(|| realign(simulator, at, Innermost));
    line.flatten().map_or(error.start, |line| line.position)
}

/// The ways to take the line that starts at a point, the likeliest first.
pub(in crate::recovery) fn ways(
    simulator: &mut Simulator,
    (mut config, mut at): Point,
) -> Vec<Realignment> {
    let (Some((indent, dedent)), Some(line)) =
        (block_tokens(simulator), realign(simulator, at, Innermost))
    else {
        return Vec::new();
    };
    let first = line.position;
    if let Some(config) = simulator.feed_first(config, indent) {
        let text = simulator.source.bytes().unwrap_or_default();
        let step = usual_step(text, first);
        // A header that has slipped to the left has its own body two steps away.
        let is_adopted = width_of_body(text, first) != Some(width_of(text, first) + 2 * step);
        let way = |at| Realignment {
            edits: [Edit::Insert(indent)].into(),
            end: (config, at),
            is_adopted,
        };
        let blocks = [Deeper(step), AsLinesAfter].into_iter();
        return blocks.filter_map(|block| realign(simulator, at, block)).map(way).collect();
    }
    let (next, mut ways) = (simulator.read(&[config], at).0, Vec::new());
    // If the inner of the two levels is that of a skipped `indent`, it has no block to leave.
    let in_innermost =
        Cursor { context: Context { blocks: line.context.blocks, ..at.context }, ..at };
    let is_between_blocks =
        next.kind == Kind::BAD_DEDENT && simulator.read(&[config], in_innermost).0.kind != indent;
    let mut edits = Vec::from_iter((next.kind == indent).then_some(Edit::Delete(next)));
    while let Some(line) =
        realign(simulator, at, Innermost).filter(|_| ways.len() <= MAX_REALIGNED_LEVELS)
    {
        ways.push(Realignment { edits: edits.clone(), end: (config, line), is_adopted: false });
        let Some(outer) = simulator.feed_first(config, dedent) else { break };
        (config, at) = (outer, simulator.source.after_inserting(dedent, at));
        edits.push(Edit::Insert(dedent));
    }
    let text = simulator.source.bytes().unwrap_or_default();
    if is_between_blocks && ways.len() > 1 && leans_outwards(text, first) {
        ways.swap(0, 1);
    }
    ways
}

/// A line between two levels belongs to the nearer one. Halfway, a blank line sets off something new,
/// unless its body is one step deeper than the inner level.
fn leans_outwards(text: &[u8], first: usize) -> bool {
    let (step, width) = (usual_step(text, first), width_of(text, first));
    match (2 * (width % step)).cmp(&step) {
        Ordering::Equal => {
            follows_blank_line(text, first)
                && width_of_body(text, first) != Some(width + step / 2 + step)
        }
        order => order == Ordering::Less,
    }
}

/// The lines whose indentation may be the mistake behind an error, each by where it starts. The
/// likeliest come first.
#[derive(Default)]
pub(in crate::recovery) struct Suspects {
    /// There is more evidence against these than against the error's own line.
    pub evident: Vec<usize>,
    pub others: Vec<usize>,
}

impl Suspects {
    pub fn at(simulator: &mut Simulator, site: Site, margins: &Margins) -> Self {
        let is_at_line =
            site.at.context.phase == Phase::LineStart && site.error.kind != Kind::BAD_TABS;
        let own = is_at_line.then(|| realign(simulator, site.at, Innermost)).flatten();
        let (Some((indent, dedent)), Some(own)) = (block_tokens(simulator), own) else {
            return Self::default();
        };
        let real = simulator.stacks.real;
        let symptom = match site.error.kind {
            kind if kind == indent => Symptom::Indent,
            _ if simulator.takes(&[Configuration::of(real)], indent) => Symptom::NoBody,
            kind if kind == dedent => Symptom::Dedent,
            _ => Symptom::Other,
        };
        let text = simulator.source.bytes().unwrap_or_default();
        let earlier = &Vec::from_iter(margins.cells().map(|cell| real[cell].origin));
        let step = usual_step(text, own.position);
        let scene =
            Scene { text, step, start: site.at.position, first: own.position, symptom, earlier };
        let mut lines =
            Vec::from_iter((0..earlier.len()).map(|at| (scene.weigh(at), earlier[at].before)));
        // The search at the error moves the error's own line, but it cannot take back a `dedent`.
        let own_weight = scene.off_step(own.position);
        if simulator.tables.token(real[real.len() - 1].state) == Some(dedent) {
            let is_refused = !site.error.kind.is_bad_indentation();
            lines.insert(
                0,
                (if is_refused { own_weight + evidence::STRONG } else { 0 }, scene.start),
            );
        }
        lines.sort_by_key(|&(weight, _)| Reverse(weight));
        let mut suspects = Self::default();
        for (weight, line) in lines.into_iter().take(MAX_SUSPECTS) {
            if weight > own_weight { &mut suspects.evident } else { &mut suspects.others }
                .push(line);
        }
        suspects
    }
}

/// What the parser has found at the start of the error's line.
#[derive(Clone, Copy)]
enum Symptom {
    Indent,
    Dedent,
    /// The line is no deeper than the header before it.
    NoBody,
    Other,
}

/// The lines around an error.
struct Scene<'a> {
    text: &'a [u8],
    step: usize,
    /// Where the gap in front of the error's line starts, and where its first token does.
    start: usize,
    first: usize,
    symptom: Symptom,
    /// The first token of each margin, the nearest first.
    earlier: &'a [Location],
}

impl Scene<'_> {
    /// The evidence against the line at this index of `earlier`.
    fn weigh(&self, index: usize) -> u32 {
        let (text, line) = (self.text, self.earlier[index]);
        let width_at = |index: usize| self.earlier.get(index).map(|it| width_of(text, it.start));
        let width = width_of(text, line.start);
        let mut weight = self.off_step(line.start);
        // Either a header or the first line of its body has made the step between them too large.
        if index.checked_sub(1).and_then(width_at) > Some(width + self.step) {
            let is_likelier = start_alike(text, line.start, self.first)
                || self.has_left_block(line) && !follows_blank_line(text, line.start);
            weight += if is_likelier { evidence::STRONG } else { evidence::WEAK };
        }
        if width_at(index + 1).is_some_and(|header| width > header + self.step) {
            weight += evidence::FAIR;
        }
        if index == 0 && self.belongs_to_error(line) {
            weight += evidence::FAIR;
        }
        weight
    }

    fn off_step(&self, first: usize) -> u32 {
        if width_of(self.text, first).is_multiple_of(self.step) { 0 } else { evidence::OFF_STEP }
    }

    /// Whether the line before this one is at least as deep as the error's.
    fn has_left_block(&self, line: Location) -> bool {
        let end_before = indentation::gap_before(self.text, line.before);
        width_of(self.text, end_before) >= width_of(self.text, self.first)
    }

    /// Whether the line just before the error's seems meant to go with that one.
    fn belongs_to_error(&self, line: Location) -> bool {
        let text = self.text;
        let is_set_off = follows_blank_line(text, line.start);
        let starts_paragraph = is_set_off && !follows_blank_line(text, self.first);
        match self.symptom {
            Symptom::Indent => {
                // A lone word is a half-typed header. And after a blank line, something new may have
                // begun, whose second line alone is out of place.
                let is_lone_word = text[line.end..self.start].trim_ascii().is_empty();
                let is_alone = width_after(text, self.first) < Some(width_of(text, self.first));
                self.has_left_block(line) && !is_lone_word && !(is_set_off && is_alone)
            }
            // A header that starts as the one around it does is more often its sibling.
            Symptom::NoBody => {
                let is_outer =
                    |it: &&Location| width_of(text, it.start) < width_of(text, line.start);
                let outer = self.earlier.iter().find(is_outer);
                starts_paragraph && outer.is_some_and(|it| start_alike(text, line.start, it.start))
            }
            Symptom::Dedent => starts_paragraph,
            Symptom::Other => false,
        }
    }
}

fn width_of(text: &[u8], offset: usize) -> usize {
    indentation::of_line(text, offset).unwrap_or(0)
}

fn filled_lines(text: &[u8], after: usize) -> impl Iterator<Item = Line> {
    indentation::lines_after(text, after).filter(|line| !line.is_blank(text))
}

fn width_after(text: &[u8], first: usize) -> Option<usize> {
    filled_lines(text, first).next().map(|line| line.width(text))
}

/// The least width of the deeper lines after the one that starts at `first`. Those that only go on
/// with a header are mostly deeper still.
fn width_of_body(text: &[u8], first: usize) -> Option<usize> {
    let later = filled_lines(text, first).take(MAX_LINES_OF_HEADER).map(|line| line.width(text));
    let width = width_of(text, first);
    later.take_while(|&it| it > width).min()
}

/// Whether two lines start with the same word.
fn start_alike(text: &[u8], first: usize, other: usize) -> bool {
    let word = |start: usize| text[start..].iter().take_while(|it| it.is_ascii_alphabetic());
    word(first).next().is_some() && word(first).eq(word(other))
}

/// By how much a line near `offset` is most often deeper than the one before.
fn usual_step(text: &[u8], offset: usize) -> usize {
    let nearby = &text[offset.saturating_sub(NEARBY_BYTES)..text.len().min(offset + NEARBY_BYTES)];
    let (mut counts, mut last) = ([0_u32; indentation::TAB_STOP + 1], usize::MAX);
    for line in filled_lines(nearby, 0) {
        let width = line.width(nearby);
        // A line that only goes on with the one before may be indented in any way.
        let goes_on =
            matches!(nearby[..line.start].trim_ascii_end().last(), Some(b',' | b'(' | b'[' | b'{'));
        if !goes_on {
            counts.get_mut(width.saturating_sub(last)).into_iter().for_each(|count| *count += 1);
            last = width;
        }
    }
    // Half a tab is the most common step. It starts with one vote, as the mistake may cast another.
    counts[indentation::TAB_STOP / 2] += 1;
    let rank = |&step: &usize| (counts[step], Reverse(step.abs_diff(indentation::TAB_STOP / 2)));
    (1..counts.len()).max_by_key(rank).unwrap_or(1)
}
