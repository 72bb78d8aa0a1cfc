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
    /// The header in front of the error has no body.
    EmptyBlock,
    /// The error's line has a quote too many or too few.
    StrayQuote,
    /// The word at the span was meant to be this keyword.
    Misspelt(&'static str, Span),
    /// The line that starts with this token belongs to another block than its indentation says.
    Misindented(Span),
    /// A token that starts here lacks its end, and has run on into the next of its kind.
    Unclosed(&'static str, Span),
}

impl Cause {
    /// The clause that ends the message.
    pub(super) fn clause(self) -> String {
        match self {
            Self::Missing(closer, _) => format!("missing {closer} before it"),
            Self::Extra(closer, _) => format!("extra {closer} before it"),
            Self::EmptyBlock => "missing an indented block".into(),
            Self::StrayQuote => "the quotes of this line do not pair up".into(),
            Self::Misspelt(keyword, _) => format!("did you mean {keyword}?"),
            Self::Misindented(_) => "a line is wrongly indented".into(),
            Self::Unclosed(token, _) => format!("unclosed {token} before it"),
        }
    }

    /// The place of the mistake and its label, unless that place is the span of the `error`.
    pub(super) fn label(self, error: Span) -> Option<(Span, String)> {
        let label = match self {
            Self::Missing(closer, at) => (Span { start: at, end: at }, format!("missing {closer}")),
            // Any of a run of closers could be left out.
            Self::Extra(closer, span) => (span, format!("extra {closer}, here or earlier")),
            Self::EmptyBlock | Self::StrayQuote => return None,
            Self::Misspelt(_, span) => (span, self.clause()),
            Self::Misindented(span) => (span, "wrongly indented".into()),
            Self::Unclosed(token, span) => (span, format!("unclosed {token}")),
        };
        (label.0 != error).then_some(label)
    }
}
