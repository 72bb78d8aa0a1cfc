//! Short cuts through expressions.
//!
//! After each operand, plain LR asks the state stack what was waiting for it. The processor cannot
//! predict that answer, so the two commonest cases go without it.

use super::flow::Code;
use super::graph::{Arm, Graph, Target, choose};
use super::plan::only_reduction;
use proc_macro2::Literal;
use sentential_core::grammar::{ProductionId, RuleId, StateId, Symbol, TokenId};
use sentential_core::machine::Move;
use sentential_core::machine::tables::Inspection;

/// The most kinds of token that get a short cut. Each is a copy of the operator's reduction.
const MAX_OPERAND_TOKENS: usize = 3;

impl Graph<'_> {
    /// A goto that takes an operator alike in all contexts that have no operator waiting, such as
    /// a statement and parentheses, and tells those apart only at their ends.
    pub fn goto_by_operator(&mut self, rule: RuleId, targets: &[StateId]) -> Option<Code> {
        let machine = self.machine;
        let only_shifts =
            |&&target: &&StateId| machine[target].moves.is_empty() && !self.plan.spills(target);
        let (open, others): (Vec<StateId>, Vec<StateId>) = targets.iter().partition(only_shifts);
        let mut operators = machine[*open.first()?].shifts.clone();
        operators.retain(|shift| open.iter().all(|&target| machine[target].shifts.contains(shift)));
        operators.retain(|shift| !self.may_be_answer(shift.0));
        let codes = self.plan.source_codes(rule, targets);
        if !self.specialises
            || codes.last() >= Some(&(u64::BITS as usize))
            || !self.plan.rule_looks_ahead(rule)
            || open.len() < 2
            || operators.is_empty()
        {
            return None;
        }
        let arms =
            operators.into_iter().map(|it| (vec![it.0.index()], self.shift_from(open[0], it)));
        let by_operator = choose(code!(__kind), arms.collect(), self.goto_among(rule, &open));
        if others.is_empty() {
            return Some(by_operator);
        }
        // As a bit test, since a `match` would merge with the next one into a single jump.
        let codes = self.plan.source_codes(rule, &open);
        let mask = Literal::u64_suffixed(codes.into_iter().fold(0, |mask, code| mask | 1 << code));
        let is_open = code!(#mask.wrapping_shr(__state.into()) & 1);
        Some(choose(is_open, vec![(vec![1], by_operator)], self.goto_among(rule, &others)))
    }

    /// Applies an operator at once to a right operand that is a single token, which has been read.
    pub fn operand_arms(&mut self, id: StateId) -> Option<Vec<Arm>> {
        let (operator, after) = self.waiting_operator(id)?;
        let grammar = self.context.grammar;
        let is_operand = |&leaf: &ProductionId| {
            let leaf = grammar.production(leaf);
            leaf.rule == grammar.production(operator).rule && leaf.symbols.len() == 1
        };
        let shifts = self.machine[id].shifts.iter();
        let operands: Vec<(TokenId, ProductionId)> = shifts
            .filter_map(|&(token, target)| {
                Some((token, only_reduction(grammar, &self.machine[target]).filter(is_operand)?))
            })
            .collect();
        if operands.is_empty() || operands.len() > MAX_OPERAND_TOKENS {
            return None;
        }
        let held = self.plan.held[id.index()];
        let mark = self.mark(held + 1, after);
        let arm = |(token, leaf): (TokenId, ProductionId)| {
            let (shift, read) = (self.shift(token, held), self.read(after, held + 1));
            let reduce = self.run(leaf, held..held + 1, None);
            let code = self.after_operand(id, operator, after);
            (vec![token.index()], code.after(code!(#shift #read #mark #reduce)))
        };
        Some(operands.into_iter().map(arm).collect())
    }

    /// The production `x → x ... x` that lacks only its last symbol in this state, and the state
    /// after that symbol. This state's cell stays unwritten, so no token may need its gotos there.
    fn waiting_operator(&self, id: StateId) -> Option<(ProductionId, StateId)> {
        let &[(operator, read)] = &self.machine[id].kernel[..] else { return None };
        let production = self.context.grammar.production(operator);
        let own = Symbol::Rule(production.rule);
        let after = self.machine[id].goto(production.rule)?;
        let fits = self.specialises
            && self.can_unread()
            && self.plan.inspected[id.index()] == Inspection::Nothing
            && matches!(self.machine[after].moves[..], [(Move::Reduce(only), _)] if only == operator)
            && self.machine[after].forks(self.context.grammar).is_empty()
            && !self.machine[after].shifts.iter().any(|shift| self.may_be_answer(shift.0))
            && production.symbols[0] == own
            && production.symbols[read..] == [own]
            && self.plan.held[id.index()] == read
            && self.plan.rule_looks_ahead(production.rule);
        fits.then_some((operator, after))
    }

    /// Applies `operator` if the next token calls for that, and else joins the long way.
    fn after_operand(&mut self, id: StateId, operator: ProductionId, after: StateId) -> Code {
        let (held, state) = (self.plan.held[id.index()], &self.machine[after]);
        let others =
            state.shifts.iter().map(|shift| shift.0).chain(state.forbidden.iter().copied());
        let rule = self.context.grammar.production(operator).rule;
        let rejoin = self.jump(Target::Goto(rule), held).after(self.spill(id, false));
        let apply = self.reduce(operator, held + 1, None);
        choose(code!(__kind), vec![(others.map(TokenId::index).collect(), rejoin)], apply)
    }
}
