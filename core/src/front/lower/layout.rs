//! What the parser keeps for each symbol. It is only what some action will ask for: a value that
//! nothing uses is never stored, and a position only where a span is bound or an action can fail.

use crate::front::lower::{Lowered, TypeId, Value};
use crate::front::spec::{Spec, TokenKind};
use crate::grammar::{ProductionId, RuleId, Symbol};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Value,
    /// The text of a token whose value is something else.
    Text,
    /// The end of the token before the symbol.
    Before,
    /// The start of the first token at or after the symbol. If it is empty, this lies past `End`.
    Start,
    /// The end of the last token up to the symbol's end.
    End,
}

impl Slot {
    pub const COUNT: usize = 5;
}

const SLOTS: [Slot; Slot::COUNT] = [Slot::Value, Slot::Text, Slot::Before, Slot::Start, Slot::End];

/// Where a span's start or end comes from, when its production is reduced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    Stored(usize, Slot),
    /// The end of the last token that was read.
    LastEnd,
}

/// The start and end of `symbols`, in a production of `length` symbols.
pub fn bounds(symbols: &Range<usize>, length: usize) -> [Bound; 2] {
    let end = match symbols.end {
        end if end == length => Bound::LastEnd,
        0 => Bound::Stored(0, Slot::Before),
        end => Bound::Stored(end - 1, Slot::End),
    };
    [if symbols.is_empty() { end } else { Bound::Stored(symbols.start, Slot::Start) }, end]
}

pub struct Layout {
    /// Tokens, then rules.
    symbols: Vec<Kept>,
    token_count: usize,
    /// The type of a [`Slot::Text`], if there is any.
    text_type: Option<TypeId>,
    /// Whether any action sees a span.
    pub has_spans: bool,
    /// The engine's loop has the position of each symbol on its own stack. Direct code does not, so
    /// a grammar with direct code stores positions beside the values.
    pub stores_positions: bool,
}

struct Kept {
    ty: TypeId,
    /// The value is `()` or a literal's text, which need no storing.
    is_constant: bool,
    slots: [bool; SLOTS.len()],
}

impl Layout {
    pub fn new(spec: &Spec, lowered: &Lowered, stores_positions: bool) -> Self {
        let types = lowered.token_types.iter().chain(&lowered.rule_types);
        let symbols = types.enumerate().map(|(index, &ty)| {
            let is_literal =
                spec.tokens.get(index).is_some_and(|token| fixed_text(&token.kind).is_some());
            Kept { ty, is_constant: is_literal || ty == TypeId::UNIT, slots: [false; SLOTS.len()] }
        });
        let mut layout = Self {
            symbols: symbols.collect(),
            token_count: lowered.token_types.len(),
            text_type: None,
            has_spans: false,
            stores_positions,
        };
        let grammar = &lowered.grammar;
        for &start in grammar.starts() {
            layout.keep(start.into(), Slot::Value);
        }
        let mut pending: Vec<RuleId> = grammar.rules().rev().collect();
        while let Some(rule) = pending.pop() {
            for &production in grammar.alternatives(rule) {
                for (position, slot) in layout.wanted_by(lowered, production) {
                    let symbol = grammar.production(production).symbols[position];
                    if let (true, Symbol::Rule(grown)) = (layout.keep(symbol, slot), symbol) {
                        pending.push(grown);
                    }
                }
            }
        }
        layout
    }

    /// The symbol's number in the tables.
    pub fn index(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Token(token) => token.index(),
            Symbol::Rule(rule) => self.token_count + rule.index(),
        }
    }

    pub fn has(&self, symbol: Symbol, slot: Slot) -> bool {
        self.symbols[self.index(symbol)].slots[slot as usize]
    }

    /// In the order in which they are pushed.
    pub fn slots(&self, symbol: Symbol) -> Vec<Slot> {
        SLOTS.into_iter().filter(|&slot| self.has(symbol, slot)).collect()
    }

    /// There is a stack for each type, and `None` is the one for positions.
    pub fn stack(&self, symbol: Symbol, slot: Slot) -> Option<TypeId> {
        match slot {
            Slot::Value => Some(self.symbols[self.index(symbol)].ty),
            Slot::Text => self.text_type,
            _ => None,
        }
    }

    /// The stacks that some symbol uses.
    pub fn stacks(&self) -> Vec<Option<TypeId>> {
        let used = self.symbols.iter().filter(|kept| kept.slots[Slot::Value as usize]);
        let mut stacks: Vec<_> = used
            .map(|kept| Some(kept.ty))
            .chain(self.text_type.map(Some))
            .chain((self.has_spans && self.stores_positions).then_some(None))
            .collect();
        stacks.sort();
        stacks.dedup();
        stacks
    }

    /// Tells whether the slot is new.
    fn keep(&mut self, symbol: Symbol, slot: Slot) -> bool {
        let index = self.index(symbol);
        let kept = &mut self.symbols[index];
        let needs_storing = slot != Slot::Value || !kept.is_constant;
        needs_storing && !std::mem::replace(&mut kept.slots[slot as usize], true)
    }

    /// The slots of its symbols that reducing by `production` reads.
    fn wanted_by(&mut self, lowered: &Lowered, production: ProductionId) -> Vec<(usize, Slot)> {
        let recipe = &lowered.recipes[production.index()];
        let production = lowered.grammar.production(production);
        let (rule, length) = (Symbol::Rule(production.rule), production.symbols.len());
        let (mut wanted, mut spans) = (Vec::new(), Vec::new());
        let arguments = recipe.calls.iter().flat_map(|call| &call.arguments);
        let fallible = recipe.calls.iter().filter(|call| lowered.actions[call.action.0].fallible);
        let arguments = arguments.chain(fallible.map(|call| &call.span));
        for value in arguments.chain(self.has(rule, Slot::Value).then_some(&recipe.result)) {
            value.walk(&mut |part| match part {
                Value::Symbol(symbol) | Value::Field { symbol, .. } => {
                    wanted.push((*symbol, Slot::Value))
                }
                Value::Text(symbol) => {
                    wanted.push((*symbol, Slot::Text));
                    self.text_type = Some(lowered.rule_types[production.rule.index()]);
                }
                Value::Span(symbols) => spans.push(symbols.clone()),
                _ => {}
            });
        }
        self.has_spans |= !spans.is_empty();
        for symbols in spans.iter().filter(|_| self.stores_positions) {
            for bound in bounds(symbols, length) {
                if let Bound::Stored(position, slot) = bound {
                    wanted.push((position, slot));
                }
            }
        }
        let inherited = [Slot::Before, Slot::Start]
            .into_iter()
            .filter(|&slot| length > 0 && self.has(rule, slot));
        wanted.extend(inherited.map(|slot| (0, slot)));
        wanted
    }
}

/// The value of a token that always has the same text.
pub fn fixed_text(kind: &TokenKind) -> Option<&str> {
    match kind {
        TokenKind::Text { fixed } => fixed.as_deref(),
        TokenKind::Extern(token) if token.value.is_none() => token.literal.as_deref(),
        _ => None,
    }
}
