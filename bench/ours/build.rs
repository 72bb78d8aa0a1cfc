//! Copies each grammar once for each algorithm and feature, changing only what that takes. So the
//! grammars that are measured are exactly those of the examples.

use std::error::Error;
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

/// Pieces, spellings and `#[cfg]` are gone once the automaton is built.
const JSON_PATTERNS: Edits = &[
    ("(0|[1-9][0-9]*)", "(?&WHOLE)"),
    (
        "skip r",
        r#"pattern WHOLE = r"0|[1-9][0-9]*"; token NULL = "null" | "NIL"; #[cfg(not(test))] skip r"#,
    ),
];

const ARITHMETIC_PATTERNS: Edits = &[
    (r#"r"[0-9]+""#, r#"r"(?&DIGIT)+""#),
    ("skip r", r#"pattern DIGIT = r"[0-9]"; token TIMES = "*" | "·"; #[cfg(not(test))] skip r"#),
];

/// Every number has a guard.
const JSON_GUARD: Edits = &[(" => text.parse()?", " if crate::ends_word => text.parse()?")];
const ARITHMETIC_GUARD: Edits = &[(" => number(", " if crate::ends_word => number(")];

/// Every line break runs an action.
const SKIP_ACTION: Edits = &[(
    r#"skip r"[ \t\r\n]+";"#,
    r#"skip r"[ \t\r]+"; skip _@at:"\n" => _ = std::hint::black_box(at);"#,
)];

/// A condition is asked of every string, and of every number.
const JSON_CONDITION: Edits = &[
    ("skip r", "token EMPTY = text:STRING if text.len() == 2; skip r"),
    ("text:STRING =>", "text:(STRING | EMPTY) =>"),
    ("STRING \":\" value,", "(STRING | EMPTY) \":\" value,"),
];

const ARITHMETIC_CONDITION: Edits = &[
    ("skip r", "token SHORT = text:NUM if text.len() == 1; skip r"),
    ("        NUM,", "NUM, SHORT,"),
];

/// All of a JSON text is within brackets. Each arithmetic statement has a line of its own.
const JSON_LAYOUT: Edits = &[
    (
        r#"skip r"[ \t\r\n]+";"#,
        r#"skip r"[ \t]+"; layout { newline = NEWLINE, brackets = ["[" "]", "{" "}"] }"#,
    ),
    ("pub rule value", "pub rule value -> Value<'input> { value:item NEWLINE => value } rule item"),
    ("items:value", "items:item"),
    ("\":\" value,", "\":\" item,"),
];

const ARITHMETIC_LAYOUT: Edits = &[
    (
        r#"skip r"[ \t\r\n]+";"#,
        r#"skip r"[ \t]+"; layout { newline = NEWLINE, brackets = ["(" ")"] }"#,
    ),
    ("\";\" =>", "\";\" NEWLINE =>"),
];

const PREFIX: Edits = &[("pub rule", "#[prefix] pub rule")];
const ARITHMETIC_BYTES: Edits =
    &[("pub struct", "#[parser(bytes)] pub struct"), ("text.as_bytes()", "text")];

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
    let features = [
        ("soft", JSON_SOFT),
        ("mode", JSON_MODE),
        ("patterns", JSON_PATTERNS),
        ("guard", JSON_GUARD),
        ("skip_action", SKIP_ACTION),
        ("condition", JSON_CONDITION),
        ("layout", JSON_LAYOUT),
        ("prefix", PREFIX),
    ];
    write("json", &json.with_features(&features, [JSON_LOOKAHEAD, JSON_FORKS], &from_logos))?;

    let arithmetic = Grammar::read("arithmetic.rs")?;
    let from_logos = arithmetic.with_tokens("skip r", "left \"+\"", ARITHMETIC_TOKENS);
    let features = [
        ("soft", ARITHMETIC_SOFT),
        ("mode", ARITHMETIC_MODE),
        ("patterns", ARITHMETIC_PATTERNS),
        ("guard", ARITHMETIC_GUARD),
        ("skip_action", SKIP_ACTION),
        ("condition", ARITHMETIC_CONDITION),
        ("layout", ARITHMETIC_LAYOUT),
        ("prefix", PREFIX),
        ("bytes", ARITHMETIC_BYTES),
    ];
    let deeper = [ARITHMETIC_LOOKAHEAD, ARITHMETIC_FORKS];
    write("arithmetic", &arithmetic.with_features(&features, deeper, &from_logos))?;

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
        features: &[(&str, Edits)],
        [lookahead, forks]: [Edits; 2],
        from_logos: &Self,
    ) -> String {
        let mut modules = self.plain() + &self.module("ll1", "ll1");
        modules += &self.edited(forks).module("lalr_forks", "lr(2)");
        let marks = [("rule one", "#[fork] rule one"), ("rule other", "#[fork] rule other")];
        let (unreached, reached) =
            (self.edited(lookahead).edited(&marks), self.edited(forks).edited(&marks));
        modules += &unreached.module("lalr_glr", "lalr");
        modules += &unreached.module("size_glr", "lalr, optimize = size");
        modules += &reached.module("lalr_glr_forks", "lalr");
        for (algorithm, deeper) in [("lalr", "lr(2)"), ("ll1", "ll(3)")] {
            let name = |feature: &str| format!("{algorithm}_{feature}");
            modules += &self.module(&name("depth"), &format!("{algorithm}, max_depth = 1000"));
            modules += &self.edited(lookahead).module(&name("lookahead"), deeper);
            modules += &from_logos.module(&name("logos"), algorithm);
            for (feature, edits) in features {
                modules += &self.edited(edits).module(&name(feature), algorithm);
            }
        }
        modules
    }
}
