//! Random grammars with options, lists, groups, inline rules, operators, spans and `error` arms.
//! Values and the order of actions must be those of the derivation that gave the text, and the back
//! ends must agree on everything else.

use sentential::{Error, ErrorKind, Recovered, Span, grammar};
use std::fmt::{self, Debug};
use std::ops::Range;

/// How many actions succeed before one fails, in the runs in which one does.
const ALLOWANCES: [usize; 6] = [0, 1, 2, 3, 5, 300];
/// On longer text the search for a repair can run out of steps, which LL and LR count differently.
const MAX_RECOVERED_BYTES: usize = 48;

struct Sample {
    text: &'static str,
    /// The options of each parser, and its entry points.
    parsers: &'static [(&'static str, &'static [Entry])],
    cases: &'static [Case],
}

struct Case {
    entry: usize,
    text: &'static str,
    /// The value, and the spans of the arms in the order of their actions.
    wanted: Option<(&'static str, &'static str)>,
}

/// Takes the text and an allowance of actions.
type Entry = fn(&str, usize) -> Outcome;

#[derive(Debug, PartialEq)]
struct Outcome {
    parsed: Result<Node, Error<Refusal>>,
    recovered: Option<Recovered<Node, Refusal>>,
}

#[derive(PartialEq)]
struct Node(String);

impl Debug for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// Names the arm that failed.
#[derive(Debug, PartialEq)]
struct Refusal(&'static str);

/// How many more actions succeed.
struct Log(usize);

impl Log {
    fn node(&mut self, arm: &'static str, values: &[&dyn Debug]) -> Result<Node, Refusal> {
        self.0 = self.0.checked_sub(1).ok_or(Refusal(arm))?;
        Ok(Node(format!("{arm}{values:?}")))
    }
}

fn range(span: Span) -> Range<usize> {
    span.into()
}

macro_rules! entry {
    ($parser:ident, $parse:ident, $recover:ident) => {
        |text, allowance| Outcome {
            parsed: $parser(Log(allowance)).$parse(text),
            recovered: (text.len() <= MAX_RECOVERED_BYTES)
                .then(|| $parser(Log(allowance)).$recover(text)),
        }
    };
}

const SAMPLES: &[Sample] = include!(concat!(env!("OUT_DIR"), "/sugared.rs"));

/// What all the sample's parsers give.
fn agreed(sample: &Sample, case: &Case, allowance: usize) -> Outcome {
    let (first, entries) = sample.parsers[0];
    let outcome = entries[case.entry](case.text, allowance);
    for (options, entries) in &sample.parsers[1..] {
        assert_eq!(
            entries[case.entry](case.text, allowance),
            outcome,
            "{options} against {first}: entry {}, {allowance} actions, `{}` in\n{}",
            case.entry,
            case.text,
            sample.text
        );
    }
    outcome
}

fn check(sample: &Sample, case: &Case) -> bool {
    let whole = agreed(sample, case, usize::MAX);
    // With more lookahead, a syntax error a little further on may come before a failing action.
    if whole.parsed.is_err() && sample.parsers[0].0 == "lr(2)" {
        return false;
    }
    let cut_short = ALLOWANCES.map(|allowance| agreed(sample, case, allowance));
    let place = format!("entry {}, `{}` in\n{}", case.entry, case.text, sample.text);
    if let (Ok(value), Some(recovered)) = (&whole.parsed, &whole.recovered) {
        assert_eq!(recovered.value.as_ref(), Some(value), "{place}");
    }
    if let Some((value, spans)) = case.wanted {
        assert_eq!(whole.parsed, Ok(Node(value.to_owned())), "{place}");
        let spans: Vec<&str> = spans.trim_matches(['[', ']']).split_terminator(", ").collect();
        for (allowance, outcome) in ALLOWANCES.into_iter().zip(cut_short) {
            let failure = outcome.parsed.err().map(|error| {
                assert!(matches!(error.kind(), ErrorKind::User(_)), "{place}");
                format!("{:?}", range(error.span()))
            });
            assert_eq!(failure.as_deref(), spans.get(allowance).copied(), "{allowance}: {place}");
        }
    }
    whole.parsed.is_ok()
}

#[test]
fn sugared_grammars() {
    let cases = SAMPLES.iter().flat_map(|sample| sample.cases.iter().map(move |c| (sample, c)));
    let (valid, broken): (Vec<_>, Vec<_>) = cases.partition(|(sample, case)| check(sample, case));
    assert!(valid.len().min(broken.len()) > 20 * SAMPLES.len());
}
