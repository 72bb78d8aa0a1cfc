//! The mistake behind an error, where recovery has found one.

use crate::Span;
use alloc::format;
use alloc::string::String;

/// A mistake that the error's own token does not show. Tokens go by their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// A closer is missing at this offset.
    Missing(&'static str, usize),
    Extra(&'static str, Span),
}

impl Cause {
    /// The clause that ends the message.
    pub(super) fn clause(self) -> String {
        match self {
            Self::Missing(closer, _) => format!("missing {closer} before it"),
            Self::Extra(closer, _) => format!("extra {closer} before it"),
        }
    }

    /// The place of the mistake and its label, unless that place is the span of the `error`.
    pub(super) fn label(self, error: Span) -> Option<(Span, String)> {
        let label = match self {
            Self::Missing(closer, at) => (Span { start: at, end: at }, format!("missing {closer}")),
            // Any of a run of closers could be left out.
            Self::Extra(closer, span) => (span, format!("extra {closer}, here or earlier")),
        };
        (label.0 != error).then_some(label)
    }
}
