//! Exit codes and messages.

use std::path::Path;

use crate::run_example;

fn run_on_file(
    example: &str,
    name: &str,
    bytes: impl AsRef<[u8]>,
) -> (Option<i32>, String, String) {
    std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), bytes).unwrap();
    run_example(example, &[name])
}

#[track_caller]
fn assert_passes(outcome: (Option<i32>, String, String)) {
    assert_eq!(outcome, (Some(0), String::new(), String::new()));
}

#[track_caller]
fn assert_fails((code, output, message): (Option<i32>, String, String), parts: &[&str]) {
    assert_eq!((code, output.as_str()), (Some(1), ""), "{message}");
    assert!(parts.iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn calc_prints_the_value() {
    for (input, value) in [("2*(3+4)", "14\n"), ("-2 - -3", "1\n"), ("8/2/2-1-1", "0\n")] {
        assert_eq!(run_example("calc", &[input]), (Some(0), value.into(), String::new()));
    }
    assert_eq!(run_example("calc", &["1", "+", "2"]).1, "3\n");
}

#[test]
fn calc_locates_its_errors() {
    for (input, place, cause) in [
        ("1 + 4/(2-2)", "input:1:5", "division by zero"),
        ("1 + 99999999999999999999", "input:1:5", "64 bits"),
        ("2 * (9223372036854775807 + 1)", "input:1:6", "64 bits"),
        ("(-9223372036854775807 - 1) / -1", "input:1:1", "64 bits"),
        ("-(-9223372036854775807 - 1)", "input:1:1", "64 bits"),
        ("2 * (3", "input:1:7", "`)`"),
        ("2 $ 3", "input:1:3", "$"),
        ("", "input:1:1", "number"),
    ] {
        assert_fails(run_example("calc", &[input]), &[place, cause]);
    }
}

#[test]
fn repl_waits_for_the_rest_of_an_entry() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("repl.txt");
    std::fs::write(&path, "x = (1 +\n2) /* a\nb */ * 2\nx\nx = 1 )\ny\nx -\n1\n(x\n").unwrap();
    let output = crate::example("repl").stdin(std::fs::File::open(path).unwrap()).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "6\n5\n");
    let errors = String::from_utf8_lossy(&output.stderr);
    let errors: Vec<&str> = errors.lines().filter(|line| line.starts_with("error")).collect();
    let starts = ["error: unexpected `)`", "error: `y` has no value", "error: unexpected end"];
    assert!(
        errors.len() == 3 && errors.iter().zip(starts).all(|(it, start)| it.starts_with(start))
    );
}

#[test]
fn script_prints_how_it_has_read_a_file() {
    let (code, output, _) = run_on_file("script", "good.ts", "f<T>(x);");
    assert!(code == Some(0) && output.contains("f<T>(x)"), "{output}");
    assert_fails(run_on_file("script", "bad.ts", "let f = (a, b => a;"), &["bad.ts:1:"]);
}

#[test]
fn no_argument_is_bad_usage() {
    for example in ["calc", "json", "lua", "python", "c11", "script"] {
        let (code, _, message) = run_example(example, &[]);
        assert_eq!(code, Some(2));
        assert!(message.starts_with("usage:"), "{message}");
    }
}

#[test]
fn every_missing_file_is_named() {
    for example in ["json", "lua", "python", "c11"] {
        assert_fails(run_example(example, &["absent-1", "absent-2"]), &["absent-1", "absent-2"]);
    }
}

#[test]
fn a_files_name_is_shown_as_text() {
    assert_fails(run_example("lua", &["absent\x1b[31m"]), &[r"cannot read absent\u{1b}[31m"]);
}

#[test]
fn a_lone_carriage_return_ends_a_line() {
    assert_fails(run_on_file("json", "return.json", b"[\r\r\n\"\xE9"), &["return.json:3:2"]);
    assert_fails(run_on_file("script", "return.ts", "// a\rlet = 1;"), &["return.ts:2:5"]);
    assert_passes(run_on_file("c11", "return.c", "// a \\\r b\rint x;"));
}

#[test]
fn json_locates_its_errors() {
    assert_passes(run_on_file("json", "good.json", r#"{"a": [1, null, "é"]}"#));
    assert_fails(run_on_file("json", "comma.json", "[1,\n ]"), &["comma.json:2:2", "value"]);
    let latin1 = run_on_file("json", "latin1.json", b"[\n\"caf\xE9\"]");
    assert_fails(latin1, &["latin1.json:2:5", "not UTF-8"]);
}

#[test]
fn json_takes_any_depth() {
    let deep = format!("{}0{}", "[{\"a\":".repeat(100_000), "}]".repeat(100_000));
    assert_passes(run_on_file("json", "deep.json", &deep));
    assert_fails(run_on_file("json", "deep-bad.json", deep + "\n]"), &["deep-bad.json:2:1"]);
}

#[test]
fn lua_locates_its_errors() {
    assert_passes(run_on_file("lua", "good.lua", b"#!/bin/lua\nprint('caf\xE9') -- \xFF"));
    for (text, parts) in [
        (&b"#!/bin/lua\nx = = 1"[..], ["bad.lua:2:5", "expression"]),
        (b"x = 1\ny = [==[ ]]", ["bad.lua:2:5", "[==["]),
        (b"x = '\\q'", ["bad.lua:1:5", "unknown escape `\\q`"]),
        (b"local x <fixed>", ["bad.lua:1:9", "`const` or `close`"]),
        (b"caf\xE9 = 1", ["bad.lua:1:4", "caf"]),
    ] {
        assert_fails(run_on_file("lua", "bad.lua", text), &parts);
    }
}

#[test]
fn python_reports_every_error() {
    assert_passes(run_on_file("python", "good.py", b"# coding: latin-1\r\nif x:\r\n\tcaf\xE9()"));
    let text = "x = (1\ny = 2\nif y:\n    a\n  b\nf() = 1\n";
    let parts = ["bad.py:2:1", "bad.py:5:1", "no enclosing block", "bad.py:6:1", "cannot assign"];
    assert_fails(run_on_file("python", "bad.py", text), &parts);
    assert_fails(
        run_on_file("python", "latin1.py", b"\n'\xE9'"),
        &["error: latin1.py:2:", "not utf-8"],
    );
}

#[test]
fn c11_reports_every_error() {
    assert_passes(run_on_file(
        "c11",
        "good.c",
        b"\xEF\xBB\xBF# 1 \"a.c\"\r\nchar *s = \"\xE9\xFF\";",
    ));
    let text = b"typedef int T;\nint x = T; /* \xE9 */ int y = ;\n";
    assert_fails(run_on_file("c11", "bad.c", text), &["bad.c:2:9", "`T`", "bad.c:2:28"]);
    assert_fails(run_on_file("c11", "brace.c", "int f() <% return a<:1;"), &["expected `,`, `]`"]);
}

#[test]
fn python_ends_an_open_bracket_where_the_indentation_returns() {
    let rest = "    if x:\n        y = f(x)\n    return y\n\ndef b():\n    y = = 1\n\nclass C:\n    def m(self): 1\n";
    for start in
        ["def a\n    x = 1\n", "def a(s\n    x = s.f(1)\n", "def a():\n    x = ('e := g()) in m\n"]
    {
        let (_, _, errors) = run_on_file("python", "open.py", format!("{start}{rest}"));
        assert!(
            errors.matches("error:").count() == 2 && errors.contains("open.py:8:9"),
            "{errors}"
        );
        let (_, outline, _) = run_example("python", &["--outline", "open.py"]);
        assert_eq!(
            outline,
            "open.py\n  def a 1-5\n  def b 7-8\n  class C 10-11\n    def m 11-11\n"
        );
    }
}

#[test]
fn c_offers_the_semicolon_of_a_typedef() {
    let (_, _, errors) = run_on_file("c11", "typedef.c", "typedef int t\nt x;\nt y;\nt z;\n");
    assert!(errors.matches("error:").count() == 1 && errors.contains("; missing `;`"), "{errors}");
}

#[test]
fn python_outlines_a_broken_file() {
    let text = "@d\nclass A:\n    def f(self:\n        x = 1\n\n    async def g():\n        pass\n# c\ndef (): 1\n";
    assert_fails(run_on_file("python", "outline.py", text), &["outline.py:3:15", "outline.py:9:5"]);
    let (code, outline, _) = run_example("python", &["--outline", "outline.py"]);
    let wanted = "outline.py\n  class A 2-7\n    def f 3-4\n    async def g 6-7\n  def ? 9-9\n";
    assert_eq!((code, &*outline), (Some(1), wanted));

    let (_, _, errors) = run_on_file("python", "many.py", "x = = 1\ny = 2\n".repeat(150));
    assert_eq!(errors.matches("many.py:").count(), 150);
}

#[test]
fn json_format_prints_a_broken_file_and_its_errors() {
    assert_eq!(
        run_on_file("json_format", "one.json", "[1]"),
        (Some(0), "[\n  1\n]\n".into(), String::new())
    );
    let (code, output, errors) = run_on_file("json_format", "two.json", "[[1  2]]");
    assert_eq!((code, &*output), (Some(1), "[\n  [1  2]\n]\n"));
    assert!(errors.contains("two.json:1:6"), "{errors}");
}

#[test]
fn javascript_reads_scripts_and_modules() {
    assert_passes(run_on_file("javascript", "good.js", "\u{feff}#!node\r\nwith (a) await\r\n++b"));
    assert_passes(run_on_file("javascript", "good.mjs", "import a from 'a'\nawait a"));
    assert_fails(run_on_file("javascript", "import.js", "import a from 'a'"), &["import.js:1:"]);
    assert_passes(run_example("javascript", &["good.js", "--module", "import.js"]));
    assert_fails(run_example("javascript", &["--module", "good.js"]), &["good.js:2:", "`with`"]);
    let two_errors = "f(a b);\nlet x = = 1;\n";
    assert_fails(run_on_file("javascript", "bad.js", two_errors), &["bad.js:1:", "bad.js:2:"]);
    assert_eq!(run_example("javascript", &["--module"]).0, Some(2));
}
