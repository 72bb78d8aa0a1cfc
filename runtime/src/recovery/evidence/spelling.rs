//! What a token's text says of what its writer meant.

use crate::recovery::tuning::{MAX_KEYWORD_LENGTH, MIN_MISSPELT_LENGTH};
use crate::source::Lexeme;
use alloc::vec::Vec;
use sentential_format::kind::Kind;
use sentential_format::tables::{Insertion, Tables};

pub(in crate::recovery) fn is_keyword(tables: &Tables, token: Kind) -> bool {
    tables.text(token).last().is_some_and(u8::is_ascii_alphabetic)
}

/// The keywords that `word` may be a misspelling of. `text` is the whole input.
pub(in crate::recovery) fn meant_keywords(
    tables: &Tables,
    text: Option<&[u8]>,
    word: Lexeme,
) -> Vec<Kind> {
    let word = text.and_then(|text| text.get(word.start..word.end)).unwrap_or_default();
    if !(1..=MAX_KEYWORD_LENGTH).contains(&word.len()) || !word.iter().all(u8::is_ascii_alphabetic)
    {
        return Vec::new();
    }
    let is_meant = |&token: &Kind| {
        is_misspelling(word, tables.text(token))
            && is_keyword(tables, token)
            && tables.insertion(token) == Insertion::Fixed
    };
    let is_itself_keyword = tables.kinds().any(|token| tables.text(token) == word);
    tables.kinds().filter(|_| !is_itself_keyword).filter(is_meant).collect()
}

/// Whether the two differ in letter case, in the order of two neighbours, or in one letter.
fn is_misspelling(word: &[u8], keyword: &[u8]) -> bool {
    if word.len().abs_diff(keyword.len()) > 1 {
        return false;
    }
    let is_same = |(a, b): &(&u8, &u8)| a.eq_ignore_ascii_case(b);
    let start = word.iter().zip(keyword).take_while(is_same).count();
    let (word_rest, keyword_rest) = (&word[start..], &keyword[start..]);
    let end = word_rest.iter().rev().zip(keyword_rest.iter().rev()).take_while(is_same).count();
    match (&word_rest[..word_rest.len() - end], &keyword_rest[..keyword_rest.len() - end]) {
        ([], []) => true,
        ([a, b], [c, d]) => [*b, *a].eq_ignore_ascii_case(&[*c, *d]),
        ([] | [_], [] | [_]) => word.len().min(keyword.len()) >= MIN_MISSPELT_LENGTH,
        _ => false,
    }
}

/// Whether `typed` may be meant as the token, as `=` for `==`, or is the start of it.
pub(in crate::recovery) fn resembles(tables: &Tables, typed: &[u8], token: Kind) -> bool {
    match (tables.text(token), typed) {
        (literal, [_, ..]) if is_keyword(tables, token) => literal.starts_with(typed),
        (literal @ [first, _, ..], [typed_first, ..]) => {
            first == typed_first && literal.len().abs_diff(typed.len()) <= 1
        }
        _ => false,
    }
}
