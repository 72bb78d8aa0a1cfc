//! Files as people save them, pipes, colour, and output files.

use crate::support::{Ran, Scratch, command, run, sample};
use std::fs;
use std::process::Stdio;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn the_way_a_file_is_saved_makes_no_difference() {
    let scratch = Scratch::new();
    for (name, options) in
        [("features.y", &[][..]), ("parsers.rs", &["--parser", "Calc"]), ("statements.bnf", &[])]
    {
        let text = fs::read_to_string(sample(name)).unwrap();
        let result = |bytes: Vec<u8>| {
            let ran = run(["check", &scratch.file(name, bytes), "--format", "json"]
                .iter()
                .chain(options));
            (ran.status, ran.out)
        };
        let expected = result(text.clone().into());
        let marked = format!("\u{feff}{text}");
        let variants = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            latin1(&text),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
        ];
        for (index, bytes) in variants.into_iter().enumerate() {
            assert_eq!(result(bytes), expected, "variant {index} of {name}");
        }
    }
}

#[test]
fn what_cannot_be_decoded_is_named() {
    let scratch = Scratch::new();
    let check = |name, bytes: &[u8]| run(["check", &scratch.file(name, bytes)]);
    check("a.bnf", &latin1("S -> a\n | é")).fails(1, &["not UTF-8", "a.bnf:2:4"]);
    check("a.y", &latin1("%%\ns: \"é\"")).fails(1, &["not UTF-8", "a.y:2:4"]);
    check("a.rs", &latin1("grammar! { struct P; pub rule a { \"é\" } }")).fails(1, &["not UTF-8"]);
    check("a.y", b"\xff\xfe\0\0%\0\0\0").fails(2, &["UTF-32"]);
    check("a.y", b"\xff\xfe%\0%").fails(2, &["damaged UTF-16"]);
    check("a.y", b"\x7fELF\x02\x01\x01\0").fails(2, &["not a text"]);
    check("a.txt", b"S -> a").fails(2, &["`.rs`, `.y` or `.bnf`"]);
    run(["check", &scratch.path("none.y")]).fails(2, &["cannot read"]);
}

#[test]
fn a_file_cut_off_anywhere_gets_a_verdict() {
    let scratch = Scratch::new();
    for name in ["features.y", "statements.bnf"] {
        let bytes = fs::read(sample(name)).unwrap();
        for length in (0..bytes.len()).step_by(7) {
            let ran = run(["check", &scratch.file(name, &bytes[..length])]);
            assert!(ran.status == 0 || ran.status == 1 && ran.err.contains("error"), "{}", ran.err);
        }
    }
}

#[test]
fn colour_is_not_written_to_a_pipe_unless_forced() {
    let has_colour = |variables: &[&str]| {
        let mut command = command();
        command
            .args(["check", &sample("statements.bnf")])
            .envs(variables.iter().map(|name| (name, "1")));
        command.output().unwrap().stderr.contains(&0x1b)
    };
    assert!(!has_colour(&[]));
    assert!(has_colour(&["CLICOLOR_FORCE"]));
    assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = command();
    command.args(["states", &sample("expression.bnf")]).stdout(writer).stderr(Stdio::piped());
    let ran = Ran::from(command.output().unwrap());
    assert_eq!((ran.status, &*ran.err), (0, ""));
}

#[test]
fn a_failed_run_leaves_the_output_file_whole() {
    let scratch = Scratch::new();
    let (broken, output) = (scratch.file("broken.y", "%%\na: b"), scratch.file("out", "precious"));
    for command in [&["import"][..], &["report"], &["transform", "--to", "chomsky"]] {
        run(command.iter().chain(&[&*broken, "-o", &output])).fails(1, &["not defined"]);
        assert_eq!(fs::read_to_string(&output).unwrap(), "precious");
    }
    run(["import", &broken, "-o", &broken]).fails(2, &["grammar's own file"]);
    run(["report", &sample("expression.bnf"), "-o", &scratch.path("no/folder")])
        .fails(2, &["cannot write"]);
    run(["report", &sample("expression.bnf"), "-o", &output]).ok();
    assert!(fs::read_to_string(&output).unwrap().ends_with("</html>\n"));
    assert_eq!(fs::read_dir(scratch.folder()).unwrap().count(), 2, "no draft is left behind");
}

#[test]
#[cfg(unix)]
fn replacing_a_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::new();
    let (target, link) = (scratch.file("target", "old"), scratch.path("link"));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    run(["transform", &sample("expression.bnf"), "--to", "no-unit", "-o", &link]).ok();
    assert!(fs::read_to_string(&target).unwrap().starts_with("E -> "));
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
}
