//! Explanations as diagnostics.

mod advice;
mod diagram;
mod forks;

pub use forks::{ForkText, fork_texts};

use super::bars::Bars;
use super::{Decision, Evidence, Explanation, Fix, ItemDerivation, Kind};
use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::diagnostic::origins::{Origins, RuleKind};
use crate::diagnostic::words::{self, Words};
use crate::diagnostic::{Diagnostic, Site, names};
use crate::grammar::{Grammar, ProductionId, Symbol, TokenId};
use crate::machine::options::Algorithm;

/// The most causes that are reported for one grammar.
pub const MAX_REPORTS: usize = 200;
/// How many of them a terminal shows in full.
pub const MAX_FULL_REPORTS: usize = 10;
/// The most tokens in an example that is spelled out.
const MAX_SENTENCE: usize = 24;

/// One error for each explanation, up to [`MAX_REPORTS`].
pub fn diagnostics(
    grammar: &Grammar,
    origins: &Origins,
    explanations: &[Explanation],
) -> Vec<Diagnostic> {
    let analysis = Analysis::new(grammar);
    let reported = explanations.iter().take(MAX_REPORTS);
    let mut errors: Vec<_> =
        reported.map(|found| diagnostic(grammar, &analysis, origins, found)).collect();
    for (error, found) in errors.iter_mut().zip(explanations).skip(MAX_FULL_REPORTS) {
        let rule = found.productions.first().map(|&id| grammar.production(id).rule);
        let place = rule.map(|rule| format!(" in `{}`", names::declared(grammar, rule)));
        error.summary = Some((error.message.clone() + &place.unwrap_or_default()).into());
    }
    if explanations.len() > MAX_FULL_REPORTS {
        let mut note = format!("the grammar has {} causes of conflict", explanations.len());
        if explanations.len() > MAX_REPORTS {
            note += &format!(", of which {MAX_REPORTS} are reported");
        }
        note += &format!("; {MAX_FULL_REPORTS} are shown in full, and the others get a line each");
        errors[MAX_FULL_REPORTS - 1].notes.push(note);
    }
    errors
}

pub fn diagnostic(
    grammar: &Grammar,
    analysis: &Analysis,
    origins: &Origins,
    explanation: &Explanation,
) -> Diagnostic {
    let report = Report { words: Words { grammar, origins }, analysis, explanation };
    let mut error = report.underlined();
    error.notes.push(report.summary());
    for (opening, side) in
        ["at •, the parser can", "or it can"].into_iter().zip(&explanation.derivations)
    {
        let picture = diagram::draw(grammar, &side.derivation, &report.bars(side).labels());
        error.notes.push(format!("{opening} {}:{}", report.step(side), words::block(&picture)));
    }
    error.notes.extend(report.clash_of_flags());
    error.notes.extend(report.extent());
    error.helps = advice::for_conflict(report.words, explanation);
    error
}

pub(super) fn left_recursion(
    words: Words<'_>,
    cycle: &[ProductionId],
    fixes: &[Fix],
) -> Diagnostic {
    let name = words.quoted(words.grammar.production(cycle[0]).rule);
    let message = format!("an LL parser cannot follow this left recursion: {}", words.cycle(cycle));
    let heading = format!("to read {name} it would have to read {name} first, before any token");
    let mut error = words
        .cycle_error(cycle, message, heading)
        .note("left recursion becomes a loop only where an arm's first symbol is its own rule");
    error.helps = advice::for_fixes(words, fixes);
    if fixes.is_empty() {
        error.helps.push(format!("write the arms that recur so that each begins with {name}"));
    }
    error
}

struct Report<'a> {
    words: Words<'a>,
    analysis: &'a Analysis,
    explanation: &'a Explanation,
}

impl Report<'_> {
    /// The headline on one reading's arm, and a label on the other's.
    fn underlined(&self) -> Diagnostic {
        let [mut main, mut other] = self.explanation.derivations.each_ref();
        // Where an arm ends in a repetition, it is the repetition whose end cannot be found.
        if self.is_repetition(other)
            && !self.is_repetition(main)
            && self.arm(other) == self.arm(main)
        {
            (main, other) = (other, main);
        }
        let (kind, token) = (self.kind(), self.words.token(self.explanation.token));
        let error = Diagnostic::error(self.site(main), format!("{kind} on {token}"));
        if self.arm(other) == self.arm(main) && self.is_repetition(main)
            || self.site(other) == self.site(main)
        {
            return error;
        }
        error.label(self.site(other), format!("the other side of the conflict on {token} is here"))
    }

    fn kind(&self) -> String {
        let k = self.explanation.algorithm.lookahead();
        match self.explanation.kind {
            Kind::ShiftReduce => "shift/reduce conflict".to_owned(),
            Kind::ReduceReduce => "reduce/reduce conflict".to_owned(),
            Kind::FirstFirst => format!("LL({k}) conflict (FIRST/FIRST)"),
            Kind::FirstFollow => format!("LL({k}) conflict (FIRST/FOLLOW)"),
        }
    }

    fn is_list(&self, production: ProductionId) -> bool {
        self.words.origins.is_list(self.words.grammar, production)
    }

    fn is_repetition(&self, side: &ItemDerivation) -> bool {
        side.production.is_some_and(|production| self.is_list(production))
    }

    /// The innermost arm that the reading is in.
    fn arm(&self, side: &ItemDerivation) -> Option<Site> {
        let spine = side.derivation.spine();
        spine.into_iter().find(|&id| !self.is_list(id)).map(|id| self.words.site(id))
    }

    fn site(&self, side: &ItemDerivation) -> Site {
        let Words { grammar, origins } = self.words;
        let Some(production) = side.production else {
            // Accepting has no arm; the other reading's stands in.
            return self.explanation.derivations[0]
                .production
                .map_or_else(Site::default, |id| self.words.site(id));
        };
        if self.is_list(production) {
            // Equal repetitions share one rule and one site, which may lie in an unrelated arm.
            let list = grammar.production(production).rule;
            let users = grammar.productions().filter(|&id| {
                grammar.production(id).rule != list
                    && grammar.production(id).symbols.contains(&list.into())
            });
            let first_use = users.map(|id| origins.productions[id.index()].site).next();
            if let Some(arm) = self.arm(side).filter(|&arm| Some(arm) != first_use) {
                return arm;
            }
        }
        self.words.site(production)
    }

    fn summary(&self) -> String {
        let (token, algorithm) =
            (self.words.token(self.explanation.token), self.explanation.algorithm);
        match (self.explanation.evidence, algorithm, self.explanation.algorithm.lookahead()) {
            (Evidence::Ambiguous, ..) => {
                let sentence =
                    self.sentence().map_or("one input".to_owned(), |text| format!("`{text}`"));
                format!("the grammar is ambiguous: {sentence} can be read in two ways")
            }
            (_, Algorithm::Lr0, _) => {
                "`lr0` has to decide at • without looking at the next token".to_owned()
            }
            (Evidence::SharedPrefix, _, 1) => {
                let next = self.words.grammar.name(self.explanation.token);
                format!(
                    "these two inputs are alike up to `• {next}`, and the parser sees no further"
                )
            }
            (Evidence::SharedPrefix, _, k) => {
                format!(
                    "these two inputs begin alike, and {k} tokens do not always tell the readings apart"
                )
            }
            (Evidence::Separate, ..) => {
                format!(
                    "{token} can come next in both places below, and the parser does not tell them apart"
                )
            }
        }
    }

    /// What is barred in one reading, or in both if they are of one input.
    fn bars(&self, side: &ItemDerivation) -> Bars<'_> {
        let Explanation { token, conflicts, derivations, evidence, .. } = self.explanation;
        let readings = match evidence {
            Evidence::Ambiguous => &derivations.each_ref().map(|it| &it.derivation)[..],
            _ => &[&side.derivation],
        };
        let columns = distinct(conflicts.iter().map(|&(_, column)| column).collect());
        Bars::new(self.words.grammar, self.analysis, readings).with_next(*token, &columns)
    }

    /// Two readings that end the same arm differ only in flags, which is easily overlooked.
    fn clash_of_flags(&self) -> Option<String> {
        let [first, second] = self.explanation.derivations.each_ref();
        let grammar = self.words.grammar;
        let (ours, theirs) = (first.production?, second.production?);
        let rules = [ours, theirs].map(|id| grammar.production(id).rule);
        let name = names::declared(grammar, rules[0]);
        let differ_in_flags = first.step == second.step
            && name == names::declared(grammar, rules[1])
            && names::written(grammar, rules[0]) != names::written(grammar, rules[1]);
        differ_in_flags.then(|| {
            format!("`{name}` is used here with different flags, and the parser cannot yet tell which hold")
        })
    }

    /// The ambiguous example in tokens, if that is short.
    fn sentence(&self) -> Option<String> {
        if self.words.grammar.has_filters() {
            let names = self.bars(&self.explanation.derivations[0]).sentence(MAX_SENTENCE)?;
            return (1..=MAX_SENTENCE).contains(&names.len()).then(|| names.join(" "));
        }
        let (before, after) = self.explanation.derivations[0].derivation.leaves();
        let mut tokens: Vec<TokenId> = Vec::new();
        for symbol in before.into_iter().chain(after) {
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) if self.analysis.shortest_length(rule)? > MAX_SENTENCE => {
                    return None;
                }
                Symbol::Rule(rule) => tokens.extend(self.analysis.shortest(rule)?),
            }
        }
        let names: Vec<&str> = tokens.iter().map(|&token| self.words.grammar.name(token)).collect();
        (1..=MAX_SENTENCE).contains(&names.len()).then(|| names.join(" "))
    }

    fn step(&self, side: &ItemDerivation) -> String {
        let Some(id) = side.production else { return "accept the input".to_owned() };
        let production = self.words.grammar.production(id);
        let arm = match self.is_list(id) {
            true => self.words.quoted(production.rule),
            false => format!("`{}`", self.words.production(id)),
        };
        let step = match (side.step, side.position) {
            (Decision::Return, position @ 1..) => {
                format!(
                    "end {} and go on with {arm}",
                    self.words.quoted(production.symbols[position - 1])
                )
            }
            (Decision::End, _)
                if self.words.origins.rules[production.rule.index()].kind == RuleKind::List =>
            {
                format!("end an item of {arm}")
            }
            (Decision::End, _) => format!("end {arm}"),
            (_, 0) => format!("begin {arm}"),
            _ => format!("go on with {arm}"),
        };
        match (self.explanation.kind, side.step) {
            (Kind::FirstFirst | Kind::FirstFollow, _) => step,
            (_, Decision::End) => step + " (reduce)",
            _ => step + " (shift)",
        }
    }

    /// What else the same cause reaches.
    fn extent(&self) -> Option<String> {
        let Explanation { token, productions, derivations, .. } = self.explanation;
        let mut tokens = self.explanation.tokens(self.words.grammar);
        tokens.retain(|other| other != token);
        let mut arms = distinct(productions.iter().map(|&id| self.words.site(id)).collect());
        for shown in derivations.iter().filter_map(|side| side.production) {
            arms.retain(|&arm| arm != self.words.site(shown));
        }
        let on_tokens = format!(
            "on {}",
            words::list(tokens.iter().map(|&token| self.words.token(token)).collect(), "and")
        );
        let in_arms =
            format!("in {} more {}", arms.len(), if arms.len() == 1 { "arm" } else { "arms" });
        let places = match (tokens.is_empty(), arms.is_empty()) {
            (true, true) => return None,
            (true, false) => in_arms,
            (false, true) => on_tokens,
            (false, false) => format!("{in_arms}, and {on_tokens}"),
        };
        Some(format!("the same conflict arises {places}"))
    }
}
