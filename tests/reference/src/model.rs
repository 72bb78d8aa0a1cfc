//! A grammar as data. Every rule gives a node, which shows its arm's label and all that the arm
//! binds.

#[derive(Clone, Debug, Default)]
pub struct Grammar {
    /// Tokens and skips. A token is known by its index here.
    pub patterns: Vec<Pattern>,
    pub rules: Vec<Rule>,
    pub entry: usize,
    pub has_prefix: bool,
    pub has_tree: bool,
    pub layout: Option<Layout>,
    /// The parser gets each text as [`Grammar::encode`] gives it.
    pub is_bytes: bool,
    /// Ways to write the grammar that must not change its meaning.
    pub uses_pieces: bool,
    pub uses_cfg: bool,
    /// Precedence lines, the loosest first. Only operator arms use their tokens, and they may use
    /// others too.
    pub levels: Vec<(Associativity, Vec<usize>)>,
    /// The soft operators that each stack of a fork takes whole or splits by itself. Where they or
    /// their pieces can come, the arms that share a stack must have begun with the same symbols.
    pub split_operators: Vec<usize>,
    pub ignore_case: bool,
    pub max_depth: Option<usize>,
    /// The two tokens around every recursion, if there are such. Only then is depth worked out.
    pub brackets: Option<[usize; 2]>,
    /// Each character but a blank is a token of another lexer, for which `?` is an error.
    pub is_extern: bool,
    /// How many flags it declares.
    pub flags: usize,
}

/// The flags that are set, as a bit for each.
pub type Flags = u8;

/// The condition of a `#[when]`.
#[derive(Clone, Debug)]
pub enum When {
    Flag(usize),
    Not(Box<When>),
    All(Vec<When>),
    Any(Vec<When>),
}

/// What `x<+A, -B>` does to the flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FlagChange {
    pub set: Flags,
    pub cleared: Flags,
}

/// A gap attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum GapRule {
    SameLine,
    NewLine,
    Joined,
    Spaced,
}

/// The conditions of an implied token. Without any, it may stand in front of every token.
#[derive(Clone, Copy, Debug)]
pub struct Implied {
    pub at_new_line: bool,
    pub at_end: bool,
    pub before: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub newline: usize,
    /// `indent` and `dedent`.
    pub blocks: Option<[usize; 2]>,
    pub brackets: Vec<[usize; 2]>,
}

#[derive(Clone, Debug)]
pub struct Pattern {
    pub matcher: Matcher,
    pub other_spelling: Option<Matcher>,
    pub guard: Option<Guard>,
    /// For a skip.
    pub has_action: bool,
    pub then: Option<Then>,
    pub role: Role,
    pub is_soft: bool,
    pub priority: i32,
    /// Mode 0 is the default.
    pub modes: Vec<usize>,
    pub change: Option<ModeChange>,
}

#[derive(Clone, Copy, Debug)]
pub enum Matcher {
    Literal(&'static str),
    /// Sets of characters in a row, each with how often it comes at least and at most.
    Regex(&'static [(&'static str, usize, usize)]),
    Delimited {
        open: &'static str,
        close: &'static str,
        is_nested: bool,
    },
    /// A match of this token, where [`holds`] says so.
    Conditional(usize),
    /// A token that the layout makes.
    Layout,
    Implied(Implied),
}

#[derive(Clone, Copy, Debug)]
pub enum Guard {
    Short,
    BeforeBlank,
    AtEvenOffset,
}

/// The condition of `token`, on a text of this length after so many actions of tokens.
pub fn holds(token: usize, length: usize, token_actions: usize) -> bool {
    (token + length + token_actions).is_multiple_of(2)
}

/// A function's name, and the function.
pub type Then = (&'static str, fn(&str, &str) -> Option<usize>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Skip,
    /// A literal that only arms mention.
    Undeclared,
    Named,
    /// Named, and with an action that makes a node.
    Converted,
}

#[derive(Clone, Copy, Debug)]
pub enum ModeChange {
    Push(usize),
    Pop,
    Switch(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    NonAssoc,
    /// A `precedence` line, which leaves the conflicts within its level to a fork.
    Unspecified,
}

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub is_inline: bool,
    /// It has one parameter.
    pub is_template: bool,
    pub arms: Vec<Arm>,
}

#[derive(Clone, Debug, Default)]
pub struct Arm {
    pub parts: Vec<Part>,
    /// Without one, it has one symbol that is no literal, and that gives a node.
    pub has_action: bool,
    pub binds_span: bool,
    pub operator: Option<Operator>,
    pub forks: bool,
    pub weight: i32,
    /// The number of the kind in its `#[node]`.
    pub node: Option<usize>,
    pub when: Option<When>,
}

/// An arm of two or three parts: a token or a choice of tokens, and its own rule beside that.
#[derive(Clone, Copy, Debug)]
pub struct Operator {
    pub has_left: bool,
    pub has_right: bool,
    /// `#[prec]`.
    pub precedence: Option<usize>,
    /// `#[prefer]`.
    pub prefers_shift: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub term: Term,
    pub binds_value: bool,
    pub binds_span: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// A token by its name.
    Token(usize),
    /// A token by its text.
    Literal(usize),
    Rule(usize),
    Instance(usize, Box<Term>),
    Parameter,
    Error,
    Optional(Box<Term>),
    List {
        item: Box<Term>,
        separator: Option<Box<Term>>,
        may_be_empty: bool,
        may_trail: bool,
    },
    Group(Vec<Vec<Term>>),
    /// `!`, in front of a choice of one or two tokens each.
    Not(Vec<Vec<Term>>),
    Gapped(GapRule, Box<Term>),
    /// A rule or an instance, with other flags.
    Flagged(FlagChange, Box<Term>),
    /// `any<NAME>`.
    Any(usize),
    /// A symbol within a group, with the number of its variable.
    Bound(usize, Box<Term>),
}

impl When {
    pub fn holds(&self, flags: Flags) -> bool {
        match self {
            Self::Flag(flag) => flags >> flag & 1 == 1,
            Self::Not(inner) => !inner.holds(flags),
            Self::All(all) => all.iter().all(|it| it.holds(flags)),
            Self::Any(all) => all.iter().any(|it| it.holds(flags)),
        }
    }
}

impl FlagChange {
    pub fn applied_to(self, flags: Flags) -> Flags {
        flags & !self.cleared | self.set
    }
}

impl Arm {
    pub fn is_there(&self, flags: Flags) -> bool {
        self.when.as_ref().is_none_or(|when| when.holds(flags))
    }

    /// The variables that are bound inside its groups, in the order in which they first appear.
    pub fn variables(&self) -> Vec<usize> {
        self.parts.iter().flat_map(|part| part.term.variables()).collect()
    }
}

impl Grammar {
    /// As an error lists it.
    pub fn token_name(&self, token: usize) -> String {
        match (self.patterns[token].role, self.patterns[token].matcher) {
            (Role::Undeclared, Matcher::Literal(text)) if self.encode(text) != text.as_bytes() => {
                format!("`{}`", self.encode(text).escape_ascii())
                    .replace("e9", "E9")
                    .replace("ff", "FF")
            }
            (Role::Undeclared, Matcher::Literal(text)) => {
                format!("`{}`", text.replace('\n', "\\n"))
            }
            _ => format!("T{token}"),
        }
    }

    /// For a parser of bytes, two ASCII characters stand for bytes that UTF-8 would not have there.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let encode = |byte: u8| match byte {
            b'c' if self.is_bytes => 0xE9,
            b',' if self.is_bytes => 0xFF,
            _ => byte,
        };
        text.bytes().map(encode).collect()
    }

    /// The tokens that a match of `base` is tried as, before it stays what it is.
    pub fn conditionals(&self, base: usize) -> Vec<usize> {
        let is_for = |&it: &usize| matches!(self.patterns[it].matcher, Matcher::Conditional(own) if own == base);
        (0..self.patterns.len()).filter(is_for).collect()
    }

    pub fn has_conditions(&self) -> bool {
        self.patterns.iter().any(|it| matches!(it.matcher, Matcher::Conditional(_)))
    }

    /// The implied tokens, in the order of their declarations.
    pub fn implied(&self) -> Vec<(usize, Implied)> {
        let implied = |(token, pattern): (usize, &Pattern)| match pattern.matcher {
            Matcher::Implied(conditions) => Some((token, conditions)),
            _ => None,
        };
        self.patterns.iter().enumerate().filter_map(implied).collect()
    }

    /// Whether the token never has any text.
    pub fn is_empty_token(&self, token: usize) -> bool {
        matches!(self.patterns[token].matcher, Matcher::Implied(_))
            || self.layout.iter().flat_map(|it| it.blocks).any(|it| it.contains(&token))
    }

    pub fn has_forks(&self) -> bool {
        self.rules.iter().flat_map(|rule| &rule.arms).any(|arm| arm.forks)
    }

    /// Whether any arm has `wanted` in it.
    pub fn mentions(&self, wanted: &Term) -> bool {
        let mut parts = self.rules.iter().flat_map(|rule| &rule.arms).flat_map(|arm| &arm.parts);
        parts.any(|part| part.term.contains(wanted))
    }
}

impl Rule {
    /// Whether it makes no node of a syntax tree, but for its marked arms.
    pub fn is_hidden(&self) -> bool {
        self.is_inline || self.is_template
    }
}

impl Term {
    pub fn contains(&self, wanted: &Self) -> bool {
        self == wanted || self.children().into_iter().any(|it| it.contains(wanted))
    }

    pub fn children(&self) -> Vec<&Self> {
        match self {
            Self::Instance(_, inner)
            | Self::Optional(inner)
            | Self::Gapped(_, inner)
            | Self::Flagged(_, inner)
            | Self::Bound(_, inner) => vec![inner],
            Self::List { item, separator, .. } => {
                [&**item].into_iter().chain(separator.as_deref()).collect()
            }
            Self::Group(choices) | Self::Not(choices) => choices.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    /// Without its gap attributes, its flags and its binding.
    pub fn bare(&self) -> &Self {
        match self {
            Self::Gapped(_, inner) | Self::Flagged(_, inner) | Self::Bound(_, inner) => {
                inner.bare()
            }
            _ => self,
        }
    }

    /// Whether a sequence leaves its value out, where other symbols have one.
    pub fn is_silent(&self) -> bool {
        matches!(self.bare(), Self::Literal(_) | Self::Not(_))
    }

    /// Those that are bound within it, in the order in which they first appear.
    pub fn variables(&self) -> Vec<usize> {
        let mut all = if let Self::Bound(own, _) = *self { vec![own] } else { Vec::new() };
        for variable in self.children().into_iter().flat_map(Self::variables) {
            all.extend((!all.contains(&variable)).then_some(variable));
        }
        all
    }

    /// With `argument` for the parameter.
    pub fn applied(&self, argument: Option<&Self>) -> Self {
        let inner = |term: &Self| Box::new(term.applied(argument));
        match self {
            Self::Parameter => argument.expect("a template's argument").clone(),
            Self::Instance(rule, term) => Self::Instance(*rule, inner(term)),
            Self::Optional(term) => Self::Optional(inner(term)),
            Self::Gapped(rule, term) => Self::Gapped(*rule, inner(term)),
            Self::Flagged(change, term) => Self::Flagged(*change, inner(term)),
            Self::Bound(variable, term) => Self::Bound(*variable, inner(term)),
            &Self::List { ref item, ref separator, may_be_empty, may_trail } => Self::List {
                item: inner(item),
                separator: separator.as_deref().map(inner),
                may_be_empty,
                may_trail,
            },
            Self::Group(choices) => Self::Group(
                choices.iter().map(|terms| terms.iter().map(|it| *inner(it)).collect()).collect(),
            ),
            _ => self.clone(),
        }
    }
}

/// The positions in `terms`, one of a group's `choices`, whose values the group gives.
pub fn valued(terms: &[Term], choices: &[Vec<Term>]) -> Vec<usize> {
    let others = |terms: &[Term]| -> Vec<usize> {
        (0..terms.len()).filter(|&at| !terms[at].is_silent()).collect()
    };
    let symbols = |terms: &[Term]| -> Vec<usize> {
        (0..terms.len()).filter(|&at| !matches!(terms[at], Term::Not(_))).collect()
    };
    let all_give_one = choices.iter().all(|it| symbols(it).len() == 1 || !others(it).is_empty());
    if symbols(terms).len() == 1 && all_give_one { symbols(terms) } else { others(terms) }
}
