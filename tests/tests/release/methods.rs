//! The generated methods: their signatures, for text and for extern tokens, and their visibility.

use outer::inner::Text;
use sentential::{Error, ErrorKind, Recovered, Repair, grammar};
use std::num::ParseIntError;
use std::ops::Range;

mod outer {
    pub mod inner {
        sentential::grammar! {
            pub struct Text;
            pub rule word -> &str { r"[a-z]+" }
            pub(crate) rule unit { word }
            pub(super) rule near { word }
            rule hidden { word }
            pub(in crate::methods) rule path { hidden }
        }
    }

    #[test]
    fn restricted_methods_are_visible_within_their_scope() {
        assert_eq!(inner::Text.parse_near("a"), Ok(()));
        assert_eq!(inner::Text.recover_near("a").value, Some(()));
    }
}

#[test]
fn other_methods_are_absent_or_out_of_sight() {
    // A trait's method is chosen only if no inherent one of its name is visible.
    macro_rules! falls_back {
        ($($method:ident)+) => {
            trait Fallback {
                $(fn $method(&mut self, _: &str) -> bool { true })+
            }
            impl Fallback for Text {}
            $(assert!(Text.$method("a"));)+
        };
    }
    falls_back! { parse_near recover_near parse_hidden recover_hidden }
}

/// Not `Clone`, which a token need not be.
enum Tok<'a> {
    Plus,
    Name(&'a str),
}

grammar! {
    struct Sum;
    extern Tok<'input> {
        "+" = Tok::Plus,
        SUM = Tok::Name(s) if s == "sum",
        #[name = "name"] #[placeholder = "_"] NAME: &'input str = Tok::Name(s) => s,
    }
    pub rule sum -> Vec<&'input str> { SUM names:NAME ++ "+" => names }
}

grammar! {
    struct Digit;
    type Error = u32;
    type LexError = u8;
    extern char { DIGIT: char = c @ '0'..='9' => c }
    pub rule digit -> char { DIGIT }
}

grammar! {
    struct Number;
    type Error = ParseIntError;
    token NUM: u8 = text:r"[0-9]+" => text.parse()?;
    pub rule number -> u8 { NUM }
}

signatures! {
    Text::parse_word => for<'i> fn(&mut Text, &'i str) -> Result<&'i str, Error>;
    Text::recover_word => for<'i> fn(&mut Text, &'i str) -> Recovered<&'i str>;
    Text::parse_unit, Text::parse_path => fn(&mut Text, &str) -> Result<(), Error>;
    Text::recover_unit, Text::recover_path => fn(&mut Text, &str) -> Recovered<()>;
    Number::parse_number => fn(&mut Number, &str) -> Result<u8, Error<ParseIntError>>;
    Number::recover_number => fn(&mut Number, &str) -> Recovered<u8, ParseIntError>;
}

fn _extern_tokens<'i, X, A, B, C, D>(a: [A; 2], b: [B; 2], c: [C; 2], d: [D; 2])
where
    A: IntoIterator<Item = (Tok<'i>, Range<usize>)>,
    B: IntoIterator<Item = (Result<Tok<'i>, X>, Range<usize>)>,
    C: IntoIterator<Item = (char, Range<usize>)>,
    D: IntoIterator<Item = (Result<char, u8>, Range<usize>)>,
{
    let ([a, e], [b, f], [c, g], [d, h]) = (a, b, c, d);
    let _: [Result<Vec<&'i str>, Error>; 2] = [Sum::parse_sum(&mut Sum, a), Sum.parse_sum(b)];
    let _: [Recovered<Vec<&'i str>>; 2] = [Sum::recover_sum(&mut Sum, e), Sum.recover_sum(f)];
    let _: [Result<char, Error<u32>>; 2] = [Digit.parse_digit(c), Digit.parse_digit(d)];
    let _: [Recovered<char, u32>; 2] = [Digit.recover_digit(g), Digit.recover_digit(h)];
}

#[test]
fn extern_tokens() {
    let tokens = || [(Tok::Name("sum"), 0..3), (Tok::Name("a"), 4..5), (Tok::Plus, 5..6)];
    let error = Sum.parse_sum(tokens()).unwrap_err();
    assert_eq!((error.kind(), error.expected()), (&ErrorKind::UnexpectedEnd, &["name"][..]));
    let Recovered { value, errors } = Sum.recover_sum(tokens());
    assert_eq!(value, Some(vec!["a", "_"]));
    assert_eq!(errors[0].repairs(), [Repair::Insert { token: "name", at: 6 }]);

    let invalid = Sum.parse_sum([(Err::<Tok, _>(()), 0..1)]).unwrap_err();
    assert_eq!(invalid.into_kind(), ErrorKind::InvalidToken);
    assert_eq!(Digit.parse_digit([('7', 0..1)]), Ok('7'));
    assert_eq!(Digit.parse_digit([(Err(3), 0..1)]).unwrap_err().into_kind(), ErrorKind::User(3));
}
