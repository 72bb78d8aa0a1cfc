//! Faults that no algorithm can build a parser around.

use super::options::Algorithm;
use crate::analysis::{Analysis, cycles, graph::components};
use crate::diagnostic::Diagnostic;
use crate::diagnostic::origins::{Origins, RuleKind};
use crate::diagnostic::words::{self, Words};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
use crate::lr::{Conflict, Table};

pub fn faults(grammar: &Grammar, analysis: &Analysis, origins: &Origins) -> Vec<Diagnostic> {
    let words = Words { grammar, origins };
    let sccs = unproductive_components(grammar, analysis);
    let mut faults: Vec<Diagnostic> = sccs.iter().map(|scc| derives_nothing(words, scc)).collect();
    // In a rule that derives nothing, a cycle is the same mistake seen again.
    let mut cycles = cycles(grammar, analysis);
    cycles.retain(|cycle| analysis.productive(grammar.production(cycle[0]).rule));
    faults.extend(cycles.iter().map(|cycle| derives_itself(words, cycle)));
    faults
}

pub fn forks_under_ll(origins: &Origins, algorithm: Algorithm) -> Option<Diagnostic> {
    let first = origins.forks.first().filter(|_| matches!(algorithm, Algorithm::Ll(_)))?;
    let message = format!("`#[fork]` needs an LR parser, and this one is `{algorithm}`");
    let ielr = origins.notation.algorithm(&Algorithm::Ielr.to_string());
    Some(Diagnostic::error(first.site, message).help(format!("write `{ielr}`")))
}

/// The groups of rules that derive nothing through their own fault, not that of a rule they use.
fn unproductive_components(grammar: &Grammar, analysis: &Analysis) -> Vec<Vec<RuleId>> {
    let is_stuck = |rule: RuleId| analysis.reachable(rule) && !analysis.productive(rule);
    let mut needs = vec![Vec::new(); grammar.rules().len()];
    for rule in grammar.rules().filter(|&rule| is_stuck(rule)) {
        for &production in grammar.alternatives(rule) {
            for symbol in &grammar.production(production).symbols {
                match *symbol {
                    Symbol::Rule(used) if is_stuck(used) => needs[rule.index()].push(used.index()),
                    _ => {}
                }
            }
        }
    }
    let (mut sccs, mut seen) = (Vec::new(), vec![false; needs.len()]);
    components(&needs, |members| {
        let needs_another = members.iter().any(|&rule| needs[rule].iter().any(|&used| seen[used]));
        members.iter().for_each(|&rule| seen[rule] = true);
        if !needs_another && is_stuck(RuleId::new(members[0])) {
            let mut scc: Vec<RuleId> = members.iter().map(|&rule| RuleId::new(rule)).collect();
            scc.sort();
            sccs.push(scc);
        }
    });
    sccs.sort();
    sccs
}

fn derives_nothing(words: Words<'_>, scc: &[RuleId]) -> Diagnostic {
    let is_named = |rule: &&RuleId| words.origins.rules[rule.index()].kind == RuleKind::Named;
    let rule = *scc.iter().find(is_named).unwrap_or(&scc[0]);
    let (site, name) = (words.origins.rules[rule.index()].site, words.quoted(rule));
    if words.grammar.alternatives(rule).is_empty() && words.origins.has_dropped_arms {
        return Diagnostic::error(site, format!("{name} has no arm that can match")).note(
            "arms that flags, `!` or gap attributes rule out do not count, and flags start out off",
        );
    }
    if words.grammar.alternatives(rule).is_empty() {
        return Diagnostic::error(site, format!("{name} has no arms, so it matches nothing")).help(
            format!(
                "write `{}` for an arm that matches the empty text",
                words.origins.notation.empty_sequence()
            ),
        );
    }
    let names = || words::list(scc.iter().map(|&rule| words.quoted(rule)).collect(), "and");
    let note = match scc {
        [_] => format!("each of its arms needs another {name} inside it"),
        _ => format!("each arm of {} needs one of those rules inside it", names()),
    };
    Diagnostic::error(site, format!("{name} matches nothing, because its recursion never ends"))
        .note(note)
        .help("add an arm that ends the recursion")
}

fn derives_itself(words: Words<'_>, cycle: &[ProductionId]) -> Diagnostic {
    let first = words.grammar.production(cycle[0]);
    let (origin, name) = (&words.origins.rules[first.rule.index()], words.quoted(first.rule));
    if origin.kind == RuleKind::List && cycle.len() == 1 {
        let item =
            words::list(first.symbols[1..].iter().map(|&s| words.quoted(s)).collect(), "and");
        let message = format!("{item} can be empty, so this could be repeated without end");
        return Diagnostic::error(origin.site, message)
            .help("repeat something that takes at least one token");
    }
    let message = format!("{name} can consist of just itself: {}", words.cycle(cycle));
    let mut note = format!("so any {name} can be read in endlessly many ways");
    if cycle.iter().any(|&production| words.grammar.production(production).symbols.len() > 1) {
        note.push_str(", as the other symbols here can be empty");
    }
    words
        .cycle_error(cycle, message, note)
        .help("remove one of these arms, or make it take a token")
}

/// An error if the table, with its conflicts resolved except the `open` ones, could reduce for ever.
pub fn endless(
    table: &Table<'_>,
    open: &[Conflict],
    analysis: &Analysis,
    origins: &Origins,
) -> Option<Diagnostic> {
    let (production, token) = table.endless_reduction(analysis, open)?;
    let words = Words { grammar: table.grammar(), origins };
    let rule = words.quoted(words.grammar.production(production).rule);
    let message = format!(
        "before {}, the parser would find an empty {rule} again and again",
        words.token(token)
    );
    let note = format!(
        "a rule begins with {rule} and then itself, and the conflict that this causes is settled \
         in favour of the empty arm"
    );
    let help = format!("put `#[inline]` on {rule}, or settle the conflict the other way")
        + origins.notation.inline_remark();
    Some(Diagnostic::error(words.site(production), message).note(note).help(help))
}
