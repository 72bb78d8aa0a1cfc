//! The items of a grammar, and how to find the next one after a mistake.

use super::attributes::{attributes, visibility};
use super::cursor::Kind;
use super::types::rust_type;
use super::{Alias, Attribute, Cursor, File, Level, Parsed, Symbol};
use super::{header, one_of, rules, suggest, tokens};
use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::Associativity;
use proc_macro2::Delimiter;

const KEYWORDS: [&str; 10] = [
    "rule",
    "token",
    "skip",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "type",
    "extern",
    "struct",
];

pub fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" => Some(Associativity::NonAssoc),
        "precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

pub fn file(cursor: &mut Cursor) -> File {
    let mut file = File::default();
    let mut saw_struct = false;
    while !cursor.at_end() {
        let start = cursor.position;
        if let Err(error) = item(cursor, &mut file, &mut saw_struct) {
            cursor.report.add(error);
            cursor.position = cursor.position.max(start + 1);
            skip_item(cursor);
        }
        while cursor.eat(';') {}
    }
    if !saw_struct {
        let error = Diagnostic::error(Site::default(), "a grammar starts with its parser struct");
        cursor.report.add(error.help("add one, such as `pub struct Parser;`"));
    }
    file
}

fn item(cursor: &mut Cursor, file: &mut File, saw_struct: &mut bool) -> Parsed<()> {
    cursor.open_fragment();
    let attributes = attributes(cursor);
    cursor.open_fragment();
    let start = cursor.position;
    let visibility = visibility(cursor);
    let keyword = keyword(cursor, file)?;
    let site = cursor.take_site();
    if let Some((_, site)) = &visibility
        && !matches!(keyword, "rule" | "struct")
    {
        cursor.report.error(*site, "only rules and the parser struct have a visibility");
    }
    match keyword {
        "struct" => {
            *saw_struct = true;
            let header = header::header(cursor, attributes, start)?;
            match &file.header {
                None => file.header = Some(header),
                Some(first) => cursor.report.add(
                    Diagnostic::error(header.name.site, "a grammar has only one struct")
                        .label(first.name.site, "this is the parser struct")
                        .help("declare other types outside `grammar!`"),
                ),
            }
            Ok(())
        }
        "rule" => rules::rule(cursor, attributes, visibility, file),
        "token" => tokens::token(cursor, attributes, site, file),
        "skip" => tokens::skip(cursor, attributes, site, file),
        "extern" => tokens::extern_block(cursor, attributes, site, file),
        "type" => alias(cursor, attributes, file),
        _ => level(cursor, attributes, keyword, file),
    }
}

/// The keyword at the cursor. A misspelled one is reported, and then taken as meant.
fn keyword(cursor: &mut Cursor, file: &mut File) -> Parsed<&'static str> {
    let word = cursor.word(0).unwrap_or_default();
    if let Some(keyword) = KEYWORDS.iter().find(|&&keyword| keyword == word) {
        return Ok(keyword);
    }
    let lacks_keyword = cursor.is_group(1, Delimiter::Brace) || cursor.is_pair(1, '-', '>');
    let guess = suggest(word, KEYWORDS).filter(|_| !lacks_keyword);
    let error = cursor.expected("an item");
    if let Some(keyword) = guess {
        cursor.report.add(error.help(format!("did you mean `{keyword}`?")));
        return Ok(keyword);
    }
    // Either of the first two words may be the name of what was to be declared.
    for _ in 0..2 {
        if cursor.word(0).is_some() && !starts_item(cursor) {
            file.broken.extend(cursor.name("").map(Symbol::Name));
        }
    }
    Err(error.help(format!("an item starts with {}", one_of(&KEYWORDS[..KEYWORDS.len() - 1]))))
}

fn alias(cursor: &mut Cursor, attributes: Vec<Attribute>, file: &mut File) -> Parsed<()> {
    let name = cursor.name("`Error` or `LexError`")?;
    cursor.expect('=')?;
    file.aliases.push(Alias { attributes, name, ty: rust_type(cursor)? });
    end_item(cursor)
}

fn level(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    keyword: &str,
    file: &mut File,
) -> Parsed<()> {
    let associativity = associativity(keyword).unwrap_or(Associativity::Unspecified);
    let mut symbols = Vec::new();
    let result = loop {
        match cursor.symbol("a token or a precedence name") {
            Ok(symbol) => symbols.push(symbol),
            Err(error) => break Err(error),
        }
        if cursor.is_punct(0, ',') {
            let site = cursor.take_site();
            cursor.report.error(site, "the tokens of a precedence line take no commas");
        }
        if cursor.at_end() || cursor.is_punct(0, ';') || starts_item(cursor) {
            break end_item(cursor);
        }
    };
    file.levels.push(Level { attributes, associativity, symbols });
    result
}

/// Takes the `;` that ends an item.
pub fn end_item(cursor: &mut Cursor) -> Parsed<()> {
    if cursor.eat(';') {
        return Ok(());
    }
    let at_keyword = cursor.word(0).is_some_and(|word| KEYWORDS.contains(&word));
    if !(at_keyword || cursor.at_end() || starts_item(cursor)) {
        return Err(cursor.expected("`;`"));
    }
    cursor.missing(';', "this");
    Ok(())
}

/// Whether an item surely starts here. A keyword alone does not tell, as it may be a name.
fn starts_item(cursor: &Cursor) -> bool {
    let has_name = cursor.word(1).is_some();
    match cursor.word(0) {
        Some("pub") => cursor.word(1) == Some("rule") || cursor.is_group(1, Delimiter::Parenthesis),
        Some("rule" | "token" | "type" | "extern") if has_name => {
            matches!(cursor.kind(2), Kind::Punct('-' | '<' | '=' | ':') | Kind::Group(_))
        }
        _ => cursor.is_punct(0, '#'),
    }
}

fn skip_item(cursor: &mut Cursor) {
    while !cursor.at_end() && !starts_item(cursor) {
        let is_last = cursor.is_punct(0, ';') || cursor.is_group(0, Delimiter::Brace);
        cursor.position += 1;
        if is_last {
            return;
        }
    }
}
