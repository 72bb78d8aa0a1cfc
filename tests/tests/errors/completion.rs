//! Recovery completes an input that is cut off, whatever the grammar is like.

use crate::harness::Parser;
use crate::properties::{broken_inputs, case, grammars};
use sentential::{Recovered, Repair, Span};
use sentential_core::grammar::Symbol;
use sentential_core::machine::options::Algorithm;
use sentential_core::machine::quiet::machine_without_conflicts as machine;
use sentential_mixtures::actions::{Log, Parser as _};
use sentential_mixtures::interpret::Interpreter;
use sentential_tests::random;

/// The tokens that recovery inserts, with a `-` for each deletion. It must give a value.
#[track_caller]
fn repairs(options: &str, items: &str, text: &str) -> String {
    let source = format!("#[parser({options})] #[allow(unused)] struct P; {items}");
    let parser = Interpreter::new(&source).expect(&source);
    let Recovered { value, errors } = parser.recover(text, &mut Log::new(usize::MAX));
    assert!(value.is_some(), "{options}, {text:?}: {errors:?}");
    let show = |repair: &Repair| match repair {
        Repair::Insert { token, .. } => token.trim_matches('`'),
        _ => "-",
    };
    Vec::from_iter(errors.iter().flat_map(|error| error.repairs()).map(show)).join(" ")
}

crate::for_each_back_end! {
    parser! {
        struct Script;
        skip r"\s+";
        token NAME = r"[a-z]+";
        left "+";
        left "(";
        pub rule file -> Vec<&'static str> { statement* }
        rule statement -> &'static str {
            "let" NAME "=" expr ";" => "let",
            "if" expr "then" statement "else" statement => "if",
            error ";" => "error",
        }
        rule expr { NAME, expr "+" expr, expr "(" expr ** "," ")", "(" expr ")", "[" expr ** "," "]" }
    }

    parser! {
        struct Pragmas;
        skip " ";
        pub rule all -> Vec<Span> { ("pragma" "(" error ")")* }
    }

    #[test]
    fn an_error_arm_is_no_short_way_to_finish() {
        for text in ["let a = b; if", "let a = b; if a", "let a = b; if f("] {
            let Recovered { value, errors } = Script.recover_file(text);
            assert_eq!((value, errors.len()), (Some(vec!["let", "if"]), 1), "{text}");
        }
    }

    #[test]
    fn an_arm_that_needs_its_error_symbol_gets_an_empty_one() {
        let Recovered { value, errors } = Pragmas.recover_all("pragma (");
        assert_eq!(value, Some(vec![(8..8).into()]));
        assert_eq!(errors[0].repairs(), [Repair::Insert { token: "`)`", at: 8 }]);
    }
}

#[test]
fn forks_under_layout_are_completed() {
    let items = r#"token NAME = r"[ab]+"; token BODY = "{" .. "}"; skip " ";
        layout { newline = NL, indent = IN, dedent = DE, brackets = ["(" ")"] }
        pub rule d { (a NL (IN d DE)?)+, "y", (NAME ++ d)? "x"? }
        rule a { "x" b, "(" a ")", c NAME }
        rule b { "<" c, ("<" NL ** b "<" ** "y" | d) c }
        rule c { BODY, NAME **? c b ++? b "x" }"#;
    repairs("glr", items, "{a} ($ k");
}

/// So many operands are missing that no search for the cheapest repair gets to the end of them.
#[test]
fn a_name_is_inserted_before_other_tokens_and_a_contextual_token_last() {
    let inserted = |tokens: &str, operands: &str| {
        let items = format!(
            r#"{tokens} pub rule e {{ {operands}, "(" e "," e ")", "[" e "]", "{{" e "}}" }}"#
        );
        ["ielr", "ll1"].map(|options| repairs(options, &items, &"(".repeat(20)))
    };
    let contextual = r#"#[soft] token ON = "on"; token SHORT = "s" if is_short;"#;
    let names = r#"token FALSE = "false"; token NAME = r"[a-z]+"; token NUMBER = r"[0-9]+";"#;
    for (tokens, operands, wanted) in
        [(names, "FALSE, NUMBER, NAME", "NAME"), (contextual, r#"ON, SHORT, "nil""#, "nil")]
    {
        let wanted = wanted.to_owned() + &format!(" , {wanted} )").repeat(20);
        assert_eq!(inserted(tokens, operands), [wanted.clone(), wanted]);
    }
}

/// After `1 < 1` no `<` can come, so the shortest arm of `item` is barred at each level.
#[test]
fn a_way_that_precedence_bars_is_gone_round() {
    let items = r#"nonassoc "<"; pub rule item { "(" e "<" "!" item ")", "(" e "a" "b" "c" item ")", "." }
                   rule e { e "<" e, "1" }"#;
    let text = "(1<!".repeat(20) + "(1<1";
    assert_eq!(repairs("ielr", items, &text), "a b c .".to_owned() + &" )".repeat(21));
}

/// Only a `<` can follow the `e`, and after `1 < 1` none can come.
#[test]
fn a_dead_end_of_precedence_is_left() {
    let items = r#"nonassoc "<"; pub rule all { "(" all ")", e "<" "!" } rule e { e "<" e, "1" }"#;
    let text = "(".repeat(20) + "1<1";
    assert_eq!(repairs("ielr", items, &text), "- !".to_owned() + &" )".repeat(20));
}

#[test]
fn the_reading_that_needs_no_missing_placeholder_is_completed() {
    let items = r#"extern &'input str { "a" = "a", "b" = "b", "c" = "c", N: Node = t @ "n" => self.0.node("N", &[&t])? }
                   pub rule all { one "b" N, two "b" "c" "c" "c", error "c" } rule one { "a" } rule two { "a" }"#;
    for options in ["glr", "lr(2)", "ll(3)"] {
        assert_eq!(repairs(options, items, "ab"), "c c c", "{options}");
    }
}

#[test]
fn a_broken_token_that_opens_a_fork_is_kept() {
    let items = r#"token TEXT = r"'([^'\\]|\\n)*'"; rule one { "a" } rule two { "a" }
        pub rule e { one TEXT "b", two TEXT "c" "c", "1", "(" e "," e ")", "[" e "]", "{" e "}" }"#;
    let text = "(".repeat(40) + r"a'x\qy'";
    assert_eq!(repairs("glr", items, &text), "- TEXT b".to_owned() + &" , 1 )".repeat(40));
}

#[test]
fn a_shortest_sentence_of_exponential_length_is_given_up() {
    let rules = (0..60).map(|level| format!("rule r{level} {{ r{0} r{0} }}", level + 1));
    let source = format!(
        r#"struct P; pub rule all {{ "(" r0 }} {} rule r60 {{ "a" }}"#,
        String::from_iter(rules)
    );
    let recovered = Interpreter::new(&source).unwrap().recover("(a", &mut Log::new(usize::MAX));
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}

/// Random precedence bars many ways, and leaves stacks that no tokens complete.
#[test]
fn random_grammars_with_precedence_forks_and_error_arms_give_values() {
    let (mut prefixes, mut slips) = (0, 0);
    for (mut rng, mut grammar) in grammars(70_000..71_000) {
        let inputs = random::inputs(&mut rng, &grammar, grammar.starts()[0], 8);
        let broken = broken_inputs(&mut rng, &grammar, 3);
        random::add_precedence(&mut rng, &mut grammar);
        if rng.one_in(2) {
            let token = Symbol::Token(rng.pick(&Vec::from_iter(grammar.tokens().skip(1))));
            let error = Symbol::Token(grammar.add_token("error"));
            let arm = rng.pick(&[[error, token], [token, error]]);
            grammar.add_production(rng.pick(&Vec::from_iter(grammar.rules())), arm);
        }
        let algorithm = rng.pick(&[Algorithm::Ielr, Algorithm::Glr, Algorithm::Ll(2)]);
        grammar.productions().for_each(|id| grammar.set_forks(id, algorithm == Algorithm::Glr));
        let Some(machine) = machine(&grammar, algorithm) else { continue };
        let parser = Parser::new(&grammar, &machine, algorithm.lookahead(), None);
        // Precedence may leave a grammar without any sentence.
        let Some(valid) =
            inputs.iter().filter(|it| parser.parse(it).is_ok()).max_by_key(|it| it.len())
        else {
            continue;
        };
        for length in 0..valid.len().min(12) {
            let (value, errors) = parser.recover(&valid[..length]);
            let case = || format!("{errors:?}, {}", case(&grammar, algorithm, &valid[..length]));
            assert!(value.is_some(), "{}", case());
            prefixes += 1;
        }
        for input in &broken {
            assert!(parser.recover(input).0.is_some(), "{}", case(&grammar, algorithm, input));
            slips += 1;
        }
    }
    assert!(prefixes > 1000 && slips > 800, "{prefixes}, {slips}");
}
