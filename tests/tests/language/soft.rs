//! Soft tokens that are refused, beside every other kind of pattern.

use crate::back_ends::failure;
use sentential::{ErrorKind, Repair};

fn to_angle(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find('>')? + 1)
}

under_lr_and_ll! {
    fn two_soft_tokens_give_way_to_what_only_their_common_text_is() {
        grammar! {
            struct P;
            #[priority(-1)] token NAME = r"[a-z]+";
            #[soft] #[priority(2)] token FIRST = "on";
            #[soft] #[priority(1)] token SECOND = r"[a-z]+";
            token KEYWORD = r"on";
            pub rule r { "1" FIRST, "2" SECOND, "3" KEYWORD, "4" NAME }
        }
        assert_eq!(["1on", "2on", "3on", "4no"].map(|text| P.parse_r(text)), [Ok(()), Ok(()), Ok(()), Ok(())]);
    }

    fn with_nothing_to_give_way_to() {
        grammar! {
            struct P;
            #[soft] token S = "s";
            #[soft] token T = r"s|t";
            pub rule r { "a" S T }
        }
        assert_eq!(failure(P.parse_r("s")), (0..1, vec!["`a`"]));
        assert_eq!(P.parse_r("s").unwrap_err().kind(), &ErrorKind::UnexpectedToken);
        assert_eq!(P.recover_r("ss").errors[0].repairs(), [Repair::Insert { token: "`a`", at: 0 }]);
    }

    fn an_opener_gives_way_whether_or_not_it_is_closed() {
        grammar! {
            struct P;
            skip " ";
            token NAME = r"[a-z]+";
            #[soft] token PATH = "<" .. ">";
            #[soft] token CALL = "<" then to_angle;
            pub rule e -> &'input str { "include" PATH, "call" CALL, NAME "<" NAME ">"? => "" }
        }
        for (input, value) in [("a < b", ""), ("a < b >", ""), ("include <b>", "<b>"), ("call <b>", "<b>")] {
            assert_eq!(P.parse_e(input), Ok(value));
        }
        for input in ["include <b", "call    <b"] {
            let error = P.parse_e(input).unwrap_err();
            assert_eq!((error.kind(), error.span()), (&ErrorKind::InvalidToken, (8..9).into()));
        }
    }

    fn giving_way_to_a_skip_or_to_an_unclosed_opener() {
        grammar! {
            struct P;
            skip r"\s";
            #[soft] token LINE = "\n";
            #[soft] token MARKS = "''";
            token STRING = "'" .. "!";
            pub rule r { "a" LINE "b" STRING? "c" MARKS }
        }
        assert_eq!(P.parse_r("\na\n\nb''!\nc''"), Ok(()));
        for (input, span) in [("a\nb\n$", 4..5), ("a\nb''", 3..4)] {
            let error = P.parse_r(input).unwrap_err();
            assert_eq!((error.kind(), error.span()), (&ErrorKind::InvalidToken, span.into()));
        }
    }

    fn a_soft_twin_does_not_let_a_regex_outrun_an_opener() {
        grammar! {
            struct P;
            skip r"#.*";
            skip "#=" .. "=#";
            #[soft] token MARK = "#=";
            pub rule r { "a" "b" MARK }
        }
        assert_eq!(P.parse_r("a#= =#b#="), Ok(()));
    }

    fn a_soft_keyword_hides_a_name_unless_both_are_allowed() {
        grammar! {
            struct P;
            skip " ";
            token NAME = r"[a-z]+";
            #[soft] token MATCH = "match";
            pub rule hiding { NAME "=" NAME, "match" NAME ":" }
            pub rule both { (NAME | "match") "=" NAME, "match" NAME ":" }
        }
        assert_eq!(failure(P.parse_hiding("match = x")), (6..7, vec!["NAME"]));
        assert_eq!((P.parse_both("match = x"), P.parse_both("match x:")), (Ok(()), Ok(())));
    }
}
