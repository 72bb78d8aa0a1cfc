//! The input of a grammar that has no lexer: the names and the literals of its tokens.

use crate::read::Model;
use sentential::__private::{Cursor, END, INVALID, Lexeme, Source};
use std::cmp::Reverse;
use std::collections::HashMap;

pub struct Words<'a> {
    input: &'a str,
    /// The words and their tokens by first character, the longest first.
    words: HashMap<char, Vec<(&'a str, u16)>>,
}

impl<'a> Words<'a> {
    pub fn new(model: &'a Model, input: &'a str) -> Self {
        let names = model.grammar.tokens().skip(1).map(|token| (model.grammar.name(token), token));
        let mut all: Vec<_> =
            model.words.iter().map(|(word, token)| (&**word, *token)).chain(names).collect();
        all.sort_by_key(|(word, _)| Reverse(word.len()));
        let mut words: HashMap<char, Vec<_>> = HashMap::new();
        for (word, token) in all {
            if let Some(first) = word.chars().next() {
                words.entry(first).or_default().push((word, token.index() as u16));
            }
        }
        Self { input, words }
    }

    /// The kind and the length of the longest word at the start of `rest`.
    fn longest(&self, rest: &str) -> Option<(u16, usize)> {
        let candidates = self.words.get(&rest.chars().next()?)?;
        let (word, kind) = candidates.iter().find(|(word, _)| rest.starts_with(word))?;
        Some((*kind, word.len()))
    }

    /// `aab` may be three tokens, but `idea` is not `id` and a mistake.
    fn token(&self, rest: &str) -> Result<(u16, usize), usize> {
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let splits_word = |&(_, end): &(u16, usize)| {
            rest[..end].ends_with(is_letter)
                && rest[end..].starts_with(is_letter)
                && self.longest(&rest[end..]).is_none()
        };
        self.longest(rest).filter(|found| !splits_word(found)).ok_or_else(|| {
            let first = rest.chars().next().map_or(0, char::len_utf8);
            rest.find(|c| !is_letter(c)).unwrap_or(rest.len()).max(first)
        })
    }
}

impl Source for Words<'_> {
    fn read(&mut self, at: Cursor, _: &[u16]) -> (Lexeme, Cursor) {
        // A blank may be a token, as the line end often is.
        let is_token = |&(offset, c): &(usize, char)| {
            !c.is_whitespace() || self.longest(&self.input[at.position + offset..]).is_some()
        };
        let (kind, start, length) = match self.input[at.position..].char_indices().find(is_token) {
            None => (END, self.input.len(), 0),
            Some((offset, _)) => {
                let start = at.position + offset;
                let found = self.token(&self.input[start..]);
                let (kind, length) = found.unwrap_or_else(|length| (INVALID, length));
                (kind, start, length)
            }
        };
        (Lexeme { kind, start, end: start + length }, Cursor::at(start + length))
    }
}
