//! A parser generator in one macro.

#![no_std]
#![warn(missing_docs)]

extern crate alloc;

#[allow(missing_docs, reason = "hidden from users")]
mod actions;
#[allow(missing_docs, reason = "hidden from users")]
mod direct;
mod driver;
mod error;
#[allow(missing_docs, reason = "hidden from users")]
mod lexer;
mod recovery;
#[allow(missing_docs, reason = "hidden from users")]
mod source;
mod span;
#[allow(missing_docs, reason = "hidden from users")]
mod tables;
#[allow(missing_docs, reason = "hidden from users")]
mod tokens;

pub use error::{Error, ErrorKind, Recovered, Repair};
pub use sentential_macros::grammar;
pub use span::Span;

/// What generated code calls. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::actions::{Actions, Failure, Place};

    pub use crate::direct::{StackGauge, Stop, list_of, pop, pop_state, push_state, span, top};
    pub use crate::driver::{descend, diagnose, parse, recover};
    pub use crate::lexer::{BAIL, Direct, Lexicon, SKIP, Scanner, Text};
    pub use crate::lexer::{byte_at, kinds_by_byte, run_between, run_in, run_of, run_until, text_of};
    pub use crate::tables::Tables;
    pub use crate::tokens::{Spanned, SpannedOr, Tokens};

    pub use crate::source::{Cursor, END, INVALID, Lexeme, Payloads, Source};

    pub use alloc::vec::Vec;
}
