//! Runs a grammar on the table driver and the lexer that generated parsers use.

use super::words::Words;
use crate::read::{Format, Model};
use sentential::__private::{
    self as runtime, Actions, Cursor, Flaw, Functions, Lexeme, Lexicon, Location, Payloads,
    Placeholders, Source,
};
use sentential_core::compile::Parser;
use sentential_core::grammar::{ProductionId, StateId, TokenId};
use sentential_core::lexer::Lexer;
use std::collections::BTreeMap;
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

/// `entry` is the start rule's place among the entry points.
pub fn run(model: &Model, parser: Parser, entry: usize, input: &str) -> Run {
    let (tables, start) = (parser.tables.leak(), parser.machine.starts[entry]);
    match &model.format {
        Format::Rust(Some(lexer)) => {
            let (lexicon, functions) = lexicon(lexer);
            drive(tables, start, runtime::Text::new(lexicon, functions, input))
        }
        _ => drive(tables, start, Words::new(model, input)),
    }
}

/// What has been done in place of the Rust code that the input has met.
pub fn stand_ins() -> impl Iterator<Item = &'static str> {
    let met =
        [&SCANNER, &GUARD, &CONDITION].into_iter().filter(|it| it.was_met.load(Ordering::Relaxed));
    met.map(|it| it.remark)
}

fn drive(tables: &'static runtime::Tables, start: StateId, source: impl Source) -> Run {
    let mut source = Watched { source, kinds: BTreeMap::new() };
    let mut run = Run { events: Vec::new(), error: None };
    let result = runtime::parse(tables, start.index() as u16, &mut source, &mut run);
    run.error = result.err().map(|error| {
        let kind = source.kinds.get(&error.span().start).map(|&kind| usize::from(kind));
        (error, kind.filter(|&kind| kind < tables.tokens.len()).map(TokenId::new))
    });
    run
}

/// Bytes come as a text with a character for each, which is what their automaton reads anyway.
pub fn lexicon(lexer: &Lexer) -> (&'static Lexicon, &'static Functions<str>) {
    let mut lexer = lexer.clone();
    lexer.definition.is_bytes = false;
    let scanner: fn(&str, &str) -> Option<usize> = |_, _| SCANNER.stand_in(Some(0));
    let guard: fn(&str, sentential::Span) -> bool = |_, _| GUARD.stand_in(true);
    let count = lexer.definition.patterns.len();
    let functions =
        Functions { scanners: vec![scanner; count].leak(), guards: vec![guard; count].leak() };
    (lexer.tables().leak(), Box::leak(Box::new(functions)))
}

/// A source that remembers the kinds of the tokens that the driver has had to look at
/// closely and has not yet taken. The one at an error is among them.
struct Watched<S> {
    source: S,
    /// By where they start.
    kinds: BTreeMap<usize, u16>,
}

impl<S: Source> Source for Watched<S> {
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        self.source.read(at, refused)
    }

    fn soft_token(&self, kind: u16) -> Option<u16> {
        self.source.soft_token(kind)
    }

    fn finish(&mut self, lexeme: Lexeme, after: Cursor) -> (Lexeme, Cursor) {
        let (lexeme, after) = self.source.finish(lexeme, after);
        let kind = self.source.answers(lexeme.kind).last().copied().unwrap_or(lexeme.kind);
        self.kinds.insert(lexeme.start, kind);
        (lexeme, after)
    }

    fn flaw(&mut self, lexeme: Lexeme, after: Cursor) -> Option<Flaw> {
        self.source.flaw(lexeme, after)
    }

    fn is_cut_off(&mut self, start: usize, at: Cursor, is_wanted: &dyn Fn(u16) -> bool) -> bool {
        self.source.is_cut_off(start, at, is_wanted)
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.source.bytes()
    }

    fn answers(&self, kind: u16) -> &[u16] {
        self.source.answers(kind)
    }

    fn text(&self, lexeme: Lexeme) -> Option<&[u8]> {
        self.source.text(lexeme)
    }
}

impl<S: Source> Payloads for Watched<S> {
    type Payload = ();

    const NEEDS_OPENERS: bool = true;

    fn next(&mut self, at: Cursor) -> (Lexeme, Cursor, ()) {
        let (lexeme, after) = self.read(at, &[]);
        (lexeme, after, ())
    }

    fn take(&mut self, lexeme: Lexeme, _: Cursor) {
        self.kinds.remove(&lexeme.start);
    }

    fn placeholder(_: Placeholders, _: u16) {}
}

impl Actions<()> for Run {
    type Error = Infallible;

    fn shift(
        &mut self,
        token: u16,
        (): (),
        at: Location,
    ) -> Result<(), runtime::Failure<Infallible>> {
        self.events.push(Event::Shift(TokenId::new(token.into()), at.start..at.end));
        Ok(())
    }

    fn reduce(&mut self, production: u16, _: Location) -> Result<(), runtime::Failure<Infallible>> {
        self.events.push(Event::Reduce(ProductionId::new(production.into())));
        Ok(())
    }

    fn answer(&self, _: u16, (): &()) -> Option<u16> {
        CONDITION.stand_in(None)
    }

    /// Only recovery discards values, and `parse` does not recover.
    fn discard(&mut self, _: u16) {}
}
