//! The predict sets, the table and running it.

use crate::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use crate::pushdown::run::{MAX_IDLE_STEPS, RunError};

/// The predict sets of a grammar, and the table that they make.
#[derive(Clone, Debug)]
pub struct Table<'g> {
    grammar: &'g Grammar,
    predict: Vec<TokenSet>,
    conflicts: Vec<Conflict>,
}

/// A rule and a token that predict several productions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The rule to expand.
    pub rule: RuleId,
    /// The next token.
    pub token: TokenId,
    /// The productions that the token predicts, in order.
    pub productions: Vec<ProductionId>,
    /// Why they do.
    pub kind: ConflictKind,
}

/// Why a token predicts several productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ConflictKind {
    /// Two of them can begin with it, or two of them can be empty and none begins with it.
    FirstFirst,
    /// One can begin with it, and another can be empty with the token after the rule.
    FirstFollow,
}

/// A move of the LL(1) parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// Replace the rule on top of the stack by the production's symbols.
    Expand(ProductionId),
    /// Consume the token on top of the stack.
    Match(TokenId),
    /// The input is a sentence.
    Accept,
}

/// The parser just before a move.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The symbols still to be read, the next one last.
    pub stack: &'a [Symbol],
    /// How many tokens have been consumed.
    pub position: usize,
    /// The move; `None` at a syntax error.
    pub action: Option<Action>,
}

impl<'g> Table<'g> {
    /// Builds the table. Productions that no sentence uses are predicted by nothing.
    pub fn new(grammar: &'g Grammar) -> Self {
        let analysis = Analysis::new(grammar);
        let mut first = vec![grammar.token_set(); grammar.productions().len()];
        let mut predict = first.clone();
        for id in grammar.productions().filter(|&id| analysis.production_is_productive(id)) {
            let production = grammar.production(id);
            let follow = analysis.follow(production.rule);
            if follow.is_empty() {
                continue;
            }
            analysis.narrow_to_next(production, 0, &mut first[id.index()]);
            predict[id.index()].union_with(follow);
            analysis.narrow_to_next(production, 0, &mut predict[id.index()]);
        }
        let mut table = Self { grammar, predict, conflicts: Vec::new() };
        table.conflicts =
            grammar.rules().flat_map(|rule| table.conflicts_in(rule, &first)).collect();
        table
    }

    fn conflicts_in(&self, rule: RuleId, first: &[TokenSet]) -> Vec<Conflict> {
        let predictions = self.grammar.alternatives(rule).iter().map(|&id| self.predict(id));
        let conflicting = self.grammar.token_set().overlaps(predictions);
        let conflicts = conflicting.iter().map(|token| {
            let productions: Vec<ProductionId> = self.entry(rule, token).collect();
            let kind =
                match productions.iter().filter(|id| first[id.index()].contains(token)).count() {
                    1 => ConflictKind::FirstFollow,
                    _ => ConflictKind::FirstFirst,
                };
            Conflict { rule, token, productions, kind }
        });
        conflicts.collect()
    }

    /// The tokens that predict `production`: its FIRST set, and its rule's FOLLOW if it is
    /// nullable.
    pub fn predict(&self, production: ProductionId) -> &TokenSet {
        &self.predict[production.index()]
    }

    /// The productions of `rule` that `token` predicts: more than one in a conflict.
    pub fn entry(&self, rule: RuleId, token: TokenId) -> impl Iterator<Item = ProductionId> {
        let alternatives = self.grammar.alternatives(rule).iter().copied();
        alternatives.filter(move |&production| self.predict(production).contains(token))
    }

    /// The conflicts, in order of rule and token.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// Parses `tokens` as a sentence of `start`, and returns the expansions in the order made. In
    /// a conflict the earliest production wins. The end of input is not one of the tokens.
    ///
    /// # Errors
    /// See [`RunError`].
    pub fn run(&self, start: RuleId, tokens: &[TokenId]) -> Result<Vec<ProductionId>, RunError> {
        let mut expansions = Vec::new();
        self.trace(start, tokens, |step| {
            if let Some(Action::Expand(production)) = step.action {
                expansions.push(production);
            }
        })?;
        Ok(expansions)
    }

    /// Parses as [`run`](Self::run) does, and shows `observe` every step.
    ///
    /// # Errors
    /// See [`RunError`].
    pub fn trace(
        &self,
        start: RuleId,
        tokens: &[TokenId],
        mut observe: impl FnMut(Step<'_>),
    ) -> Result<(), RunError> {
        if !self.grammar.starts().contains(&start) {
            return Err(RunError::NotAStart);
        }
        let (mut stack, mut position, mut idle_steps) = (vec![Symbol::Rule(start)], 0, 0);
        // The unfinished rules expanded since the last token, each with the stack's height under
        // it.
        let mut open: Vec<(RuleId, usize)> = Vec::new();
        loop {
            let action = self.action(stack.last().copied(), tokens.get(position).copied());
            observe(Step { stack: &stack, position, action });
            stack.pop();
            match action.ok_or(RunError::Unexpected { position })? {
                Action::Accept => return Ok(()),
                Action::Match(_) => {
                    position += 1;
                    open.clear();
                }
                Action::Expand(production) => {
                    let production = self.grammar.production(production);
                    open.truncate(open.partition_point(|&(_, height)| height <= stack.len()));
                    idle_steps = if open.is_empty() { 0 } else { idle_steps + 1 };
                    let recurs = open.iter().any(|&(rule, _)| rule == production.rule);
                    if recurs || idle_steps > MAX_IDLE_STEPS {
                        return Err(RunError::Endless { position });
                    }
                    open.push((production.rule, stack.len()));
                    stack.extend(production.symbols.iter().rev());
                }
            }
        }
    }

    fn action(&self, top: Option<Symbol>, next: Option<TokenId>) -> Option<Action> {
        match (top, next) {
            (_, Some(TokenId::END)) => None,
            (None, _) => next.is_none().then_some(Action::Accept),
            (Some(Symbol::Token(token)), _) => {
                (next == Some(token)).then_some(Action::Match(token))
            }
            (Some(Symbol::Rule(rule)), _) => {
                self.entry(rule, next.unwrap_or(TokenId::END)).next().map(Action::Expand)
            }
        }
    }
}
