//! Short cuts through expressions.
//!
//! After each operand, plain LR asks the state stack what was waiting for it. The processor cannot
//! predict that answer, so the two commonest cases go without it.

use super::flow::Code;
use super::graph::{Arm, Graph, Target, choose};
use super::plan::{only_reduction, reductions};
use proc_macro2::Literal;
use sentential_core::grammar::{ProductionId, RuleId, StateId, Symbol, TokenId};

/// The most kinds of token that get a short cut. Each is a copy of the operator's reduction.
const MAX_OPERAND_TOKENS: usize = 3;

impl Graph<'_> {
    /// A goto that takes an operator alike in all contexts that have no operator waiting, such as
    /// a statement and parentheses, and tells those apart only at their ends.
    pub fn goto_by_operator(&mut self, rule: RuleId, targets: &[StateId]) -> Option<Code> {
        let machine = self.machine;
        let only_shifts = |&&target: &&StateId| {
            machine[target].moves.is_empty() && !self.plan.spills(&machine[target])
        };
        let (open, others): (Vec<StateId>, Vec<StateId>) = targets.iter().partition(only_shifts);
        let mut operators = machine[*open.first()?].shifts.clone();
        operators.retain(|shift| open.iter().all(|&target| machine[target].shifts.contains(shift)));
        if !self.reader.specialises
            || 1 << self.plan.code_bits() > u64::BITS
            || !self.plan.rule_looks_ahead(rule)
            || open.len() < 2
            || operators.is_empty()
        {
            return None;
        }
        let arms =
            operators.into_iter().map(|shift| self.shift_arm(&[rule.into()], shift)).collect();
        let by_operator = choose(code!(__kind), arms, Some(self.goto_among(rule, &open)));
        if others.is_empty() {
            return Some(by_operator);
        }
        // As a bit test, since a `match` would merge with the next one into a single jump.
        let (top, codes) = (self.top_code(), self.plan.source_codes(rule, &open));
        let mask = Literal::u64_suffixed(codes.into_iter().fold(0, |mask, code| mask | 1 << code));
        let is_open = code!(#mask >> (#top) & 1);
        Some(choose(is_open, vec![(vec![1], by_operator)], Some(self.goto_among(rule, &others))))
    }

    /// Applies an operator at once to a right operand that is a single token. The state is still
    /// to read that token.
    pub fn with_short_cut(&mut self, id: StateId, long_way: Code) -> Code {
        let Some((operator, after)) = self.waiting_operator(id) else { return long_way };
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
            return long_way;
        }
        let held = self.held(id);
        let mut arms: Vec<Arm> = Vec::new();
        for (token, leaf) in operands {
            let mut statements = self.shift(token, held.len());
            statements
                .extend([self.run(leaf, held.len()..held.len() + 1, false), self.read([after])]);
            arms.push((
                vec![token.index()],
                self.after_operand(id, operator, after).after(statements),
            ));
        }
        // The long way reads its token again, so that it remains the only way into what follows.
        let long_way = long_way.after(self.reader.unread(&self.registers));
        choose(code!(__kind), arms, Some(long_way)).after(self.read([id]))
    }

    /// The production `x → x ... x` that lacks only its last symbol in this state, and the state
    /// after that symbol.
    fn waiting_operator(&self, id: StateId) -> Option<(ProductionId, StateId)> {
        let &[(operator, read)] = &self.machine[id].kernel[..] else { return None };
        let production = self.context.grammar.production(operator);
        let own = Symbol::Rule(production.rule);
        let after = self.machine[id].goto(production.rule)?;
        let fits = self.reader.specialises
            && production.symbols[0] == own
            && production.symbols[read..] == [own]
            && self.plan.held[id.index()] == read
            && self.plan.rule_looks_ahead(production.rule);
        fits.then_some((operator, after))
    }

    /// Applies `operator` if the next token calls for that, and else joins the long way.
    fn after_operand(&mut self, id: StateId, operator: ProductionId, after: StateId) -> Code {
        let (held, rule) = (self.held(id), self.context.grammar.production(operator).rule);
        let state = &self.machine[after];
        let shifted =
            state.shifts.iter().map(|shift| shift.0).chain(state.forbidden.iter().copied());
        let mut others: Vec<usize> = shifted.map(TokenId::index).collect();
        for (production, tokens) in reductions(state) {
            if production != operator {
                others.extend(tokens);
            }
        }
        let rejoin = self.jump(Target::Goto(rule), held.len()).after(self.spill_state(id, &held));
        let apply = self.reduce(operator, held.len() + 1, true);
        choose(code!(__kind), vec![(others, rejoin)], Some(apply))
    }
}
