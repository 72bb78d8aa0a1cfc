//! What is left to do after the import.

use super::Import;
use super::grmtools::Action;
use crate::commands::import::draft::Draft;
use crate::examine::{Conflict, ConflictKind};
use crate::read::Format;
use crate::read::bnf::Spelling;
use crate::text::count;
use sentential_core::grammar::ProductionId;
use std::collections::BTreeSet;

impl<'a> Import<'a> {
    pub fn advise(&self, draft: &mut Draft<'a>, actions: &[Option<Action>]) {
        let tokens = &self.spellings.tokens;
        let stand_ins = tokens.iter().filter(|token| token.is_stand_in).count();
        if stand_ins > 0 {
            draft.advise(format!(
                "Give each `token` line its real literal or regex; for now it matches its own name \
                 or alias ({}).",
                count(stand_ins, "token")
            ));
        }
        let Some(details) = self.details() else { return self.advise_on_bnf(draft) };
        draft.advise(match self.lexer {
            Some(_) => "Check any regex that relies on the order of its `|`: here the longest match wins.",
            None => "Check the literals and the `skip` line against the old lexer, or keep that lexer through an `extern` block.",
        });
        draft.advise(match details.productions.iter().filter(|it| it.action.is_some()).count() {
            _ if actions.iter().any(Option::is_some) => {
                "Call the `recover_` method to have errors repaired, as lrpar does.".to_owned()
            }
            0 => "Give the rules their types and actions.".to_owned(),
            actions => format!(
                "Give the rules their types, and rewrite the {} in Rust. Each is a comment above \
                 its arm. The prologue and the epilogue are not copied.",
                count(actions, "action")
            ),
        });
        if tokens.iter().any(|token| token.spelling == "error") {
            draft.advise("Call the `recover_` method to have the `error` arms used.");
        }
        if tokens.iter().zip(&details.tokens).any(|(it, names)| names.is_end && it.text.is_some()) {
            draft.advise("Take the end-of-file token out of the arms: the end is implied after a public rule.");
        }
        self.reordered_winners(self.conflicts).into_iter().for_each(|note| draft.advise(note));
        self.precedence_notes.iter().for_each(|note| draft.advise(note));
        self.note_glr(draft, details);
    }

    fn advise_on_bnf(&self, draft: &mut Draft) {
        let Format::Bnf(details) = &self.model.format else { return };
        draft.advise("Give the rules their types and actions.");
        if details.tokens.iter().any(|token| matches!(token, Spelling::Class(_))) {
            draft.advise(
                "Turn the rules that spell out words into tokens with regexes. For now each character \
                 is a token, blanks may be skipped between them, and a longer literal wins over them.",
            );
        }
    }

    /// Gathering the blocks of each rule can change which of two reductions is the earlier.
    fn reordered_winners(&self, conflicts: &[Conflict]) -> Vec<String> {
        let grammar = &self.model.grammar;
        let place = |&id: &ProductionId| (grammar.alternatives(grammar.production(id).rule)[0], id);
        let changes = conflicts
            .iter()
            .filter(|conflict| conflict.kind == ConflictKind::ReduceReduce)
            .filter_map(|conflict| {
                let winner = conflict.productions.iter().copied().min_by_key(place)?;
                (winner != conflict.productions[0]).then_some((conflict.productions[0], winner))
            });
        let name = |id: ProductionId| self.spellings.of(grammar.production(id).rule);
        let notes = changes.collect::<BTreeSet<_>>().into_iter().map(|(old, new)| {
            format!(
                "Reorder `{}` and `{}`: the first won their reduce/reduce conflict in the original, \
                 and the second wins here.",
                name(old),
                name(new)
            )
        });
        notes.collect()
    }
}
