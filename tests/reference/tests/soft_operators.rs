//! How the reference splits soft operators in a fork, on cases that are worked out from the rule.

use sentential_reference::Reference;
use sentential_reference::model::{Arm, Grammar, Matcher, Part, Pattern, Role, Rule, Term};

const TOKENS: [&str; 7] = ["v", "p", "q", ">", ">>", ">>>", " "];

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

/// The value of `text`, or the offset of its error. The rules `A` and `B` both derive `v`.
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
    let arms = [("A >> p", 0), ("B > > q", 0)];
    assert_eq!(parse(&arms, "v>>p").unwrap(), "r0a0[>>]");
    assert_eq!(parse(&arms, "v>>q").unwrap(), "r0a1[>, >]");
    assert_eq!(parse(&arms, "v> >p"), Err(4));
}

#[test]
fn weights_and_then_the_earlier_twin_decide() {
    assert_eq!(parse(&[("A >> p", 0), ("B > > p", 1)], "v>>p").unwrap(), "r0a1[>, >]");
    assert_eq!(parse(&[("A >> p", 1), ("B > > p", 0)], "v>>p").unwrap(), "r0a0[>>]");
    assert_eq!(parse(&[("B >> p", 0), ("A > > p", 0)], "v>>p").unwrap(), "r0a1[>, >]");
}

#[test]
fn a_stack_that_can_take_an_operator_never_splits_it() {
    let arms = [("A >> p", 0), ("A > > q", 1), ("B > > p", -1)];
    assert_eq!(parse(&arms, "v>>q"), Err(3));
    assert_eq!(parse(&arms, "v> >q").unwrap(), "r0a1[>, >]");
}

#[test]
fn the_rest_of_an_operator_is_split_in_the_same_way() {
    let arms = [("A >>> p", 0), ("B > >> q", 0), ("B > > > v", 0)];
    assert_eq!(parse(&arms, "v>>>q").unwrap(), "r0a1[>, >>]");
    assert_eq!(parse(&arms, "v>>>v"), Err(4));
    assert_eq!(parse(&[arms[0], arms[2]], "v>>>v").unwrap(), "r0a1[>, >, >]");
}

#[test]
fn pieces_must_end_with_an_operator_that_another_reading_takes() {
    let split = ("B >> >> q", 0);
    assert_eq!(parse(&[("A >>> > p", 0), split], "v>>>>q"), Err(5));
    assert_eq!(parse(&[("A p", 0), split], "v>>>>q").unwrap(), "r0a1[>>, >>]");
}
