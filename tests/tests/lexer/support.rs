//! Lexers built without the macro.

use sentential::__private::{Cursor, Feed, Functions, Kind, Lexeme, Lexicon, Text};
use sentential_core::diagnostic::{Diagnostic, Site};
use sentential_core::grammar::TokenId;
use sentential_core::lexer::{Definition, Lexer, Matcher, Pattern};

pub const INVALID: u16 = Kind::INVALID.0;

pub type Then = fn(&str, &str) -> Option<usize>;

/// The `then` functions that patterns can name by index.
pub const SCANNERS: &[Then] = &[up_to_c, one_byte];
const FUNCTIONS: &Functions<str> = &Functions { scanners: SCANNERS, guards: &[] };
pub const UP_TO_C: Option<usize> = Some(0);
pub const ONE_BYTE: Option<usize> = Some(1);

pub fn up_to_c(_: &str, rest: &str) -> Option<usize> {
    Some(rest.find('c')? + 1)
}

/// Wrong before a wide character and at the end of the input.
pub fn one_byte(_: &str, _: &str) -> Option<usize> {
    Some(1)
}

fn pattern(name: String, matcher: Matcher) -> Pattern {
    Pattern::plain(Site(0), name, Some(TokenId::END), matcher)
}

pub fn literal(text: &str) -> Pattern {
    pattern(format!("{text:?}"), Matcher::Literal(text.into()))
}

pub fn regex(text: &str) -> Pattern {
    pattern(format!("/{text}/"), Matcher::Regex(text.into()))
}

pub fn delimited(open: &str, close: &str, nested: bool) -> Pattern {
    let matcher = Matcher::Delimited { open: open.into(), close: close.into(), nested };
    pattern(format!("{open:?} .. {close:?}"), matcher)
}

pub fn skip(pattern: Pattern) -> Pattern {
    Pattern { token: None, ..pattern }
}

pub fn soft(pattern: Pattern) -> Pattern {
    Pattern { soft: true, ..pattern }
}

/// Pattern `n` is at site `n`, and if it is no skip, it is token `n + 1`.
pub fn definition(patterns: impl IntoIterator<Item = Pattern>) -> Definition {
    let number = |(index, pattern): (usize, Pattern)| Pattern {
        site: Site(index as u32),
        token: pattern.token.map(|_| TokenId::new(index + 1)),
        ..pattern
    };
    let patterns = patterns.into_iter().enumerate().map(number).collect();
    Definition { modes: vec!["default".into(), "other".into()], patterns, ..Definition::default() }
}

pub fn build(definition: &Definition) -> Result<Lexer, Vec<Diagnostic>> {
    let mut diagnostics = Vec::new();
    Lexer::build(definition, definition.patterns.len() + 1, &mut diagnostics).ok_or(diagnostics)
}

pub fn lexicon(definition: &Definition) -> &'static Lexicon {
    build(definition).unwrap().tables().leak()
}

pub fn text_source<'input>(lexicon: &'static Lexicon, input: &'input str) -> Text<'input> {
    Text::new(lexicon, FUNCTIONS, input)
}

pub fn read_whole(source: &mut Text<'_>, at: Cursor, refused: &[u16]) -> (Lexeme, Cursor) {
    source.source().read(at, &mut |kind| !refused.contains(&kind.0))
}

/// All lexemes before the end, invalid ones too.
pub fn read_all(source: &mut Text<'_>, refused: &[u16]) -> Vec<Lexeme> {
    let mut at = Cursor::default();
    let next = || {
        let lexeme;
        (lexeme, at) = read_whole(source, at, refused);
        Some(lexeme).filter(|lexeme| lexeme.kind != Kind::END)
    };
    std::iter::from_fn(next).collect()
}
