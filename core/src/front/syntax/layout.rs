//! `layout { ... }`.

use super::{Attribute, Cursor, File, Layout, Parsed, Symbol, one_of, suggest};
use crate::diagnostic::{Diagnostic, Site};
use proc_macro2::Delimiter;

const KEYS: [&str; 4] = ["newline", "indent", "dedent", "brackets"];

pub fn layout(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    file: &mut File,
) -> Parsed<()> {
    let Some(mut body) = cursor.enter(Delimiter::Brace) else {
        return Err(cursor.expected("`{`").help("write `layout { newline = NEWLINE }`"));
    };
    let mut layout =
        Layout { attributes, site, tokens: Vec::new(), brackets: Vec::new(), has_errors: false };
    while !body.at_end() {
        let parsed = entry(&mut body, &mut layout).and_then(|()| separator(&mut body));
        if body.report.keep(parsed).is_none() {
            layout.has_errors = true;
            while !body.at_end() && !body.eat(',') {
                match body.name("") {
                    Ok(name) => file.broken.push(Symbol::Name(name)),
                    Err(_) => body.position += 1,
                }
            }
        }
    }
    file.layouts.push(layout);
    Ok(())
}

fn separator(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.at_end() { Ok(()) } else { cursor.expect(',') }
}

fn entry(cursor: &mut Cursor, layout: &mut Layout) -> Parsed<()> {
    let key = cursor.name(&one_of(&KEYS))?;
    if !KEYS.contains(&&*key.text) {
        let help = match suggest(&key.text, KEYS) {
            Some(guess) => format!("did you mean `{guess}`?"),
            None => format!("expected {}", one_of(&KEYS)),
        };
        return Err(
            Diagnostic::error(key.site, format!("`layout` has no `{}`", key.text)).help(help)
        );
    }
    cursor.expect('=')?;
    if key.text != "brackets" {
        layout.tokens.push((key, cursor.name("a name for the token")?));
        return Ok(());
    }
    let help = r#"list the pairs like `["(" ")", "[" "]"]`"#;
    let Some(mut list) = cursor.enter(Delimiter::Bracket) else {
        return Err(cursor.expected("`[`").help(help));
    };
    while !list.at_end() {
        let [opener, closer] = ["an opening bracket", "its closing bracket"]
            .map(|what| list.symbol(what).map_err(|error| error.help(help)));
        layout.brackets.push([opener?, closer?]);
        separator(&mut list).map_err(|error| error.help(help))?;
    }
    Ok(())
}
