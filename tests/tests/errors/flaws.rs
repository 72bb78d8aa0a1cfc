//! Mistakes inside tokens, and input that more text could mend.

use sentential::{ErrorKind, grammar};

fn close(_: &str, rest: &str) -> Option<usize> {
    rest.find("]]").map(|at| at + 2)
}

fn end_number(_: &str, rest: &str) -> Option<usize> {
    (!rest.starts_with(char::is_alphabetic)).then_some(0)
}

crate::for_each_back_end! {
    parser! {
        struct Calls;
        skip r"\s+";
        skip "{-" .. "-}";
        skip r"/\*([^*]|\*+[^*/])*\*+/";
        token NAME = r"[a-z]+";
        #[name = "number"]
        token NUM = r"[0-9]+" then end_number;
        #[name = "string"]
        token STRING = r#""([^"\\\n\t]|\\[nt"\\]|\\u[0-9a-f]{4})*""#;
        #[placeholder = "[[]]"]
        token LONG = r"\[\[" then close;
        pub rule all -> Vec<Vec<&'input str>> { call* }
        rule call -> Vec<&'input str> { NAME "(" all:value ** "," ")" ";" => all }
        rule value -> &'input str { STRING, NUM, LONG, "TRUE", "&&", "/", "*" }
    }

    #[test]
    fn a_mistake_in_a_string_is_one_error_at_the_mistake() {
        for (string, mistake) in [
            (r#""c:\qux here""#, r"\q"),
            (r#""\q""#, r"\q"),
            (r#""\é and \z""#, r"\é"),
            (r#""\u12""#, r"\u12"),
            (r#""\u1\"""#, r"\u1"),
            ("\"a\tb\"", "\t"),
        ] {
            let input = format!(r#"say({string}, "ok"); say("on");"#);
            let recovered = Calls.recover_all(&input);
            assert_eq!(recovered.value.unwrap(), [vec![r#""""#, r#""ok""#], vec![r#""on""#]]);
            let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
            assert_eq!((&input[error.span()], error.kind()), (mistake, &ErrorKind::InvalidToken));
            assert_eq!(error.to_string(), Calls.parse_all(&input).unwrap_err().to_string());
            assert!(error.to_string().ends_with("` in string"), "{error}");
        }
    }

    #[test]
    fn an_unclosed_string_ends_with_its_line() {
        let recovered = Calls.recover_all("say(\"a b, c);\nsay(\"on\");");
        assert_eq!(recovered.value.unwrap(), [[r#""""#], [r#""on""#]]);
        let [error] = &recovered.errors[..] else { panic!("{:?}", recovered.errors) };
        assert_eq!(error.to_string(), "unclosed string that starts with `\"`");
        assert_eq!(error.span(), (4..5).into());
    }

    #[test]
    fn what_an_unclosed_comment_holds_draws_no_errors() {
        assert_eq!(Calls.recover_all("f(); {- it is 5 $,\n say \"hi").errors.len(), 1);
    }

    #[test]
    fn other_broken_tokens_are_named() {
        let message = |input| Calls.parse_all(input).unwrap_err().to_string();
        assert_eq!(message("f(1x);"), "malformed number that starts with `1`");
        assert_eq!(message("f([[a);"), "unclosed LONG that starts with `[[`");
        assert_eq!(message("{- f();"), "unclosed comment that starts with `{-`");
        assert!(message("f(&);").starts_with("invalid token `&`, expected"));
    }

    #[test]
    fn input_is_incomplete_if_more_text_could_mend_it() {
        let cut = ["f", "f(1,", "f(\"a", "f(\"a\\", "f(\"\\u1", "f([[a\nb", "f(); {- a", "f(TR", "f(&"];
        for input in cut.into_iter().chain(["f(/* a", "f(1 /* a *", "f(); /"]) {
            assert!(Calls.parse_all(input).unwrap_err().is_incomplete(), "{input}");
            assert!(Calls.recover_all(input).errors[0].is_incomplete(), "{input}");
        }
        for input in ["f)", "f(1 2", "f(\"a\n", "f(\"\\q", "\"a", "[[a", "f(1x", "f(1 &", "f($", "f(,"] {
            assert!(!Calls.parse_all(input).unwrap_err().is_incomplete(), "{input}");
        }
    }
}

#[test]
fn lines_are_incomplete_only_where_they_could_go_on() {
    grammar! {
        struct Lines;
        layout { newline = NEWLINE, indent = INDENT, dedent = DEDENT, brackets = ["(" ")"] }
        skip " ";
        pub rule all { line* }
        rule line { value NEWLINE, "if" NEWLINE INDENT line+ DEDENT }
        rule value { "1", "-" value, "(" value ")" }
    }
    for (input, is_incomplete) in [
        ("if\n", true),
        ("if\n if\n", true),
        ("(1\n", true),
        ("-", true),
        ("-\n", false),
        ("if\n1\n", false),
    ] {
        assert_eq!(Lines.parse_all(input).unwrap_err().is_incomplete(), is_incomplete, "{input:?}");
    }
}

#[test]
fn many_tokens_that_never_end_are_read_in_linear_time() {
    grammar! {
        struct Tags;
        skip "\n";
        pub rule all { (r"<[^>]*>" | "x")* }
    }
    let recovered = Tags.recover_all(&"<\nxxx\n".repeat(30_000));
    assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 30_000));
}

#[test]
fn a_broken_character_does_not_run_on_to_the_next() {
    grammar! {
        struct Characters;
        pub rule all -> Vec<&'input str> { (r"'([^'\\]|\\n)'" | "(" | ")" | "a")* }
    }
    for input in ["('')('c')", "('a)('c')", r"('\q')('c')"] {
        let recovered = Characters.recover_all(input);
        assert!(
            recovered.errors.len() == 1 && recovered.value.unwrap().contains(&"'c'"),
            "{input}"
        );
    }
    assert_eq!(Characters.parse_all(r"'\q'").unwrap_err().span(), (1..3).into());
}
