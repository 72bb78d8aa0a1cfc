//! Recursive descent on the tokens of logos. It never has to peek.

use bench_common::json::tree::Value;
use logos::Lexer;

use super::token::Token;

type Tokens<'input> = Lexer<'input, Token<'input>>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut tokens = Tokens::new(text);
    let value = value(next(&mut tokens)?, &mut tokens)?;
    tokens.next().is_none().then_some(value)
}

#[inline(always)]
fn next<'input>(tokens: &mut Tokens<'input>) -> Option<Token<'input>> {
    tokens.next()?.ok()
}

#[inline(always)]
fn value<'input>(first: Token<'input>, tokens: &mut Tokens<'input>) -> Option<Value<'input>> {
    match first {
        Token::Null => Some(Value::Null),
        Token::True => Some(Value::Bool(true)),
        Token::False => Some(Value::Bool(false)),
        Token::Number(number) => Some(Value::Number(number)),
        Token::String(text) => Some(Value::String(&text[1..text.len() - 1])),
        Token::OpenBracket => array(tokens).map(Value::Array),
        Token::OpenBrace => object(tokens).map(Value::Object),
        _ => None,
    }
}

fn array<'input>(tokens: &mut Tokens<'input>) -> Option<Vec<Value<'input>>> {
    list(tokens, |token| matches!(token, Token::CloseBracket), value)
}

fn object<'input>(tokens: &mut Tokens<'input>) -> Option<Vec<(&'input str, Value<'input>)>> {
    let member = |first, tokens: &mut Tokens<'input>| match (first, next(tokens)?) {
        (Token::String(key), Token::Colon) => {
            Some((&key[1..key.len() - 1], value(next(tokens)?, tokens)?))
        }
        _ => None,
    };
    list(tokens, |token| matches!(token, Token::CloseBrace), member)
}

#[inline(always)]
fn list<'input, T>(
    tokens: &mut Tokens<'input>,
    is_closer: impl Fn(Token<'input>) -> bool,
    item: impl Fn(Token<'input>, &mut Tokens<'input>) -> Option<T>,
) -> Option<Vec<T>> {
    let mut first = next(tokens)?;
    if is_closer(first) {
        return Some(Vec::new());
    }
    let mut items = Vec::with_capacity(4);
    loop {
        items.push(item(first, tokens)?);
        match next(tokens)? {
            Token::Comma => first = next(tokens)?,
            token => return is_closer(token).then_some(items),
        }
    }
}
