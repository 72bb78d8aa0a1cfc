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
mod reader;
mod runs;
mod scanner;
mod skips;
mod soft;
mod source;
mod stacks;
mod text;
mod token_cache;

use source::Lexer;

pub(crate) use gaps::{Gaps, NO_TOKEN};

pub use extend::{end_by_then, end_of_closer};
pub use input::{Functions, Input, Slice};
pub use reader::{Direct, NoDirect};
pub use runs::{byte_at, kinds_by_byte, run_between, run_in, run_of, run_of_name, run_until};
pub use text::Text;
