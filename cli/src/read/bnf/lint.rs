//! Warnings about what was probably not meant. Any unknown word is a token, so a slip is no error.

use super::Spelling;
use crate::read::written::{Term, Written, walk};
use crate::read::{Findings, Model};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::{RuleId, Symbol, TokenId};

/// Longer words are not compared, since that takes quadratic time.
const MAX_WORD_BYTES: usize = 100;

/// The candidate whose word is nearest to `word`, if one is near enough for a slip.
pub fn nearest<'a, T>(word: &str, candidates: impl Iterator<Item = (&'a str, T)>) -> Option<T> {
    let plain = |word: &str| word.to_lowercase().replace(['<', '>', '-', '_', ' '], "");
    let word = Some(plain(word)).filter(|word| word.len() <= MAX_WORD_BYTES)?;
    let limit = (word.chars().count() / 4).min(2);
    let distances = candidates.filter_map(|(other, value)| {
        let other = Some(plain(other)).filter(|other| other.len().abs_diff(word.len()) <= limit)?;
        Some((strsim::osa_distance(&word, &other), value)).filter(|it| it.0 <= limit)
    });
    distances.min_by_key(|it| it.0).map(|it| it.1)
}

struct Linter<'a> {
    model: &'a Model,
    /// For each rule, the symbols that it has.
    uses: Vec<Vec<Symbol>>,
    /// The tokens that are written as bare words.
    words: Vec<(&'a str, TokenId)>,
}

pub fn warnings(model: &Model, tokens: &[Spelling], findings: &mut Findings) {
    let Written { rules } = &model.written;
    let mut uses = vec![Vec::new(); rules.len()];
    for (arms, uses) in rules.iter().zip(&mut uses) {
        walk(arms, &mut |term| match term {
            Term::Symbol(symbol) => uses.push(*symbol),
            Term::Except(_, site) if model.written.tokens(term).is_none() => findings.push(
                Diagnostic::warning(*site, "this exception is left out, so more is accepted")
                    .note("only choices of single tokens can be subtracted"),
            ),
            _ => {}
        });
    }
    let words = model.grammar.tokens().zip(tokens).filter_map(|(token, spelling)| match spelling {
        Spelling::Word(word) => Some((word.as_str(), token)),
        _ => None,
    });
    let mut linter = Linter { model, uses, words: words.collect() };
    linter.unreachable_rules(findings);
    linter.doubtful_words(findings);
}

impl Linter<'_> {
    fn rules(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.uses.len()).map(RuleId::new)
    }

    /// Marks what `start` leads to, and counts the rules that are new.
    fn reach(&self, start: RuleId, is_reached: &mut [bool]) -> usize {
        let (mut pending, mut count) = (vec![Symbol::Rule(start)], 0);
        while let Some(symbol) = pending.pop() {
            if let Symbol::Rule(rule) = symbol
                && !std::mem::replace(&mut is_reached[rule.index()], true)
            {
                pending.extend(&self.uses[rule.index()]);
                count += 1;
            }
        }
        count
    }

    /// One warning covers a rule and all that only it leads to.
    fn unreachable_rules(&mut self, findings: &mut Findings) {
        let Model { grammar, origins, .. } = self.model;
        let mut is_reached = vec![false; self.uses.len()];
        let reached: usize =
            grammar.starts().iter().map(|&start| self.reach(start, &mut is_reached)).sum();
        // A root may be reached from a later one but from no earlier one, so the last goes first.
        let mut trial = is_reached.clone();
        let roots = Vec::from_iter(self.rules().filter(|&rule| self.reach(rule, &mut trial) > 0));
        let losses = roots.iter().rev().map(|&rule| (rule, self.reach(rule, &mut is_reached)));
        for (rule, lost) in Vec::from_iter(losses.filter(|it| it.1 > 0)).into_iter().rev() {
            let name = grammar.name(rule);
            let start = grammar.name(grammar.starts()[0]);
            let message = format!("`{name}` is unreachable from the start rule `{start}`");
            let mut warning = Diagnostic::warning(origins.rules[rule.index()].site, message);
            if lost > 1 {
                warning = warning.note(format!(
                    "so is what only it uses: {}",
                    crate::text::count(lost - 1, "rule")
                ));
            }
            if let Some(slip) =
                nearest(name, self.words.iter().copied().zip(0..).map(|((word, _), at)| (word, at)))
            {
                let (word, token) = self.words.remove(slip);
                let label = format!("`{word}` has no rule, so it is a token");
                warning = warning
                    .label(origins.tokens[token.index()].site, label)
                    .help(format!("did you mean `{name}`?"));
            } else if lost > reached
                || self.uses[rule.index()].contains(&grammar.starts()[0].into())
            {
                warning = warning.help(format!("if it is the start, add the line `%start {name}`"));
            }
            findings.push(warning);
        }
    }

    fn doubtful_words(&self, findings: &mut Findings) {
        let Model { grammar, origins, .. } = self.model;
        let mut counts = vec![0; grammar.tokens().len()];
        for symbol in self.uses.iter().flatten() {
            if let Symbol::Token(token) = symbol {
                counts[token.index()] += 1;
            }
        }
        for &(word, token) in &self.words {
            // `NUMBER` beside `number`, `if` beside `<if>` and `id` beside `ids` are meant.
            let is_related = |name: &str| {
                let name = name
                    .trim_matches(['<', '>'])
                    .trim_end_matches(|c: char| c == '\'' || c.is_numeric());
                name == word || name.strip_suffix('s') == Some(word)
            };
            let names =
                self.rules().map(|rule| grammar.name(rule)).filter(|name| !is_related(name));
            let may_be_slip =
                counts[token.index()] == 1 && word.len() > 3 && word.contains(char::is_lowercase);
            let (message, help) = if self.looks_run_together(word) {
                (
                    format!("`{word}` is read as one token"),
                    "put blanks between symbols, or quote the token".to_owned(),
                )
            } else if may_be_slip && let Some(name) = nearest(word, names.map(|name| (name, name)))
            {
                (
                    format!("`{word}` has no rule, so it is a token"),
                    format!("did you mean `{name}`? If not, quote it"),
                )
            } else {
                continue;
            };
            findings
                .push(Diagnostic::warning(origins.tokens[token.index()].site, message).help(help));
        }
    }

    /// Books write `aSb` for `a S b`. An all-capital word counts only if each letter is a rule.
    fn looks_run_together(&self, word: &str) -> bool {
        let is_rule = |letter: char| {
            self.rules().any(|rule| self.model.grammar.name(rule).parse() == Ok(letter))
        };
        word.contains(char::is_uppercase) && word.chars().filter(|c| c.is_uppercase()).all(is_rule)
    }
}
