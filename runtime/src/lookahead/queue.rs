//! The tokens that wait for the engine's loop, and the choices that it is to make at their forks.

use super::alternatives::Alternatives;
use super::configuration::Configuration;
use super::correction;
use super::simulator::{Answered, Simulator};
use super::stacks::{Memory, Stacks};
use super::trial::Trial;
use crate::source::{Cursor, Lexeme, Source, Token};
use crate::stack::{Cell, Stack};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem::take;
use sentential_format::kind::Kind;
use sentential_format::tables::{self, Tables};

/// Where no condition can be asked, the answer that gets furthest within this many tokens stands.
/// That is past the end of most declarations.
const GUESS_HORIZON: usize = 256;
/// The most stacks that a guess follows. Each further undecided token may double them.
const MAX_GUESSED_STACKS: usize = 32;

/// The input that is still to be taken: `tokens`, and then all from `cursor` on.
#[derive(Clone, Default)]
pub(crate) struct Queue {
    pub tokens: VecDeque<Token>,
    pub cursor: Cursor,
    /// Whether `tokens` alone must decide their forks, because the token after them is an error.
    pub is_draining: bool,
    /// Whether the input ends, for this parse, at a token that cannot go on.
    pub is_prefix: bool,
}

/// Why no choice can be made for the next token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Blocked {
    /// The token at the cursor cannot come. Past a fork, the queue holds the tokens before it.
    Error,
    /// The source does not have the token at the cursor yet.
    Pending,
}

impl Queue {
    /// The token at `index`, which is in the queue or just behind it, and the cursor to keep with it.
    fn token(
        &mut self,
        simulator: &mut Simulator,
        configs: &[Configuration],
        index: usize,
    ) -> Result<(Token, Cursor), Blocked> {
        let end_at = |lexeme| Token { lexeme: Lexeme { kind: Kind::END, ..lexeme }, read_at: None };
        let (token, after) = match (self.tokens.get(index), self.tokens.back()) {
            (Some(&token), _) => (token, self.cursor),
            (None, Some(last)) if self.is_prefix && simulator.can_only_end(configs) => {
                return Ok((end_at(Lexeme::empty(Kind::END, last.lexeme.end)), self.cursor));
            }
            (None, _) => {
                let (lexeme, after) = simulator.read(configs, self.cursor);
                (Token { lexeme, read_at: Some(self.cursor) }, after)
            }
        };
        let kind = token.lexeme.kind;
        if kind == Kind::PENDING {
            self.refuse(index);
            return Err(Blocked::Pending);
        }
        if self.is_prefix && !simulator.takes(configs, kind) && simulator.takes(configs, Kind::END)
        {
            self.tokens.truncate(index);
            return Ok((end_at(token.lexeme), after));
        }
        Ok((token, after))
    }

    fn keep(&mut self, index: usize, token: Token, after: Cursor) {
        if index == self.tokens.len() {
            self.tokens.push_back(token);
            self.cursor = after;
        }
    }

    /// Returns the tokens from `index` on to the source. There may be several, as what was planned
    /// with an undecided token may not fit its answer.
    fn refuse(&mut self, index: usize) {
        self.cursor = self.tokens.drain(index..).find_map(|it| it.read_at).unwrap_or(self.cursor);
    }
}

/// The choices for the first tokens of the queue.
#[derive(Default)]
pub(crate) struct Route {
    /// What to choose at each coming fork, the last one first.
    pub choices: Vec<u16>,
    /// For each token that is sure to be taken with them, the kind that it is taken as.
    pub kinds: VecDeque<Kind>,
}

#[derive(Default)]
pub(crate) struct Lookahead {
    pub queue: Queue,
    pub route: Route,
    answered: Option<Answered>,
    memory: Memory,
    alternatives: Alternatives,
}

impl Lookahead {
    /// The moves that were simulated, for tests that the work stays linear.
    pub fn steps(&self) -> usize {
        self.memory.steps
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
        let stacks = imagine(tables, stack, &mut self.memory);
        let mut configs = alloc::vec![Configuration::of(stacks.real)];
        let mut simulator = Simulator { tables, source, stacks, answered: self.answered };
        let budget = tables.is_general().then(|| simulator.stacks.readings().0.budget);
        for token in &self.queue.tokens {
            simulator.feed_all(&take(&mut configs), token.lexeme.kind, &mut configs);
        }
        budget.into_iter().for_each(|budget| simulator.stacks.readings().0.refund(budget));
        (simulator, configs)
    }

    /// Whether the stack can go on with `token`, which is not undecided.
    pub fn takes(&mut self, tables: &'static Tables, stack: &mut Stack, token: Kind) -> bool {
        let config = Configuration::of(stack.cells());
        self.memory.steps += 1;
        let checked = correction::takes(&tables.automaton, stack.cells(), token);
        checked.unwrap_or_else(|| imagine(tables, stack, &mut self.memory).takes(&[config], token))
    }

    /// Takes the token at the cursor, while the queue is empty.
    pub fn read(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
    ) -> Token {
        let at = self.queue.cursor;
        let (lexeme, after) = source.read(at, &mut |soft| self.takes(tables, stack, soft));
        self.queue.cursor = after;
        let lexeme = self.answered.map_or(lexeme, |it| it.apply(source, lexeme, at));
        Token { lexeme, read_at: Some(at) }
    }

    /// Reads as far ahead as it takes to know the way for the next token, and lays out the route.
    pub fn choose(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
    ) -> Result<(), Blocked> {
        let Self { queue, route, memory, alternatives, .. } = self;
        route.choices.clear();
        route.kinds.clear();
        if memory.is_too_ambiguous() {
            return Err(Blocked::Error);
        }
        let stacks = imagine(tables, stack, memory);
        let simulator = &mut Simulator { tables, source, stacks, answered: self.answered };
        let queued = queue.is_draining.then_some(queue.tokens.len());
        let chosen = match tables.lookahead {
            tables::Lookahead::Tokens(count) => {
                choose_by_tokens(simulator, alternatives, queue, queued.unwrap_or(count), route)
            }
            tables::Lookahead::Unbounded => {
                follow_readings(simulator, queue, queued.unwrap_or(usize::MAX), route)
            }
        };
        chosen.inspect_err(|_| route.kinds.clear())
    }

    /// The answer for an undecided token after which the parse gets furthest: through the queue, and
    /// then from `after` on.
    #[cold]
    pub fn guess(
        &mut self,
        tables: &'static Tables,
        stack: &mut Stack,
        source: &mut dyn Source,
        (kind, mut after): (Kind, Cursor),
    ) -> Option<Kind> {
        let Self { queue, memory, alternatives, .. } = self;
        let stacks = imagine(tables, stack, memory);
        let simulator = &mut Simulator { tables, source, stacks, answered: self.answered };
        alternatives.open_answers(simulator, kind);
        let mut best = None;
        for index in 0..GUESS_HORIZON {
            best = alternatives.first().map(|choices| Kind(choices[0])).or(best);
            if alternatives.is_decided() {
                break;
            }
            let next = queue.tokens.get(index).map(|token| token.lexeme).unwrap_or_else(|| {
                let lexeme;
                (lexeme, after) = simulator.read(&alternatives.configs, after);
                lexeme
            });
            alternatives.narrow(simulator, next.kind);
            alternatives.truncate(MAX_GUESSED_STACKS);
        }
        best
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

/// Reads up to `horizon` tokens, until one way to take the first is left.
fn choose_by_tokens(
    simulator: &mut Simulator,
    alternatives: &mut Alternatives,
    queue: &mut Queue,
    horizon: usize,
    route: &mut Route,
) -> Result<(), Blocked> {
    alternatives.reset(simulator);
    for index in 0..horizon {
        let (token, after) = queue.token(simulator, &alternatives.configs, index)?;
        let kind = token.lexeme.kind;
        match index {
            0 => alternatives.open(simulator, kind),
            _ => alternatives.narrow(simulator, kind),
        }
        if alternatives.first().is_none() {
            queue.refuse(index);
            return Err(Blocked::Error);
        }
        queue.keep(index, token, after);
        // The forks of an undecided token are decided once its answer is known.
        if index == 0 && !simulator.source.answers(kind).is_empty() {
            return Ok(());
        }
        if alternatives.is_decided() || kind == Kind::END {
            break;
        }
    }
    route.choices.extend(alternatives.first().ok_or(Blocked::Error)?.iter().rev());
    route.kinds.push_back(queue.tokens[0].lexeme.kind);
    Ok(())
}

/// Reads up to `horizon` tokens, until one reading is left, and routes all the tokens up to there.
fn follow_readings(
    simulator: &mut Simulator,
    queue: &mut Queue,
    horizon: usize,
    route: &mut Route,
) -> Result<(), Blocked> {
    let mut config = Configuration::of(simulator.stacks.real);
    let readings = simulator.stacks.readings().0;
    let (budget, mut until) = (readings.budget, readings.now());
    while route.kinds.len() < horizon {
        let index = route.kinds.len();
        let token = queue.token(simulator, &[config], index);
        let advanced = token.and_then(|(token, after)| {
            let advanced = advance(simulator, config, token.lexeme.kind);
            match advanced {
                Some(_) => queue.keep(index, token, after),
                None => queue.refuse(index),
            }
            advanced.ok_or(Blocked::Error)
        });
        let readings = simulator.stacks.readings().0;
        let taken_as;
        (config, taken_as) = advanced.inspect_err(|_| readings.refund(budget))?;
        // The macro has made sure that the choices before such a token do not depend on its answer.
        let Some(kind) = taken_as else { break };
        route.kinds.push_back(kind);
        until = readings.now();
        if readings.is_single(config) {
            break;
        }
    }
    simulator.stacks.readings().0.choices(config, until, &mut route.choices);
    Ok(())
}

/// Takes a token, and an undecided one as its first answer that can come. Gives the kind that it is
/// taken as, unless the conditions must be asked first: where another answer can come too, or no
/// fork is open yet.
fn advance(
    simulator: &mut Simulator,
    config: Configuration,
    kind: Kind,
) -> Option<(Configuration, Option<Kind>)> {
    let Simulator { source, stacks, .. } = simulator;
    let answers = source.answers(kind);
    if answers.is_empty() {
        return Some((stacks.advance(config, kind)?, Some(kind)));
    }
    let mut viable = answers.iter().filter_map(|&it| Some((stacks.advance(config, it)?, it)));
    let (next, answer) = viable.next()?;
    Some((next, (config.is_split && viable.next().is_none()).then_some(answer)))
}
