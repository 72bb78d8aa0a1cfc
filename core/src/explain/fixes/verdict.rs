//! Whether an edit is a fix, and what it does to the language.

use super::check::Trial;
use super::{Build, Checker, arms, is_ll};
use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::diagnostic::Site;
use crate::diagnostic::origins::Origins;
use crate::explain::causes::{ItemConflict, Signature};
use crate::explain::search::{Recogniser, Sentences, lost_input};
use crate::explain::{Edit, Fix, Loss, Restriction};
use crate::grammar::{Grammar, Prefer, ProductionId, TokenId};
use crate::machine::options::Algorithm;
use crate::machine::unused;
use std::collections::BTreeSet;

/// The steps for finding what the fixes of one grammar lose, and the share of one fix.
pub(super) const MAX_LOSS_STEPS: usize = 200_000;
const LOSS_STEPS_PER_FIX: std::ops::RangeInclusive<usize> = 5_000..=40_000;

impl Checker<'_> {
    pub(super) fn is_old(&self, signature: Signature) -> bool {
        self.signatures.binary_search(&signature).is_ok()
    }

    pub(super) fn judge(
        &mut self,
        edit: Edit,
        trial: &Trial,
        cause: &[ItemConflict],
    ) -> Option<Fix> {
        let after = signatures(&trial.build.conflicts, &trial.origins);
        let is_gone = |it: &ItemConflict| after.binary_search(&it.signature(self.origins)).is_err();
        let is_cured = match edit.algorithm {
            // LL and LR meet one fault in different places, so only a clean build counts.
            Some(algorithm) if is_ll(algorithm) != is_ll(self.options.algorithm) => {
                after.is_empty()
            }
            _ => cause.iter().all(is_gone) && after.iter().all(|&it| self.is_old(it)),
        };
        let edit = is_cured.then(|| self.without_warnings(edit, trial))??;
        let loss = trial.loss.get_or_init(|| self.loss(&edit, trial, cause)).clone();
        let fix = Fix { edit, reading: None, loss, accepts_grammar: after.is_empty() };
        let is_doubtful = trial.may_lack_states && fix.loses_inputs();
        self.ran_out |= is_doubtful;
        (!is_doubtful).then_some(fix)
    }

    /// Drops the declarations that would decide nothing, whether the edit's or the grammar's. That
    /// changes no move.
    fn without_warnings(&self, mut edit: Edit, trial: &Trial) -> Option<Edit> {
        let forked = |build: &Build, origins: &Origins| {
            BTreeSet::from_iter(build.forked.iter().map(|id| origins.productions[id.index()].site))
        };
        let is_changed = !edit.inline.is_empty() || !edit.restrictions.is_empty();
        let changed = is_changed.then(|| Analysis::new(&trial.grammar));
        let analysis = changed.as_ref().unwrap_or(self.analysis);
        let sites =
            &warnings(&trial.grammar, analysis, &trial.origins, &trial.build) - &self.warnings;
        let is_needless = |site: Option<Site>| site.is_some_and(|site| sites.contains(&site));
        for (token, origin) in trial.grammar.tokens().zip(&trial.origins.tokens) {
            match is_needless(origin.precedence_site) {
                false => {}
                true if token.index() >= self.grammar.tokens().len() => return None,
                true if self.grammar.precedence(token).is_some() => {
                    edit.needless_precedences.push(token);
                }
                true => {
                    edit.lines.iter_mut().for_each(|line| line.tokens.retain(|&it| it != token))
                }
            }
        }
        edit.lines.retain(|line| !line.tokens.is_empty() || line.name.is_some());
        // Where two arms prefer to reduce, taking one's mark off would make the other win.
        let has_rivals = !trial.build.conflicts.is_empty() || !trial.build.forked.is_empty();
        let cannot_go = |id: ProductionId| {
            let origin = &self.origins.productions[id.index()];
            let reduces = self.grammar.production(id).prefer == Some(Prefer::Reduce);
            sites.contains(&origin.site) || has_rivals && reduces && is_needless(origin.prefer_site)
        };
        if self.grammar.productions().any(cannot_go) {
            return None;
        }
        let preferences = self.grammar.productions();
        let needless =
            preferences.filter(|id| is_needless(self.origins.productions[id.index()].prefer_site));
        edit.needless_preferences = arms(self.grammar, self.origins, needless.collect());
        forked(self.before, self.origins)
            .is_subset(&forked(&trial.build, &trial.origins))
            .then_some(edit)
    }

    fn loss(&mut self, edit: &Edit, trial: &Trial, cause: &[ItemConflict]) -> Loss {
        if edit.heeds_lines() {
            // The search knows no line breaks, so the advice says in general what is lost.
            return Loss::NotFound;
        } else if !edit.restrictions.is_empty() {
            let choices = cause.iter().flat_map(|it| {
                let productions = it.first.production.into_iter().chain(it.endings());
                productions.map(|id| (id, it.column))
            });
            return self.search_loss(edit, trial, &distinct(choices.collect()));
        }
        use Algorithm::{Glr, Ielr, Ll, Lr1, LrK};
        let decides_alike = matches!(
            (self.options.algorithm, edit.algorithm),
            (Ll(_), Some(Ll(_))) | (Ielr | Lr1 | LrK(_), Some(LrK(_) | Glr))
        );
        if trial.build.choices.is_empty()
            || decides_alike
            || edit.algorithm.is_none() && edit.forks()
        {
            return Loss::Impossible;
        }
        let key = |origins: &Origins, (id, token): (ProductionId, TokenId)| {
            (origins.productions[id.index()].site, token)
        };
        let old = BTreeSet::from_iter(self.before.choices.iter().map(|&it| key(self.origins, it)));
        let mut choices = trial.build.choices.clone();
        let is_old = |&choice: &_| old.contains(&key(&trial.origins, choice));
        if edit.inline.is_empty() && edit.algorithm.is_none() && !choices.iter().all(is_old) {
            choices.retain(|choice| !is_old(choice));
        }
        choices.sort_by_key(is_old);
        self.search_loss(edit, trial, &choices)
    }

    fn search_loss(
        &mut self,
        edit: &Edit,
        trial: &Trial,
        choices: &[(ProductionId, TokenId)],
    ) -> Loss {
        let machines = [
            Recogniser { grammar: self.grammar, machine: &self.before.machine },
            Recogniser { grammar: &trial.grammar, machine: &trial.build.machine },
        ];
        let steps = (self.loss_steps.0 / (1 + self.causes_left))
            .clamp(*LOSS_STEPS_PER_FIX.start(), *LOSS_STEPS_PER_FIX.end());
        let sentences = match edit.inline[..] {
            [] => self.sentences.get_or_init(|| Sentences::of(self.grammar)),
            _ => &Sentences::of(&trial.grammar),
        };
        let restricted = Vec::from_iter(edit.restrictions.iter().filter_map(|it| match *it {
            (Restriction::NotStartingWith(token), arm) => Some((arm, token)),
            _ => None,
        }));
        let found = self
            .loss_steps
            .lend(steps, |budget| lost_input(machines, sentences, choices, &restricted, budget));
        found.map_or(Loss::NotFound, |(start, tokens)| Loss::Found(start, tokens))
    }
}

pub(super) fn signatures(item_conflicts: &[ItemConflict], origins: &Origins) -> Vec<Signature> {
    distinct(item_conflicts.iter().map(|conflict| conflict.signature(origins)).collect())
}

/// The declarations that decide nothing.
pub(super) fn warnings(
    grammar: &Grammar,
    analysis: &Analysis,
    origins: &Origins,
    build: &Build,
) -> BTreeSet<Site> {
    let found = unused::warnings(grammar, analysis, origins, build.choices.clone());
    found.iter().map(|warning| warning.site).collect()
}
