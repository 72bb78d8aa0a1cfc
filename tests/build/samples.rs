//! Chooses the grammars for `tests/compiled`, and writes each as a `Sample` with its parsers.

use crate::notation;
use crate::random::{self, Rng};
use crate::source::{Style, macro_call};
use crate::textbook::CLASSICS;
use sentential_core::analysis::Analysis;
use sentential_core::compile::construct::construct;
use sentential_core::grammar::Grammar;
use sentential_core::lr::{Construction, Table};
use sentential_core::machine::attempt::Attempt;
use sentential_core::machine::options::{Algorithm, Options};

/// How many random grammars there are of each kind: with and without precedence at work, and for LL
/// and LR, for LR alone, or for IELR alone.
const QUOTAS: [[usize; 3]; 2] = [[10, 8, 3], [14, 10, 3]];
const MIN_PRODUCTIONS: usize = 5;
/// Far more than it takes to fill the quotas.
const MAX_TRIES: usize = 100_000;

const LR: [&str; 2] = ["ielr, optimize = speed", "ielr, optimize = size"];
const LL: [&str; 2] = ["ll1, optimize = speed", "ll1, optimize = size"];

pub fn textbook() -> String {
    let samples = CLASSICS.iter().filter_map(|classic| {
        let (weakest, grammar) = (classic.weakest?, notation::grammar(classic.text));
        let options =
            [format!("{weakest}, optimize = speed"), format!("{weakest}, optimize = size")];
        let mut options = vec![options[0].as_str(), &options[1], "lr1"];
        options.extend(LL.iter().filter(|_| builds(&grammar, Algorithm::Ll(1))));
        Some(sample(&grammar, &options))
    });
    format!("&[{}]", samples.collect::<String>())
}

pub fn random(seed: u64) -> String {
    let (mut rng, mut quotas, mut samples) = (Rng::new(seed), QUOTAS, String::new());
    for _ in 0..MAX_TRIES {
        if quotas == [[0; 3]; 2] {
            break;
        }
        let mut grammar = random::grammar(&mut rng);
        if !rng.one_in(4) {
            random::add_precedence(&mut rng, &mut grammar);
        }
        let Some((has_precedence, reach)) = classify(&grammar) else { continue };
        if let Some(left) = quotas[usize::from(has_precedence)][reach].checked_sub(1) {
            quotas[usize::from(has_precedence)][reach] = left;
            let options = if reach == 0 { [LR, LL].concat() } else { LR.to_vec() };
            samples += &sample(&grammar, &options);
        }
    }
    format!("&[{samples}]")
}

/// The place in `QUOTAS` of a grammar that is worth compiling.
fn classify(grammar: &Grammar) -> Option<(bool, usize)> {
    let analysis = Analysis::new(grammar);
    let is_lean = grammar.rules().all(|rule| analysis.productive(rule) && analysis.reachable(rule));
    if !is_lean
        || grammar.productions().len() < MIN_PRODUCTIONS
        || !builds(grammar, Algorithm::Ielr)
    {
        return None;
    }
    let [merged, split] =
        [Construction::Lalr, Construction::Ielr].map(|kind| Table::new(grammar, kind));
    let (merged, split) = (merged.ok()?, split.ok()?);
    let reach = match builds(grammar, Algorithm::Ll(1)) {
        true => 0,
        false => 1 + usize::from(split.states().len() > merged.states().len()),
    };
    Some((!split.settled().is_empty(), reach))
}

fn builds(grammar: &Grammar, algorithm: Algorithm) -> bool {
    // Asking this first saves explaining conflicts that nobody reads.
    let has_no_conflict = match Attempt::new(grammar, algorithm) {
        Attempt::Lr(attempt) => attempt.conflicts.is_empty(),
        Attempt::Ll(descent) => descent.conflicts.is_empty(),
        _ => false,
    };
    let (origins, options) =
        (notation::origins(grammar), Options { algorithm, ..Options::default() });
    has_no_conflict && construct(grammar, &origins, &options, &mut Vec::new()).is_some()
}

fn sample(grammar: &Grammar, options: &[&str]) -> String {
    // The test reads the grammar back from this text, which numbers its parts in its own order.
    let text = notation::write(grammar);
    let grammar = notation::grammar(&text);
    let entries = grammar
        .starts()
        .iter()
        .map(|rule| format!("|text| outcome(Parser.parse_r{}(text)),", rule.index()));
    let entries: String = entries.collect();
    let parsers = options.iter().map(|options| {
        format!(
            "({options:?}, {{\n{}&[{entries}]\n}}),\n",
            macro_call(&grammar, options, Style::Varied)
        )
    });
    format!("Sample {{ text: {text:?}, parsers: &[\n{}] }},\n", parsers.collect::<String>())
}
