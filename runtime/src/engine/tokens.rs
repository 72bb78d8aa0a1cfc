//! The loop that takes tokens.

use super::conditions;
use super::parser::{Parser, TableSource};
use super::sink::{Sink, Step};
use crate::lookahead::correction::is_taken;
use crate::source::{Cursor, Feed, Lexeme, Passed};
use crate::stack::{Cell, Location};
use crate::values::unlikely;
use sentential_format::automaton::{Action, Automaton, Code};
use sentential_format::kind::Kind;

/// How much is known of the token that the loop is at.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// The loop has read it as the best match. If it is soft, it may yet give way.
    BestMatch,
    /// It was handed to the loop, and is the token that stands at its place.
    Presented,
    /// It is sure to be taken, with the route's choices if it meets a fork.
    Checked,
}

/// The token that the loop starts with, which is the feed's current one.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub lexeme: Passed,
    pub standing: Standing,
    pub is_inserted: bool,
    /// Whether the loop reads further tokens by itself, or pauses after this one.
    pub reads_on: bool,
}

/// Why the loop has paused.
#[derive(Clone, Copy)]
pub(super) enum Pause {
    /// It has shifted a token, and not read the next.
    Shifted,
    /// It could not tell that the token would be taken, and has made no move for it.
    Unsure {
        lexeme: Lexeme,
        is_best_match: bool,
    },
    Accepted,
    TooDeep(Lexeme),
}

/// Takes tokens for as long as nothing is rare. Each of the sink's methods has one call here, so
/// that it can be inlined.
#[inline(never)]
pub(super) fn take_tokens<F: Feed, K: Sink<F::Payload>>(
    table_source: impl TableSource,
    parser: &mut Parser,
    feed: &mut F,
    sink: &mut K,
    turn: Turn,
) -> Pause {
    let tables = table_source.tables();
    let automaton = &tables.automaton;
    let Turn { lexeme, mut standing, is_inserted, reads_on } = turn;
    let mut lexeme = Lexeme::from(lexeme);
    let (mut top, mut before) = (parser.stack.top(), parser.before);
    let mut state = parser.stack.state_at(top);
    let pause = 'tokens: loop {
        let is_best_match = standing == Standing::BestMatch;
        let at = Location { before, start: lexeme.start, end: lexeme.end };
        let mut kind = lexeme.kind;
        if tables.has_conditions && !automaton.is_token(kind) {
            parser.stack.set_top(top);
            kind = conditions::ask(table_source, parser, feed, sink, (lexeme, standing), before);
        }
        let Some(column) = automaton.column(kind) else {
            break Pause::Unsure { lexeme, is_best_match };
        };
        let mut code = column.action(state);

        while !automaton.is_shift(code) {
            let Some(reduction) = automaton.reduction(code) else {
                if standing != Standing::Checked
                    && matches!(automaton.decode(code), Action::Fork(_))
                    && has_route(parser, feed, top, (lexeme.into(), kind, standing))
                {
                    standing = Standing::Checked;
                }
                match choose(parser, automaton, code, standing) {
                    Code::ACCEPT => break 'tokens Pause::Accepted,
                    Code::ERROR => break 'tokens Pause::Unsure { lexeme, is_best_match },
                    chosen => code = chosen,
                }
                continue;
            };
            // The next action is looked up before this one runs, because it mostly shows that the
            // token will be shifted. Only where it does not must the rest be tried.
            let under = top - reduction.length();
            let target = automaton.goto(parser.stack.cell(under).state, reduction);
            code = column.action(target);
            if !automaton.is_certain(code) {
                unlikely();
                let stack = (parser.stack.cells_up_to(under), target);
                if standing != Standing::Checked
                    && !is_taken(automaton, column, stack, code).unwrap_or_else(|| {
                        !automaton.forks.is_empty()
                            && has_route(parser, feed, top, (lexeme.into(), kind, standing))
                    })
                {
                    break 'tokens Pause::Unsure { lexeme, is_best_match };
                }
                standing = Standing::Checked;
            }
            top = under + 1;
            let cells = parser.stack.put_goto(top, target, (reduction.length() == 0).then_some(at));
            if !(tables.has_conditions && parser.conditions.skip_reduction()) {
                sink.reduce(reduction, Step { cell: top, at }, cells);
            }
        }

        (top, state, before) = (top + 1, code.0, at.end);
        *parser.stack.cell_mut(top) = Cell { state, origin: at };
        if let Some(limit) = tables.max_depth.filter(|&limit| top > limit) {
            parser.stack.set_top(top);
            if parser.stack.depth(tables) > limit {
                break Pause::TooDeep(lexeme);
            }
        }
        let kind = tables.columns.base(kind);
        // The skips among what an `error` stands for run with the token after it.
        if K::HAS_SKIP_ACTIONS && Some(kind) != tables.error_token {
            run_skips(feed, sink, at.start);
            feed.pass(Lexeme { kind, ..lexeme });
        }
        sink.shift(kind, feed.take(lexeme), Step { cell: top, at }, is_inserted);

        if !reads_on || sink.is_done() || tables.has_prefixes && parser.may_be_over(tables, top) {
            break Pause::Shifted;
        }
        (lexeme, standing) = (feed.next(before), Standing::BestMatch);
    };
    parser.stack.set_top(top);
    parser.before = before;
    if K::HAS_SKIP_ACTIONS && matches!(pause, Pause::Accepted) && !parser.lookahead.queue.is_prefix
    {
        run_skips(feed, sink, lexeme.start);
    }
    pause
}

/// Whether the current token, which may meet a fork, is sure to be taken as `kind` with the route's
/// choices. The route is laid out here if it is empty. The stack ends at the cell `top`.
#[inline(never)]
fn has_route(
    parser: &mut Parser,
    feed: &mut impl Feed,
    top: usize,
    (lexeme, kind, standing): (Passed, Kind, Standing),
) -> bool {
    let (lexeme, queue) = (Lexeme::from(lexeme), &parser.lookahead.queue);
    parser.stack.set_top(top);
    if !parser.lookahead.route.is_empty() {
        // The lookahead has taken another token here if this one gives way, is a wrong answer,
        // lies past the end of a prefix, or follows an implied token.
        let may_give_way = standing == Standing::BestMatch
            && feed.source().lexer().is_some_and(|lexer| lexer.is_soft(kind));
        let may_differ = may_give_way
            || kind != lexeme.kind
            || queue.is_prefix
            || !parser.tables.implied.is_empty();
        return !may_differ || parser.takes(kind);
    }
    if !queue.is_empty() || queue.is_draining {
        return false;
    }
    let next = (kind, cursor_after(parser, feed, lexeme, standing));
    let Parser { tables, stack, lookahead, .. } = parser;
    lookahead.recall((stack, top, stack.state_at(top)), feed, next)
        || lookahead.look_ahead(tables, stack.cells(), feed.source(), next) == Some(true)
}

/// The point after the current token, or after the queue if that is not empty.
#[inline(always)]
pub(super) fn cursor_after(
    parser: &Parser,
    feed: &impl Feed,
    current: Lexeme,
    standing: Standing,
) -> Cursor {
    match standing {
        Standing::BestMatch => feed.cursor(current.end),
        _ => parser.lookahead.queue.cursor,
    }
}

/// The action to take for one that is no shift and no reduction.
#[inline(always)]
fn choose(parser: &mut Parser, automaton: &Automaton, code: Code, standing: Standing) -> Code {
    match automaton.decode(code) {
        Action::Fork(choices) if standing == Standing::Checked => {
            let choice = parser.lookahead.route.pop();
            choice.and_then(|it| choices.get(usize::from(it))).map_or(Code::ERROR, |&code| code)
        }
        Action::Accept => Code::ACCEPT,
        _ => Code::ERROR,
    }
}

/// Runs the actions of the skips that end by `until` and have not run.
#[inline(always)]
pub(super) fn run_skips<F: Feed>(feed: &mut F, sink: &mut impl Sink<F::Payload>, until: usize) {
    while feed.has_skips()
        && let Some((action, span, payload)) = feed.next_skip(until)
    {
        sink.skip(action, payload, span);
    }
}
