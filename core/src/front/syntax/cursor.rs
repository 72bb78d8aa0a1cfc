//! A position in one level of a token stream.

use super::{Name, Report, Symbol, Text};
use crate::diagnostic::{Diagnostic, Site};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use std::ops::Range;

pub type Parsed<T> = Result<T, Diagnostic>;

/// What a token is, worked out once, because asking the compiler is slow.
pub enum Kind {
    Word(String),
    Punct(char),
    Literal,
    Group(Delimiter),
    End,
}

pub struct Cursor<'a> {
    trees: Vec<TokenTree>,
    kinds: Vec<Kind>,
    /// Whether each token was a fragment of its own.
    is_fragment: Vec<bool>,
    pub position: usize,
    /// An item that stops short, from its name on. What follows it is out of sight.
    pub unfinished_item: Option<Range<usize>>,
    /// Whether Rust code has been passed on that the compiler will refuse.
    pub saw_unfinished_code: bool,
    /// Where to point when there are no tokens.
    outer: Span,
    pub report: &'a mut Report,
}

impl<'a> Cursor<'a> {
    pub fn new(stream: TokenStream, outer: Span, report: &'a mut Report) -> Self {
        let mut cursor = Self {
            trees: Vec::new(),
            kinds: Vec::new(),
            is_fragment: Vec::new(),
            position: 0,
            unfinished_item: None,
            saw_unfinished_code: false,
            outer,
            report,
        };
        let mut streams = vec![(stream.into_iter(), false)];
        while let Some(&mut (ref mut stream, is_fragment)) = streams.last_mut() {
            let Some(tree) = stream.next() else {
                streams.pop();
                continue;
            };
            let kind = match &tree {
                TokenTree::Ident(ident) => Kind::Word(ident.to_string()),
                TokenTree::Punct(punct) => Kind::Punct(punct.as_char()),
                TokenTree::Literal(_) => Kind::Literal,
                TokenTree::Group(group) if is_transparent(group) => {
                    let is_single = group.stream().into_iter().count() == 1;
                    streams.push((group.stream().into_iter(), is_single));
                    continue;
                }
                TokenTree::Group(group) => Kind::Group(group.delimiter()),
            };
            cursor.kinds.push(kind);
            cursor.trees.push(tree);
            cursor.is_fragment.push(is_fragment);
        }
        cursor
    }

    /// Steps over the next token, if it is such a group, and gives a cursor inside it.
    pub fn enter(&mut self, delimiter: Delimiter) -> Option<Cursor<'_>> {
        match self.tree() {
            Some(TokenTree::Group(group)) if group.delimiter() == delimiter => {
                let (stream, span) = (group.stream(), group.span());
                self.position += 1;
                Some(Cursor::new(stream, span, self.report))
            }
            _ => None,
        }
    }

    /// Replaces a `macro_rules!` fragment at the cursor by its tokens.
    pub fn open_fragment(&mut self) {
        let at = self.position;
        while let Some(inner) = self.enter(Delimiter::None) {
            let Cursor { trees, kinds, is_fragment, .. } = inner;
            self.is_fragment.splice(at..=at, is_fragment);
            self.trees.splice(at..=at, trees);
            self.kinds.splice(at..=at, kinds);
            self.position = at;
        }
    }

    pub fn kind(&self, ahead: usize) -> &Kind {
        let index = self.position + ahead;
        if index < self.end() { &self.kinds[index] } else { &Kind::End }
    }

    pub fn tree(&self) -> Option<&TokenTree> {
        self.tree_ahead(0)
    }

    pub fn tree_ahead(&self, ahead: usize) -> Option<&TokenTree> {
        self.trees[..self.end()].get(self.position + ahead)
    }

    fn end(&self) -> usize {
        self.unfinished_item.as_ref().map_or(self.trees.len(), |item| item.end)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.end()
    }

    pub fn word(&self, ahead: usize) -> Option<&str> {
        match self.kind(ahead) {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn is_punct(&self, ahead: usize, punct: char) -> bool {
        matches!(self.kind(ahead), Kind::Punct(found) if *found == punct)
    }

    pub fn is_pair(&self, ahead: usize, first: char, second: char) -> bool {
        self.is_punct(ahead, first) && self.is_punct(ahead + 1, second)
    }

    pub fn is_group(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.kind(ahead), Kind::Group(found) if *found == delimiter)
    }

    pub fn follows_braces(&self) -> bool {
        matches!(self.kinds[..self.position].last(), Some(Kind::Group(Delimiter::Brace)))
    }

    pub fn eat(&mut self, punct: char) -> bool {
        self.advance_if(self.is_punct(0, punct), 1)
    }

    pub fn eat_pair(&mut self, first: char, second: char) -> bool {
        self.advance_if(self.is_pair(0, first, second), 2)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.advance_if(self.word(0) == Some(word), 1)
    }

    fn advance_if(&mut self, found: bool, length: usize) -> bool {
        if found {
            self.position += length;
        }
        found
    }

    pub fn expect(&mut self, punct: char) -> Parsed<()> {
        if self.eat(punct) { Ok(()) } else { Err(self.expected(&format!("`{punct}`"))) }
    }

    pub fn expect_end(&mut self, what: &str) -> Parsed<()> {
        if self.at_end() { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        match (self.tree(), self.word(0)) {
            (Some(TokenTree::Ident(ident)), Some(word)) if word != "_" => {
                let ident = ident.clone();
                self.position += 1;
                Ok(self.report.name(ident))
            }
            _ => Err(self.expected(what)),
        }
    }

    pub fn text(&mut self, what: &str) -> Parsed<Text> {
        let Some(TokenTree::Literal(literal)) = self.tree() else {
            return Err(self.expected(what));
        };
        let spelling = literal.to_string();
        let plain = spelling.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
        let value = match plain {
            Some(plain) if !plain.contains(['\\', '\r']) => plain.to_owned(),
            _ => match syn::Lit::new(literal.clone()) {
                syn::Lit::Str(text) if text.suffix().is_empty() => text.value(),
                syn::Lit::ByteStr(bytes) if bytes.suffix().is_empty() => {
                    bytes.value().into_iter().map(char::from).collect()
                }
                syn::Lit::Byte(byte) => {
                    let help =
                        format!("write it as a byte string: b\"{}\"", byte.value().escape_ascii());
                    return Err(self.expected(what).help(help));
                }
                syn::Lit::Char(character) => {
                    let help = format!("write it as a string: {:?}", character.value().to_string());
                    return Err(self.expected(what).help(help));
                }
                _ => return Err(self.expected(what)),
            },
        };
        let is_bytes = spelling.starts_with('b');
        let is_regex = spelling[usize::from(is_bytes)..].starts_with('r');
        Ok(Text { value, is_bytes, is_regex, spelling, site: self.take_site() })
    }

    pub fn symbol(&mut self, what: &str) -> Parsed<Symbol> {
        match self.kind(0) {
            Kind::Literal => self.text(what).map(Symbol::Text),
            _ => self.name(what).map(Symbol::Name),
        }
    }

    /// A whole number, perhaps negative.
    pub fn integer(&mut self) -> Parsed<(i64, Site)> {
        self.open_fragment();
        let start = self.position;
        let sign = if self.eat('-') { -1 } else { 1 };
        if let Some(TokenTree::Literal(literal)) = self.tree()
            && let syn::Lit::Int(integer) = syn::Lit::new(literal.clone())
        {
            self.position += 1;
            let site = self.site_from(start);
            let value = integer.base10_parse::<i64>();
            let value = value.map_err(|_| Diagnostic::error(site, "this number is too large"))?;
            return Ok((sign * value, site));
        }
        Err(self.expected("a whole number"))
    }

    /// The tokens from `start` up to the cursor.
    pub fn since(&self, start: usize) -> TokenStream {
        self.trees[start..self.position].iter().cloned().collect()
    }

    /// These tokens, with the invisible brackets that they came in.
    pub fn as_written(&self, range: Range<usize>) -> Vec<TokenTree> {
        let restore = |index: usize| {
            let tree = self.trees[index].clone();
            if !self.is_fragment[index] {
                return tree;
            }
            let mut group = Group::new(Delimiter::None, tree.into());
            group.set_span(self.span(index));
            group.into()
        };
        range.map(restore).collect()
    }

    pub fn rest(&mut self) -> TokenStream {
        let start = std::mem::replace(&mut self.position, self.trees.len());
        self.since(start)
    }

    /// The place of the tokens from `start` up to the cursor, or of the nearest if there are none.
    pub fn site_from(&mut self, start: usize) -> Site {
        let last = self.position.saturating_sub(1).max(start);
        self.report.sites.add(self.span(start), self.span(last))
    }

    pub fn next_site(&mut self) -> Site {
        self.site_from(self.position)
    }

    pub fn take_site(&mut self) -> Site {
        self.position += 1;
        self.site_from(self.position - 1)
    }

    fn span(&self, index: usize) -> Span {
        let trees = &self.trees[..self.end()];
        trees.get(index).or(trees.last()).map_or(self.outer, TokenTree::span)
    }

    /// An error at the next token, or at the last if none is left.
    pub fn expected(&mut self, what: &str) -> Diagnostic {
        let start = self.position;
        let message = match self.tree() {
            _ if self.is_pair(0, '=', '>') => {
                let site = self.report.sites.add(self.span(start), self.span(start + 1));
                return Diagnostic::error(site, format!("expected {what}, found `=>`"));
            }
            None if self.unfinished_item.is_some() => {
                let site = self.site_from(self.unfinished_item.clone().unwrap_or_default().start);
                return Diagnostic::error(site, format!("expected {what} after this"));
            }
            Some(tree) => format!("expected {what}, found {}", describe(tree)),
            None if start == 0 => format!("expected {what}"),
            None => format!("expected {what} after this"),
        };
        Diagnostic::error(self.next_site(), message)
    }

    /// Reports a separator that is missing before the cursor.
    pub fn missing(&mut self, punct: char, after: &str) {
        let site = self.site_from(self.position.saturating_sub(1));
        self.report.error(site, format!("expected `{punct}` after {after}"));
    }
}

/// Whether a group is a `macro_rules!` fragment that means the same without its invisible
/// brackets: nothing, a single token, a lifetime, or a visibility.
fn is_transparent(group: &Group) -> bool {
    if group.delimiter() != Delimiter::None {
        return false;
    }
    match &group.stream().into_iter().take(3).collect::<Vec<_>>()[..] {
        [] | [_] => true,
        [TokenTree::Punct(quote), _] => quote.as_char() == '\'',
        [first, ..] => matches!(first, TokenTree::Ident(word) if word == "pub"),
    }
}

fn describe(tree: &TokenTree) -> String {
    match tree {
        TokenTree::Group(group) => match group.delimiter() {
            Delimiter::Parenthesis => "`(`",
            Delimiter::Brace => "`{`",
            Delimiter::Bracket => "`[`",
            Delimiter::None => "a macro fragment",
        }
        .to_owned(),
        _ => format!("`{tree}`"),
    }
}
