//! What `!X` and the gap attributes forbid, as sequences that are struck off token by token.

use crate::model::{GapRule, Grammar, Term};

/// What lies in front of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    Empty,
    WithinLine,
    LineBreak,
}

impl Gap {
    pub const ALL: [Self; 3] = [Self::Empty, Self::WithinLine, Self::LineBreak];

    /// The gap in front of `start`, where the last token with any text has ended at `before`.
    pub fn of(text: &str, before: Option<usize>, start: usize) -> Self {
        match before.map(|before| &text[before..start.max(before)]) {
            Some("") => Self::Empty,
            Some(gap) if !gap.contains(['\n', '\r', '\u{2028}', '\u{2029}']) => Self::WithinLine,
            _ => Self::LineBreak,
        }
    }

    fn meets(self, rule: GapRule) -> bool {
        match rule {
            GapRule::SameLine => self != Self::LineBreak,
            GapRule::NewLine => self == Self::LineBreak,
            GapRule::Joined => self == Self::Empty,
            GapRule::Spaced => self != Self::Empty,
        }
    }
}

/// A token, and the gap in front of it.
pub type Seen = (usize, Gap);

/// For each gap, a bit for each token.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SeenSet([u64; 3]);

impl SeenSet {
    pub fn of(token: usize) -> Self {
        Self([1 << token; 3])
    }

    /// The tokens of a term after `!`.
    fn of_term(term: &Term) -> Self {
        match term {
            Term::Token(token) | Term::Literal(token) => Self::of(*token),
            Term::Gapped(rule, inner) => Self::of_term(inner).where_gap(|gap| gap.meets(*rule)),
            _ => unreachable!("{term:?} is no token"),
        }
    }

    fn where_gap(self, keeps: impl Fn(Gap) -> bool) -> Self {
        Self(Gap::ALL.map(|gap| if keeps(gap) { self.0[gap as usize] } else { 0 }))
    }

    pub fn union(self, other: Self) -> Self {
        Self([0, 1, 2].map(|gap| self.0[gap] | other.0[gap]))
    }

    pub fn without(self, other: Self) -> Self {
        Self([0, 1, 2].map(|gap| self.0[gap] & !other.0[gap]))
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn contains(self, (token, gap): Seen) -> bool {
        self.0[gap as usize] >> token & 1 == 1
    }
}

/// How far a ban reaches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Reach {
    Symbol,
    /// To the end of the arm, or of the item of a list.
    Arm,
    Input,
}

/// The tokens must not go on with `first`, and then with `second` if there is one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ban {
    pub first: SeenSet,
    pub second: Option<SeenSet>,
    pub reach: Reach,
}

impl Ban {
    /// For one choice after `!`.
    pub fn of_sequence(terms: &[Term]) -> Self {
        let second = terms.get(1).map(SeenSet::of_term);
        let reach = if second.is_some() { Reach::Arm } else { Reach::Input };
        Self { first: SeenSet::of_term(&terms[0]), second, reach }
    }

    /// A token without text matches nothing, so the attribute asks nothing of it.
    pub fn of_gap(grammar: &Grammar, rule: GapRule) -> Self {
        let tokens = (0..grammar.patterns.len()).filter(|&it| !grammar.is_empty_token(it));
        let all = tokens.map(SeenSet::of).fold(SeenSet::default(), SeenSet::union);
        Self { first: all.where_gap(|gap| !gap.meets(rule)), second: None, reach: Reach::Symbol }
    }
}

/// What is left of the bans after the tokens, or `None` if the tokens break one.
pub fn after(bans: &[Ban], tokens: impl IntoIterator<Item = Seen>) -> Option<Vec<Ban>> {
    let mut left = bans.to_vec();
    for token in tokens.into_iter().take(2) {
        let met = left.iter().filter(|ban| ban.first.contains(token));
        let rest = |ban: &Ban| Some(Ban { first: ban.second?, second: None, ..*ban });
        left = met.map(rest).collect::<Option<_>>()?;
    }
    Some(left)
}
