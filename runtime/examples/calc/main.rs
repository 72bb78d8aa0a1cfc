//! Evaluates its arguments: `cargo run --example calc -- "2*(3+4)"`.

mod grammar;

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    let input = words.join(" ");
    match grammar::Calc.parse_expr(&input) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("input", &input));
            ExitCode::FAILURE
        }
    }
}
