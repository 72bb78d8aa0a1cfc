//! `#[switch]`, which replaces the lexer's top mode.

use crate::back_ends::failure;
use crate::trees::leaves;

under_lr_and_ll! {
    fn a_pop_after_a_switch_returns_to_the_mode_before_the_push() {
        grammar! {
            #[parser(tree = syntax)]
            struct P;
            token TEXT = r"[a-z=]+";
            #[push(key)] token OPEN = "<";
            #[mode(key)] token KEY = r"[a-z]+";
            #[mode(key)] #[switch(value)] token IS = "=";
            #[mode(value)] token VALUE = r"[a-z=]+";
            #[mode(value)] #[pop] token CLOSE = ">";
            pub rule all -> Vec<&'input str> { part* }
            rule part -> &'input str { TEXT, OPEN KEY IS value:VALUE CLOSE => value }
        }
        assert_eq!(P.parse_all("a<b=c=d>e=<f=g>"), Ok(vec!["a", "c=d", "e=", "g"]));
        assert_eq!(leaves(&P.tree_all("<b=c>e")), r#"Open"<" Key"b" Is"=" Value"c" Close">" Text"e""#);
        let recovered = P.recover_all("<=c>e");
        assert_eq!((recovered.value, recovered.errors.len()), (Some(vec!["c", "e"]), 1));
    }

    fn the_bottom_mode_is_replaced_too_also_by_a_skip() {
        grammar! {
            struct P;
            token HEAD = r"[a-z]";
            #[switch(body)] skip "---";
            #[mode(body)] token BODY = r"[a-z]";
            #[mode(body)] #[pop] token POP = "^";
            #[mode(body)] #[switch(default)] token BACK = "!";
            pub rule r { HEAD BODY POP BODY BACK HEAD }
        }
        assert_eq!(P.parse_r("a---b^c!d"), Ok(()));
        assert_eq!(failure(P.parse_r("ab")), (1..2, vec!["BODY"]));
    }
}
