//! Failed actions in `recover_x`: those that come of a repair, and those that `#[catch]` takes.

use sentential::{ErrorKind, Recovered, Span};

fn failures<T>(recovered: &Recovered<T, &'static str>) -> Vec<&'static str> {
    let name = |error: &sentential::Error<_>| match *error.kind() {
        ErrorKind::User(message) => message,
        _ => "syntax",
    };
    recovered.errors.iter().map(name).collect()
}

crate::for_each_back_end! {
    parser! {
        struct Calc;
        type Error = &'static str;
        skip " ";
        token NUM: u8 = text:r"[0-9]+" => text.parse().or(Err("too large"))?;
        token NAME = r"[a-z]+";
        left "+";
        left "/";
        pub rule expr -> u8 {
            l:expr "+" r:expr => l + r,
            l:expr "/" r:expr => l.checked_div(r).ok_or("by zero")?,
            "(" expr ")",
            NUM,
            name:NAME => (name == "pi").then_some(3).ok_or("unknown")?,
        }
    }

    #[test]
    fn a_failure_that_rests_on_an_inserted_token_is_not_reported() {
        for input in ["(6 / ) + 1", "6 /", "6 / (0", "6 / (0 + )"] {
            let recovered = Calc.recover_expr(input);
            assert_eq!((failures(&recovered), recovered.value), (vec!["syntax"], None), "{input}");
        }
        assert_eq!(failures(&Calc.recover_expr("(6 / ) + 1 + + 2")), ["syntax", "syntax"]);
    }

    #[test]
    fn a_failure_beside_an_inserted_token_is_reported() {
        assert_eq!(failures(&Calc.recover_expr("(6 / 0")), ["syntax", "by zero"]);
        assert_eq!(failures(&Calc.recover_expr("(1 + ) + 6 / 0")), ["syntax", "by zero"]);
        assert_eq!(failures(&Calc.recover_expr("(6 / 0) + (1")), ["by zero", "syntax"]);
    }

    parser! {
        #[derive(Default)]
        struct Script { log: Vec<u8> }
        type Error = &'static str;
        skip " ";
        skip "!" => Err("bang")?;
        token NUM: u8 = text:r"[0-9]+" => text.parse().or(Err("too large"))?;
        left "/";
        pub rule all -> Vec<Result<u8, Span>> { statement* }
        pub rule bare -> Vec<u8> { "<" expr ">" => Vec::new() }
        rule statement -> Result<u8, Span> {
            n:expr ";" => Ok((n != 13).then_some(n).ok_or("unlucky")?),
            "{" all:statement* "}" => Ok(all.len() as u8),
            "sum" terms:odd+ "." => Ok(terms.iter().sum()),
            #[catch] span:error ";" => Err(span),
        }
        #[inline]
        rule odd -> u8 { n:NUM => (n % 2 == 1).then_some(n).ok_or("even")? }
        rule expr -> u8 {
            l:expr "/" r:expr => l.checked_div(r).ok_or("by zero")?,
            n:NUM => { self.log.push(n); n }
            "(" expr ")",
            "[" NUM ":" expr "]" => 0,
            #[catch] "[" fallback:NUM ":" error "]" => (fallback > 0).then_some(fallback).ok_or("none")?,
        }
    }

    type Statements<'a> = Vec<Result<u8, &'a str>>;

    fn run(input: &str) -> (Option<Statements<'_>>, Vec<&'static str>) {
        let recovered = Script::default().recover_all(input);
        let errors = failures(&recovered);
        let text = |all: Vec<Result<u8, Span>>| all.iter().map(|it| it.map_err(|span| &input[span])).collect();
        (recovered.value.map(text), errors)
    }

    #[test]
    fn the_arm_stands_for_the_construct_and_actions_go_on() {
        let wanted = vec![Ok(1), Err("(6 / 0) / 2"), Ok(2), Err("999"), Err("13"), Ok(3)];
        let errors = vec!["by zero", "too large", "unlucky"];
        assert_eq!(run("1; (6 / 0) / 2; 2; 999; 13; 3;"), (Some(wanted), errors));
        assert_eq!(run("{ 1; 1 / 0; 2; } 4;"), (Some(vec![Ok(3), Ok(4)]), vec!["by zero"]));
    }

    #[test]
    fn no_action_runs_in_the_rest_of_the_construct() {
        let mut script = Script::default();
        assert_eq!(script.recover_all("(6 / 0) / 2; 7;").errors.len(), 1);
        assert_eq!(script.log, [6, 0, 7]);
    }

    #[test]
    fn a_construct_need_not_end_as_the_arm_does() {
        let wanted = vec![Ok(4), Err("sum 1 2 3 ."), Ok(5)];
        assert_eq!(run("sum 1 3 . sum 1 2 3 . sum 5 ."), (Some(wanted), vec!["even"]));
    }

    #[test]
    fn the_innermost_arm_keeps_what_is_before_its_error() {
        assert_eq!(run("[8 : 1 / 0] / 2;"), (Some(vec![Ok(4)]), vec!["by zero"]));
        assert_eq!(run("[0 : 1 / 0];"), (Some(vec![Err("[0 : 1 / 0]")]), vec!["by zero", "none"]));
        assert_eq!(run("[999 : 1];"), (Some(vec![Err("[999 : 1]")]), vec!["too large"]));
    }

    #[test]
    fn syntax_errors_and_failures_come_in_order() {
        let wanted = vec![Err("1 / 0"), Err("2 2"), Err("(1 / 0) / 3 3"), Ok(4)];
        let errors = vec!["by zero", "syntax", "by zero", "syntax"];
        assert_eq!(run("1 / 0; 2 2; (1 / 0) / 3 3; 4;"), (Some(wanted), errors));
    }

    #[test]
    fn a_skip_fails_in_the_construct_around_it() {
        assert_eq!(run("4 ! / 2; 1;"), (Some(vec![Err("4 ! / 2"), Ok(1)]), vec!["bang"]));
        assert_eq!(run("4; ! 1;"), (None, vec!["bang"]));
    }

    #[test]
    fn a_failure_outside_every_such_arm_loses_the_value() {
        let recovered = Script::default().recover_bare("< 1 / 0 > >");
        assert_eq!(recovered.value, None);
        assert_eq!(*Script::default().parse_all("1 / 0;").unwrap_err().kind(), ErrorKind::User("by zero"));
    }
}
