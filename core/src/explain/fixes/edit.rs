//! Does to a plain grammar what pasting a fix would do to its source.

use crate::collections::distinct;
use crate::diagnostic::Site;
use crate::diagnostic::origins::{Origins, RuleKind, TokenOrigin};
use crate::explain::{Edit, Line, Mark, Place};
use crate::front::lower;
use crate::grammar::{Grammar, Precedence, ProductionId, RuleId, Symbol, TokenId};
use crate::machine::options::Algorithm;
use std::collections::BTreeSet;

/// The most productions that inlining may make of one. More would be poor advice.
const MAX_WAYS: usize = 256;

/// The grammar with the edit's lines and marks. Each token with a new precedence gets a site that
/// the source does not have, and a new preference that of its arm, so that a warning about either
/// can be recognised.
pub(super) fn declare(grammar: &Grammar, origins: &Origins, edit: &Edit) -> (Grammar, Origins) {
    let (mut edited, mut origins) = (grammar.clone(), origins.clone());
    add_lines(&mut edited, &edit.lines);
    origins.tokens.resize(edited.tokens().len(), TokenOrigin::default());
    for token in edited
        .tokens()
        .filter(|&it| edited.precedence(it).is_some() && grammar.columns().base(it) == it)
    {
        if token.index() >= grammar.tokens().len() || grammar.precedence(token).is_none() {
            origins.tokens[token.index()].precedence_site =
                Some(Site(u32::MAX - token.index() as u32));
        }
    }
    for (mark, arms) in &edit.marks {
        let productions = expansions(&origins, arms).into_iter();
        match mark {
            Mark::Precedence(name) => {
                let token = edited.tokens().rfind(|&token| edited.name(token) == name);
                productions.for_each(|id| edited.set_precedence_token(id, token));
            }
            Mark::Prefer(prefer) => productions.for_each(|id| {
                edited.set_prefer(id, Some(*prefer));
                let origin = &mut origins.productions[id.index()];
                origin.prefer_site = Some(origin.site);
            }),
            Mark::Fork => add_forks(&mut edited, productions.collect()),
        }
    }
    (edited, origins)
}

/// The tokens of each precedence line, the loosest line first.
pub(super) fn existing_lines(grammar: &Grammar) -> Vec<Vec<TokenId>> {
    let ranked = grammar
        .tokens()
        .filter(|&it| grammar.columns().base(it) == it)
        .filter_map(|it| Some((grammar.precedence(it)?.level, it)));
    let ranked = distinct(ranked.collect());
    let lines = ranked.chunk_by(|left, right| left.0 == right.0);
    lines.map(|line| line.iter().map(|&(_, token)| token).collect()).collect()
}

fn add_lines(grammar: &mut Grammar, lines: &[Line]) {
    let at = |place: Place| lines.iter().filter(move |line| line.place == place).cloned();
    let mut all: Vec<Line> = Vec::new();
    for tokens in existing_lines(grammar) {
        let (first, old) = (tokens[0], grammar.precedence(tokens[0]));
        let old = old.map(|old| Line::new(Place::Last, old.associativity, tokens));
        all.extend(at(Place::Above(first)).chain(at(Place::InsteadOf(first)).next().or(old)));
    }
    for (level, line) in (1..).zip(all.into_iter().chain(at(Place::Last))) {
        let name = line.name.map(|name| grammar.add_token(name));
        for token in line.tokens.into_iter().chain(name) {
            grammar.set_precedence(token, Some(Precedence::new(level, line.associativity)));
        }
    }
}

/// A list takes `#[fork]` from its arm.
fn add_forks(grammar: &mut Grammar, mut productions: Vec<ProductionId>) {
    let mut lists = BTreeSet::new();
    while let Some(id) = productions.pop() {
        grammar.set_forks(id, true);
        for symbol in &grammar.production(id).symbols {
            if let Symbol::Rule(rule) = *symbol
                && grammar.is_auxiliary(rule)
                && lists.insert(rule)
            {
                productions.extend(grammar.alternatives(rule));
            }
        }
    }
}

pub(super) fn can_inline(grammar: &Grammar, origins: &Origins, rule: RuleId) -> bool {
    let contains_itself = |&id| grammar.production(id).symbols.contains(&rule.into());
    origins.rules[rule.index()].kind == RuleKind::Named
        && !grammar.starts().contains(&rule)
        && !grammar.alternatives(rule).iter().any(contains_itself)
}

/// `None` if one of the rules cannot be inlined.
pub(super) fn inline(
    (grammar, origins): (Grammar, Origins),
    rules: &[RuleId],
    algorithm: Algorithm,
) -> Option<(Grammar, Origins)> {
    if rules.is_empty() {
        return Some((grammar, origins));
    }
    // The attribute of a template reaches all its instances.
    let site = |rule: RuleId| origins.rules[rule.index()].site;
    let is_marked = |&rule: &RuleId| {
        !grammar.alternatives(rule).is_empty()
            && rules.iter().any(|&other| site(other) == site(rule))
    };
    let marked: Vec<RuleId> = grammar.rules().filter(is_marked).collect();
    let ways = |symbol: &Symbol| match *symbol {
        Symbol::Rule(rule) if marked.contains(&rule) => grammar.alternatives(rule).len(),
        _ => 1,
    };
    let is_modest = |id| {
        grammar.production(id).symbols.iter().map(ways).fold(1, usize::saturating_mul) <= MAX_WAYS
    };
    let is_fit = marked.iter().all(|&rule| can_inline(&grammar, &origins, rule))
        && grammar.productions().all(is_modest);
    let inlined = is_fit.then(|| lower::inline(&grammar, &origins, &marked, algorithm))??;
    // An empty arm written out under `?` gives two ways to leave it out, which is an error.
    let has_empty_arm = |&rule: &RuleId| {
        grammar.alternatives(rule).iter().any(|&id| grammar.production(id).symbols.is_empty())
    };
    let is_refused = marked.iter().any(has_empty_arm) && has_twins(&inlined.0, &inlined.1);
    (!is_refused).then_some(inlined)
}

/// Whether some arm is written out as the same production twice.
fn has_twins(grammar: &Grammar, origins: &Origins) -> bool {
    let mut seen = BTreeSet::new();
    grammar.productions().any(|id| {
        let production = grammar.production(id);
        !seen.insert((origins.productions[id.index()].site, production.rule, &production.symbols))
    })
}

/// All the productions that an attribute on these productions' arms would reach.
pub(super) fn expansions(origins: &Origins, arms: &[ProductionId]) -> Vec<ProductionId> {
    let sites = distinct(arms.iter().map(|arm| origins.productions[arm.index()].site).collect());
    let all = (0..origins.productions.len()).map(ProductionId::new);
    all.filter(|id| sites.binary_search(&origins.productions[id.index()].site).is_ok()).collect()
}
