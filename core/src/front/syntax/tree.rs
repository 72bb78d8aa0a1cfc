//! The grammar as it was written.

use super::Report;
use crate::diagnostic::{Diagnostic, Site};
use crate::front::spec::GapRule;
use crate::grammar::Associativity;
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct File {
    pub header: Option<Header>,
    pub aliases: Vec<Alias>,
    pub lexemes: Vec<Lexeme>,
    pub conditionals: Vec<Conditional>,
    pub implied: Vec<ImpliedToken>,
    pub flags: Vec<Flags>,
    pub pieces: Vec<Piece>,
    pub layouts: Vec<Layout>,
    pub externs: Vec<ExternBlock>,
    pub levels: Vec<Level>,
    pub rules: Vec<Rule>,
    /// What items with syntax errors seem to declare. Uses of these raise no further error.
    pub broken: Vec<Symbol>,
    /// A macro call stands for items, so any name may have been meant to be declared.
    pub is_incomplete: bool,
    /// The spellings of the symbols in arms that `#[cfg]` has taken out. They count as used.
    pub disabled: BTreeSet<String>,
}

impl File {
    /// Whether any arm has `name` among its symbols.
    pub fn mentions(&self, name: &Name) -> bool {
        let mut is_found = false;
        for arm in self.rules.iter().flat_map(|rule| &rule.arms) {
            arm.for_each_symbol(&mut |spelling| is_found |= spelling == name.text);
        }
        is_found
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
        self.conditionals.extend(other.conditionals);
        self.implied.extend(other.implied);
        self.flags.extend(other.flags);
        self.pieces.extend(other.pieces);
        self.layouts.extend(other.layouts);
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
    /// Of a byte string, each byte as the character of that number.
    pub value: String,
    pub is_bytes: bool,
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
    pub visibility: TokenStream,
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
    pub is_skip: bool,
    /// A token always has one.
    pub name: Option<Name>,
    pub binding: Option<Binding>,
    /// At least one.
    pub spellings: Vec<Spelling>,
    pub guard: Option<TokenStream>,
    pub scanner: Option<TokenStream>,
    /// The type and the action.
    pub value: Option<(TokenStream, TokenStream)>,
}

pub struct Spelling {
    pub text: Text,
    /// The literal after `..`.
    pub close: Option<Text>,
}

/// `token name = binding:base if condition;`
pub struct Conditional {
    pub attributes: Vec<Attribute>,
    pub name: Name,
    pub binding: Option<TokenStream>,
    pub base: Name,
    pub condition: TokenStream,
}

/// `token name;`
pub struct ImpliedToken {
    pub attributes: Vec<Attribute>,
    pub name: Name,
}

/// `flag A, B;`
pub struct Flags {
    pub attributes: Vec<Attribute>,
    pub names: Vec<Name>,
}

/// `pattern name = text;`
pub struct Piece {
    pub attributes: Vec<Attribute>,
    pub name: Name,
    /// `None` after a syntax error.
    pub text: Option<Text>,
}

pub struct Layout {
    pub attributes: Vec<Attribute>,
    /// The keyword.
    pub site: Site,
    /// Each of `newline`, `indent` and `dedent` that is given, with the token that it declares.
    pub tokens: Vec<(Name, Name)>,
    pub brackets: Vec<[Symbol; 2]>,
    pub has_errors: bool,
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
        let term = Term::new(site, TermKind::Invalid);
        Self { site, parts: vec![Part { binding: None, term }], ..Self::default() }
    }

    /// Calls `visit` with the spelling of each name, literal and regex in it.
    pub fn for_each_symbol(&self, visit: &mut dyn FnMut(&str)) {
        self.parts.iter().for_each(|part| part.term.for_each_symbol(visit));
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
    /// Its gap attributes.
    pub gaps: GapRule,
    /// Only a symbol inside a group has its binding here. That of an arm's symbol is in its [`Part`].
    pub binding: Option<Binding>,
}

/// `+NAME` or `-NAME` among the arguments of a rule.
pub struct FlagArgument {
    pub is_set: bool,
    pub name: Name,
}

pub enum TermKind {
    Symbol(Symbol),
    Instance(Name, Vec<Term>, Vec<FlagArgument>),
    /// `!X`
    Not(Box<Term>),
    Optional(Box<Term>),
    List {
        item: Box<Term>,
        separator: Option<Box<Term>>,
        may_be_empty: bool,
        trailing: bool,
    },
    Group(Vec<Vec<Term>>),
    Invalid,
}

impl Term {
    pub fn new(site: Site, kind: TermKind) -> Self {
        Self { site, kind, gaps: GapRule::default(), binding: None }
    }

    /// The terms directly within it.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            TermKind::Symbol(_) | TermKind::Invalid => Vec::new(),
            TermKind::Instance(_, arguments, _) => arguments.iter().collect(),
            TermKind::Optional(inner) | TermKind::Not(inner) => vec![inner],
            TermKind::List { item, separator, .. } => {
                [item].into_iter().chain(separator).map(|it| &**it).collect()
            }
            TermKind::Group(sequences) => sequences.iter().flatten().collect(),
        }
    }

    /// The first binding that it has or holds.
    pub fn first_binding(&self) -> Option<&Binding> {
        self.binding.as_ref().or_else(|| self.children().into_iter().find_map(Self::first_binding))
    }

    fn for_each_symbol(&self, visit: &mut dyn FnMut(&str)) {
        match &self.kind {
            TermKind::Symbol(symbol) => visit(symbol.spelling()),
            TermKind::Instance(name, ..) => visit(&name.text),
            _ => {}
        }
        self.children().into_iter().for_each(|term| term.for_each_symbol(visit));
    }
}
