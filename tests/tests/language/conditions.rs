//! Tokens that depend on the parser's state.

use crate::back_ends::failure;
use std::collections::HashSet;

#[derive(Debug)]
enum Tok {
    Word(String),
    Sign(char),
}

/// All have the same span, so that nothing can tell them apart by that.
fn tokens(text: &str) -> Vec<(Tok, std::ops::Range<usize>)> {
    let token = |it: char| if it.is_alphabetic() { Tok::Word(it.into()) } else { Tok::Sign(it) };
    text.chars().map(|it| (token(it), 0..0)).collect()
}

macro_rules! scoped_types {
    ($grammar:ident) => {
        $grammar! {
            struct P<'input> { types: Vec<&'input str>, log: Vec<&'static str> }
            type Error = &'static str;
            skip " ";
            skip text:r"#[a-z]" => self.types.push(&text[1..]);
            token NAME = r"[a-z]+";
            token TYPE = text:NAME if self.types.contains(&text);
            #[prefix]
            pub rule all { statement* }
            rule statement {
                "type" name:NAME ";" => self.types.push(name),
                TYPE NAME ";" => self.log.push("declaration"),
                NAME "=" NAME ";" => self.log.push("assignment"),
                count:open all "}" "!"? => self.types.truncate(count),
                "fail" ";" => Err("failed")?,
                "use" used NAME ";",
            }
            rule open -> usize { "{" => self.types.len() }
            rule used { "+"* => self.log.push("used") }
        }
        fn parser<'input>() -> P<'input> {
            P { types: Vec::new(), log: Vec::new() }
        }
    };
}

under_lr_and_ll! {
    fn the_condition_is_asked_after_the_actions_that_all_answers_share() {
        scoped_types!(grammar);
        for (text, log) in [
            ("type t; t x;", "declaration"),
            ("{ type t; t x; } t = x;", "declaration assignment"),
            ("x = y; #t t x;", "assignment declaration"),
        ] {
            let (mut parser, mut recovering) = (parser(), parser());
            assert_eq!((parser.parse_all(text), recovering.recover_all(text).errors), (Ok(()), vec![]));
            assert_eq!([parser.log.join(" "), recovering.log.join(" ")], [log, log]);
        }
    }

    fn a_wrong_answer_is_an_exact_error_and_runs_no_action_twice() {
        scoped_types!(grammar);
        let text = "type t; use + t; x = y;";
        assert_eq!(failure(parser().parse_all(text)), (14..15, vec!["NAME", "`+`"]));
        let mut recovering = parser();
        let recovered = recovering.recover_all(text);
        assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 1));
        assert_eq!(recovering.log.iter().filter(|it| **it == "used").count(), 1);
        assert_eq!(recovering.log.last(), Some(&"assignment"));
    }

    fn once_actions_have_stopped_a_token_is_either_kind() {
        scoped_types!(grammar);
        let errors = parser().recover_all("fail; t x; t = x; t t t;").errors;
        assert_eq!(Vec::from_iter(errors.iter().map(|it| it.span().start)), [0, 22]);
    }

    fn a_prefix_ends_at_a_wrong_answer() {
        grammar! {
            struct P(Vec<&'static str>);
            token NAME = r"[a-z]";
            token STOP = text:NAME if text == "z";
            #[prefix]
            pub rule all { "!" STOP, "-" (last | first NAME) }
            rule first { "+"? => self.0.push("first") }
            rule last { () => self.0.push("last") }
        }
        for (text, end, action) in [("-a-", 2, "first"), ("-z", 1, "last")] {
            let mut parser = P(Vec::new());
            assert_eq!((parser.parse_all_prefix(text), parser.0), (Ok(((), end)), vec![action]));
        }
    }

    fn the_first_condition_that_holds_wins_and_the_value_is_shared() {
        grammar! {
            struct P(u32);
            skip " ";
            token NUM: u32 = text:r"[0-9]" => text.parse().unwrap();
            token SAME = text:NUM if text.parse() == Ok(self.0);
            token LATE = NUM if self.0 > 4;
            pub rule all -> Vec<char> { item* }
            rule item -> char { n:NUM => { self.0 = n; 'n' } n:SAME => { self.0 += n; 's' } LATE => 'l' }
        }
        assert_eq!(P(0).parse_all("1 3 3 1 6"), Ok(vec!['n', 'n', 's', 'l', 's']));
    }

    fn a_guard_of_another_lexers_token_may_use_self() {
        grammar! {
            #[derive(Default)]
            struct P { types: HashSet<String> }
            extern Tok {
                "!" = Tok::Sign('!'),
                TYPE = Tok::Word(word) if self.types.contains(word.as_str()),
                ";" = Tok::Sign(';'),
                #[placeholder = String::new()]
                NAME: String = Tok::Word(word) => word,
            }
            pub rule all -> String { kinds:statement* => kinds.concat() }
            rule statement -> &'static str {
                "!" name:NAME ";" => { self.types.insert(name); "t" }
                TYPE NAME ";" => "d",
                NAME ";" => "e",
            }
        }
        assert_eq!(P::default().parse_all(tokens("t;!t;tx;x;")).unwrap(), "etde");
        assert_eq!(failure(P::default().parse_all(tokens("!t;tt;"))).1, ["NAME"]);
        let recovered = P::default().recover_all(tokens("!t;!tx;ty;"));
        assert_eq!((recovered.value.unwrap(), recovered.errors.len()), ("ttd".into(), 1));
    }
}

#[test]
fn lookahead_may_pass_such_a_token_where_nothing_hangs_on_it() {
    sentential::grammar! {
        #[parser(lr(3))]
        struct P;
        token NAME = r"[a-z]";
        token TYPE = text:NAME if text == "t";
        pub rule all -> u8 { one (TYPE | NAME) "+" => 1, other name "-" => 2 }
        rule name { TYPE, NAME }
        rule one { "(" }
        rule other { "(" }
    }
    assert_eq!((P.parse_all("(t+"), P.parse_all("(a-")), (Ok(1), Ok(2)));
    assert_eq!(P.parse_all("(tt").unwrap_err().span(), (2..3).into());
}

#[test]
fn recovery_ends_though_each_mode_has_a_wrong_answer() {
    sentential::grammar! {
        struct P;
        token SHORT = "a";
        token ONE = SHORT if false;
        #[mode(other)] token LONG = "aa";
        token TWO = LONG if false;
        #[mode(default, other)] token REST = "!";
        #[push(other)] token ENTER = "(";
        #[mode(other)] #[pop] token LEAVE = ")";
        pub rule all { (ENTER | LEAVE)* (ONE ONE | TWO) REST* }
    }
    assert!(P.recover_all("aa!!!").errors.len() < 8);
}
