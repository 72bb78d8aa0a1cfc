//! Mixtures with `!X`, gaps, implied tokens, flags, `any<NAME>`, `#[switch]` and bindings in groups.
//!
//! They are drawn apart from [`Mixture::new`], so they change the grammar of none of its seeds.

use crate::draw::{self, Qualifier, below, one_in, pick};
use crate::inputs::{self, Focus};
use crate::{MAX_OPTIONS_WITH_FORKS, Mixture, TRIES, TRIES_WITH_FORKS, builds, count_options};
use fastrand::Rng;
use sentential_reference::Reference;
use sentential_reference::model::Grammar;

/// This keeps the random stream apart from those of the other kinds of mixture. It starts where the first
/// fifty mixtures, which are those of a default run, are quick to check.
const STREAM: u64 = 0x5100_0000_0000_002E;
/// How often qualifiers are tried on a new arm that has conflicts.
const CURES: usize = 3;

impl Mixture {
    pub fn qualified(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(STREAM.wrapping_add(seed));
        let (mut grammar, algorithm, may_fork, qualifiers) = loop {
            let (mut grammar, algorithm, may_fork) = crate::sow(rng);
            let qualifiers = draw::declare_qualifiers(rng, &mut grammar);
            if builds(&grammar, algorithm) {
                break (grammar, algorithm, may_fork, qualifiers);
            }
        };
        let is_general = may_fork || algorithm == "glr";
        let is_fit =
            |it: &Grammar| !Reference::new(it).may_have_dead_end() && builds(it, algorithm);
        for _ in 0..if is_general { TRIES_WITH_FORKS } else { TRIES * 2 / 3 } {
            let larger = draw::with_another_arm(rng, &grammar);
            let grown = (0..larger.rules.len())
                .find(|&it| larger.rules[it].arms.len() > grammar.rules[it].arms.len());
            if let Some(rule) = grown
                && (!is_general || count_options(&larger) <= MAX_OPTIONS_WITH_FORKS)
            {
                let attempt = |index| {
                    let mut changed = larger.clone();
                    if may_fork && index == CURES {
                        draw::add_forks(rng, &mut changed);
                    }
                    for _ in 0..index {
                        let (last, qualifier) =
                            (larger.rules[rule].arms.len() - 1, pick(rng, &qualifiers));
                        let arm = if one_in(rng, 3) { below(rng, last) } else { last };
                        draw::qualify(rng, &mut changed, qualifier, (rule, arm));
                    }
                    changed
                };
                grammar = (0..=CURES).map(attempt).find(is_fit).unwrap_or(grammar);
            }
            let changed = with_qualifier(rng, &grammar, &qualifiers);
            if is_fit(&changed) {
                grammar = changed;
            }
        }
        let mut mixture = Self::finish(rng, grammar, algorithm, Focus::NONE);
        for text in mixture.inputs.iter_mut().step_by(5).filter(|_| !mixture.grammar.is_extern) {
            *text = inputs::on_lines(rng, text);
        }
        mixture
    }
}

fn with_qualifier(rng: &mut Rng, grammar: &Grammar, qualifiers: &[Qualifier]) -> Grammar {
    let (mut changed, rule) = (grammar.clone(), below(rng, grammar.rules.len()));
    let (arm, qualifier) = (below(rng, grammar.rules[rule].arms.len()), pick(rng, qualifiers));
    draw::qualify(rng, &mut changed, qualifier, (rule, arm));
    changed
}
