//! Parsing with no values and no actions, only to find errors.

use super::{Parser, Stop, run};
use crate::Span;
use crate::actions::{Actions, Failure, Place};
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
    run(parser, &mut Valueless(source), &mut Until(limit))
}

struct Valueless<'a>(&'a mut dyn Source);

impl Source for Valueless<'_> {
    fn read(&mut self, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
        self.0.read(at, refused)
    }

    fn is_soft(&self, kind: u16) -> bool {
        self.0.is_soft(kind)
    }

    fn after_inserting(&mut self, kind: u16, at: Cursor) -> Cursor {
        self.0.after_inserting(kind, at)
    }
}

impl Payloads for Valueless<'_> {
    type Payload = ();

    fn take(&mut self, _: Lexeme, at: Cursor) {
        self.0.release(at);
    }

    fn placeholder(&self, _: u16) {}
}

struct Until(usize);

impl Actions<()> for Until {
    type Error = ();

    fn shift(&mut self, _: u16, (): (), at: Place) -> Result<(), Failure<()>> {
        if at.start < self.0 { Ok(()) } else { Err(Failure { error: (), span: Span::default() }) }
    }

    fn reduce(&mut self, _: u16, _: Place) -> Result<(), Failure<()>> {
        Ok(())
    }

    fn discard(&mut self, _: u16) {}
}
