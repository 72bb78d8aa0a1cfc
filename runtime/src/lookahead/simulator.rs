//! Imagined stacks together with the source: reads tokens as those stacks would, and feeds them.

use super::Blocked;
use super::configuration::Configuration;
use super::implied::Next;
use super::queue::Queue;
use super::stacks::{Found, Stacks};
use crate::source::{Cursor, FlawKind, Lexeme, Source, Token};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Tables;

/// An undecided token whose conditions have been asked. Reading it again must give their answer.
#[derive(Clone, Copy)]
pub(super) struct Answered {
    /// The position that it is read at.
    pub position: usize,
    pub lexeme: Lexeme,
}

impl Answered {
    /// The answer if `lexeme`, which was read at `at`, is this token, and otherwise `lexeme`.
    pub fn apply(self, source: &dyn Source, lexeme: Lexeme, at: Cursor) -> Lexeme {
        // An inserted token may move the position in a text. Another lexer's spans may all be alike.
        let is_this = self.lexeme.span() == lexeme.span()
            && (self.position == at.position || source.bytes().is_some())
            && source.answers(lexeme.kind).contains(&self.lexeme.kind);
        if is_this { self.lexeme } else { lexeme }
    }
}

pub(crate) struct Simulator<'a> {
    pub tables: &'static Tables,
    pub source: &'a mut dyn Source,
    pub stacks: Stacks<'a>,
    pub(super) answered: Option<Answered>,
}

impl Simulator<'_> {
    /// The moves that all simulations have made so far, which budgets are counted in.
    pub fn steps(&self) -> usize {
        self.stacks.memory.steps()
    }

    /// Counts a scan of so many bytes towards the budgets.
    #[inline]
    pub fn count_bytes(&mut self, bytes: usize) {
        /// Scanning so many bytes takes about as long as a move.
        const BYTES_PER_STEP: usize = 32;
        self.stacks.count_steps(bytes / BYTES_PER_STEP);
    }

    /// The token at `at` as these configurations read it: a soft token gives way unless one of them
    /// can take it, and an implied token comes first if they need one.
    pub fn read(&mut self, configs: &[Configuration], at: Cursor) -> (Lexeme, Cursor) {
        let (lexeme, after) = self.read_unanswered(configs, at);
        (self.answered.map_or(lexeme, |it| it.apply(self.source, lexeme, at)), after)
    }

    /// Reads as [`Simulator::read`] does, for a reader that goes far. The source keeps nothing for a
    /// second reading, so a long token counts as several steps.
    #[inline]
    pub fn read_on(&mut self, configs: &[Configuration], at: Cursor) -> (Lexeme, Cursor) {
        let (mut after, mut depends_on_stacks) = (at, false);
        let lexeme = self.source.read_ahead(&mut after, &mut |soft| {
            depends_on_stacks = true;
            self.stacks.takes(configs, soft)
        });
        if let Some(implied) =
            self.implied_before(configs, Next { lexeme, at, depends_on_stacks, is_prefix: false })
        {
            return implied;
        }
        self.count_bytes(after.position.saturating_sub(at.position));
        (self.answered.map_or(lexeme, |it| it.apply(self.source, lexeme, at)), after)
    }

    /// Reads as [`Simulator::read`] does, but as though no condition had been asked yet.
    pub fn read_unanswered(&mut self, configs: &[Configuration], at: Cursor) -> (Lexeme, Cursor) {
        self.read_until(configs, at, false)
    }

    /// Reads as [`Simulator::read_unanswered`] does, in an input that may be a prefix.
    fn read_until(
        &mut self,
        configs: &[Configuration],
        at: Cursor,
        is_prefix: bool,
    ) -> (Lexeme, Cursor) {
        let mut depends_on_stacks = false;
        let (lexeme, after) = self.source.read(at, &mut |soft| {
            depends_on_stacks = true;
            self.stacks.takes(configs, soft)
        });
        self.implied_before(configs, Next { lexeme, at, depends_on_stacks, is_prefix })
            .unwrap_or((lexeme, after))
    }

    /// The token at `index`, which is in the queue or just behind it, and the cursor to keep with it.
    pub(super) fn queued(
        &mut self,
        queue: &mut Queue,
        configs: &[Configuration],
        index: usize,
    ) -> Result<(Token, Cursor), Blocked> {
        let end_at = |lexeme| Token { lexeme: Lexeme { kind: Kind::END, ..lexeme }, read_at: None };
        let (token, after) = match (queue.token(index), queue.last()) {
            (Some(token), _) => (token, queue.cursor),
            (None, Some(last)) if queue.is_prefix && self.can_only_end(configs) => {
                return Ok((end_at(Lexeme::empty(Kind::END, last.end)), queue.cursor));
            }
            (None, _) => {
                let (lexeme, after) = self.read_until(configs, queue.cursor, queue.is_prefix);
                let lexeme =
                    self.answered.map_or(lexeme, |it| it.apply(self.source, lexeme, queue.cursor));
                (Token { lexeme, read_at: Some(queue.cursor) }, after)
            }
        };
        let kind = token.lexeme.kind;
        if kind == Kind::PENDING {
            queue.refuse(index);
            return Err(Blocked::Pending);
        }
        if queue.is_prefix && !self.takes(configs, kind) && self.takes(configs, Kind::END) {
            queue.entries.truncate(index);
            return Ok((end_at(token.lexeme), after));
        }
        Ok((token, after))
    }

    /// Reads as [`Simulator::read`] does, but a run of characters that begin no token as one. Other
    /// invalid tokens stay apart: an opener that is never closed, and each error of another lexer.
    pub fn read_run(&mut self, configs: &[Configuration], at: Cursor) -> (Lexeme, Cursor) {
        let (mut run, mut after) = self.read(configs, at);
        if self.is_stray(run, after) {
            loop {
                let (piece, next) = self.source.read(after, &mut |_| false);
                if piece.start != run.end || !self.is_stray(piece, next) {
                    break;
                }
                (run.end, after) = (piece.end, next);
            }
        }
        (run, after)
    }

    fn is_stray(&mut self, lexeme: Lexeme, after: Cursor) -> bool {
        lexeme.kind == Kind::INVALID
            && self.source.bytes().is_some()
            && self.source.flaw(lexeme, after).is_none_or(|it| it.kind == FlawKind::Refused)
    }

    /// Whether any of the configurations can go on with the token, or with one of its answers.
    pub fn takes(&mut self, configs: &[Configuration], token: Kind) -> bool {
        match self.source.answers(token) {
            [] => self.stacks.takes(configs, token),
            answers => answers.iter().any(|&answer| self.stacks.takes(configs, answer)),
        }
    }

    /// Whether the end of the input can come, and nothing else can.
    pub fn can_only_end(&mut self, configs: &[Configuration]) -> bool {
        let mut others = self.tables.kinds().skip(1);
        self.stacks.takes(configs, Kind::END)
            && !others.any(|it| Some(it) != self.tables.error_token && self.takes(configs, it))
    }

    /// Reports each way to take the token. An undecided token is taken as each of its answers.
    pub fn feed(&mut self, config: Configuration, token: Kind, found: Found) {
        if self.tables.automaton.is_token(token) {
            return self.stacks.feed(config, token, found);
        }
        for &answer in self.source.answers(token) {
            self.stacks.feed(config, answer, found);
        }
    }

    /// What the first way to take the token leads to.
    pub fn feed_first(&mut self, config: Configuration, token: Kind) -> Option<Configuration> {
        let mut first = None;
        self.feed(config, token, &mut |next, _| first = first.or(Some(next)));
        first
    }

    /// Replaces the contents of `next` by what the configurations become with the token.
    pub fn feed_all(
        &mut self,
        configs: &[Configuration],
        token: Kind,
        next: &mut Vec<Configuration>,
    ) {
        next.clear();
        for &config in configs {
            self.feed(config, token, &mut |config, _| {
                if !next.contains(&config) {
                    next.push(config);
                }
            });
        }
    }
}
