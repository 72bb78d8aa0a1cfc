//! String interpolation with lexer modes.
//!
//! `cargo run --example interpolation -- '"Hello, ${ upper("dear ${name}") }!"' name=Ada`

use sentential::grammar;
use std::collections::HashMap;
use std::process::ExitCode;

grammar! {
    /// Evaluates a string with `${...}` holes, which hold variables, calls and further strings.
    struct Template {
        variables: HashMap<String, String>,
    }

    type Error = String;

    // Code is read in the default mode. Its skip does not apply inside a string.
    skip r"\s+";
    #[name = "name"]
    token NAME = r"[a-z_]+";
    #[name = "string"] #[push(string)]
    token OPEN = "\"";
    #[name = "`}`"] #[pop]
    token END_HOLE = "}";

    // Modes are a stack, so `}` returns to the string whose hole it closes.
    #[mode(string)] #[name = "text"]
    token TEXT = r#"[^"$\\]+"#;
    #[mode(string)] #[name = "escape"]
    token ESCAPE: &'input str = text:r#"\\["$\\]"# => &text[1..];
    #[mode(string)] #[name = "`${`"] #[push(default)]
    token HOLE = "${";
    #[mode(string)] #[name = "closing quote"] #[pop]
    token CLOSE = "\"";

    pub rule value -> String {
        OPEN parts:part* CLOSE => parts.concat(),
        name:NAME => self.variables.get(name).ok_or_else(|| format!("`{name}` is not set"))?.clone(),
        "upper" "(" text:value ")" => text.to_uppercase(),
    }

    rule part -> String {
        text:(TEXT | ESCAPE) => text.to_owned(),
        HOLE text:value "}" => text,
    }
}

fn main() -> ExitCode {
    let mut words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let input = words.next();
    let variables = words
        .map(|word| word.split_once('=').map(|(name, value)| (name.into(), value.into())))
        .collect();
    let (Some(input), Some(variables)) = (input, variables) else {
        eprintln!(r#"usage: interpolation '"Hello, ${{name}}!"' [NAME=VALUE]..."#);
        return ExitCode::from(2);
    };
    match (Template { variables }).parse_value(&input) {
        Ok(text) => {
            println!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            ExitCode::FAILURE
        }
    }
}
