//! The grammar as it was written.

use super::Report;
use crate::diagnostic::{Diagnostic, Site};
use crate::grammar::Associativity;
use proc_macro2::{Ident, TokenStream};

#[derive(Default)]
pub struct File {
    pub header: Option<Header>,
    pub aliases: Vec<Alias>,
    pub lexemes: Vec<Lexeme>,
    pub externs: Vec<ExternBlock>,
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    /// What items with syntax errors seem to declare. Uses of these raise no further error.
    pub broken: Vec<Symbol>,
    /// A macro call stands for items, so any name may have been meant to be declared.
    pub is_incomplete: bool,
}

impl File {
    /// Whether any arm has `name` among its symbols.
    pub fn mentions(&self, name: &Name) -> bool {
        let mut parts = self.rules.iter().flat_map(|rule| &rule.arms).flat_map(|arm| &arm.parts);
        parts.any(|part| part.term.mentions(name))
    }

    pub fn append(&mut self, other: Self, report: &mut Report) {
        match (&self.header, other.header) {
            (Some(first), Some(second)) => report.add(
                Diagnostic::error(second.name.site, "a grammar has only one struct")
                    .label(first.name.site, "this is the parser struct")
                    .help("declare other types outside `grammar!`"),
            ),
            (None, header) => self.header = header,
            (Some(_), None) => {}
        }
        self.aliases.extend(other.aliases);
        self.lexemes.extend(other.lexemes);
        self.externs.extend(other.externs);
        self.levels.extend(other.levels);
        self.rules.extend(other.rules);
        self.broken.extend(other.broken);
        self.is_incomplete |= other.is_incomplete;
    }
}

#[derive(Clone)]
pub struct Name {
    /// Without any `r#`.
    pub text: String,
    pub ident: Ident,
    pub site: Site,
}

/// A string literal; a raw one is a regex.
#[derive(Clone)]
pub struct Text {
    pub value: String,
    pub spelling: String,
    pub is_regex: bool,
    pub site: Site,
}

#[derive(Clone)]
pub enum Symbol {
    Name(Name),
    Text(Text),
}

impl Symbol {
    pub fn site(&self) -> Site {
        match self {
            Self::Name(name) => name.site,
            Self::Text(text) => text.site,
        }
    }

    pub fn spelling(&self) -> &str {
        match self {
            Self::Name(name) => &name.text,
            Self::Text(text) => &text.spelling,
        }
    }
}

#[derive(Clone)]
pub struct Attribute {
    /// The first word inside the brackets.
    pub name: Name,
    /// What follows the name.
    pub arguments: TokenStream,
    /// From `#` to `]`.
    pub tokens: TokenStream,
    pub site: Site,
}

/// The parser struct.
pub struct Header {
    pub attributes: Vec<Attribute>,
    /// From the visibility on.
    pub item: TokenStream,
    pub name: Name,
    pub generics: syn::Generics,
}

/// `type Name = ty;`
pub struct Alias {
    pub attributes: Vec<Attribute>,
    pub name: Name,
    pub ty: TokenStream,
}

/// A `token` or a `skip`.
pub struct Lexeme {
    pub attributes: Vec<Attribute>,
    /// The keyword.
    pub site: Site,
    /// `None` for a skip.
    pub name: Option<Name>,
    pub binding: Option<TokenStream>,
    pub text: Text,
    /// The literal after `..`.
    pub close: Option<Text>,
    pub scanner: Option<TokenStream>,
    /// The type and the action.
    pub value: Option<(TokenStream, TokenStream)>,
}

pub struct ExternBlock {
    pub attributes: Vec<Attribute>,
    /// The keyword.
    pub site: Site,
    /// `None` after a syntax error.
    pub token_type: Option<TokenStream>,
    pub tokens: Vec<ExternToken>,
}

pub struct ExternToken {
    pub attributes: Vec<Attribute>,
    pub symbol: Symbol,
    pub pattern: TokenStream,
    pub guard: Option<TokenStream>,
    /// The type and the expression after `=>`.
    pub value: Option<(TokenStream, TokenStream)>,
}

/// A precedence line.
pub struct Level {
    pub attributes: Vec<Attribute>,
    pub associativity: Associativity,
    pub symbols: Vec<Symbol>,
}

pub struct Rule {
    pub attributes: Vec<Attribute>,
    pub visibility: Option<(TokenStream, Site)>,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<TokenStream>,
    /// A syntax error hides the parameters or the type.
    pub signature_is_broken: bool,
    pub arms: Vec<Arm>,
}

#[derive(Default)]
pub struct Arm {
    pub attributes: Vec<Attribute>,
    pub site: Site,
    pub span_binding: Option<Name>,
    pub parts: Vec<Part>,
    pub action: Option<TokenStream>,
}

impl Arm {
    /// Stands for an arm with a syntax error.
    pub fn broken(site: Site) -> Self {
        let term = Term { site, kind: TermKind::Invalid };
        Self { site, parts: vec![Part { binding: None, term }], ..Self::default() }
    }
}

pub struct Part {
    pub binding: Option<Binding>,
    pub term: Term,
}

pub struct Binding {
    pub site: Site,
    /// `None` for `_`.
    pub pattern: Option<TokenStream>,
    /// The variables that the pattern introduces.
    pub names: Vec<Name>,
    pub span: Option<Name>,
}

pub struct Term {
    pub site: Site,
    pub kind: TermKind,
}

pub enum TermKind {
    Symbol(Symbol),
    Instance(Name, Vec<Term>),
    Optional(Box<Term>),
    List { item: Box<Term>, separator: Option<Box<Term>>, may_be_empty: bool, trailing: bool },
    Group(Vec<Vec<Term>>),
    Invalid,
}

impl Term {
    fn mentions(&self, name: &Name) -> bool {
        match &self.kind {
            TermKind::Symbol(Symbol::Name(own)) => own.text == name.text,
            TermKind::Symbol(Symbol::Text(_)) | TermKind::Invalid => false,
            TermKind::Instance(_, terms) => terms.iter().any(|term| term.mentions(name)),
            TermKind::Optional(inner) => inner.mentions(name),
            TermKind::List { item, separator, .. } => {
                separator.iter().chain([item]).any(|term| term.mentions(name))
            }
            TermKind::Group(sequences) => {
                sequences.iter().flatten().any(|term| term.mentions(name))
            }
        }
    }
}
