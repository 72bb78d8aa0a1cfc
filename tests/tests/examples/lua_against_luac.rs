//! The Lua example against `luac5.4 -p`.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use sentential::ErrorKind;

use crate::broken_lua::{damage, jumble};
use crate::files_in;
use crate::lua::grammar::Lua;
use crate::lua::lexical::source_text;

const PACKAGES: [&str; 2] = ["/usr/share/lua/5.1/pl", "/usr/share/lua/5.1/luarocks"];
const COPIES_PER_FILE: usize = 10;
const JUMBLES_PER_ALPHABET: usize = 400;

/// Parts of luac's messages for checks that are not syntax. They hide any later syntax error.
const NOT_SYNTAX: [&str; 7] = [
    "outside a vararg function",
    "break outside",
    "no visible label",
    "jumps into the scope",
    "already defined",
    "assign to const variable",
    "multiple to-be-closed",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Accepted,
    Refused,
    Undecided,
}

fn luac_message(bytes: &[u8]) -> Option<String> {
    let mut command = Command::new("luac5.4");
    command.args(["-p", "-"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut luac = command.spawn().unwrap();
    // It stops reading at an error.
    let _ = luac.stdin.take().unwrap().write_all(bytes);
    let output = luac.wait_with_output().unwrap();
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

/// Asserts that both give the same verdict, and for a misplaced token the same line.
fn compare(bytes: &[u8]) -> Verdict {
    let text = source_text(bytes);
    match (Lua.parse_block(&text), luac_message(bytes)) {
        (Ok(_), None) => Verdict::Accepted,
        (_, Some(theirs)) if NOT_SYNTAX.iter().any(|part| theirs.contains(part)) => {
            Verdict::Undecided
        }
        (Err(ours), Some(theirs)) => {
            if *ours.kind() == ErrorKind::UnexpectedToken && !text.contains('\r') {
                let line = text[..ours.span().end].matches('\n').count() + 1;
                let ours = ours.render("ours", &text);
                assert!(theirs.contains(&format!("stdin:{line}:")), "{ours}\n{theirs}");
            }
            Verdict::Refused
        }
        (Ok(_), Some(theirs)) => panic!("{text}\nonly luac refuses this: {theirs}"),
        (Err(ours), None) => panic!("luac accepts this: {}", ours.render("ours", &text)),
    }
}

fn real_files() -> Vec<Vec<u8>> {
    let paths = PACKAGES.iter().flat_map(|folder| files_in(Path::new(folder), "lua"));
    let files: Vec<_> = paths.map(|path| std::fs::read(path).unwrap()).collect();
    assert!(files.len() > 100);
    files
}

/// Guards against a comparison that passes because all its cases are of one kind.
fn assert_varied(verdicts: &[Verdict]) {
    let count = |kind| verdicts.iter().filter(|&&verdict| verdict == kind).count();
    let [accepted, refused, undecided] =
        [Verdict::Accepted, Verdict::Refused, Verdict::Undecided].map(count);
    println!("{accepted} accepted, {refused} refused, {undecided} undecided");
    assert!(accepted.min(refused) > verdicts.len() / 20 && undecided < verdicts.len() / 20);
}

#[test]
#[cfg_attr(not(has_lua), ignore = "needs lua5.4, lua-penlight and luarocks")]
fn real_files_are_accepted() {
    for file in real_files() {
        assert_eq!(compare(&file), Verdict::Accepted);
    }
}

#[test]
#[cfg_attr(not(has_lua), ignore = "needs lua5.4, lua-penlight and luarocks")]
fn broken_copies_get_the_same_verdict() {
    let mut random = Rng::with_seed(1);
    let mut verdicts = Vec::new();
    for text in real_files().iter().map(|file| source_text(file)) {
        for _ in 0..COPIES_PER_FILE {
            verdicts.push(compare(damage(&text, &mut random).as_bytes()));
        }
    }
    assert_varied(&verdicts);
}

#[test]
#[cfg_attr(not(has_lua), ignore = "needs lua5.4, lua-penlight and luarocks")]
fn jumbled_tokens_get_the_same_verdict() {
    let mut random = Rng::with_seed(2);
    for (before, alphabet, after) in [
        ("x = ", "0 0x 0X 1 9 . .. e E p f + - _ g", ""),
        ("x = '", "\\ \\ \\x \\u{ } \\z \\25 5 6 0 7FFFFFF f + n q é \n \r ' \"", "'"),
        ("x = 1 --", "[ [ [[ [=[ = ] ]] ]=] -- \n \r y", ""),
        ("x = [", "[ =[ = ] ]] ]=] \n", "]]"),
        ("a", "(a) (a) () .a :a [a] {} '' =a ,a ; \na", ""),
    ] {
        let case =
            |_| compare(format!("{before}{}{after}", jumble(alphabet, 6, &mut random)).as_bytes());
        assert_varied(&(0..JUMBLES_PER_ALPHABET).map(case).collect::<Vec<_>>());
    }
}

#[test]
#[cfg_attr(not(has_lua), ignore = "needs lua5.4, lua-penlight and luarocks")]
fn corners_get_the_same_verdict() {
    let accepted: &[&[u8]] = &[
        b"",
        b"#",
        b"#!lua \xFF\rx x\nreturn",
        b"\xEF\xBB\xBF#!lua\nreturn;",
        b"x = '\xFF\0' .. [[\xC3]] -- \xE9",
        b"x = '\\u{7FFFFFFF}\\u{000000000041}\\255\\0001\\z \n\x0B\\\r\n\\\n\r'",
        b"x = 0x.1p-2 + 0xA. + 3. + .5e+1 + 0xe+1 // 1 >> 2 ~ ~3",
        b"::top:: goto top",
        b"local a <const>, b <close> = 1",
        b"x = 1 (f)() x = {} (f)() local y (f)()",
        b"x = {1; 2, [3] = 4, y = 5;}",
        b"function a.b:c(d, ...) return ... end",
        b"\x0C\x0Bx = 2^-3",
    ];
    let refused: &[&[u8]] = &[
        b" #!lua",
        b"\xFF = 1",
        b"x\xC2\xA0= 1",
        b"x = '\\u{80000000}'",
        b"x = '\\u{+1}'",
        b"x = '\\256'",
        b"x = 3y = 4",
        b"x = 1..2",
        b"local a <fixed>",
        b"local a <const>= 1",
        b"goto = 1",
        b"return 1;;",
        b"return x = 1",
        b"(a) = 1",
        b"f() = 1",
        b"x = {,}",
        b"function f(a,) end",
        b"function f(..., a) end",
        b"function a:b.c() end",
        b"for a, b = 1, 2 do end",
    ];
    for (cases, verdict) in [(accepted, Verdict::Accepted), (refused, Verdict::Refused)] {
        for case in cases {
            assert_eq!(compare(case), verdict, "{}", case.escape_ascii());
        }
    }
}
