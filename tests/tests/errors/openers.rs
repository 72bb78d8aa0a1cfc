//! What an error says is still open, and what it names as likely.

use sentential::{Error, grammar};

fn opener<E>(error: &Error<E>, input: &str) -> Option<(usize, String)> {
    error.opener().map(|span| (input[..span.start].matches('\n').count() + 1, input[span].into()))
}

crate::for_each_back_end! {
    parser! {
        struct Blocks;
        skip r"\s+";
        #[name = "name"]
        token NAME = r"[a-z]";
        left "and" "or";
        left "+" "-";
        pub rule block { statement* }
        rule statement {
            "if" expr "then" block ("else" block)? "end",
            "while" expr "do" block "end",
            "function" NAME body,
            "let" NAME "=" expr ";",
        }
        rule body { "(" ")" block "end" }
        rule expr { expr ("and" | "or" | "+" | "-") expr, NAME, "(" expr ")", "[" expr ** "," "]" }
    }

    fn open(input: &str) -> Option<(usize, String)> {
        let found = opener(&Blocks.parse_block(input).unwrap_err(), input);
        assert_eq!(opener(&Blocks.recover_block(input).errors[0], input), found);
        found
    }

    #[test]
    fn the_opener_is_the_innermost_whose_closer_could_come() {
        assert_eq!(open("let a = [(a),\n(b"), Some((2, "(".into())));
        assert_eq!(open("let a = [(a),\n(b);"), Some((1, "[".into())));
        assert_eq!(open("while a do\nif b then else"), Some((2, "if".into())));
        assert_eq!(open("if a then end\nwhile a do"), Some((2, "while".into())));
        assert_eq!(open("function f\n() let a = b;"), Some((1, "function".into())));
        for input in ["let a = (b +", "let a = b", "if a then let a = b", "end"] {
            assert_eq!(open(input), None, "{input}");
        }
    }

    #[test]
    fn indentation_tells_which_opener_lacks_its_closer() {
        let lines = ["function f()", "  while a do", "    if a then", "      let a = b;", "    end", "  end", "end"];
        for (missing, line, keyword) in [(4, 3, "if"), (5, 2, "while"), (6, 1, "function")] {
            let mut lines = lines.to_vec();
            lines.remove(missing);
            lines.extend(["if b then", "  if c then end", "end"]);
            let input = lines.join("\n");
            assert_eq!(open(&input), Some((line, keyword.into())));
            let later = format!("let a = = b;\n{input}");
            assert_eq!(opener(&Blocks.recover_block(&later).errors[1], &later), Some((line + 1, keyword.into())));
            let within = input.replacen("f()", "f() let a = = b;", 1);
            assert_eq!(opener(&Blocks.recover_block(&within).errors[1], &within), Some((line, keyword.into())));
        }
    }

    #[test]
    fn the_opener_gets_a_second_label() {
        let render = |input| Blocks.parse_block(input).unwrap_err().render("f", input).to_string();
        let message = "error: unexpected `;`, expected `)` or an operator";
        let lines = [message, " --> f:1:11", "  |", "1 | let a = (b;", "  |           ^", "  |         - opened here"];
        assert_eq!(render("let a = (b;"), lines.join("\n"));
        let lines = [message, " --> f:2:2", "  |", "2 | b;", "  |  ^", " ::: f:1:9", "  |", "1 | let a = (", "  |         - opened here"];
        assert_eq!(render("let a = (\nb;"), lines.join("\n"));

        let error = Blocks.parse_block("let a = (b;").unwrap_err();
        let label = miette::Diagnostic::labels(&error).unwrap().nth(1).unwrap();
        assert_eq!((label.offset(), label.label()), (8, Some("opened here")));
    }

    #[test]
    fn separators_and_closers_come_first() {
        let input = "let a = [a, b c];";
        let recovered = Blocks.recover_block(input);
        assert_eq!(recovered.errors[0].to_string(), "unexpected `c`, expected `,`, `]` or an operator; missing `,`");
        assert_eq!(recovered.errors[0].expected().len(), 6);
        // The list is closed after all.
        assert!(!Blocks.parse_block(input).unwrap_err().render("f", input).to_string().contains("opened"));
        assert!(!recovered.render("f", input).to_string().contains("opened here"));
    }

    parser! {
        struct Tokens;
        extern char { "(" = '(', ")" = ')', BEGIN = 'b', END = 'e', "x" = 'x' }
        pub rule all { ("x" | "(" all ")" | BEGIN all END)* }
    }

    #[test]
    fn tokens_of_another_lexer_have_openers_too() {
        for (input, start) in [("x(x(x)x", Some(1)), ("(b(x)(()x)", Some(1)), ("b(e", Some(1)), ("()x)", None)] {
            let tokens = || input.char_indices().map(|(at, c)| (c, at..at + 1));
            let error = Tokens.parse_all(tokens()).unwrap_err();
            assert_eq!(error.opener().map(|span| span.start), start, "{input}");
            assert_eq!(Tokens.recover_all(tokens()).errors[0].opener(), error.opener());
            assert_eq!(error.is_incomplete(), error.span().start == input.len());
        }
    }

    // LR cuts each of these arms between its opener and its closer.
    macro_rules! long_arms {
        ($name:ident $($lexer:tt)*) => {
            parser! {
                struct $name;
                $($lexer)*
                pub rule all { item* }
                rule item {
                    "1",
                    "(" "a"? "b"? "c"? "d"? "f"? item ")",
                    "i" "a"? "b"? "c"? "d"? "f"? item "e",
                    "#" "["? "a"? "b"? "c"? "d"? "]",
                    "m" "1" "1" name body,
                }
                rule name { "." "1" }
                rule body { "(" ")" all "e" }
            }
        };
    }
    long_arms!(LongText);
    long_arms!(LongTokens extern char {
        "(" = '(', ")" = ')', "[" = '[', "]" = ']', "#" = '#', "." = '.', "1" = '1', "a" = 'a',
        "b" = 'b', "c" = 'c', "d" = 'd', "e" = 'e', "f" = 'f', "i" = 'i', "m" = 'm',
    });

    #[track_caller]
    fn assert_opener(input: &str, wanted: Option<usize>) {
        let tokens = || input.char_indices().map(|(at, c)| (c, at..at + 1));
        let errors = [
            LongText.parse_all(input).unwrap_err(),
            LongText.recover_all(input).errors.remove(0),
            LongTokens.parse_all(tokens()).unwrap_err(),
            LongTokens.recover_all(tokens()).errors.remove(0),
        ];
        assert_eq!(errors.map(|error| error.opener().map(|span| span.start)), [wanted; 4], "{input}");
    }

    #[test]
    fn an_opener_may_lie_before_many_options() {
        assert_opener("1(1", Some(1));
        assert_opener("1(abcdf1", Some(1));
        assert_opener("(b(f1", Some(2));
        assert_opener("(b(f1)", Some(0));
        assert_opener("(ibdf1", Some(1));
        assert_opener("iac(d1)", Some(0));
        assert_opener("(abcd", None);
    }

    #[test]
    fn an_optional_opener_counts_only_where_it_was_read() {
        assert_opener("#[", Some(1));
        assert_opener("#[ad", Some(1));
        assert_opener("#[abcd", Some(1));
        assert_opener("#[d]#ad", None);
        assert_opener("#[d]#", None);
    }

    #[test]
    fn the_keyword_under_a_bracket_is_the_opener() {
        assert_opener("1m11.1()", Some(1));
        assert_opener("m11.1()1m11.1()1", Some(8));
        assert_opener("m11.1()m11.1()e", Some(0));
        assert_opener("i1em11.1(", Some(8));
    }
}

#[test]
fn an_opener_may_lie_in_a_fork() {
    grammar! {
        struct Arrows;
        pub rule expr { #[fork] "a", "(" expr ++ "," ")", #[fork] "(" param ++ "," ")" "=>" expr }
        rule param { #[fork] "a", "(" param ")" }
    }
    for (input, start) in [("(a,a", 0), ("(a,(a),(a", 7), ("(a,(a)", 0)] {
        assert_eq!(Arrows.parse_expr(input).unwrap_err().opener().unwrap().start, start, "{input}");
    }
}

#[test]
fn all_errors_are_rendered_as_each_is() {
    grammar! {
        struct Lines;
        skip r"\s+";
        pub rule all { ("(" r"\w" ")" ";")* }
    }
    let input = "\u{feff}(é;\r\n(a); (b) (ü);\n\n\t(\n);(c);(d";
    let recovered = Lines.recover_all(input);
    let each: Vec<_> =
        recovered.errors.iter().map(|it| it.render("f", input).to_string()).collect();
    assert_eq!(recovered.render("f", input).to_string(), each.join("\n\n"));
    assert_eq!(recovered.render_bytes("f", input.as_bytes()).to_string(), each.join("\n\n"));
    let places: Vec<_> = recovered.errors.iter().map(|error| error.line_column(input)).collect();
    assert_eq!(places, [(1, 3), (2, 10), (5, 1), (5, 9)]);
    assert_eq!(Lines.recover_all("").render("f", "").to_string(), "");

    // One by one, these would take minutes.
    let input = "(a);(a);(a)".repeat(50_000);
    assert_eq!(
        Lines.recover_all(&input).render("f", &input).to_string().matches("error").count(),
        50_000
    );
}
