//! What a parser gives for bad input.

mod cause;
mod gap;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod position;
mod render;
mod report;
mod summary;

pub(crate) use cause::Cause;
pub(crate) use gap::WrongGap;
pub(crate) use render::render_all;
pub(crate) use report::{Opener, Report};

use crate::Span;
use crate::actions::Failure;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
use sentential_format::kind::Kind;

/// An error in the input, or one that an action returned. `E` is the grammar's `type Error`.
///
/// It does not borrow the input. `Display` gives one line without the position.
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = Infallible>(Box<Parts<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Parts<E> {
    kind: ErrorKind<E>,
    report: Report,
}

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind<E = Infallible> {
    /// A token that cannot continue the input before it.
    UnexpectedToken,
    /// The input stops short. The span is empty and sits at its end.
    UnexpectedEnd,
    /// Text that is no token, or an `Err` from another lexer.
    InvalidToken,
    /// The input nests deeper than `max_depth`.
    TooDeep,
    /// An action failed, or another lexer did and the grammar has a `type LexError`.
    User(E),
    /// Under `layout`, a line returns to no open level, or its meaning depends on the width of a
    /// tab. The span is the line's indentation.
    Indentation,
    /// Following all the readings of a fork takes more work than a parse may spend. The span is the
    /// token at which they part.
    TooAmbiguous,
}

/// One change that recovery made to the tokens of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// A missing token was supplied.
    Insert {
        /// The token, as [`Error::expected`] shows it.
        token: &'static str,
        /// The byte offset where it belongs: the end of the token before.
        at: usize,
    },
    /// A token was left out, or a run of text that is no token, or all that an `error` stands for.
    Delete {
        /// Its bytes.
        span: Span,
    },
}

/// What a `recover_x` method gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "it may hold errors"]
pub struct Recovered<T, E = Infallible> {
    /// The value of the input as repaired. `None` if an action failed, the input was too deep or
    /// too ambiguous, or no repair was found.
    pub value: Option<T>,
    /// Every error, in the order it was found. Empty exactly when the input is valid.
    pub errors: Vec<Error<E>>,
}

impl<E> Error<E> {
    /// The offending token, or the arm whose action failed.
    pub fn span(&self) -> Span {
        self.0.report.span
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.0.kind
    }

    /// What went wrong, by value, to get at an action's own error.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.0.kind
    }

    /// Exactly the tokens that could have come here, in the grammar's order.
    ///
    /// A literal is in backticks, another token goes by its `#[name]` or its name, and the last may
    /// be `end of input`. The list is empty for `TooDeep`, `TooAmbiguous`, `Indentation` and an
    /// action's error.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.report.expected
    }

    /// The innermost open bracket, or keyword such as `if`, whose closer could have come here.
    ///
    /// Where the indentation of a text shows that a construct within it has taken its closer, it is
    /// the opener of that construct.
    pub fn opener(&self) -> Option<Span> {
        self.0.report.opener.map(|opener| opener.span)
    }

    /// Whether more text at the end could mend it: the input stops short, or stops inside a token or
    /// a comment.
    pub fn is_incomplete(&self) -> bool {
        self.0.report.is_incomplete
    }

    /// What recovery inserted and deleted for this error and for those that only followed from it,
    /// in the order of the input. Where the mistake lies before the error, a tree lists the change there,
    /// and `recover_x` lists the tokens that its actions were given instead.
    pub fn repairs(&self) -> &[Repair] {
        &self.0.report.repairs
    }

    pub(crate) fn user(Failure { error, span }: Failure<E>) -> Self {
        Self(Box::new(Parts { kind: ErrorKind::User(error), report: Report::at(span) }))
    }

    pub(crate) fn set_user_error(&mut self, error: E) {
        self.0.kind = ErrorKind::User(error);
    }
}

/// The kind of what the parser found at a syntax error.
pub fn found_kind<E>(error: &Error<E>) -> Option<Kind> {
    error.0.report.found_kind
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            ErrorKind::User(error) => error.fmt(f),
            _ => self.0.report.fmt(f),
        }
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", self.kind())
            .field("span", &self.span())
            .field("expected", &self.expected())
            .field("repairs", &self.repairs())
            .finish()
    }
}

// An action's error is this one's message, so it is not also its source. That lets `E` be a
// `String` or a boxed error, neither of which implements the trait.
impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
