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
//! This crate is `no_std` and needs only `alloc`. The `miette` feature makes [`Error`] a
//! `miette::Diagnostic`. The manual is in the `docs` folder of the repository.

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
mod map;
#[allow(missing_docs, reason = "hidden from users")]
mod recovery;
#[allow(missing_docs, reason = "hidden from users")]
mod source;
mod span;
#[allow(missing_docs, reason = "hidden from users")]
mod tokens;
#[allow(missing_docs, reason = "hidden from users")]
mod values;

pub use error::{Error, ErrorKind, Recovered, Repair};
/// Declares a parser: a struct, then its tokens, precedence lines and rules in any order.
///
/// Each rule `x` that has a visibility gives the struct two methods:
///
/// ```text
/// fn parse_x<'input>(&mut self, input: &'input str) -> Result<T, Error<E>>;
/// fn recover_x<'input>(&mut self, input: &'input str) -> Recovered<T, E>;
/// ```
///
/// With `#[prefix]` it also gets `parse_x_prefix`, which reads only as far as the input can go on.
///
/// | Item | Meaning |
/// | --- | --- |
/// | `#[parser(lalr)] struct P;` | The parser, which actions see as `self`. The algorithm is `ielr` (the default), `glr`, `lalr`, `slr`, `lr0`, `lr1`, `lr(k)`, `ll1` or `ll(k)` |
/// | `type Error = E;` | What `?` in an action converts to |
/// | `token NAME = r"regex";` | A token whose value is its text |
/// | `token NUM: u8 = t:r"[0-9]" => t.parse()?;` | A token with a value |
/// | `skip r"\s+";` | Text between tokens |
/// | `pattern DIGIT = r"[0-9]";` | A piece of regex, used as `(?&DIGIT)` |
/// | `token TYPE = t:NAME if self.is_type(t);` | A token that depends on the parser's state |
/// | `layout { newline = NEWLINE }` | Tokens for line ends and indentation |
/// | `extern Tok { "+" = Tok::Plus }` | Tokens from another lexer |
/// | `left "+" "-";` | A precedence level; also `right`, `nonassoc`, `precedence`. Later lines bind tighter |
/// | `rule x -> T { symbols => action, }` | A rule |
///
/// | Symbol | Value |
/// | --- | --- |
/// | `"if"`, `r"[a-z]+"` | The text of a literal or a regex |
/// | `NAME` | That of the token or rule |
/// | `X?` | An `Option` |
/// | `X*`, `X+`, `X ** ","`, `X ++ ","` | A `Vec`; `**?` and `++?` allow a last separator |
/// | `(A B)`, `(A \| B)`, `()` | Those of the parts that are not literals |
/// | `x:X`, `x@at:X` | Binds the value, or the value and its [`Span`] |
///
/// The [crate's front page](crate) has an example.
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
    pub use crate::values::{list_of, pop, span, top, unlikely};
    pub use sentential_format::lexicon::{ACTING_SKIPS, Change, Layout, Lexicon};
    pub use sentential_format::tables::{NONE, Tables};

    pub use alloc::vec::Vec;
}
