//! Draws grammars. Most of what is drawn has conflicts, which the caller finds out.

mod conditions;
mod lexer;
mod marks;
mod precedence;
mod qualifiers;
mod rules;
mod soft;
mod twins;

pub use conditions::add_fork_among_conditions;
pub use marks::{add_forks, add_tree, add_weights};
pub use precedence::leave_conflicts;
pub use qualifiers::{Qualifier, declare_qualifiers, each_term, qualify};
pub use rules::{seedling, with_another_arm};
pub use soft::{add_fork_over_operator, is_run, may_split_other_token};
pub use twins::has_twin;

use fastrand::Rng;

pub fn one_in(rng: &mut Rng, times: u32) -> bool {
    rng.u32(..times) == 0
}

/// The same on every platform, unlike `Rng::usize`.
pub fn below(rng: &mut Rng, bound: usize) -> usize {
    rng.u32(..bound as u32) as usize
}

pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[below(rng, items.len())].clone()
}
