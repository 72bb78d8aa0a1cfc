//! The pieces that a BNF file is made of.

use regex_syntax::hir::ClassUnicode;
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule if it is defined anywhere, and otherwise a token. `marks` finds the notation among
    /// these, and gives it the kinds from `Open` on.
    Bare,
    /// A rule in angle brackets.
    Angled,
    /// A token in quotes, with its escapes resolved.
    Quoted(String),
    /// A quote that nothing closes.
    Unclosed,
    Class(ClassUnicode),
    /// A token that is described: ISO's `? any words ?`, `<anything but "x">` or `/a regex/`.
    Special,
    Arrow,
    Bar,
    Empty,
    Directive,
    Open,
    Close,
    /// `?`, `*` or `+`.
    Postfix,
    /// The `-` of an exception.
    Minus,
    /// ISO's `3 *`.
    Times(usize),
}

#[derive(Clone, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub text: String,
    pub range: Range<usize>,
    /// The width of the blanks before it, if it is the first on its line.
    pub indentation: Option<usize>,
    /// Whether no blank comes before it.
    pub is_tight: bool,
}

impl Lexeme {
    pub fn begins_line(&self) -> bool {
        self.indentation.is_some()
    }

    /// Whether it is one of `texts`, without quotes.
    pub fn is(&self, texts: &[&str]) -> bool {
        self.kind == Kind::Bare && texts.contains(&self.text.as_str())
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Bare && self.text.starts_with(is_letter)
    }

    pub fn is_punctuation(&self) -> bool {
        self.kind == Kind::Bare && !self.is_word()
    }

    pub fn is_quoted(&self) -> bool {
        matches!(self.kind, Kind::Quoted(_))
    }

    /// The text of the token that it would be.
    pub fn value(&self) -> &str {
        if let Kind::Quoted(text) = &self.kind { text } else { &self.text }
    }

    /// That text, if it is one character.
    pub fn character(&self) -> Option<char> {
        self.value().parse().ok().filter(|_| self.kind == Kind::Bare || self.is_quoted())
    }

    /// What a rule is looked up by: `<a name>`, `⟨a name⟩` and `a name` are one rule.
    pub fn name(&self) -> &str {
        match self.kind {
            Kind::Angled => self.text.trim_matches(|c| !is_letter(c) && !"'.".contains(c)),
            _ => &self.text,
        }
    }

    fn is_symbol(&self) -> bool {
        use Kind::{Angled, Class, Quoted, Special};
        self.is_word() || matches!(self.kind, Angled | Quoted(_) | Class(_) | Special)
    }

    pub fn begins_operand(&self) -> bool {
        self.is_symbol() || self.kind == Kind::Open || self.is(&["(", "["])
    }

    pub fn ends_operand(&self) -> bool {
        self.is_symbol() || self.kind == Kind::Close || self.is(&[")", "]"])
    }
}

/// With `_`, and with the accents that some systems save apart from their letters.
pub fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || regex_syntax::is_word_character(character)
}
