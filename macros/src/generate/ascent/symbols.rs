//! Moving symbols between locals and stacks, as they are shifted, reduced and set aside.

use super::flow::Parameter;
use super::graph::{Graph, stop};
use crate::generate::reader::token_failure;
use crate::generate::steps::{self, Reduction, appends, local};
use crate::generate::values;
use crate::spelling::{name, number};
use proc_macro2::TokenStream;
use sentential_core::diagnostic::origins::RuleKind;
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::{ProductionId, RuleId, StateId, Symbol, TokenId};
use std::ops::Range;

impl Graph<'_> {
    pub fn shift(&self, token: TokenId, position: usize) -> TokenStream {
        let fail = |failure: TokenStream| stop(token_failure(&failure));
        steps::shift(
            self.context,
            &self.registers.frame(true, &fail),
            token,
            &self.registers.text(self.context),
        )
        .bind(position)
    }

    /// Reduces by a production whose last symbols are in the locals `held`. The rule's symbol takes
    /// the first of these.
    pub fn run(&self, id: ProductionId, held: Range<usize>, has_read_ahead: bool) -> TokenStream {
        let context = self.context;
        let production = context.grammar.production(id);
        let stored = production.symbols.len() - held.len().min(production.symbols.len());
        let is_popped = |position: usize, slot: Slot| {
            position < stored || !self.can_hold(production.symbols[position], slot)
        };
        let operand = |position: usize, slot: Slot| {
            if is_popped(position, slot) {
                name("__popped", position * 4 + slot as usize)
            } else {
                local(held.start + position - stored, slot)
            }
        };
        let mut statements = TokenStream::new();
        for (position, &symbol) in production.symbols.iter().enumerate().rev() {
            for slot in context.layout.slots(symbol).into_iter().rev() {
                if is_popped(position, slot)
                    && !(position == 0 && slot == Slot::Value && appends(context, id))
                {
                    statements.extend(values::pop(
                        context,
                        context.layout.stack(symbol, slot),
                        &operand(position, slot),
                    ));
                }
            }
        }
        let (support, bits) = (&context.support, number(self.plan.code_bits()));
        statements.extend(
            (0..self.plan.recorded_within(id, stored))
                .map(|_| code!(__recent = #support::pop_state::<#bits>(__recent, &mut __older);)),
        );

        let fail = |failure: TokenStream| {
            stop(self.reader.rule_failure(&self.registers, has_read_ahead, &failure))
        };
        let frame = self.registers.frame(has_read_ahead, &fail);
        let mut step = Reduction { context, frame: &frame, production: id, operand: &operand }
            .step(|| values::top_list(context, id));
        let rule = Symbol::Rule(production.rule);
        if let Some(index) = step.slots.iter().position(|(slot, _)| !self.can_hold(rule, *slot)) {
            let list = step.slots.remove(index).1;
            step.statements.extend(values::push(
                context,
                context.layout.stack(rule, Slot::Value),
                &list,
            ));
        }
        statements.extend(step.bind(held.start));
        statements
    }

    /// Moves all held symbols to the stacks, and records the state if a goto may ask for it.
    pub fn spill_state(&self, id: StateId, held: &[Symbol]) -> TokenStream {
        let mut statements = self.store(held);
        if self.plan.is_recorded(&self.machine[id]) {
            let (support, bits) = (&self.context.support, number(self.plan.code_bits()));
            let code = number(self.plan.codes[id.index()]);
            statements.extend(
                code!(__recent = #support::push_state::<#bits>(__recent, &mut __older, #code);),
            );
        }
        statements
    }

    pub fn store(&self, symbols: &[Symbol]) -> TokenStream {
        self.locals(symbols, 0)
            .into_iter()
            .map(|Parameter { name, spill }| code!(#spill.push(#name);))
            .collect()
    }

    /// The symbols that are in locals in a state, its own last.
    pub fn held(&self, id: StateId) -> Vec<Symbol> {
        let state = &self.machine[id];
        match state.kernel.iter().max_by_key(|item| item.1) {
            Some(&(production, read)) => self.context.grammar.production(production).symbols
                [read - self.plan.held[id.index()]..read]
                .to_vec(),
            None => state.symbol.into_iter().collect(),
        }
    }

    /// A list stays on its stack, where it grows without being moved.
    pub fn can_hold(&self, symbol: Symbol, slot: Slot) -> bool {
        let is_list =
            |rule: RuleId| self.context.lowered.origins.rules[rule.index()].kind == RuleKind::List;
        slot != Slot::Value || !matches!(symbol, Symbol::Rule(rule) if is_list(rule))
    }

    /// The locals of held `symbols`, numbered from `first`.
    pub fn locals(&self, symbols: &[Symbol], first: usize) -> Vec<Parameter> {
        let mut locals = Vec::new();
        for (position, &symbol) in symbols.iter().enumerate() {
            for slot in self
                .context
                .layout
                .slots(symbol)
                .into_iter()
                .filter(|&slot| self.can_hold(symbol, slot))
            {
                let field = self.context.stack_field(self.context.layout.stack(symbol, slot));
                locals.push(Parameter {
                    name: local(first + position, slot),
                    spill: code!(self.#field),
                });
            }
        }
        locals
    }
}
