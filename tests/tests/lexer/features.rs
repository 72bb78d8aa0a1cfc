//! The lexer's attributes and options, through the macro.

use sentential::{Span, grammar};

fn close_bracket(opener: &str, rest: &str) -> Option<usize> {
    let closer = opener.replace('[', "]");
    Some(rest.find(&closer)? + closer.len())
}

grammar! {
    #[parser(ignore_case)]
    struct Query;
    skip r"\s+";
    #[placeholder = "name"] token NAME = r"[a-z][a-z0-9]*";
    #[priority(1)] token HEX = r"x[0-9a-f]+";
    token LONG = r"\[=*\[" then close_bracket;
    pub rule select -> (&'input str, &'input str) { "select" NAME "from" (HEX | LONG) }
}

#[test]
fn literals_match_in_any_case_and_priority_parts_regexes() {
    assert_eq!(Query.parse_select("SeLeCt x1z FROM x1f"), Ok(("x1z", "x1f")));
}

#[test]
fn then_extends_a_match_or_fails_at_the_opener() {
    assert_eq!(Query.parse_select("select a from [=[]]]=]"), Ok(("a", "[=[]]]=]")));
    assert_eq!(Query.parse_select("select a from [=[]]").unwrap_err().span(), Span::from(14..17));
}

#[test]
fn a_byte_order_mark_is_skipped_only_at_the_start() {
    assert_eq!(Query.parse_select("\u{feff}select a from x0"), Ok(("a", "x0")));
    assert_eq!(Query.parse_select(" \u{feff}select").unwrap_err().span(), Span::from(1..4));
}

#[test]
fn recovery_inserts_placeholders() {
    assert_eq!(Query.recover_select("select from x1").value, Some(("name", "x1")));
}

#[allow(dead_code, non_camel_case_types, reason = "these only get in the way")]
mod shadowed {
    struct u8;
    struct u16;
    struct usize;
    struct bool;
    struct str;
    struct Option;
    struct Some;
    struct None;
    struct Default;

    sentential::grammar! {
        pub struct Guest;
        skip r"\s+";
        skip "/*" .. "*/";
        token NAME = r"[a-z_0-9]+";
        pub rule names { "let" NAME+ }
    }
}

#[test]
fn the_scanner_does_not_use_names_that_the_user_can_shadow() {
    assert_eq!(shadowed::Guest.parse_names("let /**/ a_1 b"), Ok(()));
}
