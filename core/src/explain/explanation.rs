//! One cause of conflicts, as data.

use super::causes::ItemConflict;
use super::search::Example;
use super::{Derivation, Fix};
use crate::collections::distinct;
use crate::grammar::{Grammar, ProductionId, StateId, TokenId};
use crate::machine::options::Algorithm;

#[derive(Clone, Debug)]
pub struct Explanation {
    pub kind: Kind,
    /// The algorithm that has the conflict.
    pub algorithm: Algorithm,
    /// The token that comes next in the example.
    pub token: TokenId,
    /// The two ways on from the point of decision. One that ends a production comes first.
    pub derivations: [ItemDerivation; 2],
    pub evidence: Evidence,
    /// The best comes first, and any that is known to lose inputs comes last.
    pub fixes: Vec<Fix>,
    /// Whether every fix that was worth trying was tried, before the work budget ran out.
    pub tried_all_fixes: bool,
    /// The conflicts that have this cause, in order. Each has a column of its token.
    pub conflicts: Vec<(StateId, TokenId)>,
    /// The productions that those conflicts would end, or under LL choose between, in order.
    pub productions: Vec<ProductionId>,
}

impl Explanation {
    /// The tokens of its conflicts, each once whatever its gap.
    pub(super) fn tokens(&self, grammar: &Grammar) -> Vec<TokenId> {
        distinct(self.conflicts.iter().map(|&(_, column)| grammar.columns().base(column)).collect())
    }

    pub(super) fn without_fixes(
        cause: &[ItemConflict],
        example: Example<'_>,
        algorithm: Algorithm,
    ) -> Self {
        Self {
            kind: example.conflict.kind,
            algorithm,
            token: example.conflict.token,
            derivations: example.derivations,
            evidence: example.evidence,
            fixes: Vec::new(),
            tried_all_fixes: false,
            conflicts: distinct(cause.iter().map(|it| (it.state, it.column)).collect()),
            productions: deciding_productions(cause),
        }
    }
}

fn deciding_productions(cause: &[ItemConflict]) -> Vec<ProductionId> {
    let mut productions = Vec::new();
    for conflict in cause {
        productions.extend(conflict.first.production);
        if matches!(conflict.kind, Kind::ReduceReduce | Kind::FirstFirst) {
            productions.extend(conflict.second[0].production);
        }
    }
    distinct(productions)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
    FirstFirst,
    FirstFollow,
}

/// What the two derivations have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// They derive the same symbols from the same rule, so the grammar is ambiguous.
    Ambiguous,
    /// They agree up to the point and the token after it. Nothing is known about ambiguity.
    SharedPrefix,
    /// Each has a context of its own, which the algorithm may fail to tell from the other's.
    Separate,
}

#[derive(Clone, Debug)]
pub struct ItemDerivation {
    pub step: Decision,
    /// The production that the point is in; `None` after a whole start rule.
    pub production: Option<ProductionId>,
    /// How many of its symbols are before the point.
    pub position: usize,
    pub derivation: Derivation,
}

/// What a reading does at the point of decision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Decision {
    /// The token begins the rest of the production: a shift.
    Continue,
    /// The production ends, and the token follows it: a reduction.
    End,
    /// LL only: the left-recursive rule before the point ends, and its caller goes on.
    Return,
    /// The input ends.
    Accept,
}
