//! Errors as `miette` diagnostics.

use super::{Error, ErrorKind, Repair};
use alloc::boxed::Box;
use alloc::format;
use core::fmt::{Debug, Display};
use miette::{Diagnostic, LabeledSpan};

/// A longer repair is labelled only in part.
const MAX_LABELLED_REPAIRS: usize = 4;

/// The error holds no source. Add it with `miette::Report::with_source_code`.
impl<E: Debug + Display> Diagnostic for Error<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.span();
        let text = match self.kind() {
            ErrorKind::UnexpectedToken if self.0.report.is_unmatched() => "closes nothing",
            ErrorKind::UnexpectedToken => "unexpected token",
            ErrorKind::UnexpectedEnd => "the input ends here",
            ErrorKind::InvalidToken => "not a token",
            ErrorKind::TooDeep => "too deep",
            ErrorKind::TooAmbiguous => "too ambiguous from here on",
            ErrorKind::Indentation => "this indentation",
            ErrorKind::User(_) => "here",
        };
        let primary = LabeledSpan::new_primary_with_span(Some(text.into()), span.start..span.end);
        let mut missing = self.0.report.missing.iter();
        let repairs =
            self.repairs()[..self.0.report.described].iter().filter_map(
                move |repair| match *repair {
                    Repair::Insert { at, .. } => {
                        Some(LabeledSpan::at(at..at, format!("missing {}", missing.next()?)))
                    }
                    Repair::Delete { span: skipped } if skipped == span => None,
                    Repair::Delete { span } => {
                        Some(LabeledSpan::at(span.start..span.end, "skipped"))
                    }
                },
            );
        let second =
            self.0.report.second_label().map(|(at, text)| LabeledSpan::at(at.start..at.end, text));
        Some(Box::new(
            [primary].into_iter().chain(second).chain(repairs.take(MAX_LABELLED_REPAIRS)),
        ))
    }
}
