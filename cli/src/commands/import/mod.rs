//! `sentential import`.

mod glr;
mod names;
mod write;

use super::{flush, open_sound};
use crate::args::GrammarFile;
use crate::examine::{self, Conflict, ConflictKind, Examination};
use crate::failure::Failure;
use crate::output::deliver;
use crate::read::bison::Details;
use crate::read::{Format, Model};
use crate::source::Source;
use crate::text::count;
use names::Spellings;
use sentential_core::grammar::{Grammar, ProductionId, Symbol, TokenId, TokenSet};
use sentential_core::machine::options::Algorithm;
use std::collections::BTreeSet;
use std::path::Path;

/// A grammar that is ready to be written as a `grammar!` call.
pub struct Import<'a> {
    source: &'a Source,
    model: &'a Model,
    details: &'a Details,
    spellings: Spellings,
    /// Shift/reduce and reduce/reduce.
    conflicts: (usize, usize),
    /// The tokens whose precedence settles something.
    deciding: TokenSet,
    /// Whether any conflict is left to parse time.
    has_forks: bool,
    to_do: Vec<String>,
}

pub fn run(file: &GrammarFile, output: Option<&Path>) -> Result<(), Failure> {
    let (source, mut findings, mut model) = open_sound(file)?;
    model.allow_forks(file);
    let precedence_notes = restore_default_precedence(&mut model.grammar);
    let Format::Bison(details) = &model.format else {
        return Err(Failure::usage("`import` takes a Bison or yacc file, whose name ends in `.y`"));
    };
    let examination = examine::examine_leniently(&model, &mut findings);
    flush(&source, &mut findings)?;
    let mut import = Import {
        source: &source,
        model: &model,
        details,
        spellings: Spellings::new(&model.grammar, &details.tokens),
        conflicts: examination.counts(),
        deciding: deciding_tokens(&model.grammar, &examination),
        has_forks: model.options.algorithm == Algorithm::Glr
            && examination.table.as_ref().is_some_and(|table| !table.conflicts().is_empty()),
        to_do: Vec::new(),
    };
    import.to_do = [
        import.routine_work(),
        import.reordered_winners(&examination.conflicts),
        precedence_notes,
        import.glr_notes(),
    ]
    .concat();
    deliver(output, |out| import.write(out))
}

/// `grammar!` cannot take an arm's precedence away. Returns a note for each rule that this changes.
fn restore_default_precedence(grammar: &mut Grammar) -> Vec<String> {
    let mut changed = BTreeSet::new();
    for id in grammar.productions() {
        let has_level = |token: &TokenId| grammar.precedence(*token).is_some();
        let last = last_token(grammar, id);
        if grammar.production(id).precedence_token.filter(has_level).is_none() {
            if last.filter(has_level).is_some() {
                changed.insert(grammar.production(id).rule);
            }
            grammar.set_precedence_token(id, last);
        }
    }
    let notes = changed.into_iter().map(|rule| {
        format!(
            "Check `{}`: the original took the precedence off an arm, which here has that of its \
             last token.",
            grammar.name(rule)
        )
    });
    notes.collect()
}

fn deciding_tokens(grammar: &Grammar, examination: &Examination) -> TokenSet {
    let mut tokens = grammar.token_set();
    for choice in examination.table.iter().flat_map(|table| table.settled()) {
        tokens.insert(choice.token);
        tokens
            .insert(grammar.production(choice.production).precedence_token.unwrap_or(choice.token));
    }
    tokens
}

fn last_token(grammar: &Grammar, production: ProductionId) -> Option<TokenId> {
    grammar.production(production).symbols.iter().rev().find_map(|symbol| match symbol {
        Symbol::Token(token) => Some(*token),
        Symbol::Rule(_) => None,
    })
}

impl Import<'_> {
    fn routine_work(&self) -> Vec<String> {
        let tokens = &self.spellings.tokens;
        let stand_ins = tokens.iter().filter(|token| token.is_stand_in).count();
        let actions = self.details.productions.iter().filter(|it| it.action.is_some()).count();
        let uses_end = tokens
            .iter()
            .zip(&self.details.tokens)
            .any(|(t, names)| names.is_end && t.text.is_some());
        let work = [
            (stand_ins > 0).then(|| {
                format!(
                    "Give each `token` line its real literal or regex; for now it matches its own \
                     name or alias ({}).",
                    count(stand_ins, "token")
                )
            }),
            Some("Check the literals and the `skip` line against the old lexer, or keep that lexer through an `extern` block.".to_owned()),
            Some(match actions {
                0 => "Give the rules their types and actions.".to_owned(),
                _ => format!(
                    "Give the rules their types, and rewrite the {} in Rust. Each is a comment \
                     above its arm. The prologue and the epilogue are not copied.",
                    count(actions, "action")
                ),
            }),
            tokens.iter().any(|token| token.spelling == "error").then(|| {
                "Call the `recover_` method to have the `error` arms used.".to_owned()
            }),
            uses_end.then(|| {
                "Take the end-of-file token out of the arms: the end is implied after a public rule.".to_owned()
            }),
            (self.conflicts != (0, 0)).then(|| {
                "Look at the conflicts by removing `conflicts(...)`. With it, a shift wins, and then the earliest arm.".to_owned()
            }),
        ];
        work.into_iter().flatten().collect()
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
