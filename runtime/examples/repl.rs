//! A calculator with variables that asks for another line while the input is incomplete:
//! `cargo run --example repl`.

use std::collections::HashMap;
use std::io::{self, IsTerminal, Write};

sentential::grammar! {
    #[derive(Clone, Default)]
    struct Session {
        variables: HashMap<String, f64>,
    }

    type Error = String;

    skip r"\s+";
    skip "/*" .. "*/";
    #[name = "name"]
    token NAME = r"[A-Za-z_]\w*";
    #[name = "number"]
    token NUMBER: f64 = text:r"[0-9]+(\.[0-9]+)?" => text.parse().unwrap_or(f64::NAN);

    left "+" "-";
    left "*" "/";
    precedence SIGN;

    pub rule entry -> Option<f64> {
        () => None,
        value:expr => Some(value),
        name:NAME "=" value:expr => {
            self.variables.insert(name.to_owned(), value);
            None
        }
    }

    #[name = "expression"]
    rule expr -> f64 {
        l:expr "+" r:expr => l + r,
        l:expr "-" r:expr => l - r,
        l:expr "*" r:expr => l * r,
        l:expr "/" r:expr => l / r,
        #[prec(SIGN)] "-" value:expr => -value,
        "(" expr ")",
        name:NAME => *self.variables.get(name).ok_or_else(|| format!("`{name}` has no value"))?,
        NUMBER,
    }
}

fn main() -> io::Result<()> {
    let (mut session, mut entry) = (Session::default(), String::new());
    loop {
        if io::stdin().is_terminal() {
            print!("{}", if entry.is_empty() { "> " } else { ". " });
            io::stdout().flush()?;
        }
        let has_ended = io::stdin().read_line(&mut entry)? == 0;
        // Actions may run before an error is found, so only a whole entry changes the session.
        let mut next = session.clone();
        match next.parse_entry(entry.trim_end()) {
            Err(error) if error.is_incomplete() && !has_ended => continue,
            Err(error) => eprintln!("{}", error.render("input", &entry)),
            Ok(value) => {
                value.inspect(|value| println!("{value}"));
                session = next;
            }
        }
        if has_ended {
            return Ok(());
        }
        entry.clear();
    }
}
