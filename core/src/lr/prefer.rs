//! `#[prefer(reduce)]` among reductions. It comes after precedence and after any further lookahead.

use super::{Conflict, Table};
use crate::grammar::{Prefer, ProductionId};

impl Table<'_> {
    /// The reduction that wins the conflict, if just one is preferred.
    pub(crate) fn preferred_in(&self, conflict: &Conflict) -> Option<ProductionId> {
        let is_preferred = |id: &_| self.grammar.production(*id).prefer == Some(Prefer::Reduce);
        let mut preferred = conflict.reductions.iter().copied().filter(is_preferred);
        let applies = !(conflict.shift || self.grammar.keeps_earliest_reduction);
        preferred.next().filter(|_| applies && preferred.next().is_none())
    }

    /// Settles those of the `open` conflicts that have a winner, and takes them off both lists.
    pub(crate) fn apply_preferences(&mut self, open: &mut Vec<Conflict>) {
        let mut cells = Vec::new();
        open.retain(|conflict| {
            let Some(winner) = self.preferred_in(conflict) else { return true };
            for (production, tokens) in &mut self.rows[conflict.state.index()].reductions {
                if *production != winner {
                    tokens.remove(conflict.token);
                }
            }
            self.preferred.push((winner, conflict.token));
            cells.push((conflict.state, conflict.token));
            false
        });
        self.conflicts.retain(|it| cells.binary_search(&(it.state, it.token)).is_err());
    }
}
