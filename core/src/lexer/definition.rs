//! What the lexer is built from: the grammar's tokens and skips, free of Rust syntax.

use crate::diagnostic::Site;
use crate::grammar::{Columns, TokenId};

#[derive(Clone, Debug, Default)]
pub struct Definition {
    /// Where to report what is no one pattern's fault.
    pub site: Site,
    /// The names of the modes. The first is `default`.
    pub modes: Vec<String>,
    pub patterns: Vec<Pattern>,
    pub ignore_case: bool,
    /// Then each character of a literal, a delimiter or a placeholder stands for the byte of its
    /// number.
    pub is_bytes: bool,
    /// The tokens that one match can turn out to be: those with a condition in their order, and
    /// last the one that has the patterns.
    pub families: Vec<Vec<TokenId>>,
    pub columns: Columns,
    pub layout: Option<Layout>,
}

/// The tokens that `layout` names. Line breaks are among the patterns, as `newline`.
#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: TokenId,
    /// `indent` and `dedent`.
    pub blocks: Option<(TokenId, TokenId)>,
    pub brackets: Vec<(TokenId, TokenId)>,
}

impl Layout {
    pub fn names(&self, token: TokenId) -> bool {
        let mut pairs = self.blocks.iter().chain(&self.brackets);
        token == self.newline || pairs.any(|pair| pair.0 == token || pair.1 == token)
    }
}

#[derive(Clone, Debug)]
pub struct Pattern {
    /// The literal or regex in the source.
    pub site: Site,
    /// How messages about the grammar call it: `NUM`, `"+"`, `skip r"\s+"`.
    pub name: String,
    /// `None` for a skip.
    pub token: Option<TokenId>,
    pub matcher: Matcher,
    /// The spellings of one token or skip have the same, and may overlap.
    pub declaration: Option<Site>,
    /// Indices of the modes in which it matches.
    pub modes: Vec<usize>,
    pub change: Option<ModeChange>,
    pub priority: i32,
    pub soft: bool,
    /// The indices of its `then` function, its guard and, for a skip, its action among the grammar's.
    pub scanner: Option<usize>,
    pub guard: Option<usize>,
    pub action: Option<usize>,
    /// The text that recovery inserts, if the user gave one.
    pub placeholder: Option<(String, Site)>,
    /// Whether warnings about it are allowed.
    pub is_quiet: bool,
}

impl Pattern {
    /// A pattern of the default mode, with no attributes.
    pub fn plain(site: Site, name: String, token: Option<TokenId>, matcher: Matcher) -> Self {
        Self {
            site,
            name,
            token,
            matcher,
            declaration: None,
            modes: vec![0],
            change: None,
            priority: 0,
            soft: false,
            scanner: None,
            guard: None,
            action: None,
            placeholder: None,
            is_quiet: false,
        }
    }

    /// Whether the automaton matches only its opener, and a closer or a function gives the rest.
    pub fn is_opener(&self) -> bool {
        self.scanner.is_some() || matches!(self.matcher, Matcher::Delimited { .. })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    Literal(String),
    Regex(String),
    Delimited { open: String, close: String, nested: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(usize),
    Pop,
    Switch(usize),
}
