//! LR automata and their tables: LR(0), SLR, LALR, IELR and canonical LR(1).
//!
//! ```
//! use sentential_core::grammar::{Associativity, Grammar, Precedence};
//! use sentential_core::lr::{Construction, Table};
//!
//! // sum → sum "+" sum | "n"
//! let mut grammar = Grammar::new();
//! let (plus, n) = (grammar.add_token("+"), grammar.add_token("n"));
//! let sum = grammar.add_rule("sum");
//! let add = grammar.add_production(sum, [sum.into(), plus.into(), sum.into()]);
//! let number = grammar.add_production(sum, [n.into()]);
//! grammar.add_start(sum);
//!
//! let table = Table::new(&grammar, Construction::Ielr)?;
//! assert_eq!(table.shift_reduce_count(), 1);
//! assert_eq!(table.conflicts()[0].token, plus);
//!
//! grammar.set_precedence(plus, Some(Precedence::new(1, Associativity::Left)));
//! let table = Table::new(&grammar, Construction::Ielr)?;
//! assert!(table.conflicts().is_empty());
//! assert_eq!(table.run(sum, &[n, plus, n, plus, n])?, [number, number, add, number, add]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Every construction starts from the LR(0) states, the cores. An `Automaton` is a graph of copies
// of those: one copy each up to LALR, and more where `ielr` or `canonical` splits them.
mod automaton;
mod canonical;
#[cfg(feature = "textbook")]
mod classes;
mod cores;
mod endless;
mod filters;
mod flow;
mod ielr;
#[cfg(feature = "textbook")]
mod item_sets;
mod limit;
pub(crate) mod numbering;
mod prefer;
mod resolve;
#[cfg(feature = "textbook")]
mod run;
mod table;

#[cfg(feature = "textbook")]
pub use classes::Classes;
#[cfg(feature = "textbook")]
pub use item_sets::Item;
pub use limit::{MAX_ITEMS, TooLarge};
pub use table::{Action, Conflict, Settled, Table};
#[cfg(feature = "textbook")]
pub use {crate::pushdown::run::MAX_IDLE_STEPS, crate::pushdown::run::RunError, run::Step};
#[cfg(feature = "generator")]
pub(crate) use {
    cores::mixed_filters,
    filters::{DeadItems, Mixed},
};

use crate::analysis::Analysis;
use crate::grammar::{Grammar, TokenSet};
use automaton::Automaton;
use cores::Cores;
use ielr::Distinguish;
use std::fmt;
use std::sync::Arc;

/// A way to build an LR table. Each accepts all the grammars that those before it accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// Reduce whatever the next token is.
    Lr0,
    /// Reduce on the tokens in the rule's FOLLOW set.
    Slr,
    /// LR(0) states, with all the lookaheads that LR(1) has for each.
    Lalr,
    /// LALR states, split where merging would change a decision of canonical LR(1).
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

impl Construction {
    /// All constructions, the weakest first.
    pub const ALL: &[Self] = &[Self::Lr0, Self::Slr, Self::Lalr, Self::Ielr, Self::Lr1];
}

/// The name as `#[parser(...)]` spells it.
impl fmt::Display for Construction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
        })
    }
}

impl<'g> Table<'g> {
    /// Builds the table for all the start rules of `grammar`.
    ///
    /// Precedence is applied as Bison applies it, and states that this cuts off are removed.
    /// Productions that derive no sentence are left out. Conflicts do not make this fail.
    ///
    /// # Errors
    /// If the automaton would have more than [`MAX_ITEMS`] items.
    pub fn new(grammar: &'g Grammar, construction: Construction) -> Result<Self, TooLarge> {
        let too_large = TooLarge { construction };
        let analysis = Analysis::new(grammar);
        let cores = Arc::new(Cores::new(grammar, &analysis).ok_or(too_large)?);
        Self::on_cores(grammar, &analysis, cores, construction).ok_or(too_large)
    }

    /// IELR that keeps each conflict apart from the contexts that do not have it.
    pub(crate) fn with_all_moves(grammar: &'g Grammar) -> Result<Self, TooLarge> {
        let too_large = TooLarge { construction: Construction::Ielr };
        let cores = Arc::new(Cores::new(grammar, &Analysis::new(grammar)).ok_or(too_large)?);
        ielr::table(grammar, cores, Distinguish::AllMoves).ok_or(too_large)
    }

    /// `cores` may come from a grammar that differs from `grammar` in precedence alone.
    pub(crate) fn on_cores(
        grammar: &'g Grammar,
        analysis: &Analysis,
        cores: Arc<Cores>,
        construction: Construction,
    ) -> Option<Self> {
        let automaton = match construction {
            Construction::Ielr => return ielr::table(grammar, cores, Distinguish::Decisions),
            Construction::Lr1 => canonical::split(grammar, &cores)?,
            _ => Automaton::unsplit(&cores),
        };
        let lookaheads = match construction {
            Construction::Lr0 => {
                let all = TokenSet::full(grammar.tokens().len());
                automaton.lookaheads_by_rule(grammar, &cores, |_| &all)
            }
            Construction::Slr => {
                automaton.lookaheads_by_rule(grammar, &cores, |rule| analysis.follow(rule))
            }
            _ => automaton.lookaheads(grammar, &cores),
        };
        Some(resolve::table(grammar, cores, &automaton, lookaheads)?.0)
    }
}
