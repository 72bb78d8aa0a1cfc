//! Grammar analysis and parser construction.
//!
//! The default feature `textbook` has the parts that the `grammar!` macro does without: the modules
//! `ll` and `transform`, and an LR table's items, runs and classes.

#![warn(missing_docs)]

pub mod analysis;
pub mod grammar;
#[cfg(feature = "textbook")]
pub mod ll;
pub mod lr;

#[cfg(feature = "textbook")]
pub mod transform;

// The modules below serve the macro and the command. They may change in any release.

#[doc(hidden)]
pub mod collections;

#[doc(hidden)]
pub mod compile;

#[doc(hidden)]
pub mod construct;

#[doc(hidden)]
pub mod descent;

#[doc(hidden)]
pub mod diagnostic;

#[doc(hidden)]
pub mod explain;

#[doc(hidden)]
pub mod lexer;

#[doc(hidden)]
pub mod lower;

#[doc(hidden)]
pub mod machine;

#[doc(hidden)]
pub mod options;

#[doc(hidden)]
pub mod origins;

#[doc(hidden)]
pub mod resolve;

#[doc(hidden)]
pub mod spec;

#[doc(hidden)]
pub mod syntax;
