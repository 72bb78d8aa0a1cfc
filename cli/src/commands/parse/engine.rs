//! Runs a grammar on the table driver and the lexer that generated parsers use.

use super::words::Words;
use crate::read::{Format, Model};
use sentential::__private::{self as runtime, Actions, Cursor, Lexeme, Location, Payloads, Source};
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
    /// Whether a token was left as its pattern matched it, as its `then` function cannot run.
    pub needs_scanner: bool,
}

/// A `then` function is a plain pointer, so its stand-in has nowhere else to leave word.
static SCANNER_WAS_CALLED: AtomicBool = AtomicBool::new(false);

/// `entry` is the start rule's place among the entry points.
pub fn run(model: &Model, parser: Parser, entry: usize, input: &str) -> Run {
    let (tables, start) = (parser.tables.leak(), parser.machine.starts[entry]);
    let mut run = match &model.format {
        Format::Rust(Some(lexer)) => {
            drive(tables, start, runtime::Text::<()>::new(lexicon(lexer), input))
        }
        _ => drive(tables, start, Words::new(model, input)),
    };
    run.needs_scanner = SCANNER_WAS_CALLED.load(Ordering::Relaxed);
    run
}

fn drive(tables: &'static runtime::Tables, start: StateId, source: impl Source) -> Run {
    let mut source = Watched { source, kinds: BTreeMap::new() };
    let mut run = Run { events: Vec::new(), error: None, needs_scanner: false };
    let result = runtime::parse(tables, start.index() as u16, &mut source, &mut run);
    run.error = result.err().map(|error| {
        let kind = source.kinds.get(&error.span().start).filter(|&&kind| kind != runtime::INVALID);
        (error, kind.map(|&kind| TokenId::new(kind.into())))
    });
    run
}

fn lexicon(lexer: &Lexer) -> &'static runtime::Lexicon {
    let stand_in: fn(&str, &str) -> Option<usize> = |_, _| {
        SCANNER_WAS_CALLED.store(true, Ordering::Relaxed);
        Some(0)
    };
    lexer.tables().leak(vec![stand_in; lexer.definition.patterns.len()])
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
        self.kinds.insert(lexeme.start, lexeme.kind);
        (lexeme, after)
    }

    fn is_stray(&mut self, lexeme: Lexeme, after: Cursor) -> bool {
        self.source.is_stray(lexeme, after)
    }

    fn text(&self) -> &str {
        self.source.text()
    }
}

impl<S: Source> Payloads for Watched<S> {
    type Payload = ();

    fn next(&mut self, at: Cursor) -> (Lexeme, Cursor, ()) {
        let (lexeme, after) = self.read(at, &[]);
        (lexeme, after, ())
    }

    fn take(&mut self, lexeme: Lexeme, _: Cursor) {
        self.kinds.remove(&lexeme.start);
    }

    fn placeholder(&self, _: u16) {}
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

    /// Only recovery discards values, and `parse` does not recover.
    fn discard(&mut self, _: u16) {}
}
