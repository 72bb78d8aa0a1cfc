//! Which of the classic classes a grammar belongs to.

use super::cores::Cores;
use super::{Construction, Table, TooLarge};
use crate::analysis::Analysis;
use crate::grammar::Grammar;
use std::sync::Arc;

/// The classes that a grammar is in as it is written, without its precedence and preferences.
///
/// ```
/// # use sentential_core::{grammar::Grammar, lr::Classes};
/// // list → "x" list | ε
/// let mut grammar = Grammar::new();
/// let (x, list) = (grammar.add_token("x"), grammar.add_rule("list"));
/// grammar.add_production(list, [x.into(), list.into()]);
/// grammar.add_production(list, []);
/// grammar.add_start(list);
///
/// let classes = Classes::of(&grammar)?;
/// assert!(classes.ll1 && classes.slr && !classes.lr0);
/// # Ok::<(), sentential_core::lr::TooLarge>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Classes {
    /// LL(1).
    pub ll1: bool,
    /// LR(0).
    pub lr0: bool,
    /// SLR(1).
    pub slr: bool,
    /// LALR(1).
    pub lalr: bool,
    /// LR(1), which is decided without building the canonical automaton.
    pub lr1: bool,
}

impl Classes {
    /// Classifies `grammar`.
    ///
    /// # Errors
    /// If an automaton would have more than [`MAX_ITEMS`](super::MAX_ITEMS) items.
    pub fn of(grammar: &Grammar) -> Result<Self, TooLarge> {
        let mut bare = grammar.clone();
        for production in grammar.productions() {
            bare.set_precedence_token(production, None);
            bare.set_prefer(production, None);
        }
        let analysis = Analysis::new(&bare);
        let cores = Cores::new(&bare, &analysis);
        let cores = Arc::new(cores.ok_or(TooLarge { construction: Construction::Lr0 })?);
        let build = |construction| {
            Table::on_cores(&bare, &analysis, Arc::clone(&cores), construction)
                .ok_or(TooLarge { construction })
        };
        let merged = build(Construction::Lalr)?;
        let lalr = merged.conflicts().is_empty();
        // Merging states never makes a shift/reduce conflict, so no splitting can remove one.
        let lr1 = lalr
            || merged.shift_reduce_count() == 0
                && build(Construction::Ielr)?.conflicts().is_empty();
        let slr = lalr && build(Construction::Slr)?.conflicts().is_empty();
        let lr0 = slr && build(Construction::Lr0)?.conflicts().is_empty();
        let ll1 = lr1 && crate::ll::Table::new(&bare).conflicts().is_empty();
        Ok(Self { ll1, lr0, slr, lalr, lr1 })
    }
}
