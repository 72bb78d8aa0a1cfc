//! The state of a parse between two turns of the loop, and what happens between them.

use super::conditions::Conditions;
use super::sink::Sink;
use super::tokens::{Pause, Standing, Turn, take_tokens};
use crate::lookahead::{Blocked, Configuration, Lookahead, Simulator, correction};
use crate::source::{Feed, Lexeme, Source, Token};
use crate::stack::{Location, Stack};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{Role, Tables};

/// Names a parser's tables. Generated code has a type for them, so that they are constants to the
/// optimiser.
pub trait TableSource: Copy {
    fn tables(self) -> &'static Tables;
}

impl TableSource for &'static Tables {
    fn tables(self) -> &'static Tables {
        self
    }
}

/// Why [`Parser::run`] has returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Accepted,
    /// The feed has no further token yet. The parser can run again once it has.
    Pending,
    /// The token at the cursor cannot come. The parser can run again once that is repaired.
    Syntax,
    TooDeep(Lexeme),
    /// The sink wants no more of the input.
    SinkDone,
}

/// Counts the tokens after a repair, which tell whether the next error follows from it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub shifts: usize,
    /// What `shifts` was after the last separator.
    pub last_separator: usize,
    /// Until `shifts` reaches this, the loop pauses after each token. The others are not counted.
    pub until: usize,
}

/// A parse in progress. It borrows neither its feed nor its sink, so it can be set aside and go on.
pub struct Parser {
    pub(crate) tables: &'static Tables,
    pub(crate) stack: Stack,
    /// The end of the last token that was shifted.
    pub(crate) before: usize,
    pub(crate) lookahead: Lookahead,
    pub(crate) conditions: Conditions,
    pub(crate) tally: Tally,
}

impl Parser {
    /// A parser in the state `start`. With `is_prefix`, its input ends where it cannot go on.
    pub fn new(tables: &'static Tables, start: u16, is_prefix: bool) -> Self {
        let mut parser = Self::on(tables, Stack::new(start));
        parser.lookahead.queue.is_prefix = is_prefix;
        parser
    }

    pub(crate) fn on(tables: &'static Tables, stack: Stack) -> Self {
        Self {
            tables,
            stack,
            before: 0,
            lookahead: Lookahead::default(),
            conditions: Conditions::default(),
            tally: Tally::default(),
        }
    }

    /// Parses from where the last call has stopped. `tables` must be the parser's own.
    pub fn run<F: Feed, K: Sink<F::Payload>>(
        &mut self,
        tables: impl TableSource,
        feed: &mut F,
        sink: &mut K,
    ) -> Stop {
        loop {
            if let Some(stop) = self.run_for(None, tables, feed, sink) {
                return stop;
            }
        }
    }

    /// Runs as [`Parser::run`] does, but gives `None` after so many `shifts`, if those are limited.
    pub(crate) fn run_for<F: Feed, K: Sink<F::Payload>>(
        &mut self,
        shifts: Option<usize>,
        tables: impl TableSource,
        feed: &mut F,
        sink: &mut K,
    ) -> Option<Stop> {
        let last = shifts.map(|count| self.tally.shifts + count);
        while last != Some(self.tally.shifts) {
            let may_read_on = last.is_none() && self.tally.shifts >= self.tally.until;
            if let Err(stop) = self.take_turn(tables, feed, sink, may_read_on) {
                return Some(stop);
            }
        }
        None
    }

    /// Enters the loop once. Tells whether the last thing that it did there was to shift a token.
    pub(crate) fn take_turn<F: Feed, K: Sink<F::Payload>>(
        &mut self,
        tables: impl TableSource,
        feed: &mut F,
        sink: &mut K,
        may_read_on: bool,
    ) -> Result<bool, Stop> {
        let (mut token, standing) = self.next_token(feed.source())?;
        let (as_read, is_inserted) = (token, token.read_at.is_none());
        // An implied token is not in the feed, and lies at the end of the token before it.
        if !is_inserted && tables.tables().is_implied(token.lexeme.kind) {
            token = Token { lexeme: Lexeme::empty(token.lexeme.kind, self.before), read_at: None };
        }
        self.start_predictions_at(token.lexeme);
        let queue = &self.lookahead.queue;
        let is_last = feed.present(token, queue.cursor) && queue.is_empty() && !queue.is_draining;
        let turn = Turn {
            lexeme: token.lexeme.into(),
            standing,
            is_inserted,
            reads_on: is_last && may_read_on,
        };
        let pause = take_tokens(tables, self, feed, sink, turn);
        match pause {
            _ if sink.is_done() => Err(Stop::SinkDone),
            Pause::Accepted => Err(Stop::Accepted),
            Pause::TooDeep(lexeme) => Err(Stop::TooDeep(lexeme)),
            Pause::Shifted => {
                if turn.reads_on {
                    self.lookahead.queue.cursor = feed.cursor(self.before);
                }
                self.count_shift();
                Ok(true)
            }
            Pause::Unsure { lexeme, is_best_match } => {
                if is_best_match || token.read_at.is_some() {
                    feed.put_back(lexeme);
                }
                if is_best_match {
                    self.lookahead.queue.cursor = feed.cursor(self.before);
                }
                self.think_again(feed.source(), lexeme, (!is_best_match).then_some(as_read))?;
                Ok(false)
            }
        }
    }

    /// The token to enter the loop with: the first of the queue, or else the one at the cursor.
    fn next_token(&mut self, source: &mut dyn Source) -> Result<(Token, Standing), Stop> {
        if let Some((token, is_checked)) = self.lookahead.pop(self.tables, &mut self.stack, source)
        {
            return Ok((token, if is_checked { Standing::Checked } else { Standing::Presented }));
        }
        let queue = &mut self.lookahead.queue;
        let at = queue.cursor;
        queue.is_draining = false;
        if queue.is_prefix && self.is_over(source) {
            let end = Token { lexeme: Lexeme::empty(Kind::END, self.before), read_at: None };
            return Ok((end, Standing::Presented));
        }
        let token = self.lookahead.read(self.tables, &mut self.stack, source);
        if token.lexeme.kind == Kind::PENDING {
            self.lookahead.queue.cursor = at;
            return Err(Stop::Pending);
        }
        Ok((token, Standing::Presented))
    }

    /// An LL machine's prediction gives its origin to the symbol that it ends in. A repair may have
    /// left predictions on top whose first token is gone, and these now start with `next`.
    fn start_predictions_at(&mut self, next: Lexeme) {
        let mut index = self.stack.top();
        while index > 0 && self.tables.symbol(self.stack.state_at(index)).is_none() {
            let origin = Location { before: self.before, start: next.start, end: next.end };
            self.stack.cell_mut(index).origin = origin;
            index -= 1;
        }
    }

    /// Deals with a token that the loop was unsure of. `presented` is the token as it was handed to
    /// the loop, unless the loop has read it itself.
    fn think_again(
        &mut self,
        source: &mut dyn Source,
        lexeme: Lexeme,
        presented: Option<Token>,
    ) -> Result<(), Stop> {
        let answer = self.conditions.take_answer(lexeme);
        let read_at = presented.map_or(Some(self.lookahead.queue.cursor), |token| token.read_at);
        if let (Some(answer), Some(at)) = (answer, read_at) {
            self.lookahead.note_answer(at, answer);
        }
        match presented {
            Some(token) => {
                let queue = &mut self.lookahead.queue;
                queue.push_front(Token { lexeme: answer.unwrap_or(lexeme), ..token });
            }
            // Reading a soft token again resolves it, and mostly that is all that it needs.
            None if source.lexer().is_some_and(|lexer| lexer.is_soft(lexeme.kind)) => return Ok(()),
            // So does reading it again supply the implied token that it may be waiting for.
            None if answer.is_none() && !self.tables.implied.is_empty() => return Ok(()),
            None => {}
        }
        self.choose(source).map_err(|blocked| match blocked {
            Blocked::Error => Stop::Syntax,
            Blocked::Pending => Stop::Pending,
        })
    }

    fn count_shift(&mut self) {
        self.tally.shifts += 1;
        if self.tables.role(self.stack.state_at(self.stack.top())) == Role::Separator {
            self.tally.last_separator = self.tally.shifts;
        }
    }

    /// A quick test, for a prefix, whether nothing but the end of the input may be able to follow
    /// the token in the cell `top`.
    #[inline(always)]
    pub(crate) fn may_be_over(&self, tables: &Tables, top: usize) -> bool {
        self.lookahead.queue.is_prefix
            && tables.may_be_last(self.stack.state_at(top))
            && correction::takes(&tables.automaton, self.stack.cells_up_to(top), Kind::END)
                != Some(false)
    }

    /// Whether a prefix ends here, whatever the next token is. That token is then not read.
    pub(crate) fn is_over(&mut self, source: &mut dyn Source) -> bool {
        let config = Configuration::of(self.stack.cells());
        self.may_be_over(self.tables, self.stack.top())
            && self.simulator(source).can_only_end(&[config])
    }

    /// Whether the token could come next. It must not be undecided.
    pub(crate) fn takes(&mut self, token: Kind) -> bool {
        self.lookahead.takes(self.tables, &mut self.stack, token)
    }

    /// Finds the way for the next token, which is then the first of the queue.
    pub(crate) fn choose(&mut self, source: &mut dyn Source) -> Result<(), Blocked> {
        self.lookahead.choose(self.tables, &mut self.stack, source)
    }

    pub(crate) fn simulator<'a>(&'a mut self, source: &'a mut dyn Source) -> Simulator<'a> {
        self.lookahead.simulator(self.tables, &mut self.stack, source)
    }

    /// A simulator, and the configurations that stand at the cursor once the queue is taken.
    pub(crate) fn at_cursor<'a>(
        &'a mut self,
        source: &'a mut dyn Source,
    ) -> (Simulator<'a>, Vec<Configuration>) {
        self.lookahead.at_cursor(self.tables, &mut self.stack, source)
    }
}
