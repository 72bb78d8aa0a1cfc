//! What is left to do after the import.

use super::Import;
use super::actions::Action;
use crate::commands::import::draft::{Draft, Place};
use crate::examine::ConflictKind;
use crate::read::Format;
use crate::read::bnf::Spelling;
use crate::text::count;
use sentential_core::grammar::{ProductionId, Symbol};

const ORDERED_CHOICE: &str =
    "Check any regex that relies on the order of its `|`: here the longest match wins.";
const OLD_LEXER: &str = "Check the literals and the `skip` line against the old lexer, or keep \
    that lexer through an `extern` block.";
const END_TOKEN: &str =
    "Take the end-of-file token out of the arms: the end is implied after a public rule.";
const CHARACTERS: &str = "Turn the rules that spell out words into tokens with regexes. For now \
    each character is a token, blanks may be skipped between them, and a longer literal wins.";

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
        draft.advise(if self.lexer.is_some() { ORDERED_CHOICE } else { OLD_LEXER });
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
        let grammar = &self.model.grammar;
        let is_end = |symbol: &Symbol| matches!(symbol, Symbol::Token(it) if details.tokens[it.index()].is_end);
        for id in
            grammar.productions().filter(|&id| grammar.production(id).symbols.iter().any(is_end))
        {
            draft.note_at(self.place_of(id), END_TOKEN);
        }
        for &id in &self.regained_precedence {
            let note = format!(
                "Check `{}`: the original took the precedence off an arm, which here has that of \
                 its last token.",
                grammar.name(grammar.production(id).rule)
            );
            draft.note_at(self.place_of(id), note);
        }
        for range in &details.ignored {
            draft.note_at(Place::new(self.source, range.start), "This declaration is left out.");
        }
        self.note_reordered_winners(draft);
        self.note_glr(draft, details);
    }

    fn advise_on_bnf(&self, draft: &mut Draft) {
        let Format::Bnf(details) = &self.model.format else { return };
        draft.advise("Give the rules their types and actions.");
        if details.tokens.iter().any(|token| matches!(token, Spelling::Class(_))) {
            draft.advise(CHARACTERS);
        }
    }

    /// Gathering the blocks of each rule can change which of two reductions is the earlier.
    fn note_reordered_winners(&self, draft: &mut Draft<'a>) {
        let grammar = &self.model.grammar;
        let place = |&id: &ProductionId| (grammar.alternatives(grammar.production(id).rule)[0], id);
        let changes = self
            .conflicts
            .iter()
            .filter(|conflict| conflict.kind == ConflictKind::ReduceReduce)
            .filter_map(|conflict| {
                let winner = conflict.productions.iter().copied().min_by_key(place)?;
                (winner != conflict.productions[0]).then_some((conflict.productions[0], winner))
            });
        let name = |id: ProductionId| self.spellings.of(grammar.production(id).rule);
        for (old, new) in changes {
            let note = format!(
                "Reorder `{}` and `{}`: the first won their reduce/reduce conflict in the \
                 original, and the second wins here.",
                name(old),
                name(new)
            );
            draft.note_at(self.place_of(old), note);
        }
    }
}
