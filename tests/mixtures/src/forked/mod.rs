//! Mixtures in which forks meet a feature that chance alone would seldom bring them together with.
//!
//! They are drawn apart from [`Mixture::new`], so a new partner changes the grammar of no seed.

mod uses;

use crate::inputs::Focus;
use crate::{Mixture, TRIES_WITH_FORKS, builds, draw, grow};
use fastrand::Rng;
use sentential_reference::model::Grammar;

/// The reference's time is more than cubic in the length of an ambiguous text, so texts are short.
const FUEL: usize = 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partner {
    Precedence,
    /// Tokens that depend on the parser's state.
    Conditions,
    /// Soft tokens that some readings take whole, and others as shorter tokens.
    SoftOperators,
}

impl Partner {
    pub const ALL: [Self; 3] = [Self::Precedence, Self::Conditions, Self::SoftOperators];

    /// A grammar that forks and has this feature, beside any others.
    pub fn mixture(self, seed: u64) -> Mixture {
        // Each partner has a random stream of its own.
        let rng = &mut Rng::with_seed(seed ^ (self as u64 + 1) << 56);
        let algorithm = draw::pick(rng, &["slr", "lalr", "ielr", "glr", "glr", "glr"]);
        let focus = match self {
            Self::Precedence => Focus { favours: |_, arm| arm.operator.is_some(), fuel: FUEL },
            _ => Focus { favours: draw::has_twin, fuel: FUEL },
        };
        loop {
            let seedling = draw::seedling(rng);
            let grammar = match self {
                _ if draw::may_split_other_token(&seedling) => None,
                Self::Precedence => with_precedence(rng, seedling, algorithm),
                Self::Conditions => with_conditions(rng, seedling, algorithm),
                Self::SoftOperators => with_soft_operators(rng, seedling, algorithm),
            };
            if let Some(grammar) = grammar {
                return Mixture::finish(rng, grammar, algorithm, focus);
            }
        }
    }

    /// A name for each way in which a text of the mixture uses the feature together with a fork.
    pub fn uses(self, mixture: &Mixture) -> Vec<&'static str> {
        match self {
            Self::Precedence => uses::of_precedence(mixture),
            Self::Conditions => uses::of_conditions(mixture),
            Self::SoftOperators => uses::of_soft_operators(mixture),
        }
    }
}

/// Only the twins are meant to fork. Nearly any other fork would hang on a condition, and it takes
/// seconds to find that out.
fn with_conditions(rng: &mut Rng, grammar: Grammar, algorithm: &str) -> Option<Grammar> {
    let marks_forks = algorithm != "glr";
    let without_forks = if marks_forks { algorithm } else { "ielr" };
    if !grammar.has_conditions() || !builds(&grammar, without_forks) {
        return None;
    }
    let mut grammar = grow(rng, grammar, without_forks, false, TRIES_WITH_FORKS);
    draw::add_fork_among_conditions(rng, &mut grammar, marks_forks);
    builds(&grammar, algorithm).then_some(grammar)
}

fn with_soft_operators(rng: &mut Rng, grammar: Grammar, algorithm: &str) -> Option<Grammar> {
    if grammar.is_extern || grammar.has_conditions() || !builds(&grammar, algorithm) {
        return None;
    }
    let marks_forks = algorithm != "glr";
    let mut grammar = grow(rng, grammar, algorithm, marks_forks, TRIES_WITH_FORKS);
    draw::add_fork_over_operator(rng, &mut grammar, marks_forks);
    builds(&grammar, algorithm).then_some(grammar)
}

fn with_precedence(rng: &mut Rng, mut grammar: Grammar, algorithm: &str) -> Option<Grammar> {
    if grammar.levels.is_empty() || grammar.has_conditions() {
        return None;
    }
    let marks_forks = algorithm != "glr";
    draw::leave_conflicts(rng, &mut grammar, marks_forks);
    let mut unmarked = grammar.clone();
    unmarked.rules.iter_mut().flat_map(|rule| &mut rule.arms).for_each(|arm| arm.forks = false);
    let forks = builds(&grammar, algorithm) && !builds(&unmarked, "ielr");
    forks.then(|| grow(rng, grammar, algorithm, marks_forks, TRIES_WITH_FORKS))
}
