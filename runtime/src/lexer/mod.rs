//! The built-in lexer: a scanner over tables, and the pieces that direct-coded scanners call.
//!
//! Direct code reads the common tokens. Whatever it cannot finish, it hands to the table scanner
//! from the token's start, so the table scanner alone defines what a text means.

mod extend;
mod flaws;
mod gaps;
mod input;
mod layout;
mod memo;
mod modes;
mod reader;
mod runs;
mod scanner;
mod skips;
mod text;
mod valid;

pub(crate) use gaps::{Gaps, NO_TOKEN};
pub(crate) use valid::ValidText;

pub use extend::{end_by_then, end_of_closer};
pub use input::{Functions, Input, Slice};
pub use reader::{Direct, NoDirect};
pub use runs::{byte_at, kinds_by_byte, run_between, run_in, run_of, run_until};
pub use text::Text;

/// The kind with which direct code leaves a token to the table scanner.
pub const BAIL: u16 = u16::MAX - 1;
/// The opener of a soft token has this kind plus the number of its pattern. A lexer has too few
/// tokens and patterns for that to meet a token's kind or a marker.
pub const SOFT_OPENERS: u16 = 0x8000;
