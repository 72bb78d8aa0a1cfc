//! The reader of Bison files, against Bison.

use crate::support::{Ran, Scratch, assert_has, bison_examples, check, counts, run, sample};
use std::process::Command;

/// Bison's counts, from its report, less its extra state.
fn bisons_counts(file: &str) -> [u64; 3] {
    let scratch = Scratch::new();
    let mut bison = Command::new("bison");
    bison.args(["--report=state", "--report-file=report", "-o", "parser.c", file]);
    let ran = Ran::from(bison.env("LC_ALL", "C").current_dir(scratch.folder()).output().unwrap());
    let report =
        std::fs::read_to_string(scratch.path("report")).unwrap_or_else(|_| panic!("{}", ran.err));
    let mut totals = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<&str> = line.split([' ', ',']).collect();
        totals[0] += u64::from(words.len() == 2);
        for pair in words.windows(2) {
            if let Some(kind) =
                ["shift/reduce", "reduce/reduce"].iter().position(|kind| *kind == pair[1])
            {
                totals[kind + 1] += pair[0].parse::<u64>().unwrap();
            }
        }
    }
    totals[0] -= 1;
    totals
}

#[test]
#[cfg_attr(not(all(has_bison, has_bison_examples)), ignore = "needs Bison and its examples")]
fn bisons_examples_are_clean_and_have_its_counts() {
    for file in bison_examples() {
        let object = check(&file, &[]);
        assert_eq!(counts(&object), bisons_counts(&file), "{file}");
        assert_eq!(object["ok"], true, "{file}");
    }
}

#[test]
#[cfg_attr(not(has_bison), ignore = "needs Bison")]
fn unusual_files_have_bisons_counts() {
    let scratch = Scratch::new();
    let merged = "%%\ns: a 'a' | 'b' a 'c' | b 'c' | 'b' b 'a'; a: 'd'; b: 'd';";
    let texts = [
        std::fs::read_to_string(sample("features.y")).unwrap(),
        merged.to_owned(),
        format!("%define lr.type ielr\n{merged}"),
        format!("%define lr.type canonical-lr\n{merged}"),
        "%no-default-prec %left '+' '*'\n%%\ne: e '+' e %prec '+' | e '*' e | 'n'".to_owned(),
        "%token X %left '+'\n%%\ne: e '+' e %prec X | e '+' X e | 'n'".to_owned(),
        "%%\ns: { a(); } 'x' 'y' | { a(); } 'x' 'z' | 'x' {} {}".to_owned(),
        "%glr-parser\n%%\ns: a %dprec 1 | %?{ ok } b %merge <pick>; a: 'x' %expect 0; b: 'x'"
            .to_owned(),
        "%token END 0\n%%\ns: list END | list; list: %empty | list 'a'".to_owned(),
        "%%\ns: a YYEOF | b | 'y' a; a: 'x'; b: 'x' | 'x'".to_owned(),
        "%precedence 'x' %precedence YYEOF\n%%\ns: 'x' YYEOF | 'x'".to_owned(),
    ];
    for text in texts {
        let file = scratch.file("case.y", &text);
        assert_eq!(counts(&check(&file, &[])), bisons_counts(&file), "{text}");
    }
}

#[test]
fn a_conflict_on_the_end_token_can_be_expected() {
    let scratch = Scratch::new();
    let text = "%token END 0\n%%\ns: 'a' END | 'a';";
    let ran = run(["check", &scratch.file("a.y", text)]);
    ran.fails(1, &["a.y:3:14", "shift/reduce conflict on `END`", "`%expect 1`"]);
    let file = scratch.file("a.y", format!("%expect 1 {text}"));
    assert_has(&run(["check", &file]).ok(), &["1 shift/reduce conflict, as expected"]);
    assert_has(&run(["report", &file]).ok(), &["1 shift/reduce conflict"]);
}

#[test]
fn useless_rules_are_dropped_with_a_warning() {
    let ran = run(["check", &sample("features.y")]);
    assert_has(&ran.err, &["`endless` derives no sentence", "`orphan` is never used"]);
    assert_has(&ran.ok(), &["1 shift/reduce conflict, as expected"]);
}

#[test]
fn mistakes_are_reported_at_their_place() {
    let scratch = Scratch::new();
    for (text, place, message) in [
        ("", "1:1", "expected `%%`"),
        ("a: 'x';", "1:1", "`%%` before the first rule"),
        ("%%", "1:3", "expected a rule"),
        ("%tokn A\n%%", "1:1", "`%tokn` is not a declaration"),
        ("%{ int x;\n%%", "1:1", "never closed"),
        ("%%\na: { \"}\" ", "2:4", "`{` is never closed"),
        ("%%\na: 'x' /*/", "2:8", "comment is never closed"),
        ("%%\na: 'xy'", "2:4", "exactly one character"),
        ("%%\na: '\\é'", "2:4", "invalid escape"),
        ("%%\na: é", "2:4", "unexpected character `é`"),
        ("%%\na: b", "2:4", "`b` is not defined"),
        ("%token a\n%%\na: 'x'", "3:1", "`a` is a token"),
        ("%left A %right A\n%%\na: A", "1:16", "already has a precedence"),
        ("%start b\n%%\na: 'x'", "1:8", "`b` has no rules"),
        ("%%\na: a 'x'", "2:1", "derives no sentence"),
        ("%%\na: 'x' %empty", "2:8", "stands beside symbols"),
        ("%expect many\n%%", "1:9", "a number of conflicts"),
        ("%define lr.type fast\n%%", "1:17", "`canonical-lr`"),
    ] {
        run(["check", &scratch.file("bad.y", text)])
            .fails(1, &[&format!("bad.y:{place}"), message]);
    }
}
