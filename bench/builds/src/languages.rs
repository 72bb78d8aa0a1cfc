//! The speed and the build times of the Python and C examples, each as a crate of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use bench_common::inputs::python_library;
use bench_common::markdown::print_table;

use crate::project::{Project, scratch};
use crate::{Result, example, module};

const HEADERS: &str = "assert complex ctype errno fenv float inttypes iso646 limits locale math \
    setjmp signal stdalign stdarg stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string \
    tgmath threads time uchar wchar wctype";
/// The headers are short, so they are parsed this many times in a round.
const HEADER_COPIES: usize = 100;

struct Language {
    name: &'static str,
    modules: &'static [&'static str],
    /// A call on `text`, in which `VERB` is `parse` or `recover`.
    call: &'static str,
    files: fn() -> Option<Vec<PathBuf>>,
}

const LANGUAGES: [Language; 2] = [
    Language {
        name: "python",
        modules: &["checks", "lexical", "strings"],
        call: "grammar::Python.VERB_file(text)",
        files: python_library,
    },
    Language {
        name: "c11",
        modules: &["scopes"],
        call: "grammar::C11::default().VERB_translation_unit(text.as_bytes())",
        files: standard_headers,
    },
];

fn output_of(command: &mut Command) -> Option<String> {
    String::from_utf8(command.output().ok().filter(|it| it.status.success())?.stdout).ok()
}

fn standard_headers() -> Option<Vec<PathBuf>> {
    let mut cc = Command::new("cc");
    cc.args(["-std=c11", "-E", "-xc", "/dev/null"]);
    cc.args(HEADERS.split_whitespace().map(|name| format!("-include{name}.h")));
    cc.args(
        ["__attribute__(x)", "__asm__(x)", "__extension__", "__restrict", "__inline"]
            .map(|it| format!("-D{it}=")),
    );
    let path = scratch("headers.c").ok()?;
    fs::write(&path, output_of(&mut cc)?).ok()?;
    Some(vec![path; HEADER_COPIES])
}

pub fn measure() -> Result<()> {
    let header = [
        "Example",
        "Input MB",
        "`parse_x` MB/s",
        "`recover_x` MB/s",
        "Dev build, CPU s",
        "Release build, CPU s",
    ];
    let mut rows = vec![Vec::from(header.map(String::from))];
    for Language { name, modules, call, files } in LANGUAGES {
        let modules: String =
            modules.iter().map(|it| module(it, &format!("{name}/{it}.rs"))).collect();
        let [parse, recover] = ["parse", "recover"].map(|verb| call.replace("VERB", verb));
        let project =
            Project::sentential(name, example(&format!("{name}/grammar.rs"))?, &modules, &parse)?;
        let dev = project.own_build()?;
        let main = include_str!("languages/main.rs.txt")
            .replace("PARSE", &parse)
            .replace("RECOVER", &recover);
        let (release, program) = project.release_with(&format!("mod grammar;\n{modules}{main}"))?;
        let speeds = match files() {
            Some(files) => {
                output_of(Command::new(program).args(files)).ok_or("the example failed")?
            }
            None => "skipped - -".to_owned(),
        };
        let costs = [dev, release].map(|cost| format!("{:.1}", cost.cpu));
        rows.push(
            [name]
                .into_iter()
                .chain(speeds.split_whitespace())
                .map(String::from)
                .chain(costs)
                .collect(),
        );
    }
    print_table(&rows, 1..);
    Ok(())
}
