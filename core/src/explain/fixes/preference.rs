//! Marks that make one side of an ambiguity always win.

use super::precedence::fresh_name;
use super::{Checker, arms, edit};
use crate::collections::distinct;
use crate::diagnostic::notation::Notation;
use crate::explain::causes::ItemConflict;
use crate::explain::search::Example;
use crate::explain::{Edit, Fix, Kind, Line, Mark, Place};
use crate::grammar::{Associativity, Prefer, ProductionId, TokenId};

impl Checker<'_> {
    /// A preference that loses no input, if one is found, and the first that does.
    pub(super) fn by_preference(
        &mut self,
        cause: &[ItemConflict],
        example: &Example<'_>,
    ) -> Vec<Fix> {
        let endings = distinct(cause.iter().flat_map(ItemConflict::endings).collect());
        let edits = match example.conflict.kind {
            Kind::ShiftReduce | Kind::FirstFollow => {
                let tokens = distinct(cause.iter().map(|conflict| conflict.token).collect());
                [(1, Prefer::Shift), (0, Prefer::Reduce)].map(|(reading, prefer)| {
                    let edit = match self.origins.notation {
                        Notation::Macro => self.prefer(prefer, &endings),
                        _ => self.as_precedence(prefer, &endings, &tokens),
                    };
                    (reading, edit)
                })
            }
            Kind::ReduceReduce if self.origins.notation == Notation::Macro => {
                [0, 1].map(|reading| {
                    let [winner, loser] =
                        [reading, 1 - reading].map(|side| example.derivations[side].production);
                    let rule = |id| self.grammar.production(id).rule;
                    let mut winners = endings.clone();
                    winners.retain(|&id| Some(id) == winner || Some(rule(id)) != loser.map(rule));
                    (reading, self.prefer(Prefer::Reduce, &winners))
                })
            }
            _ => return Vec::new(),
        };
        let mut fixes = Vec::new();
        for (reading, edit) in edits {
            let Some(fix) = edit.and_then(|edit| self.check(edit, cause)) else { continue };
            let fix = Fix { reading: Some(reading), ..fix };
            if !fix.loses_inputs() {
                fixes.insert(0, fix);
                break;
            } else if fixes.is_empty() {
                fixes.push(fix);
            }
        }
        fixes
    }

    pub(super) fn prefer(&self, prefer: Prefer, endings: &[ProductionId]) -> Option<Edit> {
        let arms = arms(self.grammar, self.origins, endings.to_vec());
        let reached = edit::expansions(self.origins, &arms);
        let is_free = reached.iter().all(|&id| self.grammar.production(id).prefer.is_none());
        (is_free && !arms.is_empty())
            .then(|| Edit { marks: vec![(Mark::Prefer(prefer), arms)], ..Edit::default() })
    }

    /// Yacc has no preferences. There the loser goes on a first line, and the winner on a last.
    fn as_precedence(
        &self,
        prefer: Prefer,
        endings: &[ProductionId],
        tokens: &[TokenId],
    ) -> Option<Edit> {
        let grammar = self.grammar;
        let is_free = |token: TokenId| grammar.precedence(token).is_none();
        let mut arms = arms(grammar, self.origins, endings.to_vec());
        arms.retain(|&id| grammar.production(id).precedence_token.is_none_or(is_free));
        let name = fresh_name(grammar, if prefer == Prefer::Shift { "LOW" } else { "HIGH" });

        let first =
            edit::existing_lines(grammar).first().map_or(Place::Last, |it| Place::Above(it[0]));
        let mut lines =
            [first, Place::Last].map(|it| Line::new(it, Associativity::Unspecified, Vec::new()));
        let winner = usize::from(prefer == Prefer::Reduce);
        lines[winner].name = (!arms.is_empty()).then(|| name.clone());
        lines[1 - winner].tokens = tokens.iter().copied().filter(|&token| is_free(token)).collect();
        let mut edit = Edit { lines: lines.into(), ..Edit::default() };
        edit.lines.retain(|line| !line.tokens.is_empty() || line.name.is_some());
        edit.marks.extend((!arms.is_empty()).then_some((Mark::Precedence(name), arms)));
        (!edit.lines.is_empty() && !tokens.contains(&TokenId::END)).then_some(edit)
    }
}
