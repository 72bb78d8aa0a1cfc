//! Input of any depth, and `max_depth`.

use sentential::{Error, ErrorKind};

const MILLION: usize = 1_000_000;

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 10).spawn(test).unwrap().join().unwrap();
}

fn nested(open: &str, depth: usize, close: &str) -> String {
    open.repeat(depth) + "1" + &close.repeat(depth)
}

fn too_deep_at(result: Result<(), Error>) -> Option<usize> {
    result.err().filter(|error| *error.kind() == ErrorKind::TooDeep).map(|error| error.span().start)
}

crate::for_each_back_end! {
    parser! {
        struct Deep;
        token STRING = r#""([^"\\]|\\.)*""#;
        pub rule depth -> usize { "(" inner:depth ")" => inner + 1, "1" => 0 }
        pub rule items -> usize { "x" rest:items => rest + 1, () => 0 }
        pub rule nest { "(" nest? ")" }
        pub rule length -> usize { text:STRING => text.len() }
    }

    #[test]
    fn a_million_brackets() {
        on_small_stack(|| {
            let input = nested("(", MILLION, ")");
            assert_eq!(Deep.parse_depth(&input), Ok(MILLION));
            let error = Deep.parse_depth(&input[..MILLION + 10]).unwrap_err();
            assert_eq!((error.span().start, error.expected()), (MILLION + 10, &["`)`"][..]));
        });
    }

    #[test]
    fn optional_nesting_and_its_recovery() {
        on_small_stack(|| {
            let input = "(".repeat(100_000) + &")".repeat(100_000);
            assert_eq!(Deep.parse_nest(&input), Ok(()));
            assert_eq!(Deep.recover_nest(&input[..150_000]).value, Some(()));
        });
    }

    #[test]
    fn a_million_items_by_right_recursion() {
        on_small_stack(|| assert_eq!(Deep.parse_items(&"x".repeat(MILLION)), Ok(MILLION)));
    }

    #[test]
    fn a_ten_megabyte_token() {
        let input = format!("\"{}\"", "abcdefgh\\n".repeat(MILLION));
        on_small_stack(move || assert_eq!(Deep.parse_length(&input), Ok(input.len())));
    }

    parser! {
        #[parser(max_depth = 20)]
        struct Limited;
        pub rule value { "[" value ** "," "]", "{" member ** "," "}", "1" }
        rule member { "k" ":" value }
        pub rule sum { sum "+" "1", "1" }
        pub rule chain { "x" chain, "1" }
    }

    #[test]
    fn each_bracket_is_one_level() {
        for (open, close) in [("[", "]"), ("[1,1,", ",1]"), ("{k:", "}"), ("{k:1,k:", "}")] {
            assert_eq!(Limited.parse_value(&nested(open, 20, close)), Ok(()), "{open}");
            let error = Limited.parse_value(&nested(open, 21, close)).unwrap_err();
            assert_eq!((error.kind(), error.span().start), (&ErrorKind::TooDeep, 20 * open.len()));
            assert_eq!(error.to_string(), "nesting is deeper than the limit of 20");
        }
    }

    #[test]
    fn right_recursion_counts_but_lists_and_left_recursion_do_not() {
        assert_eq!(Limited.parse_value(&format!("[{}1]", "[1],".repeat(1000))), Ok(()));
        assert_eq!(Limited.parse_sum(&nested("1+", 1000, "")), Ok(()));
        assert_eq!(Limited.parse_chain(&nested("x", 20, "")), Ok(()));
        let error = Limited.parse_chain(&nested("x", 21, "")).unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::TooDeep);
    }

    #[test]
    fn recovery_stops_at_the_limit() {
        let recovered = Limited.recover_value(&nested("[", 1000, "]"));
        let kinds: Vec<_> = recovered.errors.iter().map(|error| *error.kind()).collect();
        assert_eq!((recovered.value, kinds), (None, vec![ErrorKind::TooDeep]));
    }

    parser! {
        #[parser(max_depth = 4)]
        struct Long;
        pub rule outer { "a" inner, "1" }
        rule inner { "#" "e"? "f"? "g"? "h"? "w" "j"? "k"? "l"? "m"? outer? }
    }

    /// The openers are `a` and `w`. Each way that recurses has a `w`, so no option needs to count.
    #[test]
    fn an_arm_with_many_options_has_the_openers_that_it_has_when_written_out() {
        for input in ["a#wa#w", "a#efghwjklma#ewjm1", "a#wma#wm"] {
            assert_eq!(Long.parse_outer(input), Ok(()), "{input}");
        }
        assert_eq!(too_deep_at(Long.parse_outer("a#wa#wa#w")), Some(6));
        assert_eq!(too_deep_at(Long.parse_outer("a#fwjklma#wka#w")), Some(12));
    }
}

#[test]
fn a_failed_action_does_not_hide_the_token_that_is_too_deep() {
    sentential::grammar! {
        #[parser(max_depth = 1)]
        struct Failing;
        type Error = ();
        pub rule value { mark "[" value "]", "1" }
        rule mark { "ok", "no" => Err(())? }
    }
    let errors = Failing.recover_value("ok[no[1]]").errors;
    let found: Vec<_> = errors.iter().map(|error| (*error.kind(), error.span().start)).collect();
    assert_eq!(found, [(ErrorKind::User(()), 3), (ErrorKind::TooDeep, 5)]);
}

#[test]
fn an_arm_with_many_options_is_as_deep_under_ll_as_under_lr() {
    macro_rules! verdicts {
        ($algorithm:ident) => {{
            sentential::grammar! {
                #[parser($algorithm, max_depth = 1)]
                struct Options;
                pub rule outer { "a"? "b"? "c"? "d"? "e" "f"? inner "g"? }
                rule inner { "1", "(" outer ")" }
            }
            ["ef1g", "ae(e1)", "ef(ef1g)g", "e(e(e1))"].map(|text| Options.parse_outer(text))
        }};
    }
    let found = verdicts!(ll1);
    assert_eq!(found, verdicts!(ielr));
    assert!(found[0].is_ok() && found[3].is_err());
}

#[test]
fn an_option_before_a_recursion_counts_under_glr_as_under_lr() {
    macro_rules! check {
        ($($options:tt)*) => {{
            sentential::grammar! {
                #[parser($($options)*, max_depth = 2)]
                struct Chain;
                pub rule chain { "b" ">"? chain, "1" }
            }
            assert_eq!(Chain.parse_chain("b>b>1"), Ok(()));
            assert_eq!(too_deep_at(Chain.parse_chain("b>b>b>1")), Some(4));
        }};
    }
    check!(ielr);
    check!(glr, optimize = speed);
    check!(glr, optimize = size);
}

#[test]
fn a_syntax_error_among_the_tokens_looked_at_replaces_too_deep() {
    macro_rules! check {
        ($($options:tt)*) => {{
            sentential::grammar! {
                #[parser($($options)*, max_depth = 1)]
                struct Ahead;
                pub rule value { "(" value ")", one "(" "x", other "(" "y" }
                rule one { "a" }
                rule other { "a" }
            }
            assert_eq!(too_deep_at(Ahead.parse_value("(a(x)")), Some(2));
            assert_eq!(too_deep_at(Ahead.parse_value("(a(xx")), Some(2));
            let error = Ahead.parse_value("(a(a").unwrap_err();
            assert_eq!((error.kind(), error.span().start), (&ErrorKind::UnexpectedToken, 3));
        }};
    }
    check!(lr(2), optimize = speed);
    check!(lr(2), optimize = size);
    check!(glr);
}
