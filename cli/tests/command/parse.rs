//! Trees, traces and syntax errors.

use crate::support::{Ran, Scratch, assert_has, command, run, sample};

/// The productions in the actions of a trace that begin with `verb`.
fn steps<'a>(trace: &'a str, verb: &str) -> Vec<&'a str> {
    trace.lines().filter_map(|line| Some(line.split_once(verb)?.1.trim())).collect()
}

fn parse_rust(parser: &str, input: &str) -> Ran {
    run(["parse", &sample("parsers.rs"), "--parser", parser, input])
}

#[test]
fn every_algorithm_gives_the_same_tree_and_error() {
    let expected = "\
E
├── E
│   └── T
│       └── F
│           └── id
├── +
└── T
    └── F
        └── id
";
    for algorithm in ["slr", "lalr", "ielr", "lr1", "ll1", "ll(2)", "lr(2)"] {
        let parse =
            |input| run(["parse", &sample("expression.bnf"), input, "--algorithm", algorithm]);
        assert_eq!(parse("id+id").ok(), expected);
        parse("( id id").fails(1, &["<argument>:1:6", "`+`", "`*`", "`)`"]);
    }
}

#[test]
fn traces_are_the_textbooks() {
    let trace = run(["parse", &sample("expression.bnf"), "id + id * id", "--trace"]).ok();
    let reductions =
        ["F → id", "T → F", "E → T", "F → id", "T → F", "F → id", "T → T * F", "E → E + T"];
    assert_eq!(steps(&trace, "reduce"), reductions);
    assert_has(&trace, &["0 id + id * id $ shift", "$ accept"]);

    let trace =
        run(["parse", &sample("predictive.bnf"), "int * int", "--trace", "--algorithm", "ll1"])
            .ok();
    assert_eq!(
        steps(&trace, "expand"),
        ["E → T X", "T → int Y", "Y → * T", "T → int Y", "Y → ε", "X → ε"]
    );
    assert_has(&trace, &["$ X Y int int * int $ match int"]);

    let trace =
        run(["parse", &sample("expression.bnf"), "id + id * id", "--trace", "--algorithm", "ll1"])
            .ok();
    assert_eq!(steps(&trace, "reduce"), reductions);
}

#[test]
fn a_trace_runs_up_to_the_error() {
    let scratch = Scratch::new();
    let file = scratch.file("a.bnf", "S → C C; C → c C | d");
    for (algorithm, input, reductions) in
        [("lr1", "ccd", 0), ("lalr", "ccd", 3), ("lalr", "cd?", 0), ("lalr", "ddd", 2)]
    {
        let ran = run(["parse", &file, input, "--trace", "--algorithm", algorithm]);
        assert_eq!((ran.status, steps(&ran.out, "reduce").len()), (1, reductions), "{}", ran.out);
        assert!(ran.out.trim_end().ends_with("error"));
    }
}

#[test]
fn conflicts_are_resolved_as_in_yacc_with_a_warning() {
    let ran =
        run(["parse", &sample("statements.bnf"), "if id then if id then id := id else id := id"]);
    assert_has(&ran.err, &["warning: the grammar has 1 shift/reduce conflict"]);
    assert!(ran.ok().contains("\n    ├── else\n"));
}

#[test]
fn a_rust_grammar_uses_its_own_lexer() {
    assert_has(&parse_rust("Calc", "1 /* a /* b */ */ + 23").ok(), &["NUM \"23\"", "├── \"+\"\n"]);
    parse_rust("Calc", "1 + $").fails(1, &["<argument>:1:5"]);
    parse_rust("Calc", "1 +").fails(1, &["number"]);
    parse_rust("Calc", "1 + <=< x >=>").fails(1, &["`then` function", "<argument>:1:9"]);
    assert_has(&parse_rust("Calc", "<<").err, &["`then` function"]);
    assert_eq!(parse_rust("Calc", "1").err, "");
    let tree = parse_rust("Definitions", "show a : b show c : d").ok();
    assert_eq!(tree.matches("definition\n").count(), 2);
    assert_has(&tree, &["SHOW \"show\"", "ID \"show\""]);
}

#[test]
fn other_grammars_take_names_and_literals() {
    parse_rust("External", "NAME + NAME").ok();
    parse_rust("External", "NAME + NAMES").fails(1, &["<argument>:1:8", "has no lexer"]);
    let tree = run(["parse", &sample("features.y"), "name = NUM PLUS number '-' NUM;\n"]).ok();
    assert_has(&tree, &["$@1 → ε", "input → ε", r"└── '\n'"]);
}

#[test]
fn the_input_is_a_file_a_pipe_or_the_text() {
    let (scratch, grammar) = (Scratch::new(), sample("expression.bnf"));
    let file = scratch.file("input.txt", "\u{feff}id\r\n+ +");
    run(["parse", &grammar, &file]).fails(1, &["input.txt:2:3"]);
    let piped = command()
        .args(["parse", &grammar, "-"])
        .stdin(std::fs::File::open(&file).unwrap())
        .output();
    Ran::from(piped.unwrap()).fails(1, &["<stdin>:2:3"]);
    run(["parse", &grammar, "absent.txt"]).fails(1, &["no file has this name"]);
    run(["parse", &grammar, &scratch.file("latin", b"id\n\xe9")])
        .fails(1, &["latin:2", "not UTF-8"]);
    assert_eq!(run(["parse", &grammar, "id", "--start", "F"]).ok(), "F\n└── id\n");
    run(["parse", &grammar, "id", "--start", "G"]).fails(2, &["no rule `G`"]);
}

#[test]
fn a_deep_tree_is_printed_in_linear_space() {
    const DEPTH: usize = 100_000;
    let scratch = Scratch::new();
    let input = scratch.file("deep", format!("{}x{}", "(".repeat(DEPTH), ")".repeat(DEPTH)));
    let tree = run(["parse", &scratch.file("a.bnf", "S -> ( S ) | x"), &input]).ok();
    assert_eq!(tree.lines().count(), 3 * DEPTH + 2);
    assert!(tree.contains("[depth 100001] x\n") && tree.len() < 60 * DEPTH);
}

#[test]
fn errors_are_worded_as_the_compiled_parser_words_them() {
    let scratch = Scratch::new();
    let grammar = r#"grammar! {
        struct P; skip " "; skip "/*" .. "*/"; token CLOSE = "]"; #[soft] token S = "s";
        pub rule list { "[" r"[0-9]+" ** "," CLOSE S? }
    }"#;
    let file = scratch.file("list.rs", grammar);
    for (input, message) in [
        ("[1 $$$ 2]", "invalid token `$$$`, expected `,` or `]`"),
        ("[1 23]", "unexpected `23`, expected `,` or `]`"),
        ("[1 /* 2]", "unclosed comment that starts with `/*`"),
        ("s", "unexpected `s`, expected `[`"),
    ] {
        run(["parse", &file, input]).fails(1, &[message]);
    }
}

#[test]
fn a_lone_carriage_return_ends_a_line_of_the_input() {
    let scratch = Scratch::new();
    let grammar = scratch.file("a.bnf", "S -> ( S ) | x");
    let errors = ["\n", "\r", "\r\n"].map(|line_break| {
        let input = scratch.file("input", ["(", "(", "x x", ")"].join(line_break));
        run(["parse", &grammar, &input]).err
    });
    crate::support::assert_has(&errors[0], &["input:3:3", "3 | x x\n"]);
    assert_eq!([&errors[1], &errors[2]], [&errors[0]; 2]);
    let input = scratch.file("input", b"(\r(\r\n\xE9");
    run(["parse", &grammar, &input]).fails(1, &["input:3: this line is not UTF-8"]);
}

#[test]
#[cfg(unix)]
fn the_names_of_files_are_shown_as_text() {
    let scratch = Scratch::new();
    let grammar = scratch.file("g\x1b[31m.ebnf", "S = '(', S, ')' | 'x' ;");
    let input = scratch.file("i\x1b[31m", "x x");
    run(["parse", &grammar, &input]).fails(1, &[r"g\u{1b}[31m.ebnf is read", r"i\u{1b}[31m:1:3"]);
    run(["check", "absent\x1b[31m.y"]).fails(2, &[r"absent\u{1b}[31m.y"]);
    assert_eq!(crate::support::check(&grammar, &[])["file"], grammar);
}

#[test]
fn lr_with_one_token_is_ielr_as_in_the_macro() {
    for (name, meant) in [("lr(1)", "ielr"), ("lr1", "lr1")] {
        let object = crate::support::check(&sample("expression.bnf"), &["--algorithm", name]);
        assert_eq!(object["algorithm"], meant);
    }
}

#[test]
fn the_lexer_runs_as_far_as_it_can_without_rust_and_says_where_it_cannot() {
    let scratch = Scratch::new();
    let grammar = scratch.file(
        "lines.rs",
        r##"sentential::grammar! {
            struct Lines;
            layout { newline = END, indent = IN, dedent = OUT, brackets = ["(" ")"] }
            skip " " => self.count();
            skip r"#.*" if starts_line;
            pattern LETTER = r"[a-z]";
            token NAME = r"(?&LETTER)+" | "_";
            token TYPE = text:NAME if self.is_type(text);
            pub rule lines { (item END (IN lines OUT)?)+ }
            rule item { "!", "(" item ")", NAME "?", TYPE NAME, #[cfg(feature = "more")] "+" }
        }"##,
    );
    let ran = run(["parse", &grammar, "!\n  (\n!)\n"]);
    assert_has(&ran.err, &[r#"whether `feature = "more"` is set"#, "lines.rs:10:"]);
    assert!(!ran.err.contains("this input has"));
    assert_has(&ran.ok(), &["IN \"\"", "END \"\\n\""]);
    let ran = run(["parse", "--trace", &grammar, "a b\n# c\n_?"]);
    assert_has(&ran.err, &["a guard", "a condition"]);
    assert_has(&ran.ok(), &["TYPE \"a\"", "NAME \"b\"", "NAME \"_\""]);
    run(["parse", "--trace", &grammar, "!\n  !\n !"]).fails(1, &["no enclosing block", ":3:1"]);
    run(["parse", "--trace", &grammar, "! a"]).fails(1, &["expected end of line"]);
    run(["parse", &grammar, "+"]).fails(1, &["invalid token"]);
}

#[test]
fn a_parser_of_bytes_gets_the_bytes() {
    let scratch = Scratch::new();
    let source = r#"grammar! { #[parser(bytes)] struct P; skip b"\xFE" .. "é"; pub rule all { b"\xFF\xFE" r"[^a]" } }"#;
    let grammar = scratch.file("bytes.rs", source);
    run(["parse", &grammar, &scratch.file("good", b"\xFF\xFE\xFEa\xC3\xA9\x80")]).ok();
    run(["parse", &grammar, &scratch.file("bad", b"\xFF\xFE\xC3\xA9")]).fails(1, &["bad:1:4"]);
}

#[test]
fn the_large_examples_have_no_faults() {
    for name in ["python", "c11"] {
        let path = format!("{}/../runtime/examples/{name}/grammar.rs", env!("CARGO_MANIFEST_DIR"));
        let ran = run(["check", &path]);
        assert_eq!((ran.status, &*ran.err), (0, ""));
    }
}

#[test]
fn a_syntax_tree_is_shown_as_an_outline() {
    let outline = r##"Root 0..7
  List 0..3
    Unnamed 0..1 "("
    Word 1..2
      Name 1..2 "a"
    Unnamed 2..3 ")"
  Skipped 3..4 " "
  Comment 4..7 "# b"
"##;
    for algorithm in ["ielr", "ll1"] {
        assert_eq!(run(["parse", &sample("tree.rs"), "(a) # b", "-a", algorithm]).ok(), outline);
    }
    let word = run(["parse", &sample("tree.rs"), "a", "--start", "item"]).ok();
    assert_eq!(word, "Root 0..1\n  Word 0..1\n    Name 0..1 \"a\"\n");
}

#[test]
fn a_broken_text_has_a_syntax_tree_in_json() {
    let ran = run(["parse", &sample("tree.rs"), "(\" a b c d", "--format", "json"]);
    let output: serde_json::Value = serde_json::from_str(&ran.out).unwrap();
    let list = &output["root"]["children"][0];
    assert_eq!((&list["kind"], &list["end"]), (&"List".into(), &10.into()));
    assert_eq!(list["children"][1]["children"][0]["text"], "\"");
    assert_eq!(list["children"][10]["missing"], true);
    assert_eq!(
        (&output["errors"][0]["start"], &output["errors"][1]["start"]),
        (&1.into(), &10.into())
    );
    assert_has(&ran.err, &["<argument>:1:2", "<argument>:1:11"]);
    assert_eq!(ran.status, 1);

    run(["parse", &sample("expression.bnf"), "id", "--format", "json"]).fails(2, &["has none"]);
}
