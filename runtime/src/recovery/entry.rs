//! The driver's loop, run again after each repair.

use super::Recovery;
use crate::actions::Actions;
use crate::driver::{Origin, Parser, Stop, run};
use crate::error::{Error, Report};
use crate::source::{Payloads, Source};
use alloc::vec::Vec;
use sentential_format::tables::Tables;

/// Parses past errors, and tells whether a value is left in `actions`.
pub fn recover<S: Payloads, A: Actions<S::Payload>>(
    tables: &'static Tables,
    start_state: u16,
    source: &mut S,
    actions: &mut A,
) -> (bool, Vec<Error<A::Error>>) {
    let mut parser = recovering_parser(tables, start_state);
    let mut recovery = Recovery::default();
    let mut errors = Vec::new();
    while let Err(stop) = run(&mut parser, source, actions) {
        if let Stop::Syntax = stop {
            let resumption = recovery.recover(&mut parser, source);
            errors.extend(resumption.report.map(Report::into_error));
            for symbol in resumption.discarded {
                actions.discard(symbol);
            }
            if !resumption.is_stuck {
                continue;
            }
        } else {
            let has_action_failed = matches!(stop, Stop::Rule(_) | Stop::Token(_));
            errors.push(stop.into_error(&mut parser, source));
            if has_action_failed {
                errors.extend(
                    recovery
                        .remaining_errors(&mut parser, source)
                        .into_iter()
                        .map(Report::into_error),
                );
            }
        }
        return (false, errors);
    }
    (true, errors)
}

/// How many moves `recover` makes or tries on this input, for tests that it stays linear.
pub fn count_steps(tables: &'static Tables, start_state: u16, source: &mut dyn Source) -> usize {
    let mut parser = recovering_parser(tables, start_state);
    Recovery::default().remaining_errors(&mut parser, source);
    parser.steps()
}

fn recovering_parser(tables: &'static Tables, start_state: u16) -> Parser {
    let mut parser = Parser::new(tables, start_state);
    parser.origins.extend(tables.error_token.map(|_| Origin::default()));
    parser
}
