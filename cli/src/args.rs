//! The command line.

use crate::failure::Failure;
use clap::{Args, Parser, Subcommand, ValueEnum};
use sentential_core::machine::options::{Algorithm, MAX_LOOKAHEAD};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const EXIT_STATUS: &str = "\
Exit status: 0 if all is well, 1 for a fault in the grammar or the input, 2 for bad usage or a file
that cannot be read or written.";

/// Check a grammar, look inside it, try it on an input, or bring it over from another tool.
#[derive(Parser)]
#[command(name = "sentential", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Show the macro's diagnostics, and the classes that the grammar is in
    Check {
        #[command(flatten)]
        grammar: GrammarFile,
        /// With `json`, standard output is exactly one object
        #[arg(long, value_enum, default_value = "text")]
        format: CheckFormat,
    },
    /// Show the nullable rules and the FIRST, FOLLOW and predict sets
    Sets {
        #[command(flatten)]
        grammar: GrammarFile,
    },
    /// Show the LR item sets with their lookaheads
    States {
        #[command(flatten)]
        grammar: GrammarFile,
        /// `dot` is the language of Graphviz
        #[arg(long, value_enum, default_value = "text")]
        format: StatesFormat,
    },
    /// Show the ACTION and GOTO table, or the LL(1) table
    Table {
        #[command(flatten)]
        grammar: GrammarFile,
    },
    /// Parse an input and show its tree, without compiling anything
    Parse {
        #[command(flatten)]
        grammar: GrammarFile,
        /// A file if one has this name, `-` for standard input, and otherwise the text itself
        #[arg(allow_hyphen_values = true)]
        input: OsString,
        /// Show the stack, the input and the action at each step
        #[arg(long)]
        trace: bool,
        /// The rule to parse [default: the first entry point]
        #[arg(long, value_name = "RULE")]
        start: Option<String>,
        /// With `json`, the syntax tree of a grammar that has one, and its errors, as one object
        #[arg(long, value_enum, default_value = "text")]
        format: CheckFormat,
    },
    /// Write one HTML page with diagrams, sets, states, tables and conflicts
    Report {
        #[command(flatten)]
        grammar: GrammarFile,
        #[command(flatten)]
        output: Output,
    },
    /// Turn a grammar for LALRPOP, grmtools or yacc, or one in BNF, into a `grammar!` call
    Import {
        #[command(flatten)]
        grammar: GrammarFile,
        /// The `.l` file of a grmtools grammar [default: the one beside it with its name]
        lexer: Option<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Rewrite the grammar without changing its language, and print it as BNF
    Transform {
        #[command(flatten)]
        grammar: GrammarFile,
        /// The step to take, or several with commas between them
        #[arg(long, value_enum, value_name = "STEP", value_delimiter = ',', required = true)]
        to: Vec<Transformation>,
        #[command(flatten)]
        output: Output,
    },
}

#[derive(Args, Clone)]
pub struct GrammarFile {
    /// A `.rs` file with a `grammar!` call, a `.y` file, a `.bnf` or `.ebnf` file, or for
    /// `import` a `.lalrpop` file
    pub file: PathBuf,
    /// The parser struct to use, where a `.rs` file has several
    #[arg(long, value_name = "NAME")]
    pub parser: Option<String>,
    /// Overrides the file's: lr0, slr, lalr, ielr, lr1, ll1, ll(k) or lr(k)
    #[arg(short, long, value_parser = parse_algorithm)]
    pub algorithm: Option<Algorithm>,
    /// Read the file as this kind of BNF [default: decided from the whole file]
    #[arg(long, value_enum, ignore_case = true)]
    pub dialect: Option<Dialect>,
}

impl GrammarFile {
    /// In lower case.
    pub fn extension(&self) -> String {
        self.file.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Dialect {
    /// Textbook BNF: `{ }` repeats, and `( ) [ ] ? * +` are tokens
    Bnf,
    /// EBNF with unquoted tokens: `( a | b )` and `a*` are notation, `( E )` and `E * T` are tokens
    Mixed,
    /// `( )` groups, `[ ]` is optional, and `{ } ? * +` repeat
    Ebnf,
    /// As `ebnf`, with commas between symbols and blanks in names
    Iso,
    /// As `ebnf`, but `[ ]` is a class of characters
    W3c,
}

#[derive(Args)]
pub struct Output {
    /// The file to write, in place of standard output
    #[arg(short, long = "output", value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    /// `None` for standard output.
    pub fn path(&self, grammar: &GrammarFile) -> Result<Option<&Path>, Failure> {
        let path = self.output.as_deref().filter(|path| *path != Path::new("-"));
        refuse_to_replace(&grammar.file, path).map(|()| path)
    }
}

pub fn refuse_to_replace(input: &Path, output: Option<&Path>) -> Result<(), Failure> {
    let target = output.and_then(|path| path.canonicalize().ok());
    if target.is_some() && target == input.canonicalize().ok() {
        return Err(Failure::usage("the output would replace the grammar's own file"));
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum StatesFormat {
    Text,
    #[value(alias = "graphviz")]
    Dot,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Transformation {
    /// Remove left recursion: direct, indirect and hidden
    #[value(aliases = ["remove-left-recursion", "left-recursion"])]
    NoLeftRecursion,
    /// Factor out common prefixes
    #[value(alias = "left-factor")]
    LeftFactored,
    /// Remove empty productions
    #[value(alias = "remove-empty")]
    NoEmpty,
    /// Remove unit productions
    #[value(alias = "remove-unit")]
    NoUnit,
    /// Remove rules that derive nothing or are never reached
    #[value(alias = "remove-useless")]
    NoUseless,
    /// Chomsky normal form
    #[value(alias = "cnf")]
    Chomsky,
    /// Greibach normal form
    #[value(alias = "gnf")]
    Greibach,
    /// The moves of the pushdown automaton; only as the last step
    #[value(alias = "pda")]
    Pushdown,
}

/// Whether a command line that could not be parsed has `--format json`.
pub fn asks_for_json() -> bool {
    let words: Vec<OsString> = std::env::args_os().collect();
    words.windows(2).any(|pair| pair == ["--format", "json"] || pair[1] == "--format=json")
}

/// The first paragraph of clap's message, on one line.
pub fn complaint(error: &clap::Error) -> String {
    let message = error.to_string();
    let lines = message.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
    lines.map(str::trim).collect::<Vec<_>>().join(" ")
}

/// The macro's name, or a looser spelling of it. The textbook's `LR(1)` is `lr1`.
fn parse_algorithm(text: &str) -> Result<Algorithm, String> {
    let plain = |name: &str| name.to_lowercase().replace(['(', ')'], "");
    let loosely = || Algorithm::all().find(|it| plain(&it.to_string()) == plain(text));
    Algorithm::named(text).or_else(loosely).ok_or_else(|| {
        let names = Algorithm::all().filter(|it| it.lookahead() == 1).map(|it| format!("{it}, "));
        format!(
            "expected {}or ll(k) or lr(k) with k up to {MAX_LOOKAHEAD}",
            String::from_iter(names)
        )
    })
}
