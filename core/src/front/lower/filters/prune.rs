//! Drops the productions that can never match, so that they leave no trace in the parser.

use super::copies::Written;
use crate::analysis::Analysis;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::lower::Lowered;
use crate::front::lower::restrictions::Restriction;
use crate::front::spec::{Derived, Spec};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol};
use std::collections::BTreeSet;

pub(super) fn drop_dead_productions(spec: &Spec, lowered: &Lowered, written: &mut Written) {
    // A rule that matches nothing whatever its flags are is a mistake, and must stay to be reported.
    if spec.rules_that_derive(Derived::AnyText).contains(&false) {
        return;
    }
    loop {
        let (grammar, count) = (&written.grammar, written.sources.len());
        let analysis = Analysis::new(grammar);
        let is_live =
            Vec::from_iter(grammar.productions().map(|id| can_match(grammar, &analysis, id)));
        retain(written, |id| is_live[id.index()]);
        if written.sources.len() == count {
            return drop_unreached(spec, lowered, &analysis, written);
        }
    }
}

fn can_match(grammar: &Grammar, analysis: &Analysis, id: ProductionId) -> bool {
    let production = grammar.production(id);
    let can_begin = |symbol: &Symbol| match *symbol {
        Symbol::Rule(rule) => analysis.nullable(rule) || !analysis.first(rule).is_empty(),
        Symbol::Token(_) => true,
    };
    analysis.production_is_productive(id)
        && production.symbols.iter().all(can_begin)
        && production.filters.iter().all(|filter| {
            let mut next = crate::grammar::TokenSet::full(grammar.tokens().len());
            analysis.narrow_to_next(production, filter.position, &mut next);
            !next.is_empty()
        })
}

/// Drops the copies and the combinations of flags that no entry point leads to. A rule of which no
/// combination is reached stays, as one that is not used does in any grammar.
fn drop_unreached(spec: &Spec, lowered: &Lowered, analysis: &Analysis, written: &mut Written) {
    let instances = lowered.instances.iter().filter(|it| analysis.reachable(it.0));
    let replaced = BTreeSet::from_iter(instances.map(|&(_, declared)| declared));
    let is_unused = |rule: RuleId| rule.index() < spec.rules.len() && !replaced.contains(&rule);
    let stays = |id| {
        let rule = written.grammar.production(id).rule;
        analysis.reachable(rule) || is_unused(rule)
    };
    let stays = Vec::from_iter(written.grammar.productions().map(stays));
    retain(written, |id| stays[id.index()]);
}

fn retain(written: &mut Written, keeps: impl Fn(ProductionId) -> bool) {
    let kept = Vec::from_iter(written.grammar.productions().filter(|&id| keeps(id)));
    written.sources = kept.iter().map(|id| written.sources[id.index()]).collect();
    written
        .grammar
        .set_productions(kept.iter().map(|&id| written.grammar.production(id).clone()).collect());
}

/// An error for each arm that its restrictions rule out, however it is written out.
pub(super) fn errors(
    lowered: &Lowered,
    restrictions: &[Vec<Restriction>],
    written: &Written,
) -> Vec<Diagnostic> {
    let site = |id: ProductionId| lowered.origins.productions[id.index()].site;
    let others = lowered.grammar.productions().filter(|id| !written.ruled_out.contains(id));
    let mut settled: BTreeSet<Site> = others.map(site).collect();
    let error = |&id: &ProductionId| {
        let ban = &restrictions[id.index()].first().filter(|_| settled.insert(site(id)))?.ban;
        let error = Diagnostic::error(site(id), "this can never match");
        Some(error.note(format!("`{}` rules out all that could come there", ban.spelling)))
    };
    written.ruled_out.iter().filter_map(error).collect()
}
