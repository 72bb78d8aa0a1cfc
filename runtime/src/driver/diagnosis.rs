//! Describes a syntax error: what was found, what could have come, and what is still open.

use super::openers::{Closed, find_opener};
use super::simulator::Cell;
use super::{Configuration, Origin, Parser, Simulator, Stop, run_silently};
use crate::error::{Opener, Report};
use crate::source::{Cursor, END, FlawKind, Lexeme, Source, UNKNOWN};
use alloc::vec::Vec;
use sentential_format::tables::Role;

impl Parser {
    /// Describes the syntax error at `cursor`.
    pub(crate) fn report(&mut self, source: &mut dyn Source) -> Report {
        let (tables, cursor) = (self.tables, self.cursor);
        let (mut simulator, configs) = self.look_ahead(source);
        let (found, after) = simulator.read_run(&configs, cursor);
        let (expected, closed) = expectations(&mut simulator, &configs);
        let is_at_end = is_only_end_left(&mut simulator, &configs, cursor);
        if self.memory.is_too_ambiguous() {
            return Report::too_ambiguous(self.queue.front().map_or(found, |token| token.lexeme));
        }
        // Only a grammar's own tokens have names.
        let kind = source.answers(found.kind).iter().rfind(|&&kind| kind != UNKNOWN);
        let named = Lexeme { kind: kind.copied().unwrap_or(found.kind), ..found };
        let mut report = Report::unexpected(tables, named, source.text(found), &expected);
        if found.is_bad_indentation() {
            return report;
        }

        let is_first = self.misfits.is_none();
        let (opener, touching) = match self.read_again(source, found) {
            Some(mut again) => {
                let (mut simulator, configs) = again.look_ahead(source);
                let (_, closed) = expectations(&mut simulator, &configs);
                let facts =
                    (again.innermost_opener(source, &closed), again.token_up_to(found.start));
                self.learn_from(again);
                facts
            }
            None => (self.innermost_opener(source, &closed), self.token_up_to(found.start)),
        };
        let is_expected = |kind| expected.iter().any(|&(token, _)| token == kind);
        report.is_incomplete = is_at_end
            || source.is_cut_off(found.start, cursor, &is_expected)
            || touching.is_some_and(|it| source.is_cut_off(it, cursor, &|_| true));
        match source.flaw(found, after) {
            Some(flaw) => {
                let fits = |kind| {
                    is_expected(kind) || source.answers(kind).iter().any(|&it| is_expected(it))
                };
                report.is_incomplete |=
                    flaw.kind == FlawKind::Unended && flaw.token.is_none_or(fits);
                let text =
                    source.bytes().and_then(|bytes| bytes.get(flaw.span.start..flaw.span.end));
                report.blame(tables, flaw, text.unwrap_or_default());
            }
            None => {
                report.opener = opener;
                // For later errors, which only recovery comes to, the repair tells.
                report.is_closed_later =
                    is_first && report.opener.is_some_and(|it| closes_in_line(source, it, cursor));
            }
        }
        report
    }

    /// The start of the last token, if that ends at `end`.
    fn token_up_to(&self, end: usize) -> Option<usize> {
        let queued = self.queue.back().map(|token| (token.lexeme.start, token.lexeme.end));
        let (start, its_end) = queued.or(self.origins.last().map(|it| (it.start, it.end)))?;
        (start < end && its_end == end).then_some(start)
    }

    /// At a text's first error, parses it again without actions, to see where its constructs begin.
    fn read_again(&mut self, source: &mut dyn Source, found: Lexeme) -> Option<Self> {
        // The table driver notes no openers in a text, so those of direct code must not show.
        if !self.notes_shifts && source.bytes().is_some() {
            self.origins.clear();
        }
        self.notes_shifts = true;
        self.origins.resize(self.stack.states().len(), Origin::default());
        if self.misfits.is_some() || source.bytes().is_none() {
            return None;
        }
        self.misfits = Some(Vec::new());
        let mut again = Parser::new(self.tables, self.stack.state_at(0));
        (again.is_prefix, again.misfits) = (self.is_prefix, Some(Vec::new()));
        again.notes_shifts = true;
        let is_at_error = matches!(run_silently(&mut again, source), Err(Stop::Syntax));
        // Without actions, a condition may have been guessed wrong.
        let cursor = again.cursor;
        let (mut simulator, configs) = again.look_ahead(source);
        (is_at_error && simulator.read(&configs, cursor).0.start == found.start).then_some(again)
    }

    /// For the errors to come.
    fn learn_from(&mut self, again: Self) {
        if again.stack.states() == self.stack.states() {
            (self.origins, self.misfits) = (again.origins, again.misfits);
        }
    }
}

/// Each token that can come with its role there, and what each closer among them leads to.
fn expectations(
    simulator: &mut Simulator,
    configs: &[Configuration],
) -> (Vec<(u16, Role)>, Vec<Closed>) {
    let tables = simulator.tables;
    let (mut expected, mut closed, mut next) = (Vec::new(), Vec::new(), Vec::new());
    for token in (1..tables.tokens.len() as u16).chain([END]) {
        simulator.feed_all(configs, token, &mut next);
        let mut best = None;
        for &config in next.iter().filter(|_| Some(token) != tables.error_token) {
            let mut note = |config: Configuration| {
                let role = tables.role(config.state);
                best = Some(role.min(best.unwrap_or(role)));
                closed.extend(Some(config).filter(|_| role == Role::Closer));
            };
            match token {
                END => note(Configuration::ACCEPTED),
                _ => simulator.stacks(config, &mut note),
            }
        }
        expected.extend(best.map(|role| (token, role)));
    }
    let closed = closed.into_iter().filter_map(|config| with_opener(simulator, config));
    (expected, closed.collect())
}

/// `config` is a single stack that has just taken a closer.
fn with_opener(simulator: &mut Simulator, config: Configuration) -> Option<Closed> {
    let tables = simulator.tables;
    let (real, imagined) = simulator.footing(config);
    let mut state_under = |distance| {
        (distance <= real + imagined).then(|| match simulator.cell_under(config, distance) {
            Cell::Real(cell) => simulator.real_config(cell + 1).state,
            Cell::Imagined(state) => state,
        })
    };
    let distance = find_opener(tables, config.state, &mut state_under)?;
    Some(Closed { state: config.state, opener: simulator.cell_under(config, distance) })
}

/// Whether only the empty tokens of `layout` lie between `at` and the end of the input.
fn is_only_end_left(simulator: &mut Simulator, configs: &[Configuration], mut at: Cursor) -> bool {
    /// Each open block ends in a token, and a text may hold many errors among them.
    const MAX_EMPTY_TOKENS: usize = 200;
    for _ in 0..MAX_EMPTY_TOKENS {
        let (lexeme, after) = simulator.read(configs, at);
        if lexeme.kind == END || lexeme.start < lexeme.end || simulator.source.bytes().is_none() {
            return lexeme.kind == END;
        }
        at = after;
    }
    false
}

/// Whether the opener's line, if `at` is in it, goes on to its closer.
fn closes_in_line(
    source: &mut dyn Source,
    Opener { span, closer }: Opener,
    mut at: Cursor,
) -> bool {
    const MAX_BYTES: usize = 200;
    let mut depth = 1;
    while depth > 0 {
        let (lexeme, after) = source.read(at, &[]);
        let Some(text) = source.bytes().filter(|_| lexeme.start < lexeme.end) else { return false };
        let between = text.get(span.end..lexeme.start).unwrap_or_default();
        if between.len() > MAX_BYTES || between.contains(&b'\n') {
            return false;
        }
        let opens = text[lexeme.start..lexeme.end] == text[span.start..span.end];
        (depth, at) =
            (if lexeme.kind == closer { depth - 1 } else { depth + usize::from(opens) }, after);
    }
    true
}
