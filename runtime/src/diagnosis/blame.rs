//! Which opener really lacks its closer.
//!
//! When an inner closer is missing, each later one closes the construct inside its own, and the
//! outermost is left open. A closer that lies left of its opener's line shows where that began.
//!
//! Valid input must not pay for noting such closers. So an error first looks for a line that could
//! hold one, and only then reads the open construct again, without actions.

use super::openers::Open;
use crate::engine::{Nothing, Parser, Presented, Stop};
use crate::lookahead::Queue;
use crate::source::{Context, Cursor, Lexical, Phase, Source};
use crate::stack::Stack;
use crate::{Span, indentation};
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

/// All the errors of a parse together may look at the text this many times, which keeps the work
/// linear. Each open construct around an error may take one.
const MAX_PASSES: usize = 16;
/// A construct is compared with so many of the misindented closers in it, the latest ones.
const MAX_COMPARED: usize = 64;

#[derive(Default)]
pub(crate) struct Blame {
    /// By the start of an opener, what has been found out about its construct.
    verdicts: BTreeMap<usize, Verdict>,
    /// Where recovery has resumed, in the order of the errors.
    resumptions: Vec<Resumption>,
    spent_bytes: usize,
}

#[derive(Clone, Copy)]
enum Verdict {
    /// No closer before this position is misindented in a way that matters.
    SoundUntil(usize),
    Culprit(Span),
}

/// What a second reading does at an error, to go on as the first one did.
struct Resumption {
    error_position: usize,
    height: usize,
    queue: Queue,
}

/// A closer that seems meant for a construct around its own.
#[derive(Clone, Copy)]
struct MisindentedCloser {
    /// The opener to blame if that is so.
    opener: Span,
    kind: Kind,
    indentation: usize,
}

impl Blame {
    /// Goes with each error that the parser is about to go on from.
    pub fn note_resumption(&mut self, error_position: usize, parser: &Parser) {
        let (height, queue) = (parser.stack.top() + 1, parser.lookahead.queue.clone());
        self.resumptions.push(Resumption { error_position, height, queue });
    }

    /// The opener of the construct within `open` that has taken its closer, or else its own. The error
    /// starts at `until`.
    pub(super) fn culprit(
        &mut self,
        parser: &Parser,
        source: &mut dyn Source,
        open: Open,
        until: usize,
    ) -> Span {
        let (Some(cell), Some(length)) = (open.cell, source.bytes().map(<[u8]>::len)) else {
            return open.span;
        };
        let from = match self.verdicts.get(&open.span.start) {
            Some(&Verdict::Culprit(span)) => return span,
            Some(&Verdict::SoundUntil(position)) => position,
            None => open.span.end,
        };
        if self.spent_bytes > length.saturating_mul(MAX_PASSES) {
            return open.span;
        }
        self.spent_bytes += until.saturating_sub(from);
        // The construct's closer could come at the error, so the lexer is there as after the opener.
        let context = Context { phase: Phase::InLine, ..parser.lookahead.queue.cursor.context };
        let mut culprit = open.span;
        if has_suspect_line(source, open, Span { start: from, end: until }, context) {
            self.spent_bytes += cell + until.saturating_sub(open.span.end);
            let mut again = Parser::on(parser.tables, Stack::of(&parser.stack.cells()[..=cell]));
            again.before = parser.stack.cells()[cell].origin.end;
            again.lookahead.queue.cursor = Cursor { position: again.before, context };
            let closers = self.read_again(again, source, until);
            culprit = blame(source.bytes().unwrap_or_default(), &closers, open);
        }
        let verdict = if culprit == open.span {
            Verdict::SoundUntil(until)
        } else {
            Verdict::Culprit(culprit)
        };
        self.verdicts.insert(open.span.start, verdict);
        culprit
    }

    /// The misindented closers that `parser` meets before `until`, but for those within a construct
    /// that it has closed since.
    fn read_again(
        &self,
        mut parser: Parser,
        source: &mut dyn Source,
        until: usize,
    ) -> Vec<MisindentedCloser> {
        let (tables, feed, mut closers) = (parser.tables, &mut Presented(source), Vec::new());
        let first = self.resumptions.partition_point(|it| it.error_position < parser.before);
        let mut resumptions = self.resumptions[first..].iter();
        while parser.before < until {
            match parser.take_turn(tables, feed, &mut Nothing, false) {
                Ok(true) => {
                    _ = note_closer(&parser, feed.0.bytes().unwrap_or_default(), &mut closers)
                }
                Ok(false) => {}
                Err(Stop::Syntax) => {
                    let position = parser.lookahead.queue.cursor.position;
                    let resumed = resumptions.find(|it| it.error_position >= position);
                    // Without actions, a condition may have been guessed wrong.
                    let Some(resumed) = resumed.filter(|it| {
                        it.error_position == position && it.height <= parser.stack.top() + 1
                    }) else {
                        break;
                    };
                    parser.stack.truncate(resumed.height);
                    parser.lookahead.queue = resumed.queue.clone();
                }
                Err(_) => break,
            }
        }
        closers
    }
}

/// Whether a line in `stretch` starts with the construct's closer, and is indented as its opener's.
fn has_suspect_line(source: &mut dyn Source, open: Open, stretch: Span, context: Context) -> bool {
    let Some(wanted) = source.bytes().and_then(|it| indentation::of_line(it, open.span.start))
    else {
        return false;
    };
    let mut position = stretch.start;
    while let Some((first, width)) =
        source.bytes().and_then(|text| indentation::next_line(&text[..stretch.end], position))
    {
        let is_closer = |lexer: &mut dyn Lexical| {
            lexer.peek(Cursor { position: first, context }).0.kind == open.closer
        };
        if width == wanted && first < stretch.end && source.lexer().is_some_and(is_closer) {
            return true;
        }
        position = first;
    }
    false
}

/// Updates `closers` if the token that the parser has just shifted is a closer.
fn note_closer(parser: &Parser, text: &[u8], closers: &mut Vec<MisindentedCloser>) -> Option<()> {
    let (tables, cells, top) = (parser.tables, parser.stack.cells(), parser.stack.top());
    let is_closer = tables.role(cells[top].state) == Role::Closer;
    let closed = is_closer.then(|| Open::closed_by_top(tables, cells))??;
    let opener = blame(text, closers, closed);
    while closers.last().is_some_and(|inner| inner.opener.start > closed.span.start) {
        closers.pop();
    }
    let indentation = indentation::of_first_token(text, cells[top].origin.start)?;
    if indentation < indentation::of_line(text, closed.span.start)? {
        closers.push(MisindentedCloser { opener, kind: closed.closer, indentation });
    }
    Some(())
}

/// The opener to blame for the first of the `closers` that fits `open`, or else its own.
fn blame(text: &[u8], closers: &[MisindentedCloser], open: Open) -> Span {
    let latest = closers.iter().rev().take(MAX_COMPARED);
    let inner = latest.take_while(|inner| inner.opener.start > open.span.start);
    let fits = |inner: &&MisindentedCloser| {
        inner.kind == open.closer
            && Some(inner.indentation) == indentation::of_line(text, open.span.start)
    };
    inner.filter(fits).last().map_or(open.span, |culprit| culprit.opener)
}
