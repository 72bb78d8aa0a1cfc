//! `!X`, which says what the input must not go on with.

use crate::back_ends::failure;
use crate::trees::sketch;

under_lr_and_ll! {
    fn else_goes_to_the_nearest_if() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            pub rule s -> String {
                "if" then:s !"else" => format!("[{then}]"),
                "if" then:s "else" other:s => format!("[{then}|{other}]"),
                "x" => "x".into(),
            }
        }
        assert_eq!(P.parse_s("ififxelsex").unwrap(), "[[x|x]]");
        assert_eq!(P.parse_s("ififxelsexelseifx").unwrap(), "[[x|x]|[x]]");
        assert_eq!(P.recover_s("ififxelse").value.unwrap(), "[[x|x]]");
        assert_eq!(sketch(&P.tree_s("ififxelsex")), "S[ifS[ifS[x]elseS[x]]]");
    }

    fn a_statement_does_not_start_like_a_block() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            pub rule s -> &'static str { "{" "}" => "block", "fn" => "function", !("{" | "fn") e ";" => "expression" }
            rule e { e "+" atom, atom }
            rule atom { "{" "}", "fn", "x", "(" e ")" }
        }
        for (text, kind) in [("{}", "block"), ("fn", "function"), ("x + {} + fn;", "expression"), ("({});", "expression")] {
            assert_eq!((P.parse_s(text), P.recover_s(text).value), (Ok(kind), Some(kind)));
        }
        assert_eq!(failure(P.parse_s("{} + x;")), (3..4, vec!["end of input"]));
        assert_eq!(sketch(&P.tree_s("x+fn;")), "S[E[E[Atom[x]]+Atom[fn]];]");
    }

    fn barred_tokens_are_not_expected_or_inserted() {
        grammar! {
            struct P;
            pub rule r -> &'input str { "(" !("a" | "b") letter ")" }
            rule letter -> &'input str { "a", "b", "c" }
        }
        assert_eq!(failure(P.parse_r("(a)")), (1..2, vec!["`c`"]));
        assert_eq!(P.parse_r("()").unwrap_err().to_string(), "unexpected `)`, expected `c`");
        assert_eq!((P.recover_r("()").value, P.recover_r("(b)").value), (Some("c"), Some("c")));
    }

    fn two_tokens_are_barred_only_together() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            pub rule r -> String { !("a" "b") w:word rest:"b"? "." => w + rest.unwrap_or("") }
            rule word -> String { "a" => "a".into(), "a" "c" => "ac".into(), "c" => "c".into() }
        }
        assert_eq!(["a.", "ac.", "acb.", "cb."].map(|text| P.parse_r(text).unwrap()), ["a", "ac", "acb", "cb"]);
        assert_eq!(failure(P.parse_r("ab.")), (1..2, vec!["`.`", "`c`"]));
        assert_eq!(sketch(&P.tree_r("acb.")), "R[Word[ac]b.]");
    }

    fn it_looks_past_symbols_that_match_nothing_and_past_its_rule() {
        grammar! {
            struct P;
            pub rule r { "1" !"b" maybe ("b" | "c"), "2" word ("b" | "c")? }
            rule maybe { (), "a" }
            rule word { "a" !"b" }
        }
        assert_eq!(["1ab", "1c", "2a", "2ac"].map(|text| P.parse_r(text)), [const { Ok(()) }; 4]);
        assert_eq!(failure(P.parse_r("1b")), (1..2, vec!["`a`", "`c`"]));
        assert_eq!(failure(P.parse_r("2ab")), (2..3, vec!["`c`", "end of input"]));
    }

    fn it_has_no_value_and_works_in_lists_and_templates() {
        grammar! {
            struct P;
            pub rule r -> (Vec<&'input str>, &'input str) { (!"c" letter)* "c" but<"a", letter> }
            rule but<X, T> -> T { !X T }
            rule letter -> &'input str { "a", "b", "c" }
        }
        assert_eq!(P.parse_r("abcc"), Ok((vec!["a", "b"], "c")));
        assert_eq!(failure(P.parse_r("ca")), (1..2, vec!["`b`", "`c`"]));
    }

    fn among_extern_tokens() {
        grammar! {
            struct P;
            extern char { "a" = 'a', "b" = 'b' }
            pub rule runs -> Vec<usize> { run* }
            rule run -> usize { all:"a"+ !"a" => all.len(), "b" => 0 }
        }
        assert_eq!(P.parse_runs("aaba".char_indices().map(|(at, it)| (it, at..at + 1))), Ok(vec![2, 0, 1]));
    }

    fn it_may_bar_a_token_only_after_some_gaps() {
        grammar! {
            struct P;
            skip " ";
            pub rule r { "a" !#[joined] "b" ("b" | "c") }
        }
        assert_eq!((P.parse_r("a b"), P.parse_r("ac"), failure(P.parse_r("ab")).0), (Ok(()), Ok(()), 1..2));
    }
}

under_lr! {
    fn a_declaration_and_an_expression_share_their_first_token() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            skip " ";
            pub rule s -> u8 { "async" "fn" => 1, !("{" | "async" "fn") e => 2, "{" "}" => 3 }
            rule e { e "+" atom, atom }
            rule atom { "async", "async" "fn", "{" "}" }
        }
        assert_eq!(["async fn", "async", "async + async fn", "{}"].map(|text| P.parse_s(text).unwrap()), [1, 2, 2, 3]);
        assert_eq!(failure(P.parse_s("async fn + async")).0, 9..10);
        assert_eq!(sketch(&P.tree_s("async+{}")), "S[E[E[Atom[async]]+Atom[{}]]]");
    }

    fn one_use_of_a_rule_is_restricted_and_another_in_the_same_place_is_not() {
        grammar! {
            struct P;
            pub rule r -> u8 { !"a" word "." => 1, word "?" => 2 }
            rule word { "a", "b" }
        }
        assert_eq!(["b.", "b?", "a?"].map(|text| P.parse_r(text)), [Ok(1), Ok(2), Ok(2)]);
        assert_eq!(failure(P.parse_r("a.")), (1..2, vec!["`?`"]));
    }
}

/// Splitting each arm for every subset of the barred tokens would pass the limit on copies.
#[test]
fn many_arms_bar_different_first_tokens_of_one_rule() {
    sentential::grammar! {
        struct P;
        pub rule r {
            !"a" letter "A", !"b" letter "B", !"c" letter "C",
            !"d" letter "D", !"e" letter "E", !"f" letter "F",
            !"g" letter "G", !"h" letter "H", !"i" letter "I",
            !"j" letter "J", !"k" letter "K", !"l" letter "L",
            !"m" letter "M", !"n" letter "N", !"o" letter "O",
            !"p" letter "P", !"q" letter "Q", !"r" letter "R",
        }
        rule letter {
            "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q", "r",
        }
    }
    assert_eq!((P.parse_r("aR"), P.parse_r("rA")), (Ok(()), Ok(())));
    assert_eq!(failure(P.parse_r("aA")).0, 1..2);
}
