//! The changes that the error's own token suggests: it may be broken, misspelt or wrongly indented.

use super::{Node, Search, Task};
use crate::Span;
use crate::lookahead::Simulator;
use crate::recovery::evidence::quotes::{Unpaired, line_ends};
use crate::recovery::evidence::spelling::meant_keywords;
use crate::recovery::evidence::{lines, realign};
use crate::recovery::plan::Edit;
use crate::recovery::tuning::{MAX_SKIPPED_IN_LINE, cost};
use crate::source::{Context, Cursor, FlawKind, Lexeme, Phase, StackId};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Insertion;

impl Search<'_> {
    /// Offers the changes that only the error's own token suggests. That token ends at `after`.
    pub(super) fn start(&mut self, simulator: &mut Simulator, root: usize, after: Cursor) {
        let (node, error) = (self.nodes[root], self.error);
        if error.kind.is_faulty() {
            self.drop_faulty_token(simulator, root, after);
        }
        if let Some(quotes) = self.quotes.and_then(|it| it.unpaired(simulator, error.span())) {
            let ends = line_ends(simulator, Span { start: quotes.opener.end, end: error.end });
            self.ranking.settle_after(quotes.horizon);
            self.cut_token(simulator, root, ends, Some(error.kind), after);
        }
        let rest = lines::rest_of_line(simulator, (node.config, node.at), MAX_SKIPPED_IN_LINE);
        // Prose has lines of an ordinary length.
        if rest.is_some() {
            self.schedule(cost::COUNTING_QUOTES, root, Task::SkipToQuotes);
        }
        match rest.filter(|rest| rest.tokens.len() > 1) {
            // No token of such a line counts.
            Some(rest) if rest.is_inside_out => {
                self.is_inside_out = true;
                return self.schedule(0, root, Task::Skip(rest.tokens.len()));
            }
            Some(_) => self.schedule(cost::SKIPPING, root, Task::Skip(2)),
            None => {}
        }
        // In another mode, the same text may be no fault.
        if !error.kind.is_faulty() || node.at.context.modes != StackId::EMPTY {
            self.schedule(0, root, Task::Visit);
        }
        let base = if error.kind.is_faulty() { 0 } else { cost::CHANGE };
        for (rank, way) in (0..).zip(realign::ways(simulator, (node.config, node.at))) {
            let preference = if way.is_adopted { cost::ADOPTING } else { cost::REALIGNING } + rank;
            let last = way.edits.iter().fold(root, |from, &edit| self.add(self.child(from, edit)));
            let (config, at) = way.end;
            let (from, cost) = (Some((last, None)), base + preference);
            self.offer(Node { config, at, from, cost, mistakes: 1, ..node });
        }
        for keyword in meant_keywords(simulator.tables, simulator.source.bytes(), error) {
            if let Some(inserted) = self.with_token(simulator, root, keyword)
                && let Some((_, node)) = self.without(simulator, inserted)
            {
                self.offer(Node { cost: cost::CHANGE, mistakes: 1, ..node });
            }
        }
    }

    /// No repair can keep a faulty token. A broken one is replaced by a whole one.
    fn drop_faulty_token(&mut self, simulator: &mut Simulator, root: usize, after: Cursor) {
        let error = self.error;
        let flaw = simulator.source.flaw(error, after);
        // Only then is it known where the token was meant to end.
        let token = flaw.filter(|flaw| flaw.span.end < flaw.end).and_then(|flaw| flaw.token);
        let cost = match error.kind {
            Kind::INVALID if lines::is_line_break(simulator, error) => cost::DELETING_KEYWORD,
            Kind::INVALID => cost::DROPPING_FAULT,
            _ => cost::DELETING,
        };
        self.replace(simulator, root, (error, after), token, cost);
        let Some(flaw) = flaw else { return };
        let up_to = |end| (Lexeme { end, ..error }, Cursor { position: end, ..after });
        match flaw.kind {
            // The opener alone may be the mistake.
            FlawKind::Unclosed if flaw.span.end < flaw.end => {
                let node = self.replace(
                    simulator,
                    root,
                    up_to(flaw.span.end),
                    None,
                    cost::DROPPING_OPENER,
                );
                self.nodes[node].is_long_shot = true;
            }
            // The token was meant to end with one of the lines after its opener.
            FlawKind::Unended if self.quotes.is_some() => {
                let ends = line_ends(simulator, Span { start: error.end, end: usize::MAX });
                self.cut_token(simulator, root, ends, flaw.token, after);
            }
            _ => {}
        }
    }

    /// Offers to end the error's token at each of the `ends`, and to put a whole `token` in its place.
    fn cut_token(
        &mut self,
        simulator: &mut Simulator,
        root: usize,
        ends: Vec<usize>,
        token: Option<Kind>,
        after: Cursor,
    ) {
        for (end, cost) in ends.into_iter().zip(cost::DROPPING_FAULT + 1..) {
            let cut = (Lexeme { end, ..self.error }, Cursor { position: end, ..after });
            let node = self.replace(simulator, root, cut, token, cost);
            self.nodes[node].is_spare = true;
            self.nodes[node].is_long_shot = true;
        }
    }

    /// Offers to delete all up to unpaired quotes, which may end a token whose opener is missing.
    pub(super) fn skip_to_quotes(&mut self, simulator: &mut Simulator, root: usize) {
        let Node { config, at, .. } = self.nodes[root];
        let found = self.quotes.and_then(|quotes| quotes.ahead(simulator, (config, at)));
        let Some(Unpaired { opener, horizon }) = found else { return };
        let has_lines = simulator.source.lexer().is_some_and(|lexer| lexer.layout().is_some());
        let phase = if has_lines { Phase::InLine } else { at.context.phase };
        let after = Cursor { position: opener.end, context: Context { phase, ..at.context } };
        let text = Lexeme { kind: Kind::INVALID, start: self.error.start, end: opener.end };
        self.ranking.settle_after(horizon);
        let node = self.replace(simulator, root, (text, after), None, cost::DROPPING_OPENER);
        self.nodes[node].is_long_shot = true;
    }

    /// Offers to delete a text up to a point, and to put `token` in its place if that can come.
    fn replace(
        &mut self,
        simulator: &mut Simulator,
        root: usize,
        (text, at): (Lexeme, Cursor),
        token: Option<Kind>,
        cost: u32,
    ) -> usize {
        let tables = simulator.tables;
        let dropped = self.add(Node { at, ..self.child(root, Edit::Delete(text)) });
        self.nodes[dropped].progress.consumed += 1;
        let token = token.filter(|&token| {
            tables.automaton.is_token(token) && tables.insertion(token) != Insertion::Impossible
        });
        let last =
            token.and_then(|token| self.with_token(simulator, dropped, token)).unwrap_or(dropped);
        // Unlike a deletion that was chosen, this one does not bar insertions after it.
        self.offer(Node { from: Some((last, None)), cost, ..self.nodes[last] })
    }
}
