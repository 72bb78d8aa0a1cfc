//! How the reference splits soft operators in a fork, on cases that are worked out from the rule.

use sentential_reference::Reference;
use sentential_reference::model::{Arm, Grammar, Matcher, Part, Pattern, Role, Rule, Term};

const TOKENS: [&str; 8] = ["v", "p", "q", ">", ">>", ">>>", " ", "u"];

fn arm(symbols: &str, weight: i32) -> Arm {
    let part = |symbol: &str| {
        let term = match symbol {
            "A" => Term::Rule(1),
            "B" => Term::Rule(2),
            _ => Term::Token(TOKENS.iter().position(|&it| it == symbol).unwrap()),
        };
        Part { binds_value: symbol.starts_with('>'), binds_span: false, term }
    };
    let parts = symbols.split(' ').map(part).collect();
    Arm { parts, weight, has_action: true, ..Arm::default() }
}

/// The value of `text`, or the offset of its error. The rules `A` and `B` both derive `v`, so
/// their readings are apart once the `u` after it is taken.
fn parse(arms: &[(&str, i32)], text: &str) -> Result<String, usize> {
    let pattern = |text: &'static str| Pattern {
        matcher: Matcher::Literal(text),
        other_spelling: None,
        guard: None,
        has_action: false,
        then: None,
        role: if text == " " { Role::Skip } else { Role::Named },
        is_soft: text.len() > 1,
        priority: 0,
        modes: vec![0],
        change: None,
    };
    let rule = |arms: &[(&str, i32)]| Rule {
        arms: arms.iter().map(|&(symbols, weight)| arm(symbols, weight)).collect(),
        ..Rule::default()
    };
    let grammar = Grammar {
        patterns: TOKENS.map(pattern).into(),
        rules: vec![rule(arms), rule(&[("v", 0)]), rule(&[("v", 0)])],
        split_operators: vec![4, 5],
        ..Grammar::default()
    };
    let success = Reference::new(&grammar).parse(text).map_err(|failure| failure.span.start)?;
    assert!(!success.is_tied);
    Ok(success.value.replace('"', ""))
}

#[test]
fn a_reading_that_refuses_an_operator_splits_it() {
    let arms = [("A u >> p", 0), ("B u > > q", 0)];
    assert_eq!(parse(&arms, "vu>>p").unwrap(), "r0a0[>>]");
    assert_eq!(parse(&arms, "vu>>q").unwrap(), "r0a1[>, >]");
    assert_eq!(parse(&arms, "vu> >p"), Err(5));
}

#[test]
fn weights_and_then_the_earlier_twin_decide() {
    assert_eq!(parse(&[("A u >> p", 0), ("B u > > p", 1)], "vu>>p").unwrap(), "r0a1[>, >]");
    assert_eq!(parse(&[("A u >> p", 1), ("B u > > p", 0)], "vu>>p").unwrap(), "r0a0[>>]");
    assert_eq!(parse(&[("B u >> p", 0), ("A u > > p", 0)], "vu>>p").unwrap(), "r0a1[>, >]");
}

#[test]
fn a_stack_that_can_take_an_operator_never_splits_it() {
    let arms = [("A u >> p", 0), ("A u > > q", 1), ("B u > > p", -1)];
    assert_eq!(parse(&arms, "vu>>q"), Err(4));
    assert_eq!(parse(&arms, "vu> >q").unwrap(), "r0a1[>, >]");
}

#[test]
fn the_rest_of_an_operator_is_split_in_the_same_way() {
    let arms = [("A u >>> p", 0), ("B u > >> q", 0), ("B u > > > v", 0)];
    assert_eq!(parse(&arms, "vu>>>q").unwrap(), "r0a1[>, >>]");
    assert_eq!(parse(&arms, "vu>>>v"), Err(5));
    assert_eq!(parse(&[arms[0], arms[2]], "vu>>>v").unwrap(), "r0a1[>, >, >]");
}

#[test]
fn pieces_must_end_with_an_operator_that_another_reading_takes() {
    let split = ("B u >> >> q", 0);
    assert_eq!(parse(&[("A u >>> > p", 0), split], "vu>>>>q"), Err(6));
    assert_eq!(parse(&[("A u p", 0), split], "vu>>>>q").unwrap(), "r0a1[>>, >>]");
}
