//! Tokens that the parser supplies where the next one cannot come.

use crate::back_ends::failure;
use crate::trees::{leaves, sketch};
use sentential::Span;

under_lr_and_ll! {
    fn semicolons_as_in_javascript() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip r"\s+";
            token NAME = r"[a-z]";
            #[implied(new_line, "}", end)] token AUTO;
            pub rule all -> String { all:statement* => all.join(";") }
            rule statement -> String {
                "return" value:(#[same_line] expr)? semicolon => format!("^{}", value.unwrap_or_default()),
                value:expr semicolon => value,
                "{" inner:all "}" => format!("{{{inner}}}"),
            }
            rule expr -> String { l:expr "+" r:NAME => format!("{l}+{r}"), name:NAME => name.into() }
            #[inline] rule semicolon { ";", AUTO }
        }
        for (text, value) in [("a\nb", "a;b"), ("a\n+\nb;c", "a+b;c"), ("{a}b", "{a};b"), ("return\na", "^;a"), ("return a\n;", "^a"), ("", "")] {
            assert_eq!(P.parse_all(text).unwrap(), value);
            let recovered = P.recover_all(text);
            assert_eq!((recovered.value.unwrap(), recovered.errors.len(), P.tree_all(text).errors().len()), (value.into(), 0, 0));
        }
        assert_eq!(sketch(&P.tree_all("a \nb ")), "All[Statement[Expr[a]_] \nStatement[Expr[b]_]] ");
        assert_eq!(leaves(&P.tree_all("a ")), r#"Name"a" Auto"" Skipped" ""#);
        assert_eq!(failure(P.parse_all("a b")).0, 2..3);
        assert_eq!(failure(P.parse_all("a +\n}")), (4..5, vec!["NAME"]));
        let recovered = P.recover_all("a b\nc +\n{ d }");
        assert_eq!(recovered.errors.len(), 2, "{:?}", recovered.errors);
        assert!(recovered.value.unwrap().ends_with(";{d}"));
    }
}

under_lr_and_ll_tables! {
    fn each_condition_by_itself() {
        grammar! {
            struct P;
            skip r"\s+";
            token Y = "y";
            #[implied(new_line)] token LINE;
            #[implied(Y, "z")] token LISTED;
            #[implied(end)] token LAST;
            #[implied] token ALWAYS;
            pub rule r { ("1" LINE | "2" LISTED | "3" LAST | "4" ALWAYS) ("x" | "y" | "z")? }
        }
        for (rest, allowed) in [("\nx", "14"), (" x", "4"), (" y", "24"), ("\nz", "124"), ("", "34")] {
            for first in ["1", "2", "3", "4"] {
                assert_eq!(P.parse_r(&format!("{first}{rest}")).is_ok(), allowed.contains(first), "{first}{rest:?}");
            }
        }
    }

    fn it_is_empty_and_lies_at_the_end_of_the_token_before() {
        grammar! {
            struct P;
            skip r"\s+";
            #[implied] token I;
            pub rule r -> (&'input str, Span, Span) { whole:first text@at:I "b" => (text, at, whole) }
            rule first -> Span { @at "a" => at }
            pub rule leading -> Span { _@at:I "b" => at }
        }
        assert_eq!(P.parse_r(" a  b"), Ok(("", (2..2).into(), (1..2).into())));
        assert_eq!(P.parse_leading("  b"), Ok((0..0).into()));
    }

    fn only_the_first_that_serves_is_supplied_and_only_as_a_last_resort() {
        grammar! {
            struct P;
            #[implied] token I;
            #[implied] token J;
            pub rule r -> u8 { "a" J "x" => 1, "a" I "x" => 2, "a" J "y" => 3, "a" I "z" => 4, "a" "z" "z" => 5, "b" I J "x" => 6 }
        }
        assert_eq!(["ax", "ay", "azz"].map(|text| P.parse_r(text)), [Ok(2), Ok(3), Ok(5)]);
        assert_eq!((failure(P.parse_r("az")).0, failure(P.parse_r("bx")).0), (2..2, 1..2));
    }

    fn a_list_of_them_ends() {
        grammar! {
            struct P;
            #[implied] token I;
            pub rule r -> usize { "a" all:I+ "b" => all.len() }
        }
        assert_eq!((P.parse_r("ab"), P.recover_r("aa").value), (Ok(1), Some(1)));
    }

    fn expected_lists_what_could_come_after_it_at_that_place() {
        grammar! {
            struct P;
            skip r"\s+";
            #[implied(new_line, "}")] token AUTO;
            pub rule r { "{" ("a" (";" | AUTO))* "}", "?" }
        }
        assert_eq!(failure(P.parse_r("{a ?")), (3..4, vec!["`;`", "`}`"]));
        assert_eq!(failure(P.parse_r("{a\n?")), (3..4, vec!["`;`", "`a`", "`}`"]));
        assert!(!P.parse_r("{a a}").unwrap_err().to_string().contains("AUTO"));
    }

    fn the_fallback_of_a_soft_token_comes_first() {
        grammar! {
            struct P;
            skip " ";
            token NAME = r"[a-z]+";
            #[soft] token LET = "let";
            #[implied] token I;
            pub rule r -> u8 { "1" NAME => 1, "1" I "let" => 2, "2" I "let" => 3, "3" I NAME => 4 }
        }
        assert_eq!(["1 let", "2 let", "3 let"].map(|text| P.parse_r(text)), [Ok(1), Ok(3), Ok(4)]);
    }

    fn with_conditions() {
        grammar! {
            #[derive(Default)]
            struct P<'input> { types: Vec<&'input str> }
            skip r"\s+";
            token NAME = r"[a-z]";
            token TYPE = text:NAME if self.types.contains(&text);
            #[implied(new_line, end)] token END;
            pub rule all -> Vec<u8> { line* }
            rule line -> u8 { "type" name:NAME END => { self.types.push(name); 0 } TYPE END => 1, NAME END => 2 }
        }
        assert_eq!(P::default().parse_all("a\ntype a\na\nb"), Ok(vec![2, 0, 1, 2]));
    }

    fn a_prefix_may_end_with_one() {
        grammar! {
            struct P;
            skip r"\s+";
            #[implied(new_line, end)] token END;
            #[prefix] pub rule line -> usize { all:"a"+ END => all.len() }
            pub rule other { "b" }
        }
        assert_eq!((P.parse_line_prefix("a a\nb"), P.parse_line_prefix("a ")), (Ok((2, 3)), Ok((1, 1))));
        assert_eq!((failure(P.parse_line_prefix("a b")).0, P.parse_other("b")), (2..3, Ok(())));
    }

    fn among_extern_tokens() {
        grammar! {
            struct P;
            extern char { "a" = 'a', ";" = ';', "}" = '}' }
            #[implied("}", end)] token AUTO;
            pub rule all -> Vec<Span> { all:statement* "}"? => all }
            rule statement -> Span { "a" _@at:(";" | AUTO) => at }
        }
        let lex = |text: &'static str| text.char_indices().filter(|it| it.1 != ' ').map(|(at, it)| (it, at..at + 1));
        for text in ["a ; a  }", "a ; a"] {
            assert_eq!(P.parse_all(lex(text)), Ok(vec![(2..3).into(), (5..5).into()]));
            assert_eq!(P.recover_all(lex(text)).value, P.parse_all(lex(text)).ok());
        }
        assert_eq!(failure(P.parse_all(lex("a a"))).0, 2..3);
        assert_eq!(P.recover_all(lex("a a }")).errors.len(), 1);
    }
}

#[test]
fn it_is_not_supplied_while_any_reading_of_a_fork_goes_on() {
    sentential::grammar! {
        #[parser(glr)]
        struct P;
        #[implied] token I;
        pub rule r -> u8 { one "," I "x" => 1, one "," I "y" => 2, other "," "x" "x" => 3, other "," I "y" "y" => 4 }
        rule one { "a" }
        rule other { "a" }
    }
    assert_eq!(["a,y", "a,xx", "a,yy"].map(|text| P.parse_r(text)), [Ok(2), Ok(3), Ok(4)]);
    assert_eq!(failure(P.parse_r("a,x")), (3..3, vec!["`x`"]));
    assert_eq!(P.recover_r("a,yy").value, Some(4));
}

#[test]
fn it_counts_as_a_token_of_lookahead() {
    sentential::grammar! {
        #[parser(lr(2))]
        struct P;
        #[implied] token I;
        pub rule r -> u8 { one I "x" => 1, other I "y" => 2 }
        rule one { "a" }
        rule other { "a" }
    }
    assert_eq!((P.parse_r("ax"), P.parse_r("ay")), (Ok(1), Ok(2)));
    assert_eq!(failure(P.parse_r("aa")), (1..2, vec!["`x`", "`y`"]));
}
