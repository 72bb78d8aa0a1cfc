//! A parser generator in one macro. [`grammar!`] takes productions with Rust actions, builds an LL
//! or LR parser while your crate compiles, and reports conflicts as compiler errors.
//!
//! ```
//! sentential::grammar! {
//!     pub struct Calc;
//!
//!     type Error = std::num::ParseIntError;
//!
//!     skip r"\s+";
//!     #[name = "number"]
//!     token NUM: i64 = text:r"[0-9]+" => text.parse()?;
//!
//!     left "+" "-";
//!     left "*";
//!
//!     pub rule expr -> i64 {
//!         l:expr "+" r:expr => l + r,
//!         l:expr "-" r:expr => l - r,
//!         l:expr "*" r:expr => l * r,
//!         "(" expr ")",
//!         NUM,
//!     }
//! }
//!
//! assert_eq!(Calc.parse_expr("2 * (3 + 4)"), Ok(14));
//!
//! let recovered = Calc.recover_expr("2 * (3 + 4");
//! assert_eq!((recovered.value, recovered.errors.len()), (Some(14), 1));
//! ```
//!
//! [`grammar!`] is the reference in short. The [`manual`] has the rest:
//!
//! | To | Read |
//! | --- | --- |
//! | Start | [Tutorial](manual::tutorial), [Examples](manual::examples), [Coming from another tool](manual::migrating) |
//! | Write a grammar | [Language](manual::language), [Lexer](manual::lexer), [Recipes](manual::recipes) |
//! | Get past a conflict | [Conflicts](manual::conflicts), [Forks](manual::forks), [Algorithms](manual::algorithms) |
//! | Deal with wrong input | [Errors and recovery](manual::errors) |
//! | Write a formatter or a language server | [Syntax trees](manual::trees) |
//! | Use tools | [The command](manual::command), [Editors](manual::editors) |
//! | Know the cost | [Performance](manual::performance), [Limits](manual::limits) |
//!
//! This crate is `no_std` and needs only `alloc`. The `miette` feature makes [`Error`] a
//! `miette::Diagnostic`.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

#[allow(missing_docs, reason = "hidden from users")]
mod actions;
#[allow(missing_docs, reason = "hidden from users")]
mod driver;
mod error;
mod indentation;
#[allow(missing_docs, reason = "hidden from users")]
mod lexer;
// Its examples run as tests of the workspace, which has the crates that they use.
#[cfg(all(doc, not(doctest)))]
pub mod manual;
mod map;
#[allow(missing_docs, reason = "hidden from users")]
mod recovery;
#[allow(missing_docs, reason = "hidden from users")]
mod source;
mod span;
#[allow(missing_docs, reason = "hidden from users")]
mod tokens;
pub mod tree;
#[allow(missing_docs, reason = "hidden from users")]
mod values;

pub use error::{Error, ErrorKind, Recovered, Repair};
#[doc = include_str!("../grammar.md")]
pub use sentential_macros::grammar;
pub use span::Span;

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::Span;
    pub use crate::actions::{Actions, Failure, Location, pass_token, run_skips};
    pub use crate::driver::{Parser, Stop, parse, parse_prefix, recognize};
    pub use crate::lexer::{BAIL, Direct, Functions, Input, NoDirect, SOFT_OPENERS, Slice, Text};
    pub use crate::lexer::{byte_at, kinds_by_byte, run_between, run_in, run_of, run_until};
    pub use crate::lexer::{end_by_then, end_of_closer};
    pub use crate::recovery::{CatchArm, Catches, catch, count_steps, recover};
    pub use crate::source::{Cursor, END, Flaw, INVALID, Lexeme, Payloads, Placeholders};
    pub use crate::source::{SKIP, Source, UNKNOWN};
    pub use crate::tokens::{Spanned, SpannedOr, Tokens, UNDECIDED};
    pub use crate::tree::support::*;
    pub use crate::values::{list_of, pop, span, top, unlikely};
    pub use sentential_format::dense::Dense;
    pub use sentential_format::lexicon::{ACTING_SKIPS, Change, Layout, Lexicon};
    pub use sentential_format::shape::{Mark, Plan};
    pub use sentential_format::tables::{NONE, Tables};

    pub use alloc::vec::Vec;
}
