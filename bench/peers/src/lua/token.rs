//! Lua's tokens, for LALRPOP. The patterns and the checks are those of the example.

use bench_common::lua::lexical::{check_escapes, close_bracket, end_numeral};
use logos::{FilterResult, Lexer, Logos};

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[[:space:]]+")]
#[logos(skip(r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?", allow_greedy = true))]
pub enum Token<'input> {
    #[regex(r"--\[=*\[", long_comment)]
    Comment,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'input str),
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?", numeral)]
    #[regex(r"0[xX]([[:xdigit:]]+\.?[[:xdigit:]]*|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?", numeral)]
    Number(&'input str),
    #[regex(r#""([^"\\\r\n]|\\((?s:.)|\r\n|\n\r|z[[:space:]]+))*""#, quoted)]
    #[regex(r"'([^'\\\r\n]|\\((?s:.)|\r\n|\n\r|z[[:space:]]+))*'", quoted)]
    #[regex(r"\[=*\[", long_bracket)]
    String(&'input str),
    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("elseif")]
    Elseif,
    #[token("end")]
    End,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("local")]
    Local,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("repeat")]
    Repeat,
    #[token("return")]
    Return,
    #[token("then")]
    Then,
    #[token("true")]
    True,
    #[token("until")]
    Until,
    #[token("while")]
    While,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    DoubleSlash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("#")]
    Hash,
    #[token("&")]
    Ampersand,
    #[token("~")]
    Tilde,
    #[token("<<")]
    ShiftLeft,
    #[token(">>")]
    ShiftRight,
    #[token("==")]
    Equal,
    #[token("~=")]
    NotEqual,
    #[token("<=")]
    LessOrEqual,
    #[token(">=")]
    GreaterOrEqual,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Assign,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("::")]
    DoubleColon,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    Concat,
    #[token("...")]
    Varargs,
    #[token("|")]
    Bar,
}

fn numeral<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> Option<&'input str> {
    end_numeral(lexer.slice(), lexer.remainder()).map(|_| lexer.slice())
}

fn quoted<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> Option<&'input str> {
    check_escapes(lexer.slice()).ok()
}

fn long_bracket<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> Option<&'input str> {
    lexer.bump(close_bracket(lexer.slice(), lexer.remainder())?);
    Some(lexer.slice())
}

fn long_comment<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> FilterResult<(), ()> {
    long_bracket(lexer).map_or(FilterResult::Error(()), |_| FilterResult::Skip)
}
