//! The command line of the release 593b43c, which scripts rely on. Wording is free to change.

use serde_json::Value;
use std::fs::{self, File};
use std::process::{Command, Stdio};

const GRAMMARS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/grammars");

/// Each subcommand with a file, and whatever else it requires.
const COMMANDS: [&str; 8] = [
    "check predictive.bnf",
    "sets predictive.bnf",
    "states predictive.bnf",
    "table predictive.bnf",
    "parse predictive.bnf int",
    "report predictive.bnf",
    "import features.y",
    "transform predictive.bnf --to no-unit",
];

/// Runs the words of `line` and then `more`, checks the exit status, and gives standard output.
fn run(status: i32, line: &str, more: &[&str], input: Stdio) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sentential"));
    command.current_dir(GRAMMARS).args(line.split_whitespace()).args(more).stdin(input);
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{line} {more:?}\n{errors}");
    String::from_utf8(output.stdout).unwrap()
}

fn exits(status: i32, line: &str, more: &[&str]) -> String {
    run(status, line, more, Stdio::null())
}

fn prints(line: &str, more: &[&str]) -> String {
    let output = exits(0, line, more);
    assert!(!output.is_empty(), "{line} {more:?}");
    output
}

#[test]
fn subcommands_and_their_shared_flags() {
    for flag in ["-h", "--help", "help", "-V", "--version"] {
        prints(flag, &[]);
    }
    for line in COMMANDS {
        let name = line.split(' ').next().unwrap();
        prints("help", &[name]);
        for flags in [&[][..], &["-h"], &["--help"], &["-a", "lalr"], &["--algorithm", "lalr"]] {
            prints(line, flags);
        }
        // `--parser` is for Rust files, which `import` does not read.
        if name != "import" {
            let line = line.replace("predictive.bnf", "parsers.rs").replace(" int", " 1");
            prints(&line, &["--parser", "Calc"]);
        }
    }
}

#[test]
fn flag_values() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("nest.bnf");
    fs::write(&path, "S -> ( S ) | x").unwrap();
    let algorithms = "lr0 slr lalr ielr lr1 ll1 ll(1) ll(2) ll(3) ll(4) lr(1) lr(2) lr(3) lr(4) \
        lr(0) ll2 ll3 ll4 lr2 lr3 lr4 LALR LL(1)";
    for algorithm in algorithms.split(' ') {
        prints("check --algorithm", &[algorithm, path.to_str().unwrap()]);
    }
    for format in ["text", "json"] {
        prints("check predictive.bnf --format", &[format]);
    }
    for format in ["text", "dot", "graphviz"] {
        let output = prints("states predictive.bnf --format", &[format]);
        assert_eq!(output.starts_with("digraph"), format != "text");
    }
    let steps = "no-left-recursion remove-left-recursion left-recursion, \
        left-factored left-factor, no-empty remove-empty, no-unit remove-unit, \
        no-useless remove-useless, chomsky cnf, greibach gnf, pushdown pda";
    let transform = |step| prints("transform expression.bnf --to", &[step]);
    for names in steps.split(", ") {
        let outputs: Vec<_> = names.split(' ').map(transform).collect();
        assert!(outputs.iter().all(|output| *output == outputs[0]), "{names}");
    }
    assert_eq!(transform("cnf,pda"), prints("transform expression.bnf --to cnf --to pda", &[]));
}

#[test]
fn files_and_standard_streams() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    };
    for extension in ["y", "yy", "ypp", "yxx", "y++", "yacc"] {
        prints("check", &[&write(&format!("a.{extension}"), "%%\ns: 'a';\n")]);
    }
    let twice = "grammar! { struct P; pub rule x { \"-1\" } }\n".repeat(2);
    prints("parse --parser P#2", &[&write("twice.rs", &twice), "-1"]);

    let (tree, input) = (prints("parse predictive.bnf int", &[]), write("input", "int"));
    assert_eq!(prints("parse predictive.bnf", &[&input]), tree);
    assert_eq!(run(0, "parse predictive.bnf -", &[], File::open(input).unwrap().into()), tree);
    assert_ne!(prints("parse predictive.bnf int --trace", &[]), tree);
    assert_ne!(prints("parse predictive.bnf int --start T", &[]), tree);

    for line in &COMMANDS[5..] {
        for flag in ["-o", "--output"] {
            let path = write("output", "");
            assert_eq!(exits(0, line, &[flag, &path]), "");
            assert_eq!(fs::read_to_string(path).unwrap(), prints(line, &[flag, "-"]));
        }
    }
}

#[test]
fn exit_statuses() {
    // Only `check` takes a conflict for a fault.
    prints("table statements.bnf", &[]);
    for line in ["check statements.bnf", "parse predictive.bnf +"] {
        exits(1, line, &[]);
    }
    for line in ["", "check", "check missing.bnf", "sets predictive.bnf --unknown"] {
        exits(2, line, &[]);
    }
}

#[test]
fn keys_of_json() {
    fn has(object: &Value, keys: &str, is_right: fn(&Value) -> bool) {
        for key in keys.split(' ') {
            assert!(object.get(key).is_some_and(is_right), "{key} in {object}");
        }
    }
    let files = [(0, "predictive.bnf"), (1, "statements.bnf"), (2, "missing.bnf")];
    let [good, faulty, missing] = files.map(|(status, file)| {
        let output = exits(status, "check --format json", &[file]);
        let object: Value = serde_json::from_str(&output).unwrap();
        assert_eq!(object["ok"], status == 0);
        has(&object, "conflicts diagnostics", Value::is_array);
        object
    });
    let counts = "terminals nonterminals rules states shift_reduce reduce_reduce";
    for object in [&good, &faulty] {
        has(object, "file parser algorithm", Value::is_string);
        has(object, counts, Value::is_u64);
        has(&object["classes"], "ll1 lr0 slr lalr lr1", Value::is_boolean);
    }
    has(&missing, &format!("file parser algorithm classes {counts}"), Value::is_null);
    has(&missing["diagnostics"][0], "span", Value::is_null);

    let conflict = &faulty["conflicts"][0];
    assert_eq!(conflict["kind"], "shift/reduce");
    has(conflict, "state", Value::is_u64);
    has(conflict, "token", Value::is_string);
    has(conflict, "productions", Value::is_array);

    let diagnostic = &faulty["diagnostics"][0];
    for diagnostic in [diagnostic, &missing["diagnostics"][0]] {
        assert_eq!(diagnostic["severity"], "error");
        has(diagnostic, "message rendered", Value::is_string);
        has(diagnostic, "labels notes helps", Value::is_array);
    }
    for placed in [diagnostic, &diagnostic["labels"][0]] {
        has(placed, "message", Value::is_string);
        has(&placed["span"], "line column end_line end_column", Value::is_u64);
    }
}
