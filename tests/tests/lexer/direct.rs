//! Direct code, in each kind of parser, against the table scanner and the oracle.

use crate::oracle::Oracle;
use crate::random;
use crate::support::*;
use sentential::__private::Lexeme;
use sentential::{Error, ErrorKind, Span, grammar};
use sentential_core::lexer::{Definition, Pattern};
use sentential_tests::random::Rng;

type Tokens = Vec<(u16, Span)>;
type Parse = fn(&str) -> Result<Tokens, Error<std::convert::Infallible>>;

/// The tokens, or the start of the first invalid one. An error's span may take in later ones.
fn outcome(lexemes: &[Lexeme]) -> Result<Tokens, usize> {
    let token = |&Lexeme { kind, start, end }: &Lexeme| match kind.0 {
        INVALID => Err(start),
        _ => Ok((kind.0, Span { start, end })),
    };
    lexemes.iter().map(token).collect()
}

fn compare(definition: &Definition, parsers: &[Parse], pieces: &[&str]) {
    let (lexicon, oracle) = (lexicon(definition), Oracle::new(definition));
    let mut rng = Rng::new(5);
    let mut seen = vec![false; definition.patterns.len()];
    for round in 0..3_000 {
        let input = random::text(&mut rng, pieces, 6);
        let lexemes = read_all(&mut text_source(lexicon, &input), &[]);
        if round % 20 == 0 {
            oracle.check_all(&input, &lexemes);
        }
        let wanted = outcome(&lexemes);
        for parse in parsers {
            let found = parse(&input).map_err(|error| {
                assert_eq!(*error.kind(), ErrorKind::InvalidToken, "{input:?}");
                error.span().start
            });
            assert_eq!(found, wanted, "{input:?}");
        }
        for (kind, _) in wanted.unwrap_or_default() {
            seen[usize::from(kind) - 1] = true;
        }
    }
    for (pattern, seen) in definition.patterns.iter().zip(seen) {
        assert!(seen || pattern.token.is_none(), "no input had {}", pattern.name);
    }
}

fn pattern(source: &str, text: &str, close: Option<&str>, then: Option<&str>) -> Pattern {
    let pattern = match close {
        Some(close) => delimited(text, close, false),
        None if source.starts_with('r') => regex(text),
        None => literal(text),
    };
    let scanner = then.and_then(|name| if name == "up_to_c" { UP_TO_C } else { ONE_BYTE });
    Pattern { scanner, ..pattern }
}

/// A test of one set of tokens, which are numbered from one, on texts made of some pieces.
macro_rules! lexer {
    ($test:ident { $($patterns:tt)* } $pieces:expr) => {
        #[test]
        fn $test() {
            let parsers: [Parse; 3] = [
                lexer!(@parser (lalr) $($patterns)*),
                lexer!(@parser (ll1) $($patterns)*),
                lexer!(@parser (lalr, optimize = size) $($patterns)*),
            ];
            compare(&lexer!(@definition $($patterns)*), &parsers, &$pieces);
        }
    };
    (@parser ($($option:tt)*)
        $($kind:literal $name:ident = $text:tt $(.. $close:tt)? $(then $then:ident)?;)*
        skips $($skip:tt $(.. $skip_close:tt)?),*
    ) => {{
        grammar! {
            #[parser($($option)*)]
            #[allow(unused)] struct Parser;
            $(token $name = $text $(.. $close)? $(then $then)?;)*
            $(skip $skip $(.. $skip_close)?;)*
            pub rule all -> Tokens { one* }
            rule one -> (u16, Span) { $(_@at:$name => ($kind, at),)* }
        }
        |input| Parser.parse_all(input)
    }};
    (@definition
        $($kind:literal $name:ident = $text:tt $(.. $close:tt)? $(then $then:ident)?;)*
        skips $($skip:tt $(.. $skip_close:tt)?),*
    ) => {
        definition([
            $(pattern(
                stringify!($text),
                $text,
                None$(.or(Some($close)))?,
                None$(.or(Some(stringify!($then))))?,
            ),)*
            $(skip(pattern(stringify!($skip), $skip, None$(.or(Some($skip_close)))?, None)),)*
        ])
    };
}

lexer!(strings_and_numbers {
    1 STRING = r#""([^"\\\x00-\x1F]|\\["\\n]|\\u[0-9a-fA-F]{4})*""#;
    2 NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    3 DOT = ".";
    4 DOTS = "...";
    5 E = "e";
    6 MINUS = "-";
    skips r"[ \t\r\n]+"
} [
    "\"", "\"\"", "\"é😀\x7f\"", "\"seven b\"", "\\\"", "\\u00e9", "0", "19", ".", "e", "-", " ",
    "\n", "\r\n    ", "/", ":",
]);

lexer!(keywords_beside_unicode_names {
    1 NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    2 IF = "if";
    3 IN = "in";
    4 INTO = "into";
    5 NOT_IN = "not in";
    6 ARROW = "→";
    7 BANG = r"[a-z]+!";
    skips r"\s+", r"#[^\n]*"
} ["i", "f", "n", "to", "not ", "in", " ", "\u{a0}", "\n", "#", "é", "→", "!", "_", "1", "\u{feff}"]);

lexer!(keywords_beside_ascii_names {
    1 NAME = r"[a-z]+";
    2 DO = "do";
    3 DONE = "done";
    4 DO_2 = "do2";
    5 D_DASH = "d-";
    6 TWO = "2";
    7 NEWLINE = "\n";
    skips r"\s+"
} ["d", "o", "do", "ne", "2", "d-", " ", "\n", "z", "`", "{"]);

lexer!(names_longer_than_a_vector {
    1 NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    2 VARIABLE = r"\$[A-Za-z0-9_$]*";
    3 OTHER = r"[/:@\[`{\x7Fé]";
    skips " "
} ["a", "zA_Z09", "fifteen_letters", "$", " ", "/", ":", "@", "[", "`", "{", "\x7f", "é", "\x10"]);

lexer!(backing_up {
    1 ZERO = "0";
    2 ONE = "1";
    3 BINARY = r"[01]+b";
    4 SLASH = "/";
    5 STAR = "*";
    skips r"/\*([^*]|\*+[^*/])*\*+/"
} ["0", "1", "01", "b", "/", "*", "/*", "*/", "/*é*/"]);

lexer!(loops_with_several_entries {
    1 TANGLE = r"x(a(ba)*b?|b(ab)*a?)y";
    2 SUFFIX = r"[ab]*a[ab]{3}";
    3 LETTER = r"[abxy]";
    skips " "
} ["x", "a", "b", "ab", "y", " ", "xaby"]);

lexer!(any_character_outside_ascii {
    1 TEXT = r"[^',]+";
    2 CHARACTER = r"'.'";
    3 QUOTE = "'";
    skips ","
} ["\u{feff}", "é", "😀", "a", "'", ",", "\n", "\0", "\x7f"]);

lexer!(openers {
    1 LONG = r"\[=*\[" then up_to_c;
    2 ESCAPE = "\\" then one_byte;
    3 BRACKET = "[";
    4 QUOTED = "«" .. "»";
    5 TAG = "<" .. ">>";
    6 OTHER = r"[=c>é]";
    skips "{-" .. "-}"
} ["[", "[[", "=", "c", "\\", "é", "«", "»", "«é»", "<", ">", ">>", "{-", "-}", "{--}"]);

lexer!(a_token_too_large_for_direct_code {
    1 LARGE = r"x[ab]*a[ab]{8}";
    2 LETTER = r"[abx]";
    skips " "
} ["x", "a", "b", "abab", "bbaa", " "]);
