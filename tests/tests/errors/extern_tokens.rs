//! Tokens from logos that borrow the input and are not `Clone`.

use logos::Logos;
use sentential::{ErrorKind, Recovered};
use std::cell::Cell;

#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    Stray,
    TooLarge,
}

impl std::fmt::Display for LexError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{self:?}")
    }
}

#[derive(Debug)]
struct Owned(u8);

#[derive(Logos, Debug)]
#[logos(skip " ", error = LexError)]
enum Tok<'input> {
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[token("@")]
    Unused,
    #[regex("[a-z]+")]
    Name(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map(Owned).or(Err(LexError::TooLarge)))]
    Number(Owned),
}

macro_rules! settings {
    ($name:ident, $algorithm:tt $(($k:tt))?, $($lex_error:tt)*) => {
        sentential::grammar! {
            #[parser($algorithm $(($k))?)]
            struct $name;
            type Error = LexError;
            $($lex_error)*
            extern Tok<'input> {
                "=" = Tok::Equals,
                ";" = Tok::Semicolon,
                LET = Tok::Name(word) if *word == *"let",
                NAME: &'input str = Tok::Name(name) => name,
                #[placeholder = Owned(0)]
                NUMBER: Owned = Tok::Number(number) => number,
            }
            pub rule all -> Vec<(&'input str, u8)> { setting* }
            rule setting -> (&'input str, u8) { LET name:NAME "=" n:NUMBER ";" => (name, n.0) }
        }
    };
}

settings!(Plain, lalr,);
settings!(Explained, ll1, type LexError = LexError;);

fn lex(source: &str) -> logos::SpannedIter<'_, Tok<'_>> {
    Tok::lexer(source).spanned()
}

#[test]
fn both_shapes_of_item_are_read() {
    let source = "let a = 1; let b = 2;";
    assert_eq!(Plain.parse_all(lex(source)), Ok(vec![("a", 1), ("b", 2)]));
    let bare: Vec<_> = lex(source).map(|(token, at)| (token.unwrap(), at)).collect();
    assert_eq!(Explained.parse_all(bare), Ok(vec![("a", 1), ("b", 2)]));
}

#[test]
fn each_fault_has_its_kind_and_span() {
    for (source, plain, explained, span) in [
        ("let a = 300;", ErrorKind::InvalidToken, Some(LexError::TooLarge), 8..11),
        ("let # = 1;", ErrorKind::InvalidToken, Some(LexError::Stray), 4..5),
        ("let @ = 1;", ErrorKind::UnexpectedToken, None, 4..5),
        ("let a =   ", ErrorKind::UnexpectedEnd, None, 7..7),
    ] {
        let error = Plain.parse_all(lex(source)).unwrap_err();
        assert_eq!((error.kind(), error.span()), (&plain, span.clone().into()));
        let error = Explained.parse_all(lex(source)).unwrap_err();
        let kind = explained.map_or(plain, ErrorKind::User);
        assert_eq!((error.kind(), error.span()), (&kind, span.into()));
    }
    let error = Plain.parse_all(lex("let a 1")).unwrap_err();
    assert_eq!(error.to_string(), "unexpected NUMBER, expected `=`");
}

#[test]
fn recovery_inserts_only_tokens_with_a_placeholder_and_keeps_each_lexer_error() {
    let Recovered { value, errors } =
        Explained.recover_all(lex("let a = 300#; let b 2; let c = 3 3;"));
    assert_eq!(value.unwrap(), [("a", 0), ("b", 2), ("c", 3)]);
    let kinds: Vec<_> = errors.into_iter().map(sentential::Error::into_kind).collect();
    assert_eq!(kinds[..2], [LexError::TooLarge, LexError::Stray].map(ErrorKind::User));
    assert_eq!(kinds[2..], [ErrorKind::UnexpectedToken, ErrorKind::UnexpectedToken]);

    let recovered = Plain.recover_all(lex("let a = 1; let"));
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}

#[test]
fn the_iterator_is_read_lazily_and_never_past_its_end() {
    let polls = Cell::new(0);
    let counted = |source| {
        polls.set(0);
        let (mut tokens, polls) = (lex(source), &polls);
        std::iter::from_fn(move || {
            polls.set(polls.get() + 1);
            tokens.next()
        })
    };
    assert!(Plain.parse_all(counted("let = a 1 ;")).is_err());
    assert_eq!(polls.get(), 2);
    assert!(Plain.recover_all(counted("let a")).value.is_some());
    assert_eq!(polls.get(), 3);
}
