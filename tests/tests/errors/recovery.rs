//! Repairs and `error` arms through the macro.

use sentential::{Error, ErrorKind, Recovered, Repair, Span};
use std::fmt::Display;

fn messages<E: Display>(errors: &[Error<E>]) -> Vec<String> {
    errors.iter().map(|error| format!("{}: {error}", error.span().start)).collect()
}

crate::for_each_back_end! {
    parser! {
        struct Sums;
        skip r"\s+";
        skip "{-" .. "-}";
        #[placeholder = "hole"]
        token ID = r"[a-z]+";
        left "+";
        left "*";
        #[name = "expression"]
        pub rule expr -> String {
            l:expr "+" r:expr => format!("({l}+{r})"),
            l:expr "*" r:expr => format!("({l}*{r})"),
            "(" expr ")",
            name:ID => name.to_owned(),
        }
    }

    parser! {
        struct Statements;
        type Error = std::num::ParseIntError;
        skip r"\s+";
        token NUM: u8 = text:r"[0-9]+" => text.parse()?;
        pub rule all -> Vec<Result<u8, Span>> { statement* }
        rule statement -> Result<u8, Span> {
            n:NUM ";" => Ok(n),
            "{" items:statement* "}" => Ok(items.len() as u8),
            "let" NUM "=" n:NUM ";" => Ok(n),
            skipped:error ";" => Err(skipped),
        }
    }

    #[test]
    fn valid_input_has_no_errors() {
        let value = Some("(a+(b*c))".to_owned());
        assert_eq!(Sums.recover_expr("a + b * c"), Recovered { value, errors: Vec::new() });
    }

    #[test]
    fn a_closer_in_place_of_an_operand_is_replaced() {
        let Recovered { value, errors } = Sums.recover_expr("id + )");
        assert_eq!(value.unwrap(), "(id+hole)");
        let message = "5: unexpected `)`, expected expression; skipped it; missing expression";
        assert_eq!(messages(&errors), [message]);
        let deleted = Repair::Delete { span: (5..6).into() };
        assert_eq!(errors[0].repairs(), [Repair::Insert { token: "ID", at: 4 }, deleted]);
    }

    #[test]
    fn an_unclosed_bracket_is_reported_as_missing() {
        let Recovered { value, errors } = Sums.recover_expr("( id id");
        assert_eq!(value.unwrap(), "id");
        assert_eq!(errors.len(), 1);
        assert!(errors[0].to_string().ends_with("skipped it; missing `)`"), "{}", errors[0]);
        assert_eq!(errors[0].repairs()[0], Repair::Insert { token: "`)`", at: 4 });
    }

    #[test]
    fn each_of_several_errors_is_reported() {
        let Recovered { value, errors } = Sums.recover_expr("a b * c + d) * e + (f");
        assert_eq!(value.unwrap(), "(((a*c)+(d*e))+f)");
        assert_eq!(errors.iter().map(|e| e.span().start).collect::<Vec<_>>(), [2, 11, 21]);
    }

    #[test]
    fn a_run_of_invalid_characters_is_one_error() {
        let Recovered { value, errors } = Sums.recover_expr("a + §$% b * ? c");
        assert_eq!(value.unwrap(), "(a+(b*c))");
        assert_eq!(messages(&errors), [
            "4: invalid token `§$%`, expected expression; skipped it",
            "13: invalid token `?`, expected expression; skipped it",
        ]);
        assert_eq!(Sums.parse_expr("a + §$% b").unwrap_err().span(), (4..8).into());
        let unclosed = Sums.parse_expr("a {-}").unwrap_err();
        assert_eq!(unclosed.span(), (2..4).into());
        assert_eq!(unclosed.to_string(), "unclosed comment that starts with `{-`");
    }

    #[test]
    fn empty_and_cut_off_input_is_completed() {
        assert_eq!(Sums.recover_expr("").value.unwrap(), "hole");
        let Recovered { value, errors } = Sums.recover_expr(&format!("{}a +", "(".repeat(40)));
        assert_eq!(value.unwrap(), "(a+hole)");
        assert_eq!((errors.len(), errors[0].repairs().len()), (1, 41));
        assert!(errors[0].to_string().ends_with("; missing expression and `)` (40 times)"));
    }

    #[test]
    fn an_error_arm_catches_an_invalid_character() {
        let Recovered { value, errors } = Statements.recover_all("1; $; 3;");
        assert_eq!(value.unwrap(), [Ok(1), Err((3..4).into()), Ok(3)]);
        assert_eq!(errors.len(), 1);
        assert_eq!((errors[0].kind(), errors[0].span()), (&ErrorKind::InvalidToken, (3..4).into()));
        assert_eq!(Statements.parse_all("1; $; 3;").unwrap_err().expected(), errors[0].expected());
    }

    #[test]
    fn an_error_covers_what_was_popped_and_skipped() {
        let source = "1;  let 2 = = 4 5 ; ; { 6 7; 8; } let 9 ;";
        let Recovered { value, errors } = Statements.recover_all(source);
        let shown: Vec<_> = value.unwrap().iter().map(|item| item.map_err(|at| &source[at])).collect();
        assert_eq!(shown, [Ok(1), Err("let 2 = = 4 5"), Err(""), Ok(2), Err("let 9")]);
        assert_eq!(errors.len(), 4);
    }

    #[test]
    fn an_arm_that_nothing_can_finish_gives_way_to_a_repair() {
        let Recovered { value, errors } = Statements.recover_all("1; 2");
        assert_eq!(value.unwrap(), [Ok(1), Ok(2)]);
        assert_eq!(messages(&errors), ["4: unexpected end of input, expected `;`; missing `;`"]);
    }

    #[test]
    fn syntax_errors_are_still_found_after_an_action_fails() {
        let Recovered { value, errors } = Statements.recover_all("1 1; 300; 2 2; 400; 3");
        assert_eq!(value, None);
        assert_eq!(errors.iter().map(|e| e.span().start).collect::<Vec<_>>(), [2, 5, 12, 21]);
        assert!(matches!(errors[1].kind(), ErrorKind::User(_)));
    }

    parser! {
        struct Counted { runs: usize }
        type Error = &'static str;
        skip " ";
        pub rule wrapped { "[" item "]", "<" item ">" }
        rule item { "x" => self.runs += 1, "bad" => Err("bad item")? }
    }

    #[test]
    fn no_action_runs_twice_and_the_expected_set_is_exact() {
        for input in ["[ x", "[ x >", "[ x ] ]"] {
            let mut parser = Counted { runs: 0 };
            let expected = if input.ends_with(']') { "end of input" } else { "`]`" };
            assert_eq!(parser.parse_wrapped(input).unwrap_err().expected(), [expected]);
            assert!(parser.runs <= 1);
            let mut parser = Counted { runs: 0 };
            assert_eq!(parser.recover_wrapped(input).value, Some(()));
            assert_eq!(parser.runs, 1);
        }
    }

    #[test]
    fn a_wrong_lookahead_comes_before_the_failure_of_the_action_it_would_end() {
        let kind = |input| Counted { runs: 0 }.parse_wrapped(input).unwrap_err().into_kind();
        assert_eq!(kind("[ bad >"), ErrorKind::UnexpectedToken);
        assert_eq!(kind("[ bad"), ErrorKind::UnexpectedEnd);
        assert_eq!(kind("[ bad ] ]"), ErrorKind::User("bad item"));
    }

    parser! {
        struct Strings;
        skip " ";
        token ID = r"[a-z]+";
        #[soft] token SHOW = "show";
        #[push(string)] token OPEN = "\"";
        #[mode(string)] token TEXT = r#"[^"$]+"#;
        #[mode(string)] #[push(default)] token HOLE = "${";
        #[pop] token FILLED = "}";
        #[mode(string)] #[pop] token CLOSE = "\"";
        pub rule show -> String { SHOW e:expr => e }
        rule expr -> String {
            name:ID => name.to_uppercase(),
            OPEN parts:part* CLOSE => parts.concat(),
        }
        rule part -> String { text:TEXT => text.to_owned(), HOLE e:expr FILLED => e }
    }

    #[test]
    fn repairs_follow_lexer_modes_and_soft_tokens() {
        for (input, wanted) in [
            (r#"show "a ${show b c d""#, "a SHOW b c d"),
            (r#"show "a ${"b"#, "a b"),
            (r#"show "a ${b c} d""#, "a B d"),
            ("show show show", "SHOW"),
        ] {
            let Recovered { value, errors } = Strings.recover_show(input);
            assert_eq!(errors.len(), 1, "{input}: {errors:?}");
            assert_eq!(value.unwrap(), wanted, "{input}");
        }
    }
}

#[test]
fn what_a_comma_is_called_does_not_change_the_repair() {
    macro_rules! inserts_a_comma {
        ($($declaration:tt)*) => {{
            sentential::grammar! {
                struct List;
                skip " ";
                token NAME = r"[a-z]+";
                $($declaration)*
                pub rule list -> Vec<&'input str> { "[" NAME ++ "," "]" }
            }
            assert_eq!(List.recover_list("[a b]").value.unwrap(), ["a", "b"]);
        }};
    }
    inserts_a_comma!();
    inserts_a_comma!(token COMMA = ",";);
    inserts_a_comma!(#[name = "comma"] token COMMA: u8 = "," => 0;);

    sentential::grammar! {
        struct Outside;
        extern char { COMMA = ',', NAME: char = name @ 'a'..='z' => name }
        pub rule list -> Vec<char> { NAME ++ COMMA }
    }
    assert_eq!(Outside.recover_list([('a', 0..1), ('b', 1..2)]).value.unwrap(), ['a', 'b']);
}

#[test]
fn a_repair_does_not_turn_skipped_text_into_an_error() {
    sentential::grammar! {
        struct Ending;
        skip " ";
        #[push(other)] token OPEN = "<";
        #[mode(other)] token BODY = "b";
        pub rule all { "a" (OPEN | "x" "y") BODY? }
    }
    let errors = Ending.recover_all("a ").errors;
    assert_eq!(errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), [2]);
}
