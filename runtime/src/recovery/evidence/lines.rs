//! The line as the unit that a writer types.

use super::margins::width_at;
use crate::indentation;
use crate::lookahead::{Configuration, Simulator};
use crate::recovery::rank::Point;
use crate::recovery::trying::{insertions, without_token};
use crate::recovery::tuning::NEARBY_BYTES;
use crate::source::{Cursor, FlawKind, Lexeme};
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::Role;

/// Whether a line or the input ends in front of the token `next`.
pub(in crate::recovery) fn ends_line(simulator: &Simulator, next: Lexeme) -> bool {
    next.kind == Kind::END
        || next.kind.is_bad_indentation()
        || next.start == next.end && simulator.source.bytes().is_some()
        || is_line_break(simulator, next)
        || starts_line(simulator, next)
}

pub(in crate::recovery) struct RestOfLine {
    /// Each token, and the point after deleting it with those before it.
    pub tokens: Vec<(Lexeme, Cursor)>,
    /// Whether the last of them lacks its closing quote, and the line has other such quotes before it.
    pub is_inside_out: bool,
}

/// The tokens from a point up to the end of their line, unless there are more than `most`.
pub(in crate::recovery) fn rest_of_line(
    simulator: &mut Simulator,
    (config, mut at): Point,
    most: usize,
) -> Option<RestOfLine> {
    simulator.source.bytes()?;
    let mut rest = RestOfLine { tokens: Vec::new(), is_inside_out: false };
    while rest.tokens.len() <= most {
        let (lexeme, after) = simulator.read(&[config], at);
        let is_first = rest.tokens.is_empty()
            && lexeme.start < lexeme.end
            && !lexeme.kind.is_bad_indentation()
            && !is_line_break(simulator, lexeme);
        if !is_first && ends_line(simulator, lexeme) {
            return Some(rest);
        }
        let flaw = simulator.source.flaw(lexeme, after);
        let opener = flaw.filter(|flaw| flaw.kind == FlawKind::Unclosed).map(|flaw| flaw.span);
        rest.is_inside_out = opener.zip(simulator.source.bytes()).is_some_and(|(opener, text)| {
            let earlier = text[..opener.start].iter().rev().take(NEARBY_BYTES);
            earlier
                .take_while(|it| !indentation::is_break(it))
                .any(|&it| it == text[opener.end - 1])
        });
        at = without_token(simulator, lexeme.kind, at, after);
        rest.tokens.push((lexeme, at));
    }
    None
}

/// The tokens that may end a line which has just been completed to `stack`, in front of the token
/// `next`. The shortest completion has none, as it is bound for the end of the input.
pub(in crate::recovery) fn separators(
    simulator: &mut Simulator,
    stack: Configuration,
    next: Lexeme,
) -> Vec<Kind> {
    let (tables, mut separators) = (simulator.tables, Vec::new());
    let layout = simulator.source.lexer().and_then(|lexer| lexer.layout());
    match layout.filter(|it| it.blocks.is_some_and(|(indent, _)| indent == next.kind)) {
        Some(layout) => separators.push(layout.newline),
        // The next line may be the next item of a list.
        None if tables.role(stack.state) == Role::Closer && starts_line(simulator, next) => {
            insertions(simulator, stack, &mut |token, after| {
                separators.extend((tables.role(after.state) == Role::Separator).then_some(token));
            });
        }
        None => {}
    }
    separators
}

pub(in crate::recovery) fn is_line_break(simulator: &Simulator, token: Lexeme) -> bool {
    simulator
        .source
        .bytes()
        .and_then(|text| text[token.span()].first())
        .is_some_and(indentation::is_break)
}

fn starts_line(simulator: &Simulator, token: Lexeme) -> bool {
    simulator.source.bytes().is_some_and(|text| width_at(text, token).is_some())
}
