//! Textbook and random grammars through the macro. Every back end must give the value, the error
//! position and the expected tokens that the canonical LR(1) table and Earley's recogniser give.
//! The build script writes the grammars; `SENTENTIAL_SEED` makes it choose other random ones.

#![allow(deprecated, reason = "random precedence often decides nothing, which is a warning")]

mod mixed;
mod sugared;

use sentential_core::grammar::{RuleId, TokenId};
use sentential_core::lr::{Construction, RunError, Table};
use sentential_tests::earley::Earley;
use sentential_tests::notation;
use sentential_tests::random::{self, Rng};
use sentential_tests::source::{self, Style, node, place};
use std::collections::BTreeSet;
use std::ops::Range;

/// A value, or an error's span and expected tokens.
type Outcome = Result<String, (Range<usize>, BTreeSet<String>)>;
type Entry = fn(&str) -> Outcome;

struct Sample {
    text: &'static str,
    /// The options of each parser, and its entry for each start rule.
    parsers: &'static [(&'static str, &'static [Entry])],
}

const TEXTBOOK: &[Sample] = include!(concat!(env!("OUT_DIR"), "/textbook.rs"));
const RANDOM: &[Sample] = include!(concat!(env!("OUT_DIR"), "/random.rs"));

fn outcome(result: Result<impl Into<String>, sentential::Error>) -> Outcome {
    result.map(Into::into).map_err(|error| {
        (error.span().into(), error.expected().iter().map(|&name| name.to_owned()).collect())
    })
}

/// The tokens that `table` takes after `prefix`.
fn next_tokens(table: &Table<'_>, start: RuleId, prefix: &[TokenId]) -> BTreeSet<TokenId> {
    let refusal = Err(RunError::Unexpected { position: prefix.len() });
    let is_taken = |&token: &TokenId| match token {
        TokenId::END => table.run(start, prefix).is_ok(),
        _ => table.run(start, &[prefix, &[token]].concat()) != refusal,
    };
    table.grammar().tokens().filter(is_taken).collect()
}

fn wanted(table: &Table<'_>, start: RuleId, input: &[TokenId]) -> Outcome {
    let grammar = table.grammar();
    let result = source::value(table, Style::Varied, start, input).map_err(|error| match error {
        RunError::Unexpected { position } => {
            (position, next_tokens(table, start, &input[..position]))
        }
        _ => panic!("{error}"),
    });
    // Precedence can take sentences away, which Earley's recogniser does not know.
    if table.settled().is_empty() {
        let failure = Earley::new(grammar).check(start, input).err();
        assert_eq!(
            result.clone().err(),
            failure.map(|failure| (failure.position, failure.expected))
        );
    }
    let label = |token| match token {
        TokenId::END => "end of input".to_owned(),
        _ => format!("`{}`", grammar.name(token)),
    };
    result.map_err(|(position, tokens)| {
        (source::spans(grammar, input)[position].clone(), tokens.into_iter().map(label).collect())
    })
}

/// Returns how many parses gave a value, and how many an error.
fn check(samples: &[Sample]) -> [usize; 2] {
    let (mut rng, mut counts) = (Rng::new(0), [0; 2]);
    for sample in samples {
        let grammar = notation::grammar(sample.text);
        let table = Table::new(&grammar, Construction::Lr1).unwrap();
        let used = source::used_tokens(&grammar);
        for (entry, &start) in grammar.starts().iter().enumerate() {
            for mut input in random::inputs(&mut rng, &grammar, start, 200) {
                input.retain(|token| used.contains(token));
                let (wanted, text) =
                    (wanted(&table, start, &input), notation::spell(&grammar, input));
                for (options, entries) in sample.parsers {
                    assert_eq!(
                        entries[entry](&text),
                        wanted,
                        "{options}: `{text}` in {}",
                        sample.text
                    );
                    counts[usize::from(wanted.is_err())] += 1;
                }
            }
        }
    }
    counts
}

#[test]
fn textbook_grammars() {
    assert_eq!(TEXTBOOK.len(), 14);
    assert!(check(TEXTBOOK).iter().all(|&count| count > 2_000));
}

#[test]
fn random_grammars() {
    assert_eq!(RANDOM.len(), 48);
    assert!(check(RANDOM).iter().all(|&count| count > 5_000));
}
