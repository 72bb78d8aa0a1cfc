//! Tokens of several lines that start and end with the same quotes.
//!
//! If one of those quotes is missing, all the text after it is inside out: code is read as strings,
//! and prose as code. The lexer finds nothing wrong until the last quotes, so they are counted here.

use crate::Span;
use crate::indentation;
use crate::lookahead::Simulator;
use crate::recovery::rank::Point;
use crate::recovery::tuning::{MAX_LINES_OF_TOKEN, MAX_TOKENS_TO_QUOTES};
use crate::source::FlawKind;
use alloc::vec::Vec;
use core::cell::Cell;
use sentential_format::kind::Kind;

/// Quotes that seem to open a token, although an even number of their like come after them.
#[derive(Clone, Copy)]
pub(in crate::recovery) struct Unpaired {
    /// The quotes, with any letters in front of them.
    pub opener: Span,
    /// The end of the first of those that come after the token. Only a reading that gets past them has
    /// its strings right.
    pub horizon: usize,
}

/// What the errors of a parse have found out about its quotes, so that each need not count them anew.
#[derive(Default)]
pub(in crate::recovery) struct Quotes {
    last_count: Cell<Option<Count>>,
    /// Unpaired quotes have been looked for in vain up to here.
    sought_until: Cell<usize>,
}

/// A mark, and how many of it in a row make the quotes.
type Run = (u8, usize);

/// Whether an odd number of some quotes come after a position.
#[derive(Clone, Copy)]
struct Count {
    quotes: Run,
    position: usize,
    is_odd: bool,
}

impl Quotes {
    /// The opener of a token of several lines, if an odd number of its quotes come after the token.
    pub fn unpaired(&self, simulator: &mut Simulator, token: Span) -> Option<Unpaired> {
        simulator.source.bytes()?;
        simulator.count_bytes(token.end - token.start);
        let text = simulator.source.bytes()?;
        let own = &text[token];
        let prefix = own.iter().position(|byte| !byte.is_ascii_alphanumeric())?;
        let length = own[prefix..].iter().take_while(|&&byte| byte == own[prefix]).count();
        let (opener, rest) = own[prefix..].split_at(length);
        if !rest.strip_suffix(opener)?.iter().any(indentation::is_break) {
            return None;
        }
        let (quotes, position) = ((opener[0], length), token.end);
        let known = self.last_count.get().filter(|known| known.quotes == quotes);
        let known = known.unwrap_or(Count { quotes, position: text.len(), is_odd: false });
        let between = &text[position.min(known.position)..position.max(known.position)];
        let is_odd = known.is_odd != (ends_of(between, quotes).count() % 2 == 1);
        self.last_count.set(Some(Count { quotes, position, is_odd }));

        let next = is_odd.then(|| ends_of(&text[position..], quotes).next()).flatten();
        simulator.count_bytes(between.len() + next.unwrap_or(0));
        let opener = Span { start: token.start, end: token.start + prefix + length };
        Some(Unpaired { opener, horizon: position + next? })
    }

    /// The first quotes after a point, if they are unpaired. They may end a token that lacks its opener.
    pub fn ahead(&self, simulator: &mut Simulator, (config, mut at): Point) -> Option<Unpaired> {
        if at.position < self.sought_until.get() {
            return None;
        }
        for _ in 0..MAX_TOKENS_TO_QUOTES {
            let (lexeme, after) = simulator.read(&[config], at);
            simulator.stacks.count_steps(1);
            if simulator.source.flaw(lexeme, after).is_some_and(|it| it.kind == FlawKind::Unended) {
                return Some(Unpaired { opener: lexeme.span(), horizon: lexeme.end });
            }
            let text = simulator.source.bytes()?;
            let has_lines = text[lexeme.span()].trim_ascii().iter().any(indentation::is_break);
            if has_lines && let Some(unpaired) = self.unpaired(simulator, lexeme.span()) {
                return Some(unpaired);
            }
            if has_lines || lexeme.kind == Kind::END {
                break;
            }
            at = after;
        }
        self.sought_until.set(at.position);
        None
    }
}

/// Where each occurrence of the quotes in a text ends.
fn ends_of(text: &[u8], (mark, length): Run) -> impl Iterator<Item = usize> {
    let mut run = 0;
    (1..).zip(text).filter_map(move |(end, &byte)| {
        run = if byte == mark { run % length + 1 } else { 0 };
        (run == length).then_some(end)
    })
}

/// The ends of the first lines of a stretch, at each of which a token may have been meant to end.
pub(in crate::recovery) fn line_ends(
    simulator: &mut Simulator,
    Span { start, end }: Span,
) -> Vec<usize> {
    let text = simulator.source.bytes().unwrap_or_default();
    let text = &text[..end.min(text.len())];
    let lines = indentation::lines_after(text, start).take(MAX_LINES_OF_TOKEN);
    let ends = Vec::from_iter(lines.map(|line| line.end_before(text)));
    let scanned = ends.get(MAX_LINES_OF_TOKEN - 1).copied().unwrap_or(text.len());
    simulator.count_bytes(scanned - start);
    ends
}
