//! Runs a grammar on the engine and the lexer that generated parsers use.

use super::words::Words;
use crate::read::{Format, Model};
use sentential::__private::{
    self as runtime, Actions, Cell, Failure, Feed, Functions, Kind, Lexicon, Location, Tables,
    Text, Tokens,
};
use sentential::Span;
use sentential_core::compile::Parser;
use sentential_core::grammar::{ProductionId, TokenId};
use sentential_core::lexer::Lexer;
use std::convert::Infallible;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

pub enum Event {
    Shift(TokenId, Range<usize>),
    Reduce(ProductionId),
}

/// What a parser did with an input.
pub struct Run {
    pub events: Vec<Event>,
    /// The error that stopped it, with the token there if the text is one.
    pub error: Option<(sentential::Error<Infallible>, Option<TokenId>)>,
}

/// A kind of Rust code that decides what a token is, and that only the compiled parser can run.
struct Unrunnable {
    /// Functions are plain pointers, so their stand-ins have nowhere else to leave word.
    was_met: AtomicBool,
    remark: &'static str,
}

impl Unrunnable {
    const fn new(remark: &'static str) -> Self {
        Self { was_met: AtomicBool::new(false), remark }
    }

    fn stand_in<T>(&self, answer: T) -> T {
        self.was_met.store(true, Ordering::Relaxed);
        answer
    }
}

static SCANNER: Unrunnable = Unrunnable::new(
    "a `then` function, which only the compiled parser can run; here the token ends where its \
     pattern does",
);
static GUARD: Unrunnable =
    Unrunnable::new("a guard, which only the compiled parser can run; here it always holds");
static CONDITION: Unrunnable = Unrunnable::new(
    "a condition, which only the compiled parser can ask; here it is the kind that lets the parse \
     go furthest",
);

/// The tables with which every reduction is made, and the first state of an entry point.
pub type Start = (&'static Tables, u16);

/// `entry` is the start rule's place among the entry points.
pub fn start(model: &Model, parser: &Parser, entry: usize) -> Start {
    let tables = parser.facts.plain_tables(&model.grammar, &parser.machine);
    let state = tables.starts[entry];
    (parser.facts.leak(tables), state)
}

pub fn run(model: &Model, start: Start, input: &str) -> Run {
    match &model.format {
        Format::Rust(Some(lexer)) => {
            let (lexicon, functions) = lexicon(lexer);
            record(start, Text::new(lexicon, functions, input))
        }
        _ => record(
            start,
            Tokens::new(Words::new(model, input), |&kind| kind).with_columns(start.0.columns),
        ),
    }
}

/// What has been done in place of the Rust code that the input has met.
pub fn stand_ins() -> impl Iterator<Item = &'static str> {
    let met =
        [&SCANNER, &GUARD, &CONDITION].into_iter().filter(|it| it.was_met.load(Ordering::Relaxed));
    met.map(|it| it.remark)
}

fn record((tables, state): Start, mut feed: impl Feed) -> Run {
    let mut events = Vec::new();
    let result = runtime::parse(tables, (state, false), &mut feed, Recorder(&mut events));
    let error = result.err().map(|error| {
        let kind = runtime::found_kind(&error)
            .map(|kind| feed.source().answers(kind).last().copied().unwrap_or(kind))
            .filter(|&kind| tables.automaton.is_token(kind));
        (error, kind.map(|kind| TokenId::new(kind.index())))
    });
    Run { events, error }
}

/// Bytes come as a text with a character for each, which is what their automaton reads anyway.
pub fn lexicon(lexer: &Lexer) -> (&'static Lexicon, &'static Functions<str>) {
    let mut lexer = lexer.clone();
    lexer.definition.is_bytes = false;
    let scanner: fn(&str, &str) -> Option<usize> = |_, _| SCANNER.stand_in(Some(0));
    let guard: fn(&str, Span) -> bool = |_, _| GUARD.stand_in(true);
    let count = lexer.definition.patterns.len();
    let functions =
        Functions { scanners: vec![scanner; count].leak(), guards: vec![guard; count].leak() };
    (lexer.tables().leak(), Box::leak(Box::new(functions)))
}

struct Recorder<'a>(&'a mut Vec<Event>);

impl<Payload> Actions<Payload> for Recorder<'_> {
    type Error = Infallible;

    const HAS_SKIP_ACTIONS: bool = false;

    fn shift(&mut self, token: Kind, _: Payload, at: Location) -> Result<(), Failure<Infallible>> {
        self.0.push(Event::Shift(TokenId::new(token.index()), at.start..at.end));
        Ok(())
    }

    fn reduce(
        &mut self,
        production: u16,
        _: Location,
        _: &[Cell],
    ) -> Result<(), Failure<Infallible>> {
        self.0.push(Event::Reduce(ProductionId::new(production.into())));
        Ok(())
    }

    /// Only recovery discards values, and `parse` does not recover.
    fn discard(&mut self, _: u16) {}

    fn answer(&self, _: Kind, _: &Payload) -> Option<Kind> {
        CONDITION.stand_in(None)
    }

    fn skip(&mut self, _: u16, _: Payload, _: Span) -> Result<(), Failure<Infallible>> {
        Ok(())
    }
}
