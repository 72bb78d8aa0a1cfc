//! The items of a grammar, and how to find the next one after a mistake.

use super::attributes::{attributes, visibility};
use super::cursor::Kind;
use super::rust::{rust_type, unknown_type};
use super::{Alias, Attribute, Cursor, File, Flags, Level, Parsed, Symbol};
use super::{header, layout, one_of, rules, suggest, tokens};
use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::Associativity;
use proc_macro2::{Delimiter, TokenTree};

pub const SHARING_HELP: &str = "macros are not expanded inside `grammar!`; to share rules between \
    grammars, write a `macro_rules!` that calls `grammar!` with them and with what it is given";

const KEYWORDS: [&str; 13] = [
    "rule",
    "token",
    "skip",
    "pattern",
    "layout",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "flag",
    "type",
    "extern",
    "struct",
];

fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" => Some(Associativity::NonAssoc),
        "precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

pub fn file(cursor: &mut Cursor) -> File {
    let mut reader = Reader { token_words: token_words(cursor), saw_struct: false };
    let mut file = File::default();
    while !cursor.at_end() {
        cursor.open_fragment();
        let attributes = attributes(cursor);
        cursor.open_fragment();
        file.append(reader.item_alone(cursor, attributes), cursor.report);
        while cursor.eat(';') {}
    }
    if !reader.saw_struct {
        let error = Diagnostic::error(Site::default(), "a grammar starts with its parser struct");
        cursor.report.add(error.help("add one, such as `pub struct Parser;`"));
    }
    file
}

struct Reader {
    /// The keywords that may also be the names of tokens, and so can stand in a precedence line.
    token_words: Vec<&'static str>,
    saw_struct: bool,
}

impl Reader {
    /// Keywords are free as names, so only a mistake shows that an item has run into the next one.
    /// It is then read again, up to there.
    fn item_alone(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> File {
        let (start, earlier) = (cursor.position, cursor.report.diagnostics.len());
        cursor.saw_unfinished_code = false;
        let file = self.item_or_error(cursor, attributes.clone());
        if cursor.report.diagnostics.len() == earlier && !cursor.saw_unfinished_code {
            return file;
        }
        let end = std::mem::replace(&mut cursor.position, start);
        visibility(cursor);
        let keyword = cursor.position;
        let Some(length) = (1..end.saturating_sub(keyword)).find(|&at| may_start_item(cursor, at))
        else {
            cursor.position = end;
            return file;
        };
        cursor.report.diagnostics.truncate(earlier);
        let name = keyword + usize::from(length > 1);
        (cursor.unfinished_item, cursor.position) = (Some(name..keyword + length), start);
        let file = self.item_or_error(cursor, attributes);
        (cursor.unfinished_item, cursor.position) = (None, keyword + length);
        file
    }

    fn item_or_error(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> File {
        let (start, mut file) = (cursor.position, File::default());
        if let Err(error) = self.item(cursor, attributes, &mut file) {
            cursor.report.add(error);
            cursor.position = cursor.position.max(start + usize::from(!cursor.at_end()));
            skip_item(cursor);
        }
        file
    }

    fn item(
        &mut self,
        cursor: &mut Cursor,
        attributes: Vec<Attribute>,
        file: &mut File,
    ) -> Parsed<()> {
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
                self.saw_struct = true;
                let visibility = visibility.map(|it| it.0).unwrap_or_default();
                file.header = Some(header::header(cursor, attributes, visibility, start)?);
                Ok(())
            }
            "rule" => rules::rule(cursor, attributes, visibility, file),
            "token" => tokens::token(cursor, attributes, site, file),
            "skip" => tokens::skip(cursor, attributes, site, file),
            "pattern" => tokens::piece(cursor, attributes, file),
            "layout" => layout::layout(cursor, attributes, site, file),
            "extern" => tokens::extern_block(cursor, attributes, site, file),
            "flag" => flags(cursor, attributes, file),
            "type" => alias(cursor, attributes, file),
            _ => level(cursor, attributes, keyword, &self.token_words, file),
        }
    }
}

/// The keywords that follow `token`, or that the braces of an `extern` block hold.
fn token_words(cursor: &mut Cursor) -> Vec<&'static str> {
    let (start, mut words, mut is_extern) = (cursor.position, Vec::new(), false);
    while !cursor.at_end() {
        match (cursor.word(0), cursor.tree()) {
            (Some("token"), _) => {
                words.extend(KEYWORDS.iter().filter(|&&it| cursor.word(1) == Some(it)))
            }
            (Some("extern"), _) => is_extern = true,
            (Some("rule"), _) => is_extern = false,
            (_, Some(TokenTree::Group(group)))
                if is_extern || group.delimiter() == Delimiter::None =>
            {
                let text = group.to_string();
                words.extend(KEYWORDS.iter().filter(|&&keyword| text.contains(keyword)));
            }
            _ => {}
        }
        cursor.position += 1;
    }
    cursor.position = start;
    words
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
    if cursor.is_punct(1, '!') {
        file.is_incomplete = true;
        return Err(error.help(SHARING_HELP));
    }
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

fn flags(cursor: &mut Cursor, attributes: Vec<Attribute>, file: &mut File) -> Parsed<()> {
    let mut names = vec![cursor.name("a flag's name")?];
    while cursor.eat(',') && cursor.word(0).is_some() {
        names.push(cursor.name("a flag's name")?);
    }
    file.flags.push(Flags { attributes, names });
    end_item(cursor)
}

fn alias(cursor: &mut Cursor, attributes: Vec<Attribute>, file: &mut File) -> Parsed<()> {
    let name = cursor.name("`Error` or `LexError`")?;
    let ty = cursor.expect('=').and_then(|()| rust_type(cursor));
    file.aliases.push(Alias {
        attributes,
        name,
        ty: ty.clone().unwrap_or_else(|_| unknown_type()),
    });
    ty.and_then(|_| end_item(cursor))
}

fn level(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    keyword: &str,
    token_words: &[&str],
    file: &mut File,
) -> Parsed<()> {
    let associativity = associativity(keyword).unwrap_or(Associativity::Unspecified);
    let starts_line = |cursor: &Cursor| {
        cursor.word(0).is_some_and(|word| {
            (word == "skip" || self::associativity(word).is_some()) && !token_words.contains(&word)
        })
    };
    let mut symbols = Vec::new();
    let result = loop {
        if starts_line(cursor) {
            break Err(cursor.expected("a token or a precedence name"));
        }
        match cursor.symbol("a token or a precedence name") {
            Ok(symbol) => symbols.push(symbol),
            Err(error) => break Err(error),
        }
        if cursor.is_punct(0, ',') {
            let site = cursor.take_site();
            cursor.report.error(site, "the tokens of a precedence line take no commas");
        }
        if cursor.at_end() || cursor.is_punct(0, ';') || starts_item(cursor) || starts_line(cursor)
        {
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
        Some("pattern") => has_name && cursor.is_punct(2, '='),
        Some("layout") => cursor.is_group(1, Delimiter::Brace),
        _ => cursor.is_punct(0, '#'),
    }
}

/// Whether an item could start here, which is enough once the one before has a mistake.
fn may_start_item(cursor: &Cursor, ahead: usize) -> bool {
    let has_name = cursor.word(ahead + 1).is_some();
    match cursor.word(ahead) {
        Some("pub") => has_name || cursor.is_group(ahead + 1, Delimiter::Parenthesis),
        Some("rule" | "token" | "type" | "extern" | "struct") => has_name,
        Some("pattern") => has_name && cursor.is_punct(ahead + 2, '='),
        // A rule may be called so, and have no type.
        Some("layout") => cursor.is_group(ahead + 1, Delimiter::Brace) && ahead > 1,
        Some(word) if KEYWORDS.contains(&word) => {
            has_name || matches!(cursor.kind(ahead + 1), Kind::Literal)
        }
        _ => cursor.is_punct(ahead, '#'),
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
