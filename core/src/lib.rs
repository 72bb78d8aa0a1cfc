//! Grammar analysis and parser construction.
//!
//! The default feature `textbook` has the parts that the `grammar!` macro does without: the LL(1)
//! table, the module `transform`, and an LR table's items, runs and classes. The feature
//! `generator` has the macro's own passes, and brings in `syn`, `quote` and `regex-syntax`.

#![warn(missing_docs)]
#![cfg_attr(
    not(feature = "generator"),
    allow(dead_code, reason = "only the generator uses some parts")
)]

#[cfg(feature = "generator")]
extern crate proc_macro;

// The theory. It knows nothing of Rust's syntax or of messages.
pub mod analysis;
#[doc(hidden)]
pub mod collections;
pub mod grammar;
pub mod ll;
pub mod lr;
#[allow(missing_docs, reason = "hidden from users")]
mod pushdown;
#[cfg(feature = "textbook")]
pub mod transform;

// The generator, which serves the macro and the command. It may change in any release.
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod compile;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod diagnostic;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod explain;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod front;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod lexer;
#[cfg(feature = "generator")]
#[doc(hidden)]
pub mod machine;
