use crate::back_ends::failure;
use sentential::{ErrorKind, Span};
use std::num::ParseIntError;

#[derive(Debug, PartialEq)]
enum Fault {
    Number,
    Zero,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

under_lr_and_ll! {
    fn an_error_is_described_from_before_the_moves_that_its_token_caused() {
        grammar! {
            struct P;
            pub rule all { "(" pair ")", "[" pair "]" }
            rule pair { wrapped tail }
            rule wrapped { "<" first }
            rule first { "a" "b"? }
            rule tail { "c" tail, () }
        }
        // The `]` ends `first` and `wrapped`, and an empty `tail` takes the place of their cells.
        assert_eq!(failure(P.parse_all("(<a]")), (3..4, vec!["`)`", "`b`", "`c`"]));
        assert_eq!(failure(P.parse_all("[<acc)")), (5..6, vec!["`]`", "`c`"]));
    }

    fn arms_without_actions_give_their_values() {
        grammar! {
            struct P;
            token N: u8 = t:r"[0-9]" => t.as_bytes()[0] - b'0';
            pub rule one -> u8 { "(" N ")" }
            pub rule three -> (u8, &'input str, u8) { N "," r"[a-z]" "," N }
            pub rule text -> &'input str { "+", "-" }
            pub rule dropped { one three, () }
        }
        assert_eq!(P.parse_one("(4)"), Ok(4));
        assert_eq!(P.parse_three("1,x,2"), Ok((1, "x", 2)));
        assert_eq!(P.parse_text("-"), Ok("-"));
        assert_eq!(P.parse_dropped("(4)1,x,2"), Ok(()));
        assert_eq!(P.parse_dropped(""), Ok(()));
    }

    fn commas_are_as_in_a_match() {
        grammar! {
            struct P;
            pub rule n -> usize {
                "a" => { 1 }
                ("b" | "B") => match 2 { 0 => 0, n => n }
                t:"c" => if t.len() < 2 { 3 } else { 0 }
                "d" => <Result<usize, ()>>::Ok(4).map_or(0, |n| n),
                "e" => Ok::<usize, ()>(5).into_iter().fold(0, |a, b| a * 10 + b)
            }
        }
        let values = ["a", "B", "c", "d", "e"].map(|text| P.parse_n(text).unwrap());
        assert_eq!(values, [1, 2, 3, 4, 5]);
    }

    fn names_may_be_keywords_in_any_case() {
        grammar! {
            struct P;
            token if = "?";
            token left = "<";
            pub rule type -> usize { n:r#match rule token Self => n }
            pub rule r#fn { if }
            rule match -> usize { if => 1 }
            rule rule { left }
            rule token { "t" }
            rule Self { "s" }
        }
        assert_eq!(P.parse_fn("?"), Ok(()));
        assert_eq!(P.parse_type("?<ts"), Ok(1));
    }

    fn actions_run_once_children_first_left_to_right() {
        grammar! {
            struct P(String);
            pub rule start { a b? inlined a "." => self.0.push('s') }
            rule a { "a" => self.0.push('a') }
            rule b { "b" a => self.0.push('b') }
            #[inline] rule inlined { "i" => self.0.push('i') }
        }
        let mut parser = P(String::new());
        assert_eq!(parser.parse_start("abaia."), Ok(()));
        assert_eq!(parser.0, "aabais");
    }

    fn actions_fail_through_from() {
        grammar! {
            struct P;
            type Error = Fault;
            token N: u8 = t:r"[0-9]+" => t.parse()?;
            pub rule list -> Vec<u8> { ratio ++ "," }
            rule ratio -> u8 { a:N "/" b:N => a.checked_div(b).ok_or(Fault::Zero)? }
        }
        assert_eq!(P.parse_list("6/3"), Ok(vec![2]));
        let error = P.parse_list("1/1,6/0,2/2").unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::User(Fault::Zero), Span::from(4..7)));
        let error = P.parse_list("1/300").unwrap_err();
        assert_eq!((error.kind(), error.span()), (&ErrorKind::User(Fault::Number), Span::from(2..5)));
    }

    fn exactly_the_possible_tokens_are_expected() {
        grammar! {
            struct P;
            skip " ";
            #[name = "number"] token NUM = r"[0-9]+";
            token WORD = r"[a-z]+";
            pub rule start { "[" value "]", "<" value ">", "=" (NUM | WORD) }
            rule value { NUM }
        }
        assert_eq!(failure(P.parse_start("[ 1")), (3..3, vec!["`]`"]));
        assert_eq!(failure(P.parse_start("[ 1 >")), (4..5, vec!["`]`"]));
        assert_eq!(failure(P.parse_start("= ]")), (2..3, vec!["WORD", "number"]));
        assert_eq!(failure(P.parse_start("= a b")), (4..5, vec!["end of input"]));
    }

    fn a_named_rule_stands_for_its_first_tokens() {
        grammar! {
            struct P;
            pub rule start { "=" value }
            #[name = "a value"] rule value { "1", "2", "(" value ")" }
        }
        let error = P.parse_start("=)").unwrap_err();
        assert!(error.to_string().contains("expected a value"), "{error}");
        assert_eq!(error.expected().len(), 3);
    }

    fn error_arms_give_the_skipped_span() {
        grammar! {
            struct P;
            skip " ";
            pub rule all -> Vec<Result<&'input str, Span>> { statement* }
            rule statement -> Result<&'input str, Span> {
                n:r"[0-9]+" ";" => Ok(n),
                skipped:error ";" => Err(skipped),
            }
        }
        let recovered = P.recover_all("1; $; 3;");
        assert_eq!(recovered.value, Some(vec![Ok("1"), Err(Span::from(3..4)), Ok("3")]));
        assert_eq!(recovered.errors.len(), 1);
        assert_eq!(failure(P.parse_all("1; $; 3;")).0, 3..4);
    }

    fn left_recursion_and_common_prefixes() {
        grammar! {
            struct P;
            token N = r"[0-9]";
            pub rule e -> String {
                e:e "." n:N => format!("({e}.{n})"),
                e:e "." "." n:N => format!("({e}..{n})"),
                n:N "!" => format!("!{n}"),
                n:N => n.to_owned(),
            }
        }
        assert_eq!(P.parse_e("1!.2..3").unwrap(), "((!1.2)..3)");
    }
}
