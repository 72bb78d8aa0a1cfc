//! What `import` writes is given to rustc.

use crate::support::{
    Ran, Scratch, assert_has, bison_examples, check, counts, real_grammar, run, sample,
};
use std::process::Command;
use std::{env, fs};

/// A rustc that can use the `sentential` library which Cargo built for the command. Going through
/// Cargo again would rebuild the macro.
fn rustc(scratch: &Scratch, file: &str) -> Command {
    let folder = env::current_exe().unwrap().parent().unwrap().to_owned();
    let libraries = fs::read_dir(&folder).unwrap().map(Result::unwrap).filter(|entry| {
        entry
            .file_name()
            .to_str()
            .is_some_and(|name| name.starts_with("libsentential-") && name.ends_with(".rlib"))
    });
    let newest =
        libraries.max_by_key(|entry| entry.metadata().unwrap().modified().unwrap()).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args([file, "--edition=2024", "-Dwarnings", "--out-dir"]).arg(scratch.folder());
    rustc.arg("-L").arg(folder).arg(format!("--extern=sentential={}", newest.path().display()));
    rustc
}

/// Compiles an import with `statements` as its `main`, and runs that.
#[track_caller]
pub fn run_with(import: &str, statements: &str) {
    let scratch = Scratch::new();
    let program = scratch.file("program.rs", format!("{import}\nfn main() {{ {statements} }}"));
    Ran::from(rustc(&scratch, &program).output().unwrap()).ok();
    Ran::from(Command::new(scratch.path("program")).output().unwrap()).ok();
}

/// Imports each file, and has rustc check them all. As `conflicts(...)` is exact, that checks the
/// precedence too.
fn assert_imports_compile(files: &[String]) -> Scratch {
    let (scratch, mut modules) = (Scratch::new(), String::new());
    for (index, file) in files.iter().enumerate() {
        run(["import", file, "-o", &scratch.path(&format!("grammar_{index}.rs"))]).ok();
        modules += &format!("pub mod grammar_{index};\n");
    }
    let library = scratch.file("lib.rs", modules);
    Ran::from(
        rustc(&scratch, &library).args(["--crate-type=lib", "--emit=metadata"]).output().unwrap(),
    )
    .ok();
    scratch
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn the_real_grammars_compile_with_their_conflicts() {
    let table = fs::read_to_string(real_grammar("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> =
        table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    let files: Vec<String> =
        rows.iter().map(|row| real_grammar(&format!("{}.y", row[0]))).collect();
    let scratch = assert_imports_compile(&files);
    for (index, row) in rows.iter().enumerate() {
        let text = fs::read_to_string(scratch.path(&format!("grammar_{index}.rs"))).unwrap();
        let declared = |kind: &str| {
            let after =
                text.split_once(&format!("{kind}_reduce = ")).map_or("0)", |(_, after)| after);
            after.split([',', ')']).next().unwrap()
        };
        assert_eq!([declared("shift"), declared("reduce")], row[5..7], "{}", row[0]);
    }
}

#[test]
#[cfg_attr(not(has_bison_examples), ignore = "needs Bison's examples")]
fn bisons_examples_compile_with_their_automata() {
    let files = bison_examples();
    let scratch = assert_imports_compile(&files);
    for (index, file) in files.iter().enumerate() {
        let imported = check(&scratch.path(&format!("grammar_{index}.rs")), &[]);
        let options = ["--algorithm", imported["algorithm"].as_str().unwrap()];
        let options = if options[1] == "glr" { &options[..] } else { &[] };
        assert_eq!(counts(&imported), counts(&check(file, options)), "{file}");
    }
}

#[test]
fn an_import_runs_and_keeps_precedence_actions_and_conflicts() {
    let scratch = Scratch::new();
    let text = run(["import", &sample("features.y")]).ok();
    let kept = [
        "Left to do",
        "conflicts(shift_reduce = 1)",
        r#"left "+" "-";"#,
        "// { $$ = -$2; }\n #[prec(NEG)] \"-\" expr,",
    ];
    assert_has(&text, &kept);
    let imported = check(&scratch.file("a.rs", &text), &[]);
    assert_eq!(counts(&imported), counts(&check(&sample("features.y"), &[])));
    run_with(
        &text,
        r#"assert!(FeaturesParser.parse_input("if NUM name = -NUM ^ [name];\n\n").is_ok());
        assert!(FeaturesParser.parse_input("if NUM\n").is_err());"#,
    );
}

/// `T(x);` is a cast or a declaration, and `T(x) + x;` shows only at the `+` that it is a cast.
fn declarations(cast: u32, declaration: u32) -> String {
    format!(
        "%glr-parser %expect-rr 1 %left '+'\n%%\n\
         stmt: expr ';' %dprec {cast} | decl %dprec {declaration};\n\
         expr: 'x' | 'T' '(' expr ')' | expr '+' expr;\n\
         decl: 'T' declarator ';' | 'T' declarator '=' expr ';';\n\
         declarator: 'x' | '(' declarator ')';"
    )
}

#[test]
fn a_glr_grammar_forks_and_dprec_chooses() {
    let scratch = Scratch::new();
    for (cast, declaration) in [(1, 2), (2, 1)] {
        let original = scratch.file("a.y", declarations(cast, declaration));
        assert_eq!(counts(&check(&original, &[]))[1..], [0, 1]);
        let text = run(["import", &original]).ok();
        assert_has(&text, &["#[parser(glr)]", &format!("#[weight({declaration})] decl,")]);
        assert!(text.contains("syntax is ambiguous") && !text.contains("Line"), "{text}");
        for file in [original, scratch.file("a.rs", text)] {
            let declares = |input| run(["parse", &file, input]).ok().contains("decl");
            assert_eq!(declares("T(x);"), declaration > cast);
            assert!(declares("T(x) = x;") && !declares("T(x) + x;"));
        }
    }
    assert_imports_compile(&[scratch.path("a.y")]);
}

#[test]
fn the_note_says_where_glr_differs() {
    let scratch = Scratch::new();
    let text = "%%\ns: a %dprec 1\n| b %dprec 2\n| %?{ ok } 'y' %merge <join>;\n\
                a: 'x' %dprec 5; b: 'x'";
    let note = run(["import", &scratch.file("a.y", format!("%glr-parser {text}"))]).ok();
    let expected = ["Line 2: `%dprec` compares", "Line 4: `%merge`", "Line 4: The predicate"];
    assert_has(&note, &expected);
    assert!(!note.contains("Line 3") && !note.contains("Line 5"), "{note}");
    let note = run(["import", &scratch.file("a.y", text)]).ok();
    assert_has(&note, &["Lines 2, 3, 5: `%dprec` is left out", "reduce_reduce = 1"]);
    assert!(!note.contains("#[weight("), "{note}");
}

#[test]
fn nothing_breaks_out_of_a_comment_or_a_name() {
    let scratch = Scratch::new();
    let escape = r#"compile_error!("escaped");"#;
    let actions: String = [
        "\n", "\r", "\r\n", "\u{2028}", "\u{85}", "\u{202e}", "\x0c", "*/", "\\\n", "\n/ ", "\n! ",
    ]
    .iter()
    .enumerate()
    .map(|(index, breaker)| format!("| \"t{index}\" {{ x; {breaker} {escape} }}\n"))
    .collect();
    let names =
        "| _ crate Self error token a.b a-b a_b A B C D '\\0' '\u{202e}' \"\" \"A\" YYEOF\n";
    let rules = "_: 'a'; crate: 'b'; Self: 'c'; token: 'd'; a.b: 'e'; a-b: 'f'; a_b: 'g'";
    let text = format!(
        "%token A \"*/\\\"\\n\" B \"a\" C \"\\\\\" D \"d\"\n%left '~'\n%%\nfn: %empty {actions}{names};{rules}"
    );
    assert_imports_compile(&[scratch.file(&format!("1\n{escape}.y"), text)]);
}

#[test]
fn what_cannot_be_kept_is_in_the_note() {
    let scratch = Scratch::new();
    let note = |text| run(["import", &scratch.file("a.y", text)]).ok();
    assert_has(&note("%%\ns: a | b; a: 'y'; b: 'x'; a: 'x'"), &["Reorder `b` and `a`"]);
    assert_has(&note("%left '+' %no-default-prec\n%%\ne: e '+' e | 'n'"), &["Check `e`"]);
    assert_has(&note("%%\ns: 'x' YYEOF"), &["Line 2: Take the end-of-file token"]);
    assert_has(&note("%union {}\n%debug\n%%\ns: 'x'"), &["Lines 1, 2: This declaration"]);
    let exception = run(["import", &scratch.file("a.ebnf", "s ::= 'b'\n | 'a'+ - 'aa'")]).ok();
    assert_has(&exception, &["Line 2: The exception is left out"]);
    run(["import", &scratch.file("a.rs", "grammar! { struct P; pub rule r { () } }")])
        .fails(2, &["`import` takes"]);
}

#[test]
fn bnf_keeps_its_lists_options_and_language() {
    let scratch = Scratch::new();
    let grammars = [
        (
            "%left +\nE -> E + E | ( E' ) | id | if E | error\nE' -> E { , E } | ε\nfn -> x",
            r#""(" e_prime ")""#,
            &["(id, if id + error)", "()", "(id,)", "id id"][..],
        ),
        (
            "<a call> ::= NAME '(' [ arg { ',' arg } ] ')' {['!']}\narg ::= <a call> | ('+' | '-')+",
            r#"NAME "(" (arg ("," arg)*)? ")" "!"*"#,
            &["NAME(+-, NAME())!!", "NAME(,)", "NAME"],
        ),
        (
            "s ::= '\"' ([^\"] - 'x')* '\"' | [1-9] [0-9]*",
            r#"r"[1-9]" ("#,
            &["\"a 0\"", "\"x\"", "10", "01", "1 0"],
        ),
    ];
    let mut files = Vec::new();
    for (index, (text, arm, inputs)) in grammars.into_iter().enumerate() {
        let file = scratch.file(&format!("g{index}.bnf"), text);
        let import = run(["import", &file]).ok();
        assert_has(&import, &[arm]);
        let import = scratch.file("a.rs", import);
        let verdicts =
            |file| Vec::from_iter(inputs.iter().map(|it| run(["parse", file, it]).status));
        assert_eq!(verdicts(&import), verdicts(&file), "{text}");
        assert!(verdicts(&file).contains(&0) && verdicts(&file).contains(&1), "{text}");
        files.push(file);
    }
    assert_imports_compile(&files);
}
