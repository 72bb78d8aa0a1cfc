//! `token`, `skip`, `pattern` and `extern`.

use super::attributes::attributes;
use super::cursor::Kind;
use super::items::{SHARING_HELP, end_item};
use super::rules::skip_arm;
use super::rust::{action, expression, pattern, rust_type, uses_self};
use super::symbols::binding;
use super::{
    Attribute, Binding, Conditional, Cursor, ExternBlock, ExternToken, File, ImpliedToken, Lexeme,
    Name, Parsed, Piece, Spelling, Symbol, Text,
};
use crate::diagnostic::{Diagnostic, Site};
use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

const PIECES_HELP: &str = "a token cannot be made of other tokens: declare the shared part as \
    `pattern NAME = r\"...\";` and write `(?&NAME)` in a regex, or make it a rule";

pub fn token(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    file: &mut File,
) -> Parsed<()> {
    let name = cursor.name("the token's name")?;
    if attributes.iter().any(|attribute| attribute.name.text == "implied") {
        file.implied.push(ImpliedToken { attributes, name });
        if cursor.is_punct(0, '=') || cursor.is_punct(0, ':') {
            return Err(cursor
                .expected("`;`")
                .help("an implied token has neither a pattern nor a type"));
        }
        return end_item(cursor);
    }
    token_body(cursor, attributes, site, name.clone(), file)
        .inspect_err(|_| file.broken.push(Symbol::Name(name)))?;
    end_item(cursor)
}

fn token_body(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    name: Name,
    file: &mut File,
) -> Parsed<()> {
    let ty = declared_type(cursor)?;
    let binding = binding(cursor)?;
    if let Some(span) = binding.as_ref().and_then(|binding| binding.span.as_ref()) {
        return Err(Diagnostic::error(span.site, "a token's action cannot bind a span")
            .help("bind it in the arm that uses the token: `x@at:TOKEN`"));
    }
    if cursor.word(0).is_some() && cursor.word(1) == Some("if") {
        let base = cursor.name("a token's name")?;
        cursor.position += 1;
        let condition = expression(cursor)?;
        if ty.is_some() || cursor.is_pair(0, '=', '>') {
            let message = format!("`{}` has the value of `{}`", name.text, base.text);
            return Err(
                Diagnostic::error(name.site, message).help("remove its type and its action")
            );
        }
        let binding = binding.and_then(|binding| binding.pattern);
        file.conditionals.push(Conditional { attributes, name, binding, base, condition });
        return Ok(());
    }
    let lexeme = matcher(cursor, attributes, site, binding)?;
    let value = value(cursor, ty, name.site)?;
    if let (Some(binding), None) = (&lexeme.binding, &value) {
        return Err(Diagnostic::error(binding.site, "this token has a binding but no action")
            .help("remove the binding: a token without a type gives its text"));
    }
    file.lexemes.push(Lexeme { name: Some(name), value, ..lexeme });
    Ok(())
}

/// `[NAME =] [binding] matcher [=> action]`
pub fn skip(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    file: &mut File,
) -> Parsed<()> {
    let mut name = None;
    if cursor.word(0).is_some() && cursor.is_punct(1, '=') && !cursor.is_punct(2, '>') {
        name = Some(cursor.name("the skip's name")?);
        cursor.position += 1;
    }
    let binding = binding(cursor)?;
    let lexeme = matcher(cursor, attributes, site, binding)?;
    let value =
        if cursor.eat_pair('=', '>') { Some((quote!(()), action(cursor)?.tokens)) } else { None };
    if let (Some(binding), None) = (&lexeme.binding, &value) {
        return Err(Diagnostic::error(binding.site, "this skip has a binding but no action")
            .help("add `=> expression`, or to name the skip, write `skip NAME = ...;`"));
    }
    file.lexemes.push(Lexeme { is_skip: true, name, value, ..lexeme });
    end_item(cursor)
}

pub fn piece(cursor: &mut Cursor, attributes: Vec<Attribute>, file: &mut File) -> Parsed<()> {
    let name = cursor.name("the pattern's name")?;
    let text = cursor.expect('=').and_then(|()| text(cursor));
    file.pieces.push(Piece { attributes, name, text: text.clone().ok() });
    text?;
    if cursor.is_punct(0, '|') {
        return Err(cursor.expected("`;`").help("a pattern is one regex: put the `|` inside it"));
    }
    end_item(cursor)
}

/// `spelling | spelling [if guard] [then scanner]`
fn matcher(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    binding: Option<Binding>,
) -> Parsed<Lexeme> {
    let mut spellings = vec![spelling(cursor)?];
    while cursor.eat('|') {
        spellings.push(spelling(cursor)?);
    }
    let guard = if cursor.eat_word("if") { Some(guard(cursor)?) } else { None };
    let scanner = if cursor.eat_word("then") { Some(expression(cursor)?) } else { None };
    if cursor.word(0) == Some("if") && scanner.is_some() {
        return Err(Diagnostic::error(cursor.next_site(), "a guard comes before `then`"));
    }
    Ok(Lexeme {
        attributes,
        site,
        is_skip: false,
        name: None,
        binding,
        spellings,
        guard,
        scanner,
        value: None,
    })
}

fn guard(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let start = cursor.position;
    let guard = expression(cursor)?;
    if uses_self(&guard) {
        let message = "the guard of a pattern is a function, and cannot see the parser";
        return Err(Diagnostic::error(cursor.site_from(start), message)
            .help("to ask the parser's state, add a token like `token TYPE = text:NAME if self.is_type(text);`"));
    }
    Ok(guard)
}

/// `text [.. close]`
fn spelling(cursor: &mut Cursor) -> Parsed<Spelling> {
    let text = text(cursor)?;
    if !cursor.eat_pair('.', '.') {
        return Ok(Spelling { text, close: None });
    }
    let close = cursor.text("the closing literal")?;
    if let Some(regex) = [&text, &close].into_iter().find(|text| text.is_regex) {
        return Err(Diagnostic::error(regex.site, "`..` joins two literals, not regexes")
            .help("to find the end in code, use `then` with a function"));
    }
    Ok(Spelling { text, close: Some(close) })
}

fn text(cursor: &mut Cursor) -> Parsed<Text> {
    cursor.text("a literal or a regex").map_err(|error| match cursor.kind(0) {
        Kind::Word(_) if cursor.is_punct(1, '!') => error.help(SHARING_HELP),
        Kind::Word(_) | Kind::Group(Delimiter::Parenthesis) => error.help(PIECES_HELP),
        _ => error,
    })
}

/// `[: Type] =`
fn declared_type(cursor: &mut Cursor) -> Parsed<Option<TokenStream>> {
    let ty = if cursor.eat(':') { Some(rust_type(cursor)?) } else { None };
    if cursor.is_pair(0, '=', '>') {
        return Err(cursor.expected("`=`"));
    }
    if cursor.is_punct(0, ';') && ty.is_none() {
        return Err(cursor.expected("`=`").help("only a token with `#[implied]` has no pattern"));
    }
    cursor.expect('=')?;
    Ok(ty)
}

/// `[=> action]`, which goes with a type.
fn value(
    cursor: &mut Cursor,
    ty: Option<TokenStream>,
    name: Site,
) -> Parsed<Option<(TokenStream, TokenStream)>> {
    let action = if cursor.eat_pair('=', '>') { Some(action(cursor)?.tokens) } else { None };
    match (ty, action) {
        (Some(ty), Some(action)) => Ok(Some((ty, action))),
        (None, None) => Ok(None),
        (Some(_), None) => Err(Diagnostic::error(name, "this token has a type but no action")
            .help("add `=> expression` to make the value, or remove the type")),
        (None, Some(_)) => Err(Diagnostic::error(name, "this token has an action but no type")
            .help("add `: Type` after its name")),
    }
}

pub fn extern_block(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    file: &mut File,
) -> Parsed<()> {
    let mut block = ExternBlock { attributes, site, token_type: None, tokens: Vec::new() };
    let result = extern_body(cursor, &mut block, &mut file.broken);
    file.externs.push(block);
    result
}

fn extern_body(
    cursor: &mut Cursor,
    block: &mut ExternBlock,
    broken: &mut Vec<Symbol>,
) -> Parsed<()> {
    let token_type = rust_type(cursor)?;
    let Some(mut body) = cursor.enter(Delimiter::Brace) else {
        return Err(cursor.expected("`{`"));
    };
    block.token_type = Some(token_type);
    while !body.at_end() {
        let attributes = attributes(&mut body);
        let parsed = body.symbol("a literal or a token's name").and_then(|symbol| {
            extern_token(&mut body, attributes, symbol.clone()).inspect_err(|_| broken.push(symbol))
        });
        match body.report.keep(parsed) {
            Some(token) => block.tokens.push(token),
            None => {
                skip_arm(&mut body);
                continue;
            }
        }
        let needs_comma = !body.follows_braces();
        if !body.eat(',') && needs_comma && !body.at_end() {
            body.missing(',', "this");
            body.eat(';');
        }
    }
    Ok(())
}

fn extern_token(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    symbol: Symbol,
) -> Parsed<ExternToken> {
    let ty = declared_type(cursor)?;
    let pattern = pattern(cursor)?;
    let guard = if cursor.eat_word("if") { Some(expression(cursor)?) } else { None };
    let value = value(cursor, ty, symbol.site())?;
    Ok(ExternToken { attributes, symbol, pattern, guard, value })
}
