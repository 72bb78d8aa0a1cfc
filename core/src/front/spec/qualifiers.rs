//! What a symbol can be qualified with: the gap before it, the flags for it, and a binding in a group.

use crate::diagnostic::Site;
use proc_macro2::{Ident, TokenStream};
use sentential_format::gap::Gap;
use std::fmt;

/// The gaps that a symbol's first token must not have, as a bit for each [`Gap`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct GapRule(u8);

const GAP_ATTRIBUTES: [(&str, GapRule); 4] = [
    ("joined", GapRule::only(Gap::Empty)),
    ("new_line", GapRule::only(Gap::LineBreak)),
    ("same_line", GapRule::all_but(Gap::LineBreak)),
    ("spaced", GapRule::all_but(Gap::Empty)),
];

impl GapRule {
    const IMPOSSIBLE: Self = Self(0b111);

    pub const fn all_but(gap: Gap) -> Self {
        Self(1 << gap as u8)
    }

    const fn only(gap: Gap) -> Self {
        Self(Self::IMPOSSIBLE.0 ^ Self::all_but(gap).0)
    }

    /// The rule of the attribute with this name.
    pub fn named(name: &str) -> Option<Self> {
        GAP_ATTRIBUTES.iter().find(|it| it.0 == name).map(|it| it.1)
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn allows(self, gap: Gap) -> bool {
        self.0 & Self::all_but(gap).0 == 0
    }

    pub fn is_impossible(self) -> bool {
        self == Self::IMPOSSIBLE
    }

    /// Whether it can only be checked on a text, and not on spans alone.
    pub fn needs_lines(self) -> bool {
        self.allows(Gap::WithinLine) != self.allows(Gap::LineBreak)
    }
}

/// The fewest attributes that say it.
impl fmt::Display for GapRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut said = Self::default();
        for (name, rule) in GAP_ATTRIBUTES {
            if self.and(rule) == *self && said.and(rule) != said {
                write!(f, "{}#[{name}]", if said == Self::default() { "" } else { " " })?;
                said = said.and(rule);
            }
        }
        Ok(())
    }
}

/// The most flags in a grammar.
pub const MAX_FLAGS: usize = u64::BITS as usize;

/// Some flags, as a bit for each.
pub type FlagSet = u64;

/// `<+A, -B>`. No flag is in both sets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FlagChange {
    pub set: FlagSet,
    pub cleared: FlagSet,
}

impl FlagChange {
    pub fn apply(self, flags: FlagSet) -> FlagSet {
        flags & !self.cleared | self.set
    }

    /// This change, followed by `inner`.
    pub fn then(self, inner: Self) -> Self {
        Self { set: inner.apply(self.set), cleared: self.cleared & !inner.set | inner.cleared }
    }

    /// A rule's name with the change among its arguments, as in `list<expr, +A>`.
    pub fn spell(self, rule: &str, names: &[String]) -> String {
        let signed = names.iter().enumerate().filter_map(|(index, name)| {
            let sign = [(self.set, '+'), (self.cleared, '-')]
                .into_iter()
                .find(|it| it.0 >> index & 1 == 1)?
                .1;
            Some(format!("{sign}{name}"))
        });
        match (Vec::from_iter(signed).join(", "), rule.strip_suffix('>')) {
            (changes, _) if changes.is_empty() => rule.to_owned(),
            (changes, Some(open)) => format!("{open}, {changes}>"),
            (changes, None) => format!("{rule}<{changes}>"),
        }
    }
}

/// What a `#[when]` asks of the flags. `F` is a flag's name, or its index once that is resolved.
#[derive(Clone, Debug)]
pub enum When<F = usize> {
    Flag(F),
    Not(Box<Self>),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl When {
    pub fn holds(&self, flags: FlagSet) -> bool {
        match self {
            Self::Flag(index) => flags >> index & 1 == 1,
            Self::Not(inner) => !inner.holds(flags),
            Self::All(parts) => parts.iter().all(|it| it.holds(flags)),
            Self::Any(parts) => parts.iter().any(|it| it.holds(flags)),
        }
    }

    /// The flags that it mentions.
    pub fn flags(&self) -> FlagSet {
        match self {
            Self::Flag(index) => 1 << index,
            Self::Not(inner) => inner.flags(),
            Self::All(parts) | Self::Any(parts) => parts.iter().fold(0, |all, it| all | it.flags()),
        }
    }

    pub fn spell(&self, names: &[String]) -> String {
        let list =
            |parts: &[Self]| Vec::from_iter(parts.iter().map(|it| it.spell(names))).join(", ");
        match self {
            Self::Flag(index) => names[*index].clone(),
            Self::Not(inner) => format!("not({})", inner.spell(names)),
            Self::All(parts) => format!("all({})", list(parts)),
            Self::Any(parts) => format!("any({})", list(parts)),
        }
    }
}

/// The binding of a symbol inside a group.
#[derive(Clone, Debug)]
pub struct InnerBinding {
    /// The variable for its value, which a tree's view also has a method for.
    pub name: Option<(Ident, Site)>,
    /// `x` or `mut x`. This and the next are `None` in an arm that has no action.
    pub pattern: Option<TokenStream>,
    pub span: Option<Ident>,
    /// Its field in the node of its arm, or zero.
    pub field: u16,
}
