//! Explains conflicts.

pub(crate) mod words;

use crate::descent::{Choice, Descent};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, ProductionId, TokenId};
use crate::lr::{Conflict, Table};
use crate::options::Algorithm;
use crate::origins::Origins;
use words::Words;

#[derive(Clone, Debug)]
pub struct Explanation {
    production: ProductionId,
    token: TokenId,
}

pub fn lr(_: &Table<'_>, conflicts: &[Conflict], _: &Origins, _: Algorithm) -> Vec<Explanation> {
    let explain =
        |found: &Conflict| Explanation { production: found.reductions[0], token: found.token };
    conflicts.iter().map(explain).collect()
}

pub fn ll(_: &Grammar, descent: &Descent, _: &Origins, _: Algorithm) -> Vec<Explanation> {
    let explanations = descent.conflicts.iter().map(|found| {
        let (Choice::Read { production, .. }
        | Choice::Finish { production, .. }
        | Choice::Leave { production, .. }) = found.choices[0];
        Explanation { production, token: found.token }
    });
    explanations.collect()
}

pub fn diagnostics(
    grammar: &Grammar,
    origins: &Origins,
    explanations: &[Explanation],
) -> Vec<Diagnostic> {
    let words = Words { grammar, origins };
    let errors = explanations.iter().map(|found| {
        Diagnostic::error(
            words.site(found.production),
            format!("conflict on {}", words.token(found.token)),
        )
    });
    errors.collect()
}

pub(crate) fn left_recursion(
    grammar: &Grammar,
    origins: &Origins,
    cycles: &[Vec<ProductionId>],
) -> Vec<Diagnostic> {
    let words = Words { grammar, origins };
    let errors = cycles.iter().map(|cycle| {
        words.cycle_error(
            cycle,
            format!("left recursion: {}", words.cycle(cycle)),
            "the cycle".to_owned(),
        )
    });
    errors.collect()
}
