//! Parsing with no values and no actions, only to find errors.

use super::{Parser, Stop, run};
use crate::actions::{Actions, Failure, Location};
use crate::error::Error;
use crate::source::{Cursor, Lexeme, Payloads, Placeholders, Source};
use core::convert::Infallible;
use sentential_format::tables::Tables;

/// Finds the first syntax error.
pub fn recognize(
    tables: &'static Tables,
    start_state: u16,
    source: &mut dyn Source,
) -> Result<(), Error> {
    let mut parser = Parser::new(tables, start_state);
    run_silently(&mut parser, source).map_err(|stop| stop.into_error(&mut parser, source))
}

pub(crate) fn run_silently(
    parser: &mut Parser,
    source: &mut dyn Source,
) -> Result<(), Stop<Infallible>> {
    // A source behind a trait object cannot say that it needs its openers noted.
    parser.notes_shifts |= source.bytes().is_none();
    let mut counter = Counter { moves: 0 };
    let result = run(parser, &mut Valueless(source), &mut counter);
    parser.memory.steps += counter.moves;
    result
}

struct Valueless<'a>(&'a mut dyn Source);

impl Source for Valueless<'_> {
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        self.0.read(at, refused)
    }

    fn soft_token(&self, kind: u16) -> Option<u16> {
        self.0.soft_token(kind)
    }

    fn fallback(&self, soft: Lexeme) -> Option<Lexeme> {
        self.0.fallback(soft)
    }

    fn finish(&mut self, lexeme: Lexeme, after: Cursor) -> (Lexeme, Cursor) {
        self.0.finish(lexeme, after)
    }

    fn bytes(&self) -> Option<&[u8]> {
        self.0.bytes()
    }

    fn answers(&self, kind: u16) -> &[u16] {
        self.0.answers(kind)
    }
}

impl Payloads for Valueless<'_> {
    type Payload = ();

    fn next(&mut self, at: Cursor) -> (Lexeme, Cursor, ()) {
        let (lexeme, after) = self.0.read(at, &[]);
        self.0.release(at);
        (lexeme, after, ())
    }

    fn take(&mut self, _: Lexeme, _: Cursor) {}

    fn placeholder(_: Placeholders, _: u16) {}
}

struct Counter {
    moves: usize,
}

impl Actions<()> for Counter {
    type Error = Infallible;

    const HAS_SKIP_ACTIONS: bool = false;

    fn shift(&mut self, _: u16, (): (), _: Location) -> Result<(), Failure<Infallible>> {
        self.moves += 1;
        Ok(())
    }

    fn reduce(&mut self, _: u16, _: Location) -> Result<(), Failure<Infallible>> {
        self.moves += 1;
        Ok(())
    }

    fn discard(&mut self, _: u16) {}
}
