//! Where recovery has inserted tokens. An action that was given one has not failed on the user's text.

use crate::Span;
use crate::engine::{Given, Parser};
use alloc::vec::Vec;
use sentential_format::tables::Insertion;

/// All tokens that have been inserted, in order.
#[derive(Default)]
pub(super) struct Insertions(Vec<Inserted>);

struct Inserted {
    at: usize,
    /// Whether an arm that starts there starts with it, and not with a token that it touches.
    leads: bool,
}

impl Insertions {
    /// Notes the last `count` inserted tokens of the parser's queue.
    pub fn note(&mut self, parser: &Parser, count: usize) {
        let tokens = || parser.lookahead.queue.listed_tokens();
        let read = tokens().filter(|token| token.read_at.is_some());
        let starts = Vec::from_iter(read.map(|token| token.lexeme.start));
        let inserted =
            || tokens().filter(|token| token.read_at.is_none()).map(|token| token.lexeme);
        self.0.extend(inserted().skip(inserted().count() - count).map(|lexeme| Inserted {
            at: lexeme.start,
            leads: parser.tables.insertion(lexeme.kind) == Insertion::Invented
                || starts.binary_search(&lexeme.start).is_err(),
        }));
    }

    /// For a repair that could not be made to its end.
    pub fn forget_after(&mut self, position: usize) {
        self.0.truncate(self.0.partition_point(|it| it.at <= position));
    }

    /// Whether what an action was given at `span` holds an inserted token.
    pub fn lie_in(&self, span: Span, given: Given) -> bool {
        let Given::Tokens { ends_empty } = given else { return false };
        let first = self.0.partition_point(|it| it.at < span.start);
        let mut within = self.0[first..].iter().take_while(|it| it.at <= span.end);
        within.any(|it| if it.at == span.end { ends_empty } else { it.at > span.start || it.leads })
    }
}
