//! Rebuilds the grammar with an edit, within a budget, and finds out what the edit does.

use super::{Build, arms, edit, is_ll};
use crate::analysis::Analysis;
use crate::collections::distinct;
use crate::diagnostic::Site;
use crate::diagnostic::origins::Origins;
use crate::explain::causes::{ItemConflict, Signature};
use crate::explain::search::{Budget, Recogniser, Sentences, lost_input};
use crate::explain::{Edit, Fix, Loss};
use crate::grammar::{Grammar, Prefer, ProductionId, Resolution, TokenId};
use crate::machine::options::{Algorithm, Options};
use crate::machine::{lookahead, unused};
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The items that all the automata built to check one grammar's fixes may have together.
const MAX_REBUILD_ITEMS: usize = 1_500_000;
/// How many times as much a rebuild costs as settling conflicts in the states that there are.
const SETTLING_DIVISOR: usize = 20;
/// The steps for trying larger `k`. An ambiguous grammar uses up as many as it is given.
const MAX_LOOKAHEAD_STEPS: usize = 250_000;
/// What one of those steps costs, in items.
const LOOKAHEAD_STEP: usize = 3;
/// The steps for finding what the fixes of one grammar lose, and the share of one fix.
const MAX_LOSS_STEPS: usize = 200_000;
const LOSS_STEPS_PER_FIX: std::ops::RangeInclusive<usize> = 5_000..=40_000;

/// An edited grammar, and what was built of it.
pub(super) struct Trial {
    pub grammar: Grammar,
    pub origins: Origins,
    pub build: Build,
    /// Whether it has the old states, where the algorithm might split some for the new choices.
    may_lack_states: bool,
    loss: OnceCell<Loss>,
}

pub(in crate::explain) struct Checker<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub origins: &'a Origins,
    pub options: &'a Options,
    pub before: &'a Build,
    /// Whether a rebuild for the latest cause was refused for lack of budget.
    pub ran_out: bool,
    /// In order.
    signatures: Vec<Signature>,
    warnings: BTreeSet<Site>,
    /// Edits that change the algorithm serve many causes.
    known: Vec<(Edit, Option<Rc<Trial>>)>,
    items: Budget,
    /// How many causes come after this one.
    causes_left: usize,
    /// The items that are kept for those: enough to settle two edits each, and once this cause has
    /// had a rebuild, for one of theirs.
    reserve: usize,
    lookahead_steps: usize,
    loss_steps: Budget,
    sentences: OnceCell<Sentences>,
}

impl<'a> Checker<'a> {
    pub fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        origins: &'a Origins,
        options: &'a Options,
        before: &'a Build,
    ) -> Self {
        Self {
            grammar,
            analysis,
            origins,
            options,
            before,
            ran_out: false,
            signatures: signatures(&before.conflicts, origins),
            warnings: warnings(grammar, analysis, origins, before),
            known: Vec::new(),
            // However large the grammar is, there is room for two tries.
            items: Budget(MAX_REBUILD_ITEMS.max(2 * before.cost)),
            causes_left: 0,
            reserve: 0,
            lookahead_steps: MAX_LOOKAHEAD_STEPS,
            loss_steps: Budget(MAX_LOSS_STEPS),
            sentences: OnceCell::new(),
        }
    }

    pub(super) fn begin_cause(&mut self, causes_left: usize) {
        (self.ran_out, self.causes_left) = (false, causes_left);
        self.reserve = causes_left.saturating_mul(2 * self.before.cost / SETTLING_DIVISOR);
    }

    /// The edit as a fix, if it removes all of `cause` and brings no new conflict.
    pub(super) fn check(&mut self, edit: Edit, cause: &[ItemConflict]) -> Option<Fix> {
        let trial = self.attempt(&edit)?;
        self.judge(edit, &trial, cause)
    }

    /// Rebuilds if the budget allows.
    pub(super) fn attempt(&mut self, edit: &Edit) -> Option<Rc<Trial>> {
        let is_short = self.items.0 < self.before.cost.saturating_mul(1 + self.causes_left);
        if is_short && self.only_settles(edit) {
            return self.settle(edit);
        }
        let is_known = self.known.iter().any(|known| known.0 == *edit);
        if !is_known && self.items.0 < self.before.cost + self.reserve {
            self.ran_out = true;
            return None;
        }
        self.rebuild(edit)
    }

    pub(super) fn rebuild(&mut self, edit: &Edit) -> Option<Rc<Trial>> {
        if let Some((_, trial)) = self.known.iter().find(|known| known.0 == *edit) {
            return trial.clone();
        }
        let declared = self.declare(edit)?;
        let algorithm = edit.algorithm.unwrap_or(self.options.algorithm);
        let trial =
            edit::inline(declared, &edit.inline, algorithm).and_then(|(grammar, origins)| {
                let build = self.build(&grammar, algorithm)?;
                Some(Rc::new(Trial {
                    grammar,
                    origins,
                    build,
                    may_lack_states: false,
                    loss: OnceCell::new(),
                }))
            });
        if edit.algorithm.is_some() {
            self.known.push((edit.clone(), trial.clone()));
        }
        trial
    }

    /// `None` if the edit overturns what the author has decided.
    fn declare(&self, edit: &Edit) -> Option<(Grammar, Origins)> {
        let (grammar, origins) = edit::declare(self.grammar, self.origins, edit);
        let stays = |&(id, token): &(ProductionId, TokenId)| {
            grammar.resolve(id, token) == self.grammar.resolve(id, token)
        };
        self.before.choices.iter().all(stays).then_some((grammar, origins))
    }

    /// Whether the edit can change no move but those of the open conflicts.
    fn only_settles(&self, edit: &Edit) -> bool {
        let algorithm = self.options.algorithm;
        (edit.algorithm.is_none() && edit.inline.is_empty())
            && (!is_ll(algorithm) && algorithm.lookahead() <= 1)
            && !algorithm.has_forks(self.grammar)
    }

    /// Stands in for a rebuild where the budget has none for each cause.
    fn settle(&mut self, edit: &Edit) -> Option<Rc<Trial>> {
        if self.items.spend(self.before.cost / SETTLING_DIVISOR).is_none() {
            self.ran_out = true;
            return None;
        }
        let (grammar, origins) = self.declare(edit)?;
        let build = self.before.settled(&grammar, self.analysis);
        // IELR has merged states on the assumption that the shift wins.
        let drops_shift = |conflict: &ItemConflict| {
            conflict
                .endings()
                .any(|id| grammar.resolve(id, conflict.token) == Some(Resolution::Reduce))
        };
        let may_lack_states = self.options.algorithm == Algorithm::Ielr
            && self.before.conflicts.iter().any(drops_shift);
        Some(Rc::new(Trial { grammar, origins, build, may_lack_states, loss: OnceCell::new() }))
    }

    fn build(&mut self, grammar: &Grammar, algorithm: Algorithm) -> Option<Build> {
        let is_edit = algorithm == self.options.algorithm;
        let allowed = if is_edit { lookahead::MAX_STEPS } else { self.lookahead_steps };
        let mut steps = allowed;
        let build = Build::new(grammar, &Options { algorithm, ..self.options.clone() }, &mut steps);
        if !is_edit {
            self.lookahead_steps = steps;
        }
        let cost = build.as_ref().unwrap_or(self.before).cost;
        self.items.spend(cost + LOOKAHEAD_STEP * (allowed - steps));
        self.reserve = self.causes_left.saturating_mul(self.before.cost);
        build
    }

    /// Whether an edit that looks further ahead has been tried, or there are steps to try it with.
    pub(super) fn is_worth_trying(&self, edit: &Edit) -> bool {
        self.lookahead_steps > 0 || self.known.iter().any(|known| known.0 == *edit)
    }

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
            Some(_) => cause.iter().all(is_gone),
            None => cause.iter().all(is_gone) && after.iter().all(|&it| self.is_old(it)),
        };
        let edit = is_cured.then(|| self.without_warnings(edit, trial))??;
        let loss = trial.loss.get_or_init(|| self.loss(&edit, trial)).clone();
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
        let inlined = (!edit.inline.is_empty()).then(|| Analysis::new(&trial.grammar));
        let analysis = inlined.as_ref().unwrap_or(self.analysis);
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

    fn loss(&mut self, edit: &Edit, trial: &Trial) -> Loss {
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
        let found =
            self.loss_steps.lend(steps, |budget| lost_input(machines, sentences, &choices, budget));
        found.map_or(Loss::NotFound, |(start, tokens)| Loss::Found(start, tokens))
    }
}

fn signatures(item_conflicts: &[ItemConflict], origins: &Origins) -> Vec<Signature> {
    distinct(item_conflicts.iter().map(|conflict| conflict.signature(origins)).collect())
}

/// The declarations that decide nothing.
fn warnings(
    grammar: &Grammar,
    analysis: &Analysis,
    origins: &Origins,
    build: &Build,
) -> BTreeSet<Site> {
    let found = unused::warnings(grammar, analysis, origins, build.choices.clone());
    found.iter().map(|warning| warning.site).collect()
}
