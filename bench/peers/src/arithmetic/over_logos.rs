//! Recursive descent on the tokens of logos, with one call for each pair of parentheses.

use bench_common::arithmetic::mix;
use logos::Lexer;

use super::token::Token;

type Tokens<'input> = Lexer<'input, Token>;

pub fn parse(text: &str) -> Option<i64> {
    let (mut tokens, mut checksum) = (Tokens::new(text), 0);
    while let Some(first) = tokens.next() {
        let (value, Token::Semicolon) = sum(first.ok()?, &mut tokens)? else { return None };
        checksum = mix(checksum, value);
    }
    Some(checksum)
}

#[inline(always)]
fn next(tokens: &mut Tokens<'_>) -> Option<Token> {
    tokens.next()?.ok()
}

/// Reads an expression, and gives the token after it too.
fn sum(mut first: Token, tokens: &mut Tokens<'_>) -> Option<(i64, Token)> {
    let (mut total, mut product) = (0_i64, 1_i64);
    loop {
        product = product.wrapping_mul(operand(first, tokens)?);
        (total, product) = match next(tokens)? {
            Token::Star => (total, product),
            Token::Plus => (total.wrapping_add(product), 1),
            Token::Minus => (total.wrapping_add(product), -1),
            closer => return Some((total.wrapping_add(product), closer)),
        };
        first = next(tokens)?;
    }
}

#[inline(always)]
fn operand(mut first: Token, tokens: &mut Tokens<'_>) -> Option<i64> {
    let mut sign = 1_i64;
    loop {
        match first {
            Token::Number(value) => return Some(sign.wrapping_mul(value)),
            Token::Open => {
                let (value, Token::Close) = sum(next(tokens)?, tokens)? else { return None };
                return Some(sign.wrapping_mul(value));
            }
            Token::Minus => (sign, first) = (-sign, next(tokens)?),
            _ => return None,
        }
    }
}
