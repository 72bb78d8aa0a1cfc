//! `error` arms that pop or skip an open bracket under `layout`.

use sentential::Recovered;

crate::for_each_back_end! {
    parser! {
        struct Lines;
        layout { newline = NL, indent = IN, dedent = DE, brackets = ["(" ")", "[" "]"] }
        skip r"[ \t]+";
        skip r"#[a-z ]*";
        token NAME = r"[a-z]+";
        pub rule file -> String { all:statement* => all.join(" ") }
        rule statement -> String {
            "do" expr NL => "do".to_owned(),
            "if" expr ":" NL IN body:statement+ DE => format!("if({})", body.join(" ")),
            "let" error "=" expr NL => "let".to_owned(),
            error NL => "error".to_owned(),
        }
        rule expr { NAME, "(" expr ++ "," ")", "[" expr ++ "," "]" }
    }

    #[track_caller]
    fn assert_recovers(text: &str, wanted: &str, count: usize) {
        let Recovered { value, errors } = Lines.recover_file(text);
        assert_eq!((value.as_deref(), errors.len()), (Some(wanted), count), "{text:?}: {errors:?}");
    }

    #[test]
    fn the_lines_of_a_bracket_that_is_closed_are_one_error() {
        for text in [
            "do (a,\n    b c,\n    d,\n    e)\ndo d\n",
            "do (a,\r\n    b c,\r\n\r\n# note\r\n    e)\r\ndo d\r\n",
            "do (\n  a b,\n  c\n)\ndo d\n",
            "do ([a b,\n  c\n], [\n  d\n])\ndo d\n",
            "do (a\n    b)\ndo d\n",
            "do a b (c,\n    d)\ndo d\n",
        ] {
            assert_recovers(text, "error do", 1);
        }
        assert_recovers("if a:\n  do (a b,\n    c\n  )\n  do d\ndo e\n", "if(error do) do", 1);
        assert_recovers("let (a,\n  b\n  ) = (c,\nd)\ndo e\n", "let do", 1);
        assert_recovers("let (a,\n  = (c,\nd)\ndo e\n", "let do", 1);
    }

    #[test]
    fn a_bracket_may_be_long_or_deep() {
        let (lines, openers, closers) = ("  a,\n".repeat(500), "(".repeat(200), "\n)".repeat(200));
        assert_recovers(&format!("do (a a,\n{lines})\ndo d\n"), "error do", 1);
        assert_recovers(&format!("do a (\n{lines})\ndo d\n"), "error do", 1);
        assert_recovers(&format!("do {openers}a a{closers}\ndo d\n"), "error do", 1);
    }

    #[test]
    fn a_bracket_that_is_never_closed_ends_where_the_indentation_returns() {
        assert_recovers("do (a b,\n    c\ndo d\ndo e f\ndo g\n", "error do error do", 2);
        assert_recovers("do (a,\n    c\ndo d\n", "error do", 1);
        assert_recovers("do a (b,\n    c\ndo d\n", "error do", 1);
        assert_recovers("if a:\n  do (a b,\n    c\n  do d\ndo e\n", "if(error do) do", 1);
        assert_recovers("if a:\n  do (a b,\n    c\ndo e\n", "if(error) do", 1);
        assert_recovers("do d\ndo (a b,\n    c", "do error", 1);
    }

    #[test]
    fn a_deeper_line_after_the_closer_is_an_error_of_its_own() {
        assert_eq!(Lines.recover_file("do (a b,\n  c)\n  do d\n").errors.len(), 2);
    }
}
