use crate::back_ends::failure;
use sentential::ErrorKind;
use std::cell::RefCell;
use std::ops::Range;

/// Borrows, owns, and is not `Clone`.
#[derive(Debug)]
enum Tok<'input> {
    Plus,
    Minus,
    Name(&'input str),
    Text(String),
}

#[derive(Debug, PartialEq)]
struct BadWord;

fn lex(text: &str) -> impl Iterator<Item = (Result<Tok<'_>, BadWord>, Range<usize>)> {
    let mut start = 0;
    text.split(' ').map(move |word| {
        let token = match word {
            "+" => Ok(Tok::Plus),
            "-" => Ok(Tok::Minus),
            "?" => Err(BadWord),
            _ => Ok(word.strip_prefix('\'').map_or(Tok::Name(word), |text| Tok::Text(text.into()))),
        };
        let span = start..start + word.len();
        start = span.end + 1;
        (token, span)
    })
}

under_lr_and_ll! {
    fn patterns_guards_and_values() {
        grammar! {
            struct P;
            extern Tok<'input> {
                "+" = Tok::Plus,
                ASYNC = Tok::Name(s) if s == "async",
                #[name = "a name"] NAME: &'input str = Tok::Name(s) => s,
                TEXT: String = Tok::Text(text) => text,
            }
            pub rule all -> Vec<String> { item ++ "+" }
            rule item -> String { @at ASYNC n:NAME => format!("{n} {}..{}", at.start, at.end), TEXT }
        }
        assert_eq!(P.parse_all(lex("'a + async f")).unwrap(), ["a", "f 5..12"]);
        assert_eq!(P.parse_all([(Tok::Text("b".into()), 0..1)]).unwrap(), ["b"]);
        assert_eq!(failure(P.parse_all(lex("async async"))), (6..11, vec!["a name"]));
        assert_eq!(failure(P.parse_all(lex("'a -"))).0, 3..4);
        assert_eq!(P.parse_all(lex("'a ?")).unwrap_err().kind(), &ErrorKind::InvalidToken);
    }

    fn an_arm_runs_after_the_next_token_is_pulled_and_before_any_other() {
        grammar! {
            struct P<'log> { log: &'log RefCell<String> }
            extern Tok<'input> { "+" = Tok::Plus, NAME: &'input str = Tok::Name(s) => s }
            pub rule sum { name ++ "+" }
            rule name { text:NAME => self.log.borrow_mut().push_str(text) }
        }
        let log = RefCell::new(String::new());
        let tokens = lex("a + b + c").inspect(|_| log.borrow_mut().push('.'));
        assert_eq!(P { log: &log }.parse_sum(tokens), Ok(()));
        assert_eq!(log.into_inner(), "..a..b.c");
    }

    fn lex_errors_become_user_errors() {
        grammar! {
            struct P;
            type Error = Option<BadWord>;
            type LexError = BadWord;
            extern Tok<'input> { "+" = Tok::Plus, "-" = Tok::Minus }
            pub rule signs -> Vec<&'input str> { ("+" | "-")* }
        }
        assert_eq!(P.parse_signs(lex("- +")), Ok(vec!["-", "+"]));
        let error = P.parse_signs(lex("+ ?")).unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::User(Some(BadWord)), (2..3).into()));
    }

    fn recovery_inserts_a_value_only_with_a_placeholder() {
        grammar! {
            struct P;
            extern Tok<'input> {
                SIGN = Tok::Plus | Tok::Minus,
                #[placeholder = "missing"] NAME: &'input str = Tok::Name(s) => s,
                TEXT: String = Tok::Text(text) => text,
            }
            pub rule name -> &'input str { SIGN n:NAME SIGN => n }
            pub rule text -> String { SIGN t:TEXT SIGN => t }
        }
        assert_eq!(P.recover_name(lex("+ -")).value, Some("missing"));
        assert_eq!(P.recover_text(lex("+ -")).value, None);
    }
}
