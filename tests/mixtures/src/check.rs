//! What must hold of a parser on a text. Each check panics if it does not.

use crate::actions::{Log, Node, Parser, Refusal};
use crate::interpret::Interpreter;
use crate::trees::Shown;
use sentential::{Error, ErrorKind, Recovered, Repair, Span};
use sentential_reference::model::{Grammar, Matcher, Pattern, Role};
use sentential_reference::{Asked, Failure, FailureKind, Reference, Success};
use std::ops::Range;

fn failure<E: std::fmt::Debug>(error: &Error<E>) -> Failure {
    let kind = match error.kind() {
        ErrorKind::UnexpectedToken => FailureKind::UnexpectedToken,
        ErrorKind::UnexpectedEnd => FailureKind::UnexpectedEnd,
        ErrorKind::InvalidToken => FailureKind::InvalidToken,
        ErrorKind::Indentation => FailureKind::Indentation,
        ErrorKind::TooDeep => FailureKind::TooDeep,
        other => panic!("{other:?} where no action fails"),
    };
    let expected = error.expected().iter().map(|&name| name.to_owned()).collect();
    Failure { kind, span: error.span().into(), expected }
}

/// Compares verdict, value, order of actions, error position and expected set with the reference's,
/// for the whole text and for its prefix.
pub fn against_reference(
    parser: &dyn Parser,
    algorithm: &str,
    grammar: &Grammar,
    reference: &Reference,
    text: &str,
) {
    let wanted = reference.parse(text);
    let end = wanted.as_ref().map_or(0, |success| success.end);
    let lookahead = crate::lookahead(grammar, algorithm);
    let is_general = crate::is_general(grammar, algorithm);
    let check = |run: Run, wanted, is_prefix| {
        let sight = Sight { reference, text, is_prefix, lookahead };
        let mut wanted = sight.choose(wanted, run);
        if is_general && grammar.has_conditions() {
            wanted = wanted.map_err(|first| sight.choose_past_answer(first, run));
        }
        compare(run, lookahead, grammar, &wanted);
    };
    check(&|log| parser.parse(text, log).map(|node| (node, end)), wanted, false);
    if grammar.has_prefix {
        check(&|log| parser.parse_prefix(text, log), reference.parse_prefix(text), true);
    }
}

/// What a parser can see of a text from a token that is too deep, or whose answer is wrong.
struct Sight<'a> {
    reference: &'a Reference<'a>,
    text: &'a str,
    is_prefix: bool,
    lookahead: usize,
}

impl Sight<'_> {
    /// The syntax error that the manual allows in place of `TooDeep` at the token `deep`.
    fn error(&self, deep: &Range<usize>) -> Option<Failure> {
        self.reference.error_in_sight(self.text, self.is_prefix, deep, self.lookahead)
    }

    /// Gives that syntax error if the parser does not report a wanted `TooDeep`, and else `wanted`.
    fn choose(&self, wanted: Result<Success, Failure>, run: Run) -> Result<Success, Failure> {
        wanted.map_err(|wanted| {
            let is_missed = wanted.kind == FailureKind::TooDeep
                && run(&mut Log::new(usize::MAX)).is_err_and(|it| !is_too_deep(&it));
            is_missed.then(|| self.error(&wanted.span)).flatten().unwrap_or(wanted)
        })
    }

    /// Gives the parser's error if the manual allows it in place of `first`, and else `first`.
    fn choose_past_answer(&self, first: Failure, run: Run) -> Failure {
        let found = run(&mut Log::new(usize::MAX)).err().map(|error| failure(&error));
        let later = self.reference.error_past_answer(self.text, self.is_prefix);
        let is_allowed = |found: &Failure| {
            Some(found) == later.as_ref() || self.is_of_one_reading(found, &first)
        };
        found.filter(is_allowed).unwrap_or(first)
    }

    /// Whether `found` is the error `first` at a wrong answer, as one reading of a fork has it. The
    /// condition was asked after the actions of that reading, when the others were gone.
    fn is_of_one_reading(&self, found: &Failure, first: &Failure) -> bool {
        self.reference.wrong_answer(self.text, self.is_prefix).is_some_and(|(span, answer)| {
            (found.kind, &found.span, &first.span) == (first.kind, &span, &span)
                && found.expected.contains(&answer)
                && found.expected.is_subset(&first.expected)
        })
    }
}

fn is_too_deep(error: &Error<Refusal>) -> bool {
    *error.kind() == ErrorKind::TooDeep
}

/// Whether `deep` is `TooDeep`, and `other` is the syntax error that the manual allows a parser
/// with this lookahead to report in its place.
pub fn replaces_too_deep(
    other: &Error<Refusal>,
    deep: &Error<Refusal>,
    lookahead: usize,
    reference: &Reference,
    text: &str,
) -> bool {
    let sight = Sight { reference, text, is_prefix: false, lookahead };
    is_too_deep(deep) && sight.error(&deep.span().into()) == Some(failure(other))
}

type Run<'a> = &'a dyn Fn(&mut Log) -> Result<(Node, usize), Error<Refusal>>;

fn compare(run: Run, lookahead: usize, grammar: &Grammar, wanted: &Result<Success, Failure>) {
    let is_general = lookahead == usize::MAX;
    let looks_ahead = lookahead > 1 && !is_general;
    let mut log = Log::new(usize::MAX);
    let found = run(&mut log).map_err(|error| failure(&error));
    match (found, wanted) {
        // The reference counts only brackets. Other depth is compared among the algorithms, and with
        // arms that are written out by hand.
        (Err(found), _) if found.kind == FailureKind::TooDeep && grammar.brackets.is_none() => {
            assert!(grammar.max_depth.is_some());
            assert!(wanted.as_ref().err().is_none_or(|error| found.span.end <= error.span.start));
        }
        // Lookahead takes a later token as any of its answers, so it may fail only after a wrong one.
        (Err(found), Err(wanted)) if looks_ahead && grammar.has_conditions() => {
            assert!(wanted.span.start <= found.span.start, "{found:?}, {wanted:?}");
        }
        (Ok((_, end)), Ok(wanted)) if wanted.is_tied => assert_eq!(end, wanted.end),
        (Ok((node, found_end)), Ok(Success { value, actions, asked, end, .. })) => {
            assert_eq!((&node.0, found_end), (value, *end));
            let is_in_time = |(found, wanted): (&usize, &Asked)| {
                let earliest =
                    if looks_ahead { Some(0) } else { wanted.before_fork.filter(|_| is_general) };
                (earliest.unwrap_or(*wanted.actions.start())..=*wanted.actions.end())
                    .contains(found)
            };
            assert!(
                log.asked().len() >= asked.len() && log.asked().iter().zip(asked).all(is_in_time),
                "{:?}, {asked:?}",
                log.asked()
            );
            assert_eq!(log.labels, Vec::from_iter(actions.iter().map(|(label, _)| label.as_str())));
            for (index, (label, span)) in actions.iter().enumerate().step_by(1 + actions.len() / 4)
            {
                let error = run(&mut Log::new(index)).expect_err("a failed action");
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
pub fn recovery(parser: &Interpreter, text: &str) {
    // Without a reference, nothing tells how many tokens lie between the two errors.
    let looks_ahead = parser.spec.options.algorithm.lookahead() > 1 || parser.spec.has_forks();
    recovery_with(parser, text, &|error, deep| {
        looks_ahead
            && is_too_deep(deep)
            && !is_too_deep(error)
            && deep.span().end <= error.span().start
    });
}

/// Checks [`recovery`], where `replaces_too_deep` tells whether `parse` may report its first
/// argument although recovery finds the second.
pub fn recovery_with(
    parser: &Interpreter,
    text: &str,
    replaces_too_deep: &dyn Fn(&Error<Refusal>, &Error<Refusal>) -> bool,
) {
    let (mut parse_log, mut recover_log) = (Log::new(usize::MAX), Log::new(usize::MAX));
    let (parsed, recovered) =
        (parser.parse(text, &mut parse_log), parser.recover(text, &mut recover_log));
    match parsed {
        Ok(node) => assert_eq!(
            (Some(node), &[][..], parse_log.asked(), parse_log.labels),
            (recovered.value, &recovered.errors[..], recover_log.asked(), recover_log.labels)
        ),
        // An `error` arm takes the tokens that were looked at, and may meet a wrong answer there.
        Err(error)
            if parser.spec.has_conditions()
                && (parser.spec.options.algorithm.lookahead() > 1 || parser.spec.has_forks()) =>
        {
            assert!(recovered.errors[0].span().start <= error.span().start);
        }
        // Recovery goes on to take the tokens that were looked at, and finds the one that is too deep.
        Err(error) if replaces_too_deep(&error, &recovered.errors[0]) => {
            assert_eq!(recovered.errors.len(), 1);
        }
        Err(error) => assert_eq!(recovered.errors.first().map(failure), Some(failure(&error))),
    }
    let is_in_text = |span: Span| {
        if parser.spec.is_bytes() {
            text.as_bytes().get(span.start..span.end).is_some()
        } else {
            text.get(span.start..span.end).is_some()
        }
    };
    for error in &recovered.errors {
        assert!(is_in_text(error.span()), "{error:?}");
        assert!(!error.render("input", text).to_string().is_empty());
        for repair in error.repairs() {
            match *repair {
                Repair::Insert { at, .. } => assert!(is_in_text((at..at).into()), "{error:?}"),
                Repair::Delete { span } => assert!(is_in_text(span), "{error:?}"),
                _ => unreachable!("a new kind of repair"),
            }
        }
    }
    // A character may bring an `indent` with it, and a repair at the end may be too deep.
    assert!(recovered.errors.len() <= 2 * text.len() + 2, "{:?}", recovered.errors);

    // After a failed action, the syntax errors are still those of the text. But conditions can no
    // longer be asked.
    let after_failure = parser.recover(text, &mut Log::new(1)).errors;
    let syntax_errors = after_failure.iter().filter(|it| !matches!(it.kind(), ErrorKind::User(_)));
    if !parser.spec.has_conditions() {
        assert_eq!(Vec::from_iter(syntax_errors), Vec::from_iter(&recovered.errors));
    }
}

/// Recovery gives a value, but in the cases that the manual lists. Tells which case it was.
///
/// `rest` is a text that is known to make `text` valid, if there is one.
pub fn completion(
    parser: &dyn Parser,
    grammar: &Grammar,
    text: &str,
    rest: Option<&str>,
) -> Completion {
    let Recovered { value, errors } = parser.recover(text, &mut Log::new(usize::MAX));
    if value.is_some() {
        return Completion::Value;
    }
    if let Some(ErrorKind::TooDeep | ErrorKind::TooAmbiguous) = errors.last().map(Error::kind) {
        return Completion::PastLimit;
    }
    // No drawn `extern` token has a placeholder, so those with values cannot be inserted.
    let may_be_needed = |pattern: &Pattern| {
        let base = match pattern.matcher {
            Matcher::Conditional(base) => &grammar.patterns[base],
            _ => pattern,
        };
        let is_in_rest =
            |it: &str| matches!(base.matcher, Matcher::Literal(own) if it.contains(own));
        pattern.role == Role::Converted && rest.is_none_or(is_in_rest)
    };
    assert!(
        grammar.is_extern && grammar.patterns.iter().any(may_be_needed),
        "no value: {errors:?}"
    );
    Completion::LacksPlaceholder
}

/// How recovery has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completion {
    Value,
    /// The input is too deep or too ambiguous.
    PastLimit,
    LacksPlaceholder,
}

/// Recovery takes the tokens that a fork has read, so it may find the wrong answer or the token that
/// is too deep, which `parse` has passed. Otherwise its first error is that of `parse`.
pub fn recovery_past_answer(parser: &Interpreter, reference: &Reference, text: &str) {
    let parsed = parser.parse(text, &mut Log::new(usize::MAX)).err().as_ref().map(failure);
    let found = parser.recover(text, &mut Log::new(usize::MAX)).errors.first().map(failure);
    let sight = Sight { reference, text, is_prefix: false, lookahead: usize::MAX };
    let is_passed =
        |it: &Failure| it.kind == FailureKind::TooDeep && sight.error(&it.span).is_some();
    if found != parsed && !found.as_ref().is_some_and(is_passed) {
        let first = reference.parse(text).err();
        let is_narrower = |(found, first)| sight.is_of_one_reading(found, first);
        assert!(
            found == first || found.as_ref().zip(first.as_ref()).is_some_and(is_narrower),
            "{found:?}"
        );
    }
}

/// The syntax tree is sound and has the errors of recovery. If there are none, its shape and its
/// views are those of the reference, whose bindings are the ones that actions get.
pub fn tree(parser: &Interpreter, reference: &Reference, text: &str) -> Option<Shown> {
    let tree = parser.tree(text, &mut Log::new(usize::MAX))?;
    let errors = parser.recover(text, &mut Log::new(usize::MAX)).errors;
    with_tree(parser, text);
    assert_eq!(
        Vec::from_iter(tree.errors.iter().map(failure)),
        Vec::from_iter(errors.iter().map(failure))
    );
    if errors.is_empty()
        && let Some(shape) = reference.shape(text, &|kind, name| parser.gives_elements(kind, name))
    {
        assert_eq!(tree.shape, shape);
    }
    Some(tree)
}

/// One pass gives what `recover` and `tree` give apart, also if an action fails.
pub fn with_tree(parser: &dyn Parser, text: &str) {
    for allowance in [usize::MAX, 2] {
        let (mut log, mut log_apart) = (Log::new(allowance), Log::new(allowance));
        let Some((recovered, tree)) = parser.recover_with_tree(text, &mut log) else { return };
        assert_eq!(recovered, parser.recover(text, &mut log_apart));
        assert_eq!((log.asked(), log.labels), (log_apart.asked(), log_apart.labels));
        assert_eq!(Some(tree), parser.tree(text, &mut Log::new(allowance)));
    }
}

/// A parser that pauses in front of each token gives what it gives in one run.
pub fn pauses(parser: &Interpreter, text: &str) {
    let (mut log, mut whole_log) = (Log::new(usize::MAX), Log::new(usize::MAX));
    let (result, pauses) = parser.parse_in_pieces(text, &mut log);
    assert!(pauses > 0);
    assert_eq!(result, parser.parse(text, &mut whole_log));
    assert_eq!((log.asked(), log.labels), (whole_log.asked(), whole_log.labels));
}

/// Runs `check`, and says what it was run on if it panics.
pub fn case(describe: impl FnOnce() -> String, check: impl FnOnce()) {
    if let Err(panic) = std::panic::catch_unwind(std::panic::AssertUnwindSafe(check)) {
        eprintln!("{}", describe());
        std::panic::resume_unwind(panic);
    }
}
