//! Moving symbols between locals and stacks, as they are shifted, reduced and set aside.

use super::flow::Parameter;
use super::graph::Graph;
use crate::generate::steps::{self, Frame, Reduction, appends, local};
use crate::generate::values;
use crate::spelling::{name, number};
use proc_macro2::TokenStream;
use sentential_core::diagnostic::origins::RuleKind;
use sentential_core::front::lower::layout::Slot;
use sentential_core::grammar::{ProductionId, RuleId, StateId, Symbol, TokenId};
use std::ops::Range;

/// `last_end` is the register with the end of the last token that was shifted.
fn frame(last_end: TokenStream, fail: &dyn Fn(TokenStream) -> TokenStream) -> Frame<'_> {
    Frame { last_end, start: code!(__start), end: code!(__end), fail }
}

impl Graph<'_> {
    /// Makes the last token the symbol at `position`.
    pub fn shift(&self, token: TokenId, position: usize) -> TokenStream {
        let support = &self.context.support;
        let fail = |failure: TokenStream| self.stop(&code!(Token(#failure)));
        let step =
            steps::shift(self.context, &frame(code!(__before), &fail), token, &self.payload());
        let (depth, change) = (self.check_depth(token), self.lexer.map(|lexer| lexer.shift(token)));
        let (value, kind) = (step.bind(position), number(token.index()));
        let lexeme =
            code!(#support::Lexeme { kind: #support::Kind(#kind), start: __start, end: __end });
        let skips = self.with_skips(&code!(pass_token(__source, self, #lexeme)));
        let is_extensible = self.lexer.is_some_and(|lexer| lexer.extensible[token.index()]);
        let note = is_extensible.then(|| code!(__parser.note_extensible(__start, __end);));
        code!(#depth #skips #change #note #value)
    }

    /// Runs the actions of the skips before the last token, if the grammar has any.
    pub fn run_skips(&self) -> Option<TokenStream> {
        self.with_skips(&code!(run_skips(__source, self, __start)))
    }

    fn with_skips(&self, call: &TokenStream) -> Option<TokenStream> {
        let (support, stop) = (&self.context.support, self.stop(&code!(Token(__failure))));
        let has_skips = !self.context.spec.skip_actions().is_empty();
        has_skips.then(
            || code!(if let ::core::result::Result::Err(__failure) = #support::#call { #stop }),
        )
    }

    fn is_opener(&self, symbol: Symbol) -> bool {
        self.openers.get(self.context.layout.index(symbol)) == Some(&true)
    }

    /// A rule that opens a level counts from the token after it.
    fn check_depth(&self, token: TokenId) -> Option<TokenStream> {
        let limit = number(self.context.spec.options.max_depth?);
        let count = self.is_opener(token.into()).then(|| code!(__depth += 1;));
        let has_rule_openers = self.openers[self.context.grammar.tokens().len()..].contains(&true);
        let lexeme = self.lexeme();
        let stop = self.stop(&code!(TooDeep(#lexeme)));
        (count.is_some() || has_rule_openers).then(|| code!(#count if __depth > #limit { #stop }))
    }

    /// Reduces by a production whose last symbols are in the locals `held`. The rule's symbol takes
    /// the first of these. `mark` is for the next token, if that is still to be read.
    pub fn run(
        &self,
        id: ProductionId,
        held: Range<usize>,
        mark: Option<&TokenStream>,
    ) -> TokenStream {
        let context = self.context;
        let production = context.grammar.production(id);
        let stored = production.symbols.len() - held.len().min(production.symbols.len());
        let is_popped = |position: usize, slot: Slot| {
            position < stored || !self.can_hold(production.symbols[position], slot)
        };
        let operand = |position: usize, slot: Slot| {
            if is_popped(position, slot) {
                name("__popped", position * Slot::COUNT + slot as usize)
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

        let fail = |failure: TokenStream| {
            let stop = self.stop(&code!(Rule(#failure)));
            mark.map_or(stop.clone(), |mark| code!({ __start = __end; #mark #stop }))
        };
        let frame = frame(if mark.is_some() { code!(__end) } else { code!(__before) }, &fail);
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
        let closed = production.symbols.iter().filter(|&&symbol| self.is_opener(symbol)).count();
        statements.extend(change_depth(self.is_opener(rule).into(), closed));
        statements.extend(pop_cells(stored));
        statements
    }

    /// Moves all held symbols to the stacks, and writes the state's cell if a goto or the search for
    /// an opener may ask for it.
    pub fn spill(&self, id: StateId, overwrites: bool) -> TokenStream {
        let pending = self.plan.pending_cells(id, &self.machine[id]);
        let mut statements = self.store(&self.held(id), pending);
        if let Some(code) = self.plan.codes[id.index()].map(number) {
            let write = if overwrites { code!(overwrite) } else { code!(put) };
            let asks_tables = self.has_forks
                || !self.certain.is_empty()
                || self.has_prefixes
                || self.context.spec.has_conditions();
            let touch = asks_tables.then(|| code!(__parser.touch();));
            statements.extend(code!(__state = #code; __parser.#write(#code); #touch));
        }
        statements
    }

    /// Moves `symbols` to the stacks, and counts their `cells`.
    pub fn store(&self, symbols: &[Symbol], cells: usize) -> TokenStream {
        let locals = self.locals(symbols, 0).into_iter();
        let pushes = locals.map(|Parameter { name, spill }| code!(#spill.push(#name);));
        let count = number(cells);
        pushes.chain((cells > 0).then(|| code!(__parser.push(#count);))).collect()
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

/// `__state` mirrors the top cell, so that most gotos need not read the stack.
pub fn pop_cells(cells: usize) -> TokenStream {
    let count = number(cells);
    if cells == 0 { TokenStream::new() } else { code!(__state = __parser.pop(#count);) }
}

fn change_depth(opened: usize, closed: usize) -> Option<TokenStream> {
    let (operator, amount) =
        (if opened > closed { code!(+=) } else { code!(-=) }, number(opened.abs_diff(closed)));
    (opened != closed).then(|| code!(__depth #operator #amount;))
}
