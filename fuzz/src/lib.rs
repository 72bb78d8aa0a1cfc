//! What must hold of any parser on any input.

use sentential::{Error, Recovered, Repair, Span};
use std::fmt::{Debug, Display};

/// Compares `parse_x`, which is direct code, with `recover_x`, which runs on the tables.
pub fn check<T: PartialEq, E: Debug + Display + PartialEq>(
    text: &str,
    parsed: Result<T, Error<E>>,
    Recovered { value, errors }: Recovered<T, E>,
) {
    match parsed {
        Ok(tree) => assert!(errors.is_empty() && value == Some(tree)),
        Err(error) => {
            let first = &errors[0];
            assert_eq!((error.kind(), error.span()), (first.kind(), first.span()));
            assert_eq!(error.expected(), first.expected());
        }
    }
    let failed = |error: &Error<E>| matches!(error.kind(), sentential::ErrorKind::User(_));
    assert_eq!(value.is_none(), errors.iter().any(failed), "{errors:?}");

    let mut repaired_to = 0;
    for error in &errors {
        assert!(text.get(error.span().start..error.span().end).is_some());
        assert_eq!(error.repairs().is_empty(), failed(error), "{error:?}");
        for repair in error.repairs() {
            let span = match *repair {
                Repair::Insert { at, .. } => Span { start: at, end: at },
                Repair::Delete { span } => span,
                _ => unreachable!(),
            };
            assert!(repaired_to <= span.start && text.get(span.start..span.end).is_some());
            repaired_to = span.end;
        }
        let rendered = error.render("input", text).to_string();
        assert!(
            rendered.len() < 5_000 && !rendered.contains(|c: char| c.is_control() && c != '\n')
        );
    }
}
