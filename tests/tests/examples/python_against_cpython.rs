//! The Python example against `ast.parse` of Python 3.11.
//!
//! `SENTENTIAL_PYTHON_MUTANTS=2000` runs that many broken copies, and the whole standard library.

use crate::python::encoding::decode;
use crate::python::grammar::Python;
use crate::python::outline::outline;
use std::io::Write;
use std::process::{Command, Stdio};

const ORACLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/examples/python_oracle.py");

struct Case {
    name: String,
    is_valid: bool,
    source: Vec<u8>,
}

fn oracle(arguments: &[&str], input: &[u8]) -> Vec<Case> {
    let mut command = Command::new("python3.11");
    let mut python = command
        .arg(ORACLE)
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python.stdin.take().unwrap().write_all(input).unwrap();
    let output = python.wait_with_output().unwrap();
    assert!(output.status.success());
    let (mut cases, mut rest) = (Vec::new(), &output.stdout[..]);
    while let Some(end) = rest.iter().position(|&byte| byte == b'\n') {
        let head: Vec<&str> = str::from_utf8(&rest[..end]).unwrap().splitn(3, ' ').collect();
        let source;
        (source, rest) = rest[end + 1..].split_at(head[1].parse().unwrap());
        cases.push(Case {
            name: head[2].to_owned(),
            is_valid: head[0] == "valid",
            source: source.to_vec(),
        });
    }
    cases
}

fn disagreements(cases: &[Case]) -> Vec<String> {
    let check = |case: &Case| {
        let parse = |text: String| {
            Python.parse_file(&text).map_err(|error| error.render("", &text).to_string())
        };
        let verdict = decode(&case.source).and_then(parse);
        (verdict.is_ok() != case.is_valid)
            .then(|| format!("{}\n{}", case.name, verdict.err().unwrap_or("accepted".into())))
    };
    cases.iter().filter_map(check).collect()
}

fn mutant_count() -> Option<String> {
    std::env::var("SENTENTIAL_PYTHON_MUTANTS").ok()
}

#[test]
#[cfg_attr(not(has_python), ignore = "needs python3.11")]
fn the_standard_library() {
    let cases = oracle(&["library", if mutant_count().is_some() { "1" } else { "12" }], b"");
    let (valid, wrong) = (cases.iter().filter(|case| case.is_valid).count(), disagreements(&cases));
    println!("{valid} of {} files are valid", cases.len());
    assert!(valid > 40 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[cfg_attr(not(has_python), ignore = "needs python3.11")]
fn outlines_of_the_standard_library() {
    let cases = oracle(&["outlines", if mutant_count().is_some() { "1" } else { "24" }], b"");
    let mut definitions = 0;
    for [file, wanted] in cases.as_chunks().0 {
        let tree = Python.tree_file(&decode(&file.source).unwrap());
        assert_eq!(String::from_iter(tree.root().tokens().map(|it| it.text())), tree.text());
        let (found, wanted) = (outline(&tree), str::from_utf8(&wanted.source).unwrap());
        assert_eq!(
            found.lines().zip(wanted.lines()).find(|it| it.0 != it.1),
            None,
            "{}",
            file.name
        );
        assert_eq!((found.len(), tree.errors()), (wanted.len(), &[][..]), "{}", file.name);
        definitions += found.lines().count();
    }
    println!("{definitions} definitions in {} files", cases.len() / 2);
    assert!(definitions > 300);
}

#[test]
#[cfg_attr(not(has_python), ignore = "needs python3.11")]
fn copies_with_one_token_changed() {
    let cases = oracle(&["mutants", &mutant_count().unwrap_or("400".into())], b"");
    let (valid, wrong) = (cases.iter().filter(|case| case.is_valid).count(), disagreements(&cases));
    println!(
        "{} of {} disagree, and {valid} are valid\n{}",
        wrong.len(),
        cases.len(),
        wrong.join("\n")
    );
    assert!(valid > 0 && 200 * wrong.len() <= cases.len());
}

/// Each case ends at a line of dashes.
const CORNERS: &str = include_str!("python_corners.txt");

#[test]
#[cfg_attr(not(has_python), ignore = "needs python3.11")]
fn corners_of_the_syntax() {
    let one_line =
        |block: &'static str| block.strip_prefix("each line:\n").map(|it| it.lines().collect());
    let sources: Vec<&str> =
        CORNERS.split("----\n").flat_map(|it| one_line(it).unwrap_or(vec![it])).collect();
    let cases = oracle(&["given"], sources.join("\u{1}").as_bytes());
    let wrong = disagreements(&cases);
    assert!(cases.len() > 200 && wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[cfg_attr(not(has_python), ignore = "needs python3.11")]
fn files_as_they_are_saved() {
    let sources: [&[u8]; 23] = [
        b"\xEF\xBB\xBF# coding: utf8\n",
        b"",
        b"\xEF\xBB\xBF",
        b"\xEF\xBB\xBFmatch x:\r\n\tcase 1: pass\r\n",
        b"\xEF\xBB\xBF# coding: latin-1\n",
        b"if x:\r\ty = (1,\r2)\r\tz = 'a\\\rb'",
        b"if x:\n  a\n\x0C\n\x0C  b\n \x0Cc",
        b"if x:\n\ta\n        b\n",
        b"if x:\n        a\n\t\tb\n",
        b"if x:\n    a\n  b\n",
        b"if x:\n    a\n  # c\n   ",
        b"# -*- coding: latin-1 -*-\ncaf\xE9 = '\xE9'\n",
        b"#!/bin/python\r\n# vim: set fileencoding=koi8-r :\r\n\xD0\xC9 = 1\r\n",
        b"# coding=cp932\nx = '\x83\x5C'\n",
        b"# coding: cp437\nx = '\x82'\n",
        b"# coding: utf_8_sig\nx = '\xC3\xA9'\n",
        b"x = 1\n# coding: latin-1\ny = '\xE9'\n",
        b"# coding: ascii\nx = '\xE9'\n",
        b"# coding: klingon\n",
        b"x = '\xE9'\n",
        b"x = 1\0\n",
        b"x = 1 \\\n",
        b"x = \\\r\n  1",
    ];
    let wrong = disagreements(&oracle(&["given"], &sources.join(&1)));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn each_slip_is_one_error() {
    let lines = [
        "def f(a, b=1:",
        "    x = [1, 2",
        "    while a",
        "        y = 1",
        "      z = 2",
        "    for i in b:",
        "    w = 3",
        "    v = 4",
        "        u = 5",
        "    return g(x y)",
        "f(1, 2)",
    ];
    let text = lines.join("\n");
    let errors = Python.recover_file(&text).errors;
    let found = errors.iter().map(|error| text[..error.span().start].matches('\n').count() + 1);
    assert_eq!(
        Vec::from_iter(found),
        [1, 3, 3, 5, 7, 9, 10],
        "{:#?}",
        Vec::from_iter(errors.iter().map(ToString::to_string))
    );
}
