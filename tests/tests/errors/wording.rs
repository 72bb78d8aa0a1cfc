//! What a message says of a repair.

use sentential::{Error, Repair};

#[track_caller]
fn only_message(errors: &[Error]) -> String {
    assert_eq!(errors.len(), 1, "{errors:?}");
    errors[0].to_string()
}

crate::for_each_back_end! {
    parser! {
        struct Lang;
        skip r"\s+";
        #[name = "comma"] token COMMA = ",";
        token NAME = r"[a-z]";
        left "+" ">";
        pub rule block { statement* }
        #[name = "statement"]
        rule statement {
            "let" NAME ("<" NAME ">")? "=" expr ";",
            "if" "(" expr ")" statement,
            "do" block "end",
            "fn" NAME body,
            "pass",
            ";",
        }
        rule body { "(" ")" block "end" }
        #[name = "expression"]
        rule expr { expr ("+" | ">") expr, NAME, "false", "(" expr ++ COMMA ")", "[" expr "]" }
    }

    #[track_caller]
    fn message(input: &str) -> String {
        only_message(&Lang.recover_block(input).errors)
    }

    #[test]
    fn a_token_that_stands_for_a_named_rule_is_missing_as_that_rule() {
        let errors = Lang.recover_block("let a = ;").errors;
        assert_eq!(only_message(&errors), "unexpected `;`, expected expression; missing expression");
        assert!(matches!(errors[0].repairs(), [Repair::Insert { token: "NAME" | "`false`", at: 7 }]));
        let label = miette::Diagnostic::labels(&errors[0]).unwrap().last().unwrap();
        assert_eq!(label.label(), Some("missing expression"));
        assert_eq!(message("let a = ?;"), "invalid token `?`, expected expression; skipped it; missing expression");
    }

    #[test]
    fn a_token_that_does_not_stand_for_the_rule_is_missing_itself() {
        for (input, missing) in [("let = a;", "NAME"), ("a = b;", "`let`"), ("do if (a) end", "`;`")] {
            assert!(message(input).ends_with(&format!("; missing {missing}")), "{}", message(input));
        }
    }

    #[test]
    fn missing_tokens_are_listed_as_a_sentence() {
        for (input, missing) in [
            ("let a = (b", "`)` and `;`"),
            ("let a = [((b", "`)` (twice), `]` and `;`"),
            ("let a = (b c d e);", "comma (3 times)"),
            ("let a = ([([([([([b", "`]`, `)`, `]`, `)`, `]`, `)`, `]`, `)` and 3 more"),
        ] {
            assert!(message(input).ends_with(&format!("; missing {missing}")), "{}", message(input));
        }
    }

    #[test]
    fn a_closer_for_which_nothing_is_open_is_unmatched() {
        for input in ["let a = (b));", "do let a = [b)]; end", "if (a)) pass", "fn f()) end"] {
            assert_eq!(message(input), "unmatched `)`; skipped it", "{input}");
        }
        assert_eq!(message("do pass end end pass"), "unmatched `end`; skipped it");
        assert_eq!(message("pass ) ) pass"), "unmatched `)`, expected statement or end of input; skipped 2 tokens");
    }

    #[test]
    fn any_other_token_is_unexpected() {
        let deep = format!("let a = ({}b + ) c{});", "[".repeat(2000), "]".repeat(2000));
        let is_open = ["let a = (b + ) c);", "let a = ([b + ) c]);", "do let a = end b; end", "fn f() let a = end b; end", &deep];
        let is_replaced = "let a = [b);";
        let has_other_uses = "let a = > b;";
        for input in is_open.into_iter().chain([is_replaced, has_other_uses]) {
            let first = Lang.recover_block(input).errors[0].to_string();
            assert!(first.starts_with("unexpected"), "{input}: {first}");
        }
    }

    parser! {
        struct Arms;
        extern char { "(" = '(', ")" = ')', "x" = 'x', ";" = ';' }
        pub rule all { statement* }
        rule statement { "x" ";", "(" all ")", error ";" }
    }

    #[test]
    fn a_closer_that_an_error_arm_skips_is_unmatched() {
        let tokens = "x;);".char_indices().map(|(at, c)| (c, at..at + 1));
        assert_eq!(only_message(&Arms.recover_all(tokens).errors), "unmatched `)`; skipped it");
    }
}

#[test]
fn an_opener_that_lookahead_has_only_read_is_open() {
    macro_rules! check {
        ($($algorithm:tt)*) => {{
            sentential::grammar! {
                #[parser($($algorithm)*)]
                struct Late;
                pub rule all { first "(" "x" ")" "a", second "(" "x" ")" "b" }
                rule first { "n" }
                rule second { "n" }
            }
            let message = |input| only_message(&Late.recover_all(input).errors);
            assert_eq!(message("n()x)a"), "unexpected `)`, expected `x`; skipped it");
            message("n(x))a")
        }};
    }
    assert_eq!(check!(lr(4)), "unmatched `)`; skipped it");
    // An open fork does not keep its tokens, so nothing is certain there.
    assert_eq!(check!(glr), "unexpected `)`, expected `a` or `b`; skipped it");
}
