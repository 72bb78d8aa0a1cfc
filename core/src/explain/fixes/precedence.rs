//! Precedence lines for operators that have none, and the inlining that makes precedence apply.

use super::check::Trial;
use super::operators::{Level, Operators};
use super::{Checker, arms, edit, inlining};
use crate::collections::distinct;
use crate::diagnostic::origins::Origins;
use crate::explain::causes::ItemConflict;
use crate::explain::search::Example;
use crate::explain::{Decision, Edit, Fix, Line, Mark, Place};
use crate::grammar::{Associativity, Grammar, ProductionId, Resolution, RuleId, Symbol, TokenId};
use std::collections::BTreeMap;

impl Checker<'_> {
    pub(super) fn by_precedence(
        &mut self,
        cause: &[ItemConflict],
        example: &Example<'_>,
    ) -> Option<Fix> {
        let inline = match cause[0].operand {
            Some(_) => self.operator_rules(cause),
            None => self.operand_rules(example),
        };
        let inlined = (!inline.is_empty()).then(|| self.after_inlining(inline, cause, example));
        inlined.flatten().or_else(|| {
            let edit = propose(self.grammar, self.origins, &Vec::from_iter(cause))?;
            let trial = self.attempt(&edit)?;
            self.with_reading(edit, &trial, cause, example)
        })
    }

    /// The rules `op` in `e → e op e` and `e → op e`, which hide the arm's only tokens.
    fn operator_rules(&self, cause: &[ItemConflict]) -> Vec<RuleId> {
        let grammar = self.grammar;
        let endings = distinct(cause.iter().flat_map(ItemConflict::endings).collect());
        let rules = endings.into_iter().map(|id| grammar.production(id)).filter_map(|ending| {
            let [.., Symbol::Rule(rule), operand] = ending.symbols[..] else { return None };
            let has_token = |&id| grammar.production(id).precedence_token.is_some();
            let is_operator = ending.precedence_token.is_none()
                && operand != rule.into()
                && grammar.alternatives(rule).iter().any(has_token);
            (is_operator && edit::can_inline(grammar, self.origins, rule)).then_some(rule)
        });
        distinct(rules.collect())
    }

    /// The rules `operand` in `e → e "-" operand` with `operand → e`. They end where the operator's
    /// arm would, and have no precedence.
    fn operand_rules(&self, example: &Example<'_>) -> Vec<RuleId> {
        let (grammar, [ending, rival]) = (self.grammar, &example.derivations);
        let spine = ending.derivation.spine().into_iter().map(|id| grammar.production(id));
        let mut rules = Vec::new();
        if ending.step == Decision::End && rival.step == Decision::Continue && rival.position <= 1 {
            for production in spine.take(inlining::MAX_DEPTH + 1) {
                match production.symbols[..] {
                    [Symbol::Rule(_)]
                        if edit::can_inline(grammar, self.origins, production.rule) =>
                    {
                        rules.push(production.rule);
                    }
                    [_, .., Symbol::Rule(last)] if Some(&last) == rules.last() => {
                        return production.precedence_token.map_or_else(Vec::new, |_| rules);
                    }
                    _ => break,
                }
            }
        }
        Vec::new()
    }

    /// Inlines the rules, and gives lines to the operators that then still conflict.
    fn after_inlining(
        &mut self,
        inline: Vec<RuleId>,
        cause: &[ItemConflict],
        example: &Example<'_>,
    ) -> Option<Fix> {
        let mut edit = Edit { inline, ..Edit::default() };
        let mut trial = self.attempt(&edit)?;
        let own = distinct(cause.iter().map(|it| it.signature(self.origins)).collect());
        let left = trial.build.conflicts.iter().filter(|conflict| {
            let signature = conflict.signature(&trial.origins);
            !self.is_old(signature) || own.binary_search(&signature).is_ok()
        });
        let left: Vec<&ItemConflict> = left.collect();
        if !left.is_empty() {
            edit = Edit { inline: edit.inline, ..propose(&trial.grammar, &trial.origins, &left)? };
            for id in edit.marks.iter_mut().flat_map(|(_, arms)| arms) {
                let site = trial.origins.productions[id.index()].site;
                *id = ProductionId::new(
                    self.origins.productions.iter().position(|it| it.site == site)?,
                );
            }
            trial = self.attempt(&edit)?;
        }
        self.with_reading(edit, &trial, cause, example)
    }

    fn with_reading(
        &mut self,
        edit: Edit,
        trial: &Trial,
        cause: &[ItemConflict],
        example: &Example<'_>,
    ) -> Option<Fix> {
        let fix = self.judge(edit, trial, cause)?;
        let (inline, token) = (&fix.edit.inline, example.conflict.column);
        let spine = example.derivations[0].derivation.spine();
        let ending =
            spine.into_iter().find(|&id| !inline.contains(&self.grammar.production(id).rule));
        let site = ending.map(|id| self.origins.productions[id.index()].site);
        let is_ending = |id: ProductionId| match inline[..] {
            [] => Some(id) == ending,
            _ => Some(trial.origins.productions[id.index()].site) == site,
        };
        let choices =
            trial.build.choices.iter().filter(|choice| choice.1 == token && is_ending(choice.0));
        let readings = choices.map(|&(id, _)| match trial.grammar.resolve(id, token)? {
            Resolution::Reduce => Some(0),
            Resolution::Shift => Some(1),
            Resolution::Error => None,
        });
        let readings = distinct(readings.collect());
        Some(Fix {
            reading: readings.first().copied().flatten().filter(|_| readings.len() == 1),
            ..fix
        })
    }
}

/// The tokens that want a level, and the arms that want it by name.
type Wanted = BTreeMap<Level, (Vec<TokenId>, Vec<ProductionId>)>;

/// `None` unless the conflicts are between operators, and there is something to declare.
fn propose(grammar: &Grammar, origins: &Origins, conflicts: &[&ItemConflict]) -> Option<Edit> {
    let operators = Operators::new(grammar, conflicts.iter().find_map(|it| it.operand)?);
    let tokens = distinct(conflicts.iter().map(|conflict| conflict.token).collect());
    let endings = distinct(conflicts.iter().flat_map(|conflict| conflict.endings()).collect());
    let existing = edit::existing_lines(grammar);
    let levels: Vec<Vec<Level>> = existing
        .iter()
        .map(|line| line.iter().filter_map(|&token| operators.declared(token)).collect())
        .collect();
    let is_unranked = levels.iter().flatten().any(|&level| level == Level::OtherInfix);

    let wanted = wanted(grammar, &operators, &tokens, &endings);
    let is_alone = wanted.len() + existing.len() == 1;
    let mut edit = Edit::default();
    for (level, (tokens, productions)) in wanted {
        let mut line =
            Line::new(place(level, &existing, &levels), level.associativity(), Vec::new());
        let arms = arms(grammar, origins, productions);
        line.name = (!arms.is_empty()).then(|| fresh_name(grammar, stem(level)));
        edit.marks.extend(line.name.clone().map(|name| (Mark::Precedence(name), arms)));
        let named = tokens.iter().map(|&token| (Some(token), grammar.name(token)));
        for (token, name) in named.chain(line.name.as_deref().map(|name| (None, name))) {
            if !is_alone && (operators.is_guess(level, token) || is_unranked && level.is_infix()) {
                line.guesses.push(name.to_owned());
            }
        }
        if let Place::InsteadOf(first) = line.place {
            line.associativity = grammar.precedence(first)?.associativity;
            line.tokens = existing.iter().find(|old| old[0] == first)?.clone();
        }
        line.tokens.extend(tokens);
        edit.lines.push(line);
    }

    // A `precedence` line leaves the ties among its own operators open.
    for old in &existing {
        let line = grammar.precedence(old[0])?;
        let is_tie = |conflict: &&ItemConflict| {
            let ending =
                conflict.first.production.and_then(|id| grammar.production(id).precedence_token);
            old.contains(&conflict.token) && ending.is_some_and(|token| old.contains(&token))
        };
        let joined = edit.lines.iter_mut().find(|it| it.place == Place::InsteadOf(old[0]));
        match joined {
            _ if line.associativity != Associativity::Unspecified => {}
            Some(joined) => joined.associativity = Associativity::Left,
            None if conflicts.iter().any(is_tie) => {
                edit.lines.push(Line::new(
                    Place::InsteadOf(old[0]),
                    Associativity::Left,
                    old.clone(),
                ));
            }
            None => {}
        }
    }
    edit.lines.retain(|line| !line.tokens.is_empty() || line.name.is_some());
    (!edit.lines.is_empty()).then_some(edit)
}

fn wanted(
    grammar: &Grammar,
    operators: &Operators<'_>,
    tokens: &[TokenId],
    endings: &[ProductionId],
) -> Wanted {
    let is_new = |token: &TokenId| grammar.precedence(*token).is_none();
    let new = tokens.iter().copied().filter(is_new);
    let mut levels: BTreeMap<TokenId, Level> =
        new.filter_map(|token| Some((token, operators.continuing(token)?))).collect();
    let has_new_infix = levels.values().any(|level| level.is_infix());
    let top =
        grammar.tokens().filter_map(|token| grammar.precedence(token)).max_by_key(|it| it.level);

    let mut wanted = Wanted::new();
    for &id in endings {
        let production = grammar.production(id);
        let Some(level) = operators.ending(production) else { continue };
        let needs_name = match production.precedence_token {
            None => true,
            Some(token) if is_new(&token) => {
                let own =
                    *levels.entry(token).or_insert(operators.continuing(token).unwrap_or(level));
                own != level && !(own.is_infix() && level.is_infix())
            }
            // A sign that has the line of its infix twin would lose to the operators added below it.
            Some(token) => {
                level == Level::Prefix
                    && has_new_infix
                    && production.symbols[0] == token.into()
                    && operators.continuing(token).is_some()
                    && grammar.precedence(token) == top
            }
        };
        if needs_name {
            wanted.entry(level).or_default().1.push(id);
        }
    }
    for (token, level) in levels {
        wanted.entry(level).or_default().0.push(token);
    }
    wanted
}

/// Where a level belongs among the grammar's lines, which have the tokens and levels given.
fn place(level: Level, lines: &[Vec<TokenId>], levels: &[Vec<Level>]) -> Place {
    let is_same = |own: &Vec<Level>| level != Level::OtherInfix && own.contains(&level);
    // An unknown operator says nothing about where a known one goes.
    let is_tighter = |&own: &Level| own > level && !(own == Level::OtherInfix && level.is_infix());
    let above = levels.iter().position(|own| !own.is_empty() && own.iter().all(is_tighter));
    match (levels.iter().rposition(is_same), above) {
        (Some(index), _) => Place::InsteadOf(lines[index][0]),
        (_, Some(index)) => Place::Above(lines[index][0]),
        _ => Place::Last,
    }
}

fn stem(level: Level) -> &'static str {
    match level {
        Level::OpenEnded => "OPEN_ENDED",
        Level::Prefix => "PREFIX",
        Level::Adjacent => "ADJACENT",
        _ => "INFIX",
    }
}

pub(super) fn fresh_name(grammar: &Grammar, stem: &str) -> String {
    let mut name = stem.to_owned();
    while grammar.find(&name).is_some() {
        name.push('_');
    }
    name
}
