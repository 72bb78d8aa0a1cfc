//! Runs LALRPOP on each grammar twice: for tables, and for recursive ascent.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for language in ["json", "arithmetic", "lua"] {
        let path = format!("src/{language}/grammar.lalrpop");
        println!("cargo::rerun-if-changed={path}");
        let tables = fs::read_to_string(path)?;
        let ascent = tables.replacen("\ngrammar<", "\n#[recursive_ascent]\ngrammar<", 1);
        assert_ne!(tables, ascent, "the grammar of {language} has no `grammar<` line");
        fs::write(out.join(format!("{language}_tables.lalrpop")), tables)?;
        fs::write(out.join(format!("{language}_ascent.lalrpop")), ascent)?;
    }
    lalrpop::Configuration::new().set_out_dir(&out).process_dir(&out)
}
