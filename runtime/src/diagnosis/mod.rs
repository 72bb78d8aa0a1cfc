//! From a stopped parser to the facts of its error: what was found, what could have come, and what
//! is still open.

mod blame;
mod expected;
mod openers;
mod unmatched;

use crate::Span;
use crate::engine::Parser;
use crate::error::{Opener, Report};
use crate::lookahead::{Configuration, Simulator};
use crate::source::{Cursor, FlawKind, Lexeme, Source};

use blame::Blame;
use expected::Expected;
use sentential_format::kind::Kind;

/// Describes the errors of one parse.
#[derive(Default)]
pub(crate) struct Diagnosis {
    has_reported: bool,
    pub blame: Blame,
}

impl Diagnosis {
    /// Describes the syntax error at the parser's cursor.
    pub fn report(&mut self, parser: &mut Parser, source: &mut dyn Source) -> Report {
        let last_token = parser.stack.cells()[parser.stack.top()].origin.span();
        let mut report = self.report_after(last_token, parser, source);
        // This reads every cell of the stack, and direct code does not write them all.
        report.closes_nothing =
            report.found_kind.is_some_and(|it| unmatched::closes_nothing(parser, it));
        report
    }

    /// Describes the error where the last token that was shifted need not be on top of the stack.
    pub fn report_after(
        &mut self,
        last_token: Span,
        parser: &mut Parser,
        source: &mut dyn Source,
    ) -> Report {
        let (tables, cursor) = (parser.tables, parser.lookahead.queue.cursor);
        let (mut simulator, configs) = parser.at_cursor(source);
        let (found, after) = simulator.read_run(&configs, cursor);
        let Expected { tokens: expected, closers, wrong_gap } =
            Expected::at(&mut simulator, &configs, found, cursor);
        let is_at_end = is_only_end_left(&mut simulator, &configs, cursor);
        let queued = &parser.lookahead.queue;
        if parser.lookahead.is_too_ambiguous() {
            return Report::too_ambiguous(queued.token(0).map_or(found, |token| token.lexeme));
        }
        // Only a grammar's own tokens have names.
        let kind = source.answers(found.kind).iter().rfind(|&&kind| kind != Kind::UNKNOWN);
        let named =
            Lexeme { kind: tables.columns.base(kind.copied().unwrap_or(found.kind)), ..found };
        let mut report = Report::unexpected(tables, named, source.text(named), &expected);
        report.wrong_gap = wrong_gap;
        if found.kind.is_bad_indentation() {
            return report;
        }

        let is_expected = |kind| expected.iter().any(|&(token, _)| token == kind);
        let last_token = queued.last().map_or(last_token, Lexeme::span);
        let touches = last_token.start < found.start && last_token.end == found.start;
        report.is_incomplete = is_at_end
            || source.lexer().is_some_and(|lexer| {
                lexer.is_cut_off(found.start, cursor, &is_expected)
                    || touches && lexer.is_cut_off(last_token.start, cursor, &|_| true)
            });
        let is_first = !core::mem::replace(&mut self.has_reported, true);
        if let Some(flaw) = source.flaw(found, after) {
            let fits =
                |kind| is_expected(kind) || source.answers(kind).iter().any(|&it| is_expected(it));
            report.is_incomplete |= flaw.kind == FlawKind::Unended && flaw.token.is_none_or(fits);
            let text = source.bytes().and_then(|bytes| bytes.get(flaw.span.start..flaw.span.end));
            report.blame(tables, flaw, text.unwrap_or_default());
        } else if let Some(open) = openers::innermost(parser, &closers) {
            let span = self.blame.culprit(parser, source, open, found.start);
            let opener = Opener { span, closer: open.closer };
            report.opener = Some(opener);
            // For later errors, which only recovery comes to, the repair tells.
            report.is_closed_later = is_first && closes_in_line(source, opener, cursor);
        }
        report
    }
}

/// Whether only the empty tokens of `layout` lie between `at` and the end of the input.
fn is_only_end_left(simulator: &mut Simulator, configs: &[Configuration], mut at: Cursor) -> bool {
    /// Each open block ends in a token, and a text may hold many errors among them. Python allows
    /// half as many blocks as this.
    const MAX_EMPTY_TOKENS: usize = 200;
    for _ in 0..MAX_EMPTY_TOKENS {
        let (lexeme, after) = simulator.read(configs, at);
        let is_end = lexeme.kind == Kind::END;
        if is_end || lexeme.start < lexeme.end || simulator.source.bytes().is_none() {
            return is_end;
        }
        at = after;
    }
    false
}

/// Whether the opener's line, if `at` is in it, goes on to the closer.
fn closes_in_line(
    source: &mut dyn Source,
    Opener { span, closer }: Opener,
    mut at: Cursor,
) -> bool {
    /// A reader does not see at a glance that a closer further away than this belongs to the opener.
    const MAX_BYTES: usize = 200;
    let mut depth = 1;
    while depth > 0 {
        let Some((lexeme, after)) = source.lexer().map(|lexer| lexer.peek(at)) else {
            return false;
        };
        let Some(text) = source.bytes().filter(|_| lexeme.start < lexeme.end) else { return false };
        let between = text.get(span.end..lexeme.start).unwrap_or_default();
        if between.len() > MAX_BYTES || between.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
            return false;
        }
        let opens = text[lexeme.span()] == text[span];
        depth = if lexeme.kind == closer { depth - 1 } else { depth + usize::from(opens) };
        at = after;
    }
    true
}
