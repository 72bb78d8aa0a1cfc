//! Forks in a few words each. They are no faults, so they make no diagnostics.

use super::Report;
use super::advice::READINGS;
use crate::analysis::Analysis;
use crate::diagnostic::origins::Origins;
use crate::diagnostic::words::Words;
use crate::diagnostic::{Site, names};
use crate::explain::{Evidence, Fork, TieRule};
use crate::grammar::{Grammar, Symbol};

/// The most symbols that an example shows on either side of the point, so that it fits a line.
const MAX_CONTEXT: usize = 12;

/// What there is to say of one cause of forks.
#[derive(Clone, Debug)]
pub struct ForkText {
    /// The arm that the first reading ends.
    pub site: Site,
    /// The token, and whether an ambiguity was found.
    pub title: String,
    /// What each reading does at the point.
    pub steps: [String; 2],
    /// The symbols of each reading, with the point. For an ambiguity, both are its whole input.
    pub examples: [String; 2],
    /// Which reading wins, or why an example with two derivations counts as no ambiguity.
    pub outcome: Option<String>,
}

pub fn fork_texts(grammar: &Grammar, origins: &Origins, forks: &[Fork]) -> Vec<ForkText> {
    let (words, analysis) = (Words { grammar, origins }, &Analysis::new(grammar));
    let text = |fork: &Fork| {
        let report = Report { words, analysis, explanation: &fork.explanation };
        let sides = fork.explanation.derivations.each_ref();
        ForkText {
            site: report.site(sides[0]),
            title: title(words, fork),
            steps: sides.map(|side| report.step(side)),
            examples: examples(words, fork),
            outcome: outcome(fork),
        }
    };
    forks.iter().map(text).collect()
}

fn title(words: Words<'_>, Fork { explanation, ambiguity }: &Fork) -> String {
    let tokens = explanation.tokens(words.grammar);
    let others = match tokens.len() {
        0 | 1 => String::new(),
        2 => " and 1 more token".to_owned(),
        count => format!(" and {} more tokens", count - 1),
    };
    let verdict = if ambiguity.is_some() { "ambiguous" } else { "no ambiguity found" };
    format!("fork on {}{others}: {verdict}", words.token(explanation.token))
}

fn examples(words: Words<'_>, fork: &Fork) -> [String; 2] {
    let grammar = words.grammar;
    if let Some(ambiguity) = &fork.ambiguity {
        let symbols = Vec::from_iter(ambiguity.tokens.iter().map(|&token| Symbol::Token(token)));
        let input = example(grammar, &symbols[..ambiguity.point], &symbols[ambiguity.point..]);
        return [input.clone(), input];
    }
    let derivations = fork.explanation.derivations.each_ref().map(|side| &side.derivation);
    let [first, second] = derivations;
    // The same symbols would look like an ambiguity, unless it shows that their rules differ.
    let names_rule =
        first.leaves() == second.leaves() && first.root(grammar) != second.root(grammar);
    derivations.map(|derivation| {
        let (before, after) = derivation.leaves();
        let symbols = example(grammar, &before, &after);
        match derivation.root(grammar) {
            Some(rule) if names_rule => format!("{symbols} (as {})", words.quoted(rule)),
            _ => symbols,
        }
    })
}

fn example(grammar: &Grammar, before: &[Symbol], after: &[Symbol]) -> String {
    let name = |&symbol: &Symbol| names::written(grammar, symbol);
    let skipped = before.len().saturating_sub(MAX_CONTEXT);
    let mut words = Vec::from_iter((skipped > 0).then_some("…"));
    words.extend(before[skipped..].iter().map(name));
    words.push("•");
    words.extend(after.iter().take(MAX_CONTEXT).map(name));
    words.extend((after.len() > MAX_CONTEXT).then_some("…"));
    words.join(" ")
}

fn outcome(fork: &Fork) -> Option<String> {
    let Some(ambiguity) = &fork.ambiguity else {
        let doubt =
            "the rules allow both readings, but no input was found on which the parser does";
        return (fork.explanation.evidence == Evidence::Ambiguous).then(|| doubt.to_owned());
    };
    let winner = ambiguity.winner?;
    let reason = match winner.rule {
        TieRule::Weight => "its weight is greater",
        TieRule::ReadingOn => "reading on beats ending an arm",
        TieRule::EarlierArm => "its arm comes first",
    };
    Some(format!("the {} reading wins, since {reason}", READINGS[winner.reading]))
}
