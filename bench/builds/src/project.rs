//! Small crates, as a user would write them, built in the dev profile with no override.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::cost::{Cost, timed};

const REBUILDS: u32 = 5;

const LALRPOP_DEPENDENCIES: &str = r#"
lalrpop-util = { version = "0.23", default-features = false, features = ["std"] }
logos = "0.16"
[build-dependencies]
lalrpop = { version = "0.23", default-features = false }
"#;

pub struct Project {
    folder: PathBuf,
    grammar_file: &'static str,
    grammar: String,
}

/// A path within the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// A path within the target folder that this program was built in.
pub fn scratch(name: &str) -> Result<PathBuf> {
    let folder = std::env::current_exe()?.with_file_name("scratch");
    fs::create_dir_all(&folder)?;
    Ok(folder.join(name))
}

impl Project {
    /// `modules` stands beside the module `grammar`, and `parse` is a call on `text`.
    pub fn sentential(name: &str, grammar: String, modules: &str, parse: &str) -> Result<Self> {
        let dependencies = format!("sentential = {{ path = {:?} }}", repository("runtime"));
        let project = Self { folder: scratch(name)?, grammar_file: "src/grammar.rs", grammar };
        project.create(&dependencies, &format!("mod grammar;\n{modules}"), parse)?;
        project.write("Cargo.lock", &fs::read_to_string(repository("Cargo.lock"))?)?;
        Ok(project)
    }

    /// The peer that the speed benchmark uses, with tables. `modules` declares its tree.
    pub fn lalrpop(language: &str, modules: &str, start: &str) -> Result<Self> {
        let peer = repository(&format!("bench/peers/src/{language}"));
        let project = Self {
            folder: scratch(&format!("{language}-lalrpop"))?,
            grammar_file: "src/grammar.lalrpop",
            grammar: fs::read_to_string(peer.join("grammar.lalrpop"))?,
        };
        let items = format!(
            "extern crate self as bench_common;
            mod {language} {{ {modules} }}
            #[path = {:?}] mod token;
            lalrpop_util::lalrpop_mod!(grammar);",
            peer.join("token.rs")
        );
        let parse = format!(
            "grammar::{start}Parser::new().parse(text, logos::Lexer::<token::Token>::new(text)
                .spanned().map(|(token, span)| Ok((span.start, token?, span.end))))"
        );
        project.create(LALRPOP_DEPENDENCIES, &items, &parse)?;
        project.write("build.rs", "fn main() { lalrpop::process_src().unwrap() }")?;
        project.write("Cargo.lock", &fs::read_to_string(repository("bench/Cargo.lock"))?)?;
        Ok(project)
    }

    pub fn with_grammar(self, grammar: String) -> Result<Self> {
        self.write(self.grammar_file, &grammar)?;
        Ok(Self { grammar, ..self })
    }

    fn create(&self, dependencies: &str, items: &str, parse: &str) -> Result<()> {
        if self.folder.exists() {
            fs::remove_dir_all(&self.folder)?;
        }
        fs::create_dir_all(self.folder.join("src"))?;
        let package = "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]";
        self.write("Cargo.toml", &format!("{package}\n[dependencies]\n{dependencies}"))?;
        let main = format!(
            "{items}
            fn main() {{
                let text = &std::io::read_to_string(std::io::stdin()).unwrap();
                println!(\"{{}}\", {parse}.is_ok());
            }}"
        );
        self.write("src/main.rs", &main)?;
        self.write(self.grammar_file, &self.grammar)
    }

    fn write(&self, file: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.folder.join(file), text)?)
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut cargo = timed(env!("CARGO"));
        cargo.args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", "target");
        // Cargo's defaults, whatever the configuration around this folder says.
        cargo.env("CARGO_PROFILE_DEV_DEBUG", "true").env("CARGO_INCREMENTAL", "1");
        cargo.env("RUSTC_WRAPPER", "");
        cargo
    }

    fn cargo(&self, arguments: &[&str]) -> Result<Cost> {
        Cost::of(&mut self.command(arguments))
    }

    /// Builds the crate and all its dependencies. Downloading is not counted.
    pub fn clean_build(&self) -> Result<Cost> {
        self.cargo(&["fetch"])?;
        self.cargo(&["clean"])?;
        // Cargo keeps incremental state for a path dependency, as Sentential is here, but never
        // for one from a registry or from git, as users have it.
        Cost::of(self.command(&["build"]).env("CARGO_INCREMENTAL", "0"))
    }

    /// Builds the crate from nothing, with Sentential ready.
    pub fn own_build(&self) -> Result<Cost> {
        self.cargo(&["build", "--package=sentential"])?;
        self.cargo(&["clean", "--package=user"])?;
        self.cargo(&["build"])
    }

    /// Builds the crate in the release profile with `main` as its root, and gives the program.
    pub fn release_with(&self, main: &str) -> Result<(Cost, PathBuf)> {
        self.write("src/main.rs", main)?;
        // With another setting for the two, Cargo would build Sentential again.
        let build = |package: &str| {
            Cost::of(self.command(&["build", "--release", package]).env("CARGO_INCREMENTAL", "0"))
        };
        build("--package=sentential")?;
        let cost = build("--package=user")?;
        Ok((cost, self.folder.join("target/release/user")))
    }

    /// Builds the crate again after a change to the action for `true`.
    pub fn rebuild(&self) -> Result<Cost> {
        self.rebuild_after("Bool(true)", |run| format!("Bool({run} < 100)"))
    }

    /// Builds the crate again after a part of an action has been `changed`, in another way for each run.
    pub fn rebuild_after(&self, part: &str, changed: fn(u32) -> String) -> Result<Cost> {
        assert!(self.grammar.contains(part));
        self.cargo(&["build"])?;
        Cost::least_of(REBUILDS, |run| {
            self.write(self.grammar_file, &self.grammar.replace(part, &changed(run)))?;
            self.cargo(&["build"])
        })
    }
}
