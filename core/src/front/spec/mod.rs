//! The resolved grammar: every name is an index and every template is instantiated.
//! Rust code (types, patterns, actions) rides along as the user's own tokens.

mod qualifiers;
pub mod tree;
mod types;
mod variables;
mod walk;

pub use qualifiers::{FlagChange, FlagSet, GapRule, InnerBinding, MAX_FLAGS, When};
pub use types::valued_terms;
pub use variables::Variable;
pub use walk::Derived;

use crate::diagnostic::Site;
use crate::diagnostic::origins::{RuleKind, TokenOrigin};
use crate::grammar::{Columns, Precedence, Prefer, RuleId, TokenId};
use crate::lexer;
use crate::machine::options::{Algorithm, Options};
use crate::machine::tables::{ImpliedToken, Vocabulary, Word};
use proc_macro2::{Ident, Span, TokenStream};

pub struct Spec {
    pub parser: ParserStruct,
    pub options: Options,
    /// `type Error`.
    pub error_type: Option<TokenStream>,
    pub input: Input,
    /// By `TokenId`, so the first is the end of input.
    pub tokens: Vec<Token>,
    /// By `RuleId`.
    pub rules: Vec<Rule>,
    pub columns: Columns,
    pub implied: Vec<ImpliedToken>,
    /// The names of the flags, by their bits.
    pub flags: Vec<String>,
    pub tree: Option<tree::Tree>,
}

impl Spec {
    pub fn is_bytes(&self) -> bool {
        matches!(&self.input, Input::Text { lexer, .. } if lexer.is_bytes)
    }

    pub fn skip_actions(&self) -> &[SkipAction] {
        match &self.input {
            Input::Text { code, .. } => &code.skip_actions,
            Input::Extern { .. } => &[],
        }
    }

    /// Whether any token depends on the parser's state.
    pub fn has_conditions(&self) -> bool {
        !self.options.families.is_empty()
    }

    /// Whether any conflict may be left to parse time.
    pub fn has_forks(&self) -> bool {
        self.options.algorithm == Algorithm::Glr || self.has_fork_attributes()
    }

    pub fn has_fork_attributes(&self) -> bool {
        self.rules.iter().any(|rule| rule.arms.iter().any(|arm| arm.fork.is_some()))
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let label = |(index, rule): (usize, &Rule)| Some((RuleId::new(index), rule.label.clone()?));
        let error = self.tokens.iter().position(|token| matches!(token.kind, TokenKind::Error));
        Vocabulary {
            tokens: self.tokens.iter().map(|token| token.word.clone()).collect(),
            labels: self.rules.iter().enumerate().filter_map(label).collect(),
            error_token: error.map(TokenId::new),
            contextual: self.contextual_tokens(),
            implied: self.implied.clone(),
        }
    }

    /// The tokens that are soft or have a guard or a condition, in order.
    fn contextual_tokens(&self) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        if let Input::Text { lexer, code } = &self.input {
            let patterns = lexer.patterns.iter().filter(|it| it.soft || it.guard.is_some());
            tokens.extend(patterns.filter_map(|pattern| pattern.token));
            tokens.extend(code.conditions.iter().map(|condition| condition.token));
        }
        for (index, token) in self.tokens.iter().enumerate() {
            if matches!(&token.kind, TokenKind::Extern(token) if token.is_conditional) {
                tokens.push(TokenId::new(index));
            }
        }
        let mut tokens =
            Vec::from_iter(tokens.into_iter().flat_map(|token| self.columns.of(token)));
        tokens.sort_unstable();
        tokens
    }
}

/// The first and last span of each `Site`.
#[derive(Default)]
pub struct Sites(Vec<(Span, Span)>);

impl Sites {
    pub fn add(&mut self, first: Span, last: Span) -> Site {
        self.0.push((first, last));
        Site(self.0.len() as u32 - 1)
    }

    pub fn spans(&self, site: Site) -> (Span, Span) {
        let whole_call = (Span::call_site(), Span::call_site());
        self.0.get(site.0 as usize).copied().unwrap_or(whole_call)
    }
}

pub struct ParserStruct {
    /// The struct as it is to be emitted, without `#[parser]`.
    pub item: TokenStream,
    /// Its `#[cfg]` attributes, which its methods need too.
    pub conditions: TokenStream,
    pub name: Ident,
    pub generics: syn::Generics,
    /// The path of the runtime crate: `::sentential`, unless `crate = path` says otherwise.
    pub runtime: TokenStream,
}

pub enum Input {
    Text {
        lexer: lexer::Definition,
        code: UserCode,
    },
    Extern {
        token_type: TokenStream,
        /// `type LexError`.
        lex_error: Option<TokenStream>,
    },
}

/// The user's code in tokens and skips, by the indices that patterns have.
#[derive(Default)]
pub struct UserCode {
    /// The functions after `then`, and those after `if`.
    pub scanners: Vec<TokenStream>,
    pub guards: Vec<TokenStream>,
    pub skip_actions: Vec<SkipAction>,
    pub conditions: Vec<Condition>,
}

pub struct SkipAction {
    pub pattern: Option<TokenStream>,
    pub span_binding: Option<Ident>,
    pub action: TokenStream,
}

/// `token NAME = pattern:BASE if condition;`
pub struct Condition {
    pub token: TokenId,
    pub pattern: Option<TokenStream>,
    pub condition: TokenStream,
}

pub struct Token {
    /// As the grammar spells it: `NUM`, `"+"`, `r"[a-z]+"`.
    pub name: String,
    pub word: Word,
    pub origin: TokenOrigin,
    pub precedence: Option<Precedence>,
    pub kind: TokenKind,
}

#[derive(Clone)]
pub enum TokenKind {
    End,
    /// The `error` symbol.
    Error,
    /// A name that only precedence lines and `#[prec]` use.
    PrecedenceName,
    /// A further column of another token, for another gap. No arm names it.
    Column,
    /// Its value is the text it matched.
    Text {
        /// The text, if it is always the same.
        fixed: Option<String>,
    },
    /// `token NAME: ty = pattern:r"..." => action;`
    Converted {
        ty: TokenStream,
        pattern: Option<TokenStream>,
        action: TokenStream,
    },
    Extern(Box<ExternToken>),
}

/// Extern tokens are numbered in the order of their block, because the first match wins.
#[derive(Clone)]
pub struct ExternToken {
    pub pattern: TokenStream,
    pub guard: Option<TokenStream>,
    /// Whether the guard uses `self`, and so is a condition on the parser's state.
    pub is_conditional: bool,
    /// The type and the expression after `=>`.
    pub value: Option<(TokenStream, TokenStream)>,
    /// For `"+" = ...`, the literal, which is also the token's value.
    pub literal: Option<String>,
    pub placeholder: Option<TokenStream>,
}

pub struct Rule {
    /// As the grammar spells it: `expr`, `list<expr, ",">`.
    pub name: String,
    /// `None` for an instance of a template.
    pub declared: Option<Ident>,
    pub docs: TokenStream,
    pub site: Site,
    pub kind: RuleKind,
    pub entry: Option<Entry>,
    /// With template parameters replaced. `None` drops the values of arms without actions.
    pub ty: Option<TokenStream>,
    pub inline: bool,
    /// `#[name]`.
    pub label: Option<String>,
    /// The `NAME` of a rule that stands for `any<NAME>`.
    pub any_of: Option<TokenId>,
    pub arms: Vec<Arm>,
}

/// What `parse_x` and `recover_x` are declared with.
pub struct Entry {
    pub name: Ident,
    pub visibility: TokenStream,
    /// `#[prefix]`.
    pub has_prefix: bool,
    /// `#[with_tree]`.
    pub with_tree: Option<Site>,
}

pub struct Arm {
    /// Its symbols, without the action.
    pub site: Site,
    /// Lint attributes of the arm and its rule, for the action's function.
    pub lints: TokenStream,
    /// A leading `@at`.
    pub span_binding: Option<Ident>,
    pub parts: Vec<Part>,
    /// Whether two of its variables are spelled alike.
    pub repeats_a_name: bool,
    pub action: Option<TokenStream>,
    pub when: Option<When>,
    pub precedence_token: Option<TokenId>,
    pub prefer: Option<Prefer>,
    /// The `#[prefer]`, unless a warning about it is allowed.
    pub prefer_site: Option<Site>,
    /// Its own `#[fork]`, or else its rule's, with whether a warning about that is allowed.
    pub fork: Option<(Site, bool)>,
    pub weight: i32,
    /// The `#[weight]`, unless a warning about it is allowed.
    pub weight_site: Option<Site>,
    pub catches: bool,
    /// The kind in its `#[node]`.
    pub node: Option<(Ident, Site)>,
    pub docs: TokenStream,
}

/// A symbol of an arm, with its bindings.
pub struct Part {
    /// `x`, `mut x` or `(a, b)`. `None` for no binding and for `_`.
    pub pattern: Option<TokenStream>,
    /// The variable, if the pattern is just one.
    pub name: Option<(Ident, Site)>,
    pub span_binding: Option<Ident>,
    pub term: Term,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub site: Site,
    pub kind: TermKind,
    pub gaps: GapRule,
    pub flags: FlagChange,
    /// Only a symbol inside a group has its binding here. That of an arm's symbol is in its [`Part`].
    pub binding: Option<Box<InnerBinding>>,
}

impl Term {
    pub fn new(site: Site, kind: TermKind) -> Self {
        Self { site, kind, gaps: GapRule::default(), flags: FlagChange::default(), binding: None }
    }

    /// Whether it is `!X`, which takes no place among the values of a sequence.
    pub fn is_restriction(&self) -> bool {
        matches!(self.kind, TermKind::Not(_))
    }
}

impl Part {
    pub fn unbound(term: Term) -> Self {
        Self { pattern: None, name: None, span_binding: None, term }
    }
}

impl Arm {
    /// An arm with neither attributes nor an action.
    pub fn plain(site: Site, parts: Vec<Part>) -> Self {
        Self {
            site,
            lints: TokenStream::new(),
            span_binding: None,
            parts,
            repeats_a_name: false,
            action: None,
            when: None,
            precedence_token: None,
            prefer: None,
            prefer_site: None,
            fork: None,
            weight: 0,
            weight_site: None,
            catches: false,
            node: None,
            docs: TokenStream::new(),
        }
    }

    /// Its one term, if it has no other but restrictions.
    pub fn only_term(&self) -> Option<&Term> {
        let mut terms =
            self.parts.iter().map(|part| &part.term).filter(|term| !term.is_restriction());
        terms.next().filter(|_| terms.next().is_none())
    }
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// A token by name or regex, or `error`.
    Token(TokenId),
    /// A token written as a literal, which arms without actions leave out.
    Literal(TokenId),
    Rule(RuleId),
    Optional(Box<Term>),
    /// `!X`
    Not(Box<Term>),
    List(Box<List>),
    /// Alternatives, each a sequence. `()` is one empty sequence.
    Group(Vec<Vec<Term>>),
    /// A symbol that was reported as an error. Its type is unknown.
    Invalid,
}

#[derive(Clone, Debug)]
pub struct List {
    pub item: Term,
    pub separator: Option<Term>,
    pub may_be_empty: bool,
    pub allows_trailing: bool,
}
