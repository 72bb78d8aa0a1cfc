//! Finds the route at a fork, and hands the engine's loop the tokens that wait for it.

use super::alternatives::Alternatives;
use super::configuration::Configuration;
use super::follower::{Follower, Progress};
use super::implied::Next;
use super::precedents::Precedents;
use super::queue::{Entry, Queue, Recent};
use super::route::Route;
use super::simulator::{Answered, Simulator};
use super::stacks::{Halt, Memory, Stacks};
use super::trial::Trial;
use super::{Blocked, correction};
use crate::source::{Cursor, Feed, Lexeme, Source, Token};
use crate::stack::{Cell, Stack};
use alloc::vec::Vec;
use core::mem::take;
use sentential_format::kind::Kind;
use sentential_format::tables::{self, Tables};

#[derive(Default)]
pub(crate) struct Lookahead {
    pub queue: Queue,
    pub route: Route,
    /// Whether the queue's first token is sure to be taken, with the route's choices.
    is_first_checked: bool,
    /// The last tokens of the queue at an error, once [`Lookahead::at_cursor`] has been called.
    pub recent: Recent,
    answered: Option<Answered>,
    memory: Memory,
    alternatives: Alternatives,
    precedents: Precedents,
}

impl Lookahead {
    /// The moves that were simulated, for tests that the work stays linear.
    pub fn steps(&self) -> usize {
        self.memory.steps()
    }

    pub fn is_too_ambiguous(&self) -> bool {
        self.memory.is_too_ambiguous()
    }

    /// Has the undecided token at `at` read as `answer` from now on.
    pub fn note_answer(&mut self, at: Cursor, answer: Lexeme) {
        self.answered = Some(Answered { position: at.position, lexeme: answer });
    }

    pub fn is_at_answer(&self) -> bool {
        self.answered.is_some_and(|it| it.position == self.queue.cursor.position)
    }

    /// A trial on the `real` cells as they are.
    #[inline(always)]
    pub fn trial_on<'a>(&'a mut self, real: &'a [Cell]) -> Trial<'a> {
        self.memory.trial(real)
    }

    pub fn simulator<'a>(
        &'a mut self,
        tables: &'static Tables,
        stack: &'a mut Stack,
        source: &'a mut dyn Source,
    ) -> Simulator<'a> {
        let stacks = imagine(tables, stack, &mut self.memory);
        Simulator { tables, source, stacks, answered: self.answered }
    }

    /// A simulator, and the configurations that stand at the cursor once the queue is taken.
    pub fn at_cursor<'a>(
        &'a mut self,
        tables: &'static Tables,
        stack: &'a mut Stack,
        source: &'a mut dyn Source,
    ) -> (Simulator<'a>, Vec<Configuration>) {
        let Self { queue, recent, memory, answered, .. } = self;
        let stacks = imagine(tables, stack, memory);
        let mut configs = alloc::vec![Configuration::of(stacks.real)];
        let mut simulator = Simulator { tables, source, stacks, answered: *answered };
        if tables.is_general() && !queue.is_empty() {
            configs[0] = simulator.stacks.blocked_readings().unwrap_or(configs[0]);
        } else {
            recent.clear();
            for token in queue.listed_tokens() {
                simulator.feed_all(&take(&mut configs), token.lexeme.kind, &mut configs);
                recent.push(token.lexeme);
            }
        }
        (simulator, configs)
    }

    /// Whether the stack can go on with `token`, which is not undecided.
    pub fn takes(&mut self, tables: &'static Tables, stack: &mut Stack, token: Kind) -> bool {
        let config = Configuration::of(stack.cells());
        self.memory.single_steps += 1;
        let checked = correction::takes(&tables.automaton, stack.cells(), token);
        checked.unwrap_or_else(|| imagine(tables, stack, &mut self.memory).takes(&[config], token))
    }

    /// Takes the first token of the queue, and tells whether it is sure to be taken.
    pub fn pop(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
    ) -> Option<(Token, bool)> {
        let is_checked = take(&mut self.is_first_checked);
        let mut stretch = match self.queue.entries.pop_front()? {
            Entry::Token(token) => return Some((token, is_checked)),
            Entry::Stretch(stretch) => stretch,
        };
        let (at, mut depends_on_stacks) = (stretch.from, false);
        let takes = &mut |soft| {
            depends_on_stacks = true;
            self.takes(tables, stack, soft)
        };
        let mut lexeme = source.read_ahead(&mut stretch.from, takes);
        let next = Next { lexeme, at, depends_on_stacks, is_prefix: self.queue.is_prefix };
        if let Some(implied) = self.implied_before(tables, stack, source, next) {
            (lexeme, stretch.from) = implied;
        }
        if !stretch.is_over(stretch.from) {
            stretch.count = stretch.count.saturating_sub(1);
            self.queue.entries.push_front(Entry::Stretch(stretch));
        }
        Some((Token { lexeme, read_at: Some(at) }, false))
    }

    /// Takes the token at the cursor, while the queue is empty.
    pub fn read(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
    ) -> Token {
        let (at, mut depends_on_stacks) = (self.queue.cursor, false);
        let (lexeme, after) = source.read(at, &mut |soft| {
            depends_on_stacks = true;
            self.takes(tables, stack, soft)
        });
        let next = Next { lexeme, at, depends_on_stacks, is_prefix: self.queue.is_prefix };
        let (lexeme, after) =
            self.implied_before(tables, stack, source, next).unwrap_or((lexeme, after));
        self.queue.cursor = after;
        let lexeme = self.answered.map_or(lexeme, |it| it.apply(source, lexeme, at));
        Token { lexeme, read_at: Some(at) }
    }

    /// The implied token that the stack needs in front of `next`, and the point after it.
    fn implied_before(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
        next: Next,
    ) -> Option<(Lexeme, Cursor)> {
        tables.implied.first()?;
        let config = Configuration::of(stack.cells());
        self.simulator(tables, stack, source).implied_before(&[config], next)
    }

    /// Lays out the route as an earlier fork had it, if one was like this. The route and the queue
    /// must be empty. The stack is in `state` at the cell `top`, and the token is followed by the
    /// input from the cursor on.
    #[inline(always)]
    pub fn recall(
        &mut self,
        (stack, top, state): (&Stack, usize, u16),
        feed: &mut impl Feed,
        next: (Kind, Cursor),
    ) -> bool {
        let found = self.precedents.find((stack, top, state), feed, next);
        found.inspect(|&route| self.route.set(route)).is_some()
    }

    /// Lays out the route where [`Lookahead::recall`] has not, and tells whether it has. It leaves
    /// errors to [`Lookahead::choose`], and gives `None` if only that can tell whether there is one.
    pub fn look_ahead(
        &mut self,
        tables: &'static Tables,
        real: &[Cell],
        source: &mut dyn Source,
        (mut token, mut at): (Kind, Cursor),
    ) -> Option<bool> {
        let Self { memory, precedents, route, .. } = self;
        // The follower imagines no cells, so the memory need not forget any.
        let stacks = Stacks { tables, real, memory };
        let simulator = &mut Simulator { tables, source, stacks, answered: self.answered };
        let mut follower = Follower::new(simulator, self.queue.is_prefix);
        precedents.begin();
        let mut horizon = match tables.lookahead {
            tables::Lookahead::Tokens(count) => count,
            tables::Lookahead::Unbounded => usize::MAX,
        };
        // Only `choose` has the shortcuts for a token that is refused at the bottom of a deep stack.
        follower.is_hasty = true;
        let mut progress = follower.take(token);
        follower.is_hasty = !tables.is_general() || progress != Progress::Open;
        loop {
            precedents.note(token, real, || follower.depths_read());
            horizon -= 1;
            if progress != Progress::Open || horizon == 0 {
                break;
            }
            (Lexeme { kind: token, .. }, progress) = follower.read(&mut at);
        }
        if progress != Progress::Decided {
            follower.refund();
            return (!follower.is_hasty).then_some(false);
        }
        follower.lay_out(route);
        precedents.finish(Configuration::of(real).state, route);
        Some(true)
    }

    /// Reads as far ahead as it takes to know the way for the next token, and lays out the route.
    /// That token is then the first of the queue.
    pub fn choose(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
    ) -> Result<(), Blocked> {
        let Self { queue, route, recent, memory, alternatives, .. } = self;
        route.clear();
        if memory.is_too_ambiguous() {
            return Err(Blocked::Error);
        }
        let stacks = imagine(tables, stack, memory);
        let simulator = &mut Simulator { tables, source, stacks, answered: self.answered };
        self.is_first_checked = match tables.lookahead {
            tables::Lookahead::Tokens(count) => {
                alternatives.choose(simulator, queue, count, route)?
            }
            tables::Lookahead::Unbounded => choose_by_readings(simulator, queue, route, recent)?,
        };
        Ok(())
    }

    /// The answer for an undecided token after which the parse gets furthest: through the queue, and
    /// then from `after` on.
    #[cold]
    pub fn guess(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
        (kind, after): (Kind, Cursor),
    ) -> Option<Kind> {
        let stacks = imagine(tables, stack, &mut self.memory);
        let simulator = &mut Simulator { tables, source, stacks, answered: self.answered };
        self.alternatives.guess(simulator, &self.queue, (kind, after))
    }
}

fn imagine<'a>(
    tables: &'static Tables,
    stack: &'a mut Stack,
    memory: &'a mut Memory,
) -> Stacks<'a> {
    memory.forget(stack.take_unchanged());
    Stacks { tables, real: stack.cells(), memory }
}

/// Follows all readings until one is left, and routes the tokens up to there. Tells whether the first
/// token is sure to be taken.
fn choose_by_readings(
    simulator: &mut Simulator,
    queue: &mut Queue,
    route: &mut Route,
    recent: &mut Recent,
) -> Result<bool, Blocked> {
    let config = Configuration::of(simulator.stacks.real);
    let (token, after) = simulator.queued(queue, &[config], 0)?;
    let kind = token.lexeme.kind;
    let halt = simulator.stacks.start(config, kind);
    // An undecided token fails here. Its forks are decided once its answer is known.
    let is_checked = !matches!(halt, Halt::Failed);
    if !is_checked && !simulator.takes(&[config], kind) {
        queue.refuse(0);
        return Err(Blocked::Error);
    }
    queue.keep(0, token, after);
    if let Halt::Fork(..) = halt {
        Follower::new(simulator, queue.is_prefix).route_queue(queue, route, recent)?;
    }
    Ok(is_checked)
}
