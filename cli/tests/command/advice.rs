//! Fixes for the conflicts of Bison and BNF files.

use crate::support::{Ran, Scratch, assert_has, check, run, sample};
use std::process::Command;

/// The words of all the helps for a Bison file.
fn helps(scratch: &Scratch, text: &str) -> String {
    let object = check(&scratch.file("before.y", text), &[]);
    let helps = object["diagnostics"][0]["helps"].as_array().unwrap().iter();
    helps.flat_map(|help| help.as_str().unwrap().split_whitespace()).collect::<Vec<_>>().join(" ")
}

/// Both the command and Bison must take the file, and Bison without a warning.
fn assert_fixed(scratch: &Scratch, text: &str) {
    let file = scratch.file("after.y", text);
    run(["check", &file]).ok();
    let arguments = ["-Werror", "-o", &scratch.path("after.c"), &file];
    Ran::from(Command::new("bison").args(arguments).output().unwrap()).ok();
}

#[test]
fn advice_is_in_the_notation_of_the_file_and_works() {
    let scratch = Scratch::new();
    let rules = "%%\ne: e '+' e | 'n';";
    run(["check", &scratch.file("a.y", rules)]).fails(1, &["%left '+'\n", "`%expect 1`"]);
    for fix in ["%left '+'", "%expect 1"] {
        run(["check", &scratch.file("a.y", format!("{fix}\n{rules}"))]).ok();
    }
    run(["check", &scratch.file("a.y", format!("%expect 2\n{rules}"))])
        .fails(1, &["a.y:1:1", "`%expect 1`"]);
    run(["check", &sample("statements.bnf")])
        .fails(1, &["%precedence LOW\n %precedence else\n", "put `%prec LOW` on"]);
    let fixed = "%precedence LOW\n%precedence else\nS -> if S %prec LOW | if S else S | x";
    run(["check", &scratch.file("a.bnf", fixed)]).ok();
    let merged = scratch.file("b.bnf", "S → A a | b A c | B c | b B a; A → d; B → d");
    run(["check", &merged, "--algorithm", "lalr"]).fails(1, &["`--algorithm ielr`"]);
}

#[test]
fn a_mid_rule_action_gets_a_rule_to_carry_its_precedence() {
    let (scratch, rest) = (Scratch::new(), "list: B | list B; rest: %empty | B;");
    assert_has(
        &helps(&scratch, &format!("%token A B\n%%\ns: A list {{ f(); }} rest; {rest}")),
        &["%precedence LOW %precedence B", "a new rule `NAME: %empty %prec LOW { ... };`"],
    );
    let rules = format!("s: A list mark rest; mark: %empty %prec LOW {{ f(); }}; {rest}");
    assert_fixed(&scratch, &format!("%token A B\n%precedence LOW\n%precedence B\n%%\n{rules}"));
}

#[test]
fn bison_expects_reduce_reduce_conflicts_only_under_glr() {
    let (scratch, rest) = (Scratch::new(), "x: A; y: A;");
    let declarations = "%glr-parser %expect 0 %expect-rr 1";
    let ranks = "`%dprec 2` on the arm for `s → x` and `%dprec 1` on the arm for `s → y`";
    assert_has(
        &helps(&scratch, &format!("%token A\n%%\ns: x | y; {rest}")),
        &[declarations, ranks],
    );
    let rules = format!("s: x %dprec 2 | y %dprec 1; {rest}");
    assert_fixed(&scratch, &format!("{declarations}\n%token A\n%%\n{rules}"));
}

#[test]
fn a_bnf_file_forks_by_an_option() {
    let scratch = Scratch::new();
    let file = scratch.file("palindromes.bnf", "P → a P a | b P b | ε");
    run(["check", &file]).fails(1, &["`--algorithm glr`", "this keeps every input"]);
    run(["check", &file, "--algorithm", "glr"]).ok();
}

#[test]
fn many_causes_make_a_short_and_narrow_report() {
    let (scratch, mut text) = (Scratch::new(), "%token IF ELSE X\n%%\nstart: X\n".to_owned());
    let name = |index| format!("a_statement_with_a_long_name_{index}");
    text.extend((0..168).map(|index| format!("  | \"key{index}\" {}\n", name(index))));
    text.extend(
        (0..168)
            .map(name)
            .map(|it| format!(";\n{it}\n  : IF {it}\n  | IF {it} ELSE {it}\n  | X\n")),
    );
    let report = run(["check", &scratch.file("many.y", text)]).err;
    let count = |phrase| report.matches(phrase).count();
    assert_eq!((count("shift/reduce conflict on"), count("is ambiguous")), (168, 10), "{report}");
    assert!(report.lines().count() < 450, "{report}");
    assert_eq!(report.lines().find(|line| line.chars().count() > 100), None);
}
