//! Draws a fork whose readings cut one run of punctuation into different tokens.

use super::lexer::reserve;
use super::twins::{Twins, add_arm, add_rule};
use super::{below, pick};
use fastrand::Rng;
use sentential_reference::model::{Grammar, Matcher, Pattern, Role, Term};

/// The longest come first, and all that have several characters are soft.
const TOKENS: [&str; 5] = ["%%%", "%%", "%!", "%", "!"];
/// In the last two, a shorter token can reach past the end of the first operator.
const RUNS: [&str; 6] = ["%%", "%%", "%!", "%%%", "%%!", "%%%%"];

/// The first arm takes an operator whole, and the second must split it. Further arms cut the run in
/// any way, and may share a stack with the first.
pub fn add_fork_over_operator(rng: &mut Rng, grammar: &mut Grammar, marks_forks: bool) {
    let twins = Twins::add(rng, grammar, 3, true, marks_forks);
    let [lead, closers @ ..] = ["u", "p", "q"].map(|it| Term::Literal(reserve(grammar, it)));
    let tokens = TOKENS.map(|text| {
        let token = reserve(grammar, text);
        let pattern = &mut grammar.patterns[token];
        (pattern.role, pattern.is_soft) = (Role::Named, text.len() > 1);
        grammar.split_operators.extend(pattern.is_soft.then_some(token));
        token
    });
    let run = pick(rng, &RUNS);
    for arm in 0..2 + below(rng, 3) {
        let starts = starts_of(run);
        let (twin, first) = match arm {
            0 => (0, starts[0]),
            1 => (1, pick(rng, &starts[1..])),
            _ => (pick(rng, &[0, 0, 2]), pick(rng, &starts)),
        };
        let mut terms = twins.opening(twin);
        // The twins part only at the token after them, which one stack must therefore not split.
        terms.insert(1, lead.clone());
        terms.push(Term::Literal(tokens[first]));
        // An arm then ends within the operator, as a type does in `a<b<c>>`. No other arm has this
        // twin, since the reference tells a stack by the symbols that its arms begin with.
        if twin == 1 && rng.bool() {
            let wrapped = terms.split_off(1);
            terms.push(add_rule(rng, grammar, wrapped, marks_forks));
        }
        let mut rest = &run[TOKENS[first].len()..];
        while !rest.is_empty() {
            let next = pick(rng, &starts_of(rest));
            terms.push(Term::Literal(tokens[next]));
            rest = &rest[TOKENS[next].len()..];
        }
        terms.push(pick(rng, &closers));
        add_arm(rng, grammar, terms, marks_forks);
    }
}

/// The places in `TOKENS` of those that `text` starts with.
fn starts_of(text: &str) -> Vec<usize> {
    (0..TOKENS.len()).filter(|&it| text.starts_with(TOKENS[it])).collect()
}

/// Whether a text is made of the tokens that a run is cut into.
pub fn is_run(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|letter| "%!".contains(letter))
}

/// Whether a fork might split a soft token of the pool, which the reference does not model. That
/// takes a match of several punctuation characters, and another token that starts as it does.
pub fn may_split_other_token(grammar: &Grammar) -> bool {
    let spellings = |it: &Pattern| [Some(it.matcher), it.other_spelling].into_iter().flatten();
    let tokens = || grammar.patterns.iter().enumerate().filter(|(_, it)| it.role != Role::Skip);
    tokens().filter(|(_, it)| it.is_soft).any(|(index, soft)| {
        spellings(soft).any(|matcher| {
            let start = start_of(matcher);
            let is_delimited = matches!(matcher, Matcher::Delimited { .. });
            let may_be_long = start.len() > 1 || is_delimited || soft.then.is_some();
            let others = tokens().filter(|it| it.0 != index).flat_map(|it| spellings(it.1));
            may_be_long
                && start.chars().all(|letter| letter.is_ascii_punctuation())
                && others.map(start_of).any(|other| other.chars().next() == start.chars().next())
        })
    })
}

/// A literal, an opener, or the first set of a regex, which is one character if it is punctuation.
fn start_of(matcher: Matcher) -> &'static str {
    match matcher {
        Matcher::Literal(text) | Matcher::Delimited { open: text, .. } => text,
        Matcher::Regex(sets) => sets[0].0,
        Matcher::Conditional(_) | Matcher::Layout | Matcher::Implied(_) => "",
    }
}
