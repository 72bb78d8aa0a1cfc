//! Copies each grammar once for each back end, changing only its `#[parser(...)]` line. So the
//! grammars that are measured are exactly those of the examples.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

type BackEnd = (&'static str, &'static str);

const LALR: BackEnd = ("lalr", "#[parser(lalr)]");
const LL1: BackEnd = ("ll1", "#[parser(ll1)]");
const SIZE: BackEnd = ("size", "#[parser(lalr, optimize = size)]");

fn main() -> Result<(), Box<dyn Error>> {
    copy("json", "../../runtime/examples/json/grammar.rs", &[LALR, LL1, SIZE])?;
    copy("arithmetic", "arithmetic.rs", &[LALR, LL1, SIZE])?;
    copy("lua", "../../runtime/examples/lua/grammar.rs", &[LALR, SIZE])
}

fn copy(language: &str, path: &str, back_ends: &[BackEnd]) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={path}");
    let grammar = fs::read_to_string(path)?;
    assert!(grammar.contains(LALR.1), "{path} has no `{}`", LALR.1);
    let mut modules = String::new();
    for (name, attribute) in back_ends {
        writeln!(modules, "pub mod {name} {{\n{}}}", grammar.replacen(LALR.1, attribute, 1))?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{language}.rs")), modules)?)
}
