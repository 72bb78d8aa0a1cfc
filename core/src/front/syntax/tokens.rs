//! `token`, `skip` and `extern`.

use super::attributes::attributes;
use super::cursor::Kind;
use super::items::{SHARING_HELP, end_item};
use super::rules::skip_arm;
use super::rust::{action, expression, pattern, rust_type};
use super::symbols::binding;
use super::{Attribute, Cursor, ExternBlock, ExternToken, File, Lexeme, Parsed, Symbol};
use crate::diagnostic::{Diagnostic, Site};
use proc_macro2::{Delimiter, TokenStream};

pub fn token(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    file: &mut File,
) -> Parsed<()> {
    let name = cursor.name("the token's name")?;
    let parsed = token_body(cursor, attributes, site, name.site);
    let lexeme = parsed.inspect_err(|_| file.broken.push(Symbol::Name(name.clone())))?;
    file.lexemes.push(Lexeme { name: Some(name), ..lexeme });
    end_item(cursor)
}

fn token_body(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    name: Site,
) -> Parsed<Lexeme> {
    let ty = declared_type(cursor)?;
    let binding = binding(cursor)?;
    let lexeme = matcher(cursor, attributes, site)?;
    let value = value(cursor, ty, name)?;
    if let Some(binding) = &binding {
        if let Some(span) = &binding.span {
            return Err(Diagnostic::error(span.site, "a token's action cannot bind a span")
                .help("bind it in the arm that uses the token: `x@at:TOKEN`"));
        }
        if value.is_none() {
            return Err(Diagnostic::error(binding.site, "this token has a binding but no action")
                .help("remove the binding: a token without a type gives its text"));
        }
    }
    Ok(Lexeme { binding: binding.and_then(|binding| binding.pattern), value, ..lexeme })
}

pub fn skip(
    cursor: &mut Cursor,
    attributes: Vec<Attribute>,
    site: Site,
    file: &mut File,
) -> Parsed<()> {
    file.lexemes.push(matcher(cursor, attributes, site)?);
    end_item(cursor)
}

/// `text [.. close] [then scanner]`
fn matcher(cursor: &mut Cursor, attributes: Vec<Attribute>, site: Site) -> Parsed<Lexeme> {
    let text = cursor.text("a literal or a regex").map_err(|error| match cursor.kind(0) {
        Kind::Word(_) if cursor.is_punct(1, '!') => error.help(SHARING_HELP),
        Kind::Word(_) | Kind::Group(Delimiter::Parenthesis) => error.help(
            "a token cannot be made of other tokens: write all of it as one regex, or make it a rule",
        ),
        _ => error,
    })?;
    let mut close = None;
    if cursor.eat_pair('.', '.') {
        let closer = cursor.text("the closing literal")?;
        if let Some(regex) = [&text, &closer].into_iter().find(|text| text.is_regex) {
            return Err(Diagnostic::error(regex.site, "`..` joins two literals, not regexes")
                .help("to find the end in code, use `then` with a function"));
        }
        close = Some(closer);
    }
    let scanner = if cursor.eat_word("then") { Some(expression(cursor)?) } else { None };
    Ok(Lexeme { attributes, site, name: None, binding: None, text, close, scanner, value: None })
}

/// `[: Type] =`
fn declared_type(cursor: &mut Cursor) -> Parsed<Option<TokenStream>> {
    let ty = if cursor.eat(':') { Some(rust_type(cursor)?) } else { None };
    if cursor.is_pair(0, '=', '>') {
        return Err(cursor.expected("`=`"));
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
