//! Finds where a Rust expression or pattern ends. Its tokens go to the compiler as they are.
//!
//! syn reads only an outline, in which brackets are empty, and goes on after an error. So code that
//! is half typed, newer than syn, or too deep for its stack still ends where it should.

use super::fragments::keep_grouping;
use super::{Read, is_punct, parse_prefix};
use crate::front::syntax::cursor::Kind;
use crate::front::syntax::{Cursor, Parsed};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use syn::{Expr, Pat};

/// The most tokens that syn gets at once. Each can cost it a level of recursion.
const WINDOW: usize = 128;
/// The most `<` among them. Unoptimised, a level of a type takes 40 KB of stack.
const WINDOW_ANGLES: usize = 24;

pub struct Action {
    pub tokens: TokenStream,
    /// As in a `match`, no comma need follow.
    pub is_block: bool,
}

/// An expression as the arm of a `match` has it.
pub fn action(cursor: &mut Cursor) -> Parsed<Action> {
    code(cursor, "an expression", |input| {
        Ok(is_block(&Expr::parse_with_earlier_boundary_rule(input)?))
    })
}

pub(super) fn is_block(expression: &Expr) -> bool {
    use Expr::{Block, Const, ForLoop, If, Loop, Match, Unsafe, While};
    matches!(
        expression,
        Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_)
    )
}

pub fn expression(cursor: &mut Cursor) -> Parsed<TokenStream> {
    Ok(code(cursor, "an expression", |input| input.parse::<Expr>().map(|_| false))?.tokens)
}

pub fn pattern(cursor: &mut Cursor) -> Parsed<TokenStream> {
    let read: Read<bool> = |input| Pat::parse_multi_with_leading_vert(input).map(|_| false);
    Ok(code(cursor, "a pattern", read)?.tokens)
}

/// `read` tells whether it has read a block.
fn code(cursor: &mut Cursor, what: &str, read: Read<bool>) -> Parsed<Action> {
    let start = cursor.position;
    let mut is_block = false;
    while !is_stop(cursor, 0) && !cursor.is_punct(0, ',') {
        let (first, (length, is_cut)) = (cursor.position, window(cursor));
        let (parsed, taken) =
            parse_prefix(&outline(&cursor.as_written(first..first + length)), read);
        cursor.position += taken.max(1);
        cursor.saw_unfinished_code |= parsed.is_none() && first == start && !is_cut;
        if parsed.is_none() && cursor.is_pair(0, '=', '>') {
            give_back_next_arm(cursor, first);
        }
        is_block = parsed == Some(true) || first > start && cursor.follows_braces();
        if parsed.is_some() && !(is_cut && taken == length) && !goes_on(cursor) {
            break;
        }
    }
    if cursor.position == start {
        return Err(cursor.expected(what));
    }
    let tokens = keep_grouping(cursor.as_written(start..cursor.position));
    Ok(Action { tokens: tokens.into_iter().collect(), is_block })
}

/// No expression has these outside its brackets.
fn is_stop(cursor: &Cursor, ahead: usize) -> bool {
    matches!(cursor.kind(ahead), Kind::End | Kind::Punct(';')) || cursor.is_pair(ahead, '=', '>')
}

/// How many tokens syn is to see, and whether more could belong to them.
fn window(cursor: &Cursor) -> (usize, bool) {
    let (mut angles, mut after_group) = (0, 0);
    let mut ahead = 0;
    loop {
        match cursor.kind(ahead) {
            _ if is_stop(cursor, ahead) => return (ahead, false),
            // A cut after brackets seldom falls among generic arguments, whose commas would end the
            // code.
            _ if ahead == WINDOW || angles == WINDOW_ANGLES => {
                return (if after_group > ahead / 2 { after_group } else { ahead }, true);
            }
            Kind::Punct('<') => angles += 1,
            Kind::Group(_) => after_group = ahead + 1,
            _ => {}
        }
        ahead += 1;
    }
}

/// Whether the next token can start no arm, and so is meant as more of the code.
fn goes_on(cursor: &Cursor) -> bool {
    match cursor.kind(0) {
        Kind::Punct(punct) => !matches!(punct, '#' | '@'),
        Kind::Word(word) if word == "else" => cursor.is_group(1, Delimiter::Brace),
        Kind::Group(delimiter) => *delimiter == Delimiter::Bracket,
        _ => false,
    }
}

/// In `|a, "b" =>`, an unfinished closure has taken the next arm's symbols for its parameters.
fn give_back_next_arm(cursor: &mut Cursor, first: usize) {
    let taken = cursor.as_written(first..cursor.position);
    if let Some(comma) = taken.iter().rposition(|tree| is_punct(Some(tree), ",")) {
        cursor.position = first + comma;
    }
}

/// The same tokens, with each group's contents replaced by something that fits any use of it.
pub(super) fn outline(trees: &[TokenTree]) -> Vec<TokenTree> {
    let filler = || TokenTree::from(Ident::new("x", Span::call_site()));
    let outlined = |(index, tree): (usize, &TokenTree)| {
        let TokenTree::Group(group) = tree else { return tree.clone() };
        match group.delimiter() {
            Delimiter::Brace => Group::new(Delimiter::Brace, TokenStream::new()).into(),
            // A fragment takes no generic arguments.
            Delimiter::None if is_punct(trees.get(index + 1), "<") => {
                Group::new(Delimiter::Parenthesis, filler().into()).into()
            }
            Delimiter::None => match group.stream().into_iter().collect::<Vec<_>>()[..] {
                [ref only] => outline(std::slice::from_ref(only)).remove(0),
                _ => filler(),
            },
            delimiter => Group::new(delimiter, filler().into()).into(),
        }
    };
    trees.iter().enumerate().map(outlined).collect()
}
