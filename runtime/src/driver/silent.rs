//! Parsing with no values and no actions, only to find errors.

use super::{Parser, Stop, run};
use crate::Span;
use crate::actions::{Actions, Failure, Location};
use crate::error::Report;
use crate::source::{Cursor, Lexeme, Payloads, Source};
use sentential_format::tables::Tables;

/// The first error up to the token that starts at `limit`.
pub(super) fn first_error(
    tables: &'static Tables,
    start_state: u16,
    source: &mut dyn Source,
    limit: usize,
) -> Option<Report> {
    let mut parser = Parser::new(tables, start_state);
    match run_silently(&mut parser, source, limit) {
        Ok(()) | Err(Stop::Action(..)) => None,
        Err(Stop::Syntax) => Some(parser.report(source)),
        Err(Stop::TooDeep(lexeme)) => Some(Report::too_deep(tables, lexeme)),
    }
}

/// Stops as if an action had failed once it has shifted the token that starts at `limit`.
pub(crate) fn run_silently(
    parser: &mut Parser,
    source: &mut dyn Source,
    limit: usize,
) -> Result<(), Stop<()>> {
    let mut until = Until { limit, moves: 0 };
    let result = run(parser, &mut Valueless(source), &mut until);
    parser.silent_moves += until.moves;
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

    fn finish(&mut self, lexeme: Lexeme, after: Cursor) -> (Lexeme, Cursor) {
        self.0.finish(lexeme, after)
    }
}

impl Payloads for Valueless<'_> {
    type Payload = ();

    fn take(&mut self, _: Lexeme, at: Cursor) {
        self.0.release(at);
    }

    fn placeholder(&self, _: u16) {}
}

struct Until {
    limit: usize,
    moves: usize,
}

impl Actions<()> for Until {
    type Error = ();

    fn shift(&mut self, _: u16, (): (), at: Location) -> Result<(), Failure<()>> {
        self.moves += 1;
        if at.start < self.limit {
            Ok(())
        } else {
            Err(Failure { error: (), span: Span::default() })
        }
    }

    fn reduce(&mut self, _: u16, _: Location) -> Result<(), Failure<()>> {
        self.moves += 1;
        Ok(())
    }

    fn discard(&mut self, _: u16) {}
}
