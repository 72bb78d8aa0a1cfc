//! Mixtures in which forks meet a feature that chance alone would seldom bring them together with.
//!
//! They are drawn apart from [`Mixture::new`], so a new partner changes the grammar of no seed.

mod uses;

use crate::{Mixture, builds, draw, grow};
use fastrand::Rng;
use sentential_reference::model::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Partner {
    Precedence,
}

impl Partner {
    pub const ALL: [Self; 1] = [Self::Precedence];

    /// A grammar that forks and has this feature, beside any others.
    pub fn mixture(self, seed: u64) -> Mixture {
        // Each partner has a random stream of its own.
        let rng = &mut Rng::with_seed(seed ^ (self as u64 + 1) << 56);
        let algorithm = draw::pick(rng, &["slr", "lalr", "ielr", "glr", "glr", "glr"]);
        loop {
            let grammar = match self {
                Self::Precedence => with_precedence(rng, algorithm),
            };
            if let Some(grammar) = grammar {
                return Mixture::finish(rng, grammar, algorithm, &|arm| arm.operator.is_some());
            }
        }
    }

    /// A name for each way in which a text of the mixture uses the feature together with a fork.
    pub fn uses(self, mixture: &Mixture) -> Vec<&'static str> {
        match self {
            Self::Precedence => uses::of_precedence(mixture),
        }
    }
}

fn with_precedence(rng: &mut Rng, algorithm: &str) -> Option<Grammar> {
    let mut grammar = draw::seedling(rng);
    if grammar.levels.is_empty() || grammar.has_conditions() {
        return None;
    }
    let marks_forks = algorithm != "glr";
    draw::leave_conflicts(rng, &mut grammar, marks_forks);
    let mut unmarked = grammar.clone();
    unmarked.rules.iter_mut().flat_map(|rule| &mut rule.arms).for_each(|arm| arm.forks = false);
    let forks = builds(&grammar, algorithm) && !builds(&unmarked, "ielr");
    forks.then(|| grow(rng, grammar, algorithm, marks_forks))
}
