//! The code of a state: its choice by the next token, and the moves that follow.

use super::flow::Code;
use super::graph::{Arm, Graph, Target, choose};
use super::plan::only_reduction;
use super::shared_type;
use super::symbols::pop_cells;
use crate::generate::steps::local;
use crate::generate::values;
use crate::spelling::number;
use indexmap::IndexMap;
use proc_macro2::TokenStream;
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::{ProductionId, StateId, Symbol, TokenId, TokenSet};
use sentential_core::machine::tables::Inspection;
use sentential_core::machine::{Move, State};

impl Graph<'_> {
    pub fn state(&mut self, id: StateId) -> Code {
        let state = &self.machine[id];
        let mut statements = match state.symbol {
            Some(Symbol::Token(token)) => self.shift(token, self.plan.held[id.index()] - 1),
            _ => TokenStream::new(),
        };
        if self.plan.inspected[id.index()] == Inspection::StateAndSpan {
            let above = number(self.plan.pending_cells(id, state));
            statements.extend(code!(__parser.note_opener(#above, __start, __end);));
        }
        let code = if self.plan.has_read_ahead(id, state) {
            self.arrive(id)
        } else {
            self.before_reading(id)
        };
        code.after(statements)
    }

    /// Only a move needs the mark to be made beforehand. A state without any makes it on the way to
    /// an error.
    fn before_reading(&mut self, id: StateId) -> Code {
        let (grammar, state, mark) = (self.context.grammar, &self.machine[id], self.mark_state(id));
        let reads_at_once = self.lexer.is_none();
        // Where the goto needs the next token, reading it first spares keeping the value meanwhile.
        if let Some(production) = only_reduction(grammar, state)
            && !self.plan.rule_looks_ahead(grammar.production(production).rule)
        {
            return self.reduce(production, self.plan.held[id.index()], Some(&mark));
        }
        let read = self.read(id, self.plan.pending_cells(id, state));
        if !state.moves.is_empty() {
            return self.arrive(id).after(mark).after(read);
        }
        if !self.plan.spills(id) {
            return self.decision(id, mark).after(read);
        }
        let deeper = self.spill_and_shift(id, reads_at_once);
        match self.operand_arms(id) {
            // The long way reads its token again, so that it remains the only way into what follows.
            Some(arms) => choose(code!(__kind), arms, deeper.after(self.unread())).after(read),
            None if reads_at_once => deeper.after(read),
            None => deeper,
        }
    }

    /// Settles what kind the token is, now that it has come to this state, and acts on it.
    fn arrive(&mut self, id: StateId) -> Code {
        self.decision(id, TokenStream::new()).after(self.end_prefix(id)).after(self.ask_if_due(id))
    }

    /// Acts on the token that has been read. `mark` is made before an error.
    fn decision(&mut self, id: StateId, mark: TokenStream) -> Code {
        let (grammar, state) = (self.context.grammar, &self.machine[id]);
        let forks = state.forks(grammar);
        let mut arms = self.fork_arms(id, &forks);
        let shifts = state.shifts.iter().filter(|shift| !forks.contains(shift.0));
        if !self.plan.spills(id) {
            arms.extend(shifts.map(|&shift| (vec![shift.0.index()], self.shift_from(id, shift))));
        } else if shifts.clone().next().is_some() {
            arms.push((
                shifts.map(|shift| shift.0.index()).collect(),
                self.spill_and_shift(id, true),
            ));
        }

        // A wrong token may end a rule in the commonest way: it can be shifted no more afterward.
        let ending = state.moves.iter().filter(|(step, _)| step.ended_rule(grammar).is_some());
        let default = ending.max_by_key(|(_, tokens)| tokens.len()).map(|&(step, _)| step);
        for (step, tokens) in state.moves.iter().filter(|(step, _)| Some(*step) != default) {
            let tokens = tokens.iter().filter(|&token| !forks.contains(token));
            let tokens: Vec<usize> = tokens.map(TokenId::index).collect();
            if !tokens.is_empty() {
                arms.push((tokens, self.make(id, *step)));
            }
        }
        let Some(default) = default else {
            return choose(code!(__kind), arms, self.syntax_error().after(mark));
        };
        arms.push((
            state.forbidden.iter().map(|token| token.index()).collect(),
            self.syntax_error(),
        ));
        let default = self.make(id, default);
        choose(code!(__kind), arms, default)
    }

    /// For the tokens that leave several choices, among which the runtime decides.
    fn fork_arms(&mut self, id: StateId, forks: &TokenSet) -> Vec<Arm> {
        let state = &self.machine[id];
        let mut tokens_by_choices = IndexMap::<_, Vec<usize>>::new();
        for token in forks.iter() {
            let shift = state.shifts.iter().copied().find(|shift| shift.0 == token);
            let moves = state.moves.iter().filter(|(_, tokens)| tokens.contains(token));
            let moves: Vec<Move> = moves.map(|&(step, _)| step).collect();
            tokens_by_choices.entry((shift, moves)).or_default().push(token.index());
        }
        let above = number(self.plan.pending_cells(id, state));
        let (number, next) = (number(id.index()), self.lexeme());
        let arm = |((shift, moves), tokens): ((Option<_>, Vec<Move>), _)| {
            let mut choices = Vec::from_iter(shift.map(|shift| self.shift_from(id, shift)));
            choices.extend(moves.into_iter().map(|step| self.make(id, step)));
            let arm = |(at, code)| {
                let at = crate::spelling::number(at);
                (code!(::core::option::Option::Some(#at)), code)
            };
            let arms =
                choices.into_iter().enumerate().map(arm).chain([(code!(_), self.syntax_error())]);
            (
                tokens,
                Code::Match(
                    code!(__parser.decide(__source, #above, #number, #next)),
                    arms.collect(),
                ),
            )
        };
        tokens_by_choices.into_iter().map(arm).collect()
    }

    pub fn shift_from(&mut self, id: StateId, (_, target): (TokenId, StateId)) -> Code {
        if self.plan.spills(id) {
            return self.spill_and_shift(id, true);
        }
        let held = self.held(id);
        let stored = held.len() + 1 - self.plan.held[target.index()];
        self.jump(Target::State(target), stored).after(self.store(&held[..stored], stored))
    }

    fn spill_and_shift(&mut self, id: StateId, has_read_ahead: bool) -> Code {
        let row = Target::Row { like: self.plan.rows[id.index()], has_read_ahead };
        self.jump(row, 0).after(self.spill(id, false))
    }

    /// A wrong token gets here only from a state that has nothing but these shifts.
    pub fn row(&mut self, like: StateId, has_read_ahead: bool) -> Code {
        let mark = self.mark(0, like);
        let shifts = self.machine[like].shifts.iter();
        let arms =
            shifts.map(|&(token, to)| (vec![token.index()], self.jump(Target::State(to), 0)));
        let arms = arms.collect();
        let read = if has_read_ahead { TokenStream::new() } else { self.read(like, 0) };
        choose(code!(__kind), arms, self.syntax_error().after(mark)).after(read)
    }

    /// Makes a move on the token that has been read.
    fn make(&mut self, id: StateId, step: Move) -> Code {
        let (grammar, state) = (self.context.grammar, &self.machine[id]);
        let spill = || self.spill(id, self.plan.overwrites(grammar, id, state));
        match step {
            Move::Reduce(production) if step.ended_rule(grammar).is_some() => {
                self.reduce(production, self.plan.held[id.index()], None)
            }
            Move::Reduce(empty) => {
                let spill = spill();
                self.reduce(empty, 0, None).after(spill)
            }
            Move::Predict(root) => {
                let spill = spill();
                self.jump(Target::State(root), 0).after(spill)
            }
            Move::Return(rule) => self.jump(Target::Goto(rule), 0).after(pop_cells(1)),
            Move::Accept => self.accept(state).after(self.before_accepting()),
        }
    }

    /// Skips after the end of a prefix are not its own.
    fn before_accepting(&self) -> TokenStream {
        let skips = self.run_skips();
        if !self.has_prefixes {
            return skips.unwrap_or_default();
        }
        let skips = skips.map(|skips| code!(if !__parser.is_prefix() { #skips }));
        code!(__parser.accept(__before); #skips)
    }

    /// Reduces by a production of which the last `held` symbols are in locals. `mark` is for the
    /// next token, if that is still to be read.
    pub fn reduce(&mut self, id: ProductionId, held: usize, mark: Option<&TokenStream>) -> Code {
        let rule = self.context.grammar.production(id).rule;
        let statements = self.run(id, 0..held, mark);
        self.jump(Target::Goto(rule), 0).after(statements)
    }

    fn accept(&self, state: &State) -> Code {
        let value = local(0, Slot::Value);
        let done =
            |value: TokenStream| Code::Leave(code!(return ::core::result::Result::Ok(#value)));
        match state.symbol.filter(|&rule| self.context.layout.has(rule, Slot::Value)) {
            None => done(code!(())),
            Some(_) if shared_type(self.context).is_some() => done(code!(#value)),
            Some(rule) => done(code!(())).after(values::push(
                self.context,
                self.context.layout.stack(rule, Slot::Value),
                &value,
            )),
        }
    }

    fn syntax_error(&self) -> Code {
        Code::Leave(self.stop(&code!(Syntax)))
    }

    /// Leaves the parse with this variant of `Exit`.
    pub fn stop(&self, reason: &TokenStream) -> TokenStream {
        let support = &self.context.support;
        code!(break 'stop #support::Exit::#reason)
    }
}
