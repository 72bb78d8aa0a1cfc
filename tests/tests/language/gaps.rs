//! Attributes that ask something of the gap before a token.

use crate::back_ends::failure;
use crate::trees::sketch;
use sentential::ErrorKind;

under_lr_and_ll! {
    fn joined_and_spaced_brackets_do_not_compete() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip r"\s+";
            token NAME = r"[a-z]";
            pub rule all -> Vec<String> { first:expr rest:(#[spaced] expr)* => [vec![first], rest].concat() }
            rule expr -> String {
                list:expr #[joined] "[" index:NAME "]" => format!("{list}.{index}"),
                "[" item:NAME "]" => format!("<{item}>"),
                name:NAME => name.into(),
            }
        }
        let text = "a[b] [c][d]\n[e]";
        assert_eq!(P.parse_all(text).unwrap(), ["a.b", "<c>.d", "<e>"]);
        assert_eq!(P.recover_all(text).value, P.parse_all(text).ok());
        assert_eq!(sketch(&P.tree_all("a[b] [c]")), "All[Expr[Expr[a][b]] Expr[[c]]]");
    }
}

under_lr_and_ll_tables! {
    fn each_attribute_with_each_gap() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip r"\s+";
            skip "/*" .. "*/";
            pub rule r { "s" #[same_line] "x", "n" #[new_line] "x", "j" #[joined] "x", "p" #[spaced] "x", "b" #[spaced] #[same_line] "x" }
        }
        let within = [" ", "\t", "/**/", "\u{85}", "\u{2003}"].map(|gap| (gap, "spb"));
        let breaks = ["\n", "\r", " \r\n ", "\u{2028}", "\u{2029}", "/*\n*/"].map(|gap| (gap, "np"));
        for (gap, allowed) in [("", "sj")].into_iter().chain(within).chain(breaks) {
            for first in ["s", "n", "j", "p", "b"] {
                let text = format!("{first}{gap}x");
                let results = [P.parse_r(&text).is_ok(), P.recover_r(&text).errors.is_empty(), P.tree_r(&text).errors().is_empty()];
                assert_eq!(results, [allowed.contains(first); 3], "{text:?}");
            }
        }
    }

    fn the_message_says_what_is_wrong_with_the_gap() {
        grammar! {
            struct P;
            skip r"\s+";
            pub rule r { "s" #[same_line] "x", "n" #[new_line] "x", "j" #[joined] "x", "p" #[spaced] "x" }
        }
        for (text, clause) in [("s\nx", "on the same line"), ("n x", "start a new line"), ("j x", "with no space"), ("px", "a space before it")] {
            let error = P.parse_r(text).unwrap_err();
            assert_eq!((error.kind(), &text[error.span()]), (&ErrorKind::UnexpectedToken, "x"));
            assert!(error.to_string().contains(clause), "{error}");
            let recovered = P.recover_r(text);
            assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 1), "{text:?}");
            assert!(recovered.errors[0].to_string().contains(clause));
        }
        assert_eq!(P.parse_r("j s").unwrap_err().to_string(), "unexpected `s`, expected `x`");
        assert_eq!(failure(P.parse_r("p")), (1..1, vec!["`x`"]));
        assert_eq!(failure(P.parse_r("j x")), (2..3, vec!["`x`"]));
    }

    fn the_first_token_starts_a_line_and_breaks_in_tokens_do_not_count() {
        grammar! {
            struct P;
            skip r"\s+";
            token TEXT = "'" .. "'";
            pub rule lines -> Vec<usize> { line* }
            rule line -> usize { #[new_line] "-" texts:(#[same_line] TEXT)* => texts.len() }
        }
        assert_eq!(P.parse_lines("- 'a\nb' 'c'\n-"), Ok(vec![2, 0]));
        assert_eq!((P.parse_lines("  -"), P.parse_lines("\u{feff}-")), (Ok(vec![0]), Ok(vec![0])));
        assert_eq!(failure(P.parse_lines("- 'a\n' -")).0, 7..8);
    }

    fn an_attribute_reaches_the_first_token_of_a_rule_and_no_other() {
        grammar! {
            struct P;
            skip r"\s+";
            pub rule r -> (usize, usize) { "f" #[joined] tight:pair "," loose:pair => (tight, loose) }
            rule pair -> usize { signs:"-"* "a" "b" => signs.len() }
        }
        assert_eq!((P.parse_r("f- - a b , a b"), P.parse_r("fa b, -ab")), (Ok((2, 0)), Ok((0, 1))));
        assert_eq!((failure(P.parse_r("f -ab,ab")).0, failure(P.parse_r("f ab,ab")).0), (2..3, 2..3));
    }

    fn a_symbol_that_matches_nothing_asks_for_nothing() {
        grammar! {
            struct P;
            skip r"\s+";
            pub rule r { "1" #[joined] "a"? "z", "2" #[joined] maybe "z", "3" #[joined] "a"* "z" }
            rule maybe { (), "a" }
        }
        for text in ["1 z", "1a z", "2 z", "2a z", "3 z", "3a a z"] {
            assert_eq!(P.parse_r(text), Ok(()), "{text}");
        }
        assert_eq!(["1 az", "2 az", "3 az"].map(|text| failure(P.parse_r(text)).0.start), [2; 3]);
    }

    fn in_separators_templates_and_inline_rules() {
        grammar! {
            struct P;
            skip r"\s+";
            token NAME = r"[a-z]";
            pub rule path -> Vec<&'input str> { NAME ++ #[joined] "." }
            pub rule call { NAME tight<"("> twice<#[spaced] "-"> #[same_line] close }
            rule tight<T> { #[joined] T }
            rule twice<T> { T T }
            #[inline] rule close { ")", "]" }
        }
        assert_eq!((P.parse_path("a. b.c"), failure(P.parse_path("a .b")).0), (Ok(vec!["a", "b", "c"]), 2..3));
        assert_eq!(P.parse_call("f( - -]"), Ok(()));
        assert_eq!(["f ( - -)", "f( --)", "f( - -\n)"].map(|text| failure(P.parse_call(text)).0.start), [2, 4, 7]);
    }

    fn recovery_inserts_a_token_whatever_its_gap_must_be() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip r"\s+";
            pub rule r { "a" #[joined] "b" "c" #[new_line] "d" "e" }
        }
        assert_eq!(sketch(&P.tree_r("a c\nd e")), "R[a<Unnamed> c\nd e]");
        assert_eq!(sketch(&P.tree_r("ab c e")), "R[ab c<Unnamed> e]");
        assert_eq!(P.recover_r("ab c e").errors.len(), 1);
    }

    fn with_soft_tokens_and_conditions() {
        grammar! {
            struct P;
            skip r"\s+";
            token NAME = r"[a-z]+";
            token TYPE = text:NAME if text == "t";
            #[soft] token UNIT = "px";
            pub rule r -> u8 { "1" #[joined] UNIT => 1, "1" NAME => 2, "1" #[joined] TYPE => 3, "1" #[spaced] TYPE => 4 }
        }
        assert_eq!(["1px", "1 px", "1a", "1t", "1 t"].map(|text| P.parse_r(text).unwrap()), [1, 2, 2, 3, 4]);
    }

    fn extern_tokens_are_joined_if_their_spans_touch() {
        grammar! {
            struct P;
            extern char { "a" = 'a', "[" = '[' }
            pub rule r -> bool { "a" #[joined] "[" => true, "a" #[spaced] "[" => false }
            pub rule tight { "a" #[joined] "[" }
        }
        let (joined, spaced) = ([('a', 3..5), ('[', 5..6)], [('a', 3..5), ('[', 6..7)]);
        assert_eq!((P.parse_r(joined.clone()), P.parse_r(spaced.clone())), (Ok(true), Ok(false)));
        assert_eq!((P.recover_r(joined).value, P.recover_r(spaced.clone()).value), (Some(true), Some(false)));
        assert!(P.parse_tight(spaced).unwrap_err().to_string().contains("with no space"));
    }

    fn bytes_have_line_breaks_too() {
        grammar! {
            #[parser(bytes)]
            struct P;
            skip r"[ \n\xFF]+";
            pub rule r -> bool { "a" #[new_line] "b" => true, "a" #[same_line] "b" => false }
        }
        assert_eq!((P.parse_r(b"a\xFF\nb"), P.parse_r(b"a\xFF b")), (Ok(true), Ok(false)));
    }
}

#[test]
fn precedence_covers_a_token_after_any_gap() {
    sentential::grammar! {
        struct P;
        skip r"\s+";
        left "-";
        left "*";
        pub rule all -> Vec<i32> { first:expr rest:(#[new_line] "-" expr)* => [vec![first], rest].concat() }
        rule expr -> i32 { l:expr #[same_line] "-" r:expr => l - r, l:expr "*" r:expr => l * r, "2" => 2 }
    }
    assert_eq!(P.parse_all("2-2 - 2\n*2\n- 2*2"), Ok(vec![-4, 4]));
}
