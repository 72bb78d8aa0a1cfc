//! Snapshots of small expansions. `SENTENTIAL_SNAPSHOTS=overwrite` rewrites them.

use crate::expand::expand;
use std::path::Path;

const SUM: &str = r#"
    struct Sum;
    skip " ";
    token NUM: u32 = text:r"[0-9]+" => text.len() as u32;
    left "+";
    pub rule expr -> u32 { l:expr "+" r:expr => l + r, "(" expr ")", NUM }
"#;

fn pretty(grammar: &str) -> String {
    let expansion = expand(grammar.parse().unwrap(), None);
    prettyplease::unparse(&syn::parse2(expansion).unwrap())
}

#[track_caller]
fn assert_snapshot(name: &str, grammar: &str) {
    // The tables are checked by running them, and would only hide the code.
    let elide = |line: &str| match line.split_once("b\"") {
        Some((before, bytes)) => format!("{before}b\"…\"{}\n", bytes.rsplit('"').next().unwrap()),
        None => format!("{line}\n"),
    };
    let found: String = pretty(grammar).lines().map(elide).collect();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("snapshots").join(format!("{name}.snap"));
    if std::env::var_os("SENTENTIAL_SNAPSHOTS").is_some_and(|value| value == "overwrite") {
        std::fs::write(&path, &found).unwrap();
    }
    let kept = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let first_difference = found.lines().zip(kept.lines()).find(|(found, kept)| found != kept);
    assert!(found == kept, "{} differs at {first_difference:#?}", path.display());
}

#[test]
fn direct_lr() {
    assert_snapshot("direct_lr", SUM);
}

#[test]
fn direct_ll() {
    assert_snapshot("direct_ll", &format!("#[parser(ll1)] {SUM}"));
}

#[test]
fn tables() {
    assert_snapshot("tables", &format!("#[parser(optimize = size)] {SUM}"));
}

#[test]
fn extern_tokens() {
    let grammar = r#"
        struct List;
        extern Tok { "," = Tok::Comma, NUM: u32 = Tok::Num(n) => n }
        pub rule list -> Vec<u32> { NUM ** "," }
    "#;
    assert_snapshot("extern_tokens", grammar);
}

#[test]
fn a_grammar_with_errors_keeps_its_methods_and_actions() {
    assert_snapshot("errors", r#"struct P; pub rule half -> pub rule one -> u8 { "1" half => 1 }"#);
}

#[test]
fn the_same_input_gives_the_same_output() {
    assert_eq!(pretty(SUM), pretty(SUM));
}
