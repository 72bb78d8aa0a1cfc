//! Rewritings of a grammar that keep its language.
//!
//! Each result has the tokens of the original, with the same ids, and its start rules in the same
//! order. Rule and production ids are new. Precedence is left behind, as it speaks of productions
//! that may be gone: the language that is kept is that of the productions alone.
//!
//! ```
//! use sentential_core::{grammar::Grammar, transform};
//!
//! // L → L x | x
//! let mut grammar = Grammar::new();
//! let (list, x) = (grammar.add_rule("L"), grammar.add_token("x"));
//! grammar.add_production(list, [list.into(), x.into()]);
//! grammar.add_production(list, [x.into()]);
//! grammar.add_start(list);
//!
//! // L → x L'   L' → x L' | ε
//! let result = transform::remove_left_recursion(&grammar)?;
//! assert_eq!(result.rules().map(|rule| result.name(rule)).collect::<Vec<_>>(), ["L", "L'"]);
//! # Ok::<(), transform::TooLarge>(())
//! ```

mod draft;
mod factor;
mod left_recursion;
mod normal_forms;
mod pushdown;
mod simplify;

pub use pushdown::{Pushdown, Transition};

use crate::grammar::Grammar;
use draft::Draft;
use std::fmt;

/// The most symbols that a transformation writes, counting left sides and intermediate steps.
pub const MAX_SYMBOLS: usize = 2_000_000;

/// The refusal of a transformation that would write more than [`MAX_SYMBOLS`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooLarge {
    /// The name of the rule that was growing when the limit was reached.
    pub rule: String,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar grows past the limit of {MAX_SYMBOLS} symbols at `{}`", self.rule)
    }
}

impl std::error::Error for TooLarge {}

/// Drops the rules that derive no sentence, and then those that no start rule reaches.
///
/// A start rule that derives nothing stays, without productions.
pub fn remove_useless(grammar: &Grammar) -> Grammar {
    let mut draft = Draft::new(grammar);
    draft.remove_useless();
    draft.finish()
}

/// Removes empty productions. A start rule that derives the empty sentence keeps one, and is then
/// on no right side.
pub fn remove_empty(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    rewrite(grammar, Draft::remove_empty)
}

/// Removes the productions whose right side is a single rule.
pub fn remove_units(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    rewrite(grammar, Draft::remove_units)
}

/// Removes left recursion: direct, indirect, and hidden behind rules that may be empty.
///
/// Empty and unit productions are removed first only if they are in the way.
pub fn remove_left_recursion(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    rewrite(grammar, Draft::remove_left_recursion)
}

/// Factors out common prefixes, until no two productions of a rule begin with the same symbol.
pub fn left_factor(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    rewrite(grammar, Draft::left_factor)
}

/// Chomsky normal form: every right side is one token or two rules.
///
/// The empty sentence is kept as by [`remove_empty`].
pub fn chomsky(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    rewrite(grammar, Draft::chomsky)
}

/// Greibach normal form: every right side is one token and then any number of rules.
///
/// The empty sentence is kept as by [`remove_empty`].
pub fn greibach(grammar: &Grammar) -> Result<Grammar, TooLarge> {
    rewrite(grammar, Draft::greibach)
}

fn rewrite<'g>(
    grammar: &'g Grammar,
    step: fn(&mut Draft<'g>) -> Result<(), TooLarge>,
) -> Result<Grammar, TooLarge> {
    let mut draft = Draft::new(grammar);
    step(&mut draft)?;
    Ok(draft.finish())
}
