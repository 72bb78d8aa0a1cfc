//! The input of a grammar that has no lexer: the names and the literals of its tokens.

use crate::read::Model;
use crate::text;
use sentential::__private::Kind;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

pub struct Words<'a> {
    input: &'a str,
    position: usize,
    /// The words and their tokens by first character, the longest first.
    words: HashMap<char, Vec<(&'a str, Kind)>>,
}

impl<'a> Words<'a> {
    pub fn new(model: &'a Model, input: &'a str) -> Self {
        let names = text::base_tokens(&model.grammar)
            .skip(1)
            .map(|token| (model.grammar.name(token), token));
        let implied = &model.vocabulary.implied;
        let names = names.filter(|&(_, token)| implied.iter().all(|it| it.token != token));
        let mut all: Vec<_> =
            model.words.iter().map(|(word, token)| (&**word, *token)).chain(names).collect();
        all.sort_by_key(|(word, _)| Reverse(word.len()));
        let mut words: HashMap<char, Vec<_>> = HashMap::new();
        for (word, token) in all {
            if let Some(first) = word.chars().next() {
                words.entry(first).or_default().push((word, Kind(token.index() as u16)));
            }
        }
        Self { input, position: 0, words }
    }

    /// The kind and the length of the longest word at the start of `rest`.
    fn longest(&self, rest: &str) -> Option<(Kind, usize)> {
        let candidates = self.words.get(&rest.chars().next()?)?;
        let (word, kind) = candidates.iter().find(|(word, _)| rest.starts_with(word))?;
        Some((*kind, word.len()))
    }

    /// `aab` may be three tokens, but `idea` is not `id` and a mistake.
    fn token(&self, rest: &str) -> Result<(Kind, usize), usize> {
        let is_letter = |c: char| c.is_alphanumeric() || c == '_';
        let splits_word = |&(_, end): &(Kind, usize)| {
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

/// The end of the input is an item too, so that it lies after the trailing blanks.
impl Iterator for Words<'_> {
    type Item = (Result<Kind, ()>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let rest = &self.input[self.position..];
        // A blank may be a token, as the line end often is.
        let is_token = |&(offset, c): &(usize, char)| {
            !c.is_whitespace() || self.longest(&rest[offset..]).is_some()
        };
        let Some((offset, _)) = rest.char_indices().find(is_token) else {
            return Some((Ok(Kind::END), self.input.len()..self.input.len()));
        };
        let (kind, length) = match self.token(&rest[offset..]) {
            Ok((kind, length)) => (Ok(kind), length),
            Err(length) => (Err(()), length),
        };
        let start = self.position + offset;
        self.position = start + length;
        Some((kind, start..self.position))
    }
}
