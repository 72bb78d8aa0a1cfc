//! A LALRPOP grammar as data. Rust code stays text.

use crate::commands::import::code::{Code, Kind};
use crate::commands::import::header::Header;
use std::ops::Range;

/// A mistake in the file.
pub type Fault = (Range<usize>, String);

#[derive(Default)]
pub struct File {
    /// The `use` lines and inner attributes.
    pub prelude: Vec<(Origin, String)>,
    pub origin: Origin,
    pub header: Header,
    pub location_type: Option<String>,
    pub error_type: Option<String>,
    /// `None` for the built-in lexer.
    pub token_type: Option<String>,
    pub conversions: Vec<Conversion>,
    /// The entries of the `match` block and its `else` blocks.
    pub entries: Vec<Entry>,
    /// The block that has `_`.
    pub default_tier: Option<usize>,
    pub rules: Vec<Rule>,
    /// The attributes that have no counterpart.
    pub dropped: Vec<(usize, String)>,
    pub last_comments: Vec<String>,
}

/// Where something was written, and what was written beside it.
#[derive(Clone, Default)]
pub struct Origin {
    pub range: Range<usize>,
    /// Without their slashes.
    pub comments: Vec<String>,
    /// Those that are copied as they are.
    pub attributes: Vec<String>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Terminal {
    Name(String),
    Literal(String),
    Regex(String),
}

/// A token of an `extern` block.
pub struct Conversion {
    pub origin: Origin,
    pub terminal: Terminal,
    /// With a variable for each `<Type>`.
    pub pattern: String,
    /// Those variables and types.
    pub payload: Vec<(String, String)>,
}

pub struct Entry {
    pub origin: Origin,
    /// The blocks before it, each of which beats it.
    pub tier: usize,
    pub pattern: Terminal,
    /// `None` for a skip.
    pub terminal: Option<Terminal>,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub origin: Origin,
    pub visibility: String,
    pub name: String,
    pub parameters: Vec<String>,
    pub ty: Option<String>,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Default)]
pub struct Arm {
    pub origin: Origin,
    pub level: Option<u32>,
    pub side: Option<Side>,
    pub parts: Vec<Part>,
    pub condition: Option<Condition>,
    pub action: Option<String>,
    pub is_fallible: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

#[derive(Clone)]
pub struct Condition {
    pub parameter: String,
    /// `==` is a regex that matches just that text.
    pub regex: regex::Regex,
    pub must_match: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Part {
    pub choice: Choice,
    pub symbol: Symbol,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Choice {
    Plain,
    /// `<X>`.
    Chosen,
    /// `<pattern:X>`.
    Named(String),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    /// With the arguments of a macro.
    Rule(String, Vec<Symbol>),
    Parameter(String),
    Group(Vec<Part>),
    /// With its `?`, `*` or `+`.
    Repeat(Box<Symbol>, char),
    /// `@L`.
    Start,
    /// `@R`.
    End,
    /// `!`.
    Error,
}

impl Rule {
    pub fn is_unit(&self) -> bool {
        self.ty.as_deref().is_some_and(|ty| Code::of(ty).has(0, "( )"))
    }

    /// The rule as a symbol inside itself.
    pub fn reference(&self) -> Symbol {
        let arguments = self.parameters.iter().cloned().map(Symbol::Parameter);
        Symbol::Rule(self.name.clone(), arguments.collect())
    }
}

impl Arm {
    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Symbol)) {
        self.parts.iter_mut().for_each(|part| part.symbol.visit(visit));
    }

    /// The places of the parts whose values the arm needs.
    pub fn needed(&self, rule: &Rule) -> Vec<usize> {
        let mut places = selected(&self.parts);
        match &self.action {
            None if rule.is_unit() => places.clear(),
            Some(action) if !action.contains("<>") => {
                let code = Code::of(action);
                places.retain(|&it| self.parts[it].variables().iter().any(|it| code.mentions(it)));
            }
            _ => {}
        }
        places
    }
}

impl Part {
    pub fn plain(symbol: Symbol) -> Self {
        Self { choice: Choice::Plain, symbol }
    }

    pub fn variables(&self) -> Vec<&str> {
        let Choice::Named(pattern) = &self.choice else { return Vec::new() };
        let code = Code::of(pattern);
        let words = code.indices().filter(|&it| code.kind(it) == Some(Kind::Word));
        words.map(|it| code.get(it)).filter(|word| *word != "mut").collect()
    }
}

impl Symbol {
    pub fn is_location(&self) -> bool {
        matches!(self, Self::Start | Self::End)
    }

    /// Calls `visit` on all that is within this symbol, from left to right, and then on itself.
    pub fn visit(&mut self, visit: &mut impl FnMut(&mut Symbol)) {
        match self {
            Self::Rule(_, arguments) => arguments.iter_mut().for_each(|it| it.visit(visit)),
            Self::Group(parts) => parts.iter_mut().for_each(|it| it.symbol.visit(visit)),
            Self::Repeat(item, _) => item.visit(visit),
            _ => {}
        }
        visit(self);
    }
}

/// The places of the parts that `<>` stands for: the named ones, or else the chosen, or else all.
pub fn selected(parts: &[Part]) -> Vec<usize> {
    let rank = |part: &Part| match part.choice {
        Choice::Plain => 0,
        Choice::Chosen => 1,
        Choice::Named(_) => 2,
    };
    let highest = parts.iter().map(rank).max();
    (0..parts.len()).filter(|&place| Some(rank(&parts[place])) == highest).collect()
}

/// One item as itself, and any other number as a tuple.
pub fn tuple(items: &[String]) -> String {
    if let [only] = items { only.clone() } else { format!("({})", items.join(", ")) }
}
