//! The C example on the hard cases of scope, and on what the C compiler's preprocessor gives.

use crate::c11::grammar::C11;
use crate::files_in;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const HEADERS: &str = "assert complex ctype errno fenv float inttypes iso646 limits locale math \
    setjmp signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string \
    tgmath threads time uchar wchar wctype";
const WITHOUT_EXTENSIONS: [&str; 5] =
    ["-D__attribute__(x)=", "-D__asm__(x)=", "-D__extension__=", "-D__restrict=", "-D__inline="];

fn check(source: &[u8]) -> Result<(), String> {
    let parsed = C11::default().parse_translation_unit(source);
    assert_eq!(C11::default().recover_translation_unit(source).errors.is_empty(), parsed.is_ok());
    parsed.map_err(|error| error.render_bytes("input", source).to_string())
}

/// What `cc` prints for this source, if it takes it.
fn cc(arguments: &[&str], source: &str) -> Option<Vec<u8>> {
    let mut command = Command::new("cc");
    command.args(["-std=c11", "-xc", "-"]).args(arguments);
    let mut cc =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    cc.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
    let output = cc.wait_with_output().unwrap();
    output.status.success().then_some(output.stdout)
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SENTENTIAL_DATA")]
fn the_cases_of_jourdan_and_pottier() {
    let folder = Path::new(&std::env::var_os("SENTENTIAL_DATA").unwrap()).join("c11-scopes");
    let files = files_in(&folder, "c");
    assert!(files.len() > 40);
    for path in files {
        let verdict = check(&std::fs::read(&path).unwrap());
        match path.file_name().unwrap().to_str().unwrap() {
            "dangling_else_misleading.fail.c" | "atomic_parenthesis.c" => assert!(verdict.is_err()),
            name => assert_eq!(verdict, Ok(()), "{name}"),
        }
    }
}

#[test]
#[cfg_attr(not(has_cc), ignore = "needs a C compiler")]
fn the_standard_headers() {
    let includes: Vec<String> =
        HEADERS.split_whitespace().map(|name| format!("#include <{name}.h>\n")).collect();
    for source in includes.iter().chain([&includes.concat()]) {
        let preprocessed = cc(&[&["-E"][..], &WITHOUT_EXTENSIONS].concat(), source).unwrap();
        assert_eq!(check(&preprocessed), Ok(()), "{source}");
    }
}

#[test]
#[cfg_attr(not(has_cc), ignore = "needs a C compiler")]
fn corners_of_the_syntax() {
    let sources = [
        "T x; void f(void) { T T = sizeof T; T++; }",
        "void f(void) { T T; T x; }",
        "void f(void) { { int T; } T x; for (int T;;) if (T) ; T y; }",
        "void f(void) { typedef int U; } U x;",
        "void f(int T); T x;",
        "void f(int T) { T x; }",
        "void f(int (T), T x), g(int (*T), int y[sizeof *T]);",
        "int f(a, b) int a; T b; { return a + b; }",
        "enum { A, B = A, }; void f(void) { enum { T }; int x = T; T: goto T; }",
        "int x = T;",
        "struct s { T T, : 2; T y; _Static_assert(1, \"a\" \"b\"); } v = { .T = 1, };",
        "int a<:2:> = <% [0] = 1 %>, (*g(int n, int b[static const n], ...))[2];",
        "double d[] = { 1., .5e-1f, 0x1.8p3L, 017ull, 0xFFLu, L'\\x41', sizeof u8\"\\u00e9\" };",
        "int x = 08;",
        "int x = 1lL;",
        "double x = 0x1.8;",
        "char c = '';",
        "char *s = \"\\q\";",
        "int x = _Generic(1, T: (T) 1, default: (T) { 2 }) + _Alignof(T);",
        "void f(int x) { x + 1 = 2; }",
        "void f(int x) { if (x) T y; }",
        "void f(int x) { switch (x) { case 1: default: } }",
        "void f(int x) { do x--; while (x) }",
        "struct s {};",
        "int a[] = {};",
        "int x; ;",
        "int x; # 1",
        "int x; /* a",
    ];
    for source in sources.map(|source| format!("typedef int T;\n{source}\n")) {
        let is_valid = cc(&["-fsyntax-only", "-pedantic-errors"], &source).is_some();
        assert_eq!(check(source.as_bytes()).is_ok(), is_valid, "{source}");
    }
}
