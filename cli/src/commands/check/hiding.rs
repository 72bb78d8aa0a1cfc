//! Finds where a soft token hides another token with the same text, as `match` does a name.
//!
//! The lexer asks only whether the parser can take the soft token, not whether it can go on after
//! it. That is often what is wanted, so the macro says nothing of it.

use crate::read::{Format, Model};
use sentential::__private::{Kind, Nothing, Parser as Engine, Tokens};
use sentential_core::analysis::Analysis;
use sentential_core::compile::Parser;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::{StateId, Symbol, TokenId};
use sentential_core::lexer::{Lexer, Pattern};
use sentential_core::machine::{Machine, Move, State};

/// The most pairs of tokens that are tried, in all states together.
const MAX_TRIALS: usize = 5_000;

pub fn warnings(model: &Model, parser: &Parser) -> Vec<Diagnostic> {
    let Format::Rust(Some(lexer)) = &model.format else { return Vec::new() };
    let mut rivals = rivals(lexer);
    if rivals.is_empty() {
        return Vec::new();
    }
    let tables = parser.facts.leak(parser.facts.plain_tables(&model.grammar, &parser.machine));
    let mut trials = 0..MAX_TRIALS;
    let mut warnings = Vec::new();
    for (state, start, prefix) in prefixes(model, &parser.machine) {
        let expected_after = |token: TokenId| {
            let input = prefix.iter().chain([&token]).map(|token| Ok(Kind(token.index() as u16)));
            let input = input.chain([Err(())]).zip((0..).map(|at| at..at + 1));
            let mut source = Tokens::new(input, |&kind| kind);
            let mut engine = Engine::new(tables, start.index() as u16, false);
            let stop = engine.run(tables, &mut source, &mut Nothing);
            let error: sentential::Error = engine.error(stop, &mut source);
            (error.span().start > prefix.len()).then(|| error.expected().to_vec())
        };
        let first_lost = |soft: TokenId, hidden: TokenId| {
            let kept = expected_after(soft)?;
            expected_after(hidden)?.into_iter().find(|next| !kept.contains(next))
        };
        rivals.retain(|&[(soft, pattern), (hidden, _)]| {
            let is_tried =
                [soft, hidden].iter().all(|&token| acts_on(&parser.machine[state], token))
                    && trials.next().is_some();
            let Some(next) = is_tried.then(|| first_lost(soft, hidden)).flatten() else {
                return true;
            };
            let words =
                prefix.iter().chain([&soft]).map(|token| &*lexer.placeholders[token.index()]);
            let text = words.collect::<Vec<_>>().join(" ");
            warnings.push(warning(pattern, model.grammar.name(hidden), &text, next));
            false
        });
    }
    warnings
}

fn warning(soft: &Pattern, hidden: &str, text: &str, next: &str) -> Diagnostic {
    let name = &soft.name;
    Diagnostic::warning(
        soft.site,
        format!("soft token `{name}` hides `{hidden}` where both can come"),
    )
    .note(format!(
        "at the end of `{text}` it is read as `{name}`, so {next} is refused there, though it can \
             follow `{hidden}`"
    ))
    .help(format!("to allow both, write `({hidden} | {name})` in place of that `{hidden}`"))
    .help("if only later text can tell them apart, give the token a guard: `if function`")
    .help("if it is meant to be reserved there, put `#[allow(unused)]` on the token")
}

/// Each soft token with each token that it beats on some text.
fn rivals(lexer: &Lexer) -> Vec<[(TokenId, &Pattern); 2]> {
    let pairs = lexer.dfa.candidates.iter().flat_map(|ranked| {
        (0..ranked.len())
            .flat_map(move |at| ranked[at + 1..].iter().map(move |&worse| [ranked[at], worse]))
    });
    let pairs: indexmap::IndexSet<[usize; 2]> = pairs.collect();
    let with_tokens = |pair: [usize; 2]| {
        let [soft, hidden] = pair.map(|index| &lexer.definition.patterns[index]);
        let is_checked = !soft.is_quiet && !soft.is_opener() && !hidden.is_opener();
        let token = |pattern: &Pattern| lexer.tokens_of(pattern.token?).pop();
        let is_hiding = soft.soft && soft.guard.is_none() && soft.token != hidden.token;
        (is_checked && is_hiding).then_some([(token(soft)?, soft), (token(hidden)?, hidden)])
    };
    pairs.into_iter().filter_map(with_tokens).collect()
}

fn acts_on(state: &State, token: TokenId) -> bool {
    state.shifts.binary_search_by_key(&token, |shift| shift.0).is_ok()
        || state.moves.iter().any(|(_, tokens)| tokens.contains(token))
}

/// Each state in which a token is first looked at, with a start state and short input that lead to
/// it.
fn prefixes(model: &Model, machine: &Machine) -> Vec<(StateId, StateId, Vec<TokenId>)> {
    let analysis = Analysis::new(&model.grammar);
    let mut found: Vec<_> =
        machine.starts.iter().map(|&start| (start, start, Vec::new())).collect();
    let (mut is_seen, mut done) = (vec![false; machine.states.len()], 0);
    while let Some((id, start, prefix)) = found.get(done).cloned() {
        let state = &machine[id];
        let shifts =
            state.shifts.iter().filter(|shift| Some(shift.0) != model.vocabulary.error_token);
        let shifts = shifts.map(|&(token, target)| (Some(Symbol::Token(token)), target));
        let gotos = state.gotos.iter().map(|&(rule, target)| (Some(Symbol::Rule(rule)), target));
        let predictions = state.moves.iter().filter_map(|(step, _)| match *step {
            Move::Predict(target) => Some((None, target)),
            _ => None,
        });
        for (symbol, target) in shifts.chain(gotos).chain(predictions) {
            if !std::mem::replace(&mut is_seen[target.index()], true) {
                let more = match symbol {
                    Some(Symbol::Rule(rule)) => analysis.shortest(rule).unwrap_or_default(),
                    Some(Symbol::Token(token)) => vec![token],
                    None => Vec::new(),
                };
                found.push((target, start, [&prefix[..], &more].concat()));
            }
        }
        done += 1;
    }
    found.retain(|&(id, start, _)| {
        id == start || matches!(machine[id].symbol, Some(Symbol::Token(_)))
    });
    found
}
