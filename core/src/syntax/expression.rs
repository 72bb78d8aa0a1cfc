//! Finds where a Rust expression or pattern ends, without parsing it.

use super::cursor::Kind;
use super::fragments::keep_grouping;
use super::types::{skip_angles, skip_type};
use super::{Cursor, Parsed};
use proc_macro2::{Delimiter, TokenStream};

pub struct Expression {
    pub tokens: TokenStream,
    /// As in a `match`, no comma need follow.
    pub is_block: bool,
}

/// Takes tokens up to a `,`, `;` or `=>`, or up to one that cannot continue an expression.
pub fn expression(cursor: &mut Cursor) -> Parsed<Expression> {
    let start = cursor.position;
    let opener = block_opener(cursor);
    let mut after_operand = false;
    let mut is_block = false;
    while !is_block {
        let is_brace = cursor.is_group(0, Delimiter::Brace);
        let Some(is_operand) = step(cursor, after_operand) else { break };
        after_operand = is_operand;
        is_block = is_brace && opener.is_some_and(|opener| ends_block(cursor, opener));
    }
    if cursor.position == start {
        return Err(cursor.expected("an expression"));
    }
    Ok(Expression { tokens: keep_grouping(cursor.since(start)), is_block })
}

/// Takes tokens up to a guard, or to where an expression would end.
pub fn pattern(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let start = cursor.position;
    let mut after_operand = false;
    cursor.eat('|');
    while cursor.word(0) != Some("if") {
        let Some(is_operand) = step(cursor, after_operand) else { break };
        after_operand = is_operand;
    }
    if cursor.position == start {
        return Err(cursor.expected("a pattern"));
    }
    Ok(cursor.since(start))
}

#[derive(Clone, Copy, PartialEq)]
enum Opener {
    Brace,
    If,
    For,
    Other,
}

fn block_opener(cursor: &Cursor) -> Option<Opener> {
    match cursor.kind(0) {
        Kind::Group(Delimiter::Brace) => Some(Opener::Brace),
        Kind::Punct('\'') => Some(Opener::Other),
        Kind::Word(word) => match &**word {
            "if" => Some(Opener::If),
            "for" => Some(Opener::For),
            "match" | "loop" | "while" | "unsafe" | "const" => Some(Opener::Other),
            _ => None,
        },
        _ => None,
    }
}

/// Whether the braces before the cursor end the expression, rather than a part of it.
fn ends_block(cursor: &Cursor, opener: Opener) -> bool {
    match cursor.kind(0) {
        Kind::Word(word) if word == "else" && opener == Opener::If => {
            !cursor.is_group(1, Delimiter::Brace) && cursor.word(1) != Some("if")
        }
        Kind::Word(word) if word == "in" => opener != Opener::For,
        Kind::Group(Delimiter::Brace) => opener == Opener::Brace,
        Kind::Punct(punct) => matches!(punct, '#' | '@' | ',' | ';'),
        _ => true,
    }
}

/// Steps over one piece, and tells whether an operand ends with it. `None` at the end.
fn step(cursor: &mut Cursor, after_operand: bool) -> Option<bool> {
    let is_operand = match cursor.kind(0) {
        Kind::End => return None,
        &Kind::Punct(punct) => return step_punct(cursor, punct, after_operand),
        Kind::Word(word) if word == "as" => {
            cursor.position += 1;
            skip_type(cursor, false);
            return Some(true);
        }
        Kind::Word(word) if word == "for" && cursor.is_punct(1, '<') => {
            cursor.position += 1;
            skip_angles(cursor);
            return Some(false);
        }
        Kind::Word(word) if precedes_operand(word) => false,
        Kind::Word(_) | Kind::Literal | Kind::Group(Delimiter::None) if after_operand => {
            return None;
        }
        _ => true,
    };
    cursor.position += 1;
    Some(is_operand)
}

fn step_punct(cursor: &mut Cursor, punct: char, after_operand: bool) -> Option<bool> {
    match punct {
        ',' | ';' => return None,
        '=' if cursor.is_punct(1, '>') => return None,
        '#' if after_operand => return None,
        '#' if cursor.is_group(1, Delimiter::Bracket) => cursor.position += 1,
        '\'' if cursor.word(1).is_some() => cursor.position += 1,
        '-' if cursor.is_punct(1, '>') => {
            cursor.position += 2;
            skip_type(cursor, true);
            return Some(true);
        }
        '<' | '|' if after_operand && cursor.is_joint() && cursor.is_punct(1, punct) => {
            cursor.position += 1;
        }
        '<' if !after_operand && skip_angles(cursor) => return Some(true),
        '|' if !after_operand => cursor.position += closure_parameters_length(cursor),
        _ => {}
    }
    cursor.position += 1;
    Some(punct == '?')
}

/// How far ahead the closing `|` is, or 0 if there is none.
fn closure_parameters_length(cursor: &Cursor) -> usize {
    let mut ahead = 1;
    loop {
        match cursor.kind(ahead) {
            Kind::Punct('|') => return ahead,
            Kind::Punct('=') if cursor.is_punct(ahead + 1, '>') => return 0,
            Kind::Punct(';') | Kind::End => return 0,
            _ => ahead += 1,
        }
    }
}

#[rustfmt::skip]
fn precedes_operand(word: &str) -> bool {
    matches!(
        word,
        "if" | "else" | "match" | "loop" | "while" | "for" | "in" | "let" | "mut" | "ref" | "move"
            | "async" | "const" | "static" | "unsafe" | "return" | "break" | "continue" | "yield"
    )
}

/// Whether `word` cannot name a variable.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    precedes_operand(word) || matches!(
        word,
        "as" | "await" | "crate" | "dyn" | "enum" | "extern" | "false" | "fn" | "impl" | "mod"
            | "pub" | "self" | "Self" | "struct" | "super" | "trait" | "true" | "type" | "use"
            | "where" | "abstract" | "become" | "box" | "do" | "final" | "macro" | "override"
            | "priv" | "try" | "typeof" | "unsized" | "virtual"
    )
}
