//! Reading ahead at a fork. The tokens go in the parser's queue, and the choices on its stack.

use super::configuration::Configuration;
use super::parser::{Parser, Path, Token};
use super::simulator::Simulator;
use crate::source::{Cursor, END, Lexeme, Source};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem::take;

/// The tokens that have been read ahead, and the point after them.
struct Ahead {
    queue: VecDeque<Token>,
    cursor: Cursor,
    is_prefix: bool,
}

impl Ahead {
    /// The token at `index`, which is in the queue or just behind it, and the cursor to keep with it.
    fn token(
        &mut self,
        simulator: &mut Simulator,
        configs: &[Configuration],
        index: usize,
    ) -> (Token, Cursor) {
        let (mut token, after) = match self.queue.get(index) {
            Some(&token) => (token, self.cursor),
            None => {
                let (lexeme, after) = simulator.read(configs, self.cursor);
                (Token { lexeme, read_at: Some(self.cursor) }, after)
            }
        };
        if self.is_prefix
            && !simulator.takes(configs, token.lexeme.kind)
            && simulator.takes(configs, END)
        {
            token = Token { lexeme: Lexeme { kind: END, ..token.lexeme }, read_at: None };
            self.queue.truncate(index);
        }
        (token, after)
    }

    fn keep(&mut self, index: usize, token: Token, after: Cursor) {
        if index == self.queue.len() {
            self.queue.push_back(token);
            self.cursor = after;
        }
    }

    /// It may be in the queue: what was planned with a token as either kind may not fit its answer.
    fn refuse(&mut self, index: usize) {
        self.cursor = self.queue.drain(index..).find_map(|it| it.read_at).unwrap_or(self.cursor);
    }
}

impl Parser {
    /// Finds the choices for the next token, or gives `None` if there is an error at `cursor`.
    pub(super) fn choose(&mut self, source: &mut dyn Source) -> Option<()> {
        let (queue, cursor, is_prefix) = (take(&mut self.queue), self.cursor, self.is_prefix);
        let mut ahead = Ahead { queue, cursor, is_prefix };
        let horizon = (self.path == Path::Draining).then_some(ahead.queue.len());
        self.stack.choices.clear();
        self.planned = 0;
        let chosen = if self.tables.is_general() {
            self.follow_readings(source, &mut ahead, horizon.unwrap_or(usize::MAX))
        } else {
            self.narrow_ways(source, &mut ahead, horizon.unwrap_or(self.tables.lookahead))
        };
        (self.queue, self.cursor) = (ahead.queue, ahead.cursor);
        chosen
    }

    /// Reads until one way to take the first token is left.
    fn narrow_ways(
        &mut self,
        source: &mut dyn Source,
        ahead: &mut Ahead,
        horizon: usize,
    ) -> Option<()> {
        let mut ways = take(&mut self.ways);
        let mut simulator = self.simulator(source);
        ways.reset(&simulator);
        let mut is_undecided = false;
        for index in 0..horizon {
            let (token, after) = ahead.token(&mut simulator, &ways.configs, index);
            let kind = token.lexeme.kind;
            if index == 0 {
                // Its forks are decided once its answer is known.
                is_undecided = !simulator.source.answers(kind).is_empty();
                ways.open(&mut simulator, kind);
            } else {
                ways.narrow(&mut simulator, kind);
            }
            match ways.first() {
                Some(_) => ahead.keep(index, token, after),
                None => ahead.refuse(index),
            }
            if ways.is_decided() || is_undecided || kind == END {
                break;
            }
        }
        self.ways = ways;
        let choices = self.ways.first()?;
        self.stack.choices.extend(choices.iter().rev().filter(|_| !is_undecided));
        Some(())
    }

    /// Reads until one reading is left, and plans all the tokens up to there.
    fn follow_readings(
        &mut self,
        source: &mut dyn Source,
        ahead: &mut Ahead,
        horizon: usize,
    ) -> Option<()> {
        if self.memory.is_too_ambiguous() {
            return None;
        }
        let (mut choices, mut planned) = (take(&mut self.stack.choices), 0);
        let mut simulator = self.simulator(source);
        let mut config = simulator.real_config(simulator.height());
        let (budget, mut until) = (simulator.readings().0.budget, simulator.readings().0.now());
        while planned < horizon {
            let (token, after) = ahead.token(&mut simulator, &[config], planned);
            let Some((next, is_open)) = advance(&mut simulator, config, token.lexeme.kind) else {
                simulator.readings().0.refund(budget);
                ahead.refuse(planned);
                return None;
            };
            ahead.keep(planned, token, after);
            config = next;
            // The macro has made sure that the choices before it do not hang on its answer.
            if is_open {
                break;
            }
            (planned, until) = (planned + 1, simulator.readings().0.now());
            if simulator.readings().0.is_single(config) {
                break;
            }
        }
        simulator.readings().0.choices(config, until, &mut choices);
        (self.stack.choices, self.planned) = (choices, planned);
        Some(())
    }

    /// A simulator, and the configurations that stand at `cursor` once the queue is taken.
    pub(crate) fn look_ahead<'a>(
        &'a mut self,
        source: &'a mut dyn Source,
    ) -> (Simulator<'a>, Vec<Configuration>) {
        let queued: Vec<u16> = self.queue.iter().map(|token| token.lexeme.kind).collect();
        let mut simulator = self.simulator(source);
        let budget = simulator.tables.is_general().then(|| simulator.readings().0.budget);
        let mut configs = alloc::vec![simulator.real_config(simulator.height())];
        for kind in queued {
            simulator.feed_all(&take(&mut configs), kind, &mut configs);
        }
        budget.into_iter().for_each(|budget| simulator.readings().0.refund(budget));
        (simulator, configs)
    }
}

/// Takes an undecided token as its first answer that can come, and tells whether it must be asked
/// before going on: where another can come too, or no fork is open yet.
fn advance(
    simulator: &mut Simulator,
    config: Configuration,
    kind: u16,
) -> Option<(Configuration, bool)> {
    let count = simulator.source.answers(kind).len();
    if count == 0 {
        return Some((simulator.advance(config, kind)?, false));
    }
    let mut viable = (0..count)
        .filter_map(|index| simulator.advance(config, simulator.source.answers(kind)[index]));
    Some((viable.next()?, !config.is_split || viable.next().is_some()))
}
