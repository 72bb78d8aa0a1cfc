//! Faults that lexers are known for.

use sentential::{ErrorKind, Span, grammar};

grammar! {
    struct Digits;
    token BINARY = r"[01]+b";
    pub rule all -> Vec<&'input str> { one* }
    rule one -> &'input str { t:"0" => t, t:"1" => t, BINARY }
}

#[test]
fn there_is_a_way_back_out_of_a_loop() {
    assert_eq!(Digits.parse_all("010"), Ok(vec!["0", "1", "0"]));
    assert_eq!(Digits.parse_all("01b0"), Ok(vec!["01b", "0"]));
}

/// Plain backing up would look at 5 * 10^11 bytes.
#[test]
fn a_million_digits_are_a_million_tokens() {
    let input = "01".repeat(500_000);
    assert_eq!(Digits.parse_all(&input).map(|tokens| tokens.len()), Ok(input.len()));
}

grammar! {
    struct Words;
    skip r"\s+";
    skip r"#[^\n]*";
    skip "{-" .. "-}";
    #[nested] skip "/*" .. "*/";
    token WORD = r"[a-z]+";
    token STRING = r#""([^"\\]|\\.)*""#;
    pub rule all -> Vec<&'input str> { (WORD | STRING)* }
}

#[test]
fn a_block_comment_ends_at_its_first_closer() {
    assert_eq!(Words.parse_all("{- a -} x {- b --} y"), Ok(vec!["x", "y"]));
    assert_eq!(Words.parse_all("{- {- -} x /* /* */ a **/ y"), Ok(vec!["x", "y"]));
}

#[test]
fn an_unclosed_comment_is_reported_at_its_opener() {
    for input in ["x {- a -", "x {-}", "x /* /* */"] {
        let error = Words.parse_all(input).unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::InvalidToken, Span::from(2..4)));
    }
}

#[test]
fn a_line_comment_needs_no_final_newline() {
    assert_eq!(Words.parse_all("a # b"), Ok(vec!["a"]));
}

#[test]
fn a_ten_megabyte_token_needs_no_stack() {
    let input = format!("\"{}\"", "plain \\\"é".repeat(1_000_000));
    let parse = move || Words.parse_all(&input) == Ok(vec![&*input]);
    assert!(
        std::thread::Builder::new().stack_size(128 << 10).spawn(parse).unwrap().join().unwrap()
    );
}

/// The cases that depend on what the parser can take, under one algorithm.
macro_rules! context_cases {
    ($module:ident: $($option:tt)*) => {
        mod $module {
            use super::*;

            grammar! {
                #[parser($($option)*)]
                struct Soft;
                skip " ";
                token ID = r"[a-z]+";
                token NUM = r"[0-9]+";
                #[soft] token SHOW = "show";
                #[soft] token SHIFT = ">>";
                #[soft] token REGEX = r"/[^/]*/";
                pub rule command -> &'input str { "show" ID, t:"end" => t }
                pub rule depth -> usize { ID => 0, ID "<" inner:depth ">" => inner + 1 }
                pub rule shift { NUM ">>" NUM }
                pub rule quotient -> Vec<&'input str> { (NUM | REGEX) ++ "/" }
            }

            #[test]
            fn only_soft_keywords_can_be_names() {
                assert_eq!(Soft.parse_command("show show"), Ok("show"));
                assert_eq!(Soft.parse_command("show end").unwrap_err().span(), Span::from(5..8));
            }

            #[test]
            fn one_spelling_is_different_tokens_by_context() {
                assert_eq!(Soft.parse_depth("a<b<c>>"), Ok(2));
                assert_eq!(Soft.parse_shift("1 >> 2"), Ok(()));
                assert_eq!(Soft.parse_shift("1 > > 2").unwrap_err().span(), Span::from(2..3));
                assert_eq!(Soft.parse_quotient("1 / 2 / /a b/"), Ok(vec!["1", "2", "/a b/"]));
            }

            grammar! {
                #[parser($($option)*)]
                struct Holes;
                skip " ";
                token ID = r"[a-z]+";
                #[push(string)] token OPEN = "\"";
                #[pop] token END_HOLE = "}";
                #[mode(string)] token TEXT = r#"[^"$]+"#;
                #[mode(string)] #[push(default)] token HOLE = "${";
                #[mode(string)] #[pop] token CLOSE = "\"";
                pub rule string -> String { OPEN parts:part* CLOSE => parts.concat() }
                rule part -> String {
                    text:TEXT => format!("text({text})"),
                    HOLE name:ID "}" => format!("id({name})"),
                    HOLE inner:string "}" => format!("[{inner}]"),
                }
            }

            #[test]
            fn tokens_switch_modes_before_any_lookahead() {
                assert_eq!(Holes.parse_string(r#""a ${b} c""#).unwrap(), "text(a )id(b)text( c)");
                assert_eq!(Holes.parse_string(r#""${ "${ b } " }""#).unwrap(), "[id(b)text( )]");
            }
        }
    };
}

context_cases!(lalr: lalr);
context_cases!(ll1: ll1);
