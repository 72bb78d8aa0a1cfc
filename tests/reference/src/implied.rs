//! When an implied token is supplied, and what could have come after one.

use crate::bans::Gap;
use crate::earley::Chart;
use crate::lexer::Lexed;
use crate::model::{Grammar, Implied};
use std::collections::BTreeSet;

/// Reads the next token as a chart would have it, and gives its gap too.
pub type Peek<'a> = &'a dyn Fn(&Chart) -> (Lexed, Gap);

fn may_precede(Implied { at_new_line, at_end, before }: Implied, next: Lexed, gap: Gap) -> bool {
    !at_new_line && !at_end && before.is_none()
        || at_new_line && gap == Gap::LineBreak
        || at_end && next == Lexed::End
        || before.map(Lexed::Token) == Some(next)
}

/// All that a token may turn out to be. An implied token is supplied before any condition is asked.
fn answers(grammar: &Grammar, next: Lexed) -> impl Iterator<Item = Lexed> {
    let others =
        if let Lexed::Token(base) = next { grammar.conditionals(base) } else { Vec::new() };
    others.into_iter().map(Lexed::Token).chain([next])
}

fn goes_on(grammar: &Grammar, chart: &Chart, (next, gap): (Lexed, Gap)) -> bool {
    answers(grammar, next).any(|next| match next {
        Lexed::Token(token) => chart.takes((token, gap)),
        _ => next == Lexed::End && chart.tree().is_some(),
    })
}

/// What `look` gives for each implied token that can come, with the chart behind that token.
fn after_each<T>(
    grammar: &Grammar,
    chart: &mut Chart,
    look: impl Fn(usize, Implied, &Chart) -> T,
) -> Vec<T> {
    let mut all = Vec::new();
    for (token, conditions) in grammar.implied() {
        if chart.takes((token, Gap::Empty)) {
            chart.scan((token, Gap::Empty));
            all.push(look(token, conditions, chart));
            chart.unscan();
        }
    }
    all
}

/// The implied token that comes next, if any does. One that only ends a prefix is the last resort.
pub fn supplied(
    grammar: &Grammar,
    chart: &mut Chart,
    peek: Peek,
    is_prefix: bool,
) -> Option<usize> {
    if grammar.implied().is_empty() || goes_on(grammar, chart, peek(chart)) {
        return None;
    }
    let needs_end = is_prefix && chart.tree().is_none();
    let serving = after_each(grammar, chart, |token, conditions, chart| {
        let (next, gap) = peek(chart);
        let only_ends = !goes_on(grammar, chart, (next, gap));
        let serves = !only_ends || needs_end && chart.tree().is_some();
        (serves && answers(grammar, next).any(|it| may_precede(conditions, it, gap)))
            .then_some((only_ends, token))
    });
    serving.into_iter().flatten().min().map(|(_, token)| token)
}

/// The tokens, and `None` for the end, that could have come after this gap with an implied token's help.
pub fn expected(grammar: &Grammar, chart: &mut Chart, gap: Gap) -> BTreeSet<Option<usize>> {
    let each = after_each(grammar, chart, |_, conditions, chart| {
        let next = chart.next_tokens().into_iter().map(Some).chain(chart.tree().map(|_| None));
        Vec::from_iter(
            next.filter(|it| may_precede(conditions, it.map_or(Lexed::End, Lexed::Token), gap)),
        )
    });
    each.into_iter().flatten().collect()
}
