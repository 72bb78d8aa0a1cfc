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
mod diagnosis;
#[allow(missing_docs, reason = "hidden from users")]
mod direct;
#[allow(missing_docs, reason = "hidden from users")]
mod engine;
mod entry;
mod error;
mod indentation;
#[allow(missing_docs, reason = "hidden from users")]
mod lexer;
mod lookahead;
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
mod stack;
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
    pub use crate::actions::{Actions, Failure, end_before, pass_token, run_skips, start_of};
    pub use crate::direct::{DirectParser, Exit};
    pub use crate::engine::{Evaluator, Nothing, Parser, Sink, Stop, TableSource};
    pub use crate::entry::{conclude, parse};
    pub use crate::error::found_kind;
    pub use crate::lexer::{Direct, Functions, Input, NoDirect, Slice, Text};
    pub use crate::lexer::{
        byte_at, kinds_by_byte, run_between, run_in, run_of, run_of_name, run_until,
    };
    pub use crate::lexer::{end_by_then, end_of_closer};
    pub use crate::recovery::{CatchArm, Catcher, Catches, count_steps, recover};
    pub use crate::source::{
        Cursor, ExternFeed, Feed, Lexeme, Lexical, Source, Takes, Token, TokenEdit,
    };
    pub use crate::stack::{Cell, Location};
    pub use crate::tokens::{Spanned, SpannedOr, Tokens};
    pub use crate::tree::support::*;
    pub use crate::values::{list_of, pop, push, pushed, span, top, unlikely};
    pub use sentential_format::automaton::{Automaton, Code};
    pub use sentential_format::gap::{Columns, Gap, Implied};
    pub use sentential_format::kind::Kind;
    pub use sentential_format::lexicon::{Change, Layout, Lexicon};
    pub use sentential_format::shape::{Mark, Plan};
    pub use sentential_format::tables::{Lookahead, Tables};

    pub use alloc::vec::Vec;
}
