//! The tokens of arithmetic, for all who use logos.

use bench_common::arithmetic::number;

#[derive(logos::Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(";")]
    Semicolon,
    #[regex("[0-9]+", |lexer| number(lexer.slice().as_bytes()))]
    Number(i64),
}
