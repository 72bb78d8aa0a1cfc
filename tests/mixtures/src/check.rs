//! What must hold of a parser on a text. Each check panics if it does not.

use crate::actions::{Log, Parser, Refusal};
use sentential::{Error, ErrorKind, Repair, Span};
use sentential_reference::model::Grammar;
use sentential_reference::{Failure, FailureKind, Success};

fn failure(error: &Error<Refusal>) -> Failure {
    let kind = match error.kind() {
        ErrorKind::UnexpectedToken => FailureKind::UnexpectedToken,
        ErrorKind::UnexpectedEnd => FailureKind::UnexpectedEnd,
        ErrorKind::InvalidToken => FailureKind::InvalidToken,
        ErrorKind::TooDeep => FailureKind::TooDeep,
        other => panic!("{other:?} where no action fails"),
    };
    let expected = error.expected().iter().map(|&name| name.to_owned()).collect();
    Failure { kind, span: error.span().into(), expected }
}

/// Compares verdict, value, order of actions, error position and expected set with the reference's.
pub fn against_reference(
    parser: &dyn Parser,
    grammar: &Grammar,
    text: &str,
    wanted: &Result<Success, Failure>,
) {
    let mut log = Log::new(usize::MAX);
    let found = parser.parse(text, &mut log).map_err(|error| failure(&error));
    match (found, wanted) {
        // Where the grammar recurses without brackets, the manual leaves the choice of openers
        // open.
        (Err(found), _) if found.kind == FailureKind::TooDeep && grammar.brackets.is_none() => {
            assert!(grammar.max_depth.is_some());
            assert!(wanted.as_ref().err().is_none_or(|error| found.span.end <= error.span.start));
        }
        (Ok(node), Ok(Success { value, actions })) => {
            assert_eq!(node.0, *value);
            assert_eq!(log.labels, Vec::from_iter(actions.iter().map(|(label, _)| label.as_str())));
            for (index, (label, span)) in actions.iter().enumerate().step_by(1 + actions.len() / 4)
            {
                let error = parser.parse(text, &mut Log::new(index)).expect_err("a failed action");
                assert_eq!(
                    (error.kind(), error.span()),
                    (&ErrorKind::User(label.clone()), span.clone().into())
                );
            }
        }
        (found, wanted) => assert_eq!(found.err().as_ref(), wanted.as_ref().err()),
    }
}

/// Recovery ends, agrees with `parse` up to the first error, and makes repairs that fit the text.
pub fn recovery(parser: &dyn Parser, text: &str) {
    let (mut parse_log, mut recover_log) = (Log::new(usize::MAX), Log::new(usize::MAX));
    let (parsed, recovered) =
        (parser.parse(text, &mut parse_log), parser.recover(text, &mut recover_log));
    match parsed {
        Ok(node) => assert_eq!(
            (Some(node), &[][..], parse_log),
            (recovered.value, &recovered.errors[..], recover_log)
        ),
        Err(error) => assert_eq!(recovered.errors.first().map(failure), Some(failure(&error))),
    }
    let is_in_text = |span: Span| text.get(span.start..span.end).is_some();
    for error in &recovered.errors {
        assert!(is_in_text(error.span()), "{error:?}");
        assert!(!error.render("input", text).to_string().is_empty());
        for repair in error.repairs() {
            match *repair {
                Repair::Insert { at, .. } => assert!(text.is_char_boundary(at), "{error:?}"),
                Repair::Delete { span } => assert!(is_in_text(span), "{error:?}"),
                _ => unreachable!("a new kind of repair"),
            }
        }
    }
    assert!(recovered.errors.len() <= text.len() + 1, "{:?}", recovered.errors);

    // After a failed action, the syntax errors are still those of the text.
    let after_failure = parser.recover(text, &mut Log::new(1)).errors;
    let syntax_errors = after_failure.iter().filter(|it| !matches!(it.kind(), ErrorKind::User(_)));
    assert_eq!(Vec::from_iter(syntax_errors), Vec::from_iter(&recovered.errors));
}

/// Runs `check`, and says what it was run on if it panics.
pub fn case(describe: impl FnOnce() -> String, check: impl FnOnce()) {
    if let Err(panic) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(check)) {
        eprintln!("{}", describe());
        std::panic::resume_unwind(panic);
    }
}
