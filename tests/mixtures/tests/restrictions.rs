//! Small grammars with `!X` and gap attributes, cut down from mixtures that have found faults.

use sentential_mixtures::actions::{Log, Parser};
use sentential_mixtures::interpret::Interpreter;

fn parser(options: &str, rules: &str) -> Interpreter {
    let source = format!("#[parser({options})] #[allow(unused)] struct P; skip \" \"; {rules}");
    Interpreter::new(&source).expect(&source)
}

#[test]
fn an_entry_rule_may_begin_with_itself_behind_a_restriction() {
    for options in ["lalr", "ielr", "lr1", "glr"] {
        let parser = parser(options, r#"pub rule all { "a", "b", !"a" all "+" }"#);
        for (text, is_valid) in [("a", true), ("b + +", true), ("a +", false)] {
            let result = parser.parse(text, &mut Log::new(usize::MAX));
            assert_eq!(result.is_ok(), is_valid, "{options}, {text:?}");
        }
    }
}

/// LR cuts this arm into tails, and LL writes all of it out.
#[test]
fn a_restriction_does_not_make_the_opener_depend_on_the_algorithm() {
    let rules = r#"pub rule all { "e"? "f"? "g"? inner "i"? "j"? !"x" "k"? "end" "m"? NUM }
                   rule inner { "x" } token NUM = r"[0-9]";"#;
    for options in ["slr", "ielr", "ll1"] {
        let error = parser(options, rules).parse("g x", &mut Log::new(usize::MAX)).unwrap_err();
        assert_eq!(error.opener(), Some((0..1).into()), "{options}");
    }
}
