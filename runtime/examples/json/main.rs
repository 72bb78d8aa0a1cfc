//! Checks JSON files: `cargo run --release --example json -- FILE...`.

mod grammar;
#[path = "../support/mod.rs"]
mod support;
mod tree;

fn main() -> std::process::ExitCode {
    support::check_files("json", check)
}

fn check(name: &str, bytes: &[u8]) -> Result<(), String> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let (line, column) = position_after(&bytes[..error.valid_up_to()]);
        format!("error: {name}:{line}:{column}: the text is not UTF-8")
    })?;
    match grammar::Json.parse_value(text) {
        Ok(_) => Ok(()),
        Err(error) => Err(error.render(name, text).to_string()),
    }
}

fn position_after(valid: &[u8]) -> (usize, usize) {
    let text = String::from_utf8_lossy(valid).replace("\r\n", "\n").replace('\r', "\n");
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    (text.matches('\n').count() + 1, last_line.chars().count() + 1)
}
