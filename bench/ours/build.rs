//! Copies each grammar once for each algorithm and feature, changing only what that takes. So the
//! grammars that are measured are exactly those of the examples.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

/// Each text of a grammar, and what stands in its place.
type Edits = &'static [(&'static str, &'static str)];

/// A key is told from a string by where it stands, so every string is a soft token's match.
const JSON_SOFT: Edits = &[
    ("STRING \":\"", "KEY \":\""),
    (
        "#[name = \"value\"]",
        r##"#[soft] token KEY: &'input str = text:r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
            => &text[1..text.len() - 1];
        #[name = "value"]"##,
    ),
];

/// A sign is part of a number where an operand can come. `1 -2` is still a subtraction.
const ARITHMETIC_SOFT: Edits = &[
    ("        NUM,", "NUM, NEGATIVE,"),
    (
        "left \"*\";",
        r#"left "*"; #[soft] token NEGATIVE: i64 = text:r"-[0-9]+"
            => number(&text.as_bytes()[1..]).wrapping_neg();"#,
    ),
];

/// Every bracket changes the mode.
const JSON_MODE: Edits = &[
    (
        "skip r",
        r#"#[mode(default, inner)] #[push(inner)] token OPEN_LIST = "[";
        #[mode(default, inner)] #[push(inner)] token OPEN_OBJECT = "{";
        #[mode(inner)] #[pop] token CLOSE_LIST = "]";
        #[mode(inner)] #[pop] token CLOSE_OBJECT = "}";
        #[mode(inner)] token COMMA = ",";
        #[mode(inner)] token COLON = ":";
        #[mode(default, inner)] token NULL = "null";
        #[mode(default, inner)] token TRUE = "true";
        #[mode(default, inner)] token FALSE = "false";
        #[mode(default, inner)] skip r"#,
    ),
    ("token NUMBER", "#[mode(default, inner)] token NUMBER"),
    ("token STRING", "#[mode(default, inner)] token STRING"),
    ("\"[\" items:value ** \",\" \"]\"", "OPEN_LIST items:value ** COMMA CLOSE_LIST"),
    ("\"{\" members:member ** \",\" \"}\"", "OPEN_OBJECT members:member ** COMMA CLOSE_OBJECT"),
    ("STRING \":\" value,", "key:STRING COLON value:value => (key, value),"),
];

const ARITHMETIC_MODE: Edits = &[
    (
        "skip r",
        r#"#[mode(default, inner)] #[push(inner)] token OPEN = "(";
        #[mode(inner)] #[pop] token CLOSE = ")";
        #[mode(default, inner)] token PLUS = "+";
        #[mode(default, inner)] token MINUS = "-";
        #[mode(default, inner)] token STAR = "*";
        #[mode(default, inner)] skip r"#,
    ),
    ("token NUM", "#[mode(default, inner)] token NUM"),
    ("\"(\" expr \")\",", "OPEN inner:expr CLOSE => inner,"),
];

/// Two arms that one token cannot tell apart, and that the inputs never reach.
const JSON_LOOKAHEAD: Edits = &[
    ("\"null\" =>", r#"one "@" "<" => Value::Null, other "@" ">" => Value::Null, "null" =>"#),
    ("rule member", r#"rule one { "?" } rule other { "?" } rule member"#),
];

const ARITHMETIC_LOOKAHEAD: Edits = &[
    ("        NUM,", r#"NUM, one "@" "<" => 0, other "@" ">" => 0,"#),
    ("rule expr", r#"rule one { "?" } rule other { "?" } rule expr"#),
];

/// A second token must decide at every member, and at the end of every statement.
const JSON_FORKS: Edits = &[
    ("STRING \":\" value,", r#"one ":" "@" value, other ":" value,"#),
    (
        "rule member",
        "rule one -> &'input str { STRING } rule other -> &'input str { STRING } rule member",
    ),
];

const ARITHMETIC_FORKS: Edits = &[
    ("checksum:program value:expr", r#"program one ";" "@" => 0, checksum:program value:other"#),
    ("rule expr", "rule one -> i64 { expr } rule other -> i64 { expr } rule expr"),
];

const JSON_TOKENS: &str = r#"
    extern bench_peers::json::Token<'input> {
        "null" = Token::Null, "true" = Token::True, "false" = Token::False,
        "[" = Token::OpenBracket, "]" = Token::CloseBracket,
        "{" = Token::OpenBrace, "}" = Token::CloseBrace,
        "," = Token::Comma, ":" = Token::Colon,
        NUMBER: f64 = Token::Number(number) => number,
        STRING: &'input str = Token::String(text) => &text[1..text.len() - 1],
    }"#;

const ARITHMETIC_TOKENS: &str = r#"
    extern bench_peers::arithmetic::Token {
        "+" = Token::Plus, "-" = Token::Minus, "*" = Token::Star,
        "(" = Token::Open, ")" = Token::Close, ";" = Token::Semicolon,
        NUM: i64 = Token::Number(value) => value,
    }"#;

struct Grammar(String);

fn main() -> Result<(), Box<dyn Error>> {
    let json = Grammar::read("../../runtime/examples/json/grammar.rs")?;
    let from_logos = json.with_tokens("type Error", "#[name = \"value\"]", JSON_TOKENS);
    let edits = [JSON_SOFT, JSON_MODE, JSON_LOOKAHEAD, JSON_FORKS];
    write("json", &json.with_features(edits, &from_logos)?)?;

    let arithmetic = Grammar::read("arithmetic.rs")?;
    let from_logos = arithmetic.with_tokens("skip r", "left \"+\"", ARITHMETIC_TOKENS);
    let edits = [ARITHMETIC_SOFT, ARITHMETIC_MODE, ARITHMETIC_LOOKAHEAD, ARITHMETIC_FORKS];
    write("arithmetic", &arithmetic.with_features(edits, &from_logos)?)?;

    write("lua", &Grammar::read("../../runtime/examples/lua/grammar.rs")?.plain())
}

fn write(language: &str, modules: &str) -> Result<(), Box<dyn Error>> {
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{language}.rs")), modules)?)
}

impl Grammar {
    fn read(path: &str) -> Result<Self, Box<dyn Error>> {
        println!("cargo::rerun-if-changed={path}");
        Ok(Self(fs::read_to_string(path)?))
    }

    fn edited(&self, edits: &[(&str, &str)]) -> Self {
        Self(edits.iter().fold(self.0.clone(), |text, (old, new)| {
            assert!(text.contains(old), "a grammar has no `{old}`");
            text.replacen(old, new, 1)
        }))
    }

    /// With `tokens` in place of the text from `first` up to `after`.
    fn with_tokens(&self, first: &str, after: &str, tokens: &str) -> Self {
        let [start, end] = [first, after].map(|text| self.0.find(text).expect("a known text"));
        Self(format!("{}{tokens}{}\nuse super::Token;", &self.0[..start], &self.0[end..]))
    }

    fn module(&self, name: &str, options: &str) -> String {
        let Self(text) = self.edited(&[("#[parser(lalr)]", &format!("#[parser({options})]"))]);
        format!("#[allow(unused_imports)] pub mod {name} {{\n{text}}}\n")
    }

    fn plain(&self) -> String {
        self.module("lalr", "lalr") + &self.module("size", "lalr, optimize = size")
    }

    fn with_features(
        &self,
        [soft, mode, lookahead, forks]: [Edits; 4],
        from_logos: &Self,
    ) -> Result<String, Box<dyn Error>> {
        let mut modules = self.plain() + &self.module("ll1", "ll1");
        modules += &self.edited(forks).module("lalr_forks", "lr(2)");
        for (algorithm, deeper) in [("lalr", "lr(2)"), ("ll1", "ll(3)")] {
            for (feature, grammar, options) in [
                ("depth", self, &format!("{algorithm}, max_depth = 1000")[..]),
                ("soft", &self.edited(soft), algorithm),
                ("mode", &self.edited(mode), algorithm),
                ("lookahead", &self.edited(lookahead), deeper),
                ("logos", from_logos, algorithm),
            ] {
                write!(modules, "{}", grammar.module(&format!("{algorithm}_{feature}"), options))?;
            }
        }
        Ok(modules)
    }
}
