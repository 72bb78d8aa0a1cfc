//! The precedence lines that reports propose, and how the grammar reads its input with them.

use crate::reports::report;
use sentential_core::compile::Compiled;
use sentential_core::lr::{Action, Construction, Table};

/// The precedence lines in a report.
fn lines(report: &str) -> String {
    report.lines().filter(|line| line.ends_with(';')).map(str::trim).collect()
}

/// Each of `trees` is an input with square brackets around its operations, and `a` for an `ID`.
fn assert_reads(compiled: &Compiled, trees: &[&str]) {
    let grammar = &compiled.lowered.grammar;
    let table = Table::new(grammar, Construction::Ielr).unwrap();
    for tree in trees {
        let input = tree.replace(['[', ']'], "");
        let words: Vec<&str> = input.split(' ').collect();
        let token = |word: &&str| {
            let name = if *word == "a" { "ID".to_owned() } else { format!("{word:?}") };
            grammar.tokens().find(|&token| grammar.name(token) == name).unwrap()
        };
        let (tokens, mut stack) = (Vec::from_iter(words.iter().map(token)), Vec::new());
        let run = table.trace(grammar.starts()[0], &tokens, |step| match step.action {
            Some(Action::Shift(_)) => stack.push(words[step.position].to_owned()),
            Some(Action::Reduce(id)) if grammar.production(id).symbols.len() > 1 => {
                let parts = stack.split_off(stack.len() - grammar.production(id).symbols.len());
                stack.push(format!("[{}]", parts.join(" ")));
            }
            _ => {}
        });
        assert_eq!((run, stack.concat()), (Ok(()), format!("[{tree}]")));
    }
}

fn infix(operators: &str) -> String {
    operators.split(' ').map(|operator| format!(r#"e "{operator}" e, "#)).collect()
}

#[test]
fn an_operator_without_associativity() {
    for algorithm in ["ielr", "ll1"] {
        let phrases =
            [r#"ambiguous: `ID "&" ID "&" ID`"#, r#"e "&" e • "&" e"#, "the first reading"];
        let (report, _) = report(algorithm, r#"pub rule e { e "&" e, ID }"#, &phrases);
        assert_eq!(lines(&report), r#"left "&";"#);
        assert!(!report.contains("guess"));
    }
}

#[test]
fn ten_operators_are_one_report_in_the_customary_order() {
    let rules = format!("pub rule e {{ {} ID }}", infix("* + || - / == < && = ^"));
    for algorithm in ["lalr", "ielr", "lr1", "ll1"] {
        let phrases = ["9 more arms", r#"the place of `"^"` in this order is a guess"#];
        assert_eq!(
            lines(&report(algorithm, &rules, &phrases).0),
            r#"right "=";left "||";left "&&";left "==" "<";left "+" "-";left "*" "/";right "^";"#
        );
    }
}

#[test]
fn postfix_is_above_prefix_and_prefix_above_infix() {
    let rules = r#"pub rule e { ID, e "-" e, "-" e, "!" e, e "." ID, e "(" ")", e "++", "++" e }"#;
    for algorithm in ["ielr", "ll1"] {
        let (report, pasted) = report(algorithm, rules, &[]);
        assert!(!report.contains("guess"));
        assert_reads(
            &pasted,
            &["- [a . a]", "! [a ( )]", "[- a] - a", "[! a] - [a . a]", "++ [a ++]"],
        );
    }
}

#[test]
fn a_caret_among_bitwise_operators_is_xor() {
    let rules = format!("pub rule e {{ {} ID }}", infix("+ * | ^ &"));
    let (_, pasted) =
        report("ielr", &rules, &[r#"`"|"`, `"^"` and `"&"` in this order is a guess"#]);
    assert_reads(&pasted, &["a ^ [a * a]", "a | [a ^ [a & a]]", "[a ^ a] ^ a"]);
}

#[test]
fn the_operators_of_python() {
    let rules = format!(r#"pub rule e {{ {} e "if" e "else" e, ID }}"#, infix("+ @ * ** ^ <=>"));
    let (_, pasted) = report("ielr", &rules, &["the place of each of", r#"`"@"`"#, r#"`"<=>"`"#]);
    let trees =
        ["a @ [a ** [a ** a]]", "a + [[a @ a] * a]", "a ^ [a + a]", "[a + a] if a else [a + a]"];
    assert_reads(&pasted, &trees);
}

#[test]
fn forms_that_begin_with_a_token_of_their_own() {
    let rules = r#"pub rule e { e "|" e, "|" ID "|" e, "(" "int" ")" e, "do" ID e, ID }"#;
    let (_, pasted) = report("ielr", rules, &[]);
    assert_reads(&pasted, &["| a | [a | a]", "[( int ) a] | a", "do a [a | a]"]);
}

#[test]
fn a_forgotten_operator_goes_where_it_belongs_among_the_lines() {
    let rules = format!(
        r#"left "*"; left "."; pub rule e {{ {} "!" e, e "." ID, e "(" ")", ID }}"#,
        infix("+ * /")
    );
    let phrases =
        [r#"add above the precedence line of `"*"`"#, r#"change the precedence line of `"*"`"#];
    let (_, pasted) = report("ielr", &rules, &phrases);
    assert_reads(&pasted, &["a + [a * a]", "[a * a] / a", "[! a] * a", "! [[a . a] ( )]"]);

    let rules = r#"left "-"; pub rule e { e "-" e, "-" e, e "*" e, ID }"#;
    assert_reads(&report("ielr", rules, &["add below"]).1, &["[- a] * a", "a - [a * a]"]);
}

#[test]
fn operators_in_a_group() {
    let rules = r#"left "+"; pub rule e { e ("+" | "*" | "/") e, e "(" e ** "," ")", ID }"#;
    assert_reads(&report("ielr", rules, &[]).1, &["a + [a / [a ( )]]"]);
}

#[test]
fn juxtaposition_gets_a_name() {
    let rules = r#"pub rule e { e e, e "+" e, ID }"#;
    let (_, pasted) = report("ielr", rules, &["`#[prec(ADJACENT)]` on the arm for `e → e e`"]);
    assert_reads(&pasted, &["[[a a] a] + [a a]"]);
}

#[test]
fn operators_in_a_rule_of_their_own_must_be_inlined() {
    let rules = r#"pub rule e { e op e, sign e, ID } rule op { "-", "*" } rule sign { "-", "!" }"#;
    let (_, pasted) = report("ielr", rules, &["`#[inline]` on `rule op` and `rule sign`"]);
    assert_reads(&pasted, &["a - [[- a] * a]"]);
}

#[test]
fn an_arm_with_a_precedence_of_its_own_needs_no_inlining() {
    let rules = r#"left "+";
        pub rule e { e "+" e, e "@" "n", #[prec("+")] sign e, "n" } rule sign { "+", "-" }"#;
    let (report, _) = report("ielr", rules, &[]);
    assert_eq!((&*lines(&report), report.contains("inline")), (r#"left "@";"#, false));
}

#[test]
fn an_operand_in_a_rule_of_its_own_must_be_inlined() {
    let rules = r#"left "-"; precedence NEG;
        pub rule head { expr<plain> }
        rule full { expr<(plain | block)> }
        rule expr<A> { A, expr<A> "-" full, #[prec(NEG)] "-" full }
        rule plain { ID, "(" full ")" }
        rule block { "{" head "}" }"#;
    let (text, pasted) =
        report("ielr", rules, &["`#[inline]` on `rule full`", "the first reading"]);
    assert!(!text.contains("prefer"));
    assert_reads(&pasted, &["[a - a] - a", "[- a] - [{ a }]"]);

    let rules = r#"pub rule e { e "-" right, e "*" right, ID } rule right { any } rule any { e }"#;
    let (_, pasted) =
        report("ielr", rules, &["left", "`#[inline]` on `rule any` and `rule right`"]);
    assert_reads(&pasted, &["[a - [a * a]] - a"]);
}

#[test]
fn a_tie_on_a_precedence_line() {
    let (report, _) = report("ielr", r#"precedence "+"; pub rule e { e "+" e, ID }"#, &["change"]);
    assert_eq!(lines(&report), r#"left "+";"#);
}
