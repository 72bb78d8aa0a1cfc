//! A choice between moves, as seen from a state on the way to it.

use crate::grammar::{Resolution, TokenId, TokenSet};

/// Which differences between two contexts keep their states apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lr) enum Distinguish {
    /// The move that wins, when a shift beats reductions and an earlier reduction a later one.
    Decisions,
    /// All the moves that precedence leaves.
    AllMoves,
}

/// The paper has an annotation for each token. Here tokens that are treated alike share one, which
/// divides the work for an expression grammar by its number of operators.
pub(super) struct Annotation {
    pub choice: Choice,
    pub tokens: TokenSet,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    pub shift: bool,
    /// In the order of their productions.
    pub reductions: Vec<Contribution>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Contribution {
    pub against_shift: AgainstShift,
    /// The reduction takes part if one of these kernel items has the token; always, if `None`.
    pub depends_on: Option<Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum AgainstShift {
    Open,
    Loses,
    Wins,
    Forbids,
}

impl From<Option<Resolution>> for AgainstShift {
    fn from(resolution: Option<Resolution>) -> Self {
        match resolution {
            None => Self::Open,
            Some(Resolution::Shift) => Self::Loses,
            Some(Resolution::Reduce) => Self::Wins,
            Some(Resolution::Error) => Self::Forbids,
        }
    }
}

/// What is left of a choice. If two contexts have the same outcome, so has their union.
#[derive(Default, PartialEq, Eq)]
pub(super) struct Outcome {
    shift: bool,
    /// The reduction that made the token an error. Contexts that differ in it stay apart, as the
    /// reductions after it would count as conflicts.
    forbidden_by: Option<usize>,
    reductions: Vec<usize>,
}

impl Outcome {
    /// The token cannot occur here, so this context can merge with any other.
    pub fn is_void(&self) -> bool {
        *self == Self::default()
    }
}

impl Choice {
    /// The outcome when the kernel items have these lookaheads.
    pub fn outcome_for(
        &self,
        token: TokenId,
        kernel: &[TokenSet],
        distinguish: Distinguish,
    ) -> Outcome {
        self.outcome(distinguish, |_, items| items.iter().any(|&item| kernel[item].contains(token)))
    }

    /// Whether the outcome is the same whatever the lookaheads are.
    pub fn is_stable(&self, distinguish: Distinguish) -> bool {
        let least = self.outcome(distinguish, |_, _| false);
        (0..self.reductions.len()).all(|added| {
            self.reductions[added].depends_on.is_none()
                || self.outcome(distinguish, |index, _| index == added) == least
        })
    }

    fn outcome(
        &self,
        distinguish: Distinguish,
        takes_part: impl Fn(usize, &[usize]) -> bool,
    ) -> Outcome {
        let mut outcome = Outcome { shift: self.shift, ..Outcome::default() };
        for (index, reduction) in self.reductions.iter().enumerate() {
            if reduction.depends_on.as_ref().is_some_and(|items| !takes_part(index, items)) {
                continue;
            }
            match reduction.against_shift {
                AgainstShift::Loses if outcome.shift => {}
                AgainstShift::Forbids if outcome.shift => {
                    (outcome.shift, outcome.forbidden_by) = (false, Some(index));
                }
                verdict => {
                    outcome.shift &= verdict != AgainstShift::Wins;
                    outcome.reductions.push(index);
                }
            }
        }
        if distinguish == Distinguish::Decisions {
            outcome.reductions.truncate(usize::from(!outcome.shift));
        }
        outcome
    }
}
