//! A count of conflicts or a `#[prefer]` may have been written for tails that end with their
//! sequence. Such a grammar is still accepted, as is one that builds only with those tails.

use crate::front::lower::{Lowered, TailEnd, lower};
use crate::front::spec::Spec;
use crate::machine::options::Options;
use crate::machine::quiet::count_conflicts;

pub fn allow_for(spec: &Spec, lowered: &mut Lowered, options: &mut Options) {
    let rests_on_cuts = options.conflicts.is_some() || options.max_depth.is_some();
    if !(lowered.has_extended_tails || rests_on_cuts && lowered.has_tails()) {
        return;
    }
    if lowered.has_extended_tails {
        // A declaration that has lost its conflict draws no warning.
        lowered.origins.tokens.iter_mut().for_each(|token| token.precedence_site = None);
        lowered.origins.productions.iter_mut().for_each(|arm| arm.prefer_site = None);
        lowered.origins.forks.iter_mut().for_each(|fork| fork.allows_unused = true);
    }
    let count = |it: &Lowered| count_conflicts(&it.grammar, &it.origins, spec.options.algorithm);
    let declared = options.conflicts.unwrap_or_default();
    let (declared, found) = (Some((declared.shift_reduce, declared.reduce_reduce)), count(lowered));
    if found == declared {
        return;
    }
    let short = lower(spec, TailEnd::Sequence, &mut Vec::new());
    if count(&short) == declared {
        match (&mut options.conflicts, found) {
            (Some(expected), Some(found)) => {
                (expected.shift_reduce, expected.reduce_reduce) = found
            }
            _ => *lowered = short,
        }
    }
}
