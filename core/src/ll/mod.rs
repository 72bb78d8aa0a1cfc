//! The textbook LL(1) table, for a grammar as it is written.
//!
//! The macro's `ll1` accepts more than this: it also handles left recursion, common prefixes and
//! precedence.
//!
//! ```
//! use sentential_core::{grammar::Grammar, ll::Table};
//!
//! // list → "x" list | ε
//! let mut grammar = Grammar::new();
//! let (x, list) = (grammar.add_token("x"), grammar.add_rule("list"));
//! let more = grammar.add_production(list, [x.into(), list.into()]);
//! let done = grammar.add_production(list, []);
//! grammar.add_start(list);
//!
//! let table = Table::new(&grammar);
//! assert!(table.conflicts().is_empty());
//! assert!(table.predict(more).contains(x));
//! assert_eq!(table.run(list, &[x, x])?, [more, more, done]);
//! # Ok::<(), sentential_core::ll::RunError>(())
//! ```

#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod descent;
#[cfg(feature = "textbook")]
mod table;

#[cfg(feature = "textbook")]
pub use {crate::pushdown::run::RunError, table::*};
